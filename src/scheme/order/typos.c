/* Every entry in turn is fitted to the conditions that fail, and those that get furthest are judged in many
 * digits. If no one entry will do, pairs are tried, then one entry in a table that is right to fewer digits
 * than it has, and last one entry beyond the digits of a double. */
#include "scheme/order/typos.h"

#include "scheme/order/suggestion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CANDIDATES = 12 };

/* Two typos leave no more than this order, and pairs of more entries than this take over a second. */
enum { PAIRED_ORDER = 3, MOST_PAIRED_ENTRIES = 180 };

/* Up to so many entries, pairs cost little enough to be tried even when one entry helps. */
enum { SMALL_TABLE_ENTRIES = 64 };

/* A trial costs as much as there are links. An entry of a plain table has few, but one of a recurrence
 * reaches every later stage. With many of those, only single entries are tried, and only once. */
enum { USUAL_LINKS = 4, MANY_LINKS = 4000 };

/* Only tables with this many digits, or of fractions, are searched beyond those of a double. */
enum { LONG_DIGITS = 20 };

/* An entry that the conditions fix no better than this could be anything. */
static const double loosest_uncertainty = 0.02;

typedef struct pass {
    double floor; /* on the relative uncertainty of every entry */
    double
        least_excess; /* of a failed condition over its tolerance, for a suspect that only explains a gap */
    size_t unknowns;
} pass;

static const pass single = {.floor = DOUBLE_UNCERTAINTY, .least_excess = 5, .unknowns = 1};
static const pass paired = {.floor = DOUBLE_UNCERTAINTY, .least_excess = 20, .unknowns = 2};
static const pass beyond_doubles = {.floor = 1e-70, .least_excess = 1000, .unknowns = 1};
/* Noise has chance patterns too, so a typo must stand well clear of it. */
static const pass noisy[] = {{.floor = 1e-12, .least_excess = 100, .unknowns = 1},
                             {.floor = 1e-9, .least_excess = 100, .unknowns = 1},
                             {.floor = 1e-6, .least_excess = 100, .unknowns = 1}};

typedef struct hunt {
    pass pass;
    judge *judge;
    const size_t *plain_orders;
    size_t orders[MOST_SOLUTIONS]; /* as typed, by this pass's tolerances */
    condition_sample sample;
    analysis *found;
    size_t *best_orders;
    int support[MOST_SUSPECTS]; /* ranks suspects that give the same orders */
    bool ambiguous;             /* two pairs do equally well */
} hunt;

static size_t total(const size_t orders[MOST_SOLUTIONS]) {
    size_t sum = 0;
    for (size_t s = 0; s < MOST_SOLUTIONS; s++)
        sum += orders[s];
    return sum;
}

/* Whether every change is no more than the rounding of a short, padded or single-precision decimal. */
static bool is_rounding(const hunt *h, const mending *m) {
    bool excused = true;
    for (size_t k = 0; k < m->count; k++)
        excused &= fabs(m->changes[k]) + m->uncertainties[k] <
                   0.99 * rounding_as_printed(judge_entry(h->judge, m->entries[k]), ALWAYS_SHORT + 1);
    return excused;
}

/* Whether it has many digits that are not padding, and a value so uncertain can be compared with most of
 * them. */
static bool is_long_decimal(const number *entry, double uncertainty) {
    static const double telling_share = 1e-5;
    return rounding_as_printed(entry, NEVER_SHORT) > 0 &&
           uncertainty < telling_share * fabs(number_to_double(entry));
}

/* Tables repeat entries, as when the last row is b. `by_digits` asks for a decimal too long to be met by
 * chance. */
static bool repeats_another(const judge *j, const mending *m, bool by_digits) {
    const double value = number_to_double(judge_entry(j, m->entries[0])) + m->changes[0];
    for (size_t k = 0; k < j->probe.entries; k++)
        if (k != m->entries[0] && !number_is_zero(judge_entry(j, k)) &&
            (!by_digits || is_long_decimal(judge_entry(j, k), m->uncertainties[0])) &&
            fabs(number_to_double(judge_entry(j, k)) - value) <= m->uncertainties[0] + j->uncertainty[k])
            return true;
    return false;
}

/* Whether the entry stands in a row of a matrix that, with the new value, is the method's weights. One other
 * entry could agree by chance, but not two. */
static bool completes_weights(const judge *j, const mending *m) {
    const tree_system *s = &j->system;
    size_t links = 0;
    const entry_link *link = probe_links(&j->probe, m->entries[0], &links);
    if (m->count > 1 || !links || link->coefficient >= system_weights(s, 0, 0))
        return false;
    const size_t column = link->coefficient % s->stages, colour = link->coefficient / s->stages / s->stages;
    const double *row = j->probe.typed + link->coefficient - column,
                 *weights = j->probe.typed + system_weights(s, 0, colour);
    size_t agreeing = 0;
    for (size_t k = 0; k < s->stages; k++) {
        if (k != column && row[k] != weights[k])
            return false;
        agreeing += k != column && row[k] != 0;
    }
    return agreeing >= 2 && fabs(row[column] + link->derivative * m->changes[0] - weights[column]) <=
                                m->uncertainties[0] + j->uncertainty[m->entries[0]];
}

/* Whether a mending stands clear of the noise even if the residuals are not far above their tolerances: those
 * came from the entry's own few digits, or its new value is borne out twice over. */
static bool is_clear_of_noise(const hunt *h, const mended *m) {
    enum { FEWER_DIGITS = 3 };
    const number *entry = judge_entry(h->judge, m->mending.entries[0]);
    if (m->mending.count > 1 || h->pass.floor != DOUBLE_UNCERTAINTY)
        return false;
    return (entry->form == NUMBER_DECIMAL &&
            entry->last_place >= h->judge->rounding.longest_place + FEWER_DIGITS &&
            entry->digits + FEWER_DIGITS <= h->judge->rounding.longest_digits) ||
           (m->identities_closed && repeats_another(h->judge, &m->mending, false));
}

/* Gains that a correct table allows. An estimator that is one order short can be given its method's order,
 * and is then useless. Two entries can give order 2 to most methods of order 1, however many trees ask for
 * it. */
static bool is_redesign(const hunt *h, const mended *m) {
    const size_t s = h->sample.solution, order = m->orders[s];
    if (m->identities_closed || order != h->orders[s] + 1)
        return false;
    if (s == 1 && order == m->orders[0] && order == h->orders[0])
        return order > h->plain_orders[s];
    return m->mending.count > 1 && order == 2 && total(m->orders) == total(h->orders) + 1;
}

/* Any entry can be solved from one condition. A typo shows by mending more than that. */
static bool is_convincing(const hunt *h, const mended *m) {
    const size_t s = h->sample.solution, order = m->orders[s];
    size_t evidence = m->identities_closed + (m->mending.count == 1 && h->pass.floor == DOUBLE_UNCERTAINTY &&
                                              (repeats_another(h->judge, &m->mending, true) ||
                                               completes_weights(h->judge, &m->mending)));
    for (size_t other = 0; other < MOST_SOLUTIONS; other++) {
        if (m->orders[other] < h->orders[other])
            return false;
        evidence += other != s && m->orders[other] > h->orders[other];
    }
    double excess = 0;
    for (const struct sampled *c = h->sample.at; c < h->sample.at + h->sample.count && c->order <= order;
         c++) {
        evidence += c->excess > 1;
        excess = fmax(excess, c->excess);
    }
    const bool only_a_gap = order <= h->plain_orders[s];
    if (order <= h->orders[s] || order < explaining_order(h->orders[s], h->plain_orders[s]) ||
        (only_a_gap && is_rounding(h, &m->mending)) ||
        ((only_a_gap || h->pass.floor > DOUBLE_UNCERTAINTY || m->mending.count > 1) &&
         excess < h->pass.least_excess && !is_clear_of_noise(h, m)))
        return false;
    const analysis_rules *rules = &h->judge->rounding.rules;
    const size_t expected = s == 0 ? rules->expected_order : s == 1 ? rules->expected_embedded_order : 0;
    if (expected > h->plain_orders[s] && order >= expected)
        return true;
    return !is_redesign(h, m) &&
           (evidence > m->mending.count || (m->mending.count == 1 && order > h->orders[s] + 1));
}

static void explain(const hunt *h, const mended *m, suspect *s) {
    const size_t mended_solution = h->sample.solution;
    size_t *told[] = {&s->order, &s->embedded_order};
    for (size_t k = 0; k < COUNT_OF(told); k++)
        if (*told[k] < explaining_order(h->orders[k], h->plain_orders[k]))
            *told[k] = h->plain_orders[k];
    if (h->pass.floor < DOUBLE_UNCERTAINTY)
        snprintf(s->reason, sizeof s->reason, "meets the conditions to all the digits given");
    else if (mended_solution > 1)
        snprintf(s->reason, sizeof s->reason, "gives %s %zu",
                 h->judge->system.solutions[mended_solution].name, m->orders[mended_solution]);
}

static bool is_suspect(const analysis *found, entry_place place) {
    for (const suspect *s = found->suspects; s < found->suspects + found->suspect_count; s++)
        if (s->array == place.array && s->index == place.index)
            return true;
    return false;
}

/* Identities count most, then a repeated row or value, and then that only the sign was wrong. */
static int support_of(const judge *j, const mended *m) {
    const mending *fit = &m->mending;
    const double typed = number_to_double(judge_entry(j, fit->entries[0]));
    const bool sign_only = fit->count == 1 && fabs(fit->changes[0] + 2 * typed) <=
                                                  fit->uncertainties[0] + 2 * j->uncertainty[fit->entries[0]];
    return 6 * ((int)m->identities_closed - (int)m->identities_opened) + 2 * completes_weights(j, fit) +
           2 * repeats_another(j, fit, false) + sign_only;
}

/* Keeps the suspects that give the highest orders, or the one best pair. */
static void offer(hunt *h, const mended *m) {
    analysis *found = h->found;
    const int support = support_of(h->judge, m);
    const bool pair = m->mending.count > 1;
    if (total(m->orders) < total(h->best_orders))
        return;
    if (total(m->orders) > total(h->best_orders) || (pair && support > h->support[0])) {
        found->suspect_count = 0;
        h->ambiguous = false;
        memcpy(h->best_orders, m->orders, sizeof m->orders);
    }
    const entry_place place = system_place(&h->judge->system, m->mending.entries[0]);
    if (is_suspect(found, place))
        return; /* another solution has led to it */
    h->ambiguous |= pair && found->suspect_count && support == h->support[0];
    if ((pair && found->suspect_count) ||
        (found->suspect_count == MOST_SUSPECTS && support <= h->support[MOST_SUSPECTS - 1]))
        return;
    found->suspect_count -= found->suspect_count == MOST_SUSPECTS;
    for (size_t k = 0; k < m->mending.count; k++) {
        explain(h, m, mended_add_suspect(m, h->judge, k, found));
        size_t rank = found->suspect_count - 1;
        for (; rank && h->support[rank - 1] < support; rank--)
            h->support[rank] = h->support[rank - 1];
        h->support[rank] = support;
        suspects_promote(found, rank);
    }
}

/* The mendings that get furthest. Those that close an identity make room for themselves. */
typedef struct candidates {
    mending at[MOST_CANDIDATES];
    size_t count;
} candidates;

static bool touches_failed_identity(const hunt *h, size_t entry) {
    size_t count = 0;
    const entry_link *links = probe_links(&h->judge->probe, entry, &count);
    const size_t first_gap = system_gap(&h->judge->system, 0);
    for (size_t l = 0; l < count; l++)
        if (links[l].coefficient >= first_gap && h->sample.identity_fails[links[l].coefficient - first_gap])
            return true;
    return false;
}

static void consider(const hunt *h, mending m, candidates *kept) {
    mending_fit(&h->sample, &m);
    for (size_t k = 0; k < m.count; k++)
        if (m.order == h->sample.order ||
            !(m.uncertainties[k] < fmin(loosest_uncertainty, fabs(m.changes[k]))))
            return;
    if (kept->count && m.order > kept->at[0].order)
        kept->count = 0;
    kept->count -= kept->count == MOST_CANDIDATES && m.order == kept->at[0].order &&
                   touches_failed_identity(h, m.entries[0]);
    if (kept->count < MOST_CANDIDATES && (!kept->count || m.order == kept->at[0].order))
        kept->at[kept->count++] = m;
}

/* An identity that is required counts as one. */
static bool is_in_conditions(const judge *j, size_t entry) {
    size_t count = 0;
    const entry_link *links = probe_links(&j->probe, entry, &count);
    const size_t first_gap = system_gap(&j->system, 0);
    for (const entry_link *link = links; link < links + count; link++)
        if (link->coefficient < first_gap || j->system.identities[link->coefficient - first_gap].required)
            return true;
    return false;
}

/* In a large table, both of a pair must be in identities that fail. `tried` has room for every entry. */
static void consider_pairs(const hunt *h, size_t *tried, candidates *kept) {
    const judge *j = h->judge;
    size_t entries = 0, count = 0;
    for (size_t k = 0; k < j->probe.entries; k++)
        entries += is_in_conditions(j, k);
    for (size_t k = 0; k < j->probe.entries; k++)
        if (is_in_conditions(j, k) && (entries <= MOST_PAIRED_ENTRIES || touches_failed_identity(h, k)))
            tried[count++] = k;
    size_t pairs_left = MOST_PAIRED_ENTRIES * MOST_PAIRED_ENTRIES / 2;
    for (size_t first = 0; first < count; first++)
        for (size_t second = first + 1; second < count && pairs_left && !stop_asked(j->exact.stop);
             second++, pairs_left--)
            consider(h, (mending){.count = 2, .entries = {tried[first], tried[second]}}, kept);
}

static completed consider_singles(const hunt *h, size_t *tried, candidates *kept) {
    size_t count = 0;
    if (!sample_movable_entries(&h->sample, tried, &count))
        return false;
    for (size_t k = 0; k < count && !stop_asked(h->judge->exact.stop); k++)
        if (is_in_conditions(h->judge, tried[k]))
            consider(h, (mending){.count = 1, .entries = {tried[k]}}, kept);
    return true;
}

static completed hunt_solution(hunt *h, size_t s) {
    size_t *tried = malloc(h->judge->probe.entries * sizeof *tried);
    completed done = tried && sample_conditions(&h->sample, h->judge, s, h->orders[s]);
    candidates kept = {0};
    if (done && h->pass.unknowns == 2)
        consider_pairs(h, tried, &kept);
    else
        done = done && consider_singles(h, tried, &kept);
    free(tried);
    done = done && !stop_happened(h->judge->exact.stop);
    for (size_t k = 0; done && k < kept.count; k++) {
        mended m;
        done = mended_start(&m, &h->sample, &kept.at[k]);
        if (done && is_convincing(h, &m))
            offer(h, &m);
        mended_free(&m);
    }
    return done;
}

/* An estimator that is one order short of its method is as it should be, and two changes often make it b. */
static bool is_worth_hunting(const hunt *h, size_t s, const order_verdict *v) {
    const size_t limit = h->judge->system.solutions[s].order_limit;
    /* Digits too few to settle this order would let a correct table be "mended" to the next. */
    if (v->order >= limit || v->doubtful)
        return false;
    const bool has_gap = v->order < h->plain_orders[s];
    if (h->pass.floor < DOUBLE_UNCERTAINTY)
        return has_gap && v->order < SAMPLED_ORDER;
    if (h->pass.floor > DOUBLE_UNCERTAINTY || h->pass.unknowns == 2)
        return has_gap || (v->order <= PAIRED_ORDER && (s == 0 || v->order + 1 < h->plain_orders[0]));
    return true;
}

/* `typed` are the verdicts by the judge's own tolerances. */
static completed run_pass(hunt *h, judge *own, pass p, const order_verdict *typed) {
    rounding r = own->rounding;
    r.floor = p.floor;
    h->pass = p;
    h->judge = p.floor == own->rounding.floor ? own : judge_new(own->system.scheme, own->pose, &r);
    order_verdict verdicts[MOST_SOLUTIONS];
    completed done = h->judge;
    for (size_t s = 0; done && s < MOST_SOLUTIONS; s++) {
        verdicts[s] = typed[s];
        if (h->judge != own)
            done = judge_order(h->judge,
                               (verdict_request){.solution = s, .highest = SAMPLED_ORDER, .order_only = true},
                               &verdicts[s]);
        h->orders[s] = verdicts[s].order;
        verdicts[s].doubtful |= h->judge != own && verdicts[s].order == SAMPLED_ORDER;
    }
    for (size_t s = 0; done && s < MOST_SOLUTIONS; s++)
        done = !is_worth_hunting(h, s, &verdicts[s]) || hunt_solution(h, s);
    if (h->ambiguous) {
        h->found->suspect_count = 0;
        memset(h->best_orders, 0, sizeof h->orders);
        h->ambiguous = false;
    }
    if (h->judge != own)
        judge_free(h->judge);
    probe_change(&own->probe, NULL, NULL, 0);
    return done;
}

static completed find_orders(judge *j, order_verdict verdicts[MOST_SOLUTIONS],
                             size_t orders[MOST_SOLUTIONS]) {
    for (size_t s = 0; s < MOST_SOLUTIONS; s++) {
        if (!judge_order(j, (verdict_request){.solution = s, .order_only = true}, &verdicts[s]))
            return false;
        orders[s] = orders[s] > verdicts[s].order ? orders[s] : verdicts[s].order;
    }
    return true;
}

/* One typo can hide another, in a different row of weights or at a higher order. */
static completed hunt_second(hunt *h, const judge *own) {
    evs_scheme *scheme = scheme_with_suggestions(own, h->found);
    judge *j = scheme ? judge_new(scheme, own->pose, &own->rounding) : NULL;
    analysis more;
    analysis_start(&more);
    size_t plain_orders[MOST_SOLUTIONS], best_orders[MOST_SOLUTIONS] = {0};
    memcpy(plain_orders, h->plain_orders, sizeof plain_orders);
    order_verdict verdicts[MOST_SOLUTIONS];
    hunt second = {.plain_orders = plain_orders, .found = &more, .best_orders = best_orders};
    const completed done =
        j && find_orders(j, verdicts, plain_orders) && run_pass(&second, j, single, verdicts);
    suspect *first = h->found->suspects;
    if (done && more.suspect_count && total(best_orders) > total(h->best_orders) &&
        (more.suspects->array != first->array || more.suspects->index != first->index)) {
        h->found->suspect_count = 1;
        first->jointly = more.suspects->jointly = true;
        first->order = more.suspects->order;
        first->embedded_order = more.suspects->embedded_order;
        suspects_take(h->found, more.suspects);
        memcpy(h->best_orders, best_orders, sizeof best_orders);
    }
    analysis_free(&more);
    judge_free(j);
    evs_scheme_free(scheme);
    return done;
}

/* Where two entries are wrong, a third may happen to mend part of the damage. With few digits, though, two
 * free entries can reach any order. */
static completed hunt_better_pair(hunt *h, judge *own, const order_verdict *typed) {
    const rounding *r = &own->rounding;
    const bool is_coarse = !r->all_fractions && r->longest_digits < NEVER_SHORT;
    if (is_coarse || own->probe.entries > SMALL_TABLE_ENTRIES ||
        h->best_orders[0] >= own->system.solutions[0].order_limit)
        return true;
    analysis pair;
    analysis_start(&pair);
    size_t best_orders[MOST_SOLUTIONS] = {0};
    hunt other = {.plain_orders = h->plain_orders, .found = &pair, .best_orders = best_orders};
    const completed done = run_pass(&other, own, paired, typed);
    if (done && best_orders[0] > h->best_orders[0] && total(best_orders) > total(h->best_orders)) {
        h->found->suspect_count = 0;
        for (size_t k = 0; k < pair.suspect_count; k++)
            suspects_take(h->found, &pair.suspects[k]);
        memcpy(h->best_orders, best_orders, sizeof best_orders);
    }
    analysis_free(&pair);
    return done;
}

completed typos_in_conditions(judge *j, const size_t *plain_orders, analysis *found,
                              size_t mended_orders[MOST_SOLUTIONS]) {
    memset(mended_orders, 0, MOST_SOLUTIONS * sizeof *mended_orders);
    if (scheme_illegible_entries(j->system.scheme))
        return typos_recover(j, found);
    size_t orders[MOST_SOLUTIONS] = {0};
    if (plain_orders)
        memcpy(orders, plain_orders, sizeof orders);
    order_verdict typed[MOST_SOLUTIONS];
    hunt h = {.plain_orders = orders, .found = found, .best_orders = mended_orders};
    if (!find_orders(j, typed, orders) || !run_pass(&h, j, single, typed))
        return false;
    if (found->suspect_count)
        return hunt_second(&h, j) && hunt_better_pair(&h, j, typed);
    if (j->system.link_count > MANY_LINKS && j->system.link_count > USUAL_LINKS * j->probe.entries)
        return true;
    const rounding *r = &j->rounding;
    completed done = run_pass(&h, j, paired, typed);
    bool is_low = plain_orders;
    for (size_t s = 0; s < MOST_SOLUTIONS; s++)
        is_low |= j->system.solutions[s].order_limit && typed[s].order <= PAIRED_ORDER;
    for (size_t k = 0;
         done && is_low && rounding_follows_digits(r) && k < COUNT_OF(noisy) && !found->suspect_count; k++) {
        done = run_pass(&h, j, noisy[k], typed);
        if (found->suspect_count)
            j->gap_allowance = noisy[k].floor * r->largest * (double)j->system.stages;
    }
    if (done && !found->suspect_count && rounding_follows_digits(r) &&
        (r->all_fractions || r->longest_digits >= LONG_DIGITS))
        done = run_pass(&h, j, beyond_doubles, typed);
    return done;
}

/* A suggestion is only as exact as the conditions fix it, so it may close no more than most of a gap. */
static bool is_left_open(judge *before, judge *after, size_t identity_index) {
    const condition c = {.row = IDENTITY_ROW, .index = (uint32_t)identity_index};
    return judge_identity_fails(after, identity_index) &&
           fabs(judge_residual(after, c)) > fabs(judge_residual(before, c)) / 2;
}

completed typos_in_identities(judge *j, analysis *found) {
    if (scheme_illegible_entries(j->system.scheme) || !judge_first_failure(j, 0, j->system.identity_count))
        return !stop_happened(j->exact.stop);
    evs_scheme *scheme = scheme_with_suggestions(j, found);
    judge *after = scheme ? judge_new(scheme, j->pose, &j->rounding) : NULL;
    size_t added = 0;
    for (size_t k = 0; after && k < j->system.identity_count && added < MOST_SUSPECTS; k++) {
        after->gap_allowance = j->gap_allowance;
        const identity *broken = &j->system.identities[k];
        if (!broken->required && broken->reason && !is_suspect(found, broken->blamed) &&
            judge_identity_fails(j, k) && is_left_open(j, after, k) && identity_add_suspect(after, k, found))
            suspects_promote(found, added++);
    }
    const completed done = after;
    judge_free(after);
    evs_scheme_free(scheme);
    return done;
}

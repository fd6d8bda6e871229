/* Every weight in turn is fitted to the terms of the error, and those that cancel most are the suspects: by
 * the table's digits, and then as if it were right to fewer. If none will do, a common factor is tried, then
 * pairs, and last one weight beyond the digits of a double. */
#include "families/weights/typos.h"

#include "families/weights/mending.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Two typos leave no more than this order, and pairs of more weights than this take too long. */
enum { PAIRED_ORDER = 2, MOST_PAIRED = MAX_OFFSETS };

/* Only tables with this many digits, or of fractions, are searched beyond those of a double. */
enum { LONG_DIGITS = 20 };

/* A weight that the conditions fix no better than this, or than this share of itself, could be anything. */
static const double loosest_uncertainty = 0.02;

/* A weight's own rounding is under one unit in its last place. Those of the others can add up to this many of
 * theirs, but one with fewer than four digits is likelier to be exact. */
static const double under_one_unit = 0.99, rounding_units = 5, four_digits = 1e-3;

typedef struct pass {
    allowance allowance;
    double least_excess; /* of a failed term over what it is allowed */
    bool pairs;
} pass;

static const pass single = {.least_excess = 3};
static const pass paired = {.least_excess = 100, .pairs = true};
static const pass as_exact = {.allowance = {.floor = DOUBLE_UNCERTAINTY, .ignores_digits = true},
                              .least_excess = 1000};
static const pass beyond_doubles = {.allowance.floor = 1e-70, .least_excess = 1000};
/* Noise has chance patterns too, so a typo must stand well clear of it. */
static const double noise_floors[] = {1e-12, 1e-10, 1e-8, 1e-7, 1e-6};
static const double clear_of_noise = 100;

typedef struct candidate {
    mending mending;
    int support; /* ranks those that reach equally far */
} candidate;

typedef struct hunt {
    mender mender;
    const relation *relation;
    bool symmetric;
    unknown unknowns[2 * MOST_TERMS];
    size_t unknown_count;
    size_t plain;

    pass pass;
    size_t failed; /* the first term, by this pass's allowance */
    candidate best[MOST_SUSPECTS + 1];
    size_t count;
} hunt;

static bool is_mirrored(const relation *r, size_t j, size_t mirror) {
    return mirror < r->count && r->terms[mirror].offset &&
           term_weight(&r->terms[mirror]) == relation_parity(r, j) * term_weight(&r->terms[j]);
}

/* A weight that is typed once and used twice is wrong on both sides. */
static void list_unknowns(hunt *h) {
    const relation *r = h->relation;
    h->symmetric = true;
    for (size_t j = 0; j < r->count; j++) {
        const size_t mirror = r->terms[j].weight ? relation_mirror(r, j) : r->count;
        const bool mirrored = is_mirrored(r, j, mirror);
        h->symmetric &= mirrored || !r->terms[j].weight;
        if (mirrored && mirror > j)
            h->unknowns[h->unknown_count++] = (unknown){.term = j, .mirror = mirror};
    }
    for (size_t j = 0; j < r->count; j++)
        if (r->terms[j].weight && (!h->symmetric || (term_offset(&r->terms[j]) == 0)))
            h->unknowns[h->unknown_count++] = (unknown){.term = j, .mirror = j};
}

static double mended_value(const hunt *h, const mending *m, size_t i) {
    return term_weight(&h->relation->terms[m->unknowns[i].term]) + real_to_double(&h->mender.changes[i]);
}

static bool is_fixed(const hunt *h, const mending *m, size_t i) {
    return m->uncertainties[i] < loosest_uncertainty * (1 + fabs(mended_value(h, m, i)));
}

/* The mirror image of a mended weight, if that has the same value; otherwise NULL. */
static const number *matching_mirror(const hunt *h, const mending *m, size_t i) {
    const relation *r = h->relation;
    const size_t j = m->unknowns[i].term, mirror = relation_mirror(r, j);
    if (mirror == r->count || mirror == m->unknowns[i].mirror || !r->terms[mirror].offset ||
        r->terms[mirror].weight->illegible)
        return NULL;
    const double gap = relation_parity(r, j) * term_weight(&r->terms[mirror]) - mended_value(h, m, i);
    return fabs(gap) <= m->uncertainties[i] ? r->terms[mirror].weight : NULL;
}

static bool becomes_one(const hunt *h, const mending *m, size_t i) {
    return fabs(mended_value(h, m, i) - 1) <= m->uncertainties[i];
}

/* The centre of a symmetric stencil is in one term only. It is to blame all the same if the weights are
 * exact, so that nothing else explains their sum, or if it becomes the 1 that a left side is scaled to. */
static bool blames_centre(const hunt *h, const mending *m) {
    const unknown u = m->unknowns[0];
    if (!h->symmetric || m->count > 1 || u.term == LEFT_SIDE || u.term != u.mirror)
        return false;
    return u.term < h->relation->right
               ? !h->failed && h->mender.series->rounding->longest_digits <= ALWAYS_SHORT
               : becomes_one(h, m, 0);
}

/* A weight can be solved from any one term, so a typo shows by cancelling more. Terms that vanish by symmetry
 * are no evidence. */
static bool has_evidence(const hunt *h, const mending *m) {
    const series *s = h->mender.series;
    size_t evidence = 0;
    for (size_t k = h->failed; k < m->reach; k++)
        evidence += !h->symmetric || k % 2 == h->relation->derivative % 2;
    const size_t expected = s->rounding->rules.expected_order;
    return evidence > m->count || blames_centre(h, m) ||
           (expected > series_order(s, h->plain) && series_order(s, m->reach) >= expected);
}

static bool raises_order(const hunt *h, const mending *m, double least_excess) {
    const series *s = h->mender.series;
    double excess = 0;
    for (size_t k = h->failed; k < m->reach; k++)
        excess = fmax(excess, mender_excess(&h->mender, k));
    return series_order(s, m->reach) > series_order(s, h->failed) && m->reach >= h->plain &&
           excess >= least_excess;
}

/* Two changes can turn a filter into the identity, which has every order. */
static bool undoes_filter(const hunt *h, const mending *m) {
    series *s = h->mender.series;
    if (h->relation->derivative || m->count == 1 || m->reach < s->limit)
        return false;
    const series_term t = series_at(s, s->limit);
    double residual = real_to_double(t.residual);
    for (size_t i = 0; i < m->count; i++) {
        const unknown u = m->unknowns[i];
        residual += real_to_double(&h->mender.changes[i]) *
                    (real_to_double(&t.factors[u.term]) +
                     (u.mirror == u.term ? 0 : real_to_double(&t.factors[u.mirror])));
    }
    return fabs(residual) <= loosest_uncertainty * fabs(real_to_double(t.residual));
}

/* The change that rounding accounts for, if the weights were then padded, or held in single precision. */
static double excused_change(const hunt *h, unknown u) {
    const struct weight_uncertainty *of = h->mender.series->uncertainty;
    double change = under_one_unit * of[u.term].as_printed;
    for (size_t j = 0; j < h->relation->count; j++)
        if (j != u.term && j != u.mirror &&
            of[j].as_printed < four_digits * fabs(term_weight(&h->relation->terms[j])))
            change = fmax(change, rounding_units * of[j].as_printed);
    return change;
}

/* Rounding keeps a stencil's symmetry, so a weight that breaks it needs no margin over the noise. */
static bool is_convincing(const hunt *h, const mending *m) {
    if (!has_evidence(h, m) || !raises_order(h, m, single.least_excess))
        return false;
    const bool restores_symmetry = m->count == 1 && matching_mirror(h, m, 0);
    for (size_t i = 0; i < m->count; i++) {
        const double change = fabs(real_to_double(&h->mender.changes[i]));
        const bool may_be_rounding =
            !restores_symmetry && (m->reach == h->plain || m->count > 1 || h->pass.allowance.ignores_digits);
        if (!is_fixed(h, m, i) || !(change > (m->count > 1 ? clear_of_noise : 1) * m->uncertainties[i]) ||
            (may_be_rounding && change <= excused_change(h, m->unknowns[i])))
            return false;
    }
    return (restores_symmetry || raises_order(h, m, h->pass.least_excess)) && !undoes_filter(h, m);
}

/* Symmetry speaks for a suspect, and so does a value of 1. A 0 or a 1 is seldom a slip. */
static int support_of(const hunt *h, const mending *m) {
    int support = 0;
    for (size_t i = 0; i < m->count; i++) {
        const double typed = term_weight(&h->relation->terms[m->unknowns[i].term]);
        support += 2 * (matching_mirror(h, m, i) != NULL) + (typed != 0 && typed != 1) + becomes_one(h, m, i);
    }
    return support;
}

static bool is_likelier(const candidate *a, const candidate *b) {
    return a->support != b->support ? a->support > b->support : a->mending.misfit < b->mending.misfit;
}

/* Keeps the mendings that reach furthest, the likeliest first. */
static void consider(hunt *h, mending m) {
    mender_fit(&h->mender, &m);
    if ((h->count && m.reach < h->best->mending.reach) || !is_convincing(h, &m))
        return;
    if (h->count && m.reach > h->best->mending.reach)
        h->count = 0;
    const candidate next = {.mending = m, .support = support_of(h, &m)};
    size_t rank = h->count;
    for (; rank && is_likelier(&next, &h->best[rank - 1]); rank--)
        h->best[rank] = h->best[rank - 1];
    h->best[rank] = next;
    h->count += h->count < MOST_SUSPECTS;
}

static void start_pass(hunt *h, pass p) {
    h->pass = p;
    h->mender.allowance = p.allowance;
    h->count = h->failed = 0;
    while (h->failed < h->mender.series->limit && mender_excess(&h->mender, h->failed) <= 1)
        h->failed++;
}

static bool run_pass(hunt *h, pass p) {
    const series *s = h->mender.series;
    start_pass(h, p);
    for (size_t i = 0; i < h->unknown_count && h->failed < s->limit; i++) {
        if (!p.pairs && !stop_asked(s->rounding->rules.stop))
            consider(h, (mending){.count = 1, .unknowns = {h->unknowns[i]}});
        for (size_t j = 0; p.pairs && j < i && !stop_asked(s->rounding->rules.stop); j++)
            consider(h, (mending){.count = 2, .unknowns = {h->unknowns[j], h->unknowns[i]}});
    }
    /* Pairs that do equally well would name an innocent weight. */
    if (p.pairs && h->count > 1)
        h->count = h->best[0].support > h->best[1].support;
    return h->count;
}

static suspect *add_entry(analysis *found, const relation *r, size_t term) {
    const evs_scheme *scheme = r->scheme;
    for (size_t i = 0; i < scheme->family->array_count; i++)
        for (size_t j = 0; j < scheme->array[i].count; j++)
            if (&scheme->array[i].at[j] == r->terms[term].weight)
                return suspects_add(found, scheme, i, j);
    return NULL;
}

/* For the mending that was fitted last. A mirrored weight is named on both sides. */
static void add_suspects(const hunt *h, const mending *m, size_t i, analysis *found) {
    const unknown u = m->unknowns[i];
    const series *terms = h->mender.series;
    const number *mirror = matching_mirror(h, m, i);
    MPFR_DECL_INIT(value, USUAL_BITS);
    mpfr_add_q(value, &h->mender.changes[i], h->relation->terms[u.term].weight->value, MPFR_RNDN);
    if (fabs(real_to_double(value)) <= m->uncertainties[i])
        mpfr_set_zero(value, 1);
    for (size_t side = 0; side <= (u.mirror != u.term); side++) {
        suspect *s = add_entry(found, h->relation, side ? u.mirror : u.term);
        if (!s)
            return;
        const bool negated = relation_parity(h->relation, u.term) < 0;
        if (side && negated)
            mpfr_neg(value, value, MPFR_RNDN);
        if (mirror && !terms->rounding->all_fractions &&
            h->pass.allowance.floor != beyond_doubles.allowance.floor) {
            number_set(&s->suggested, mirror);
            if (negated)
                mpq_neg(s->suggested.value, s->suggested.value);
        } else {
            rounding_suggest(terms->rounding, &s->value, value, m->uncertainties[i], &s->suggested);
        }
        s->suggested.illegible = false;
        s->order = series_order(terms, m->reach);
        s->jointly = m->count > 1;
        s->with_mirror = u.mirror != u.term;
        if (h->pass.allowance.floor == beyond_doubles.allowance.floor)
            snprintf(s->reason, sizeof s->reason, "meets the conditions to all the digits given");
    }
}

static void report(hunt *h, analysis *found) {
    for (candidate *c = h->best; c < h->best + h->count; c++) {
        mender_fit(&h->mender, &c->mending);
        for (size_t i = 0; i < c->mending.count; i++)
            add_suspects(h, &c->mending, i, found);
    }
}

/* The name of the list that holds a term's weight, and whether that has several entries, all whole. */
static const char *list_of(const relation *r, size_t term, bool *is_whole) {
    const family *f = r->scheme->family;
    size_t array = 0;
    while (r->scheme->array[array].at != r->terms[term].weight)
        array++;
    const numbers *list = &r->scheme->array[array];
    size_t entries = 0;
    *is_whole = true;
    for (const number *n = list->at; n < list->at + list->count; n++) {
        *is_whole &= mpz_cmp_ui(mpq_denref(n->value), 1) == 0;
        entries += !number_is_zero(n);
    }
    *is_whole &= entries > 1;
    return f->arrays[array].name;
}

typedef struct common_factor {
    const char *list;
    double divisor;
    bool is_integer;
    bool is_denominator; /* of whole numbers, as tables often give them */
    size_t reach;        /* 0 if no factor helps */
} common_factor;

/* One that is not a whole number needs evidence, as a typo does. */
static common_factor find_factor(hunt *h) {
    const relation *r = h->relation;
    mending m = {.count = 1, .unknowns = {{.term = LEFT_SIDE, .mirror = LEFT_SIDE}}};
    start_pass(h, single);
    mender_fit(&h->mender, &m);
    const double scale = 1 + real_to_double(h->mender.changes), share = m.uncertainties[0] / fabs(scale);
    common_factor f = {.divisor = r->scales_left ? 1 / scale : scale};
    f.list = list_of(r, r->scales_left ? r->right : 0, &f.is_denominator);
    f.is_integer =
        round(f.divisor) != 1 && fabs(f.divisor / round(f.divisor) - 1) <= share + DOUBLE_UNCERTAINTY;
    f.is_denominator &= f.is_integer;
    f.divisor = f.is_integer ? round(f.divisor) : f.divisor;
    if (share < loosest_uncertainty && m.reach > h->plain && raises_order(h, &m, single.least_excess) &&
        (f.is_integer || has_evidence(h, &m)))
        f.reach = m.reach;
    return f;
}

static void warn_of_factor(const hunt *h, const common_factor *f, analysis *found) {
    analysis_set(found, "missing_divisor", json_double(f->divisor));
    analysis_warn(found, "Dividing %s%s by %.*g gives order %zu: %s.",
                  strcmp(f->list, "weights") == 0 ? "the " : "", f->list,
                  f->is_integer ? DBL_DIG : FLT_DECIMAL_DIG, f->divisor,
                  series_order(h->mender.series, f->reach),
                  !f->is_integer     ? "a common factor may be missing"
                  : f->divisor == -1 ? "the signs may follow another convention"
                                     : "a common denominator seems to be missing");
}

/* Each weight has a part in the first terms, so a typo that is not in the last digits leaves order 0 or 1.
 * Only then are other precisions tried. */
static bool find_single(hunt *h) {
    const rounding *r = h->mender.series->rounding;
    start_pass(h, single);
    const bool tries_others = rounding_follows_digits(r) && h->failed <= h->relation->derivative + 1;
    /* Short decimals, such as 1.44 and 0.48, may well be exact. */
    if (tries_others && r->longest_digits < NEVER_SHORT && run_pass(h, as_exact))
        return true;
    pass best = single;
    size_t reach = run_pass(h, single) ? h->best->mending.reach : 0;
    /* Noise can cancel by chance in the first terms, and end the order just after them. */
    for (size_t i = 0; tries_others && i < COUNT_OF(noise_floors) && reach <= h->relation->derivative + 2;
         i++) {
        const pass noisy = {.allowance.floor = noise_floors[i], .least_excess = clear_of_noise};
        if (run_pass(h, noisy) && h->best->mending.reach > reach) {
            reach = h->best->mending.reach;
            best = noisy;
        }
    }
    return reach && (h->pass.allowance.floor == best.allowance.floor || run_pass(h, best));
}

/* Says whether it found the cause of the first failed term. */
static bool search(hunt *h, analysis *found) {
    const rounding *r = h->mender.series->rounding;
    const common_factor factor = find_factor(h);
    const bool has_gap = h->failed < h->plain;
    const bool tries_pairs =
        h->failed <= h->relation->derivative + PAIRED_ORDER && h->unknown_count <= MOST_PAIRED;
    const size_t rival = find_single(h) ? h->best->mending.reach : 0;
    if (factor.reach && factor.reach + factor.is_denominator > rival) {
        h->count = 0;
        warn_of_factor(h, &factor, found);
        return true;
    }
    if (h->count || (tries_pairs && run_pass(h, paired)))
        return true;
    if (!has_gap && rounding_follows_digits(r) && (r->all_fractions || r->longest_digits >= LONG_DIGITS))
        run_pass(h, beyond_doubles);
    return false;
}

completed weights_find_typos(series *s, size_t plain, analysis *found, bool *explained) {
    hunt h = {.relation = s->relation, .plain = plain};
    if (!mender_start(&h.mender, s))
        return false;
    list_unknowns(&h);
    *explained = search(&h, found);
    report(&h, found);
    free(h.mender.changes);
    return !stop_happened(s->rounding->rules.stop);
}

completed weights_recover(series *s, analysis *found) {
    hunt h = {.relation = s->relation};
    mending m = {0};
    for (size_t j = 0; j < h.relation->count; j++) {
        if (!h.relation->terms[j].weight || !h.relation->terms[j].weight->illegible)
            continue;
        if (m.count == MOST_CHANGES)
            return true;
        m.unknowns[m.count++] = (unknown){.term = j, .mirror = j};
    }
    if (!mender_start(&h.mender, s))
        return false;
    mender_fit(&h.mender, &m);
    for (size_t i = 0; i < m.count; i++)
        if (is_fixed(&h, &m, i))
            add_suspects(&h, &m, i, found);
    free(h.mender.changes);
    return true;
}

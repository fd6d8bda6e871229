/* Single entries of a tableau whose change would raise an order.
 *
 * Each entry is solved from a failed condition and tried against the others, first in doubles and then in
 * full. */
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/tableau.h"
#include "scheme/conditions.h"
#include "scheme/probe.h"

#include <math.h>
#include <stdlib.h>

enum {
    CONDITIONS_TRIED = 8,
    SCREENED_ORDER = 6,
    SHARPENED_ORDER = 8,
    SOLVING_STEPS = 10,
    POLISHING_STEPS = 8
};

typedef struct hunt {
    evs_scheme *tableau; /* a copy, in which entries are tried */
    numbers *row;
    rounding rounding;
    analysis *found;
    forest forest;
    probe probe;
    size_t order; /* the one that fails */
    size_t failed[CONDITIONS_TRIED];
    size_t failed_count;
    bool offered[(MAX_CHECK_STAGES + 1) * MAX_CHECK_STAGES];
    bool node_is_wrong[MAX_CHECK_STAGES];
} hunt;

typedef struct candidate {
    size_t entry; /* in the probe's arrays */
    size_t tree;
    double value;
    double slope; /* 0 if there is nothing to polish with */
    double doubt;
} candidate;

static double tolerance_of(const hunt *h, size_t t) {
    return tableau_tolerance(&h->rounding, &h->forest.trees[t], probe_carry(&h->probe, h->forest.trees, t));
}

static double miss_of(const hunt *h, size_t t) {
    return probe_miss(&h->probe, h->forest.trees, t);
}

/* Schroeder's method, which unlike Newton's is as quick at a double root. Returns the curvature there, or
 * NaN. */
static double solve_entry(const hunt *h, size_t entry, size_t t) {
    double *x = &h->probe.x[entry];
    for (int step = 0; step < SOLVING_STEPS && isfinite(*x); step++) {
        const double from = *x, nudge = 1e-4 * (1 + fabs(from));
        const double miss = miss_of(h, t);
        *x = from + nudge;
        const double above = miss_of(h, t);
        *x = from - nudge;
        const double below = miss_of(h, t);
        const double slope = (above - below) / (2 * nudge),
                     curvature = (above - 2 * miss + below) / (nudge * nudge);
        *x = from;
        if (step && fabs(miss) <= DOUBLE_DOUBT / (double)h->forest.trees[t].density)
            return curvature;
        /* It is drawn to turning points as well as roots, so Newton's takes the first steps. */
        *x -= step < 2 ? miss / slope : miss * slope / (slope * slope - miss * curvature);
        if (fabs(*x - from) <= 1e-10 * (1 + fabs(from)))
            return curvature;
    }
    return NAN;
}

static bool survives_screening(const hunt *h) {
    /* Once the list is full, only a higher order can earn a place in it. */
    const suspect *best = h->found->suspects;
    const size_t to_beat = h->row == &h->tableau->array[RK_B] ? best->order : best->embedded_order;
    const size_t order =
        h->found->suspect_count == MOST_SUSPECTS && to_beat >= h->order ? to_beat + 1 : h->order;
    const size_t screened = h->forest.up_to[order < SCREENED_ORDER ? order : SCREENED_ORDER];
    for (size_t t = 0; t < screened; t++)
        if (!(fabs(miss_of(h, t)) <= 2 * tolerance_of(h, t) + 1e-13))
            return false;
    return true;
}

/* Solves condition t from `start`, and replaces the best candidate if that fixes the entry more sharply. */
static void consider(const hunt *h, size_t t, double start, candidate *best) {
    const probe *p = &h->probe;
    const size_t entry = best->entry;
    const double typed = p->x[entry], typed_doubt = p->doubt[entry];
    p->x[entry] = start;
    p->doubt[entry] = 0;
    const double curvature = solve_entry(h, entry, t);
    if (!isnan(curvature)) {
        const double tolerance = tolerance_of(h, t);
        const double at_double_root = sqrt(2 * tolerance / fabs(curvature));
        const double doubt = p->doubt[entry] = fmin(tolerance / fabs(p->slope[entry]), at_double_root);
        const candidate c = {entry, t, p->x[entry], doubt < at_double_root ? p->slope[entry] : 0, doubt};
        /* An entry that its condition hardly depends on could be anything. */
        if (doubt < fmin(best->doubt, 0.02) && doubt < fabs(c.value - typed) && survives_screening(h))
            *best = c;
    }
    p->x[entry] = typed;
    p->doubt[entry] = typed_doubt;
}

/* The value that makes a row add up to its node. */
static void consider_node(const hunt *h, size_t i, candidate *best) {
    const probe *p = &h->probe;
    const double typed = p->x[best->entry], typed_doubt = p->doubt[best->entry];
    double value = typed + number_to_double(&h->tableau->array[RK_C].at[i]);
    for (size_t j = 0; j < i; j++)
        value -= p->x[i * p->stages + j];
    p->x[best->entry] = value;
    p->doubt[best->entry] = tableau_node_tolerance(h->tableau, &h->rounding, i);
    /* A condition may have led to another of its roots. */
    const bool differs = fabs(value - best->value) > 4 * (best->doubt + p->doubt[best->entry]);
    if ((differs || 1e3 * p->doubt[best->entry] < best->doubt) && survives_screening(h))
        *best = (candidate){best->entry, 0, value, 0, p->doubt[best->entry]};
    p->x[best->entry] = typed;
    p->doubt[best->entry] = typed_doubt;
}

/* The best-determined value of an entry that survives the low orders in doubles; its doubt is infinite if
 * none does. */
static candidate screen(const hunt *h, size_t i, size_t j) {
    candidate best = {.entry = i * h->probe.stages + j, .doubt = INFINITY};
    for (size_t k = 0; k < h->failed_count; k++)
        consider(h, h->failed[k], h->probe.x[best.entry], &best);
    if (h->failed_count && i < h->probe.stages && h->node_is_wrong[i])
        consider_node(h, i, &best);
    return best;
}

/* The conditions that a candidate has newly met may fix its value far better than the one that it came from.
 */
static bool sharpen(hunt *h, size_t order, candidate *c) {
    order = order < SHARPENED_ORDER ? order : SHARPENED_ORDER;
    if (!forest_grow(&h->forest, order))
        return false;
    for (size_t t = h->forest.up_to[h->order]; c->doubt > 1e-12 && t < h->forest.up_to[order]; t++) {
        if (stop_asked(h->rounding.rules.stop))
            return false;
        candidate sharper = *c;
        consider(h, t, c->value, &sharper);
        if (fabs(sharper.value - c->value) <= 4 * c->doubt)
            *c = sharper;
    }
    return true;
}

/* Solves the candidate's condition in many digits, leaving the result in `value` and in the entry. */
static bool polish(const hunt *h, const candidate *c, number *entry, mpfr_ptr value) {
    MPFR_DECL_INIT(miss, 320);
    mpfr_set_d(value, c->value, MPFR_RNDN);
    bool ready = true;
    for (int step = 0; ready && c->slope != 0 && step < POLISHING_STEPS; step++) {
        mpfr_get_q(entry->value, value);
        conditions exact;
        mpfr_ptr row = reals_from_numbers(h->row, 320);
        ready = conditions_start(&exact, &h->tableau->array[RK_A], h->row->count, 320) && row;
        exact.stop = h->rounding.rules.stop;
        ready = ready && conditions_grow(&exact, h->forest.trees[c->tree].order);
        if (ready) {
            conditions_miss(&exact, c->tree, row, miss);
            mpfr_div_d(miss, miss, c->slope, MPFR_RNDN);
            mpfr_sub(value, value, miss, MPFR_RNDN);
        }
        conditions_free(&exact);
        free(row);
    }
    return ready;
}

static bool raises(const analysis *found, const size_t orders[2]) {
    return orders[0] >= found->main.order && orders[1] >= found->embedded.order &&
           orders[0] + orders[1] > found->main.order + found->embedded.order;
}

static bool judge_candidate(const hunt *h, const candidate *c, number *entry, rounding *loose,
                            size_t orders[2]) {
    *loose = h->rounding;
    loose->loosened = entry;
    loose->loosened_doubt = c->doubt;
    number_set_double(entry, c->value);
    return tableau_orders(h->tableau, loose, orders);
}

static void offer(hunt *h, size_t i, size_t j, const number *typed, const rounding *loose,
                  const size_t orders[2]) {
    const size_t stages = h->row->count;
    suspect *s = suspects_offer(h->found, orders[0], orders[1], typed, loose->loosened);
    if (!s)
        return;
    if (i < stages)
        snprintf(s->entry, sizeof s->entry, "a[%zu,%zu]", i + 1, j + 1);
    else
        snprintf(s->entry, sizeof s->entry, "%s[%zu]", h->row == &h->tableau->array[RK_B] ? "b" : "bhat",
                 j + 1);
    h->offered[i * stages + j] = i < stages;
    s->mended_node =
        i < stages && h->node_is_wrong[i] && !tableau_node_is_wrong(h->tableau, loose, i) ? i + 1 : 0;
    s->support = 2 * (s->mended_node != 0) +
                 (i + 1 == stages && rounding_agree(loose, loose->loosened, &h->tableau->array[RK_B].at[j]));
    for (; s > h->found->suspects && s[-1].support < s->support; s--) {
        const suspect moved = s[-1];
        s[-1] = *s;
        *s = moved;
    }
}

static bool try_candidate(hunt *h, size_t i, size_t j, candidate *c) {
    number *entry = i < h->row->count ? &h->tableau->array[RK_A].at[c->entry] : &h->row->at[j];
    number typed;
    number_init(&typed);
    number_set(&typed, entry);
    rounding loose;
    size_t orders[2];
    MPFR_DECL_INIT(value, 320);
    bool done = judge_candidate(h, c, entry, &loose, orders);
    if (done && raises(h->found, orders))
        done = sharpen(h, orders[h->row != &h->tableau->array[RK_B]], c) &&
               judge_candidate(h, c, entry, &loose, orders);
    if (done && raises(h->found, orders)) {
        done = polish(h, c, entry, value);
        rounding_suggest(&h->rounding, &typed, value, c->doubt, entry);
        offer(h, i, j, &typed, &loose, orders);
    }
    number_set(entry, &typed);
    number_clear(&typed);
    return done;
}

static bool hunt_row(hunt *h, numbers *row, const order_verdict *verdict) {
    const size_t stages = row->count, order = verdict->order;
    /* Digits too few to settle this order would let a correct table be "mended" to the next. */
    if (order >= tableau_order_limit(stages) || verdict->doubtful)
        return true;
    h->row = row;
    h->order = order + 1;
    h->failed_count = 0;
    if (!forest_grow(&h->forest, h->order > SCREENED_ORDER ? h->order : SCREENED_ORDER) ||
        !probe_start(&h->probe, &h->tableau->array[RK_A], row, &h->rounding))
        return false;
    for (size_t t = h->forest.up_to[order];
         t < h->forest.up_to[h->order] && h->failed_count < CONDITIONS_TRIED &&
         !stop_asked(h->rounding.rules.stop);
         t++)
        if (fabs(miss_of(h, t)) > tolerance_of(h, t))
            h->failed[h->failed_count++] = t;
    bool done = true;
    for (size_t i = 1; i <= stages; i++)
        for (size_t j = 0; done && j < i; j++) {
            /* The hunt in b may have found the same entry of A. */
            if (h->offered[i * stages + j])
                continue;
            candidate c = screen(h, i, j);
            done = !stop_asked(h->rounding.rules.stop) && (isinf(c.doubt) || try_candidate(h, i, j, &c));
        }
    probe_free(&h->probe);
    return done;
}

/* A node that no other suspect accounts for is itself the likely typo, and goes first. */
static void suspect_node(const hunt *h, size_t i) {
    analysis *found = h->found;
    if (found->suspect_count < MOST_SUSPECTS)
        found->suspect_count++;
    suspect node = found->suspects[found->suspect_count - 1];
    for (size_t k = found->suspect_count - 1; k; k--)
        found->suspects[k] = found->suspects[k - 1];
    snprintf(node.entry, sizeof node.entry, "c[%zu]", i + 1);
    node.reason = "is the sum of its row";
    node.order = found->main.order;
    node.embedded_order = found->embedded.order;
    number_set(&node.value, &h->tableau->array[RK_C].at[i]);
    MPFR_DECL_INIT(sum, 320);
    tableau_row_sum(h->tableau, i, node.suggested.value);
    mpfr_set_q(sum, node.suggested.value, MPFR_RNDN);
    rounding_suggest(&h->rounding, &node.value, sum, tableau_node_tolerance(h->tableau, &h->rounding, i),
                     &node.suggested);
    found->suspects[0] = node;
}

completed tableau_find_typos(const evs_scheme *tableau, const rounding *r, analysis *found) {
    hunt h = {.tableau = scheme_copy(tableau), .rounding = *r, .found = found};
    for (size_t i = 0; i < tableau->array[RK_C].count && !stop_asked(r->rules.stop); i++)
        h.node_is_wrong[i] = tableau_node_is_wrong(tableau, r, i);
    const bool done =
        h.tableau && hunt_row(&h, &h.tableau->array[RK_B], &found->main) &&
        (!tableau_is_pair(tableau) || hunt_row(&h, &h.tableau->array[RK_BHAT], &found->embedded));
    const size_t mended = found->suspect_count ? found->suspects[0].mended_node : 0;
    for (size_t i = tableau->array[RK_C].count; done && i-- && !stop_asked(r->rules.stop);)
        if (mended != i + 1 && h.node_is_wrong[i])
            suspect_node(&h, i);
    forest_free(&h.forest);
    evs_scheme_free(h.tableau);
    return done;
}

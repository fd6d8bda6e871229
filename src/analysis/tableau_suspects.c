/* Single entries of a tableau whose change would raise an order.
 *
 * Each entry is solved from a failed condition and tried against the others, first in doubles and then in
 * full. */
#include "analysis/parts.h"
#include "analysis/probe.h"
#include "schemes/conditions.h"
#include "schemes/tableau.h"

#include <math.h>
#include <stdlib.h>

enum { CONDITIONS_TRIED = 8, SCREENED_ORDER = 6, NEWTON_STEPS = 10, POLISHING_STEPS = 8 };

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
    size_t mended_row; /* counted from 1: the row whose sum the best suspect puts right */
} hunt;

typedef struct candidate {
    size_t entry; /* in the probe's arrays */
    size_t tree;
    double value, slope, doubt;
} candidate;

static double tolerance_of(const hunt *h, size_t t) {
    return tableau_tolerance(&h->rounding, &h->forest.trees[t], probe_carry(&h->probe, h->forest.trees, t));
}

static double miss_of(const hunt *h, size_t t) {
    return probe_miss(&h->probe, h->forest.trees, t);
}

static bool solve_entry(const hunt *h, size_t entry, size_t t) {
    double *x = &h->probe.x[entry];
    for (int step = 0; step < NEWTON_STEPS; step++) {
        const double from = *x;
        const double miss = miss_of(h, t);
        const double nudge = 1e-6 * (1 + fabs(from));
        *x = from + nudge;
        *x = from - miss * nudge / (miss_of(h, t) - miss);
        if (!isfinite(*x))
            return false;
        if (fabs(*x - from) <= 1e-11 * (1 + fabs(from)))
            return true;
    }
    return false;
}

/* The best-determined value of an entry that survives the low orders in doubles; its doubt is infinite if
 * none does. */
static candidate screen(const hunt *h, size_t entry) {
    const probe *p = &h->probe;
    const double typed = p->x[entry], typed_doubt = p->doubt[entry];
    const size_t screened = h->forest.up_to[h->order < SCREENED_ORDER ? h->order : SCREENED_ORDER];
    candidate best = {.doubt = INFINITY};
    for (size_t k = 0; k < h->failed_count; k++) {
        p->doubt[entry] = 0;
        bool survives = solve_entry(h, entry, h->failed[k]);
        if (survives) {
            const double tolerance = tolerance_of(h, h->failed[k]);
            p->doubt[entry] = tolerance / fabs(p->slope[entry]);
        }
        const candidate c = {entry, h->failed[k], p->x[entry], p->slope[entry], p->doubt[entry]};
        /* An entry that its condition hardly depends on could be anything. */
        survives = survives && c.doubt < best.doubt && c.doubt < fmin(fabs(c.value - typed), 0.02);
        for (size_t t = 0; survives && t < screened; t++)
            survives = fabs(miss_of(h, t)) <= 2 * tolerance_of(h, t) + 1e-13;
        if (survives)
            best = c;
        p->x[entry] = typed;
    }
    p->doubt[entry] = typed_doubt;
    return best;
}

/* Solves the candidate's condition in many digits, leaving the result in `value` and in the entry. */
static bool polish(const hunt *h, const candidate *c, number *entry, mpfr_ptr value) {
    MPFR_DECL_INIT(miss, 320);
    mpfr_set_d(value, c->value, MPFR_RNDN);
    bool ready = true;
    for (int step = 0; ready && step < POLISHING_STEPS; step++) {
        mpfr_get_q(entry->value, value);
        conditions exact;
        mpfr_ptr row = reals_from_numbers(h->row, 320);
        ready = conditions_start(&exact, &h->tableau->a, h->row->count, 320) &&
                conditions_grow(&exact, h->order) && row;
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

static bool judge_both(const hunt *h, const rounding *r, size_t orders[2]) {
    order_verdict main, embedded = {0};
    const bool done =
        tableau_judge(h->tableau, &h->tableau->b, r, true, &main) &&
        (!h->tableau->bhat.count || tableau_judge(h->tableau, &h->tableau->bhat, r, true, &embedded));
    orders[0] = main.order;
    orders[1] = embedded.order;
    return done;
}

static bool raises(const analysis *found, const size_t orders[2]) {
    return orders[0] >= found->main.order && orders[1] >= found->embedded.order &&
           orders[0] + orders[1] > found->main.order + found->embedded.order;
}

static bool try_candidate(hunt *h, const candidate *c) {
    const size_t stages = h->row->count, i = c->entry / stages, j = c->entry % stages;
    number *entry = i < stages ? &h->tableau->a.at[c->entry] : &h->row->at[j];
    number typed;
    number_init(&typed);
    number_set(&typed, entry);
    rounding loose = h->rounding;
    loose.loosened = entry;
    loose.loosened_doubt = c->doubt;
    size_t orders[2];
    MPFR_DECL_INIT(value, 320);
    number_set_double(entry, c->value);
    bool done = judge_both(h, &loose, orders);
    if (done && raises(h->found, orders) && (done = polish(h, c, entry, value))) {
        rounding_suggest(&h->rounding, &typed, value, c->doubt, entry);
        suspect *s = suspects_offer(h->found, orders[0], orders[1], &typed, entry);
        h->offered[c->entry] = s && i < stages;
        if (s && i < stages)
            snprintf(s->entry, sizeof s->entry, "a[%zu,%zu]", i + 1, j + 1);
        else if (s)
            snprintf(s->entry, sizeof s->entry, "%s[%zu]", h->row == &h->tableau->b ? "b" : "bhat", j + 1);
        if (s == h->found->suspects)
            h->mended_row = i < stages && !tableau_node_is_wrong(h->tableau, &loose, i) ? i + 1 : 0;
    }
    number_set(entry, &typed);
    number_clear(&typed);
    return done;
}

static bool hunt_row(hunt *h, numbers *row, size_t order) {
    const size_t stages = row->count;
    if (order >= tableau_order_limit(stages))
        return true;
    h->row = row;
    h->order = order + 1;
    h->failed_count = 0;
    if (!forest_grow(&h->forest, h->order) || !probe_start(&h->probe, h->tableau, row, &h->rounding))
        return false;
    for (size_t t = h->forest.up_to[order];
         t < h->forest.up_to[h->order] && h->failed_count < CONDITIONS_TRIED; t++)
        if (fabs(miss_of(h, t)) > tolerance_of(h, t))
            h->failed[h->failed_count++] = t;
    bool done = true;
    for (size_t i = 1; i <= stages; i++)
        for (size_t j = 0; done && j < i; j++) {
            /* The hunt in b may have found the same entry of A. */
            if (h->offered[i * stages + j])
                continue;
            const candidate c = screen(h, i * stages + j);
            done = isinf(c.doubt) || try_candidate(h, &c);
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
    node.order = found->main.order;
    node.embedded_order = found->embedded.order;
    number_set(&node.value, &h->tableau->c.at[i]);
    MPFR_DECL_INIT(sum, 320);
    tableau_row_sum(h->tableau, i, node.suggested.value);
    mpfr_set_q(sum, node.suggested.value, MPFR_RNDN);
    rounding_suggest(&h->rounding, &node.value, sum, tableau_node_tolerance(h->tableau, &h->rounding, i),
                     &node.suggested);
    found->suspects[0] = node;
}

bool tableau_suspects(const evs_scheme *tableau, const rounding *r, analysis *found) {
    hunt h = {.tableau = scheme_copy(tableau), .rounding = *r, .found = found};
    const bool done = h.tableau && hunt_row(&h, &h.tableau->b, found->main.order) &&
                      (!tableau->bhat.count || hunt_row(&h, &h.tableau->bhat, found->embedded.order));
    for (size_t i = tableau->c.count; done && i--;)
        if (h.mended_row != i + 1 && tableau_node_is_wrong(tableau, r, i))
            suspect_node(&h, i);
    forest_free(&h.forest);
    evs_scheme_free(h.tableau);
    return done;
}

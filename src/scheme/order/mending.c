#include "scheme/order/mending.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SCREENING_ORDER = 3, SCREENING_FAILURES = 4 };

/* A double root only halves the error in each step. A fit that is still far off after the patient steps, and
 * no longer halves its cost, has found no root. */
enum { MOST_STEPS = 40, PATIENT_STEPS = 5 };

/* Each step of the polish gains the twelve digits or so of its Jacobian. */
enum { POLISHING_STEPS = 8 };
static const double jacobian_error = 1e-13;

/* A column of the Jacobian that is this close to those before it, as a squared sine, fixes nothing. */
static const double dependent_share = 1e-12;

/* Adds those listed conditions that fail, or those that hold, until the order has its share. */
static void sample_listed(condition_sample *sample, size_t order, size_t first, bool failed) {
    judge *j = sample->judge;
    for (size_t k = 0;
         k < j->listed_count && sample->count < first + SAMPLED_IN_ORDER && !stop_asked(j->exact.stop); k++) {
        const condition c = j->listed[k];
        const double residual = judge_residual(j, c);
        probe_condition(&j->probe, c);
        const double excess = fabs(residual) / judge_tolerance(j, c);
        if ((excess > 1) != failed)
            continue;
        const bool screens =
            order <= sample->order ? order <= SCREENING_ORDER : sample->count < first + SCREENING_FAILURES;
        sample->at[sample->count++] = (struct sampled){
            .condition = c, .order = order, .residual = residual, .excess = excess, .screens = screens};
    }
}

completed sample_conditions(condition_sample *sample, judge *j, size_t solution_index, size_t order) {
    *sample = (condition_sample){.judge = j, .solution = solution_index, .order = order};
    probe_change(&j->probe, NULL, NULL, 0);
    for (size_t p = 1; p <= j->system.solutions[solution_index].order_limit; p++) {
        if (p > SAMPLED_ORDER && p != order + 1)
            continue;
        if (!judge_list(j, solution_index, p))
            return false;
        const size_t first = sample->count;
        if (p > order)
            sample_listed(sample, p, first, true);
        sample_listed(sample, p, first, false);
    }
    for (size_t k = 0; k < j->system.identity_count; k++)
        sample->identity_fails[k] = judge_identity_fails(j, k);
    return !stop_happened(j->exact.stop);
}

/* Raises each entry's `grip` to the number of tolerances by which a unit change of it moves the condition. */
static void note_grip(judge *j, condition c, double *grip) {
    probe_condition(&j->probe, c);
    const double tolerance = judge_tolerance(j, c);
    for (size_t k = 0; k < j->probe.entries; k++)
        grip[k] = fmax(grip[k], fabs(j->probe.gradient[k]) / tolerance);
}

/* A tree of two vertices multiplies a weight by an entry of a matrix, so it is affine in an entry that feeds
 * only one of the two. */
static bool is_affine_to_order_two(const judge *j, size_t entry) {
    size_t count = 0;
    const entry_link *links = probe_links(&j->probe, entry, &count);
    const size_t first_weight = system_weights(&j->system, 0, 0), first_gap = system_gap(&j->system, 0);
    bool in_matrix = false, in_weights = false;
    for (const entry_link *link = links; link < links + count; link++) {
        in_matrix |= link->coefficient < first_weight;
        in_weights |= link->coefficient >= first_weight && link->coefficient < first_gap;
    }
    return !(in_matrix && in_weights);
}

/* A condition that holds, and is affine in an entry, has no other root: it leaves the entry a few tolerances
 * of room. If that is far too little to move a failed condition to its target, no fit can succeed. */
completed sample_movable_entries(const condition_sample *sample, size_t *entries, size_t *count) {
    static const double safe_room = 1000;
    judge *j = sample->judge;
    double *held = calloc(2 * j->probe.entries, sizeof *held);
    if (!held)
        return false;
    double *failed = held + j->probe.entries;
    const struct sampled *worst = NULL;
    probe_change(&j->probe, NULL, NULL, 0);
    for (const struct sampled *s = sample->at; s < sample->at + sample->count; s++) {
        const condition c = s->condition;
        if (s->order <= sample->order && c.row != IDENTITY_ROW && j->exact.forest.trees[c.index].order <= 2)
            note_grip(j, c, held);
        if (s->order == sample->order + 1 && (!worst || s->excess > worst->excess))
            worst = s;
    }
    if (worst)
        note_grip(j, worst->condition, failed);
    *count = 0;
    for (size_t k = 0; k < j->probe.entries; k++) {
        const bool pinned = worst && held[k] > 0 && worst->excess > safe_room * (1 + failed[k] / held[k]);
        if (!pinned || !is_affine_to_order_two(j, k))
            entries[(*count)++] = k;
    }
    free(held);
    return true;
}

/* The sampled conditions near the current changes, each divided by its tolerance. */
typedef struct linearised {
    size_t rows;
    condition conditions[MOST_SAMPLED];
    double tolerances[MOST_SAMPLED], residuals[MOST_SAMPLED], jacobian[MOST_SAMPLED][MOST_UNKNOWNS];
} linearised;

/* Returns the sum of the squared residuals. Changes below the precision of doubles are followed to first
 * order. */
static double linearise(const condition_sample *sample, const mending *m, bool screening, linearised *out) {
    judge *j = sample->judge;
    const bool first_order = j->rounding.floor < DOUBLE_UNCERTAINTY;
    probe_change(&j->probe, m->entries, m->changes, first_order ? 0 : m->count);
    double cost = 0;
    out->rows = 0;
    for (const struct sampled *s = sample->at; s < sample->at + sample->count && s->order <= m->order; s++) {
        if (screening && !s->screens)
            continue;
        const double probed = probe_condition(&j->probe, s->condition);
        double residual = first_order ? s->residual : probed,
               error = first_order ? 0 : DOUBLE_UNCERTAINTY / judge_density(j, s->condition);
        double *row = out->jacobian[out->rows];
        for (size_t k = 0; k < m->count; k++) {
            row[k] = j->probe.gradient[m->entries[k]];
            j->probe.gradient[m->entries[k]] = 0; /* how it was typed no longer matters */
            residual += first_order ? row[k] * m->changes[k] : 0;
            error += fabs(m->changes[k]) *
                     (first_order ? jacobian_error * (1 + fabs(row[k])) : DOUBLE_UNCERTAINTY * fabs(row[k]));
        }
        const double tolerance = judge_tolerance(j, s->condition) + error;
        for (size_t k = 0; k < m->count; k++)
            row[k] /= tolerance;
        out->conditions[out->rows] = s->condition;
        out->tolerances[out->rows] = tolerance;
        out->residuals[out->rows++] = residual / tolerance;
        cost += residual / tolerance * (residual / tolerance);
    }
    return cost;
}

/* The Gauss-Newton step, by Gauss-Jordan elimination of the normal equations in place. That leaves their
 * inverse, whose diagonal gives the uncertainties. An unknown that depends on earlier ones does not move. */
static void solve_step(const linearised *l, size_t count, double *step, double *uncertainties) {
    double n[MOST_UNKNOWNS][MOST_UNKNOWNS + 1] = {{0}}, diagonal[MOST_UNKNOWNS];
    for (size_t a = 0; a < count; a++) {
        for (size_t i = 0; i < l->rows; i++)
            for (size_t b = 0; b <= count; b++)
                n[a][b] += l->jacobian[i][a] * (b < count ? l->jacobian[i][b] : -l->residuals[i]);
        diagonal[a] = n[a][a];
    }
    bool fixed[MOST_UNKNOWNS];
    for (size_t a = 0; a < count; a++) {
        const double pivot = n[a][a];
        fixed[a] = pivot > dependent_share * diagonal[a] && pivot > 1;
        if (!fixed[a])
            continue;
        n[a][a] = 1;
        for (size_t b = 0; b <= count; b++)
            n[a][b] /= pivot;
        for (size_t other = 0; other < count; other++) {
            const double factor = other == a ? 0 : n[other][a];
            n[other][a] = other == a ? n[a][a] : 0;
            for (size_t b = 0; b <= count; b++)
                n[other][b] -= factor * n[a][b];
        }
    }
    for (size_t a = 0; a < count; a++) {
        step[a] = fixed[a] ? n[a][count] : 0;
        /* Every residual may be as large as its tolerance, and in the same direction. */
        uncertainties[a] = fixed[a] ? sqrt((double)l->rows * n[a][a]) : INFINITY;
        for (size_t b = 0; b < count; b++)
            if (!fixed[b] && n[a][b] * n[a][b] * diagonal[a] > dependent_share * diagonal[b] &&
                diagonal[b] > 1)
                uncertainties[a] = INFINITY;
    }
}

/* Whether the sample can be met up to m->order. */
static bool fit_order(const condition_sample *sample, mending *m, bool screening) {
    linearised l;
    double least = INFINITY;
    for (int steps = 0; steps < MOST_STEPS; steps++) {
        const double cost = linearise(sample, m, screening, &l);
        double step[MOST_UNKNOWNS];
        solve_step(&l, m->count, step, m->uncertainties);
        bool settled = true;
        for (size_t k = 0; k < m->count; k++) {
            settled &=
                fabs(step[k]) <= m->uncertainties[k] / 4 || (cost > 2 * (double)l.rows && cost > least / 2 &&
                                                             fabs(step[k]) <= fabs(m->changes[k]) / 1000);
            m->changes[k] += step[k];
        }
        if (settled || !isfinite(cost) || (steps >= PATIENT_STEPS && cost > least / 2))
            return cost <= 2 * (double)l.rows;
        least = fmin(least, cost);
    }
    return false;
}

static void climb(const condition_sample *sample, mending *m) {
    mending next = *m;
    m->order = sample->order;
    next.order = sample->order + 1;
    if (sample->order >= SCREENING_ORDER && !fit_order(sample, &next, true))
        return;
    for (; next.order <= sample->at[sample->count - 1].order && fit_order(sample, &next, false); next.order++)
        *m = next;
}

/* Starts from the values that close the failed identities, if the entries have any. */
static bool start_from_identities(const condition_sample *sample, mending *m) {
    const judge *j = sample->judge;
    size_t used = SIZE_MAX;
    for (size_t k = 0, count = 0; k < m->count; k++) {
        const entry_link *links = probe_links(&j->probe, m->entries[k], &count);
        for (const entry_link *link = links; link < links + count; link++) {
            const size_t first_gap = system_gap(&j->system, 0);
            if (link->coefficient >= first_gap && link->coefficient != used &&
                sample->identity_fails[link->coefficient - first_gap]) {
                m->changes[k] = -j->probe.typed[link->coefficient] / link->derivative;
                used = link->coefficient;
                break;
            }
        }
    }
    return used != SIZE_MAX;
}

/* The conditions are polynomials, and the root nearest the typed value may not be the right one. */
void mending_fit(const condition_sample *sample, mending *m) {
    memset(m->changes, 0, sizeof m->changes);
    mending closed = *m, flipped = *m;
    climb(sample, m);
    if (start_from_identities(sample, &closed)) {
        climb(sample, &closed);
        *m = closed.order >= m->order ? closed : *m;
    }
    /* Where the failed order is low, that costs little, and other roots are likeliest. */
    if (m->count == 1 && sample->order < SAMPLED_ORDER - 1 &&
        sample->judge->rounding.floor >= DOUBLE_UNCERTAINTY) {
        flipped.changes[0] = -2 * number_to_double(judge_entry(sample->judge, m->entries[0]));
        climb(sample, &flipped);
        *m = flipped.order > m->order ? flipped : *m;
    }
}

static void add_changes(const judge *j, const mending *m, const double *changes, evs_scheme *copy) {
    mpq_t change;
    mpq_init(change);
    for (size_t k = 0; k < m->count; k++) {
        number *entry = entry_at(copy, system_place(&j->system, m->entries[k]));
        mpq_set_d(change, isfinite(changes[k]) ? changes[k] : 0);
        mpq_add(entry->value, entry->value, change);
        entry->form = NUMBER_FRACTION;
    }
    mpq_clear(change);
}

completed mending_polish(const condition_sample *sample, const mending *m, evs_scheme *copy) {
    const judge *j = sample->judge;
    linearised l;
    linearise(sample, m, false, &l);
    add_changes(j, m, m->changes, copy);
    double before = INFINITY;
    for (int steps = 0; steps < POLISHING_STEPS; steps++) {
        judge *trial = judge_new(copy, j->pose, &j->rounding);
        const completed ready = trial && residuals_grow(&trial->exact, m->order);
        double largest = 0;
        for (size_t i = 0; ready && i < l.rows; i++) {
            l.residuals[i] = judge_residual(trial, l.conditions[i]) / l.tolerances[i];
            largest = fmax(largest, fabs(l.residuals[i]));
        }
        judge_free(trial);
        if (!ready || !(largest < before / 2))
            return ready;
        before = largest;
        double step[MOST_UNKNOWNS], uncertainties[MOST_UNKNOWNS];
        solve_step(&l, m->count, step, uncertainties);
        add_changes(j, m, step, copy);
    }
    return true;
}

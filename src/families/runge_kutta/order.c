/* The order of a tableau, and what else its conditions tell. */
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/tableau.h"
#include "scheme/conditions.h"
#include "scheme/probe.h"

#include <math.h>
#include <stdlib.h>

/* Conditions that all miss by less than this share of their own size are nearly met. */
static const double near_share = 0.01;

size_t tableau_order_limit(size_t stages) {
    size_t order = MAX_CHECK_ORDER;
    while (tableau_check_barrier(stages, order, NULL) != EVS_OK)
        order--;
    return order;
}

double tableau_tolerance(const rounding *r, const tree *t, double carried) {
    if (r->rules.tolerance > 0)
        return r->rules.tolerance;
    /* Tables solved in doubles miss by some 1e-14. The floor shrinks with the conditions of high order, which
     * would otherwise fall under it. */
    const double floor = r->rules.certified_digits ? 1 : 3e-14;
    return fmax(carried, floor * fmin(1, 120 / (double)t->density));
}

typedef struct trial {
    conditions conditions;
    probe probe;
    mpfr_ptr row; /* and one more real, for a miss */
    const rounding *rounding;
} trial;

typedef struct level {
    bool met;
    double tolerance, miss, share, tolerance_share, norm;
} level;

static level judge_level(trial *j, size_t order, bool judge, bool order_only) {
    const forest *f = &j->conditions.forest;
    mpfr_ptr miss = j->row + j->probe.stages;
    level found = {.met = judge};
    for (size_t t = f->up_to[order - 1]; t < f->up_to[order] && (found.met || !order_only); t++) {
        if (stop_asked(j->conditions.stop))
            break;
        conditions_miss(&j->conditions, t, j->row, miss);
        const double size = fabs(real_to_double(miss));
        found.miss = fmax(found.miss, size);
        found.share = fmax(found.share, size * (double)f->trees[t].density);
        found.norm = hypot(found.norm, size / (double)f->trees[t].symmetry);
        if (!found.met)
            continue;
        /* At high orders there are many trees, and most tables meet them without the cost of carrying. */
        const double scaled = rounding_scaled(j->rounding, miss);
        double tolerance = tableau_tolerance(j->rounding, &f->trees[t], 0);
        if (order <= 5 || scaled > tolerance)
            tolerance = tableau_tolerance(j->rounding, &f->trees[t], probe_carry(&j->probe, f->trees, t));
        found.met = scaled <= tolerance && isfinite(tolerance);
        tolerance = rounding_unscaled(j->rounding, tolerance);
        found.tolerance = fmax(found.tolerance, tolerance);
        found.tolerance_share = fmax(found.tolerance_share, tolerance * (double)f->trees[t].density);
    }
    return found;
}

static bool judge_levels(trial *j, bool order_only, order_verdict *v) {
    const size_t limit = tableau_order_limit(j->probe.stages);
    for (size_t order = 1; order <= limit + 1; order++) {
        if (!conditions_grow(&j->conditions, order))
            return false;
        const bool is_next = order == v->order + 1;
        const level found = judge_level(j, order, is_next && order <= limit, order_only);
        if (stop_happened(j->conditions.stop))
            return false;
        if (found.met || order == 1)
            v->tolerance = fmax(v->tolerance, found.tolerance);
        if (found.met) {
            v->order = v->near_order = order;
            v->doubtful |= found.tolerance_share > near_share;
            continue;
        }
        if (is_next) {
            v->residual = found.miss;
            v->error = found.norm;
        }
        if (order_only || order > limit || !(found.share <= near_share))
            break;
        v->near_order = order;
        v->near_residual = fmax(v->near_residual, found.miss);
    }
    return true;
}

completed tableau_judge(const evs_scheme *tableau, const numbers *row, const rounding *r, bool order_only,
                        order_verdict *verdict) {
    *verdict = (order_verdict){0};
    trial j = {.row = reals_new(row->count + 1, r->precision), .rounding = r};
    bool done = conditions_start(&j.conditions, &tableau->array[RK_A], row->count, r->precision) &&
                probe_start(&j.probe, &tableau->array[RK_A], row, r) && j.row;
    j.conditions.stop = r->rules.stop;
    for (size_t i = 0; done && i < row->count; i++)
        mpfr_set_q(&j.row[i], row->at[i].value, MPFR_RNDN);
    done = done && judge_levels(&j, order_only, verdict);
    conditions_free(&j.conditions);
    probe_free(&j.probe);
    free(j.row);
    return done;
}

double tableau_residual(const evs_scheme *tableau, size_t order) {
    return conditions_residual(&tableau->array[RK_A], &tableau->array[RK_B], order);
}

completed tableau_orders(const evs_scheme *tableau, const rounding *r, size_t orders[2]) {
    order_verdict main = {0}, embedded = {0};
    const completed done =
        tableau_judge(tableau, &tableau->array[RK_B], r, true, &main) &&
        (!tableau_is_pair(tableau) || tableau_judge(tableau, &tableau->array[RK_BHAT], r, true, &embedded));
    orders[0] = main.order;
    orders[1] = embedded.order;
    return done;
}

double tableau_node_tolerance(const evs_scheme *tableau, const rounding *r, size_t i) {
    if (r->rules.tolerance > 0)
        return r->rules.tolerance;
    double tolerance = rounding_doubt(r, &tableau->array[RK_C].at[i]);
    for (size_t j = 0; j < i; j++)
        tolerance += rounding_doubt(r, tableau_entry(tableau, i, j));
    return fmax(tolerance, tableau_tolerance(r, &(tree){.density = 1}, 0));
}

bool tableau_node_is_wrong(const evs_scheme *tableau, const rounding *r, size_t i) {
    mpq_t gap;
    mpq_init(gap);
    tableau_row_sum(tableau, i, gap);
    mpq_sub(gap, gap, tableau->array[RK_C].at[i].value);
    MPFR_DECL_INIT(miss, 64);
    mpfr_set_q(miss, gap, MPFR_RNDN);
    mpq_clear(gap);
    return rounding_scaled(r, miss) > tableau_node_tolerance(tableau, r, i);
}

size_t tableau_wrong_node(const evs_scheme *tableau, const rounding *r) {
    for (size_t i = 0; i < tableau->array[RK_C].count && !stop_asked(r->rules.stop); i++)
        if (tableau_node_is_wrong(tableau, r, i))
            return i + 1;
    return 0;
}

bool tableau_is_fsal(const evs_scheme *tableau) {
    const rounding r = rounding_of(tableau, NULL);
    const size_t stages = tableau_stages(tableau);
    for (size_t j = 0; j < stages; j++)
        if (!rounding_agree(&r, tableau_entry(tableau, stages - 1, j), &tableau->array[RK_B].at[j]))
            return false;
    return stages > 1;
}

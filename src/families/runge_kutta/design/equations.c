#include "families/runge_kutta/design/equations.h"

#include "families/runge_kutta/design/constraints.h"
#include "families/runge_kutta/design/step/terms.h"

#include <math.h>
#include <string.h>

double rk_estimator_norm(size_t order) {
    /* Some ten times what published pairs have, so that e's conditions weigh about as much as b's. */
    return 2 * pow(0.28, (double)order - 1);
}

/* The stage vectors g(t) = g(left) * A g(right), entry by entry. */
static void grow_trees(rk_system *s, size_t top) {
    const size_t n = s->stages, count = s->task->forest.up_to[top], subtrees = s->task->forest.up_to[top - 1];
    for (size_t t = 0; t < count; t++) {
        const kernel_tree tree = s->task->trees[t];
        double *g = s->g + t * n;
        const double *left = s->g + tree.left * n, *image = s->images + tree.right * n;
        for (size_t i = 0; i < n; i++)
            g[i] = t ? left[i] * image[i] : 1;
        for (size_t i = 0; t < subtrees && i < n; i++) {
            const double *a = s->tableau + tableau_index(i, 0);
            double sum = 0;
            for (size_t j = tree.depth; j < i; j++)
                sum += a[j] * g[j];
            s->images[t * n + i] = sum;
        }
    }
    if (s->out->jacobian) {
        const jacobian_table table = {.trees = s->task->trees,
                                      .count = count,
                                      .subtrees = subtrees,
                                      .stages = n,
                                      .a = s->tableau,
                                      .g = s->g,
                                      .images = s->images,
                                      .rows = {{.weights = s->tableau + s->b, .jacobian = s->jacobian[0]},
                                               {.weights = s->tableau + s->e, .jacobian = s->jacobian[1]}},
                                      .row_count = 1 + rk_system_estimates(s),
                                      .stride = s->stride};
        s->task->kernels->condition_jacobian(&table, s->scratch);
    }
}

/* b . g(t) - 1 / gamma(t), or e . g(t), by the place `row` (Hairer, Norsett and Wanner, Solving Ordinary
 * Differential Equations I, section II.2). Divided by sigma(t), it is an error coefficient. */
static double residual_of(const rk_system *s, size_t row, size_t t) {
    double sum = row == s->b ? -s->task->trees[t].target : 0;
    for (size_t i = s->task->trees[t].depth; i < s->stages; i++)
        sum += s->tableau[row + i] * s->g[t * s->stages + i];
    return sum;
}

static void add_tree_gradient(rk_system *s, size_t row, size_t t, double weight) {
    if (!s->out->jacobian)
        return;
    const double *jacobian = s->jacobian[row != s->b] + t * s->stride;
    for (size_t k = 0; k < s->b; k++)
        s->gradient[k] += weight * jacobian[k];
    for (size_t i = 0; i < s->stages; i++)
        s->gradient[row + i] += weight * s->g[t * s->stages + i];
}

static void add_conditions(rk_system *s, size_t row, size_t order, rk_demand demand) {
    for (size_t t = 0; t < s->task->forest.up_to[order]; t++) {
        if (s->task->condition_weights[t] == 0)
            continue;
        const double value = s->task->condition_weights[t] * residual_of(s, row, t);
        s->violation[demand] = fabs(value) > s->violation[demand] ? fabs(value) : s->violation[demand];
        add_tree_gradient(s, row, t, s->task->condition_weights[t]);
        rk_add_equation(s, value);
    }
}

static void add_node_gradient(rk_system *s, size_t i, double slope) {
    for (size_t j = 0; s->out->jacobian && j < i; j++)
        s->gradient[tableau_index(i, j)] += slope;
}

/* C(q), as in assumptions.h. */
static void add_stage_orders(rk_system *s) {
    double below[MAX_SEARCH_STAGES] = {0}, power[MAX_SEARCH_STAGES] = {0}; /* c^(k-2) and c^(k-1) */
    for (size_t i = 0; i < s->stages; i++) {
        below[i] = 1;
        power[i] = s->c[i];
    }
    for (size_t k = 2; k <= s->assumptions.weighted_order; k++) {
        for (size_t i = 1; i < s->stages; i++) {
            if (s->assumptions.stage_order[i] < k)
                continue;
            const double *a = s->tableau + tableau_index(i, 0);
            double value = -power[i] * s->c[i] / (double)k;
            add_node_gradient(s, i, -power[i]);
            for (size_t j = 1; j < i; j++) {
                value += a[j] * power[j];
                add_node_gradient(s, j, (double)(k - 1) * a[j] * below[j]);
                s->gradient[tableau_index(i, j)] += s->out->jacobian ? power[j] : 0;
            }
            rk_add_equation(s, value);
        }
        for (size_t i = 0; i < s->stages; i++) {
            below[i] = power[i];
            power[i] *= s->c[i];
        }
    }
}

/* D(1). Its first column follows from the others and the order conditions. */
static void add_d1(rk_system *s) {
    const double *b = s->tableau + s->b;
    const size_t stages = rk_main_stages(&s->task->goal);
    for (size_t j = 1; j < stages; j++) {
        double value = b[j] * (s->c[j] - 1);
        for (size_t i = j + 1; i < stages; i++)
            value += b[i] * s->tableau[tableau_index(i, j)];
        for (size_t i = j; s->out->jacobian && i < stages; i++) {
            s->gradient[s->b + i] += i == j ? s->c[j] - 1 : s->tableau[tableau_index(i, j)];
            if (i > j)
                s->gradient[tableau_index(i, j)] += b[i];
        }
        add_node_gradient(s, j, b[j]);
        rk_add_equation(s, value);
    }
}

static void add_objective(rk_system *s) {
    const forest *f = &s->task->forest;
    const size_t order = s->task->goal.order;
    for (size_t t = f->up_to[order]; s->error_weight > 0 && t < f->up_to[rk_last_error_order(&s->task->goal)];
         t++) {
        const double weight = s->error_weight / (double)f->trees[t].symmetry;
        add_tree_gradient(s, s->b, t, weight);
        rk_add_equation(s, weight * residual_of(s, s->b, t));
    }
    if (s->radius_weight > 0) {
        const double value = s->radius_weight * exp(-s->tableau[s->radius]);
        s->gradient[s->radius] = s->out->jacobian ? -value : 0;
        rk_add_equation(s, value);
    }
}

double rk_system_norm(const rk_system *s, size_t row, size_t order) {
    const forest *f = &s->task->forest;
    double sum = 0;
    for (size_t t = f->up_to[order - 1]; t < f->up_to[order]; t++) {
        const double term = residual_of(s, row, t) / (double)f->trees[t].symmetry;
        sum += term * term;
    }
    return sqrt(sum);
}

double rk_system_residual(const rk_system *s) {
    double sum = 0;
    for (size_t t = 0; t < s->task->forest.up_to[s->task->goal.order]; t++)
        sum += fabs(residual_of(s, s->b, t));
    return sum;
}

/* e = 0 meets its conditions, and estimates nothing. */
static void add_estimator_norm(rk_system *s) {
    const forest *f = &s->task->forest;
    const size_t order = s->task->goal.order;
    const double norm = rk_system_norm(s, s->e, order), wanted = rk_estimator_norm(order);
    const double weight = 0.1 / sqrt(wanted); /* between an absolute and a relative shortfall */
    for (size_t t = f->up_to[order - 1]; norm > 0 && t < f->up_to[order]; t++) {
        const double symmetry = (double)f->trees[t].symmetry;
        add_tree_gradient(s, s->e, t, -weight * residual_of(s, s->e, t) / (symmetry * symmetry * norm));
    }
    rk_add_inequality(s, DEMAND_ESTIMATOR, weight * (wanted - norm));
}

void rk_equations_evaluate(rk_system *s, lm_terms *out) {
    const rk_goal *goal = &s->task->goal;
    s->out = out;
    out->equations = out->inequalities = out->curvature_rows = 0;
    memset(s->violation, 0, sizeof s->violation);
    memcpy(s->tableau, s->x, s->length * sizeof *s->x);
    if (s->task->form->to_tableau)
        s->task->form->to_tableau(s->stages, s->tableau);
    for (size_t i = 1; i < s->stages; i++) {
        s->c[i] = 0;
        for (size_t j = 0; j < i; j++)
            s->c[i] += s->tableau[tableau_index(i, j)];
    }
    grow_trees(s, s->error_weight > 0 ? rk_last_error_order(goal) : goal->order);
    add_conditions(s, s->b, goal->order, DEMAND_ORDER);
    if (rk_system_estimates(s))
        add_conditions(s, s->e, goal->order - 1, DEMAND_ESTIMATOR);
    add_stage_orders(s);
    if (s->assumptions.d1)
        add_d1(s);
    for (const node_pin *pin = s->pins; pin < s->pins + s->pin_count; pin++) {
        add_node_gradient(s, pin->i, 1);
        add_node_gradient(s, pin->other, -1);
        rk_add_equation(s, s->c[pin->i] - s->c[pin->other] - pin->value);
    }
    add_objective(s);
    if (goal->spectrum)
        step_add_equations(s);
    if (rk_system_estimates(s))
        add_estimator_norm(s);
    if (s->constrained)
        rk_add_constraints(s);
}

static void evaluate(void *context, const double *unknowns, lm_terms *out) {
    rk_system *s = context;
    for (size_t k = 0; k < s->length; k++)
        if (s->unknown_of[k] != FIXED)
            s->x[k] = unknowns[s->unknown_of[k]];
    rk_equations_evaluate(s, out);
}

bool rk_minimise(rk_system *s, lm_rule rule) {
    double unknowns[MOST_ENTRIES] = {0};
    for (size_t k = 0; k < s->length; k++)
        if (s->unknown_of[k] != FIXED)
            unknowns[s->unknown_of[k]] = s->x[k];
    s->lm.evaluate = evaluate;
    const bool converged = lm_minimise(&s->lm, unknowns, rule);
    evaluate(s, unknowns, &s->lm.trial);
    return converged;
}

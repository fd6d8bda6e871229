#include "families/runge_kutta/design/equations.h"

#include <math.h>
#include <string.h>

double rk_estimator_norm(size_t order) {
    /* Some ten times what published pairs have, so that e's conditions weigh about as much as b's. */
    return 2 * pow(0.28, (double)order - 1);
}

double rk_margin(const rk_goal *goal) {
    return fmax(1e-9, pow(10, 3 - (double)goal->digits));
}

double rk_stability_margin(const rk_system *s) {
    return (s->floors.tight ? 0.1 : 100) * rk_margin(&s->task->goal);
}

static void store_gradient(rk_system *s, double *jacobian, size_t index) {
    if (jacobian) {
        double *to = jacobian + index * s->lm.unknowns;
        memset(to, 0, s->lm.unknowns * sizeof *to);
        for (size_t k = 0; k < s->length; k++)
            if (s->unknown_of[k] != FIXED)
                to[s->unknown_of[k]] += s->gradient[k];
        memset(s->gradient, 0, s->length * sizeof *s->gradient);
    }
}

static void add_equation(rk_system *s, double value) {
    store_gradient(s, s->out->jacobian, s->out->equations);
    s->out->residuals[s->out->equations++] = value;
}

void rk_add_curvature(rk_system *s) {
    store_gradient(s, s->out->jacobian, s->out->equations + s->out->curvature_rows++);
}

void rk_add_inequality(rk_system *s, rk_demand demand, double value) {
    s->worst[demand] = fmax(s->worst[demand], value);
    store_gradient(s, s->out->jacobian ? s->out->constraint_jacobian : NULL, s->out->inequalities);
    s->out->constraints[s->out->inequalities++] = value;
}

static void grow_trees(rk_system *s, size_t top) {
    const size_t n = s->stages, count = s->task->forest.up_to[top], subtrees = s->task->forest.up_to[top - 1];
    for (size_t t = 0; t < count; t++) {
        const kernel_tree tree = s->task->trees[t];
        double *g = s->g + t * n;
        const double *left = s->g + tree.left * n, *image = s->images + tree.right * n;
        for (size_t i = 0; i < n; i++)
            g[i] = t ? left[i] * image[i] : 1;
        for (size_t i = 0; t < subtrees && i < n; i++) {
            const double *a = s->x + tableau_index(i, 0);
            double sum = 0;
            for (size_t j = tree.depth; j < i; j++)
                sum += a[j] * g[j];
            s->images[t * n + i] = sum;
        }
    }
    if (s->out->jacobian) {
        const slope_table table = {s->task->trees,
                                   count,
                                   subtrees,
                                   n,
                                   s->x,
                                   s->g,
                                   s->images,
                                   {{s->x + s->b, s->jacobian[0]}, {s->x + s->e, s->jacobian[1]}},
                                   1 + rk_system_estimates(s),
                                   s->stride};
        s->task->kernels->condition_slopes(&table, s->scratch);
    }
}

/* `row` is the place of b or of e. */
static double residual_of(const rk_system *s, size_t row, size_t t) {
    double sum = row == s->b ? -s->task->trees[t].target : 0;
    for (size_t i = s->task->trees[t].depth; i < s->stages; i++)
        sum += s->x[row + i] * s->g[t * s->stages + i];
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
        s->worst[demand] = fabs(value) > s->worst[demand] ? fabs(value) : s->worst[demand];
        add_tree_gradient(s, row, t, s->task->condition_weights[t]);
        add_equation(s, value);
    }
}

static void add_node_gradient(rk_system *s, size_t i, double slope) {
    for (size_t j = 0; s->out->jacobian && j < i; j++)
        s->gradient[tableau_index(i, j)] += slope;
}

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
            const double *a = s->x + tableau_index(i, 0);
            double value = -power[i] * s->c[i] / (double)k;
            add_node_gradient(s, i, -power[i]);
            for (size_t j = 1; j < i; j++) {
                value += a[j] * power[j];
                add_node_gradient(s, j, (double)(k - 1) * a[j] * below[j]);
                s->gradient[tableau_index(i, j)] += s->out->jacobian ? power[j] : 0;
            }
            add_equation(s, value);
        }
        for (size_t i = 0; i < s->stages; i++) {
            below[i] = power[i];
            power[i] *= s->c[i];
        }
    }
}

static void add_d1(rk_system *s) {
    const double *b = s->x + s->b;
    const size_t stages = rk_main_stages(&s->task->goal);
    for (size_t j = 1; j < stages; j++) {
        double value = b[j] * (s->c[j] - 1);
        for (size_t i = j + 1; i < stages; i++)
            value += b[i] * s->x[tableau_index(i, j)];
        for (size_t i = j; s->out->jacobian && i < stages; i++) {
            s->gradient[s->b + i] += i == j ? s->c[j] - 1 : s->x[tableau_index(i, j)];
            if (i > j)
                s->gradient[tableau_index(i, j)] += b[i];
        }
        add_node_gradient(s, j, b[j]);
        add_equation(s, value);
    }
}

static void add_objective(rk_system *s) {
    const forest *f = &s->task->forest;
    const size_t order = s->task->goal.order;
    for (size_t t = f->up_to[order]; s->error_weight > 0 && t < f->up_to[order + 1]; t++) {
        const double weight = s->error_weight / (double)f->trees[t].symmetry;
        add_tree_gradient(s, s->b, t, weight);
        add_equation(s, weight * residual_of(s, s->b, t));
    }
    if (s->radius_weight > 0) {
        const double value = s->radius_weight * exp(-s->x[s->radius]);
        s->gradient[s->radius] = s->out->jacobian ? -value : 0;
        add_equation(s, value);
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
    const double weight = 0.1 / sqrt(wanted);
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
    memset(s->worst, 0, sizeof s->worst);
    for (size_t i = 1; i < s->stages; i++) {
        s->c[i] = 0;
        for (size_t j = 0; j < i; j++)
            s->c[i] += s->x[tableau_index(i, j)];
    }
    grow_trees(s, goal->order + (s->error_weight > 0));
    add_conditions(s, s->b, goal->order, DEMAND_ORDER);
    if (rk_system_estimates(s))
        add_conditions(s, s->e, goal->order - 1, DEMAND_ESTIMATOR);
    add_stage_orders(s);
    if (s->assumptions.d1)
        add_d1(s);
    for (const node_pin *pin = s->pins; pin < s->pins + s->pin_count; pin++) {
        add_node_gradient(s, pin->i, 1);
        add_node_gradient(s, pin->other, -1);
        add_equation(s, s->c[pin->i] - s->c[pin->other] - pin->value);
    }
    add_objective(s);
    if (rk_system_estimates(s))
        add_estimator_norm(s);
    if (!s->constrained)
        return;
    rk_add_bounds(s);
    rk_add_stability(s);
    if (s->objective == OBJECTIVE_SSP)
        rk_add_monotonicity(s);
}

#include "families/runge_kutta/design/system.h"

#include "base/system.h"
#include "jobs/pool.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Closer to a bound than this is on it. */
static const double pinning_distance = 1e-8;

/* Under this cost the equations hold to rounding, even with large coefficients. */
static const double solved_cost = 1e-23;

static size_t highest_order(const rk_task *task) {
    const rk_goal *goal = &task->goal;
    const bool lowers_error = goal->objective != OBJECTIVE_NONE || rk_goal_has_floor(goal) || goal->spectrum;
    return lowers_error ? rk_last_error_order(goal) : goal->order;
}

/* Beside the trees, a stage has at most 13 equations and rows of curvature. An entry has a bound and an SSP
 * constraint, and the rest is for nodes, peaks and inner stages. */
static lm_solver solver_sizes(const rk_task *task) {
    const size_t s = task->goal.stages, *up_to = task->forest.up_to;
    /* A spectrum adds its peaks, the polynomial, and a penalty for each entry and each stage at s points. */
    const size_t stepping = task->goal.spectrum ? (STEP_PEAKS_PER_STAGE + 1) * s : 0;
    const size_t of_entries = (task->goal.spectrum ? 4U : 0U) + (task->form->chain != NULL);
    return (lm_solver){
        .unknowns = rk_vector_length(s),
        .most_equations = up_to[highest_order(task)] + up_to[task->goal.order - 1] + 13 * s + 4 + stepping,
        .most_inequalities = (2 + of_entries) * rk_vector_length(s) + s * (s + 12) + 16 + stepping};
}

/* Returns the doubles that the parts take, and sets them if there is memory. */
static size_t lay_out(rk_system *s, const rk_task *task) {
    const size_t n = task->goal.stages, top = highest_order(task), *up_to = task->forest.up_to;
    const size_t rows = up_to[top] * kernel_round_up(tableau_index(n, 0));
    const size_t sizes[] = {rows, rows, up_to[top] * n, up_to[top] * n};
    size_t used = kernel_condition_scratch(&(condition_table){.subtrees = up_to[top - 1], .stages = n}) /
                  sizeof(double);
    for (size_t i = 0; i < COUNT_OF(sizes); used += sizes[i++])
        if (s)
            *(double **[]){&s->jacobian[0], &s->jacobian[1], &s->g, &s->images}[i] = s->scratch + used;
    return used;
}

double rk_system_bytes(const rk_task *task) {
    const lm_solver d = solver_sizes(task);
    return (double)lay_out(NULL, task) * sizeof(double) +
           2 * lm_bytes(&d); /* the polish takes as much again */
}

static bool should_stop(void *context) {
    const rk_system *s = context;
    const double unknowns = (double)s->lm.unknowns;
    const double operations = 1e5 + 10 * unknowns * unknowns * (double)s->lm.most_equations; /* of a step */
    return stop_asked(s->stop) || (s->worker && worker_should_stop(s->worker, operations));
}

rk_system *rk_system_new(const rk_task *task) {
    assert(task->goal.order >= 1 && task->goal.stages <= MAX_SEARCH_STAGES);
    rk_system *s = calloc(1, sizeof *s);
    if (!s)
        return NULL;
    s->task = task;
    s->objective = task->goal.objective;
    s->floors = (rk_floors){.real = task->goal.min_real, .imaginary = task->goal.min_imaginary};
    s->stages = task->goal.stages;
    s->b = tableau_index(s->stages, 0);
    s->e = s->b + s->stages;
    s->radius = s->e + s->stages;
    s->length = s->radius + 1;
    s->stride = kernel_round_up(s->b);
    s->lm = solver_sizes(task);
    s->lm.tolerance = solved_cost;
    s->lm.should_stop = should_stop;
    s->lm.context = s;
    s->scratch = system_aligned(lay_out(NULL, task) * sizeof(double));
    if (!s->scratch || !lm_start(&s->lm)) {
        rk_system_free(s);
        return NULL;
    }
    lay_out(s, task);
    return s;
}

void rk_system_free(rk_system *s) {
    if (s) {
        lm_free(&s->lm);
        free(s->scratch);
    }
    free(s);
}

/* Numbers the entries that are not FIXED. A first-same-as-last row shares the unknowns of b. */
static void number_unknowns(rk_system *s) {
    const size_t last = s->task->goal.fsal ? tableau_index(s->stages - 1, 0) : s->b;
    assert(last == s->b || !s->task->form->to_tableau);
    int count = 0;
    for (size_t k = 0; k < s->length; k++)
        if (s->unknown_of[k] != FIXED && (k < last || k >= s->b))
            s->unknown_of[k] = count++;
    for (size_t k = last; k < s->b; k++) {
        s->unknown_of[k] = s->unknown_of[s->b + k - last];
        s->x[k] = s->x[s->b + k - last];
    }
    s->lm.unknowns = (size_t)count;
}

static void allow(rk_system *s, size_t k, bool is_free, const double *x) {
    s->unknown_of[k] = is_free ? 0 : FIXED;
    s->x[k] = is_free ? x[k] : 0;
}

void rk_system_set(rk_system *s, const rk_assumptions *assumptions, const double *x) {
    const rk_goal *goal = &s->task->goal;
    s->assumptions = *assumptions;
    s->pin_count = 0;
    for (size_t i = 1; i <= s->stages; i++)
        for (size_t j = 0; j < i; j++)
            allow(s, tableau_index(i, j),
                  j < rk_main_stages(goal) && s->task->form->has_parameter(assumptions, s->stages, i, j), x);
    for (size_t j = 0; j < s->stages; j++)
        allow(s, s->e + j, goal->embedded && rk_assumptions_allow(assumptions, s->stages, s->stages, j), x);
    allow(s, s->radius, rk_has_radius(s->objective), x);
    number_unknowns(s);
}

void rk_system_hold(rk_system *s, size_t first, size_t end) {
    for (size_t k = first; k < end; k++)
        s->unknown_of[k] = FIXED;
    number_unknowns(s);
}

bool rk_system_pin(rk_system *s) {
    const rk_goal *goal = &s->task->goal;
    const size_t unknowns = s->lm.unknowns;
    for (size_t k = 0; k < s->e; k++)
        if (fabs(s->x[k]) > goal->max_coefficient * (1 - pinning_distance)) {
            s->x[k] = copysign(goal->max_coefficient, s->x[k]);
            s->unknown_of[k] = FIXED;
        }
    number_unknowns(s);
    s->pin_count = 0;
    for (size_t i = 1; goal->nodes != NODES_FREE && !s->task->form->chain && i < rk_main_stages(goal); i++)
        if (s->c[i] < pinning_distance || s->c[i] > 1 - pinning_distance)
            s->pins[s->pin_count++] = (node_pin){.i = i, .value = s->c[i] > 0.5};
        else if (goal->nodes == NODES_SORTED && s->c[i] < s->c[i - 1] + pinning_distance)
            s->pins[s->pin_count++] = (node_pin){.i = i, .other = i - 1};
    return s->pin_count || s->lm.unknowns < unknowns;
}

static void store_gradient(rk_system *s, double *jacobian, size_t index) {
    if (!s->out->jacobian)
        return;
    if (s->task->form->chain)
        s->task->form->chain(s->stages, s->x, s->gradient);
    double *row = memset(jacobian + index * s->lm.unknowns, 0, s->lm.unknowns * sizeof *row);
    for (size_t k = 0; k < s->length; k++)
        if (s->unknown_of[k] != FIXED)
            row[s->unknown_of[k]] += s->gradient[k];
    memset(s->gradient, 0, s->length * sizeof *s->gradient);
}

void rk_add_equation(rk_system *s, double residual) {
    assert(!s->out->curvature_rows);
    store_gradient(s, s->out->jacobian, s->out->equations);
    s->out->residuals[s->out->equations++] = residual;
}

void rk_add_curvature(rk_system *s) {
    store_gradient(s, s->out->jacobian, s->out->equations + s->out->curvature_rows++);
}

void rk_add_inequality(rk_system *s, rk_demand demand, double value) {
    s->violation[demand] = fmax(s->violation[demand], value);
    store_gradient(s, s->out->constraint_jacobian, s->out->inequalities);
    s->out->constraints[s->out->inequalities++] = value;
}

void rk_add_bound(rk_system *s, rk_demand demand, double value, size_t k, double derivative) {
    const size_t row = s->out->inequalities * s->lm.unknowns;
    rk_add_inequality(s, demand, value);
    if (s->out->jacobian && s->unknown_of[k] != FIXED)
        s->out->constraint_jacobian[row + (size_t)s->unknown_of[k]] = derivative;
}

/* Orders, error norms, symplecticity and typos, by the special Nystrom trees (Hairer, Norsett and Wanner,
 * II.14). Their vertices have two colours: f, which lies two integrations below its parent, and the leaf y'.
 */
#include "families/nystrom/nystrom.h"
#include "scheme/order/verdicts.h"

#include <math.h>

enum { FORCE, VELOCITY };

/* Rows are counted among those that the method has. */
static size_t row_of(const evs_scheme *method, size_t array) {
    return array - RKN_B - (array == RKN_BPHAT && !method->array[RKN_BHAT].count);
}

static bool is_implicit(const evs_scheme *method) {
    for (size_t i = 0; i < nystrom_stages(method); i++)
        for (size_t j = i; j < nystrom_stages(method); j++)
            if (!number_is_zero(&numbers_row(&method->array[RKN_A], i)[j]))
                return true;
    return false;
}

static void add_weights(tree_system *s, size_t row, int sign, size_t array) {
    for (size_t i = 0; i < s->stages; i++)
        system_add(s, system_weights(s, row, FORCE) + i, sign, (entry_place){.array = array, .index = i});
}

static completed pose(tree_system *s) {
    const evs_scheme *method = s->scheme;
    s->stages = nystrom_stages(method);
    s->colouring =
        (colouring){.count = 2, .colour = {[FORCE] = {.integrations = 1}, [VELOCITY] = {.leaf_only = true}}};
    for (size_t array = RKN_B; array < RKN_ARRAYS; array++) {
        if (!method->array[array].count)
            continue;
        const weight_row row = {.solution = array >= RKN_BHAT,
                                .integrations = array == RKN_B || array == RKN_BHAT};
        s->rows[s->row_count++] = row;
        /* No quadrature on these nodes does better than Gauss's. */
        s->solutions[row.solution].order_limit =
            2 * s->stages < MAX_CHECK_ORDER ? 2 * s->stages : MAX_CHECK_ORDER;
    }
    if (!system_start(s))
        return false;
    const bool implicit = is_implicit(method);
    for (size_t i = 0; i < s->stages; i++) {
        system_add(s, system_matrix(s, VELOCITY, i), 1, (entry_place){.array = RKN_C, .index = i});
        for (size_t j = 0; j < (implicit ? s->stages : i); j++)
            system_add(s, system_matrix(s, FORCE, i) + j, 1,
                       (entry_place){.array = RKN_A, .index = i * s->stages + j});
    }
    for (size_t array = RKN_B; array < RKN_ARRAYS; array++) {
        const bool differences = array >= RKN_BHAT && nystrom_holds_differences(&method->array[array]);
        if (differences)
            add_weights(s, row_of(method, array), 1, array - RKN_TO_EMBEDDED);
        if (method->array[array].count)
            add_weights(s, row_of(method, array), differences ? -1 : 1, array);
    }
    return true;
}

/* A value, and how far the digits leave it open. */
typedef struct uncertain {
    double value, radius;
} uncertain;

static uncertain entry(const evs_scheme *method, const rounding *r, size_t array, size_t index) {
    const number *n = &method->array[array].at[index];
    return (uncertain){.value = number_to_double(n), .radius = rounding_uncertainty(r, n)};
}

/* factor (first - second) */
static uncertain scaled_gap(uncertain factor, uncertain first, uncertain second) {
    const double gap = first.value - second.value;
    return (uncertain){.value = factor.value * gap,
                       .radius =
                           factor.radius * fabs(gap) + fabs(factor.value) * (first.radius + second.radius)};
}

static bool agree(uncertain first, uncertain second) {
    return fabs(first.value - second.value) <= first.radius + second.radius;
}

/* b_i = bp_i (1 - c_i), and bp_i (b_j - a_ij) = bp_j (b_i - a_ji) (Suris, 1989). */
static bool is_symplectic(const evs_scheme *m, const rounding *r) {
    const size_t stages = nystrom_stages(m);
    bool holds = true;
    for (size_t i = 0; i < stages; i++) {
        const uncertain b = entry(m, r, RKN_B, i), bp = entry(m, r, RKN_BP, i);
        holds &= agree(b, scaled_gap(bp, (uncertain){.value = 1}, entry(m, r, RKN_C, i)));
        for (size_t j = 0; j < i; j++)
            holds &= agree(scaled_gap(bp, entry(m, r, RKN_B, j), entry(m, r, RKN_A, i * stages + j)),
                           scaled_gap(entry(m, r, RKN_BP, j), b, entry(m, r, RKN_A, j * stages + i)));
    }
    return holds;
}

static void add_norm(judge *j, analysis *found, size_t array, const char *key, const char *label) {
    const evs_scheme *method = j->system.scheme;
    const size_t order = array >= RKN_BHAT ? found->embedded.order : found->main.order;
    if (method->array[array].count)
        analysis_add_norm(found, key, label, judge_norm(j, row_of(method, array), NO_ROW, order + 1));
    else
        analysis_set(found, key, json_null());
}

static completed add_orders(judge *j, analysis *found) {
    order_verdict verdicts[MOST_SOLUTIONS];
    if (!system_verdicts(j, found, verdicts))
        return false;
    analysis_add_order(found, &j->rounding.rules);
    analysis_add_accuracy(found, &j->rounding);
    add_norm(j, found, RKN_B, "error_norm", "Error norm");
    add_norm(j, found, RKN_BP, "error_norm_yp", "Error norm of y'");
    if (found->has_embedded)
        analysis_add_embedded(found);
    else
        analysis_set(found, "embedded_order", json_null());
    add_norm(j, found, RKN_BHAT, "embedded_error_norm", "Embedded error norm");
    add_norm(j, found, RKN_BPHAT, "embedded_error_norm_yp", "Embedded norm of y'");
    return !stop_asked(j->exact.stop);
}

completed nystrom_analyse(const evs_scheme *method, const rounding *r, analysis *found) {
    const size_t stages = nystrom_stages(method);
    analysis_show(found, "Scheme", "Nystrom, %zu stage%s", stages, stages == 1 ? "" : "s");
    judge *j = judge_new(method, pose, r);
    const completed judged = j && add_orders(j, found);
    judge_free(j);
    const rounding observed = rounding_observed(r, &found->main);
    const bool symplectic = is_symplectic(method, &observed);
    if (!judged || !nystrom_stability(method, &observed, symplectic, found))
        return false;
    analysis_add_flag(found, "symplectic", "Symplectic", symplectic);
    double largest = 0;
    for (size_t array = RKN_A; array <= RKN_BP; array++)
        largest = array == RKN_C ? largest : fmax(largest, numbers_largest(&method->array[array]));
    analysis_add_figure(found, "max_coefficient", "Largest coefficient", largest);
    if (found->main.order == MAX_CHECK_ORDER)
        analysis_warn(found, "Orders above %d are not checked.", MAX_CHECK_ORDER);
    return true;
}

completed nystrom_find_typos(const evs_scheme *method, const rounding *r, analysis *found) {
    return system_find_typos(method, pose, r, found);
}

completed nystrom_describe(evs_result *result, description *out) {
    const rounding r = rounding_of(result->scheme, NULL);
    size_t orders[MOST_SOLUTIONS];
    judge *j = judge_new(result->scheme, pose, &r);
    const completed judged = j && system_orders(j, orders);
    const bool pair = judged && j->system.solutions[1].order_limit;
    judge_free(j);
    if (!judged)
        return false;
    *out = (description){.summary = out->summary,
                         .order = orders[0],
                         .embedded_order = orders[1],
                         .facts = {{"stages", nystrom_stages(result->scheme)},
                                   {"order", orders[0]},
                                   {pair ? "embedded_order" : NULL, orders[1]}}};
    text_printf(&out->summary,
                "A Runge-Kutta-Nystrom method of order %zu for y'' = f(t, y), with\n"
                "f_i = f(t + c_i h, y + c_i h y' + h^2 sum A_ij f_j),\n"
                "y += h y' + h^2 sum b_i f_i and y' += h sum bp_i f_i.",
                orders[0]);
    result_set(result, "analysis", "order", json_count(orders[0]));
    if (pair)
        result_set(result, "analysis", "embedded_order", json_count(orders[1]));
    if (!orders[0] || (pair && !orders[1]))
        result_warn(result, "The %s has order 0; 'check' says more.",
                    orders[0] ? "embedded method" : "method");
    return true;
}

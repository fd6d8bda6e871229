#include "families/runge_kutta/implicit/method.h"

#include "families/runge_kutta/estimators.h"

#include <math.h>
#include <stdlib.h>

/* Where an order is met only to some accuracy, an entry may be off by this many times as much. */
static const double accuracy_spread = 3;

/* Conditions are summed in doubles, and tables are often solved in them. */
static const double solver_noise = 3e-14;

/* A whole unit in the last place is no rounding: 0.499 does not stand for 1/2. */
static const double short_of_a_unit = 0.99;

/* Up to this order a near miss may be meant, as in the theta method, so it casts no doubt on the entries. */
enum { TUNED_ORDER = 2 };

static completed copy_weights(const evs_scheme *tableau, size_t weights, numbers *row) {
    if (!numbers_copy(row, &tableau->array[weights]))
        return false;
    const bool differences = weights != RK_B && tableau_holds_differences(tableau, row);
    for (size_t j = 0; differences && j < row->count; j++)
        mpq_sub(row->at[j].value, tableau->array[RK_B].at[j].value, row->at[j].value);
    return true;
}

/* Lists the stages that the weights depend on, and counts them. One stays in any case. */
static size_t list_stages(const evs_scheme *tableau, const numbers *weights, size_t *stages) {
    bool used[MAX_CHECK_STAGES] = {numbers_all_zero(weights)};
    size_t count = 0;
    for (size_t j = 0; j < weights->count; j++) {
        used[j] |= !number_is_zero(&weights->at[j]);
        if (used[j])
            stages[count++] = j;
    }
    for (size_t k = 0; k < count; k++)
        for (size_t j = 0; j < weights->count; j++)
            if (!used[j] && !number_is_zero(tableau_entry(tableau, stages[k], j))) {
                used[j] = true;
                stages[count++] = j;
            }
    count = 0;
    for (size_t j = 0; j < weights->count; j++)
        if (used[j])
            stages[count++] = j;
    return count;
}

static double uncertainty_of(const number *entry, const rounding *r, const order_verdict *v) {
    if (number_is_zero(entry))
        return 0;
    const double uncertainty = short_of_a_unit * rounding_uncertainty(r, entry);
    return fmax(r->rules.certified_digits ? rounding_unscaled(r, uncertainty) : uncertainty,
                v->beyond_digits && v->order > TUNED_ORDER ? accuracy_spread * v->accuracy : 0);
}

completed method_start(rk_method *m, const evs_scheme *tableau, size_t weights, const rounding *r,
                       const analysis *found) {
    const order_verdict *v = weights == RK_B ? &found->main : &found->embedded;
    *m = (rk_method){.order = v->order,
                     .noise = fmax(solver_noise, v->beyond_digits ? accuracy_spread * v->accuracy : 0),
                     .is_exact = r->all_fractions && v->accuracy == 0,
                     .stop = r->rules.stop};
    numbers row = {0};
    size_t kept[MAX_CHECK_STAGES];
    const size_t s = m->stages = copy_weights(tableau, weights, &row) ? list_stages(tableau, &row, kept) : 0;
    m->values = s ? calloc(2 * (s + 1) * s, sizeof *m->values) : NULL;
    const completed done = m->values && numbers_make_matrix(&m->rows, s + 1, s);
    m->uncertainty = done ? m->values + (s + 1) * s : NULL;
    for (size_t k = 0; done && k < s * s; k++) {
        number_set(&m->rows.at[k], tableau_entry(tableau, kept[k / s], kept[k % s]));
        m->uncertainty[k] = uncertainty_of(&m->rows.at[k], r, &found->main);
    }
    for (size_t j = 0; done && j < s; j++) {
        const number *typed = &tableau->array[weights].at[kept[j]];
        number_set(&m->rows.at[s * s + j], &row.at[kept[j]]);
        m->uncertainty[s * s + j] = uncertainty_of(typed, r, v);
        if (!mpq_equal(typed->value, row.at[kept[j]].value))
            m->uncertainty[s * s + j] += uncertainty_of(&tableau->array[RK_B].at[kept[j]], r, &found->main);
    }
    if (done)
        numbers_to_doubles(&m->rows, m->values);
    numbers_free(&row);
    return done;
}

void method_free(rk_method *m) {
    numbers_free(&m->rows);
    free(m->values);
}

static bool stages_have_order(const rk_method *m, const double *c, const double *c_uncertainty, double k) {
    const size_t s = m->stages;
    for (size_t i = 0; i < s; i++) {
        double residual = -pow(c[i], k) / k,
               tolerance = m->noise / k + fabs(pow(c[i], k - 1)) * c_uncertainty[i];
        for (size_t j = 0; j < s; j++) {
            const double a = m->values[i * s + j];
            residual += a * pow(c[j], k - 1);
            tolerance += fabs(pow(c[j], k - 1)) * m->uncertainty[i * s + j] +
                         fabs(a * (k - 1) * pow(c[j], k - 2)) * c_uncertainty[j];
        }
        if (!(fabs(residual) <= tolerance))
            return false;
    }
    return true;
}

size_t method_stage_order(const rk_method *m) {
    double c[MAX_CHECK_STAGES] = {0}, c_uncertainty[MAX_CHECK_STAGES] = {0};
    for (size_t k = 0; k < m->stages * m->stages; k++) {
        c[k / m->stages] += m->values[k];
        c_uncertainty[k / m->stages] += m->uncertainty[k];
    }
    size_t order = m->order > 0;
    while (order < m->order && stages_have_order(m, c, c_uncertainty, (double)order + 1))
        order++;
    return order;
}

bool method_is_stiffly_accurate(const rk_method *m) {
    const size_t s = m->stages;
    for (size_t i = 0; i < s; i++) {
        bool same = true;
        for (size_t j = 0; j < s; j++)
            same &= fabs(m->values[i * s + j] - m->values[s * s + j]) <=
                    m->uncertainty[i * s + j] + m->uncertainty[s * s + j];
        if (same)
            return m->order > 0;
    }
    return false;
}

bool method_is_symplectic(const rk_method *m) {
    const size_t s = m->stages;
    const double *a = m->values, *b = a + s * s, *a_uncertainty = m->uncertainty,
                 *b_uncertainty = a_uncertainty + s * s;
    for (size_t i = 0; i < s; i++)
        for (size_t j = 0; j <= i; j++) {
            const size_t ij = i * s + j, ji = j * s + i;
            const double tolerance = m->noise + fabs(b[i]) * a_uncertainty[ij] +
                                     fabs(b[j]) * a_uncertainty[ji] + fabs(a[ij] - b[j]) * b_uncertainty[i] +
                                     fabs(a[ji] - b[i]) * b_uncertainty[j];
            if (!(fabs(b[i] * a[ij] + b[j] * a[ji] - b[i] * b[j]) <= tolerance))
                return false;
        }
    return m->order > 0;
}

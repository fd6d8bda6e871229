#include "formats/read/butcher.h"

#include <math.h>

/* Wide enough for coefficients of four decimals, and for single precision. */
static const double near = 2e-3, finest = 2e-6;

static void put(stage_list *list, size_t stage, const entry *e) {
    list->at[stage] = e;
    list->x[stage] = e->value->kind == VALUE_NUMBER ? number_to_double(&e->value->number) : 0;
    list->count = stage >= list->count ? stage + 1 : list->count;
}

static bool is_zero(const entry *e) {
    return e->value->kind == VALUE_NUMBER && !value_has_number(e->value, true);
}

/* The length of the rows of a flat list, or 0 if it does not fill them. */
static size_t folded_width(folding f, size_t count) {
    for (size_t s = 1; s < SIDE; s++)
        if (count == (f == SQUARE_ROWS ? s * s : f == SHORT_ROWS ? s * (s + 1) : s * (s + 1) / 2))
            return s;
    return 0;
}

static size_t first_column(const table *t, placement p) {
    return t->notation == INDEXED && p.folding ? t->first_index && !t->from_zero : table_base(t);
}

static void locate(const table *t, const entry *e, placement p, size_t width, size_t *i, size_t *j) {
    *i = t->is_matrix ? e->row - table_base(t) : 0;
    *j = e->column - first_column(t, p);
    while (p.folding && *j >= (p.folding == LOWER_TRIANGLE ? *i + 1 : width))
        *j -= p.folding == LOWER_TRIANGLE ? ++*i : (++*i, width);
    const size_t row = p.transposed ? *j : *i;
    *j = p.transposed ? *i : *j;
    *i = row + p.lowered;
}

bool matrix_place(stage_matrix *m, const table *t, placement p) {
    /* Where a flat square is set entry by entry, the zeros at its ends are left out. */
    const bool sparse = t->notation == INDEXED && p.folding == SQUARE_ROWS;
    const size_t count = t->columns - first_column(t, p);
    const size_t width = !p.folding                                     ? 1
                         : sparse && folded_width(p.folding, count + 1) ? folded_width(p.folding, count + 1)
                                                                        : folded_width(p.folding, count);
    if (!width || (t->is_matrix && p.folding) || (!t->is_matrix && !p.folding))
        return false;
    *m = (stage_matrix){.table = t, .placement = p};
    long digits = 0;
    bool starts_with_number = false;
    for (const entry *e = t->entries; e < t->entries + t->count; e++) {
        size_t i = 0, j = 0;
        locate(t, e, p, width, &i, &j);
        if (i >= SIDE || j >= SIDE) {
            if (!is_zero(e))
                return false;
            continue;
        }
        if (p.noded && !j--) {
            put(&m->first_column, i, e);
            m->first_column.table = t;
            continue;
        }
        put(&m->rows[i], j, e);
        m->sums[i] += m->rows[i].x[j];
        m->stages = i >= m->stages ? i + 1 : m->stages;
        m->above += j > i && !is_zero(e);
        m->on_diagonal += j == i && !is_zero(e);
        starts_with_number |= i == 1 && !is_zero(e);
        if (e->value->good_digits > digits)
            digits = e->value->good_digits;
    }
    if (t->notation == LISTED && !p.folding && !p.transposed && t->rows + p.lowered < SIDE)
        m->stages = t->rows + p.lowered;
    m->tolerance = digits ? fmin(fmax(pow(10, 2 - (double)digits), finest), 10 * near) : finest;
    size_t matches = 0;
    if (p.noded &&
        (p.folding || p.transposed || t->notation != LISTED ||
         nodes_share(m, &m->first_column, &matches) < 0.6 || matches < 1 + (t->columns <= t->rows)))
        return false;
    if (p.lowered)
        return starts_with_number && !m->above && !m->on_diagonal;
    return !p.transposed || !m->above;
}

bool list_place(stage_list *list, const table *t, long shift) {
    *list = (stage_list){.table = t};
    for (const entry *e = t->entries; e < t->entries + t->count; e++) {
        const long stage = (t->is_matrix ? (long)(e - t->entries) : (long)e->column) + shift;
        if (stage >= 0 && stage < SIDE)
            put(list, (size_t)stage, e);
        else if (!is_zero(e))
            return false;
    }
    return true;
}

double list_sum(const stage_list *list) {
    double sum = 0;
    for (size_t i = 0; i < list->count; i++)
        sum += list->x[i];
    return sum;
}

bool list_sums_to(const stage_list *list, double wanted) {
    return fabs(list_sum(list) - wanted) < near;
}

double lists_distance(const stage_list *a, const stage_list *b, double sign) {
    double distance = 0;
    for (size_t i = 0; i < SIDE; i++)
        distance = fmax(distance, fabs(a->x[i] - sign * b->x[i]));
    return distance;
}

bool lists_agree(const stage_list *a, const stage_list *b, double sign) {
    return lists_distance(a, b, sign) <= 1e-12;
}

/* A stage beyond the matrix is the step's end. */
static void multiply(const stage_matrix *m, const double *x, double *product) {
    for (size_t i = 0; i < SIDE; i++) {
        product[i] = 0;
        for (size_t j = 0; j < m->rows[i].count; j++)
            product[i] += m->rows[i].x[j] * x[j];
    }
}

static bool holds(const stage_list *weights, const double *x, const double *factor, double wanted,
                  double tolerance) {
    double sum = 0;
    for (size_t i = 0; i < weights->count; i++)
        sum += weights->x[i] * x[i] * (factor ? factor[i] : 1);
    return fabs(sum - wanted) <= tolerance * wanted;
}

size_t weights_order(const stage_matrix *m, const stage_list *weights, double tolerance) {
    double power[MAX_CHECK_ORDER][SIDE], once[MAX_CHECK_ORDER][SIDE], twice[SIDE];
    for (size_t k = 0; k < MAX_CHECK_ORDER; k++) {
        const double q = (double)k + 1;
        for (size_t i = 0; i < SIDE; i++)
            power[k][i] = k ? power[k - 1][i] * m->sums[i] : 1;
        multiply(m, power[k], once[k]);
        bool met = holds(weights, power[k], NULL, 1 / q, tolerance);
        for (size_t j = 0; met && j + 1 < k; j++)
            met = holds(weights, once[k - 1 - j], power[j], 1 / (q * (double)(k - j)), tolerance);
        if (met && k > 2) {
            multiply(m, once[k - 2], twice);
            met = holds(weights, twice, NULL, 1 / (q * (q - 1) * (q - 2)), tolerance);
        }
        if (!met)
            return k;
    }
    return MAX_CHECK_ORDER;
}

bool list_spread(stage_list *list, const stage_matrix *m) {
    const entry *e = list->table->entries;
    const double *c = m->sums,
                 w[] = {number_to_double(&e[0].value->number), number_to_double(&e[1].value->number),
                        number_to_double(&e[2].value->number)};
    for (size_t k = 2; k < m->stages; k++)
        for (size_t j = 1; j < k; j++)
            for (size_t i = 0; i < j; i++) {
                if (fabs(w[0] * c[i] + w[1] * c[j] + w[2] * c[k] - 0.5) > m->tolerance ||
                    fabs(w[0] * c[i] * c[i] + w[1] * c[j] * c[j] + w[2] * c[k] * c[k] - 1.0 / 3) >
                        m->tolerance)
                    continue;
                *list = (stage_list){.table = list->table};
                put(list, i, e);
                put(list, j, e + 1);
                put(list, k, e + 2);
                return true;
            }
    return false;
}

bool list_has_one_slip(const stage_matrix *m, const stage_list *list, double total) {
    double residual[] = {-total, -total / 2, -total / 3};
    size_t filled = 0;
    for (size_t i = 0; i < list->count; i++) {
        filled += list->x[i] != 0;
        for (size_t k = 0; k < COUNT_OF(residual); k++)
            residual[k] += list->x[i] * pow(m->sums[i], (double)k);
    }
    const double tolerance = fmin(m->tolerance, fabs(residual[0]) / 100);
    for (size_t i = 0; filled > 2 && fabs(residual[0]) > m->tolerance && i < list->count; i++)
        if (fabs(residual[1] - residual[0] * m->sums[i]) +
                fabs(residual[2] - residual[0] * m->sums[i] * m->sums[i]) <
            tolerance)
            return true;
    return false;
}

double nodes_share(const stage_matrix *m, const stage_list *nodes, size_t *matches) {
    size_t telling = 0;
    *matches = 0;
    for (size_t i = 0; i < nodes->count && i < m->stages; i++) {
        const double c = nodes->x[i], sum = m->sums[i];
        if (!nodes->at[i] || (c == 0 && fabs(sum) < near))
            continue;
        telling++;
        *matches += fabs(c - sum) < near;
    }
    return telling ? (double)*matches / (double)telling : 0;
}

#include "numerics/elimination.h"

#include <assert.h>

completed elimination_start(elimination *e, size_t unknowns, stop_hook *stop) {
    *e = (elimination){.unknowns = unknowns, .stop = stop};
    if (!numbers_make_matrix(&e->rows, unknowns + 1, unknowns + 1))
        return false;
    e->equation = numbers_row(&e->rows, unknowns);
    return true;
}

void elimination_free(elimination *e) {
    numbers_free(&e->rows);
}

/* Clears a row's entry for an unknown that is solved for. */
static void eliminate(const elimination *e, number *row, size_t unknown, mpq_ptr term) {
    const number *solved = numbers_row(&e->rows, unknown);
    for (size_t j = 0; j <= e->unknowns && !number_is_zero(&row[unknown]); j++)
        if (j != unknown && !number_is_zero(&solved[j]) && !stop_asked(e->stop)) {
            mpq_mul(term, row[unknown].value, solved[j].value);
            mpq_sub(row[j].value, row[j].value, term);
        }
    mpq_set_ui(row[unknown].value, 0, 1);
}

/* The first of the largest; e->unknowns if all are 0. */
static size_t find_pivot(const elimination *e, size_t first, size_t end) {
    mpq_t size, largest;
    mpq_inits(size, largest, NULL);
    size_t pivot = e->unknowns;
    for (size_t j = first; j < end; j++) {
        mpq_abs(size, e->equation[j].value);
        if (mpq_cmp(size, largest) > 0) {
            mpq_swap(size, largest);
            pivot = j;
        }
    }
    mpq_clears(size, largest, NULL);
    return pivot;
}

bool elimination_add(elimination *e, size_t first, size_t end) {
    const size_t n = e->unknowns;
    assert(first <= end && end <= n);
    mpq_t term;
    mpq_init(term);
    for (size_t j = 0; j < n; j++)
        if (!elimination_is_free(e, j))
            eliminate(e, e->equation, j, term);
    size_t pivot = find_pivot(e, first, end);
    pivot = pivot < n ? pivot : find_pivot(e, 0, n);
    const bool agrees = pivot < n || number_is_zero(&e->equation[n]);
    for (size_t j = 0; pivot < n && j <= n && !stop_asked(e->stop); j++)
        mpq_div(numbers_row(&e->rows, pivot)[j].value, e->equation[j].value, e->equation[pivot].value);
    for (size_t j = 0; j <= n; j++) {
        if (pivot < n && j != pivot)
            eliminate(e, numbers_row(&e->rows, j), pivot, term);
        mpq_set_ui(e->equation[j].value, 0, 1);
    }
    e->rank += pivot < n;
    mpq_clear(term);
    return agrees;
}

void elimination_vector(const elimination *e, size_t column, number *vector) {
    assert(column == e->unknowns || elimination_is_free(e, column));
    for (size_t j = 0; j < e->unknowns; j++)
        if (j == column)
            mpq_set_ui(vector[j].value, 1, 1);
        else
            mpq_neg(vector[j].value, numbers_row(&e->rows, j)[column].value);
}

#include "families/sbp/spectrum.h"

#include "jobs/pool.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

enum { ENTRIES = SBP_GRID * SBP_GRID, LAPACK_WORK = 64 * SBP_GRID };

_Static_assert((int)SBP_GRID >= (int)SBP_MOST_COLUMNS, "both boundaries must fit the grid");

symbol sbp_interior_symbol(const evs_scheme *op) {
    symbol s = {
        .derivative = 1, .right.count = op->array[SBP_WEIGHTS].count, .left = {.count = 1, .weights = {1}}};
    numbers_to_doubles(&op->array[SBP_OFFSETS], s.right.offsets);
    numbers_to_doubles(&op->array[SBP_WEIGHTS], s.right.weights);
    return s;
}

double sbp_interior_radius(const evs_scheme *op) {
    const symbol s = sbp_interior_symbol(op);
    return symbol_largest_gain(&s);
}

/* Fills a matrix of zeros, by rows, and says whether it is finite. */
static bool fill_advection(const evs_scheme *op, double *matrix) {
    const numbers *boundary = &op->array[SBP_BOUNDARY];
    const symbol inside = sbp_interior_symbol(op);
    const size_t rows = sbp_rows(op);
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < boundary->columns; j++) {
            const double entry = number_to_double(&numbers_row(boundary, i)[j]);
            matrix[i * SBP_GRID + j] = -entry;
            matrix[ENTRIES - 1 - i * SBP_GRID - j] = entry;
        }
    for (size_t i = rows; i < SBP_GRID - rows; i++)
        for (size_t k = 0; k < inside.right.count; k++)
            matrix[(long)(i * SBP_GRID + i) + sbp_offset(op, k)] = -inside.right.weights[k];
    matrix[0] -= 1 / number_to_double(op->array[SBP_NORM].at);
    bool finite = true;
    for (size_t k = 0; k < ENTRIES; k++)
        finite &= isfinite(matrix[k]) != 0;
    return finite;
}

completed sbp_eigenvalues(const evs_scheme *op, double complex eigenvalues[SBP_GRID]) {
    double *matrix = calloc(ENTRIES + LAPACK_WORK, sizeof *matrix), real[SBP_GRID], imaginary[SBP_GRID];
    if (!matrix)
        return false;
    /* Taken by columns it is the transpose, which has the same eigenvalues. */
    const bool converged =
        fill_advection(op, matrix) &&
        LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', SBP_GRID, matrix, SBP_GRID, real, imaginary, NULL, 1,
                           NULL, 1, matrix + ENTRIES, LAPACK_WORK) == 0;
    for (size_t k = 0; k < SBP_GRID; k++)
        eigenvalues[k] = converged ? real[k] + imaginary[k] * I : NAN;
    free(matrix);
    return true;
}

typedef struct request {
    const evs_scheme *op;
    double complex *eigenvalues;
} request;

static completed answer(void *context) {
    const request *r = context;
    return sbp_eigenvalues(r->op, r->eigenvalues);
}

evs_status sbp_eigenvalues_alone(const evs_scheme *op, double complex eigenvalues[SBP_GRID],
                                 evs_error *error) {
    return pool_alone(answer, &(request){.op = op, .eigenvalues = eigenvalues}, error);
}

double sbp_spectral_radius(const double complex eigenvalues[SBP_GRID]) {
    double radius = cabs(eigenvalues[0]);
    for (size_t k = 1; k < SBP_GRID; k++)
        radius = fmax(radius, cabs(eigenvalues[k]));
    return radius;
}

#include "families/sbp/spectrum.h"

#include "base/error.h"
#include "families/sbp/conditions.h"
#include "families/weights/curve.h"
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

completed sbp_eigenvalues(const evs_scheme *op, double complex lambda[SBP_GRID]) {
    double *matrix = calloc(ENTRIES + LAPACK_WORK, sizeof *matrix), real[SBP_GRID], imaginary[SBP_GRID];
    if (!matrix)
        return false;
    /* Taken by columns it is the transpose, which has the same eigenvalues. */
    const bool converged =
        fill_advection(op, matrix) &&
        LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', SBP_GRID, matrix, SBP_GRID, real, imaginary, NULL, 1,
                           NULL, 1, matrix + ENTRIES, LAPACK_WORK) == 0;
    for (size_t k = 0; k < SBP_GRID; k++)
        lambda[k] = converged ? real[k] + imaginary[k] * I : NAN;
    free(matrix);
    return true;
}

typedef struct request {
    const evs_scheme *op;
    double complex *lambda;
} request;

static completed answer(void *context) {
    const request *r = context;
    return sbp_eigenvalues(r->op, r->lambda);
}

evs_status sbp_eigenvalues_alone(const evs_scheme *op, double complex lambda[SBP_GRID], evs_error *error) {
    return pool_alone(answer, &(request){.op = op, .lambda = lambda}, error);
}

double sbp_spectral_radius(const double complex lambda[SBP_GRID]) {
    double radius = cabs(lambda[0]);
    for (size_t k = 1; k < SBP_GRID; k++)
        radius = fmax(radius, cabs(lambda[k]));
    return radius;
}

evs_status sbp_spectrum(const evs_scheme *op, eigenvalues *out, evs_error *error) {
    const rounding r = rounding_of(op, NULL);
    sbp_verdicts v;
    if (!sbp_verdicts_of(op, &r, &v))
        return OUT_OF_MEMORY(error);
    if (sbp_defect(&v))
        return REFUSE(error, "is no stable advection, since %s; 'check' says more", sbp_defect(&v));
    /* The identity leaves no eigenvalue on the right, and none of the interior's off the imaginary axis. What
     * the entries' digits put there is dropped. */
    symbol inside = sbp_interior_symbol(op);
    const symbol_side given = inside.right;
    for (size_t k = 0; k < given.count; k++)
        for (size_t mirror = 0; mirror < given.count; mirror++)
            if (given.offsets[mirror] == -given.offsets[k])
                inside.right.weights[k] = (given.weights[k] - given.weights[mirror]) / 2;
    out->points = malloc(SBP_GRID * sizeof *out->points);
    if (!out->points || !symbol_curve(&inside, 0, &out->curve))
        return OUT_OF_MEMORY(error);
    TRY(sbp_eigenvalues_alone(op, out->points, error));
    out->count = SBP_GRID;
    for (size_t k = 0; k < SBP_GRID; k++)
        if (creal(out->points[k]) > 0)
            out->points[k] -= creal(out->points[k]);
    return EVS_OK;
}

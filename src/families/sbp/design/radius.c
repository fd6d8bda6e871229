#include "families/sbp/design/radius.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* An eigenvector that is the boundary's own has died away over this many points, unless its eigenvalue is
 * within about a thousandth of the interior's. */
enum { POINTS_INSIDE = 32 };

/* Smaller entries count for nothing beside 1, and their products would be subnormal, which is slow. */
static const double negligible = 1e-100;

static size_t points_of(const sbp_model *m) {
    return m->rows + POINTS_INSIDE + m->reach / 2;
}

size_t sbp_radius_work(const sbp_model *m) {
    return (SBP_MOST_SQUARINGS + 3) * points_of(m) * points_of(m);
}

static void fill(const sbp_model *m, const sbp_corner *c, const double *scales, double *matrix) {
    const size_t n = points_of(m);
    memset(matrix, 0, n * n * sizeof *matrix);
    for (size_t i = 0; i < n; i++)
        for (size_t j = i + 1; j < n && (j < m->rows || j <= i + m->reach); j++) {
            const double entry = j < m->rows ? c->skew[i * m->rows + j] : m->weights[j - i - 1];
            matrix[i * n + j] = entry * scales[i] * scales[j];
            matrix[j * n + i] = -matrix[i * n + j];
        }
    matrix[0] = 0.5 / c->norm[0];
}

static double normalise(double *matrix, size_t entries) {
    const double length = sqrt(cblas_ddot((int)entries, matrix, 1, matrix, 1)), factor = 1 / length;
    for (size_t k = 0; k < entries; k++)
        matrix[k] = fabs(matrix[k]) > negligible * length ? matrix[k] * factor : 0;
    return length;
}

static void multiply(size_t size, double factor, const double *a, bool a_transposed, const double *b,
                     bool b_transposed, double kept, double *product) {
    const int n = (int)size;
    cblas_dgemm(CblasRowMajor, a_transposed ? CblasTrans : CblasNoTrans,
                b_transposed ? CblasTrans : CblasNoTrans, n, n, n, factor, a, n, b, n, kept, product, n);
}

/* Each power is kept with a norm of 1. Back through a squaring of P, a gradient G becomes G P' + P' G. */
double sbp_add_radius(const sbp_model *m, const sbp_corner *c, size_t squarings, double *work,
                      sbp_corner *partials) {
    const size_t n = points_of(m), entries = n * n;
    double scales[2 * SBP_MOST_ROWS + POINTS_INSIDE] = {0}, lengths[SBP_MOST_SQUARINGS + 1];
    for (size_t i = 0; i < n; i++)
        scales[i] = i < m->rows ? 1 / sqrt(c->norm[i]) : 1;
    fill(m, c, scales, work);
    double logarithm = 0;
    for (size_t k = 0; k <= squarings; k++) {
        double *power = work + k * entries;
        if (k)
            multiply(n, 1, power - entries, false, power - entries, false, 0, power);
        lengths[k] = normalise(power, entries);
        logarithm += ldexp(log(lengths[k]), -(int)k);
    }
    const double *g = work + squarings * entries;
    for (size_t k = squarings; k > 0; k--) {
        const double *root = work + (k - 1) * entries;
        double *next = work + (squarings + 1 + k % 2) * entries;
        multiply(n, 0.5 / lengths[k], g, false, root, true, 0, next);
        multiply(n, 0.5 / lengths[k], root, true, g, false, 1, next);
        g = next;
    }
    for (size_t i = 0; i < m->rows; i++)
        for (size_t j = 0; j < n; j++) {
            partials->norm[i] -=
                (g[i * n + j] * work[i * n + j] + g[j * n + i] * work[j * n + i]) / (2 * c->norm[i]);
            if (j < m->rows)
                partials->skew[i * m->rows + j] += g[i * n + j] * scales[i] * scales[j] / lengths[0];
        }
    return logarithm;
}

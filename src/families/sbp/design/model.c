#include "families/sbp/design/model.h"

#include "numerics/least_squares.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double dot(const double *a, const double *b, size_t n) {
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

static void add_multiple(double *to, double factor, const double *from, size_t n) {
    for (size_t i = 0; i < n; i++)
        to[i] += factor * from[i];
}

/* About the middle of the rows, where powers cancel least. */
static double abscissa(const sbp_model *m, size_t point) {
    return (double)point - (double)(m->rows - 1) / 2;
}

/* Each is x times the last, made orthogonal to all before it twice over (Arnoldi). */
static void make_basis(sbp_model *m) {
    for (size_t degree = 0; degree < m->rows; degree++) {
        double *next = m->basis[degree];
        for (size_t i = 0; i < m->rows; i++)
            next[i] = degree ? abscissa(m, i) * m->basis[degree - 1][i] : 1;
        for (size_t k = 0; k < 2 * degree; k++)
            add_multiple(next, -dot(next, m->basis[k % degree], m->rows), m->basis[k % degree], m->rows);
        const double length = sqrt(dot(next, next, m->rows));
        for (size_t i = 0; i < m->rows; i++)
            next[i] /= length;
    }
}

static const double *mode(const sbp_model *m, size_t index) {
    return m->basis[m->rows - m->modes + index];
}

/* Adds factor U K U'. */
static void add_modes(const sbp_model *m, double factor, const double *k, double *skew) {
    for (size_t a = 0; a + 1 < m->modes; a++) {
        double partner[SBP_MOST_ROWS] = {0};
        for (size_t b = a + 1; b < m->modes; b++)
            add_multiple(partner, factor * *k++, mode(m, b), m->rows);
        for (size_t i = 0; i < m->rows; i++) {
            add_multiple(skew + i * m->rows, mode(m, a)[i], partner, m->rows);
            add_multiple(skew + i * m->rows, -partner[i], mode(m, a), m->rows);
        }
    }
}

/* The entries above the diagonal of U' (G - G') U. */
static void project(const sbp_model *m, const double *g, double *k) {
    for (size_t a = 0; a + 1 < m->modes; a++) {
        double row[SBP_MOST_ROWS] = {0};
        for (size_t i = 0; i < m->rows; i++) {
            add_multiple(row, mode(m, a)[i], g + i * m->rows, m->rows);
            row[i] -= dot(g + i * m->rows, mode(m, a), m->rows);
        }
        for (size_t b = a + 1; b < m->modes; b++)
            *k++ = dot(row, mode(m, b), m->rows);
    }
}

/* The closure whose free entries of the norm are 1, or 2 in one row, and whose K is 0. */
static completed take_closure(const sbp_model *m, size_t raised, sbp_corner *c) {
    sbp_closure exact = {0};
    for (size_t i = 0; i < m->rows; i++)
        c->norm[i] = i == raised ? 2 : 1;
    const completed closed = sbp_space_close(&m->space, c->norm, c->skew, 0, &exact);
    if (closed) {
        double k[SBP_MOST_ROWS * SBP_MOST_ROWS / 2];
        numbers_to_doubles(&exact.norm, c->norm);
        numbers_to_doubles(&exact.skew, c->skew);
        project(m, c->skew, k);
        add_modes(m, -0.5, k, c->skew);
    }
    numbers_free(&exact.norm);
    numbers_free(&exact.skew);
    return closed;
}

completed sbp_model_start(sbp_model *m, const sbp_interior *interior, size_t order, size_t rows) {
    *m = (sbp_model){.rows = rows, .reach = interior->weights.count};
    if (!sbp_space_start(&m->space, interior, order, rows))
        return false;
    if (!m->space.solvable)
        return true;
    numbers_to_doubles(&interior->weights, m->weights);
    m->modes = rows - m->space.pivots;
    m->norm_freedom = rows - m->space.norms.rank;
    m->error_freedom = m->norm_freedom + (m->modes ? m->modes - 1 : 0);
    m->freedom = m->norm_freedom + (m->modes ? m->modes * (m->modes - 1) / 2 : 0);
    make_basis(m);
    m->corners = calloc(m->norm_freedom + 1, sizeof *m->corners);
    if (!m->corners || !take_closure(m, rows, &m->corners[m->norm_freedom]))
        return false;
    const sbp_corner *origin = &m->corners[m->norm_freedom];
    sbp_corner *direction = m->corners;
    for (size_t i = 0; i < rows; i++) {
        if (!elimination_is_free(&m->space.norms, i))
            continue;
        if (!take_closure(m, i, direction))
            return false;
        add_multiple(direction->norm, -1, origin->norm, rows);
        add_multiple(direction->skew, -1, origin->skew, rows * rows);
        direction++;
    }
    return true;
}

void sbp_model_free(sbp_model *m) {
    sbp_space_free(&m->space);
    free(m->corners);
    m->corners = NULL;
}

void sbp_model_corner(const sbp_model *m, const double *x, sbp_corner *out) {
    const size_t entries = m->rows * m->rows;
    memcpy(out->norm, m->corners[m->norm_freedom].norm, sizeof out->norm);
    memcpy(out->skew, m->corners[m->norm_freedom].skew, entries * sizeof *out->skew);
    for (size_t k = 0; k < m->norm_freedom; k++) {
        add_multiple(out->norm, x[k], m->corners[k].norm, m->rows);
        add_multiple(out->skew, x[k], m->corners[k].skew, entries);
    }
    add_modes(m, 1, x + m->norm_freedom, out->skew);
}

void sbp_model_pull_back(const sbp_model *m, const sbp_corner *partials, double *gradient) {
    for (size_t k = 0; k < m->norm_freedom; k++)
        gradient[k] = dot(partials->norm, m->corners[k].norm, m->rows) +
                      dot(partials->skew, m->corners[k].skew, m->rows * m->rows);
    project(m, partials->skew, gradient + m->norm_freedom);
}

/* v = x^k / k!, its derivative, and each row's Q v - H v', which is H times its error. */
typedef struct truncation {
    double values[SBP_MOST_COLUMNS], derivatives[SBP_MOST_COLUMNS], residuals[SBP_MOST_ROWS];
} truncation;

static truncation truncation_of(const sbp_model *m, const sbp_corner *c) {
    truncation t = {0};
    for (size_t j = 0; j < m->rows + m->reach; j++) {
        t.values[j] = 1;
        for (size_t k = 1; k <= m->space.order + 1; k++) {
            t.derivatives[j] = t.values[j];
            t.values[j] *= abscissa(m, j) / (double)k;
        }
    }
    for (size_t i = 0; i < m->rows; i++) {
        t.residuals[i] = dot(c->skew + i * m->rows, t.values, m->rows) - c->norm[i] * t.derivatives[i];
        for (size_t j = m->rows; j <= i + m->reach; j++)
            t.residuals[i] += m->weights[j - i - 1] * t.values[j];
    }
    t.residuals[0] -= t.values[0] / 2;
    return t;
}

double sbp_model_add_error(const sbp_model *m, const sbp_corner *c, double weight, double noise,
                           sbp_corner *partials) {
    const truncation t = truncation_of(m, c);
    double square = noise * noise;
    for (size_t i = 0; i < m->rows; i++)
        square += t.residuals[i] * t.residuals[i] / c->norm[i];
    for (size_t i = 0; i < m->rows; i++) {
        const double error = t.residuals[i] / c->norm[i], factor = weight * error / square;
        add_multiple(partials->skew + i * m->rows, factor, t.values, m->rows);
        partials->norm[i] -= factor * (t.derivatives[i] + error / 2);
    }
    return weight * log(square) / 2;
}

/* K_0b adds (u_0 u_b' - u_b u_0') v = -(u_0 . v) u_b to the misses. */
void sbp_model_fit_error(const sbp_model *m, double *x, sbp_corner *work) {
    const size_t count = m->error_freedom - m->norm_freedom;
    if (!count)
        return;
    sbp_model_corner(m, x, work);
    const truncation t = truncation_of(m, work);
    const double overlap = dot(mode(m, 0), t.values, m->rows);
    double *triangle = work->skew, row[SBP_MOST_ROWS], moves[SBP_MOST_ROWS];
    memset(triangle, 0, (count + 1) * (count + 1) * sizeof *triangle);
    for (size_t i = 0; i < m->rows; i++) {
        const double scale = 1 / sqrt(work->norm[i]);
        for (size_t b = 0; b < count; b++)
            row[b] = scale * overlap * mode(m, b + 1)[i];
        row[count] = scale * t.residuals[i];
        least_squares_add_row(triangle, row, count + 1);
    }
    least_squares_solve(triangle, count + 1, moves);
    add_multiple(x + m->norm_freedom, 1, moves, count);
}

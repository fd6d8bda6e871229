#include "families/runge_kutta/design/work/chart.h"

#include "base/system.h"

#include <cblas.h>
#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

/* A singular value under this share of the largest is a free direction. */
static const double rank_threshold = 1e-11;

/* A length of 1 is a change of an entry by its size plus the first figure, or of a node by the second. */
static const double least_size = 0.3, node_unit = 0.1;

/* The error after a step as short as the first is rounding. One as long as the second has lost its way. */
static const double last_step = 1e-7, wild_step = 30;
enum { NEWTON_STEPS = 8 };

/* So that pivoting takes the chart's own equations first. */
static const double dual_weight = 1e4;

static double *row_of(const rk_chart *chart, double *rows, size_t index) {
    return rows + index * chart->system->lm.unknowns;
}

static void find_dual(const rk_system *s, const double *tangent, double *dual) {
    const double typical_e = cblas_dnrm2((int)s->stages, s->x + s->e, 1) / sqrt((double)s->stages);
    for (size_t k = 0; k < s->length; k++) {
        const double size = fabs(s->x[k]) + least_size * (k < s->e ? 1 : typical_e);
        if (s->unknown_of[k] != FIXED)
            dual[s->unknown_of[k]] = tangent[s->unknown_of[k]] / (size * size);
    }
    for (size_t i = 1; i < rk_main_stages(&s->task->goal); i++) {
        const int *row = s->unknown_of + tableau_index(i, 0);
        double change = 0;
        for (size_t j = 0; j < i; j++)
            change += row[j] == FIXED ? 0 : tangent[row[j]];
        for (size_t j = 0; j < i; j++)
            if (row[j] != FIXED)
                dual[row[j]] += change / (node_unit * node_unit);
    }
}

/* Gram-Schmidt, at the system's solution. */
static void set_origin(rk_chart *chart) {
    const rk_system *s = chart->system;
    const int n = (int)s->lm.unknowns;
    memcpy(chart->origin, s->x, s->length * sizeof *s->x);
    for (size_t k = 0; k < s->length; k++)
        if (s->unknown_of[k] != FIXED)
            chart->tangents[s->unknown_of[k]] = k < s->e ? 0 : s->x[k];
    for (size_t d = 0; d <= chart->dimensions; d++) {
        double *tangent = row_of(chart, chart->tangents, d), *dual = row_of(chart, chart->duals, d);
        for (size_t before = 0; before < d; before++)
            cblas_daxpy(n, -cblas_ddot(n, row_of(chart, chart->duals, before), 1, tangent, 1),
                        row_of(chart, chart->tangents, before), 1, tangent, 1);
        find_dual(s, tangent, dual);
        const double length = sqrt(cblas_ddot(n, dual, 1, tangent, 1));
        for (int j = 0; j < n; j++) {
            tangent[j] /= length;
            dual[j] /= length;
        }
    }
}

completed rk_chart_start(rk_chart *chart, rk_system *s, size_t most) {
    assert(!s->pin_count);
    const size_t n = s->lm.unknowns, rows = most + 1;
    *chart = (rk_chart){.system = s};
    chart->tangents =
        system_aligned((2 * rows * n + (s->lm.most_equations + rows + n) * (n + rows)) * sizeof(double));
    if (!chart->tangents)
        return false;
    chart->duals = chart->tangents + rows * n;
    chart->matrix = chart->duals + rows * n;

    /* Read by columns, the Jacobian is its transpose. One more equation keeps the scale of e. */
    s->constrained = false;
    rk_equations_evaluate(s, &s->lm.here);
    const size_t m = s->lm.here.equations;
    double *scale = memset(s->lm.here.jacobian + m * n, 0, n * sizeof *scale);
    for (size_t k = s->e; k < s->radius; k++)
        if (s->unknown_of[k] != FIXED)
            scale[s->unknown_of[k]] = s->x[k];
    double singular[MOST_ENTRIES] = {0}, spare[MOST_ENTRIES];
    const int failure = LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'A', 'N', (int)n, (int)m + 1, s->lm.here.jacobian,
                                       (int)n, singular, chart->matrix, (int)n, NULL, 1, spare);
    size_t rank = 0;
    while (rank < n && singular[rank] > rank_threshold * singular[0])
        rank++;
    if (!failure && n - rank <= most) {
        chart->dimensions = n - rank;
        memcpy(chart->tangents + n, chart->matrix + rank * n, chart->dimensions * n * sizeof(double));
        set_origin(chart);
    }
    return failure != LAPACK_WORK_MEMORY_ERROR;
}

void rk_chart_free(rk_chart *chart) {
    free(chart->tangents);
}

/* The matrix goes by columns: the Jacobian over the duals, and then the right-hand sides. */
static size_t height(const rk_chart *chart) {
    return chart->system->lm.here.equations + chart->dimensions + 1;
}

static double *side_of(const rk_chart *chart, size_t index) {
    return chart->matrix + (chart->system->lm.unknowns + index) * height(chart);
}

/* Finds the moves, at right angles to the tangents, that change the equations by the right-hand sides, and
 * puts them in their place. There are more equations than unknowns, but they agree, and pivoting picks
 * enough. */
static void solve_sides(const rk_chart *chart, size_t sides) {
    const lm_terms *terms = &chart->system->lm.here;
    const size_t m = terms->equations, n = chart->system->lm.unknowns, rows = height(chart);
    assert(rows >= n);
    for (size_t j = 0; j < n + sides; j++) {
        double *column = chart->matrix + j * rows;
        for (size_t i = 0; j < n && i < m; i++)
            column[i] = terms->jacobian[i * n + j];
        for (size_t i = m; i < rows; i++)
            column[i] = j < n ? dual_weight * chart->duals[(i - m) * n + j] : 0;
    }
    int pivots[MOST_ENTRIES];
    LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, (int)rows, (int)(n + sides), chart->matrix, (int)rows, pivots);
    for (size_t index = 0; index < sides; index++)
        cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, (int)n, chart->matrix, (int)rows,
                    side_of(chart, index), 1);
}

/* Returns the longest move, as a share of its entry's size. */
static double add_move(const rk_chart *chart, double factor, const double *move) {
    rk_system *s = chart->system;
    double longest = 0;
    for (size_t k = 0; k < s->length; k++)
        if (s->unknown_of[k] != FIXED) {
            const double change = factor * move[s->unknown_of[k]];
            s->x[k] += change;
            longest = isfinite(change) ? fmax(longest, fabs(change) / (least_size + fabs(chart->origin[k])))
                                       : INFINITY;
        }
    return longest;
}

bool rk_chart_solve(const rk_chart *chart, const double *coordinates) {
    rk_system *s = chart->system;
    memcpy(s->x, chart->origin, s->length * sizeof *s->x);
    for (size_t d = 0; d < chart->dimensions; d++)
        add_move(chart, coordinates[d], row_of(chart, chart->tangents, d + 1));
    s->constrained = false;
    double moved = 1;
    for (size_t step = 0; step < NEWTON_STEPS && moved > last_step && moved < wild_step; step++) {
        rk_equations_evaluate(s, &s->lm.here);
        memcpy(side_of(chart, 0), s->lm.here.residuals, s->lm.here.equations * sizeof(double));
        solve_sides(chart, 1);
        moved = add_move(chart, -1, side_of(chart, 0));
        s->lm.steps++;
        s->lm.evaluations++;
    }
    return moved <= last_step;
}

void rk_chart_move(rk_chart *chart) {
    rk_system *s = chart->system;
    s->constrained = false;
    rk_equations_evaluate(s, &s->lm.here);
    const int m = (int)s->lm.here.equations, n = (int)s->lm.unknowns;
    for (size_t d = 0; d < chart->dimensions; d++)
        cblas_dgemv(CblasRowMajor, CblasNoTrans, m, n, 1, s->lm.here.jacobian, n,
                    row_of(chart, chart->tangents, d + 1), 1, 0, side_of(chart, d), 1);
    solve_sides(chart, chart->dimensions);
    for (size_t d = 0; d < chart->dimensions; d++)
        cblas_daxpy(n, -1, side_of(chart, d), 1, row_of(chart, chart->tangents, d + 1), 1);
    set_origin(chart);
}

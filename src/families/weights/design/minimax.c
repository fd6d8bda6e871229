/* An exchange method, as Remez's: solve on a set of points, move the set to the error's true peaks, and solve
 * again. */
#include "families/weights/design/minimax.h"

#include "numerics/peak.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES_PER_POINT = 4, FIRST_PER_UNKNOWN = 3, MOST_EXCHANGES = 12 };

/* The largest error is then within this share of the least possible. */
static const double accuracy = 1e-8;

/* A peak's height is wrong by the square of its distance, in ripples of a thousandth of the band or more. */
static const double peak_tolerance = 1e-8;

/* The exchanges converge quadratically, so each problem is solved to this share of the last excess squared. A
 * barrier starts best from well inside. */
static const double gap_share = 1e-3, headroom = 1.5;

typedef struct exchange {
    const waves *w;
    size_t count; /* columns, without the last */
    double *columns, *error, *factors, *peaks;
    size_t peak_count;
    double *cones, *charges;
    size_t charge_count;
    size_t cone_count, most_cones;
} exchange;

static double error_at(const void *state, double x) {
    const exchange *e = state;
    const size_t n = e->w->points;
    waves_interpolate(e->w, x, e->factors);
    return hypot(cblas_ddot((int)n, e->factors, 1, e->error, 1),
                 e->w->parts > 1 ? cblas_ddot((int)n, e->factors, 1, e->error + n, 1) : 0);
}

static double find_peaks(exchange *e) {
    scan s = {.f = {.at = error_at, .state = e},
              .end = 1,
              .intervals = SAMPLES_PER_POINT * e->w->points,
              .crowded = true,
              .tolerance = peak_tolerance};
    double largest = 0;
    e->peak_count = 0;
    for (graph_point peak; e->peak_count < e->w->points && scan_next_peak(&s, 0, &peak);) {
        e->peaks[e->peak_count++] = peak.x;
        largest = fmax(largest, peak.value);
    }
    return isnan(s.now.value) ? INFINITY : largest;
}

static void add_cone(exchange *e, double x) {
    const size_t n = e->w->points, parts = e->w->parts;
    if (e->cone_count == e->most_cones)
        return;
    waves_interpolate(e->w, x, e->factors);
    for (size_t part = 0; part < parts; part++) {
        double *row = e->cones + (e->cone_count * parts + part) * (e->count + 2);
        cblas_dgemv(CblasRowMajor, CblasNoTrans, (int)e->count + 1, (int)n, 1, e->columns + part * n,
                    (int)e->w->height, e->factors, 1, 0, row, 1);
        row[e->count + 1] = row[e->count];
        row[e->count] = 0;
    }
    e->cone_count++;
}

static double peak_for(exchange *e, const double *y) {
    const size_t height = e->w->height;
    memcpy(e->error, e->columns + e->count * height, height * sizeof *e->error);
    if (e->count)
        cblas_dgemv(CblasRowMajor, CblasTrans, (int)e->count, (int)height, 1, e->columns, (int)height, y, 1,
                    1, e->error, 1);
    return find_peaks(e);
}

/* At the y that peak_for was last given. */
static double charge_of(const exchange *e) {
    return e->charge_count ? cblas_dnrm2((int)e->charge_count, e->error + e->w->parts * e->w->points, 1) : 0;
}

/* Takes the last `count` + 1 columns, the last of them in units of `scale`. */
static completed exchange_start(exchange *e, const waves *w, size_t count, mpfr_srcptr scale) {
    const size_t height = w->height, errors = w->parts * w->points;
    *e = (exchange){.w = w,
                    .count = count,
                    .charge_count = height - errors,
                    .most_cones = count ? (FIRST_PER_UNKNOWN + MOST_EXCHANGES) * (count + 4) : 0};
    e->columns = calloc((count + 2) * height + 2 * w->points +
                            (e->most_cones * w->parts + e->charge_count) * (count + 2),
                        sizeof(double));
    if (!e->columns)
        return false;
    e->error = e->columns + (count + 1) * height;
    e->factors = e->error + height;
    e->peaks = e->factors + w->points;
    e->charges = e->peaks + w->points;
    e->cones = e->charges + e->charge_count * (count + 2);
    mpfr_srcptr from = w->columns + (w->space->freedom - count) * height;
    for (size_t i = 0; i < (count + 1) * height; i++) {
        mpfr_set(w->spare, &from[i], MPFR_RNDN);
        if (scale && i >= count * height)
            mpfr_div(w->spare, w->spare, scale, MPFR_RNDN);
        e->columns[i] = real_to_double(w->spare);
    }
    for (size_t j = 0; j < e->charge_count; j++)
        for (size_t k = 0; k <= count; k++)
            e->charges[j * (count + 2) + k + (k == count)] = e->columns[k * height + errors + j];
    return true;
}

double minimax_largest(const waves *w) {
    exchange e;
    const double largest = exchange_start(&e, w, 0, NULL) ? peak_for(&e, NULL) : NAN;
    free(e.columns);
    return largest;
}

convex_outcome minimax_step(const waves *w, mpfr_srcptr scale, const double *constraints,
                            size_t constraint_count, stop_hook *stop, double *y) {
    exchange e;
    const size_t count = w->space->freedom, first = FIRST_PER_UNKNOWN * (count + 4);
    completed done = exchange_start(&e, w, count, scale);
    /* The error is even in kh, so its ripples crowd towards the band's far end only. */
    for (size_t i = 0; done && i < first; i++)
        add_cone(&e, sin(M_PI / 2 * (double)i / (double)(first - 1)));
    double best[MOST_TERMS + 1], start[MOST_TERMS + 1];
    memcpy(best, y, count * sizeof *y);
    memcpy(start, y, count * sizeof *y);
    const double first_peak = done ? peak_for(&e, y) + charge_of(&e) : 0;
    bool charged = done && charge_of(&e) > accuracy / 10 * first_peak; /* else the solver is spared them */
    double least = first_peak, excess = 1, lower_bound = 0;
    for (int round = 0; done && round < MOST_EXCHANGES && excess > accuracy && isfinite(least) && least > 0 &&
                        !stop_asked(stop);
         round++) {
        for (size_t i = 0; i < e.peak_count; i++)
            add_cone(&e, e.peaks[i]);
        memcpy(y, start, count * sizeof *y);
        y[count] = headroom * first_peak;
        const double gap = fmax(excess * excess * gap_share, accuracy / 10);
        const convex_problem posed = {.unknowns = count + 1,
                                      .constraints = constraints,
                                      .constraint_count = constraint_count,
                                      .cones = e.cones,
                                      .cone_count = e.cone_count,
                                      .cone_rows = w->parts,
                                      .gap = gap * least,
                                      .charges = e.charges,
                                      .charge_count = charged ? e.charge_count : 0,
                                      .stop = stop};
        const convex_outcome solved = convex_solve(&posed, y);
        done = !solved.out_of_memory;
        const double peak = peak_for(&e, y), charge = charge_of(&e);
        excess = fmax((peak - y[count]) / (y[count] + charge), gap);
        lower_bound = fmax(lower_bound, y[count] + (charged ? charge : 0) - solved.gap);
        charged |= charge > accuracy / 10 * peak;
        if (peak + charge < least) {
            least = peak + charge;
            memcpy(best, y, count * sizeof *y);
        }
    }
    memcpy(y, best, count * sizeof *y);
    free(e.columns);
    return (convex_outcome){
        .out_of_memory = !done, .converged = excess <= accuracy, .gap = 1 - lower_bound / least};
}

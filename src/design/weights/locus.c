/* The interval ends where the boundary locus z first meets the axis. Its inverse, sigma / rho, is linear in
 * the weights, and must pass to one side of the axis wherever it is further out along it than t = 1 /
 * interval.
 *
 * Which side, and where it is further out, is the part that is not convex: evolution chooses that. Given the
 * choice, the least t is a linear programme. */
#include "design/weights/locus.h"

#include "base/error.h"
#include "design/convex.h"
#include "engine/pool.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAMPLES_PER_STEP = 192,
    COARSER = 8,
    MOST_PROGRAMMES = 40,
    MARGINS = 4,
    POPULATION = 60,
    GENERATIONS = 600,
    STALL = 80
};

/* A locus that only touches the axis would cross it between the samples, or after rounding. */
static const double least_margin = 2e-5;

typedef struct locus {
    weights_job *job;
    bool imaginary;
    size_t count, samples;
    double *along, *across; /* [samples][count + 1]: slopes along the directions, and the base's value */
    mpfr_ptr multiples;
    double best;
} locus;

/* `across` is scaled to be positive, and of about 1, for a locus that sets off on the stable side. */
static void fill_sample(const locus *l, size_t i, mpfr_ptr work) {
    const family *f = &l->job->family;
    mpfr_ptr angle = work, sine = work + 1, cosine = work + 2, sums = work + 3;
    const double theta =
        M_PI * (i + 1 == l->samples ? 1 - 1e-9 : ((double)i + 0.02) / (double)(l->samples - 1));
    for (size_t k = 0; k < 2 * (l->count + 1); k++)
        mpfr_set_zero(&sums[k], 1);
    /* sigma / rho = -(sum of weight[j] (sin + i cos)((j + 1/2) theta)) / (2 sin(theta / 2)) */
    for (size_t j = f->right; j < f->entries; j++) {
        mpfr_set_d(angle, theta, MPFR_RNDN);
        mpfr_mul_d(angle, angle, (double)(j - f->right) + 0.5, MPFR_RNDN);
        mpfr_sin_cos(sine, cosine, angle, MPFR_RNDN);
        for (size_t k = 0; k <= l->count; k++) {
            mpfr_srcptr weight = k < l->count ? &f->directions[k * f->entries + j] : &f->base[j];
            mpfr_fma(&sums[2 * k], weight, l->imaginary ? cosine : sine, &sums[2 * k], MPFR_RNDN);
            mpfr_fma(&sums[2 * k + 1], weight, l->imaginary ? sine : cosine, &sums[2 * k + 1], MPFR_RNDN);
        }
    }
    const double half_sine = sin(theta / 2);
    const size_t flatness = l->job->order / 2 * 2 + 1;
    const double scale = l->imaginary ? -pow(half_sine, -(double)flatness) : 1 / cos(theta / 2);
    for (size_t k = 0; k <= l->count; k++) {
        l->along[i * (l->count + 1) + k] = real_to_double(&sums[2 * k]) / (2 * half_sine);
        l->across[i * (l->count + 1) + k] = real_to_double(&sums[2 * k + 1]) * scale;
    }
}

static double value_of(const locus *l, const double *rows, size_t i, const double *x, size_t stride) {
    const double *row = rows + i * (l->count + 1);
    double sum = row[l->count];
    for (size_t k = 0; k < l->count; k++)
        sum += row[k] * x[k * stride];
    return sum;
}

/* t, from the crossings between every `skip`-th sample. */
static double reach_of(const locus *l, const double *x, size_t stride, size_t skip) {
    double before = value_of(l, l->across, 0, x, stride);
    if (before <= 0)
        return 1e12 * (1 - before);
    double reach = l->imaginary ? 1e-9 : fmax(value_of(l, l->along, l->samples - 1, x, stride), 1e-9);
    for (size_t i = skip; i < l->samples; i += skip) {
        const double now = value_of(l, l->across, i, x, stride);
        if ((now > 0) != (before > 0)) {
            const double share = before / (before - now);
            const double along = (1 - share) * value_of(l, l->along, i - skip, x, stride) +
                                 share * value_of(l, l->along, i, x, stride);
            reach = fmax(reach, l->imaginary ? fabs(along) : along);
        }
        before = now;
    }
    return reach;
}

static void evaluate(const void *data, const kernel_set *kernels, const lane_batch *batch, size_t live,
                     void *scratch, double *fitness) {
    (void)kernels;
    (void)scratch;
    for (size_t lane = 0; lane < batch->count; lane++)
        fitness[lane] = lane < live ? reach_of(data, batch->x + lane, batch->stride, COARSER) : INFINITY;
}

/* A limit on (x, miss, objective), where the objective is t plus a steep price on the miss: that lets the
 * programme start from a locus which crosses where it should not. */
static void add_limit(const locus *l, double **next, const double *rows, size_t i, double side,
                      double constant) {
    static const double price = 1e4;
    double *row = *next;
    *next += l->count + 3;
    const double *from = rows + i * (l->count + 1);
    for (size_t k = 0; k < l->count; k++)
        row[k] = side * from[k];
    row[l->count] = rows == l->along ? -price : 1;
    row[l->count + 1] = rows == l->along;
    row[l->count + 2] = side * from[l->count] + constant;
}

static size_t choose_sides(const locus *l, const double *x, double reach, double margin, double *limits) {
    double *next = limits;
    double side = 1;
    for (size_t i = 0; i < l->samples; i++) {
        const double along = value_of(l, l->along, i, x, 1), across = value_of(l, l->across, i, x, 1);
        const bool far_out = (l->imaginary ? fabs(along) : along) > reach, last = i + 1 == l->samples;
        const bool passes_aside = far_out || side * across > reach - fabs(along);
        if (passes_aside && !(last && !l->imaginary))
            add_limit(l, &next, l->across, i, side, -margin);
        if (!passes_aside || (last && !l->imaginary)) {
            add_limit(l, &next, l->along, i, l->imaginary && along < 0 ? 1 : -1, 0);
            side = across < 0 ? -1 : 1;
        }
    }
    memset(next, 0, (l->count + 3) * sizeof *next);
    next[l->count] = 1;
    return (size_t)(next - limits) / (l->count + 3) + 1;
}

static bool solve_programme(const locus *l, const double *limits, size_t count, double reach, double *y) {
    y[l->count] = y[l->count + 1] = 0;
    for (size_t raised = l->count; raised < l->count + 2; raised++) {
        double needed = 1e-3 * reach;
        for (const double *row = limits; row < limits + count * (l->count + 3); row += l->count + 3) {
            double value = row[l->count + 2];
            for (size_t k = 0; k < raised; k++)
                value += row[k] * y[k];
            needed = row[raised] == 1 ? fmax(needed, -value) : needed;
        }
        y[raised] = 1.5 * needed;
    }
    return convex_solve(&(convex_problem){l->count + 2, limits, count, .gap = 1e-8 * reach}, y);
}

/* Keeps the weights if exact analysis finds them the best so far. Returns their interval, or NaN when memory
 * ran out. */
static double offer(locus *l, const double *x) {
    weights_job *job = l->job;
    for (size_t k = 0; k < l->count; k++)
        mpfr_set_d(&l->multiples[k], x[k], MPFR_RNDN);
    evs_scheme *method = family_scheme(&job->family, job->order, l->multiples, job->settings.digits);
    if (!method)
        return NAN;
    analysis found;
    const bool done =
        analysis_run(&found, method, &(analysis_rules){.certified_digits = job->settings.digits}, NULL) ==
        EVS_OK;
    const double interval = !done ? NAN : l->imaginary ? found.imaginary_stability : found.real_stability;
    analysis_free(&found);
    if (interval > l->best) {
        l->best = interval;
        evs_scheme_free(job->designed);
        job->designed = method;
    } else {
        evs_scheme_free(method);
    }
    return interval;
}

static bool refine(locus *l, const run_record *winner, double *limits) {
    double y[MAX_AB_STEPS + 2];
    memcpy(y, winner->values, l->count * sizeof *y);
    double reach = winner->residual, margin = least_margin;
    for (int round = 0, widened = 0; round < MOST_PROGRAMMES && widened < MARGINS; round++) {
        if (session_poll(&l->job->session) && l->best > 0)
            break;
        if (!solve_programme(l, limits, choose_sides(l, y, reach, margin, limits), reach, y))
            return false;
        l->job->evaluations++;
        const double before = reach;
        reach = y[l->count + 1];
        if (!(reach > 0 && isfinite(reach)))
            break;
        if (round && reach < before * (1 - 1e-6) && round + MARGINS < MOST_PROGRAMMES &&
            !session_poll(&l->job->session))
            continue;
        const double interval = offer(l, y);
        if (isnan(interval))
            return false;
        if (round && interval * reach > 0.999)
            break;
        margin *= round ? 8 : 1;
        widened += round > 0;
    }
    return true;
}

static bool refine_winners(void *context) {
    locus *l = context;
    const evolution *e = &l->job->evolution;
    double *limits = calloc((l->samples + 2) * (l->count + 3), sizeof *limits);
    bool done = limits;
    for (size_t run = 0; done && run < e->runs && !(l->best > 0 && session_stopped(&l->job->session)); run++)
        if (evolution_record(e, run)->stop != STOP_NOT_STARTED)
            done = !isnan(offer(l, evolution_record(e, run)->values)) &&
                   refine(l, evolution_record(e, run), limits);
    free(limits);
    return done;
}

evs_status locus_search(weights_job *job, bool imaginary, evs_error *error) {
    const size_t count = job->family.freedom, samples = SAMPLES_PER_STEP * job->classical->weights.count + 1;
    locus l = {job,
               imaginary,
               count,
               samples,
               calloc(2 * samples * (count + 1), sizeof(double)),
               .multiples = reals_new(3 * count + 5, job->family.precision + 16 * (mpfr_prec_t)job->order)};
    evs_status status = l.along && l.multiples ? EVS_OK : OUT_OF_MEMORY(error);
    if (status == EVS_OK) {
        l.across = l.along + samples * (count + 1);
        for (size_t i = 0; i < samples; i++)
            fill_sample(&l, i, l.multiples + count);
        const size_t points = samples / COARSER;
        job->problem =
            (problem){count, points, (double)(8 * points * count), KERNEL_GROUP, 0, 0, -1, 1, evaluate, &l};
        job->evolution = (evolution){&job->problem,
                                     {sizeof(evs_evolution), POPULATION, GENERATIONS, STALL, 0},
                                     job->session.settings.seed,
                                     0,
                                     job->session.settings.runs,
                                     NULL};
        session_describe(&job->session, "axis", "%s", imaginary ? "imaginary" : "real");
        status = evolution_run(&job->session, &job->evolution, 1, error);
        job->problem.data = NULL;
    }
    if (status == EVS_OK)
        status = pool_alone(refine_winners, &l, error);
    free(l.along);
    free(l.multiples);
    return status;
}

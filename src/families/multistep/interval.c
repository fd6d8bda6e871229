/* Linear programmes push the locus out from two kinds of start. Evolution finds its best shape in few steps,
 * but not in many. So a design is also grown from the classical weights, one step at a time: a new weight of
 * 0 changes nothing, and so each step can only gain. */
#include "families/multistep/interval.h"

#include "base/error.h"
#include "families/multistep/adams.h"
#include "families/multistep/locus.h"
#include "jobs/pool.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES_PER_STEP = 192, COARSER = 8, MOST_PROGRAMMES = 40, PROGRAMMES_PER_START = 8, MARGINS = 4 };

/* A run need only find the right shape: the programmes then push it out. */
static const strategy_sizes sizes = {.published = {.population = 60, .max_generations = 600, .stall = 80},
                                     .shade = {.population = 56, .max_generations = 600, .stall = 40}};

/* A locus that only touches the axis would cross it after rounding. The margin widens until exact analysis
 * confirms this share of the interval. */
static const double least_margin = 2e-6, widening = 8, confirmed_share = 0.999;

/* While a design grows or evolves, a smaller gain is left to the next step. */
static const double growing_gain = 1e-4, final_gain = 1e-6;

/* Sides chosen for too large a reach let the locus cross where it only touched, and so leave a local optimum.
 */
static const double stretches[] = {1, 1.1, 1.5, 3};

typedef struct interval_job {
    weights_job *job;
    locus locus;
    mpfr_ptr multiples;
    double best; /* interval, by exact analysis */
    double best_x[MAX_AB_STEPS];
} interval_job;

static void set_multiples(const interval_job *s, const double *x) {
    for (size_t k = 0; k < s->locus.count; k++)
        mpfr_set_d(&s->multiples[k], x[k], MPFR_RNDN);
}

/* Keeps the weights if exact analysis finds them the best so far. Returns their interval, or NaN when memory
 * ran out. */
static double offer(interval_job *s, const double *x, double gap) {
    weights_job *job = s->job;
    const size_t digits = job->settings.digits < SPACE_DIGITS ? job->settings.digits : SPACE_DIGITS;
    set_multiples(s, x);
    evs_scheme *method = space_scheme(&job->space, s->multiples, digits, NULL);
    if (!method)
        return NAN;
    analysis found;
    const completed done =
        analysis_run(&found, method, &(analysis_rules){.certified_digits = digits}, NULL) == EVS_OK;
    const double interval = !done                ? NAN
                            : s->locus.imaginary ? analysis_number(&found, "imaginary_stability")
                                                 : analysis_number(&found, "real_stability");
    analysis_free(&found);
    evs_scheme_free(method);
    if (interval > s->best) {
        s->best = interval;
        job->fit.gap = gap;
        memcpy(s->best_x, x, s->locus.count * sizeof *x);
    }
    return interval;
}

static completed refine(interval_job *s, const double *start, double reach) {
    stop_hook *stop = &s->job->deadlines.search.hook;
    double x[MAX_AB_STEPS], margin = least_margin;
    memcpy(x, start, s->locus.count * sizeof *x);
    if (isnan(offer(s, x, 0)))
        return false;
    for (int round = 0, widened = 0; round < MOST_PROGRAMMES && widened < MARGINS && !stop_asked(stop);
         round++) {
        const double before = reach;
        const convex_outcome solved = locus_push(&s->locus, x, &reach, margin, stop);
        s->job->evaluations++;
        if (solved.out_of_memory || !(reach > 0 && isfinite(reach)))
            return !solved.out_of_memory;
        if (round && reach < before * (1 - final_gain) && round + MARGINS < MOST_PROGRAMMES &&
            !stop_asked(stop))
            continue;
        const double interval = offer(s, x, solved.converged ? 0 : solved.gap / reach);
        if (isnan(interval))
            return false;
        if (round && interval * reach > confirmed_share)
            break;
        margin *= round ? widening : 1;
        widened += round > 0;
    }
    return true;
}

static void multiples_of(const weight_space *f, const double *weights, double *x) {
    for (size_t k = 0; k < f->freedom; k++)
        x[k] = weights[f->free_entry[k] - f->right];
}

static void member_weights(const weight_space *f, const double *x, double *weights) {
    for (size_t j = f->right; j < f->entries; j++) {
        weights[j - f->right] = real_to_double(&f->base[j]);
        for (size_t k = 0; k < f->freedom; k++)
            weights[j - f->right] += x[k] * real_to_double(&f->directions[k * f->entries + j]);
    }
}

typedef struct growth {
    double weights[MAX_AB_STEPS];
    double reach;
} growth;

static void keep_if_better(growth *best, const locus *l, const double *x) {
    const double reach = locus_reach(l, x, 1, 1);
    if (reach < best->reach) {
        best->reach = reach;
        member_weights(l->space, x, best->weights);
    }
}

/* `reach` chooses the first sides. */
static completed push_from(weights_job *job, const locus *l, double reach, growth *best) {
    stop_hook *stop = &job->deadlines.search.hook;
    double x[MAX_AB_STEPS];
    multiples_of(l->space, best->weights, x);
    for (int round = 0; round < PROGRAMMES_PER_START && !stop_asked(stop); round++) {
        const double before = reach;
        const convex_outcome solved = locus_push(l, x, &reach, least_margin, stop);
        job->evaluations++;
        if (solved.out_of_memory)
            return false;
        keep_if_better(best, l, x);
        if (round && solved.converged && reach > before * (1 - growing_gain))
            break;
    }
    return true;
}

/* Starts from the weights of one step fewer, or from the classical ones if those are better. */
static completed improve_weights(weights_job *job, const locus *l, growth *best) {
    double classical[MAX_AB_STEPS], x[MAX_AB_STEPS];
    evs_scheme_values(l->space->pattern, "weights", classical, MAX_AB_STEPS);
    multiples_of(l->space, classical, x);
    keep_if_better(best, l, x);
    completed done = true;
    for (size_t i = 0; done && i < COUNT_OF(stretches) && l->count && best->reach < LOCUS_UNSTABLE; i++)
        done = push_from(job, l, best->reach * stretches[i], best);
    return done;
}

static completed add_step(const interval_job *s, size_t steps, growth *best) {
    weights_job *job = s->job;
    stop_hook *stop = &job->deadlines.search.hook;
    evs_scheme *classical = classical_adams_bashforth(steps);
    weight_space f = {0};
    locus l = {0};
    const completed done =
        classical && space_start(&f, &adams_kind, classical, job->order, job->space.precision, stop) &&
        locus_start(&l, &f, job->order, s->locus.imaginary, SAMPLES_PER_STEP / COARSER, stop) &&
        improve_weights(job, &l, best);
    locus_free(&l);
    space_free(&f);
    evs_scheme_free(classical);
    return done || stop_happened(stop);
}

static completed grow(void *context) {
    interval_job *s = context;
    weights_job *job = s->job;
    growth best = {.reach = LOCUS_UNSTABLE};
    for (size_t steps = job->order;
         steps <= weights_of(job->classical)->count && !session_poll(&job->session); steps++)
        if (!add_step(s, steps, &best))
            return false;
    double x[MAX_AB_STEPS];
    multiples_of(&job->space, best.weights, x);
    return best.reach >= LOCUS_UNSTABLE || refine(s, x, best.reach);
}

static completed refine_winners(void *context) {
    interval_job *s = context;
    const run_record *winner;
    completed done = true;
    for (size_t run = 0;
         done && (winner = scouts_record(&s->job->scouts, run)) && !stop_asked(&s->job->deadlines.step.hook);
         run++) {
        if (winner->stop != STOP_NOT_STARTED)
            done = refine(s, winner->values, winner->residual);
    }
    return done;
}

static void evaluate(const void *data, const kernel_set *kernels, const lane_batch *batch, size_t live,
                     void *scratch, double *fitness) {
    (void)kernels;
    (void)scratch;
    for (size_t lane = 0; lane < batch->count; lane++)
        fitness[lane] = lane < live ? locus_reach(data, batch->x + lane, batch->stride, COARSER) : INFINITY;
}

static evs_status evolve(weights_job *job, locus *l, evs_error *error) {
    const size_t points = l->samples / COARSER;
    job->scouts.problem = (problem){.dimensions = l->count,
                                    .points = points,
                                    .cost = (double)(8 * points * l->count),
                                    .batch = KERNEL_GROUP,
                                    .start_low = -1,
                                    .start_high = 1,
                                    .evaluate = evaluate,
                                    .data = l,
                                    .least_gain = growing_gain};
    session_describe(&job->session, "axis", "%s", l->imaginary ? "imaginary" : "real");
    return scouts_run(&job->scouts, &job->session, sizes, error);
}

static evs_status search(interval_job *s, evs_error *error) {
    TRY(pool_alone(grow, s, error));
    TRY(evolve(s->job, &s->locus, error));
    TRY(pool_alone(refine_winners, s, error));
    set_multiples(s, s->best_x);
    return s->best > 0 ? weights_job_certify(s->job, s->multiples, error) : EVS_OK;
}

evs_status interval_search(weights_job *job, bool imaginary, evs_error *error) {
    const weight_space *f = &job->space;
    stop_hook *stop = &job->deadlines.step.hook;
    interval_job s = {.job = job, .multiples = reals_new(f->freedom, f->precision)};
    const completed ready =
        s.multiples && locus_start(&s.locus, f, job->order, imaginary, SAMPLES_PER_STEP, stop);
    const evs_status status = ready ? search(&s, error) : stop_happened(stop) ? EVS_OK : OUT_OF_MEMORY(error);
    locus_free(&s.locus);
    free(s.multiples);
    return status;
}

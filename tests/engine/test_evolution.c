#include "engine/evolution.h"
#include "families/runge_kutta/order_problem.h"
#include "support/reference_kernels.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

enum { SIZE = 37, DIMENSIONS = 10 };

/* Appendix II of the paper, one individual at a time. */
typedef struct plain_run {
    const condition_table *table;
    random_stream stream, own[SIZE];
    double x[SIZE][DIMENSIONS], fitness[SIZE];
    bool fresh[SIZE];
    size_t newcomers[SIZE], reseed, best, evaluations;
    control_means means;
    draw_settings draws;
} plain_run;

static void plain_start(plain_run *r, size_t i) {
    for (size_t d = 0; d < DIMENSIONS; d++)
        r->x[i][d] = random_between(&r->stream, -1, 1);
    r->fresh[i] = true;
}

static void plain_evaluate_if_fresh(plain_run *r, size_t i) {
    if (!r->fresh[i])
        return;
    r->fitness[i] = reference_order_conditions(r->table, NORM_ABSOLUTE, r->x[i]);
    r->fresh[i] = false;
    r->evaluations++;
    if (r->fitness[i] < r->fitness[r->best])
        r->best = i;
}

static void plain_generation(plain_run *r) {
    double before[SIZE][DIMENSIONS];
    memcpy(before, r->x, sizeof before);
    for (size_t k = 0; k < r->reseed; k++)
        plain_evaluate_if_fresh(r, r->newcomers[k]);
    double winners = 0, scales = 0, rates = 0;
    for (size_t i = 0; i < SIZE; i++) {
        const reference_choices choices = reference_draw(MUTATION_RAND, &r->own[i], &r->draws, i, DIMENSIONS);
        double trial[DIMENSIONS];
        reference_build(&choices, &before[0][0], DIMENSIONS, i, DIMENSIONS, trial);
        const double fitness = reference_order_conditions(r->table, NORM_ABSOLUTE, trial);
        r->evaluations++;
        if (fitness > r->fitness[i])
            continue;
        if (fitness < r->fitness[r->best])
            r->best = i;
        memcpy(r->x[i], trial, sizeof trial);
        r->fitness[i] = fitness;
        winners++;
        scales += choices.scale;
        rates += choices.rate;
    }
    if (winners)
        r->means = (control_means){scales / winners, rates / winners};
    r->draws.spread = 0.1;
    for (size_t k = 0; k < r->reseed;) {
        const size_t i = random_below(&r->stream, SIZE);
        if (i != r->best && !r->fresh[i])
            plain_start(r, r->newcomers[k++] = i);
    }
}

static size_t plain_evolution(plain_run *r, size_t stall, size_t most) {
    random_stream jumped = r->stream;
    for (size_t i = 0; i < SIZE; i++) {
        random_jump(&jumped);
        r->own[i] = jumped;
        plain_start(r, i);
        plain_evaluate_if_fresh(r, i);
    }
    size_t generation = 0;
    for (size_t idle = 0; idle < stall && generation < most; generation++) {
        const double best = r->fitness[r->best];
        plain_generation(r);
        idle = r->fitness[r->best] < best ? 0 : idle + 1;
    }
    return generation;
}

static run_plan published(const problem *p, size_t population, size_t max_generations, size_t stall) {
    return plan_of(p, &published_strategy, (run_sizes){population, max_generations, stall});
}

static void run_with(evolution *e, size_t threads, const char *kernels, evs_progress_fn progress) {
    const evs_search search = {sizeof search, e->seed, e->runs, threads, kernels, .progress = progress};
    session s;
    cr_assert(session_start(&s, &search, 1, NULL) == EVS_OK);
    cr_assert(evolution_run(&s, e, 1, NULL) == EVS_OK);
}

Test(engine_evolution, equals_the_plain_algorithm_on_every_kernel_set_and_thread_count) {
    order_problem posed = {0};
    cr_assert(order_problem_start(&posed, 4, 4, NULL) == EVS_OK);
    posed.problem.cost = 1e6; /* costly enough that idle threads share its generations */
    for (size_t set = 0; kernels_available(set); set++)
        for (size_t threads = 1; threads <= 3; threads++) {
            /* The paper's settings, nobody re-seeded, and everybody but the best. */
            const size_t reseed = threads == 1 ? 5 : threads == 2 ? 0 : SIZE - 1;
            const control_means first = threads == 1 ? (control_means){0.6, 0.25} : (control_means){0.3, 1};
            evolution e = {.plan = published(&posed.problem, SIZE, 300, 20 * threads * threads),
                           .seed = 11,
                           .first_run = set,
                           .runs = 2};
            if (threads > 1)
                e.plan.population = (population_settings){&published_strategy, SIZE, reseed, first};
            run_with(&e, threads, kernels_available(set)->name, NULL);
            for (size_t run = 0; run < e.runs; run++) {
                plain_run plain = {.table = &posed.table,
                                   .stream = random_for_run(11, set + run),
                                   .reseed = reseed,
                                   .means = first,
                                   .draws = {.population = SIZE, .means = &plain.means}};
                const size_t generations = plain_evolution(&plain, e.plan.stall, 300);
                const run_record *record = evolution_record(&e, run);
                cr_assert(record->generations == generations && record->evaluations == plain.evaluations);
                cr_assert(record->stop == (generations < 300 ? STOP_STALLED : STOP_MAX_GENERATIONS));
                cr_assert(record->residual == plain.fitness[plain.best]);
                cr_assert_arr_eq(record->values, plain.x[plain.best], sizeof plain.x[0]);
            }
            evolution_free(&e);
        }
    order_problem_free(&posed);
}

/* Zero near 0.5, and not finite on the negative side. */
static void pitted(const void *data, const kernel_set *kernels, const lane_batch *batch, size_t live,
                   void *scratch, double *fitness) {
    (void)kernels, (void)live, (void)scratch;
    for (size_t i = 0; i < batch->count; i++) {
        const double x = batch->x[i];
        fitness[i] = x < -0.5 ? NAN : x < 0 ? -INFINITY : fmax(fabs(x - 0.5) - 1e-6, *(const double *)data);
    }
}

static problem pitted_problem(const double *floor) {
    return (problem){.dimensions = 1,
                     .points = 1,
                     .cost = 1,
                     .batch = KERNEL_GROUP,
                     .start_low = -1,
                     .start_high = 1,
                     .evaluate = pitted,
                     .data = floor};
}

Test(engine_evolution, ranks_nan_and_infinity_last_and_stops_at_zero) {
    const problem p = pitted_problem(&(double){0});
    evolution e = {.plan = published(&p, 60, 5000, 5000), .seed = 1, .first_run = 0, .runs = 1};
    run_with(&e, 1, NULL, NULL);
    const run_record *record = evolution_record(&e, 0);
    cr_assert(record->stop == STOP_EXACT && record->residual == 0 && fabs(record->values[0] - 0.5) < 2e-6);
    evolution_free(&e);
}

Test(engine_evolution, a_long_history_is_thinned_not_grown) {
    const problem p = pitted_problem(&(double){1e-3});
    evolution brief = {.plan = published(&p, 10, 100, 20000), .seed = 1, .first_run = 0, .runs = 1};
    evolution lengthy = {.plan = published(&p, 10, 10000, 20000), .seed = 1, .first_run = 0, .runs = 1};
    brief.plan.keep_history = lengthy.plan.keep_history = true;
    run_with(&brief, 1, NULL, NULL);
    run_with(&lengthy, 1, NULL, NULL);
    cr_assert(evolution_record(&brief, 0)->history_count == 101);
    cr_assert(evolution_record(&lengthy, 0)->history_stride == 4 &&
              evolution_record(&lengthy, 0)->history_count == 2501);
    for (size_t k = 0; k <= 25; k++)
        cr_assert(evolution_history(&lengthy, 0)[k] == evolution_history(&brief, 0)[4 * k]);
    evolution_free(&brief);
    evolution_free(&lengthy);
}

static int stop_at_once(const evs_progress *progress, void *user) {
    (void)progress, (void)user;
    return 1;
}

Test(engine_evolution, a_search_stopped_at_once_still_has_a_best) {
    order_problem posed = {0};
    cr_assert(order_problem_start(&posed, 4, 4, NULL) == EVS_OK);
    posed.problem.cost = 1e9;
    evolution e = {.plan = published(&posed.problem, 100, 100, 100), .seed = 1, .first_run = 0, .runs = 3};
    run_with(&e, 1, NULL, stop_at_once);
    cr_assert(evolution_record(&e, 0)->stop == STOP_INTERRUPTED &&
              isfinite(evolution_record(&e, 0)->residual));
    cr_assert(evolution_record(&e, 0)->evaluations == posed.problem.batch);
    cr_assert(evolution_record(&e, 1)->stop == STOP_NOT_STARTED && evolution_best_run(&e) == 0);
    order_problem_free(&posed);
    evolution_free(&e);
}

#include "engine/evolution.h"
#include "families/runge_kutta/order_problem.h"
#include "support/reference_kernels.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

enum { SIZE = 45, ELITE = 4, STAGES = 4, DIMENSIONS = 10, GENERATIONS = 400 };

/* SHADE with restarts, one individual at a time. */
typedef struct plain_run {
    const order_problem *posed;
    random_stream stream, own[SIZE];
    double x[2 * SIZE][DIMENSIONS], fitness[SIZE]; /* the archive follows the population */
    control_means means[KERNEL_MEMORIES];
    size_t age, archived, best;
    double residual, champion[DIMENSIONS];
    size_t restarts;
} plain_run;

static double squares(const plain_run *r, const double *x) {
    return reference_order_conditions(&r->posed->table, NORM_SQUARES, x);
}

static void plain_start(plain_run *r) {
    r->age = r->archived = r->best = 0;
    for (size_t k = 0; k < KERNEL_MEMORIES; k++)
        r->means[k] = (control_means){0.5, 0.9};
    for (size_t i = 0; i < SIZE; i++) {
        for (size_t d = 0; d < DIMENSIONS; d++)
            r->x[i][d] = random_between(&r->stream, -1, 1);
        r->fitness[i] = squares(r, r->x[i]);
        r->best = r->fitness[i] < r->fitness[r->best] ? i : r->best;
    }
}

/* The order of the elite is the engine's own affair, so it is taken from there, and its members are checked.
 */
static void check_elite(const plain_run *r, const population *pop) {
    cr_assert(pop->elite_count == ELITE);
    for (size_t k = 0; k < ELITE; k++) {
        size_t better = 0;
        for (size_t i = 0; i < SIZE; i++)
            better += r->fitness[i] < r->fitness[pop->elite[k]];
        cr_assert(better < ELITE);
        for (size_t other = 0; other < k; other++)
            cr_assert(pop->elite[other] != pop->elite[k]);
    }
}

static void plain_generation(plain_run *r, const uint32_t *elite) {
    double before[2 * SIZE][DIMENSIONS], sums[4] = {0};
    memcpy(before, r->x, sizeof before);
    const draw_settings draws = {
        SIZE, r->means, 0.1, ++r->age, elite, ELITE, r->archived < SIZE ? r->archived : SIZE};
    for (size_t i = 0; i < SIZE; i++) {
        const reference_choices c =
            reference_draw(MUTATION_CURRENT_TO_PBEST, &r->own[i], &draws, i, DIMENSIONS);
        double trial[DIMENSIONS];
        reference_build(&c, &before[0][0], DIMENSIONS, i, DIMENSIONS, trial);
        const double fitness = squares(r, trial), gain = r->fitness[i] - fitness;
        if (gain < 0)
            continue;
        r->best = fitness < r->fitness[r->best] ? i : r->best;
        memcpy(r->x[SIZE + r->archived++ % SIZE], r->x[i], sizeof trial);
        memcpy(r->x[i], trial, sizeof trial);
        r->fitness[i] = fitness;
        sums[0] += gain * c.scale * c.scale;
        sums[1] += gain * c.scale;
        sums[2] += gain * c.rate * c.rate;
        sums[3] += gain * c.rate;
    }
    control_means *renewed = &r->means[(r->age - 1) % KERNEL_MEMORIES];
    renewed->scale = sums[1] > 0 ? sums[0] / sums[1] : renewed->scale;
    renewed->rate = sums[3] > 0 ? sums[2] / sums[3] : renewed->rate;
}

static void step(population *pop, void *scratch) {
    for (size_t batch = 0; batch * pop->problem->batch < SIZE; batch++) {
        population_build(pop, batch, scratch);
        population_evaluate(pop, batch, scratch);
    }
    population_select(pop);
}

/* Runs the plain algorithm, with a population of the engine's in step for the order of its elite. */
static void plain_evolution(plain_run *r, const run_plan *plan) {
    static _Alignas(KERNEL_ALIGNMENT) char scratch[1 << 16];
    population pop;
    cr_assert(population_start(&pop, plan->problem, kernels_find(NULL), &plan->population, r->stream));
    random_stream jumped = r->stream;
    for (size_t i = 0; i < SIZE; i++) {
        random_jump(&jumped);
        r->own[i] = jumped;
    }
    double mark = 0;
    for (size_t generation = 0, idle = plan->stall; generation <= GENERATIONS; generation++) {
        const bool starts = idle == plan->stall;
        if (starts && generation) {
            population_restart(&pop);
            r->restarts++;
        }
        if (starts)
            plain_start(r);
        else
            plain_generation(r, pop.elite);
        step(&pop, scratch);
        check_elite(r, &pop);
        const bool gains = starts || r->fitness[r->best] <= (1 - plan->problem->least_gain) * mark;
        mark = gains ? r->fitness[r->best] : mark;
        idle = gains ? 0 : idle + 1;
        const double residual = reference_order_conditions(&r->posed->table, NORM_ABSOLUTE, r->x[r->best]);
        if (residual < r->residual) {
            r->residual = residual;
            memcpy(r->champion, r->x[r->best], sizeof r->champion);
        }
    }
    population_free(&pop);
}

Test(engine_shade, equals_the_plain_algorithm_on_every_kernel_set_and_thread_count) {
    order_problem posed = {0};
    cr_assert(order_problem_start(&posed, STAGES, 4, NULL) == EVS_OK);
    posed.problem.cost = 1e6; /* costly enough that idle threads share its generations */
    size_t restarts = 0;
    for (size_t set = 0; kernels_available(set); set++)
        for (size_t threads = 1; threads <= 3; threads++) {
            evolution e = {.plan = plan_of(&posed.problem, &shade_strategy,
                                           (run_sizes){SIZE, GENERATIONS, 10 * threads}),
                           .seed = 5,
                           .first_run = set,
                           .runs = 2};
            e.plan.target = 1e-300; /* never met, so that every stall is a restart */
            const evs_search search = {sizeof search, e.seed, e.runs, threads,
                                       .kernels = kernels_available(set)->name};
            session s;
            cr_assert(session_start(&s, &search, 1, NULL) == EVS_OK &&
                      evolution_run(&s, &e, 1, NULL) == EVS_OK);
            for (size_t run = 0; run < e.runs; run++) {
                plain_run plain = {
                    .posed = &posed, .stream = random_for_run(5, set + run), .residual = INFINITY};
                plain_evolution(&plain, &e.plan);
                const run_record *record = evolution_record(&e, run);
                cr_assert(record->stop == STOP_MAX_GENERATIONS &&
                          record->evaluations == SIZE * (GENERATIONS + 1));
                cr_assert(record->residual == plain.residual);
                cr_assert_arr_eq(record->values, plain.champion, sizeof plain.champion);
                restarts += plain.restarts;
            }
            evolution_free(&e);
        }
    cr_assert(restarts > 0);
    order_problem_free(&posed);
}

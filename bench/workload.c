#include "bench/workload.h"

#include "base/error.h"
#include "base/system.h"
#include "engine/evolution.h"
#include "families/multistep/adams.h"
#include "families/runge_kutta/order_problem.h"
#include "families/stencil/stencil.h"

#include <math.h>
#include <string.h>

typedef struct problem_data {
    training training;
    order_problem order;
    char name[NAME_BYTES];
} problem_data;

static void release(void *data) {
    problem_data *d = data;
    training_free(&d->training);
    order_problem_free(&d->order);
}

static evs_status sample_bell(training *t, workload_kind kind, size_t points, evs_error *error) {
    session s;
    TRY(session_start(&s, NULL, 1, error));
    const sampling where = {.function = target_at(0), .points = points};
    if (kind == ADAMS_5)
        return training_for_adams(t, &s, &where, 5, error);
    numbers offsets = {0};
    evs_status status = numbers_parse_list(&offsets, "-3:-1,1:3", 6, error);
    if (status == EVS_OK)
        status = training_for_stencil(t, &s, &where, &offsets, 1, error);
    numbers_free(&offsets);
    return status;
}

workload *workload_tableau(bench *b, size_t order, size_t stages) {
    problem_data *d = bench_keep(b, sizeof *d, release);
    snprintf(d->name, sizeof d->name, "order%zu-in-%zu", order, stages);
    bench_check(b, order_problem_start(&d->order, stages, order, &b->error));
    return workload_copy(b, &(workload){.name = d->name,
                                        .problem = d->order.problem,
                                        .strategy = &published_strategy,
                                        .population = order_problem_sizes(order).published.population,
                                        .generations = 400,
                                        .runs = 1,
                                        .threads = 1});
}

workload *workload_make(bench *b, workload_kind kind, size_t points) {
    if (kind == ORDER_5) {
        workload *w = workload_tableau(b, 5, 6);
        w->name = "rk6";
        return w;
    }
    static const struct {
        const char *name;
        size_t points, generations;
    } kinds[] = {{"central6", STENCIL_POINTS, 200}, {"ab5", ADAMS_POINTS, 30}};
    training *t = &((problem_data *)bench_keep(b, sizeof(problem_data), release))->training;
    bench_check(b, sample_bell(t, kind, points ? points : kinds[kind].points, &b->error));
    return workload_copy(b,
                         &(workload){.name = kinds[kind].name,
                                     .problem = t->problem,
                                     .table = &t->table,
                                     .strategy = &published_strategy,
                                     .population = training_sizes(t->problem.dimensions).published.population,
                                     .generations = kinds[kind].generations,
                                     .runs = 1,
                                     .threads = 1});
}

workload *workload_with_shade(bench *b, const workload *w) {
    workload *copy = workload_copy(b, w);
    copy->strategy = &shade_strategy;
    return copy;
}

workload *workload_copy(bench *b, const workload *w) {
    return memcpy(bench_keep(b, sizeof *w, NULL), w, sizeof *w);
}

run_plan workload_plan(const workload *w) {
    return plan_of(&w->problem, w->strategy,
                   (run_sizes){.population = w->population,
                               .max_generations = w->generations,
                               .stall = w->generations + 1});
}

timed_run workload_run(bench *b, const workload *w, uint64_t seed) {
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.threads = w->threads;
    evolution e = {.plan = workload_plan(w), .seed = seed, .runs = w->runs};
    timed_run t = {.seconds = NAN};
    session s;
    if (bench_check(b, session_start(&s, &search, w->runs, &b->error)) &&
        bench_check(b, evolution_run(&s, &e, 1, &b->error))) {
        t.seconds = session_seconds(&s);
        t.residual = evolution_record(&e, evolution_best_run(&e))->residual;
        for (size_t run = 0; run < e.runs; run++)
            t.evaluations += (double)evolution_record(&e, run)->evaluations;
    }
    evolution_free(&e);
    return t;
}

double sample_evaluations(bench *b, void *data) {
    const timed_run t = workload_run(b, data, b->round + 1);
    return t.evaluations / t.seconds;
}

double rate_of(double (*step)(void *data), void *data) {
    step(data); /* warms the caches and the vector units */
    const double start = system_seconds();
    double work = 0;
    double seconds;
    do {
        work += step(data);
        seconds = system_seconds() - start;
    } while (seconds < 2e-3);
    return work / seconds;
}

static double peak_step(void *data) {
    _Alignas(KERNEL_ALIGNMENT) double sink[KERNEL_GROUP] = {1, 1, 1, 1, 1, 1, 1, 1};
    return ((const kernel_set *)data)->fma_peak(20000, sink);
}

double sample_fma_peak(bench *b, void *data) {
    (void)b;
    return rate_of(peak_step, data);
}

/* On Intel the two additions of each point compete with its FMAs for the same ports. */
double target_share(const bench *b, const workload *w, double stated) {
    const double weights = (double)w->problem.dimensions;
    return b->machine.intel && w->table ? stated * weights / (weights + 2) : stated;
}

double target_speedup(const bench *b, const workload *w, double stated) {
    if (strcmp(b->machine.kernels, "avx512") == 0)
        return target_share(b, w, stated);
    return strcmp(b->machine.kernels, "avx2") == 0 ? target_share(b, w, stated) / 2 : 0;
}

/* The time to a residual of 1e-13 at order 5 in 6 stages, on one thread: --strategy shade against pagmo's
 * algorithms on the same weighted squares. Each side starts again until it arrives. Both are charged
 * processor time, since a busy machine delays a long run more than a short one. */
#include "base/bounds.h"
#include "bench/program.h"
#include "bench/suites.h"

#include <evoscheme/evolve.h>

#include <math.h>
#include <time.h>

static const double wanted_residual = 1e-13, wanted_speedup = 15;

/* About twice what the best of them needs. One that is cut short counts with this, which flatters it. */
static const double most_seconds = 3;

enum { SEEDS_A_ROUND = 1000, MOST_GENERATIONS = 20000 };

typedef struct rival {
    const char *algorithm;
    size_t population;
    bool is_close; /* the others get a fifth of the samples, since they use up their time */
} rival;

static const rival rivals[] = {
    {"cmaes", 50, true}, {"de", 100, false}, {"de1220", 100, false}, {"sade", 100, true}};

static timed_run run_ours(bench *b, uint64_t seed) {
    const evs_rk_problem problem = {.size = sizeof problem, .stages = 6, .order = 5};
    const evs_evolution evolution = {
        .size = sizeof evolution, .strategy = "shade", .target = wanted_residual};
    const evs_search search = {.size = sizeof search, .seed = seed, .runs = 1, .threads = 1};
    evs_result *result = NULL;
    timed_run t = {.seconds = NAN};
    const clock_t start = clock();
    if (bench_check(b, evs_evolve_rk(&problem, &evolution, &search, &result, &b->error)))
        t = (timed_run){.seconds = (double)(clock() - start) / CLOCKS_PER_SEC,
                        .residual = evs_result_number(result, "residual")};
    evs_result_free(result);
    return t;
}

/* `data` is a rival, or NULL for evoscheme. */
static double sample_arrival(bench *b, void *data) {
    const rival *r = data;
    double spent = 0;
    for (size_t seed = b->round * SEEDS_A_ROUND + 1; spent < (b->quick ? 0.1 : most_seconds); seed++) {
        const timed_run t = r ? peer_time(b, "pagmo", "%s rk6-squares %zu %d %zu %g", r->algorithm,
                                          r->population, MOST_GENERATIONS, seed, wanted_residual)
                              : run_ours(b, seed);
        spent += t.seconds;
        if (b->status != EVS_OK || t.residual <= wanted_residual)
            return spent;
    }
    b->gave_up = true;
    return spent;
}

void suite_race(bench *b) {
    const size_t repeats = b->repeats;
    for (size_t i = 0; i < COUNT_OF(rivals) && peer_is_installed("pagmo"); i++) {
        const rival *r = &rivals[i];
        b->repeats = r->is_close ? repeats : (repeats + 4) / 5;
        bench_case ours = {.unit = "s", .sample = sample_arrival, .tolerance = 0.6}, theirs = ours;
        theirs.data = (void *)r;
        ours.yardstick = bench_add(b, theirs, "race/rk6/pagmo-%s", r->algorithm);
        ours.target = wanted_speedup;
        bench_add(b, ours, "race/rk6/against-pagmo-%s", r->algorithm);
    }
}

/* Against other libraries with the same population: throughput, and the time to reach the same residual. */
#include "bench/program.h"
#include "bench/suites.h"

#include <math.h>
#include <string.h>

typedef struct contestant {
    const peer *peer; /* NULL for evoscheme */
    const workload *workload;
} contestant;

static timed_run attempt(bench *b, const contestant *c, size_t generations, uint64_t seed) {
    workload w = *c->workload;
    w.generations = generations;
    return c->peer ? peer_run(b, c->peer, &w, seed) : workload_run(b, &w, seed);
}

static double sample_throughput(bench *b, void *data) {
    const contestant *c = data;
    const timed_run t = attempt(b, c, c->workload->generations / (c->peer ? 4 : 1), b->round + 1);
    return t.evaluations / t.seconds;
}

/* Restarts with new seeds until the target is reached or the budget is spent. */
static double sample_arrival(bench *b, void *data) {
    enum { PACING_GENERATIONS = 20, SEEDS_A_ROUND = 100000 };
    const contestant *c = data;
    const double budget = b->quick ? 0.2 : 5;
    const double pace = attempt(b, c, PACING_GENERATIONS, 1).seconds / PACING_GENERATIONS;
    double spent = 0;
    for (uint64_t seed = b->round * SEEDS_A_ROUND + 1; spent < budget && b->status == EVS_OK; seed++) {
        const double affordable = fmax((budget - spent) / pace, 0.1 * budget / pace) + 1;
        const timed_run t = attempt(b, c, (size_t)fmin(affordable, (double)c->workload->generations), seed);
        spent += t.seconds;
        if (t.residual <= c->workload->problem.target)
            return spent;
    }
    b->gave_up = true;
    return spent;
}

static void add_contests(bench *b, const char *suite, bench_case c, const workload *w, double over_pagmo) {
    for (size_t i = 0; peer_at(i); i++) {
        const peer *p = peer_at(i);
        contestant *sides = bench_keep(b, 2 * sizeof *sides, NULL);
        sides[0] = (contestant){p, w};
        sides[1] = (contestant){NULL, w};
        bench_case ours = c;
        c.data = &sides[0];
        ours.data = &sides[1];
        ours.yardstick = bench_add(b, c, "%s/%s/%s-%s", suite, w->name, p->program, p->algorithm);
        ours.target = strcmp(p->program, "pagmo") == 0 ? target_speedup(b, w, over_pagmo) : 0;
        bench_add(b, ours, "%s/%s/against-%s-%s", suite, w->name, p->program, p->algorithm);
    }
}

void suite_peers(bench *b) {
    const bench_case c = {.unit = "evaluations/s", .sample = sample_throughput, .tolerance = 0.4};
    add_contests(b, "peers", c, workload_make(b, CENTRAL_6, 0), 5);
    add_contests(b, "peers", c, workload_make(b, ORDER_5, 0), 40);
}

void suite_arrival(bench *b) {
    if (!peer_at(0))
        return;
    const bench_case c = {.unit = "s", .sample = sample_arrival, .tolerance = 0.6};
    workload *stencil = workload_make(b, CENTRAL_6, 0);
    stencil->generations = 2500;
    workload search = *stencil;
    search.runs = 10;
    stencil->problem.target = 1.02 * workload_run(b, &search, 0).residual + 2e-11;
    add_contests(b, "arrival", c, stencil, 0);

    workload *tableau = workload_make(b, ORDER_5, 0);
    tableau->generations = 20000;
    tableau->problem.target = 1e-2;
    add_contests(b, "arrival", c, tableau, 0);
}

/* Whole runs on one thread, against the plain baseline and the FMA peak. */
#include "base/system.h"
#include "bench/baseline_de.h"
#include "bench/suites.h"
#include "bench/workload.h"

/* Fewer generations keep the baseline's samples about as short as the engine's. */
static double sample_baseline(bench *b, void *data) {
    const workload *w = data;
    const size_t generations = w->generations / 6;
    const double start = system_seconds();
    const plain_outcome outcome =
        w->table ? plain_evolve_training(w->table, w->population, generations, b->round + 1)
                 : plain_evolve_order5(w->population, generations, b->round + 1);
    return (double)outcome.evaluations / (system_seconds() - start);
}

static double sample_points(bench *b, void *data) {
    return sample_evaluations(b, data) * (double)((const workload *)data)->problem.points;
}

/* The multiplications that the order conditions need, each of which takes the place of an FMA. A tree has one
 * for each stage that is not structurally zero in b . g, as many again if g is a product, and a triangle of
 * them in A g if it is grafted. The single node's g is all ones, and needs none. */
static double multiplications(const condition_table *table) {
    size_t sum = 0;
    for (size_t t = 1; t < table->count; t++) {
        const size_t live = table->stages - table->trees[t].depth;
        sum += (table->trees[t].left ? 2 * live : live) + (t < table->subtrees ? live * (live - 1) / 2 : 0);
    }
    return (double)sum;
}

static double sample_multiplications(bench *b, void *data) {
    return sample_evaluations(b, data) * multiplications(((const workload *)data)->problem.data);
}

static void add_tableau(bench *b, workload *w, sampler sample, bench_case *peak) {
    const bool is_share = sample == sample_multiplications;
    bench_add(b,
              (bench_case){.unit = is_share ? "FMA/s" : "evaluations/s",
                           .sample = sample,
                           .data = w,
                           .yardstick = peak,
                           .ratio_scale = is_share ? 1 : 1000,
                           .tolerance = UNLIKE_TOLERANCE},
              "runs/%s/%s", w->name, is_share ? "multiplications" : "evaluations");
}

static double sample_gauge(bench *b, void *data) {
    const workload *w = data;
    return sample_baseline(b, data) * (double)(w->table->points * w->table->weights) /
           sample_fma_peak(b, (void *)kernels_find(NULL));
}

bench_case core_gauge(bench *b) {
    return (bench_case){
        .name = "core gauge", .unit = "", .sample = sample_gauge, .data = workload_make(b, CENTRAL_6, 0)};
}

void suite_runs(bench *b) {
    bench_case *peak = bench_add(
        b, (bench_case){.unit = "FMA/s", .sample = sample_fma_peak, .data = (void *)kernels_find(NULL)},
        "runs/fma-peak");
    for (workload_kind kind = 0; kind < WORKLOAD_KINDS; kind++) {
        workload *w = workload_make(b, kind, 0);
        bench_case *baseline =
            bench_add(b, (bench_case){.unit = "evaluations/s", .sample = sample_baseline, .data = w},
                      "runs/%s/baseline", w->name);
        bench_add(b,
                  (bench_case){.unit = "evaluations/s",
                               .sample = sample_evaluations,
                               .data = w,
                               .yardstick = baseline,
                               .target = target_speedup(b, w, w->table ? 10 : 8)},
                  "runs/%s/evaluations", w->name);
        /* A training point takes one FMA for each weight, so its ratio is a share of the peak. */
        bench_add(b,
                  (bench_case){.unit = "points/s",
                               .sample = sample_points,
                               .data = w,
                               .yardstick = peak,
                               .ratio_scale = w->table ? (double)w->table->weights : 1000,
                               .target = w->table ? target_share(b, w, 0.7) : 0,
                               .tolerance = w->table ? 0 : UNLIKE_TOLERANCE},
                  "runs/%s/points", w->name);
    }
    add_tableau(b, workload_make(b, ORDER_5, 0), sample_multiplications, peak);
    add_tableau(b, workload_tableau(b, 4, 6), sample_evaluations, peak);
    add_tableau(b, workload_tableau(b, 6, 7), sample_evaluations, peak);
}

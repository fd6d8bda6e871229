/* Each kernel alone, on each instruction set, against that set's FMA peak. */
#include "bench/rig.h"
#include "bench/suites.h"

#include <string.h>

typedef struct kernel_call {
    double (*step)(void *data);
    void *rig;
} kernel_call;

static double sample_call(bench *b, void *data) {
    (void)b;
    const kernel_call *call = data;
    return rate_of(call->step, call->rig);
}

static void add_set(bench *b, const kernel_set *set, workload *const loads[WORKLOAD_KINDS]) {
    bench_case *peak =
        bench_add(b, (bench_case){.unit = "FMA/s", .sample = sample_fma_peak, .data = (void *)set},
                  "kernels/%s/fma-peak", set->name);
    /* A training sum's ratio is its share of the peak. The others' is their work in the time of 1,000 FMAs.
     */
    static const struct {
        const char *name, *unit;
        double (*step)(void *data);
        workload_kind kind;
        double target;
    } rows[] = {{"training-central6", "points/s", rig_evaluate, CENTRAL_6, 0.85},
                {"training-ab5", "points/s", rig_evaluate, ADAMS_5, 0},
                {"conditions-rk6", "points/s", rig_evaluate, ORDER_5, 0},
                {"draw-rk6", "trials/s", rig_draw, ORDER_5, 0},
                {"build-rk6", "trials/s", rig_build, ORDER_5, 0}};
    const bool has_targets = strncmp(set->name, "avx", 3) == 0;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        const workload *w = loads[rows[i].kind];
        kernel_call *call = bench_keep(b, sizeof *call, NULL);
        *call = (kernel_call){rows[i].step, rig_make(b, w, set)};
        bench_add(b,
                  (bench_case){.unit = rows[i].unit,
                               .sample = sample_call,
                               .data = call,
                               .yardstick = peak,
                               .ratio_scale = w->table ? (double)w->table->weights : 1000,
                               .target = has_targets ? target_share(b, w, rows[i].target) : 0,
                               .tolerance = w->table && has_targets ? 0 : UNLIKE_TOLERANCE,
                               .own_kernels = true},
                  "kernels/%s/%s", set->name, rows[i].name);
    }
}

void suite_kernels(bench *b) {
    workload *loads[WORKLOAD_KINDS];
    for (workload_kind kind = 0; kind < WORKLOAD_KINDS; kind++)
        loads[kind] = workload_make(b, kind, 0);
    for (size_t i = 0; kernels_available(i) && b->status == EVS_OK; i++)
        add_set(b, kernels_available(i), loads);
}

/* The work whose instructions are counted. Valgrind does an FMA in software, so each piece is small; but it
 * is large enough that what a search asks of the system, which differs between machines, hardly shows. */
#include "base/error.h"
#include "bench/counts.h"
#include "bench/rig.h"

#include <evoscheme/evoscheme.h>

static void begin(const char *group, const char *name) {
    printf("counts/%s/%s\n", group, name);
    counts_mark();
}

static void count_kernel(bench *b, const char *name, double (*step)(void *data), void *rig) {
    if (b->status != EVS_OK)
        return;
    begin("kernels", name);
    step(rig);
    counts_mark();
}

static void count_run(bench *b, const char *name, const workload *w, size_t generations) {
    if (b->status != EVS_OK)
        return;
    workload cut = *w;
    cut.generations = generations;
    begin("runs", name);
    workload_run(b, &cut, 1);
    counts_mark();
}

static void count_evolution(bench *b) {
    const workload *central6 = workload_make(b, CENTRAL_6, 0), *ab5 = workload_make(b, ADAMS_5, 0);
    const workload *rk6 = workload_make(b, ORDER_5, 0), *rk6_shade = workload_with_shade(b, rk6);
    const workload *order4 = workload_tableau(b, 4, 6), *order6 = workload_tableau(b, 6, 7);
    if (b->status != EVS_OK)
        return;
    const kernel_set *avx2 = kernels_find("avx2");
    void *published = rig_make(b, rk6, avx2), *shade = rig_make(b, rk6_shade, avx2);
    count_kernel(b, "training-central6", rig_evaluate, rig_make(b, central6, avx2));
    count_kernel(b, "training-ab5", rig_evaluate, rig_make(b, ab5, avx2));
    count_kernel(b, "conditions-rk6", rig_evaluate, published);
    count_kernel(b, "conditions-order4-in-6", rig_evaluate, rig_make(b, order4, avx2));
    count_kernel(b, "conditions-order6-in-7", rig_evaluate, rig_make(b, order6, avx2));
    count_kernel(b, "squares-rk6", rig_evaluate, shade);
    count_kernel(b, "draw-rk6", rig_draw, published);
    count_kernel(b, "draw-rk6-shade", rig_draw, shade);
    count_kernel(b, "build-rk6", rig_build, published);
    count_kernel(b, "build-rk6-shade", rig_build, shade);
    count_kernel(b, "compare-rk6", rig_compare, published);
    count_kernel(b, "copy-winners-rk6", rig_copy_winners, published);

    count_run(b, "central6", central6, 30);
    count_run(b, "central6-shade", workload_with_shade(b, central6), 30);
    count_run(b, "ab5", ab5, 6);
    count_run(b, "rk6", rk6, 150);
    count_run(b, "rk6-shade", rk6_shade, 150);
    count_run(b, order4->name, order4, 150);
    count_run(b, order6->name, order6, 60);
}

static evs_search one_thread(size_t runs) {
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.threads = 1;
    search.runs = runs;
    return search;
}

static void design_tableau(bench *b, size_t order, size_t stages, size_t runs) {
    const evs_rk_goal goal = {.size = sizeof goal, .order = order, .stages = stages};
    const evs_search search = one_thread(runs);
    evs_result *result = NULL;
    bench_check(b, evs_design_rk(&goal, NULL, &search, &result, &b->error));
    evs_result_free(result);
}

static void design_stencil(bench *b) {
    evs_fd_goal goal = EVS_FD_GOAL_DEFAULTS;
    goal.offsets = "-6:6";
    goal.band = 1.5;
    const evs_search search = one_thread(0);
    evs_result *result = NULL;
    bench_check(b, evs_design_fd(&goal, NULL, &search, &result, &b->error));
    evs_result_free(result);
}

/* Loading is left out, since its cost follows the size of the catalogue. */
static void count_check(bench *b, const char *name) {
    evs_scheme *scheme = NULL;
    if (b->status != EVS_OK || !bench_check(b, evs_scheme_load(name, &scheme, &b->error)))
        return;
    evs_result *result = NULL;
    begin("check", name);
    bench_check(b, evs_check((const evs_scheme *const[]){scheme}, 1, NULL, &result, &b->error));
    counts_mark();
    evs_result_free(result);
    evs_scheme_free(scheme);
}

evs_status counts_do_work(bench *b) {
    if (kernels_find(NULL) != kernels_find("avx2"))
        return FAIL(&b->error, EVS_SYSTEM_ERROR, "this Valgrind does not run the AVX2 kernels by default");
    json_object_seed(1); /* otherwise its hash tables differ from run to run */
    count_evolution(b);
    count_check(b, "verner87");
    count_check(b, "bogey-bailly13");

    /* These come last: they read the system's files, which leaves the heap in a state of the machine's own.
     */
    design_tableau(b, 2, 2, 1); /* loads OpenBLAS */
    begin("design", "rk-order6");
    design_tableau(b, 6, 7, 8);
    counts_mark();
    begin("design", "fd-13-points");
    design_stencil(b);
    counts_mark();
    return b->status;
}

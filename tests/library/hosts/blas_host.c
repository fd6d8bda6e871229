/* A host that uses OpenBLAS itself. Its thread count must neither change a design nor be changed by one. */
#include <cblas.h>
#include <evoscheme/evoscheme.h>
#include <omp.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* Large enough that OpenBLAS would share its factorisations among threads. */
static evs_result *design_with(int blas_threads, bool *kept) {
    openblas_set_num_threads(blas_threads);
    const int blas = openblas_get_num_threads();
    const int openmp = omp_get_max_threads();
    evs_rk_goal goal = EVS_RK_GOAL_DEFAULTS;
    goal.order = 5;
    goal.stages = 14;
    goal.objective = "error";
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.runs = 2;
    search.threads = 2;
    evs_result *result = NULL;
    evs_design_rk(&goal, NULL, &search, &result, NULL);
    *kept &= openblas_get_num_threads() == blas && omp_get_max_threads() == openmp;
    return result;
}

int main(void) {
    bool kept = true;
    evs_result *serial = design_with(1, &kept);
    evs_result *threaded = design_with(3, &kept);
    const char *json = evs_result_json(serial);
    const char *timings = json && threaded ? strstr(json, "\"performance\"") : NULL;
    const bool same = timings && strncmp(json, evs_result_json(threaded), (size_t)(timings - json)) == 0;
    printf("%s\nresults %s, settings %s\n", openblas_get_config(), same ? "equal" : "differ",
           kept ? "kept" : "changed");
    evs_result_free(serial);
    evs_result_free(threaded);
    return !(same && kept);
}

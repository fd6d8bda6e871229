/* Designed pairs in an adaptive solver. ./run soundness does the same at length. */
#include "bench/precision/mirror.h"
#include "design/rk_designed.h"
#include "families/runge_kutta/tableau.h"
#include "scheme/result.h"
#include "support/checked.h"

#include <math.h>

enum { MOST = 16 };

/* The last stage of a first-same-as-last pair is evaluated twice here, which changes no step. */
static mirror_run solve(const evs_scheme *tableau, size_t order, const ivp *problem, const reference *truth,
                        double relative, double absolute) {
    const size_t stages = tableau_stages(tableau);
    cr_assert(stages < MOST);
    double a[MOST * MOST], b[MOST], c[MOST], e[MOST] = {0};
    for (size_t i = 0; i < stages; i++) {
        for (size_t j = 0; j < stages; j++)
            a[i * stages + j] = number_to_double(tableau_entry(tableau, i, j));
        b[i] = number_to_double(&tableau->array[RK_B].at[i]);
        c[i] = number_to_double(&tableau->array[RK_C].at[i]);
        e[i] = number_to_double(&tableau->array[RK_BHAT].at[i]) - b[i];
    }
    return mirror_solve(
        &(mirror_pair){.stages = stages, .estimator_order = order - 1, .a = a, .b = b, .c = c, .e = e},
        problem, truth,
        &(mirror_limits){.relative = relative, .absolute = absolute, .most_evaluations = 200000});
}

/* Their solutions stay under 10, and no error on them is amplified by more than a few hundred. */
static void expect_no_failure(const evs_scheme *pair, size_t order, uint64_t seed) {
    static const char *const names[] = {"Brusselator", "Flame", "FitzHugh-Nagumo", "B3", "Chirp", "Spiral"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const ivp *problem = ivp_named(names[i]);
        reference *truth = reference_make(problem);
        for (int quarter = 8; quarter <= 24; quarter++) {
            const double tolerance = pow(10, -quarter / 4.0);
            const mirror_run run =
                solve(pair, order, problem, truth, tolerance, quarter % 4 ? tolerance : tolerance / 1000);
            cr_assert(run.finished && run.error < 500 * tolerance,
                      "order %zu, seed %llu: %s at %g has error %g", order, (unsigned long long)seed,
                      names[i], tolerance, run.error);
        }
        reference_free(truth);
    }
}

/* Half of the attempts at orders 6 and 7 that converge are blind to a stage. */
Test(design_rk_sound, designed_pairs_do_not_fail_in_a_solver) {
    static const size_t seeds[] = {[3] = 4, 4, 4, 8, 3};
    for (size_t order = 3; order < sizeof seeds / sizeof *seeds; order++)
        for (size_t k = 0; k < seeds[order]; k++) {
            evs_search search = EVS_SEARCH_DEFAULTS;
            search.seed = test_seed() + k;
            const evs_rk_goal goal = {.size = sizeof goal, .order = order, .embedded = 1};
            evs_result *result = NULL;
            cr_assert(evs_design_rk(&goal, NULL, &search, &result, NULL) == EVS_OK);
            expect_no_failure(result->scheme, order, search.seed);
            evs_result_free(result);
        }
}

Test(design_rk_sound, bhat_keeps_to_the_bound_on_coefficients_where_it_can) {
    evs_result *result = designed((evs_rk_goal){.order = 3, .embedded = 1, .max_coefficient = 2}, 0, 0);
    cr_assert(numbers_largest(&result->scheme->array[RK_BHAT]) <= 2);
    evs_result_free(result);
}

/* solve_ivp of SciPy 1.10 with method="RK45", which is dp5, and its default tolerances. */
Test(design_rk_sound, the_solver_takes_the_steps_of_scipy) {
    evs_scheme *dp5 = scheme_named("dp5");
    const ivp *problem = ivp_named("Brusselator");
    reference *truth = reference_make(problem);
    const mirror_run run = solve(dp5, 5, problem, truth, 1e-3, 1e-6);
    cr_assert(run.finished && run.steps == 46 && (run.evaluations - 2) / 7 == 60);
    reference_free(truth);
    evs_scheme_free(dp5);
}

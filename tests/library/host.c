/* The library as a guest in another program: its threads, its forks, its locale and its MPFR. */
#include "outcomes.h"

#include <locale.h>
#include <mpfr.h>
#include <omp.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static evs_search small_search(void) {
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.runs = 4;
    search.threads = 2;
    return search;
}

/* Each of these returns an evs_result, and can be a thread. */
static void *evolve_stencil(void *unused) {
    (void)unused;
    evs_fd_problem problem = EVS_FD_PROBLEM_DEFAULTS;
    problem.offsets = "-1.5,-0.5,0.5,1.5";
    problem.function = "packet";
    problem.points = 100;
    const evs_search search = small_search();
    evs_result *result = NULL;
    evs_evolve_fd(&problem, NULL, &search, &result, NULL);
    return result;
}

static void *evolve_tableau(void *unused) {
    (void)unused;
    evs_rk_problem problem = EVS_RK_PROBLEM_DEFAULTS;
    problem.stages = 4;
    evs_evolution sizes = EVS_EVOLUTION_DEFAULTS;
    sizes.max_generations = 20; /* too few, for a warning that quotes a number */
    const evs_search search = small_search();
    evs_result *result = NULL;
    evs_evolve_rk(&problem, &sizes, &search, &result, NULL);
    return result;
}

static void *design_tableau(void *unused) {
    (void)unused;
    evs_rk_goal goal = EVS_RK_GOAL_DEFAULTS;
    goal.order = 4;
    goal.objective = "error";
    evs_search search = small_search();
    search.runs = 16;
    evs_result *result = NULL;
    if (evs_design_rk(&goal, NULL, &search, &result, NULL) == EVS_OK)
        return result;
    evs_result_free(result);
    return NULL;
}

static void *design_stencil(void *unused) {
    (void)unused;
    evs_fd_goal goal = EVS_FD_GOAL_DEFAULTS;
    goal.offsets = "-2:2";
    goal.lhs_offsets = "-1:1";
    goal.band = 1.5;
    const evs_search search = small_search();
    evs_result *result = NULL;
    evs_design_fd(&goal, NULL, &search, &result, NULL);
    return result;
}

static void *design_adams(void *unused) {
    (void)unused;
    evs_ab_goal goal = EVS_AB_GOAL_DEFAULTS;
    goal.steps = 3;
    goal.objective = "real-stability";
    const evs_search search = small_search();
    evs_result *result = NULL;
    evs_design_ab(&goal, NULL, &search, &result, NULL);
    return result;
}

static void *read_and_export(void *unused) {
    (void)unused;
    const char *json = "{\"A\": [[0, 0], [0.625, 0]], \"b\": [0.2, 8e-1]}";
    evs_scheme *scheme = NULL;
    evs_result *result = NULL;
    evs_scheme_parse(json, strlen(json), NULL, &scheme, NULL);
    evs_export(scheme, "c", NULL, &result, NULL);
    evs_scheme_free(scheme);
    return result;
}

static void *check_catalogued(void *unused) {
    (void)unused;
    evs_scheme *scheme = NULL;
    evs_result *result = NULL;
    evs_scheme_load("tsit5", &scheme, NULL);
    evs_check((const evs_scheme *[]){scheme}, 1, NULL, &result, NULL);
    evs_scheme_free(scheme);
    return result;
}

static void *(*const calls[])(void *) = {evolve_stencil, design_tableau,  evolve_tableau,  design_stencil,
                                         design_adams,   read_and_export, check_catalogued};
enum { CALLS = sizeof calls / sizeof *calls };

static void call_all(evs_result *results[CALLS]) {
    for (size_t i = 0; i < CALLS; i++)
        results[i] = calls[i](NULL);
}

static void assert_all_repeat(evs_result *results[CALLS]) {
    for (size_t i = 0; i < CALLS; i++)
        assert_same_outcome(results[i], calls[i](NULL));
}

/* Under the sanitizers this also shows that a thread can exit without leaking MPFR's caches. */
Test(library_host, searches_at_once_equal_the_same_alone) {
    pthread_t threads[CALLS];
    for (size_t i = 0; i < CALLS; i++)
        cr_assert_eq(pthread_create(&threads[i], NULL, calls[i], NULL), 0);
    evs_result *together[CALLS];
    for (size_t i = 0; i < CALLS; i++) {
        void *result = NULL;
        cr_assert_eq(pthread_join(threads[i], &result), 0);
        together[i] = result;
    }
    assert_all_repeat(together);
}

Test(library_host, neither_follows_nor_changes_the_settings_of_mpfr_and_openmp) {
    evs_result *plain[CALLS];
    call_all(plain);
    omp_set_num_threads(3);
#pragma omp parallel num_threads(2)
    {
        mpfr_set_emin(-20);
        mpfr_set_emax(20);
        mpfr_set_default_prec(11);
        mpfr_set_default_rounding_mode(MPFR_RNDU);
        mpfr_flags_restore(MPFR_FLAGS_DIVBY0, MPFR_FLAGS_ALL);
    }
    assert_all_repeat(plain);
    int changed = 0;
#pragma omp parallel num_threads(2) reduction(+ : changed)
    changed += mpfr_get_emin() != -20 || mpfr_get_emax() != 20 || mpfr_get_default_prec() != 11 ||
               mpfr_flags_save() != MPFR_FLAGS_DIVBY0;
    cr_assert_eq(changed, 0);
    cr_assert_eq(omp_get_max_threads(), 3);
}

static bool repeats_on_two_threads(const evs_result *before) {
    evs_result *again = design_tableau(NULL);
    const bool same = evs_result_number(again, "scheme.b.0") == evs_result_number(before, "scheme.b.0") &&
                      evs_result_number(again, "performance.threads") == 2;
    evs_result_free(again);
    return same;
}

Test(library_host, searches_in_a_child_after_the_parent_has_used_threads) {
    evs_result *before = design_tableau(NULL);
    int own_team = 0;
#pragma omp parallel num_threads(2) reduction(+ : own_team)
    own_team++;
    cr_assert_eq(own_team, 2);
    const pid_t child = fork();
    if (child == 0) {
        alarm(60);
        _exit(!repeats_on_two_threads(before));
    }
    int ending = -1;
    cr_assert_eq(waitpid(child, &ending, 0), child);
    cr_assert_eq(ending, 0);
    cr_assert(repeats_on_two_threads(before));
    evs_result_free(before);
}

typedef struct callers {
    pthread_t expected;
    size_t calls, from_others;
} callers;

static void note_caller(const double *x, size_t stride, size_t count, double *fitness, void *user) {
    (void)stride;
    callers *seen = user;
    seen->calls++;
    seen->from_others += !pthread_equal(pthread_self(), seen->expected);
    for (size_t i = 0; i < count; i++)
        fitness[i] = x[i] * x[i];
}

Test(library_host, one_thread_is_the_calling_thread) {
    callers seen = {.expected = pthread_self()};
    evs_custom_problem problem = EVS_CUSTOM_PROBLEM_DEFAULTS;
    problem.dimensions = 1;
    problem.fitness = note_caller;
    problem.user = &seen;
    evs_search search = small_search();
    search.threads = 1;
    evs_result *result = NULL;
    cr_assert_eq(evs_evolve_custom(&problem, NULL, &search, &result, NULL), EVS_OK);
    cr_assert(seen.calls > 0 && seen.from_others == 0);
    evs_result_free(result);
}

Test(library_host, keeps_decimal_points_under_a_decimal_comma) {
    evs_result *plain[CALLS];
    call_all(plain);
    setenv("LOCPATH", EVS_TEST_FOLDER, 1);
    cr_assert(setlocale(LC_ALL, "comma"), "ctest compiles this locale first");
    unsetenv("LOCPATH"); /* glibc's newlocale leaks its copy of it */
    assert_all_repeat(plain);

    evs_fd_goal goal = EVS_FD_GOAL_DEFAULTS;
    goal.offsets = "-3:3";
    goal.band = 4.5;
    evs_result *result = NULL;
    evs_error error;
    cr_assert_eq(evs_design_fd(&goal, NULL, NULL, &result, &error), EVS_BAD_INPUT);
    cr_assert(strstr(error.message, "4.5"), "%s", error.message);
    cr_assert_str_eq(localeconv()->decimal_point, ",");
}

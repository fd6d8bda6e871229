/* What callers may pass: NULL, and the structs of other releases. */
#include "outcomes.h"

#include <stdio.h>

static void assert_refused(evs_status status) {
    cr_assert_eq(status, EVS_BAD_INPUT);
}

Test(library_arguments, a_missing_input_or_place_for_the_output_is_refused) {
    evs_result *result = NULL;
    evs_result **const places[] = {&result, NULL};
    for (size_t i = 0; i < 2; i++) {
        assert_refused(evs_evolve_fd(NULL, NULL, NULL, places[i], NULL));
        assert_refused(evs_evolve_ab(NULL, NULL, NULL, places[i], NULL));
        assert_refused(evs_evolve_rk(NULL, NULL, NULL, places[i], NULL));
        assert_refused(evs_evolve_custom(NULL, NULL, NULL, places[i], NULL));
        assert_refused(evs_design_fd(NULL, NULL, NULL, places[i], NULL));
        assert_refused(evs_design_ab(NULL, NULL, NULL, places[i], NULL));
        assert_refused(evs_design_rk(NULL, NULL, NULL, places[i], NULL));
        assert_refused(evs_design_sbp(NULL, NULL, NULL, places[i], NULL));
        assert_refused(evs_check(NULL, 1, NULL, places[i], NULL));
        assert_refused(evs_check_plot(NULL, 1, places[i], NULL));
        assert_refused(evs_export(NULL, NULL, NULL, places[i], NULL));
        cr_assert_null(result);
    }
    evs_scheme *scheme = NULL;
    assert_refused(evs_scheme_parse(NULL, 0, NULL, &scheme, NULL));
    assert_refused(evs_scheme_parse(NULL, 4, NULL, &scheme, NULL));
    assert_refused(evs_scheme_parse("1", 1, NULL, NULL, NULL));
    assert_refused(evs_scheme_load(NULL, &scheme, NULL));
    assert_refused(evs_scheme_load("rk4", NULL, NULL));
    assert_refused(evs_study(NULL, NULL, NULL, NULL));
    assert_refused(evs_write_file(NULL, "", NULL));
    assert_refused(evs_write_file(EVS_TEST_FOLDER "/unwritten", NULL, NULL));
    evs_error error;
    assert_refused(evs_list(NULL, &error));
    cr_assert_str_eq(error.message, "evs_list needs a place for its result");
}

Test(library_arguments, null_reads_as_nothing) {
    cr_assert(!evs_result_scheme(NULL) && !evs_result_json(NULL) && !evs_result_text(NULL));
    cr_assert(!evs_result_history(NULL) && !evs_result_string(NULL, "format") && !evs_scheme_kind(NULL));
    cr_assert(isnan(evs_result_number(NULL, "residual")) && !evs_result_values(NULL, "best", NULL, 1));
    cr_assert_eq(evs_scheme_values(NULL, "b", NULL, 1), 0);
}

static evs_result *classical_adams(void) {
    evs_ab_goal goal = EVS_AB_GOAL_DEFAULTS;
    goal.steps = 3;
    evs_result *result = NULL;
    cr_assert_eq(evs_design_ab(&goal, NULL, NULL, &result, NULL), EVS_OK);
    return result;
}

Test(library_arguments, a_result_is_read_by_path_and_written_whole) {
    evs_result *result = classical_adams();
    double weights[3] = {0};
    cr_assert_eq(evs_result_values(result, "scheme.weights", weights, 2), 3);
    cr_assert(weights[0] == 23.0 / 12 && weights[1] == -16.0 / 12 && weights[2] == 0);
    cr_assert_str_eq(evs_result_string(result, "exact.weights.2"), "5/12");
    cr_assert(!evs_result_string(result, "exact.weights.3") && !evs_result_string(result, NULL));
    cr_assert_eq(evs_scheme_values(evs_result_scheme(result), NULL, weights, 3), 0);
    cr_assert_eq(evs_scheme_values(evs_result_scheme(result), "weights", NULL, 3), 3);

    const char *path = EVS_TEST_FOLDER "/written.json";
    cr_assert_eq(evs_write_file(path, evs_result_json(result), NULL), EVS_OK);
    cr_assert_eq(evs_write_file(EVS_TEST_FOLDER "/missing/written.json", "", NULL), EVS_SYSTEM_ERROR);
    evs_scheme *loaded = NULL;
    cr_assert_eq(evs_scheme_load(path, &loaded, NULL), EVS_OK);
    cr_assert(evs_scheme_values(loaded, "weights", weights, 3) == 3 && weights[2] == 5.0 / 12);
    remove(path);
    evs_scheme_free(loaded);
    evs_result_free(result);
}

static evs_status evolve_two_stages(const evs_search *search, evs_result **result) {
    evs_rk_problem problem = EVS_RK_PROBLEM_DEFAULTS;
    problem.stages = 2;
    return evs_evolve_rk(&problem, NULL, search, result, NULL);
}

Test(library_arguments, an_older_struct_gets_defaults_and_a_newer_or_unsized_one_is_refused) {
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.seed = 7;
    search.runs = 2;
    evs_result *today = NULL;
    cr_assert_eq(evolve_two_stages(&search, &today), EVS_OK);

    search.size = offsetof(evs_search, threads);
    search.threads = SIZE_MAX; /* these would be refused, were they read */
    search.kernels = "none";
    evs_result *older = NULL;
    cr_assert_eq(evolve_two_stages(&search, &older), EVS_OK);
    cr_assert(evs_result_number(older, "settings.seed") == 7);
    assert_same_outcome(today, older);

    search = (evs_search)EVS_SEARCH_DEFAULTS;
    search.size += sizeof(size_t);
    assert_refused(evolve_two_stages(&search, &older));
    cr_assert_null(older);
    search.size = 0;
    assert_refused(evolve_two_stages(&search, &older));
}

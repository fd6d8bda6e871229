/* Each request here would take ten seconds or more, nearly all in one step. Progress is reported ten times a
 * second, so only a step that reports it can be cancelled by the fifth report. */
#include "families/multistep/adams.h"
#include "families/weights/design/job.h"

#include <criterion/criterion.h>
#include <evoscheme/evoscheme.h>
#include <string.h>

enum { REPORTS = 5 };

static int cancel_soon(const evs_progress *progress, void *reports) {
    (void)progress;
    return ++*(int *)reports >= REPORTS;
}

static evs_search cancelling(int *reports) {
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.progress = cancel_soon;
    search.progress_user = reports;
    return search;
}

static evs_result *cancelled_stencil(evs_fd_goal goal) {
    goal.size = sizeof goal;
    goal.derivative = 1;
    int reports = 0;
    const evs_search search = cancelling(&reports);
    evs_result *result = NULL;
    cr_assert(evs_design_fd(&goal, NULL, &search, &result, NULL) == EVS_INTERRUPTED && reports == REPORTS);
    return result;
}

static void expect_best_so_far(evs_result *result, double order) {
    cr_assert(result && evs_result_number(result, "analysis.order") >= order);
    cr_assert(strstr(evs_result_text(result), "best so far"));
    evs_result_free(result);
}

Test(design_weights_stop, a_search_for_the_widest_band_leaves_a_certified_stencil) {
    expect_best_so_far(cancelled_stencil((evs_fd_goal){.offsets = "0:96", .order = 2, .max_error = 1e-3}), 2);
}

Test(design_weights_stop, exact_fractions_that_are_cancelled_leave_no_scheme) {
    cr_assert(!cancelled_stencil((evs_fd_goal){.offsets = "0:128", .lhs_offsets = "1/7:897/7", .order = 1}));
}

Test(design_weights_stop, a_search_for_the_widest_interval_leaves_certified_weights) {
    int reports = 0;
    const evs_search search = cancelling(&reports);
    const evs_ab_goal goal = {
        .size = sizeof goal, .steps = MAX_AB_STEPS, .order = 3, .objective = "real-stability"};
    evs_result *result = NULL;
    cr_assert(evs_design_ab(&goal, NULL, &search, &result, NULL) == EVS_INTERRUPTED && reports == REPORTS);
    expect_best_so_far(result, 3);
}

static bool count_down(void *left) {
    return (*(size_t *)left)-- == 0;
}

static void expect_fewer_digits(stop_hook all_digits) {
    weights_job job = {.kind = &adams_kind, .order = 3};
    cr_assert(weights_job_start(&job, NULL, NULL, NULL) == EVS_OK);
    cr_assert(weights_job_set_classical(&job, classical_adams_bashforth(4), 0, NULL) == EVS_OK);
    cr_assert(weights_job_start_space(&job, 1, NULL) == EVS_OK);
    job.deadlines.all_digits.hook = all_digits;
    MPFR_DECL_INIT(multiple, 64);
    mpfr_set_d(multiple, 0.1, MPFR_RNDN);
    evs_result *result = NULL;
    cr_assert(weights_job_certify(&job, multiple, NULL) == EVS_OK);
    cr_assert(weights_job_report(&job, "", &result, NULL) == EVS_OK);
    cr_assert(weights_job_finish(&job, result, "design ab", &result, NULL) == EVS_OK);
    cr_assert(evs_result_number(result, "analysis.certified_digits") == SPACE_DIGITS);
    cr_assert(evs_result_number(result, "residual") < 1e-23);
    cr_assert(strstr(evs_result_text(result), "only 25 of the 50 digits"));
    evs_result_free(result);
    weights_job_free(&job);
}

Test(design_weights_stop, past_its_deadline_a_design_is_certified_to_fewer_digits) {
    expect_fewer_digits((stop_hook){.stopped = true});
}

Test(design_weights_stop, a_certificate_that_is_stopped_midway_is_given_in_fewer_digits) {
    size_t left = 2;
    expect_fewer_digits((stop_hook){.ask = count_down, .context = &left});
}

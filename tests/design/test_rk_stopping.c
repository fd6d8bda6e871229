/* What follows a search obeys the progress callback too. */
#include "design/rk_designed.h"
#include "families/runge_kutta/design/certificate.h"

#include <string.h>

static int cancel_after_the_search(const evs_progress *progress, void *user) {
    (void)user;
    return progress->runs_done > 0;
}

/* The whole certificate would take many seconds. */
Test(design_rk_stopping, a_cancelled_certificate_is_given_in_fewer_digits) {
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.seed = test_seed();
    search.runs = 8;
    search.progress = cancel_after_the_search;
    /* With an objective, the 8 attempts are one batch. */
    const evs_rk_goal goal = {sizeof goal, .order = 6, .stages = 12, .objective = "error"};
    evs_result *result = NULL;
    cr_assert(evs_design_rk(&goal, &(evs_design){sizeof(evs_design), .digits = 10000}, &search, &result,
                            NULL) == EVS_INTERRUPTED);
    cr_assert(evs_result_number(result, "analysis.certified_digits") == 50 &&
              evs_result_number(result, "residual") < 1e-45);
    cr_assert(strstr(evs_result_json(result), "no time for 10000 digits"));
    evs_result_free(result);
}

static bool count_down(void *context) {
    size_t *left = context;
    return (*left)-- == 0;
}

/* Heun's third-order method, in doubles. */
Test(design_rk_stopping, a_stop_at_any_point_certifies_nothing_and_is_no_failure) {
    const double heun[] = {1.0 / 3, 0, 2.0 / 3, 0.25, 0, 0.75};
    const rk_goal goal = {.order = 3, .stages = 3, .max_coefficient = 20, .digits = 60};
    rk_task task;
    cr_assert(rk_task_start(&task, &goal, kernels_find(NULL)));
    rk_attempt *a = calloc(1, rk_attempt_bytes(&goal));
    memcpy(a->x, heun, sizeof heun);
    evs_scheme *tableau = NULL;
    analysis found;
    size_t allowed = 0;
    for (; !tableau; allowed++) {
        size_t left = allowed;
        stop_hook stop = {.ask = count_down, .context = &left};
        cr_assert(rk_certify(&task, a, &stop, &tableau, &found));
        cr_assert(stop.stopped == !tableau, "after %zu", allowed);
    }
    cr_assert(allowed > 20 && found.main.order == 3);
    analysis_free(&found);
    evs_scheme_free(tableau);
    free(a);
    rk_task_free(&task);
}

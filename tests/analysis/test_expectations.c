#include "base/bounds.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <evoscheme/evoscheme.h>
#include <stdio.h>

TestSuite(analysis_expectations, .init = scratch_enter, .fini = scratch_leave);

Test(analysis_expectations, the_second_row_is_held_to_them) {
    static const struct {
        const char *second_row, *options;
        int exit_code;
        const char *message;
    } cases[] = {
        {", \"bhat\": [1, 0]", "--expect-order 2 --expect-embedded-order 1", 0, NULL},
        {", \"bhat\": [\"-1/2\", \"1/2\"]", "--expect-order 2 --expect-embedded-order 1", 0, NULL},
        {", \"bhat\": [1, 0]", "--expect-embedded-order 2", 1, "embedded order 1, not the expected 2"},
        {", \"bhat\": [1, \"1/2\"]", "--expect-order 2", 1, "second row has order 0"},
        {", \"bhat\": [\"-1/2\", \"11/20\"]", "--expect-order 1", 1, "second row has order 0"},
        {", \"bhat\": [1, \"1/2\"]", "", 0, NULL},
        {"", "--expect-embedded-order 1", 1, "no second row"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char heun[200];
        snprintf(heun, sizeof heun, "{\"A\": [[0, 0], [1, 0]], \"b\": [\"1/2\", \"1/2\"]%s}",
                 cases[i].second_row);
        scratch_write("heun.json", heun);
        program_run run = program_start("check heun.json %s", cases[i].options);
        program_expect(&run, cases[i].exit_code, cases[i].message);
        program_free(&run);
    }
}

static int answer(const evs_progress *progress, void *wish) {
    cr_assert(progress->runs_total == 1 && progress->runs_done == 0);
    return *(int *)wish;
}

Test(analysis_expectations, the_progress_callback_stops_a_check_of_any_kind) {
    static const char *const names[] = {"dp5", "central6", "ab4"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        for (int wish = 0; wish < 2; wish++) {
            evs_scheme *scheme = NULL;
            cr_assert(evs_scheme_load(names[i], &scheme, NULL) == EVS_OK);
            evs_check_rules rules = EVS_CHECK_RULES_DEFAULTS;
            rules.progress = answer;
            rules.progress_user = &wish;
            evs_result *result = NULL;
            const evs_status status = evs_check((const evs_scheme *[]){scheme}, 1, &rules, &result, NULL);
            cr_assert(wish ? status == EVS_INTERRUPTED && !result : status == EVS_OK && result, "%s",
                      names[i]);
            evs_result_free(result);
            evs_scheme_free(scheme);
        }
}

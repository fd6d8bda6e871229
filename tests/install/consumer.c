/* Another project's program, in the common part of C and C++. */
#include <evoscheme/evoscheme.h>
#include <stdio.h>

int main(void) {
    evs_rk_problem problem = EVS_RK_PROBLEM_DEFAULTS;
    problem.stages = 2;
    evs_result *result = NULL;
    evs_error error;
    if (evs_evolve_rk(&problem, NULL, NULL, &result, &error) != EVS_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    printf("order %g\n", evs_result_number(result, "analysis.order"));
    evs_result_free(result);
    return 0;
}

/* A host that designs a tableau on many threads, for limits.sh. */
#include <evoscheme/evoscheme.h>
#include <stdio.h>

int main(void) {
    evs_rk_goal goal = EVS_RK_GOAL_DEFAULTS;
    goal.order = 4;
    goal.objective = "error";
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.runs = 16;
    search.threads = 16;
    evs_result *result = NULL;
    evs_error error;
    const evs_status status = evs_design_rk(&goal, NULL, &search, &result, &error);
    if (status == EVS_OK)
        fputs(evs_result_json(result), stdout);
    else
        fprintf(stderr, "%s\n", error.message);
    evs_result_free(result);
    return (int)status;
}

#include "base/bounds.h"
#include "cli/output.h"
#include "cli/search_options.h"

#include <evoscheme/evolve.h>

const option_group evolve_rk_options = {
    "Tableau",
    (const option[]){
        {"--stages", "S", OPTION_COUNT, .help = "rows of the tableau", .min = 1, .max = MAX_SEARCH_STAGES,
         .required = true},
        {"--order", "P", OPTION_COUNT, .help = "the order to reach (default: the highest known for S stages)",
         .min = 1, .max = MAX_SEARCH_ORDER},
        {"--refine", NULL, OPTION_FLAG,
         .help = "carry each run's winner onto the order conditions by Newton steps"},
        {0},
    },
};

static evs_status run(const arguments *given, evs_error *error) {
    evs_rk_problem problem = EVS_RK_PROBLEM_DEFAULTS;
    problem.stages = arguments_count(given, "--stages", problem.stages);
    problem.order = arguments_count(given, "--order", problem.order);
    problem.refine = arguments_has(given, "--refine");

    evs_evolution evolution = evolution_from(given);
    evs_search search = search_from(given);
    evs_result *result = NULL;
    evs_status status = evs_evolve_rk(&problem, &evolution, &search, &result, error);
    return output_deliver(given, status, result);
}

const command evolve_rk_command = {
    .name = "evolve rk",
    .summary = "evolve an explicit Runge-Kutta tableau",
    .usage = "--stages S [--order P] [OPTIONS]",
    .description =
        "Evolves a Butcher tableau towards the order conditions, and says which order it reached. "
        "Defaults: 100 runs of population 350; up to order 4, stall 500 and at most 5,000 generations; "
        "from order 5, stall 10,000 and at most 100,000. With --strategy shade the population grows with the "
        "order, and one that stalls short of the order is drawn anew.",
    .groups = (const option_group *const[]){&evolve_rk_options, &evolution_options, &search_options,
                                            &output_options, NULL},
    .examples =
        (const example[]){
            {"--stages 4", "a fourth-order method"},
            {"--stages 4 --order 3 --seed 7 --json", "a third-order method with a spare stage, as JSON"},
            {"--stages 6 --strategy shade", "order 5, which the published algorithm seldom reaches"},
            {0},
        },
    .run = run,
};

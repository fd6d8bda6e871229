#include "base/bounds.h"
#include "cli/output.h"
#include "cli/search_options.h"

#include <evoscheme/evolve.h>

enum { LENGTH = 1 };

const option_group evolve_ab_options = {
    "Method",
    (const option[]){
        {"--steps", "K", OPTION_COUNT, .help = "how many past derivatives a step uses", .min = 1,
         .max = MAX_AB_STEPS, .one_of = LENGTH, .required = true},
        {"--order", "K", OPTION_COUNT, .help = "the same as --steps, since K steps give order K", .min = 1,
         .max = MAX_AB_STEPS, .one_of = LENGTH},
        {0},
    },
};

static evs_status run(const arguments *given, evs_error *error) {
    evs_ab_problem problem = EVS_AB_PROBLEM_DEFAULTS;
    problem.steps = arguments_count(given, "--steps", arguments_count(given, "--order", 0));
    problem.points = arguments_count(given, "--points", problem.points);
    problem.step = arguments_real(given, "--step", problem.step);
    problem.function = arguments_text(given, "--function");
    problem.samples = arguments_text(given, "--samples");

    evs_evolution evolution = evolution_from(given);
    evs_search search = search_from(given);
    evs_result *result = NULL;
    evs_status status = evs_evolve_ab(&problem, &evolution, &search, &result, error);
    return output_deliver(given, status, result);
}

const command evolve_ab_command = {
    .name = "evolve ab",
    .summary = "evolve the weights of an Adams-Bashforth method",
    .usage = "--steps K [OPTIONS]",
    .description =
        "Evolves the weights that best rebuild a function by integrating its derivative, and compares "
        "them with the classical ones. Defaults: 6,400 points, 10 runs, population 150, stall 250, at "
        "most 2,500 generations. With --strategy shade: 16 individuals and 12 a weight, stall 120, at most "
        "10,000.",
    .groups = (const option_group *const[]){&evolve_ab_options, &training_options, &evolution_options,
                                            &search_options, &output_options, NULL},
    .examples =
        (const example[]){
            {"--steps 3", "the three-step method"},
            {"--steps 2 --points 1600 --history ab2.csv",
             "on a coarser grid, recording how each run converges"},
            {0},
        },
    .run = run,
};

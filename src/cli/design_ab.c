#include "base/bounds.h"
#include "cli/output.h"
#include "cli/search_options.h"

static const option_group goal_options = {
    "Goal",
    (const option[]){
        {"--steps", "K", OPTION_COUNT, .help = "past derivatives that a step uses", .min = 1,
         .max = MAX_AB_STEPS, .required = true},
        {"--order", "P", OPTION_COUNT, .help = "the order that must hold (default K - 1 with a goal)",
         .min = 1, .max = MAX_AB_STEPS},
        {"--maximize", "WHAT", OPTION_TEXT, .help = "real-stability or imaginary-stability", .one_of = 1},
        {"--band", "WH", OPTION_POSITIVE, .help = "the least l2 error of the frequency for |wh| up to WH",
         .one_of = 1},
        {0},
    },
};

static evs_status run(const arguments *given, evs_error *error) {
    evs_ab_goal goal = EVS_AB_GOAL_DEFAULTS;
    goal.steps = arguments_count(given, "--steps", goal.steps);
    goal.order = arguments_count(given, "--order", goal.order);
    goal.objective = arguments_text(given, "--maximize");
    goal.band = arguments_real(given, "--band", goal.band);

    const evs_design design = design_from(given);
    const evs_search search = search_from(given);
    evs_result *result = NULL;
    const evs_status status = evs_design_ab(&goal, &design, &search, &result, error);
    return output_deliver(given, status, result);
}

const command design_ab_command = {
    .name = "design ab",
    .summary = "design Adams-Bashforth weights",
    .usage = "--steps K [--maximize WHAT | --band WH] [OPTIONS]",
    .description =
        "With no goal, gives the classical weights as exact fractions. With one, spends the steps that the "
        "order leaves over on stability or on a band of frequencies.",
    .groups =
        (const option_group *const[]){&goal_options, &design_options, &search_options, &output_options, NULL},
    .examples =
        (const example[]){
            {"--steps 5", "the classical weights"},
            {"--steps 6 --order 3 --maximize real-stability", "a longer stable interval"},
            {"--steps 4 --band 0.5", "third order, tuned for waves"},
            {0},
        },
    .run = run,
};

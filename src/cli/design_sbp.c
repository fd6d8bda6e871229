#include "cli/input.h"
#include "cli/output.h"
#include "cli/search_options.h"

static const option_group goal_options = {
    "Goal",
    (const option[]){
        {"--order", "P", OPTION_COUNT, .help = "the interior's order, which is even; the boundary has half",
         .min = 2, .max = 12, .one_of = 1, .required = true},
        {"--interior", "FILE|NAME", OPTION_TEXT, .help = "an antisymmetric stencil to close", .one_of = 1,
         .required = true, .needs = "--boundary-order"},
        {"--boundary-order", "Q", OPTION_COUNT, .help = "at most half of that stencil's order", .min = 1,
         .max = 6, .needs = "--interior"},
        {"--rows", "R", OPTION_COUNT, .help = "rows at each boundary (default: the fewest)", .min = 1,
         .max = 40},
        {"--minimize", "WHAT", OPTION_TEXT,
         .help = "error (default) or radius; the other gets what is left over"},
        {0},
    },
};

static evs_status run(const arguments *given, evs_error *error) {
    evs_scheme *interior = NULL;
    const evs_status loaded = input_named_by(given, "--interior", &interior, error);
    if (loaded != EVS_OK)
        return loaded;
    evs_sbp_goal goal = EVS_SBP_GOAL_DEFAULTS;
    goal.order = arguments_count(given, "--order", goal.order);
    goal.interior = interior;
    goal.boundary_order = arguments_count(given, "--boundary-order", goal.boundary_order);
    goal.rows = arguments_count(given, "--rows", goal.rows);
    goal.objective = arguments_text(given, "--minimize");

    const evs_design design = design_from(given);
    const evs_search search = search_from(given);
    evs_result *result = NULL;
    const evs_status status = evs_design_sbp(&goal, &design, &search, &result, error);
    evs_scheme_free(interior);
    return output_deliver(given, status, result);
}

const command design_sbp_command = {
    .name = "design sbp",
    .summary = "design a stable boundary closure, by summation by parts",
    .usage = "(--order P | --interior FILE|NAME --boundary-order Q) [OPTIONS]",
    .description =
        "Gives a first derivative with a diagonal norm that sums by parts, in exact fractions. Its free "
        "parameters go to the least boundary error or the least spectral radius.",
    .groups =
        (const option_group *const[]){&goal_options, &design_options, &search_options, &output_options, NULL},
    .examples =
        (const example[]){
            {"--order 8", "order 4 at the boundary, in 8 rows"},
            {"--order 8 --rows 11", "more rows, for a far smaller error"},
            {"--interior tam-webb --boundary-order 2", "close a wave-optimised stencil"},
            {0},
        },
    .run = run,
};

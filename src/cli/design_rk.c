#include "base/bounds.h"
#include "base/error.h"
#include "cli/input.h"
#include "cli/output.h"
#include "cli/search_options.h"

#include <string.h>

static const option_group goal_options = {
    "Goal",
    (const option[]){
        {"--order", "P", OPTION_COUNT, .help = "the order of accuracy", .min = 1, .max = MAX_SEARCH_ORDER,
         .required = true},
        {"--stages", "S", OPTION_COUNT, .help = "rows, counting that of --fsal (default: the fewest known)",
         .min = 1, .max = MAX_SEARCH_STAGES},
        {"--embedded", NULL, OPTION_FLAG,
         .help = "add a second row of weights, one order lower, for step control"},
        {"--fsal", NULL, OPTION_FLAG, .help = "make the last stage the first of the next step"},
        {"--dense", NULL, OPTION_FLAG, .help = "add an interpolant, for output between the steps"},
        {"--minimize", "WHAT", OPTION_TEXT,
         .help = "error (the principal norm), or work (of a pair, in a solver)", .one_of = 1},
        {"--maximize", "WHAT", OPTION_TEXT, .help = "real-stability, imaginary-stability, ssp or step",
         .one_of = 1},
        {"--max-coefficient", "M", OPTION_POSITIVE, .help = "bound the entries of A and b (default 20)"},
        {"--nodes", "RULE", OPTION_TEXT, .help = "unit (from 0 to 1; default), sorted (and rising) or free"},
        {"--min-real-stability", "X", OPTION_POSITIVE, .help = "be stable on [-X, 0]"},
        {"--min-imaginary-stability", "X", OPTION_POSITIVE, .help = "be stable on [-iX, iX]"},
        {"--spectrum", "SPECTRUM", OPTION_TEXT, .help = "for the step: " SPECTRUM_HELP},
        {"--min-step", "H", OPTION_POSITIVE, .help = "be stable on that spectrum at every step up to H"},
        {"--storage", "2n", OPTION_TEXT, .help = "Williamson's form, which needs two registers"},
        {"--method", "NAME", OPTION_TEXT,
         .help = "restarts, or combined with evolution (default: by the goal)"},
        {0},
    },
};

static bool is_minimized(const char *objective) {
    return strcmp(objective, "error") == 0 || strcmp(objective, "work") == 0;
}

static evs_status run(const arguments *given, evs_error *error) {
    const char *least = arguments_text(given, "--minimize");
    const char *most = arguments_text(given, "--maximize");
    if (least && !is_minimized(least))
        return REFUSE(error, "--minimize takes error or work, not '%.40s'", least);
    if (most && is_minimized(most))
        return REFUSE(error, "--maximize takes real-stability, imaginary-stability, ssp or step, not '%s'",
                      most);
    evs_rk_goal goal = EVS_RK_GOAL_DEFAULTS;
    goal.order = arguments_count(given, "--order", goal.order);
    goal.stages = arguments_count(given, "--stages", goal.stages);
    goal.embedded = arguments_has(given, "--embedded");
    goal.fsal = arguments_has(given, "--fsal");
    goal.dense = arguments_has(given, "--dense");
    goal.objective = least ? least : most;
    goal.nodes = arguments_text(given, "--nodes");
    goal.max_coefficient = arguments_real(given, "--max-coefficient", goal.max_coefficient);
    goal.min_real_stability = arguments_real(given, "--min-real-stability", goal.min_real_stability);
    goal.min_imaginary_stability =
        arguments_real(given, "--min-imaginary-stability", goal.min_imaginary_stability);
    goal.method = arguments_text(given, "--method");
    goal.min_step = arguments_real(given, "--min-step", goal.min_step);
    goal.storage = arguments_text(given, "--storage");
    evs_spectrum *spectrum = NULL;
    TRY(input_spectrum(given, &spectrum, error));
    goal.spectrum = spectrum;

    const evs_design design = design_from(given);
    const evs_search search = search_from(given);
    evs_result *result = NULL;
    const evs_status status = evs_design_rk(&goal, &design, &search, &result, error);
    evs_spectrum_free(spectrum);
    return output_deliver(given, status, result);
}

const command design_rk_command = {
    .name = "design rk",
    .summary = "design and certify a Runge-Kutta method",
    .usage = "--order P [OPTIONS]",
    .description =
        "Searches for an explicit Runge-Kutta method from scratch, refines it in many digits, and confirms "
        "the goal "
        "from the digits that it prints. --runs is the budget of attempts. Exits 1 if nothing is certified.",
    .groups =
        (const option_group *const[]){&goal_options, &design_options, &search_options, &output_options, NULL},
    .examples =
        (const example[]){
            {"--order 8 --out rk8.json", "order 8 in 11 stages"},
            {"--order 4 --stages 10 --maximize ssp", "an optimal SSP method"},
            {"--order 4 --stages 8 --storage 2n --spectrum dg3 --maximize step", "two registers"},
            {"--order 5 --embedded --fsal --minimize error", "a pair in the form of Dormand and Prince's"},
            {0},
        },
    .run = run,
};

#include "base/bounds.h"
#include "base/error.h"
#include "cli/output.h"
#include "cli/search_options.h"

#include <math.h>

static const option_group goal_options = {
    "Goal",
    (const option[]){
        {"--offsets", "LIST", OPTION_TEXT, .help = "up to 129 numbers, fractions and ranges: -3:3, -1/2,1/2",
         .required = true},
        {"--lhs-offsets", "LIST", OPTION_TEXT, .help = "a left side, for a compact scheme"},
        {"--derivative", "M", OPTION_COUNT, .help = "which derivative (default 1); 0 interpolates",
         .max = MAX_OFFSETS - 1},
        {"--order", "P", OPTION_COUNT, .help = "the order that must hold (default 2 with a goal)",
         .max = 2 * (uint64_t)MAX_OFFSETS},
        {"--band", "KH", OPTION_POSITIVE, .help = "the least error on [0, KH], where KH is up to pi",
         .one_of = 1},
        {"--points-per-wavelength", "N", OPTION_POSITIVE,
         .help = "the same as --band 2*pi/N, for N of 2 or more", .one_of = 1},
        {"--norm", "NAME", OPTION_TEXT, .help = "of that error: max (default) or l2"},
        {"--max-error", "E", OPTION_POSITIVE, .help = "the widest band within this error", .one_of = 1},
        {0},
    },
};

static evs_status run(const arguments *given, evs_error *error) {
    evs_fd_goal goal = EVS_FD_GOAL_DEFAULTS;
    goal.offsets = arguments_text(given, "--offsets");
    goal.lhs_offsets = arguments_text(given, "--lhs-offsets");
    goal.derivative = arguments_count(given, "--derivative", goal.derivative);
    goal.order = arguments_count(given, "--order", goal.order);
    goal.band = arguments_real(given, "--band", goal.band);
    const double points = arguments_real(given, "--points-per-wavelength", 0);
    if (points > 0 && points < 2)
        return REFUSE(
            error, "--points-per-wavelength must be 2 or more, not %g: no grid holds a shorter wave", points);
    goal.band = points > 0 ? 2 * M_PI / points : goal.band;
    if (arguments_has(given, "--norm") && goal.band == 0)
        return REFUSE(error, "--norm needs --band or --points-per-wavelength");
    goal.norm = arguments_text(given, "--norm");
    goal.max_error = arguments_real(given, "--max-error", goal.max_error);

    const evs_design design = design_from(given);
    const evs_search search = search_from(given);
    evs_result *result = NULL;
    const evs_status status = evs_design_fd(&goal, &design, &search, &result, error);
    return output_deliver(given, status, result);
}

const command design_fd_command = {
    .name = "design fd",
    .summary = "design an exact or a wave-optimised stencil",
    .usage = "--offsets LIST [--band KH | --max-error E] [OPTIONS]",
    .description =
        "With no goal, gives the weights of highest order as exact fractions. With one, spends the weights "
        "that "
        "the order leaves free on the error |symbol - (ikh)^M|, and compares the result with Taylor's.",
    .groups =
        (const option_group *const[]){&goal_options, &design_options, &search_options, &output_options, NULL},
    .examples =
        (const example[]){
            {"--offsets -3/2,-1/2,1/2,3/2", "a staggered stencil, exactly"},
            {"--offsets -5:5 --order 4 --max-error 1e-3", "11 points with the widest band"},
            {"--offsets -3:3 --lhs-offsets -1:1 --band 2 --norm l2", "a compact scheme"},
            {0},
        },
    .run = run,
};

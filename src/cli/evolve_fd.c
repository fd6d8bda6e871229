#include "base/bounds.h"
#include "base/error.h"
#include "cli/output.h"
#include "cli/search_options.h"
#include "families/stencil/shape.h"

#include <evoscheme/evolve.h>

enum { SHAPE = 1 };

const option_group evolve_fd_options = {
    "Stencil",
    (const option[]){
        {"--central", "P", OPTION_COUNT, .help = "the central stencil of even order P", .min = 1,
         .max = MAX_OFFSETS - 1, .one_of = SHAPE, .required = true},
        {"--with-center", NULL, OPTION_FLAG,
         .help = "give --central a weight at 0 too, as even derivatives always have", .needs = "--central"},
        {"--forward", "P", OPTION_COUNT, .help = "the forward stencil of order P", .min = 1,
         .max = MAX_OFFSETS - 1, .one_of = SHAPE},
        {"--backward", "P", OPTION_COUNT, .help = "the backward stencil of order P", .min = 1,
         .max = MAX_OFFSETS - 1, .one_of = SHAPE},
        {"--offsets", "LIST", OPTION_TEXT,
         .help = "numbers, fractions and ranges: -3,-1,1,3 or -4:4 or -1/2,1/2", .one_of = SHAPE},
        {"--derivative", "M", OPTION_COUNT, .help = "which derivative (default 1)", .min = 1,
         .max = MAX_OFFSETS - 1},
        {0},
    },
};

static evs_status run(const arguments *given, evs_error *error) {
    evs_fd_problem problem = EVS_FD_PROBLEM_DEFAULTS;
    problem.offsets = arguments_text(given, "--offsets");
    problem.derivative = arguments_count(given, "--derivative", problem.derivative);
    problem.points = arguments_count(given, "--points", problem.points);
    problem.step = arguments_real(given, "--step", problem.step);
    problem.function = arguments_text(given, "--function");
    problem.samples = arguments_text(given, "--samples");
    const stencil_shape shape = {.central = arguments_count(given, "--central", 0),
                                 .forward = arguments_count(given, "--forward", 0),
                                 .backward = arguments_count(given, "--backward", 0),
                                 .with_center = arguments_has(given, "--with-center")};
    char offsets[SHAPE_TEXT_SIZE];
    if (!problem.offsets) {
        TRY(shape_offsets(shape, problem.derivative, offsets, error));
        problem.offsets = offsets;
    }

    evs_evolution evolution = evolution_from(given);
    evs_search search = search_from(given);
    evs_result *result = NULL;
    evs_status status = evs_evolve_fd(&problem, &evolution, &search, &result, error);
    return output_deliver(given, status, result);
}

const command evolve_fd_command = {
    .name = "evolve fd",
    .summary = "evolve the weights of a finite-difference stencil",
    .usage = "--central P | --forward P | --backward P | --offsets LIST [OPTIONS]",
    .description =
        "Evolves the weights that best give a derivative from samples of a function, and compares them "
        "with the classical ones. Defaults: 800 points, 10 runs, population 150, stall 250, at most "
        "2,500 generations. With --strategy shade: 16 individuals and 12 a weight, stall 120, at most "
        "10,000.",
    .groups = (const option_group *const[]){&evolve_fd_options, &training_options, &evolution_options,
                                            &search_options, &output_options, NULL},
    .examples =
        (const example[]){
            {"--central 4", "the fourth-order central first derivative"},
            {"--forward 2 --derivative 2 --function packet",
             "a one-sided second derivative, on another function"},
            {"--offsets -3/2,-1/2,1/2,3/2 --out staggered.json", "a staggered stencil, saved as JSON"},
            {0},
        },
    .run = run,
};

#include "cli/output.h"
#include "cli/search_options.h"
#include "python/call.h"
#include "python/commands.h"

#include <evoscheme/custom.h>

/* A function in Python may take any time, so progress is looked at after every generation. */
static const double cost_of_python = 1e8;

static const option_group problem_options = {
    "Problem",
    (const option[]){
        {"--tolerance", "E", OPTION_AMOUNT, .help = "end a run once its population agrees to this share"},
        {"--name", "NAME", OPTION_TEXT, .help = "the problem's name, which a checkpoint must match"},
        {0},
    },
};

static int has_stopped(void *user) {
    const evs_call *call = user;
    return call->stopped;
}

static void evaluate(const double *x, size_t stride, size_t count, double *fitness, void *user) {
    objective *posed = ((evs_call *)user)->objective;
    posed->x = x;
    posed->stride = stride;
    posed->fitness = fitness;
    if (!has_stopped(user))
        posed->evaluate(count);
}

static evs_status run(const arguments *given, evs_error *error) {
    evs_call *call = given->binding->user;
    evs_custom_problem problem = EVS_CUSTOM_PROBLEM_DEFAULTS;
    problem.dimensions = call->objective->dimensions;
    problem.lower = call->objective->lower;
    problem.upper = call->objective->upper;
    problem.start_lower = call->objective->start_lower;
    problem.start_upper = call->objective->start_upper;
    problem.target = call->objective->target;
    problem.tolerance = arguments_real(given, "--tolerance", problem.tolerance);
    problem.name = arguments_text(given, "--name");
    problem.fitness = evaluate;
    problem.failed = has_stopped;
    problem.user = call;
    problem.cost = cost_of_python;
    problem.batch = SIZE_MAX;

    const evs_evolution evolution = evolution_from(given);
    evs_search search = search_from(given);
    search.threads = 1;
    evs_result *result = NULL;
    const evs_status status = evs_evolve_custom(&problem, &evolution, &search, &result, error);
    return output_deliver(given, status, result);
}

const command minimize_command = {
    .name = "minimize",
    .groups = (const option_group *const[]){&problem_options, &evolution_options, &search_options,
                                            &output_options, NULL},
    .run = run,
};

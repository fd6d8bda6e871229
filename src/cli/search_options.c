#include "cli/search_options.h"

#include "base/bounds.h"
#include "cli/launch.h"
#include "cli/progress.h"
#include "cli/signals.h"

const option_group training_options = {
    "Training samples",
    (const option[]){
        {"--points", "N", OPTION_COUNT, .help = "how many samples span the function", .min = 1,
         .max = MAX_POINTS},
        {"--step", "H", OPTION_POSITIVE,
         .help = "stretch the x axis so that samples lie H apart (default 8/N)"},
        {"--function", "NAME", OPTION_TEXT, .help = "bell (default), packet, chirp, runge or front"},
        {"--samples", "FILE", OPTION_TEXT,
         .help = "instead, your own evenly spaced columns x, f and derivative"},
        {0},
    },
};

const option_group evolution_options = {
    "Evolution",
    (const option[]){
        {"--strategy", "NAME", OPTION_TEXT,
         .help = "published (default), or shade, which arrives far more often and sooner"},
        {"--population", "N", OPTION_COUNT, .help = "individuals in a run", .min = MIN_POPULATION,
         .max = MAX_POPULATION},
        {"--max-generations", "N", OPTION_COUNT, .help = "end a run after N generations", .min = 1,
         .max = MAX_GENERATIONS},
        {"--stall", "N", OPTION_COUNT, .help = "end a run after N generations with no gain", .min = 1,
         .max = MAX_GENERATIONS},
        {"--target", "R", OPTION_AMOUNT, .help = "end a run once its residual is R or less"},
        {"--f0", "F", OPTION_POSITIVE, .help = "the first mutation factor, up to 1 (default 0.6; shade 0.5)"},
        {"--cr0", "CR", OPTION_AMOUNT, .help = "the first crossover rate, 0 to 1 (default 0.25; shade 0.9)"},
        {"--reseed", "N", OPTION_COUNT,
         .help = "individuals drawn anew in each generation (default 5; not for shade)",
         .max = MAX_POPULATION - 1},
        {"--history", "FILE", OPTION_OUTPUT, .help = "write the convergence of each run to FILE as CSV"},
        {0},
    },
};

const option_group search_options = {
    "Search",
    (const option[]){
        {"--seed", "N", OPTION_COUNT, .help = "the same seed gives the same result (default 1)",
         .max = INT64_MAX},
        {"--runs", "R", OPTION_COUNT, .help = "independent runs, of which the best is shown", .min = 1,
         .max = MAX_RUNS},
        {"--threads", "T", OPTION_COUNT, .help = "threads to use (default: OMP_NUM_THREADS, or every core)",
         .min = 1, .max = MAX_THREADS},
        {"--kernels", "SET", OPTION_TEXT, .help = "auto (default), avx512, avx2, neon or portable"},
        {"--checkpoint", "FILE", OPTION_OUTPUT,
         .help = "save to FILE as it goes, and resume from FILE if it exists"},
        {"--checkpoint-every", "SECONDS", OPTION_POSITIVE, .help = "how often to save (default 60)",
         .needs = "--checkpoint"},
        {0},
    },
};

const option_group design_options = {
    "Design",
    (const option[]){
        {"--digits", "D", OPTION_COUNT, .help = "significant digits of the result (default 50)",
         .min = LEAST_DIGITS, .max = MAX_DIGITS},
        {"--time-limit", "SECONDS", OPTION_POSITIVE, .help = "end the search early, with the best so far"},
        {0},
    },
};

evs_design design_from(const arguments *given) {
    evs_design design = EVS_DESIGN_DEFAULTS;
    design.digits = arguments_count(given, "--digits", design.digits);
    design.time_limit = arguments_real(given, "--time-limit", design.time_limit);
    return design;
}

evs_evolution evolution_from(const arguments *given) {
    evs_evolution evolution = EVS_EVOLUTION_DEFAULTS;
    evolution.population = arguments_count(given, "--population", evolution.population);
    evolution.max_generations = arguments_count(given, "--max-generations", evolution.max_generations);
    evolution.stall = arguments_count(given, "--stall", evolution.stall);
    evolution.keep_history = arguments_has(given, "--history");
    evolution.strategy = arguments_text(given, "--strategy");
    evolution.target = arguments_real(given, "--target", evolution.target);
    evolution.f0 = arguments_real(given, "--f0", evolution.f0);
    evolution.cr0 = arguments_real(given, "--cr0", evolution.cr0);
    if (arguments_has(given, "--cr0") && evolution.cr0 == 0)
        evolution.cr0 = EVS_CR_ZERO;
    evolution.reseed = arguments_count(given, "--reseed", evolution.reseed);
    if (arguments_has(given, "--reseed") && evolution.reseed == 0)
        evolution.reseed = EVS_RESEED_NONE;
    return evolution;
}

static int show_and_watch_team(const evs_progress *progress, void *show) {
    return (*(const evs_progress_fn *)show)(progress, NULL) || launch_is_deserted();
}

evs_search search_from(const arguments *given) {
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.seed = arguments_count(given, "--seed", search.seed);
    search.runs = arguments_count(given, "--runs", search.runs);
    search.threads = arguments_count(given, "--threads", search.threads);
    search.kernels = arguments_text(given, "--kernels");
    search.checkpoint = arguments_text(given, "--checkpoint");
    search.checkpoint_every = arguments_real(given, "--checkpoint-every", search.checkpoint_every);
    if (given->binding) {
        search.progress = given->binding->progress;
        search.progress_user = given->binding->user;
        return search;
    }
    static evs_progress_fn show;
    show = progress_callback(arguments_has(given, "--quiet") || launch_is_follower());
    search.progress = show_and_watch_team;
    search.progress_user = &show;
    search.team = launch_team();
    signals_catch_interrupts();
    return search;
}

#include "base/bounds.h"
#include "cli/output.h"
#include "cli/search_options.h"

#include <evoscheme/study.h>

static const option_group grid_options = {
    "Sensitivity grids",
    (const option[]){
        {"--points", "LIST", OPTION_TEXT, .help = "training points (default 6,12,25,50,100,200,400,800)"},
        {"--steps", "LIST", OPTION_TEXT, .help = "up to 7 step sizes (default 0.005,0.01,0.04)"},
        {"--populations", "LIST", OPTION_TEXT,
         .help = "population sizes (default 50,75,100,150,250,500,1000)"},
        {"--rk-populations", "LIST", OPTION_TEXT,
         .help = "the same for six stages (default: --populations, or 50,100,200,350,500)"},
        {"--repeats", "N", OPTION_COUNT, .help = "runs at each setting (default 5)", .min = 1,
         .max = MAX_RUNS},
        {0},
    },
};

static const option_group report_options = {
    "Report",
    (const option[]){
        {"--figures", "LIST", OPTION_TEXT,
         .help = "only these figures, 1 to 10, and the runs that they need: 2,3"},
        {"--out", "DIR", OPTION_TEXT, .help = "the folder to write to (default study)"},
        {"--max-generations", "N", OPTION_COUNT, .help = "cut every run short, for a quick look", .min = 1,
         .max = MAX_GENERATIONS},
        JSON_OPTION,
        QUIET_OPTION,
        HELP_OPTION,
        {0},
    },
};

static evs_status run(const arguments *given, evs_error *error) {
    evs_study_plan plan = EVS_STUDY_PLAN_DEFAULTS;
    plan.part = given->operand_count ? given->operands[0] : NULL;
    plan.folder = arguments_text(given, "--out");
    plan.figures = arguments_text(given, "--figures");
    plan.points = arguments_text(given, "--points");
    plan.steps = arguments_text(given, "--steps");
    plan.populations = arguments_text(given, "--populations");
    plan.rk_populations = arguments_text(given, "--rk-populations");
    plan.repeats = arguments_count(given, "--repeats", plan.repeats);
    plan.max_generations = arguments_count(given, "--max-generations", plan.max_generations);

    evs_search search = search_from(given);
    evs_result *result = NULL;
    evs_status status = evs_study(&plan, &search, &result, error);
    return output_deliver(given, status, result);
}

const command study_command = {
    .name = "study",
    .summary = "rerun the published study, and write a report",
    .usage = "[all | sensitivity | training | validation] [OPTIONS]",
    .description =
        "Reruns the experiments of Erdbrink, Krzhizhanovskaya and Sloot (arXiv:1312.7852) at their full "
        "settings, judges each of their claims, and writes index.html with its figures and tables. --runs "
        "replaces the paper's 10 or 100 runs for each scheme. The cheap parts run first, and can be read in "
        "DIR/partial/ meanwhile. Figures need gnuplot.",
    .groups = (const option_group *const[]){&grid_options, &search_options, &report_options, NULL},
    .examples =
        (const example[]){
            {"", "the whole paper, into study/"},
            {"--figures 2,3", "the sensitivity to samples and population, in seconds"},
            {"training --seed 7 --out seed7", "Tables 5 to 10 at another seed"},
            {"sensitivity --points 50,200,3200 --repeats 10", "your own grid"},
            {0},
        },
    .operand = "part",
    .max_operands = 1,
    .run = run,
};

/* sweep fd, sweep ab and sweep rk, which take the options of evolve and hand them on by name. */
#include "base/error.h"
#include "base/file.h"
#include "cli/output.h"
#include "cli/search_options.h"
#include "study/setting.h"

#include <evoscheme/sweep.h>
#include <stdlib.h>
#include <string.h>

static const option_group sweep_options = {
    "Sweep",
    (const option[]){
        {"--vary", "NAME=LIST", OPTION_TEXT,
         .help = "an option of evolve without its dashes, and its values: population=50,100 or seed=1:5; "
                 "once or twice",
         .required = true, .repeats = true},
        {0},
    },
};

static const option_group folder_options = {
    "Output",
    (const option[]){
        {"--out", "DIR", OPTION_TEXT, .help = "the folder to write to (default sweep)"},
        JSON_OPTION,
        QUIET_OPTION,
        HELP_OPTION,
        {0},
    },
};

static bool belongs_to(const option_group *group, const option *wanted) {
    for (const option *row = group->options; row->name; row++)
        if (row == wanted)
            return true;
    return false;
}

/* The seed and the runs are passed on too, so that setting and varying one is refused. */
static bool is_setting(const option *row) {
    return strcmp(row->name, "--seed") == 0 || strcmp(row->name, "--runs") == 0 ||
           !(belongs_to(&sweep_options, row) || belongs_to(&search_options, row) ||
             belongs_to(&folder_options, row));
}

/* "NAME=VALUE", which the caller frees; NULL when memory ran out. */
static char *as_setting(const given_option *entry) {
    const option_kind kind = entry->option->kind;
    text words = {0};
    text_add(&words, entry->option->name + strlen("--"));
    if (kind == OPTION_POSITIVE || kind == OPTION_AMOUNT)
        text_printf(&words, "=%.17g", entry->real);
    else if (kind == OPTION_COUNT)
        text_printf(&words, "=%llu", (unsigned long long)entry->count);
    else if (kind == OPTION_TEXT)
        text_printf(&words, "=%s", entry->text);
    return text_take(&words);
}

/* The checks of every command see only the inputs that are options of their own. */
static evs_status spare_varied_samples(const char *history, const char *varied, evs_error *error) {
    const setting *row;
    if (!history || setting_find(PROBLEM_FD, varied, &row, NULL) != EVS_OK ||
        strcmp(row->name, "samples") != 0 || !strchr(varied, '='))
        return EVS_OK;
    json_t *paths = json_array();
    evs_status status = setting_read_list(row, strchr(varied, '=') + 1, paths, error);
    for (size_t i = 0; status == EVS_OK && i < json_array_size(paths); i++)
        if (file_same_destination(history, json_string_value(json_array_get(paths, i))))
            status = REFUSE(error, "--history would overwrite the input '%s'", history);
    json_decref(paths);
    return status;
}

static evs_status run_with(const arguments *given, char **set, const char **vary, evs_error *error) {
    evs_sweep_plan plan = EVS_SWEEP_PLAN_DEFAULTS;
    plan.problem = strchr(given->command->name, ' ') + 1;
    plan.set = (const char *const *)set;
    plan.vary = vary;
    plan.folder = arguments_text(given, "--out");
    for (const given_option *entry = given->options; entry < given->options + given->option_count; entry++) {
        if (belongs_to(&sweep_options, entry->option)) {
            TRY(spare_varied_samples(arguments_text(given, "--history"), entry->text, error));
            *vary++ = entry->text;
        }
        if (!is_setting(entry->option))
            continue;
        *set = as_setting(entry);
        if (!*set++)
            return OUT_OF_MEMORY(error);
    }
    evs_search search = search_from(given);
    evs_result *result = NULL;
    const evs_status status = evs_sweep(&plan, &search, &result, error);
    return output_deliver(given, status, result);
}

static evs_status run(const arguments *given, evs_error *error) {
    char **set = calloc(given->option_count + 1, sizeof *set);
    const char **vary = calloc(given->option_count + 1, sizeof *vary);
    const evs_status status = set && vary ? run_with(given, set, vary, error) : OUT_OF_MEMORY(error);
    for (size_t i = 0; set && set[i]; i++)
        free(set[i]);
    free(set);
    free(vary);
    return status;
}

static const char usage[] = "--vary NAME=LIST [--vary NAME=LIST] [OPTIONS]";
static const char what_it_does[] = "Runs evolve at every combination of one or two of its settings, from one "
                                   "queue. Prints the residual, the "
                                   "distance from theory, the successes and the evaluations of each, and "
                                   "writes them as CSV and figures. A flag "
                                   "is varied as no,yes, and values that hold commas are separated by "
                                   "semicolons. At most 10,000 cells. Figures need gnuplot.";

const command sweep_fd_command = {
    .name = "sweep fd",
    .summary = "vary one or two settings of evolve fd",
    .usage = usage,
    .description = what_it_does,
    .groups = (const option_group *const[]){&sweep_options, &evolve_fd_options, &training_options,
                                            &evolution_options, &search_options, &folder_options, NULL},
    .examples =
        (const example[]){
            {"--central 4 --vary points=50,200,800", "how the distance from theory falls with the samples"},
            {"--vary central=2,4,6 --vary function=bell,runge",
             "three stencils on two functions, as a heat map"},
            {0},
        },
    .varies = true,
    .run = run,
};

const command sweep_ab_command = {
    .name = "sweep ab",
    .summary = "vary one or two settings of evolve ab",
    .usage = usage,
    .description = what_it_does,
    .groups = (const option_group *const[]){&sweep_options, &evolve_ab_options, &training_options,
                                            &evolution_options, &search_options, &folder_options, NULL},
    .examples =
        (const example[]){
            {"--points 400 --vary steps=1:4", "the methods of one to four steps"},
            {0},
        },
    .varies = true,
    .run = run,
};

const command sweep_rk_command = {
    .name = "sweep rk",
    .summary = "vary one or two settings of evolve rk",
    .usage = usage,
    .description = what_it_does,
    .groups = (const option_group *const[]){&sweep_options, &evolve_rk_options, &evolution_options,
                                            &search_options, &folder_options, NULL},
    .examples =
        (const example[]){
            {"--stages 4 --runs 20 --vary strategy=published,shade", "the two strategies, side by side"},
            {"--stages 3 --runs 20 --vary population=50,100 --vary cr0=0.1,0.9",
             "two settings, as a heat map"},
            {0},
        },
    .varies = true,
    .run = run,
};

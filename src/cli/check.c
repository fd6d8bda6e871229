#include "base/bounds.h"
#include "base/error.h"
#include "base/file.h"
#include "cli/input.h"
#include "cli/output.h"

#include <evoscheme/check.h>
#include <string.h>
#include <strings.h>

enum { MOST_SCHEMES = 256 };

static const option_group check_options = {
    "Checking",
    (const option[]){
        {"--expect-order", "P", OPTION_COUNT, .help = "exit 1 if a scheme's order is lower", .min = 1,
         .max = 2 * (uint64_t)MAX_OFFSETS},
        {"--expect-embedded-order", "Q", OPTION_COUNT,
         .help = "exit 1 if a pair's second row has a lower order", .min = 1, .max = MAX_CHECK_ORDER},
        {"--tolerance", "E", OPTION_POSITIVE,
         .help = "the residual allowed in each condition (default: from the digits given)"},
        {"--max-error", "E", OPTION_POSITIVE,
         .help = "the error that bounds a stencil's band (default 1e-3)"},
        {"--spectrum", "SPECTRUM", OPTION_TEXT, .help = "the largest step on " SPECTRUM_HELP},
        {"--plot", "FILE.svg", OPTION_OUTPUT,
         .help = "draw stability regions or modified wavenumbers (needs gnuplot)"},
        {0},
    },
};

/* Reports its own failure, so that a message of the analysis is kept. */
static bool save_plot(const arguments *given, const char *path, const evs_scheme *const *schemes,
                      const evs_check_rules *rules) {
    evs_error error;
    evs_result *picture = NULL;
    evs_status status = evs_check_plot_with(schemes, given->operand_count, rules, &picture, &error);
    if (status == EVS_OK)
        status = file_write(path, evs_result_text(picture), strlen(evs_result_text(picture)), &error);
    evs_result_free(picture);
    if (status != EVS_OK)
        output_report_failure(given, &error);
    return status == EVS_OK;
}

static evs_status check_schemes(const arguments *given, const evs_scheme *const *schemes, evs_error *error) {
    evs_check_rules rules = EVS_CHECK_RULES_DEFAULTS;
    if (given->binding) {
        rules.progress = given->binding->progress;
        rules.progress_user = given->binding->user;
    }
    rules.expect_order = arguments_count(given, "--expect-order", rules.expect_order);
    rules.expect_embedded_order =
        arguments_count(given, "--expect-embedded-order", rules.expect_embedded_order);
    rules.tolerance = arguments_real(given, "--tolerance", rules.tolerance);
    rules.max_error = arguments_real(given, "--max-error", rules.max_error);
    evs_spectrum *spectrum = NULL;
    TRY(input_spectrum(given, &spectrum, error));
    rules.spectrum = spectrum;
    evs_result *result = NULL;
    const evs_status status = evs_check(schemes, given->operand_count, &rules, &result, error);
    const char *plot = arguments_text(given, "--plot");
    const bool plot_failed = result && plot && !save_plot(given, plot, schemes, &rules);
    evs_spectrum_free(spectrum);
    return output_deliver(given, plot_failed ? EVS_SYSTEM_ERROR : status, result);
}

static evs_status run(const arguments *given, evs_error *error) {
    const char *plot = arguments_text(given, "--plot");
    const char *extension = plot ? strrchr(plot, '.') : NULL;
    if (plot && (!extension || strcasecmp(extension, ".svg") != 0))
        return REFUSE(error, "--plot writes SVG, so its file's name must end in .svg, unlike '%s'", plot);
    evs_scheme *schemes[MOST_SCHEMES] = {0};
    evs_status status = EVS_OK;
    for (size_t i = 0; status == EVS_OK && i < given->operand_count; i++)
        status = input_load(given, i, &schemes[i], error);
    if (status == EVS_OK)
        status = check_schemes(given, (const evs_scheme *const *)schemes, error);
    for (size_t i = 0; i < given->operand_count; i++)
        evs_scheme_free(schemes[i]);
    return status;
}

const command check_command = {
    .name = "check",
    .summary = "verify schemes, find their typos, and compare them",
    .usage = "FILE|NAME... [OPTIONS]",
    .description =
        "Gives the order, errors and stability of tableaux, stencils and Adams-Bashforth weights, and names "
        "any "
        "entry whose change would raise the order. A FILE may be JSON, text, Markdown, LaTeX, a "
        "spreadsheet's "
        "CSV or a listing, and - is standard input; a NAME is one of 'evoscheme list'. Limits: order 14, 64 "
        "stages, 129 offsets, 32 steps, 10,000 digits and 16 MiB.",
    .groups = (const option_group *const[]){&check_options, &input_options, &output_options, NULL},
    .examples =
        (const example[]){
            {"tableau.txt --expect-order 5", "fail if a typo has lowered the order"},
            {"rk4 dp5 tsit5 mine.json", "compare side by side"},
            {"rk4 ck4-2n ab3 --spectrum upwind3", "which allows the largest step?"},
            {"central6 tam-webb lele6 --plot waves.svg", "draw how well they resolve waves"},
            {0},
        },
    .operand = "file or scheme name",
    .min_operands = 1,
    .max_operands = MOST_SCHEMES,
    .run = run,
};

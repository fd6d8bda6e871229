#include "base/error.h"
#include "base/file.h"
#include "cli/input.h"
#include "cli/output.h"
#include "scheme/result.h"

#include <evoscheme/export.h>
#include <string.h>

static const option_group export_options = {
    "Export",
    (const option[]){
        {"--to", "FORMAT", OPTION_TEXT, .help = "one of the formats above", .required = true},
        {"--name", "IDENTIFIER", OPTION_TEXT, .help = "its name in the code (default: from the file's name)"},
        {"--out", "FILE", OPTION_OUTPUT, .help = "also write the exported text to FILE, whole or not at all"},
        JSON_OPTION,
        QUIET_OPTION,
        HELP_OPTION,
        {0},
    },
};

/* Standard output is the exported text alone. Even --quiet shows these, as they doubt the coefficients. */
static void print_warnings(const evs_result *result) {
    const json_t *warnings = json_object_get(json_object_get(result->document, "analysis"), "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++)
        fprintf(stderr, "evoscheme: warning: %s\n", json_string_value(json_array_get(warnings, i)));
}

static evs_status run(const arguments *given, evs_error *error) {
    const char *path = arguments_text(given, "--out");
    evs_scheme *scheme = NULL;
    TRY(input_load(given, 0, &scheme, error));
    evs_result *result = NULL;
    evs_status status =
        evs_export(scheme, arguments_text(given, "--to"), arguments_text(given, "--name"), &result, error);
    evs_scheme_free(scheme);
    if (!result)
        return status;

    const char *exported = evs_result_text(result);
    if (path)
        status = file_write(path, exported, strlen(exported), error);
    if (given->binding) {
        given->binding->result = result;
        return status;
    }
    print_warnings(result);
    const evs_status printed =
        output_print(arguments_has(given, "--json") ? evs_result_json(result) : exported);
    evs_result_free(result);
    return status == EVS_OK ? printed : status;
}

const command export_command = {
    .name = "export",
    .summary = "write a scheme as code, as a table, or for an ODE solver",
    .usage = "FILE|NAME --to FORMAT [OPTIONS]",
    .description =
        "The formats c, fortran, python, latex and csv hold any scheme. The solvers sundials, petsc, "
        "scipy and diffrax hold tableaux, and nodepy holds Adams-Bashforth weights too.",
    .groups = (const option_group *const[]){&export_options, &input_options, NULL},
    .examples =
        (const example[]){
            {"rk4 --to latex", "a tableau for a paper"},
            {"tsit5 --to scipy --name Tsit5 --out tsit5.py", "a method for solve_ivp"},
            {0},
        },
    .operand = "scheme",
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};

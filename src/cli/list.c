#include "cli/output.h"

#include <evoscheme/catalogue.h>

static evs_status run(const arguments *given, evs_error *error) {
    evs_result *result = NULL;
    evs_status status = evs_list(&result, error);
    return output_deliver(given, status, result);
}

const command list_command = {
    .name = "list",
    .summary = "show the built-in schemes",
    .usage = "[OPTIONS]",
    .description =
        "Lists the catalogue of Runge-Kutta tableaux (rk), stencils (fd) and Adams-Bashforth methods "
        "(ab). Their names, in any case, work wherever a scheme's file does. An order such as 5(4) "
        "is that of a pair. Credits follow public listings.",
    .groups = (const option_group *const[]){&output_options, NULL},
    .examples =
        (const example[]){
            {"", "every name, with its order and credit"},
            {"--json", "the same with a line about each, for a script"},
            {0},
        },
    .run = run,
};

/* How a scheme shows itself. */
#include "cli/input.h"
#include "python/commands.h"

#include <evoscheme/check.h>

enum { MOST_DRAWN = 256 };

static evs_status run(const arguments *given, evs_error *error) {
    evs_scheme *schemes[MOST_DRAWN] = {0};
    evs_status status = EVS_OK;
    for (size_t i = 0; status == EVS_OK && i < given->operand_count; i++)
        status = input_load(given, i, &schemes[i], error);
    evs_spectrum *spectrum = NULL;
    if (status == EVS_OK)
        status = input_spectrum(given, &spectrum, error);
    evs_check_rules rules = EVS_CHECK_RULES_DEFAULTS;
    rules.spectrum = spectrum;
    evs_result **result = &given->binding->result;
    if (status == EVS_OK && given->command == &show_command)
        status = evs_scheme_show(schemes[0], result, error);
    else if (status == EVS_OK)
        status = evs_check_plot_with((const evs_scheme *const *)schemes, given->operand_count, &rules, result,
                                     error);
    evs_spectrum_free(spectrum);
    for (size_t i = 0; i < given->operand_count; i++)
        evs_scheme_free(schemes[i]);
    return status;
}

static const option_group picture_options = {
    "Picture",
    (const option[]){{"--spectrum", "SPECTRUM", OPTION_TEXT, .help = SPECTRUM_HELP}, {0}},
};

static const option_group *const groups[] = {&input_options, &picture_options, NULL};

const command show_command = {.name = "show", .groups = groups, .max_operands = 1, .run = run};
const command picture_command = {.name = "picture", .groups = groups, .max_operands = MOST_DRAWN, .run = run};

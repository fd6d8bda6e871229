#include "cli/input.h"

#include <evoscheme/read.h>

const option_group input_options = {
    "Reading",
    (const option[]){
        {"--kind", "KIND", OPTION_TEXT,
         .help = "the kind or storage form, if a file can be read in two ways"},
        {"--select", "NAME", OPTION_TEXT, .help = "the scheme to take from a file that holds several"},
        {0},
    },
};

evs_status input_load(const arguments *given, size_t operand, evs_scheme **scheme, evs_error *error) {
    evs_read_settings settings = EVS_READ_SETTINGS_DEFAULTS;
    settings.kind = arguments_text(given, "--kind");
    settings.select = arguments_text(given, "--select");
    return evs_scheme_load_with(given->operands[operand], &settings, scheme, error);
}

#include "cli/input.h"

#include "base/bounds.h"

#include <evoscheme/design.h>
#include <evoscheme/read.h>
#include <string.h>

const option_group input_options = {
    "Reading",
    (const option[]){
        {"--kind", "KIND", OPTION_TEXT,
         .help = "the kind or storage form, if a file can be read in two ways"},
        {"--select", "NAME", OPTION_TEXT, .help = "the scheme to take from a file that holds several"},
        {"--dense", NULL, OPTION_FLAG, .help = "derive an interpolant for an explicit tableau"},
        {"--dense-order", "Q", OPTION_COUNT, .help = "the same, of order Q (default: one below the method's)",
         .min = 1, .max = MAX_CHECK_ORDER},
        {0},
    },
};

static evs_status read_operand(const arguments *given, size_t operand, const evs_read_settings *settings,
                               evs_scheme **scheme, evs_error *error) {
    const char *name = given->operands[operand];
    const char *contents = given->binding ? given->binding->texts[operand] : NULL;
    return contents ? evs_scheme_parse_with(contents, strlen(contents), name, settings, scheme, error)
                    : evs_scheme_load_with(name, settings, scheme, error);
}

evs_status input_load(const arguments *given, size_t operand, evs_scheme **scheme, evs_error *error) {
    evs_read_settings settings = EVS_READ_SETTINGS_DEFAULTS;
    settings.kind = arguments_text(given, "--kind");
    settings.select = arguments_text(given, "--select");
    const evs_status loaded = read_operand(given, operand, &settings, scheme, error);
    if (loaded != EVS_OK || !(arguments_has(given, "--dense") || arguments_has(given, "--dense-order")))
        return loaded;
    evs_scheme *plain = *scheme;
    const evs_status derived =
        evs_derive_interpolant(plain, arguments_count(given, "--dense-order", 0), scheme, error);
    evs_scheme_free(plain);
    return derived;
}

/* What a binding gave in place of the option's file, or NULL. */
static const char *option_text(const arguments *given, const char *option_name) {
    const char *const *pair = given->binding ? given->binding->option_texts : NULL;
    for (; pair && *pair; pair += 2)
        if (strcmp(pair[0], option_name) == 0)
            return pair[1];
    return NULL;
}

evs_status input_named_by(const arguments *given, const char *option_name, evs_scheme **scheme,
                          evs_error *error) {
    const char *name = arguments_text(given, option_name);
    const char *contents = option_text(given, option_name);
    *scheme = NULL;
    if (contents)
        return evs_scheme_parse(contents, strlen(contents), name, scheme, error);
    return name ? evs_scheme_load(name, scheme, error) : EVS_OK;
}

evs_status input_spectrum(const arguments *given, evs_spectrum **spectrum, evs_error *error) {
    const char *name = arguments_text(given, "--spectrum");
    const char *contents = option_text(given, "--spectrum");
    *spectrum = NULL;
    if (contents)
        return evs_spectrum_parse(contents, strlen(contents), name, spectrum, error);
    return name ? evs_spectrum_load(name, spectrum, error) : EVS_OK;
}

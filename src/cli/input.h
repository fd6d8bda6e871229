/* Reading the schemes that a command is given. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "cli/arguments.h"

#include <evoscheme/spectrum.h>

/* --kind and --select, and --dense, which adds to what was read. */
extern const option_group input_options;

/* Loads one of the operands, as those options say. */
evs_status input_load(const arguments *given, size_t operand, evs_scheme **scheme, evs_error *error);

/* Loads the scheme that an option names, or leaves NULL without it. */
evs_status input_named_by(const arguments *given, const char *option_name, evs_scheme **scheme,
                          evs_error *error);

#define SPECTRUM_HELP "eigenvalues, a stencil, a closure, disk, real or dg0 to dg9"

/* Loads --spectrum, or leaves NULL without it. */
evs_status input_spectrum(const arguments *given, evs_spectrum **spectrum, evs_error *error);

#endif

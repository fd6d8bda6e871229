/* Reading the schemes that a command is given. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "cli/arguments.h"

#include <evoscheme/scheme.h>

/* --kind and --select, and --dense, which adds to what was read. */
extern const option_group input_options;

/* Loads one of the operands, as those options say. */
evs_status input_load(const arguments *given, size_t operand, evs_scheme **scheme, evs_error *error);

#endif

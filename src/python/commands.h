/* The commands that only the Python package has. */
#ifndef PYTHON_COMMANDS_H
#define PYTHON_COMMANDS_H

#include "cli/command.h"

/* Evolves the call's objective. */
extern const command minimize_command;

/* One scheme's table, and the SVG of several, as the result's text. */
extern const command show_command, picture_command;

/* Describes the program's commands and `minimize`, under "commands". */
extern const command tables_command;

#endif

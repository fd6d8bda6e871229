/* The man page and the shell completions, written during the build from the command tables. */
#ifndef CLI_MANUAL_MANUAL_H
#define CLI_MANUAL_MANUAL_H

#include "cli/command.h"

void manual_add_man_page(text *out);
void manual_add_bash_completion(text *out);
void manual_add_zsh_completion(text *out);

#endif

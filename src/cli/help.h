/* --help, made from the command tables. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "base/text.h"
#include "cli/command.h"

/* Lists the commands of one family, or all of them when `family` is NULL. `commands` ends with NULL. */
void help_add_overview(text *out, const command *const *commands, const char *family);

void help_add_command(text *out, const command *chosen);

#endif

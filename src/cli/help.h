/* --help, made from the command tables. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "base/text.h"
#include "cli/command.h"

/* Lists the commands of one family, or all of them when `family` is NULL. */
void help_add_overview(text *out, const char *family);

void help_add_command(text *out, const command *chosen);

/* The pieces that the man page shares. */
void help_add_meaning(text *out, const option *row);
void help_add_limits(text *out);
extern const char help_exit_codes[];

#endif

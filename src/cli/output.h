/* Where results and messages go. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "cli/arguments.h"
#include "cli/message.h"

#include <evoscheme/result.h>

/* --json, --out, --quiet and --help, which every command takes. */
extern const option_group output_options;

/* Its rows, for commands whose --out means something else. */
#define JSON_OPTION                                                                                          \
    { "--json", NULL, OPTION_FLAG, .help = "print the result as JSON, not as a table" }
#define QUIET_OPTION                                                                                         \
    { "--quiet", NULL, OPTION_FLAG, .help = "show no progress or notes; results and errors still print" }
#define HELP_OPTION                                                                                          \
    { "--help", NULL, OPTION_FLAG, .help = "show this help" }

/* Finds out before the work starts that a file cannot be written, or that two options name one file. */
evs_status output_check_files(const arguments *given, evs_error *error);

/* Writes to standard output. A failure is reported here, and comes back as EVS_SYSTEM_ERROR. */
evs_status output_print(const char *contents);

/* Tells of a file that could not be written, where the command's own message has to be kept. */
void output_report_failure(const arguments *given, const evs_error *error);

/* Ends a command whose library call gave `status` and `result`, which may be NULL: writes every output, even
 * after one has failed, and frees the result. Returns the command's status. */
evs_status output_deliver(const arguments *given, evs_status status, evs_result *result);

#endif

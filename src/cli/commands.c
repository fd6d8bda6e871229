#include "cli/command.h"

/* One row a command, in the order of the help. Each is defined in the file of its name or family. */
#define COMMANDS(ROW)                                                                                        \
    ROW(study)                                                                                               \
    ROW(check)                                                                                               \
    ROW(export)                                                                                              \
    ROW(list)                                                                                                \
    ROW(design_rk)                                                                                           \
    ROW(design_fd)                                                                                           \
    ROW(design_ab)                                                                                           \
    ROW(design_sbp)                                                                                          \
    ROW(evolve_fd)                                                                                           \
    ROW(evolve_ab)                                                                                           \
    ROW(evolve_rk)                                                                                           \
    ROW(sweep_fd)                                                                                            \
    ROW(sweep_ab)                                                                                            \
    ROW(sweep_rk)

#define DECLARE(name) extern const command name##_command;
#define ADDRESS(name) &name##_command,
COMMANDS(DECLARE)
const command *const commands[] = {COMMANDS(ADDRESS) NULL};

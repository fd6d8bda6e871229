/* Commands and their options as tables, which drive both the parser and the help. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "base/text.h"

#include <evoscheme/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum option_kind {
    OPTION_FLAG,
    OPTION_COUNT,    /* a whole number from `min` to `max` */
    OPTION_POSITIVE, /* a finite number above 0 */
    OPTION_AMOUNT,   /* a finite number of 0 or more */
    OPTION_TEXT,     /* the library judges it */
    OPTION_OUTPUT    /* a file to write, which is probed before the command starts */
} option_kind;

typedef struct option {
    const char *name;  /* with its dashes */
    const char *value; /* what the help calls the value; NULL for a flag */
    option_kind kind;
    const char *help;
    uint64_t min, max;
    int one_of;        /* a command's options that share a nonzero number exclude each other */
    bool required;     /* this one must be given, or another with its `one_of` */
    const char *needs; /* an option without which this one means nothing */
    bool repeats;      /* it may be given more than once */
} option;

typedef struct option_group {
    const char *title;
    const option *options; /* ends with an empty row */
} option_group;

typedef struct example {
    const char *arguments;
    const char *purpose;
} example;

struct arguments;

typedef struct command {
    const char *name; /* one word, or a family and a member: "evolve rk" */
    const char *summary;
    const char *usage; /* what follows the name */
    const char *description;
    const option_group *const *groups; /* ends with NULL */
    const example *examples;           /* ends with an empty row */
    const char *operand;               /* what messages call an argument that is not an option */
    size_t min_operands, max_operands;
    bool varies; /* --vary may supply any option, so the library judges what is missing */
    /* A message left in `error` is printed. */
    evs_status (*run)(const struct arguments *given, evs_error *error);
} command;

/* Every command, in the order of the help. Ends with NULL. */
extern const command *const commands[];

/* The values that an OPTION_COUNT takes: "10 to 1,000,000". */
void option_add_range(const option *row, text *out);

/* The command's options in the order of its tables, and NULL past the last. */
const option *command_option_at(const command *self, size_t index);

/* The option named by the first `length` characters of `name`, or NULL. */
const option *command_option_named(const command *self, const char *name, size_t length);

/* Whether the command's first word is `family`. Every command is in the family NULL. */
bool command_in_family(const command *self, const char *family);

#endif

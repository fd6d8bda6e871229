/* A command line, checked against a command's tables. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/binding.h"
#include "cli/command.h"

typedef struct given_option {
    const option *option;
    const char *text;
    uint64_t count;
    double real;
} given_option;

typedef struct arguments {
    const command *command;
    given_option *options;
    size_t option_count;
    const char **operands;
    size_t operand_count;
    binding *binding; /* NULL on a command line */
} arguments;

/* Whether --help or -h is among the words, which end with NULL. */
bool arguments_ask_for_help(char *const *words);

/* Parses the words after the command's name. Call arguments_free whatever it returns. */
evs_status arguments_parse(const command *chosen, char *const *words, arguments *given, evs_error *error);

void arguments_free(arguments *given);

/* These give `absent`, NULL or false for an option that was not given. The name must be in the tables. */
bool arguments_has(const arguments *given, const char *name);
uint64_t arguments_count(const arguments *given, const char *name, uint64_t absent);
double arguments_real(const arguments *given, const char *name, double absent);
const char *arguments_text(const arguments *given, const char *name);

#endif

#include "cli/arguments.h"

#include "base/error.h"
#include "base/suggest.h"
#include "base/text.h"
#include "formats/read/expression.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool made_of(const char *word, const char *characters) {
    return word[strspn(word, characters)] == '\0';
}

static evs_status parse_count(given_option *entry, evs_error *error) {
    const option *row = entry->option;
    errno = 0;
    entry->count = strtoull(entry->text, NULL, 10);
    if (made_of(entry->text, "0123456789") && !errno && entry->count >= row->min && entry->count <= row->max)
        return EVS_OK;
    text range = {0};
    option_add_range(row, &range);
    error_format(error, "%s takes a whole number from %s, not '%s'", row->name, text_string(&range),
                 entry->text);
    text_free(&range);
    return EVS_BAD_INPUT;
}

static evs_status parse_real(given_option *entry, evs_error *error) {
    entry->real = expression_to_double(entry->text, strlen(entry->text));
    const bool allows_zero = entry->option->kind == OPTION_AMOUNT;
    if (entry->real == 0 ? allows_zero : isnormal(entry->real) && entry->real > 0)
        return EVS_OK;
    return REFUSE(error, "%s takes a finite number %s, not '%s'", entry->option->name,
                  allows_zero ? "of 0 or more" : "above 0", entry->text);
}

static evs_status parse_value(given_option *entry, evs_error *error) {
    const option *row = entry->option;
    if (row->kind == OPTION_FLAG)
        return entry->text ? REFUSE(error, "%s takes no value", row->name) : EVS_OK;
    if (!entry->text || !*entry->text)
        return REFUSE(error, "%s needs a value: %s %s", row->name, row->name, row->value);
    if (row->kind == OPTION_COUNT)
        return parse_count(entry, error);
    if (row->kind == OPTION_POSITIVE || row->kind == OPTION_AMOUNT)
        return parse_real(entry, error);
    if (row->kind == OPTION_OUTPUT && strcmp(entry->text, "-") == 0)
        return REFUSE(error, "%s needs a file name, not '-'; standard output is /dev/stdout", row->name);
    return EVS_OK;
}

static evs_status refuse_unknown(const command *chosen, const char *word, size_t length, evs_error *error) {
    suggestion near = {.word = word, .length = length};
    const option *row;
    for (size_t i = 0; (row = command_option_at(chosen, i)); i++)
        suggestion_offer(&near, row->name);
    if (near.best)
        return REFUSE(error, "unknown option '%.*s'; did you mean %s?", (int)length, word, near.best);
    return REFUSE(error, "unknown option '%.*s'; see 'evoscheme %s --help'", (int)length, word, chosen->name);
}

static bool same_choice(const option *a, const option *b) {
    return a == b || (a->one_of && a->one_of == b->one_of);
}

/* The option given so far that is `row` or excludes it, or NULL. */
static const option *find_choice(const arguments *given, const option *row) {
    for (size_t i = 0; i < given->option_count; i++)
        if (same_choice(given->options[i].option, row))
            return given->options[i].option;
    return NULL;
}

/* Takes the option at words[*at], and moves *at on to its value if that is a word of its own. */
static evs_status take_option(arguments *given, char *const *words, size_t *at, evs_error *error) {
    const char *word = words[*at];
    size_t length = strcspn(word, "=");
    const option *row = command_option_named(given->command, word, length);
    if (!row)
        return refuse_unknown(given->command, word, length, error);
    const option *earlier = row->repeats ? NULL : find_choice(given, row);
    if (earlier == row)
        return REFUSE(error, "%s is given twice", row->name);
    if (earlier)
        return REFUSE(error, "%s and %s cannot be used together", earlier->name, row->name);

    given_option entry = {.option = row};
    const char *next = words[*at + 1];
    if (word[length] == '=')
        entry.text = word + length + 1;
    else if (row->kind != OPTION_FLAG && next && strncmp(next, "--", 2) != 0) /* -4:4 is a value */
        entry.text = words[++*at];
    evs_status status = parse_value(&entry, error);
    given->options[given->option_count++] = entry;
    return status;
}

static evs_status take_operand(arguments *given, const char *word, evs_error *error) {
    if (given->operand_count == given->command->max_operands)
        return REFUSE(error, "unexpected argument '%s'; see 'evoscheme %s --help'", word,
                      given->command->name);
    given->operands[given->operand_count++] = word;
    return EVS_OK;
}

static evs_status refuse_missing(const command *chosen, const option *missing, evs_error *error) {
    text choices = {0};
    const option *row;
    for (size_t i = 0; (row = command_option_at(chosen, i)); i++)
        if (same_choice(row, missing))
            text_printf(&choices, "%s%s%s%s", choices.length ? " or " : "", row->name, row->value ? " " : "",
                        row->value ? row->value : "");
    error_format(error, "%s needs %s", chosen->name, text_string(&choices));
    text_free(&choices);
    return EVS_BAD_INPUT;
}

static evs_status check_complete(const arguments *given, evs_error *error) {
    const command *chosen = given->command;
    const option *row;
    for (size_t i = 0; !chosen->varies && (row = command_option_at(chosen, i)); i++) {
        if (row->required && !find_choice(given, row))
            return refuse_missing(chosen, row, error);
        if (row->needs && arguments_has(given, row->name) && !arguments_has(given, row->needs))
            return REFUSE(error, "%s goes only with %s", row->name, row->needs);
    }
    if (given->operand_count < chosen->min_operands)
        return REFUSE(error, "%s needs a %s", chosen->name, chosen->operand);
    return EVS_OK;
}

bool arguments_ask_for_help(char *const *words) {
    for (; *words && strcmp(*words, "--") != 0; words++)
        if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0)
            return true;
    return false;
}

evs_status arguments_parse(const command *chosen, char *const *words, arguments *given, evs_error *error) {
    size_t count = 0;
    while (words[count])
        count++;
    *given = (arguments){.command = chosen,
                         .options = calloc(count + 1, sizeof *given->options),
                         .operands = calloc(count + 1, sizeof *given->operands)};
    if (!given->options || !given->operands)
        return OUT_OF_MEMORY(error);

    evs_status status = EVS_OK;
    bool options_ended = false;
    for (size_t at = 0; at < count && status == EVS_OK; at++) {
        const char *word = words[at];
        if (options_ended || word[0] != '-' || strcmp(word, "-") == 0)
            status = take_operand(given, word, error);
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else
            status = take_option(given, words, &at, error);
    }
    return status == EVS_OK ? check_complete(given, error) : status;
}

void arguments_free(arguments *given) {
    free(given->options);
    free(given->operands);
    *given = (arguments){0};
}

static const given_option *find_given(const arguments *given, const char *name) {
    const option *row = command_option_named(given->command, name, strlen(name));
    if (!row) {
        /* A name misspelt in the code would otherwise ignore the user's option in silence. */
        fprintf(stderr, "evoscheme: internal error: %s has no option %s\n", given->command->name, name);
        abort();
    }
    for (size_t i = 0; i < given->option_count; i++)
        if (given->options[i].option == row)
            return &given->options[i];
    return NULL;
}

bool arguments_has(const arguments *given, const char *name) {
    return find_given(given, name) != NULL;
}

uint64_t arguments_count(const arguments *given, const char *name, uint64_t absent) {
    const given_option *entry = find_given(given, name);
    return entry ? entry->count : absent;
}

double arguments_real(const arguments *given, const char *name, double absent) {
    const given_option *entry = find_given(given, name);
    return entry ? entry->real : absent;
}

const char *arguments_text(const arguments *given, const char *name) {
    const given_option *entry = find_given(given, name);
    return entry ? entry->text : NULL;
}

/* Finds the command that the first words name, and runs it. */
#include "base/error.h"
#include "base/suggest.h"
#include "base/system.h"
#include "cli/help.h"
#include "cli/launch.h"
#include "cli/output.h"
#include "cli/resources.h"
#include "cli/signals.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

enum { EXIT_SIGNAL_BASE = 128 };

static evs_status print_and_free(text *page, evs_error *error) {
    evs_status status;
    if (page->failed)
        status = OUT_OF_MEMORY(error);
    else
        status = output_print(text_string(page));
    text_free(page);
    return status;
}

/* How many leading words spell the command's name; 0 when they do not. */
static size_t words_naming(const command *candidate, char *const *words) {
    if (!words[0] || !command_in_family(candidate, words[0]))
        return 0;
    const char *space = strchr(candidate->name, ' ');
    if (!space)
        return 1;
    return words[1] && strcmp(words[1], space + 1) == 0 ? 2 : 0;
}

static bool is_family(const char *word) {
    for (const command *const *each = commands; *each; each++)
        if (command_in_family(*each, word))
            return true;
    return false;
}

static evs_status run_command(const command *chosen, char *const *words, bool wants_help, evs_error *error) {
    if (wants_help) {
        text page = {0};
        help_add_command(&page, chosen);
        return print_and_free(&page, error);
    }
    TRY(system_check_start(error));
    arguments given;
    evs_status status = arguments_parse(chosen, words, &given, error);
    const bool searches = command_option_named(chosen, "--seed", strlen("--seed"));
    if (status == EVS_OK && !launch_is_follower())
        status = output_check_files(&given, error);
    if (searches)
        status = launch_join(status, status == EVS_OK && arguments_has(&given, "--checkpoint"), error);
    if (status == EVS_OK && (searches || !launch_is_follower()))
        status = chosen->run(&given, error);
    arguments_free(&given);
    return status;
}

static evs_status refuse_command(char *const *words, evs_error *error) {
    char typed[128];
    bool two_words = words[0][0] != '-' && words[1] && words[1][0] != '-';
    snprintf(typed, sizeof typed, "%s%s%s", words[0], two_words ? " " : "", two_words ? words[1] : "");
    suggestion near = {.word = typed, .length = strlen(typed)};
    suggestion first = {.word = words[0], .length = strlen(words[0])};
    suggestion_offer(&first, "--help");
    suggestion_offer(&first, "--version");
    for (const command *const *each = commands; *each; each++)
        suggestion_offer(strchr((*each)->name, ' ') ? &near : &first, (*each)->name);
    const char *meant = near.best ? near.best : first.best;
    if (meant)
        return REFUSE(error, "unknown command '%s'; did you mean '%s'?", near.best ? typed : words[0], meant);
    if (typed[0] == '-')
        return REFUSE(error, "a command must come first, not '%s'; see 'evoscheme --help'", typed);
    return REFUSE(error, "unknown command '%s'; see 'evoscheme --help'", typed);
}

/* The list of commands: the answer when it was asked for, and otherwise part of a refusal. */
static evs_status show_overview(const char *family, bool wants_help, evs_error *error) {
    text page = {0};
    help_add_overview(&page, family);
    if (wants_help)
        return print_and_free(&page, error);
    fprintf(stderr, "%s\n", text_string(&page));
    text_free(&page);
    if (family)
        return REFUSE(error, "'%s' needs a second word: choose one of the commands above", family);
    return REFUSE(error, "choose one of the commands above");
}

static evs_status dispatch(char *const *words, evs_error *error) {
    bool wants_help = arguments_ask_for_help(words);
    if (words[0] && strcmp(words[0], "help") == 0) {
        wants_help = true;
        words++;
    }
    for (const command *const *each = commands; *each; each++) {
        size_t used = words_naming(*each, words);
        if (used)
            return run_command(*each, words + used, wants_help, error);
    }
    if (!words[0] || (wants_help && words[0][0] == '-'))
        return show_overview(NULL, wants_help, error);
    if (is_family(words[0]) && (!words[1] || words[1][0] == '-'))
        return show_overview(words[0], wants_help, error);
    if (strcmp(words[0], "--version") != 0)
        return refuse_command(words, error);
    if (words[1])
        return REFUSE(error, "unexpected argument '%s' after --version", words[1]);
    text line = {0};
    text_printf(&line, "evoscheme %s\n", evs_version());
    return print_and_free(&line, error);
}

int main(int argc, char **argv) {
    resources_prepare();
    signals_survive_failed_writes();
    evs_error error = {{0}};
    evs_status status = launch_leave(dispatch(argv + (argc > 0), &error), &error);
    bool failed = status == EVS_BAD_INPUT || status == EVS_SYSTEM_ERROR;
    if (error.message[0] && (failed || status == EVS_GOAL_NOT_MET))
        output_message(error.message);
    if (status == EVS_INTERRUPTED && !signals_caught())
        return EXIT_SIGNAL_BASE + SIGTERM; /* another process had the signal */
    return !failed && signals_caught() ? EXIT_SIGNAL_BASE + signals_caught() : (int)status;
}

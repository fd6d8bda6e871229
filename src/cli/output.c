#include "cli/output.h"

#include "base/error.h"
#include "base/file.h"
#include "cli/launch.h"
#include "cli/progress.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

const option_group output_options = {
    "Output",
    (const option[]){
        JSON_OPTION,
        {"--out", "FILE", OPTION_OUTPUT, .help = "also write the JSON to FILE, whole or not at all"},
        QUIET_OPTION,
        HELP_OPTION,
        {0},
    },
};

static bool would_replace(const char *output, const char *input) {
    return input && strcmp(input, "-") != 0 && file_same_destination(output, input) &&
           access(input, F_OK) == 0;
}

static bool is_an_input(const arguments *given, const char *path) {
    for (size_t i = 0; i < given->operand_count; i++)
        if (would_replace(path, given->operands[i]))
            return true;
    for (const char *const *name = (const char *const[]){"--samples", "--spectrum", "--interior", NULL};
         *name; name++)
        if (command_option_named(given->command, *name, strlen(*name)) &&
            would_replace(path, arguments_text(given, *name)))
            return true;
    return false;
}

evs_status output_check_files(const arguments *given, evs_error *error) {
    const given_option *end = given->options + given->option_count;
    for (const given_option *file = given->options; file < end; file++) {
        if (file->option->kind != OPTION_OUTPUT)
            continue;
        if (is_an_input(given, file->text))
            return REFUSE(error, "%s would overwrite the input '%s'", file->option->name, file->text);
        for (const given_option *other = file + 1; other < end; other++)
            if (other->option->kind == OPTION_OUTPUT && file_same_destination(file->text, other->text))
                return REFUSE(error, "%s and %s name the same file, '%s'", file->option->name,
                              other->option->name, file->text);
        evs_status status = file_probe(file->text, error);
        if (status != EVS_OK)
            return status;
    }
    return EVS_OK;
}

evs_status output_print(const char *contents) {
    if (launch_is_follower())
        return EVS_OK;
    int cause = file_write_descriptor(STDOUT_FILENO, contents, strlen(contents));
    if (!cause)
        return EVS_OK;
    evs_error error;
    error_format(&error, "cannot write to standard output: %s", strerror(cause));
    output_message(error.message);
    return EVS_SYSTEM_ERROR;
}

void output_report_failure(const arguments *given, const evs_error *error) {
    if (given->binding)
        given->binding->failed_output = *error;
    else
        output_message(error->message);
}

/* Writes the file that an option names, if it was given. False after reporting a failure. */
static bool save(const arguments *given, const char *option_name, const char *contents) {
    const char *path = arguments_text(given, option_name);
    evs_error error;
    if (!path || file_write(path, contents, strlen(contents), &error) == EVS_OK)
        return true;
    output_report_failure(given, &error);
    return false;
}

static bool save_files(const arguments *given, const evs_result *result) {
    const bool out_is_file =
        command_option_named(given->command, "--out", strlen("--out"))->kind == OPTION_OUTPUT;
    bool written = !out_is_file || save(given, "--out", evs_result_json(result));
    if (evs_result_history(result))
        written &= save(given, "--history", evs_result_history(result));
    return written;
}

evs_status output_deliver(const arguments *given, evs_status status, evs_result *result) {
    if (given->binding) {
        given->binding->result = result;
        return !result || save_files(given, result) ? status : EVS_SYSTEM_ERROR;
    }
    progress_clear();
    if (launch_is_follower() || (!result && launch_is_deserted())) {
        evs_result_free(result);
        return status;
    }
    if (status == EVS_INTERRUPTED &&
        command_option_named(given->command, "--checkpoint", strlen("--checkpoint")) &&
        arguments_has(given, "--checkpoint") && !arguments_has(given, "--quiet"))
        output_message("the same command will carry on from the checkpoint");
    if (!result && status == EVS_INTERRUPTED && !arguments_has(given, "--quiet"))
        output_message("interrupted before there was a result; no output was written");
    if (!result)
        return status;
    /* Files come first, because a pager can hold up standard output for ever. */
    bool written = save_files(given, result);
    written &= output_print(arguments_has(given, "--json") ? evs_result_json(result)
                                                           : evs_result_text(result)) == EVS_OK;
    if (status == EVS_INTERRUPTED && !arguments_has(given, "--quiet"))
        output_message(evs_result_scheme(result) ? "interrupted; the result is the best so far"
                                                 : "interrupted");
    evs_result_free(result);
    return written ? status : EVS_SYSTEM_ERROR;
}

#include "python/call.h"

#include "base/error.h"
#include "cli/output.h"
#include "python/commands.h"

#include <stdlib.h>
#include <string.h>

static int note_progress(const evs_progress *progress, void *user) {
    evs_call *call = user;
    call->best = progress->best;
    call->seconds = progress->seconds;
    call->seconds_left = progress->seconds_left;
    call->runs_done = progress->runs_done;
    call->runs_total = progress->runs_total;
    if (call->objective && !call->stopped)
        call->objective->evaluate(0);
    return call->stopped;
}

evs_call *evs_call_new(void) {
    evs_call *call = calloc(1, sizeof *call);
    if (call)
        call->bound = (binding){.progress = note_progress, .user = call};
    return call;
}

static const command *find(const command *const *list, const char *name) {
    while (*list && strcmp((*list)->name, name) != 0)
        list++;
    return *list;
}

evs_status evs_call_run(evs_call *call, const char *name, char *const *words, const char *const *texts,
                        const char *const *option_texts, objective *posed) {
    static const command *const ours[] = {&minimize_command, &show_command, &picture_command, &tables_command,
                                          NULL};
    const command *chosen = find(commands, name) ? find(commands, name) : find(ours, name);
    if (!chosen)
        return REFUSE(&call->error, "unknown command '%.40s'", name);
    call->bound.texts = texts;
    call->bound.option_texts = option_texts;
    call->objective = posed;
    arguments given;
    evs_status status = arguments_parse(chosen, words, &given, &call->error);
    given.binding = &call->bound;
    if (status == EVS_OK)
        status = output_check_files(&given, &call->error);
    if (status == EVS_OK)
        status = chosen->run(&given, &call->error);
    arguments_free(&given);
    return status;
}

void evs_call_stop(evs_call *call) {
    call->stopped = true;
}

evs_progress evs_call_progress(const evs_call *call) {
    /* The total is stored last, so the rest are there once it is above 0. */
    const size_t total = call->runs_total;
    return (evs_progress){.runs_done = call->runs_done,
                          .runs_total = total,
                          .best = call->best,
                          .seconds = call->seconds,
                          .seconds_left = call->seconds_left};
}

const evs_result *evs_call_result(const evs_call *call) {
    return call->bound.result;
}

const char *evs_call_message(const evs_call *call) {
    return call->bound.failed_output.message[0] ? call->bound.failed_output.message : call->error.message;
}

void evs_call_free(evs_call *call) {
    evs_result_free(call->bound.result);
    free(call);
}

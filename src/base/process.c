#define _GNU_SOURCE /* for posix_spawn_file_actions_addchdir_np */
#include "base/process.h"

#include "base/error.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STREAMS = 3, MOST_QUOTED = 300 };

static void read_back(FILE *file, text *out) {
    char block[4096];
    rewind(file);
    for (size_t count; (count = fread(block, 1, sizeof block, file)) > 0;)
        text_add_bytes(out, block, count);
}

/* Returns 0 or an errno value. */
static int spawn(const process *p, FILE *const streams[STREAMS], pid_t *child) {
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure)
        return failure;
    for (int i = 0; i < STREAMS && !failure; i++)
        failure = posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    if (p->folder && !failure)
        failure = posix_spawn_file_actions_addchdir_np(&actions, p->folder);
    if (!failure)
        failure = posix_spawnp(child, p->arguments[0], &actions, NULL, (char *const *)p->arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

static evs_status explain(const char *name, int ending, FILE *complaints, evs_error *error) {
    text said = {0};
    read_back(complaints, &said);
    while (said.length && said.data[said.length - 1] == '\n')
        said.data[--said.length] = '\0';
    error_format(error, "%s failed with %s %d%s%s", name, WIFEXITED(ending) ? "exit code" : "signal",
                 WIFEXITED(ending) ? WEXITSTATUS(ending) : WTERMSIG(ending), said.length ? ": " : "",
                 text_string(&said) + (said.length > MOST_QUOTED ? said.length - MOST_QUOTED : 0));
    text_free(&said);
    return EVS_SYSTEM_ERROR;
}

static evs_status run_on(process *p, FILE *const streams[STREAMS], text *output, evs_error *error) {
    const char *name = p->arguments[0];
    if (fputs(p->input ? p->input : "", streams[0]) == EOF || fseek(streams[0], 0, SEEK_SET) != 0)
        return FAIL(error, EVS_SYSTEM_ERROR, "cannot write the input of %s: %s", name, strerror(errno));
    pid_t child = 0;
    const int failure = spawn(p, streams, &child);
    p->missing = failure == ENOENT;
    if (failure)
        return FAIL(error, EVS_SYSTEM_ERROR, "cannot run %s: %s", name, strerror(failure));
    int ending = 0;
    while (waitpid(child, &ending, 0) < 0)
        if (errno != EINTR)
            return FAIL(error, EVS_SYSTEM_ERROR, "cannot wait for %s: %s", name, strerror(errno));
    if (ending != 0)
        return explain(name, ending, streams[2], error);
    if (output)
        read_back(streams[1], output);
    return output && output->failed ? OUT_OF_MEMORY(error) : EVS_OK;
}

evs_status process_run(process *p, text *output, evs_error *error) {
    p->missing = false;
    if (p->folder && access(p->folder, X_OK) != 0)
        return FAIL(error, EVS_SYSTEM_ERROR, "cannot enter %s: %s", p->folder, strerror(errno));
    /* Unlike pipes, files can neither fill up and block, nor raise SIGPIPE. */
    FILE *const streams[STREAMS] = {tmpfile(), tmpfile(), tmpfile()};
    const evs_status status =
        streams[0] && streams[1] && streams[2]
            ? run_on(p, streams, output, error)
            : FAIL(error, EVS_SYSTEM_ERROR, "cannot make a temporary file: %s", strerror(errno));
    for (int i = 0; i < STREAMS; i++)
        if (streams[i])
            fclose(streams[i]);
    return status;
}

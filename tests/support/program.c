#include "support/program.h"

#include "support/scratch.h"

#include <criterion/criterion.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_WORDS = 64, LINE_SIZE = 4096, HUNG_AFTER_SECONDS = 300, COULD_NOT_START = 127 };

static void redirect(int descriptor, const char *path, int flags) {
    int opened = open(path, flags | O_CLOEXEC, 0600);
    if (opened < 0 || dup2(opened, descriptor) < 0)
        _exit(COULD_NOT_START);
}

static char *take_capture(const char *path) {
    char *contents = scratch_read(path);
    unlink(path);
    return contents;
}

program_run program_start_prepared(void (*prepare)(void), const char *arguments) {
    char line[LINE_SIZE], *words[MAX_WORDS] = {EVS_PROGRAM}, *rest;
    cr_assert(snprintf(line, sizeof line, "%s", arguments) < LINE_SIZE);
    size_t count = 1;
    for (char *word = strtok_r(line, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        cr_assert(count < MAX_WORDS - 1);
        words[count++] = word;
    }

    pid_t child = fork();
    cr_assert(child >= 0);
    if (child == 0) {
        redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
        redirect(STDOUT_FILENO, ".stdout", O_WRONLY | O_CREAT | O_TRUNC);
        redirect(STDERR_FILENO, ".stderr", O_WRONLY | O_CREAT | O_TRUNC);
        /* A program that hangs must not outlive the tests. */
        alarm(HUNG_AFTER_SECONDS);
        if (prepare)
            prepare();
        execv(EVS_PROGRAM, words);
        _exit(COULD_NOT_START);
    }
    int status;
    while (waitpid(child, &status, 0) < 0)
        cr_assert(errno == EINTR);
    program_run run = {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), take_capture(".stdout"),
                       take_capture(".stderr")};
    cr_assert(!strstr(run.err, "Sanitizer") && !strstr(run.err, "runtime error"), "%s: %s", arguments,
              run.err);
    return run;
}

program_run program_start(const char *format, ...) {
    char line[LINE_SIZE];
    va_list values;
    va_start(values, format);
    int length = vsnprintf(line, sizeof line, format, values);
    va_end(values);
    cr_assert(length < LINE_SIZE);
    return program_start_prepared(NULL, line);
}

void program_free(program_run *run) {
    free(run->out);
    free(run->err);
}

void program_expect(const program_run *run, int exit_code, const char *message) {
    cr_expect(run->exit_code == exit_code, "exit %d, not %d: %s", run->exit_code, exit_code, run->err);
    if (message)
        cr_expect(strstr(run->err, message), "'%s' is not in: %s", message, run->err);
}

json_t *program_take_json(program_run run) {
    program_expect(&run, 0, NULL);
    json_t *document = json_loads(run.out, JSON_DECODE_INT_AS_REAL, NULL);
    cr_assert(document, "not JSON: %s", run.out);
    program_free(&run);
    return document;
}

#define _GNU_SOURCE /* for sched_setaffinity and wait4 */
#include "bench/turns.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORDS = 32, LINE_BYTES = 512, EXIT_NOT_RUN = 127, EXIT_SIGNAL_BASE = 128 };

/* Going round the allowed cores keeps one busy core from spoiling every sample. */
static bool choose_core(size_t number, cpu_set_t *chosen) {
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return false;
    size_t skip = number % (size_t)CPU_COUNT(&allowed), core = 0;
    while (!CPU_ISSET(core, &allowed) || skip-- > 0)
        core++;
    CPU_ZERO(chosen);
    CPU_SET(core, chosen);
    return true;
}

static pid_t start(const char *const *words, const cpu_set_t *core) {
    const pid_t child = fork();
    if (child != 0)
        return child;
    const int nowhere = open("/dev/null", O_WRONLY);
    if (nowhere >= 0 && dup2(nowhere, STDOUT_FILENO) >= 0 && dup2(nowhere, STDERR_FILENO) >= 0 &&
        sched_setaffinity(0, sizeof *core, core) == 0)
        execv(words[0], (char *const *)words);
    _exit(EXIT_NOT_RUN);
}

static bool finish(pid_t child, turn *side) {
    int ending;
    struct rusage used;
    while (wait4(child, &ending, 0, &used) < 0)
        if (errno != EINTR)
            return false;
    side->seconds = (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
                    1e-6 * (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec);
    side->exit_code = WIFEXITED(ending) ? WEXITSTATUS(ending) : EXIT_SIGNAL_BASE + WTERMSIG(ending);
    return true;
}

evs_status turns_take(turn sides[SIDES], const char *arguments, size_t round, evs_error *error) {
    char line[LINE_BYTES], *rest = NULL;
    snprintf(line, sizeof line, "%s", arguments);
    const char *words[MOST_WORDS + 1] = {NULL};
    size_t count = 1;
    for (char *word = strtok_r(line, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        if (count == MOST_WORDS)
            return REFUSE(error, "too many arguments in %s", arguments);
        words[count++] = word;
    }
    cpu_set_t core;
    if (!choose_core(round / SIDES, &core))
        return FAIL(error, EVS_SYSTEM_ERROR, "cannot list the cores: %s", strerror(errno));
    pid_t children[SIDES];
    int failure = 0;
    for (size_t i = 0; i < SIDES; i++) {
        const size_t side = (round + i) % SIDES;
        words[0] = sides[side].program;
        children[side] = start(words, &core);
        failure = children[side] < 0 ? errno : failure;
    }
    for (size_t side = 0; side < SIDES; side++)
        if (children[side] > 0 && !finish(children[side], &sides[side]))
            failure = errno;
    return failure ? FAIL(error, EVS_SYSTEM_ERROR, "cannot run %s: %s", arguments, strerror(failure))
                   : EVS_OK;
}

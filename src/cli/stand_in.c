#include "cli/stand_in.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* Enough for a large save. After that nobody else is left to end a child that waits for a dead rank. */
enum { ORPHAN_SECONDS = 30, ORPHANED = SIGUSR2 };

static void on_orphaned(int number) {
    (void)number;
    alarm(ORPHAN_SECONDS);
    raise(SIGTERM);
}

static _Noreturn void stand_in_for(pid_t child, const sigset_t *awaited) {
    int ending = 0, number = 0;
    while (waitpid(child, &ending, WNOHANG) == 0)
        if (sigwait(awaited, &number) == 0 && number != SIGCHLD)
            kill(child, number);
    if (WIFSIGNALED(ending)) {
        signal(WTERMSIG(ending), SIG_DFL);
        sigprocmask(SIG_UNBLOCK, awaited, NULL);
        raise(WTERMSIG(ending));
    }
    _exit(WIFEXITED(ending) ? WEXITSTATUS(ending) : EXIT_FAILURE);
}

void stand_in_start(void) {
    sigset_t awaited, before;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGINT);
    sigaddset(&awaited, SIGTERM);
    sigaddset(&awaited, SIGCHLD);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &awaited, &before);
    const pid_t parent = getpid(), child = fork();
    if (child > 0)
        stand_in_for(child, &awaited);
    if (child == 0) {
        /* The launcher kills whole process groups. */
        setpgid(0, 0);
        sigaction(ORPHANED, &(struct sigaction){.sa_handler = on_orphaned, .sa_flags = SA_RESTART}, NULL);
        sigdelset(&before, ORPHANED);
        prctl(PR_SET_PDEATHSIG, ORPHANED);
        if (getppid() != parent)
            raise(ORPHANED);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
}

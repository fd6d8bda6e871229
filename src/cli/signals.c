#include "cli/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>

/* timeout(1) and job schedulers may deliver one request twice, and that must not lose the result. */
enum { REPEAT_GRACE_MS = 1000 };

/* Atomic, since the handler may run on any of the search's threads. */
static atomic_int first_signal;
static atomic_llong first_signal_ms;

static void on_interrupt(int number) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    long long now_ms = now.tv_sec * 1000LL + now.tv_nsec / 1000000;
    long long earlier_ms = 0;
    if (atomic_compare_exchange_strong(&first_signal_ms, &earlier_ms, now_ms)) {
        first_signal = number;
    } else if (now_ms - earlier_ms >= REPEAT_GRACE_MS) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

void signals_survive_failed_writes(void) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

void signals_catch_interrupts(void) {
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaddset(&action.sa_mask, SIGINT);
    sigaddset(&action.sa_mask, SIGTERM);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    /* The parent may have left them blocked. */
    sigprocmask(SIG_UNBLOCK, &action.sa_mask, NULL);
}

int signals_caught(void) {
    return first_signal;
}

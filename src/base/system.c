#include "base/system.h"

#include "base/error.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

enum { CACHE_LINE = 64 };

double system_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void *system_aligned(size_t bytes) {
    size_t rounded = (bytes / CACHE_LINE + 1) * CACHE_LINE;
    void *memory = aligned_alloc(CACHE_LINE, rounded);
    return memory ? memset(memory, 0, rounded) : NULL;
}

static double container_limit(void) {
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "r");
    if (!file)
        return INFINITY;
    char line[32];
    double limit = fgets(line, sizeof line, file) ? (double)strtoull(line, NULL, 10) : 0;
    fclose(file);
    return limit > 0 ? limit : INFINITY;
}

evs_status system_check_memory(double bytes, evs_error *error) {
    double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double limit = fmin(physical > 0 ? physical : INFINITY, container_limit());
    struct rlimit process;
    if (getrlimit(RLIMIT_AS, &process) == 0 && process.rlim_cur != RLIM_INFINITY)
        limit = fmin(limit, (double)process.rlim_cur);
    /* The system and the program itself need room too. */
    if (bytes > 0.9 * limit)
        return REFUSE(error, "this request needs %.3g GB of memory, and %.3g GB can be used here",
                      bytes / 1e9, 0.9 * limit / 1e9);
    return EVS_OK;
}

void system_processor(char *name, size_t size) {
    struct utsname system;
    snprintf(name, size, "%s", uname(&system) == 0 ? system.machine : "unknown processor");
    FILE *file = fopen("/proc/cpuinfo", "re");
    char line[256];
    char model[128];
    while (file && fgets(line, sizeof line, file))
        if (sscanf(line, "model name : %127[ -~]", model) == 1) {
            snprintf(name, size, "%s", model);
            break;
        }
    if (file)
        fclose(file);
}

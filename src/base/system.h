/* The clock and the memory of the machine, and the limits on this process. */
#ifndef BASE_SYSTEM_H
#define BASE_SYSTEM_H

#include <evoscheme/status.h>
#include <stdbool.h>
#include <stddef.h>

/* Seconds on a monotonic clock. */
double system_seconds(void);

enum { SYSTEM_FACT_BYTES = 128 };

/* Takes the first value under a key of /proc/cpuinfo, in printable ASCII, and says whether there was one. */
bool system_processor_fact(const char *key, char value[SYSTEM_FACT_BYTES]);

/* The processor's model, or its architecture where the system does not say. */
void system_processor(char name[SYSTEM_FACT_BYTES]);

/* Zeroed memory that starts on a cache line and shares none with other blocks. Release it with free. */
void *system_aligned(size_t bytes);

enum {
    /* GMP and OpenMP end the process when an allocation fails, so no work starts with less than this. */
    SYSTEM_SPARE_BYTES = 16 << 20,
    /* Twice what the deepest calls, which are OpenBLAS's, were seen to need. */
    SYSTEM_LEAST_STACK = 256 << 10
};

typedef struct memory_room {
    double bytes;      /* infinity without a limit */
    const char *limit; /* what sets it, in words for a message */
} memory_room;

/* How much more this process may map, touched or not. */
memory_room system_room(void);

/* The least memory limit of this process's control groups and their ancestors, in versions 1 and 2, or
 * infinity. `root` is the folder that holds proc and sys: "" for the real ones. */
double system_cgroup_memory(const char *root);

/* Refuses a request that needs more memory than the machine, the control group or the process limits allow.
 */
evs_status system_check_memory(double bytes, evs_error *error);

/* Fails when the memory left, or this thread's stack, is too small to begin any work. */
evs_status system_check_start(evs_error *error);

/* The kernel's number for this thread. */
long system_thread_id(void);

#endif

/* The clock and the memory of the machine. */
#ifndef BASE_SYSTEM_H
#define BASE_SYSTEM_H

#include <evoscheme/status.h>
#include <stddef.h>

/* Seconds on a monotonic clock. */
double system_seconds(void);

/* The processor's model, in printable ASCII, or its architecture where the system does not say. */
void system_processor(char *name, size_t size);

/* Zeroed memory that starts on a cache line and shares none with other blocks. Release it with free. */
void *system_aligned(size_t bytes);

/* Refuses a request that needs more memory than the machine, the container or the process limit allows. */
evs_status system_check_memory(double bytes, evs_error *error);

#endif

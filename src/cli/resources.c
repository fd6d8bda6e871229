#include "cli/resources.h"

#include "cli/output.h"

#include <gmp.h>
#include <omp.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

/* GMP cannot go on after a failed allocation. */
static void *or_exit(void *memory) {
    static atomic_flag told = ATOMIC_FLAG_INIT;
    if (memory)
        return memory;
    while (atomic_flag_test_and_set(&told))
        pause();
    output_message("memory ran out in exact arithmetic");
    _exit(EVS_SYSTEM_ERROR);
}

static void *allocate(size_t bytes) {
    return or_exit(malloc(bytes ? bytes : 1));
}

static void *reallocate(void *memory, size_t old_bytes, size_t bytes) {
    (void)old_bytes;
    return or_exit(realloc(memory, bytes ? bytes : 1));
}

void resources_prepare(void) {
    mp_set_memory_functions(allocate, reallocate, NULL);
    /* OpenBLAS reads these as it loads, and would otherwise map a buffer and start a thread for each core.
     * OpenMP has taken the user's value by the time that it has answered. */
    if (omp_get_max_threads() > 0)
        setenv("OMP_NUM_THREADS", "1", 1);
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
}

/* OpenBLAS and LAPACKE, loaded when first needed. OpenBLAS maps a large buffer for each core as it loads, and
 * one for each thread that calls it, and retries for ever when it cannot: so room is checked first.
 *
 * A loaded library belongs to the whole process, and so does what this file knows about it. */
#ifndef JOBS_BLAS_H
#define JOBS_BLAS_H

#include <evoscheme/status.h>
#include <stddef.h>

/* Readies BLAS for calls from `*threads` threads, and lowers that number to what there is room for. Until the
 * last blas_leave, a BLAS with threads of its own uses none, since they would change its rounding. */
evs_status blas_enter(size_t *threads, evs_error *error);
void blas_leave(size_t threads);

typedef void (*blas_routine)(void);

/* A routine of CBLAS or LAPACKE. NULL if it cannot be had, which blas_enter would have reported. */
blas_routine blas_find(const char *name);

#endif

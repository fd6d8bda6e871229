/* Starting an OpenMP team without harm to the process. GCC's runtime exits when a thread cannot start, and
 * after a fork it waits for ever for the threads that it had kept. */
#ifndef JOBS_CREW_H
#define JOBS_CREW_H

#include <stddef.h>

/* How many of `wanted` threads OpenMP's settings and the limits on memory allow: at least one. */
size_t crew_allowed(size_t wanted);

/* The address space that each thread of a team takes before it has done anything. */
double crew_thread_bytes(void);

/* How many of `wanted` more threads the system lets this process start just now. */
size_t crew_startable(size_t wanted);

/* Calls `member` on up to `threads` threads, numbered from 0, and returns how many there were. A team of one
 * is the calling thread. Inside, OpenMP's default is one thread, so a BLAS built on it starts no team. */
size_t crew_run(size_t threads, void (*member)(void *context, size_t number), void *context);

#endif

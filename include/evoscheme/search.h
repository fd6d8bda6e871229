/* Settings that searches share. */
#ifndef EVOSCHEME_SEARCH_H
#define EVOSCHEME_SEARCH_H

#include <evoscheme/status.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The state of a search. The library owns it, and may append members. */
typedef struct evs_progress {
    size_t runs_done;
    size_t runs_total;
    double best;         /* lowest residual or objective so far; infinity before the first */
    double seconds;      /* since the search began */
    double seconds_left; /* an estimate; NaN while there is none */
} evs_progress;

/* Called at the start and then about ten times a second, from any of the search's threads but never from two
 * at once. Return nonzero to stop: the search then returns EVS_INTERRUPTED with the best so far. */
typedef int (*evs_progress_fn)(const evs_progress *progress, void *user);

/* Processes that share the runs of a search; <evoscheme/mpi.h> makes one. Each makes the same call and gets
 * the same result, and rank 0 alone keeps the checkpoint and writes a study. If a call fails or is
 * interrupted in one process, the others may be left waiting, and the team must not be used again. Its
 * functions are called by one thread at a time. */
typedef struct evs_team {
    size_t size;
    size_t rank, ranks;
    /* Copies a message and returns without waiting: 0, or nonzero on failure. Those to one rank arrive in
     * order. */
    int (*send)(void *user, size_t to, const void *bytes, size_t count);
    /* The next message, from malloc, or NULL at once if none has arrived. */
    void *(*receive)(void *user, size_t *from, size_t *count);
    void *user;
} evs_team;

/* How a search is run. The threads, the team, and stopping and resuming never change a result. */
typedef struct evs_search {
    size_t size;
    uint64_t seed;
    size_t runs;              /* independent runs; 0 for the problem's default */
    size_t threads;           /* 0 for OpenMP's default */
    const char *kernels;      /* "avx512", "avx2", "neon" or "portable"; NULL or "auto" for the fastest */
    evs_progress_fn progress; /* may be NULL */
    void *progress_user;
    /* A file that the search saves to at intervals and when it stops, and resumes from if it exists; or NULL.
     */
    const char *checkpoint;
    double checkpoint_every; /* in seconds; 0 for 60 */
    const evs_team *team;    /* NULL to work alone */
} evs_search;

#define EVS_SEARCH_DEFAULTS                                                                                  \
    { sizeof(evs_search), 1, 0, 0, NULL, NULL, NULL, NULL, 0.0, NULL }

/* One run of Differential Evolution. 0 and NULL select the default of the problem and the strategy. */
typedef struct evs_evolution {
    size_t size;
    size_t population;
    size_t max_generations;
    size_t stall;        /* a population is given up after this many generations without a gain */
    size_t keep_history; /* nonzero to record each run's convergence for evs_result_history */
    /* "published", the paper's algorithm and the default, or "shade", which arrives far more often and sooner
     */
    const char *strategy;
    double target; /* a run ends once its residual is this low. A custom problem has a member of its own. */
    double f0;     /* the first mutation factor F, up to 1 */
    double cr0;    /* the first crossover rate CR, up to 1; or EVS_CR_ZERO */
    size_t reseed; /* individuals that start afresh in each generation, or EVS_RESEED_NONE. Published only. */
} evs_evolution;

/* A real zero, where 0 would select the default. */
#define EVS_CR_ZERO (-0.0)
#define EVS_RESEED_NONE SIZE_MAX

#define EVS_EVOLUTION_DEFAULTS                                                                               \
    { sizeof(evs_evolution), 0, 0, 0, 0, NULL, 0.0, 0.0, 0.0, 0 }

#ifdef __cplusplus
}
#endif

#endif

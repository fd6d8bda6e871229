/* A sensitivity study of your own: `evolve` at every combination of one or two settings. */
#ifndef EVOSCHEME_SWEEP_H
#define EVOSCHEME_SWEEP_H

#include <evoscheme/result.h>
#include <evoscheme/search.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A setting is an option of `evolve` without its dashes. Both lists end with NULL. */
typedef struct evs_sweep_plan {
    size_t size;
    const char *problem;     /* "fd", "ab" or "rk" */
    const char *const *set;  /* what all cells share: "stages=4", "refine", "history"; may be NULL */
    const char *const *vary; /* one or two lists: "population=50,100", "seed=1:5", "offsets=-1,1;0:2" */
    const char *folder;      /* NULL for "sweep"; created if it is missing */
} evs_sweep_plan;

#define EVS_SWEEP_PLAN_DEFAULTS                                                                              \
    { sizeof(evs_sweep_plan), NULL, NULL, NULL, NULL }

/* Runs every cell, and writes tables, figures and index.html into the folder. `search` may be NULL; it gives
 * the seed and the runs unless they are set or varied. The caller frees *result, whose "cells" hold the runs
 * that the evolve call gives with the same settings, bit for bit. With EVS_INTERRUPTED it is NULL until a
 * cell has finished; the finished ones go to the folder's partial/, and an earlier sweep in the folder stays
 * as it was. If the folder cannot be written after the runs, EVS_SYSTEM_ERROR comes with the result. */
EVS_API evs_status evs_sweep(const evs_sweep_plan *plan, const evs_search *search, evs_result **result,
                             evs_error *error);

#ifdef __cplusplus
}
#endif

#endif

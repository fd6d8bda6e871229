/* An experiment: one problem, one set of settings, and its runs. The study and sweeps are lists of them. */
#ifndef STUDY_EXPERIMENT_H
#define STUDY_EXPERIMENT_H

#include "base/statistics.h"
#include "engine/evolution.h"
#include "families/runge_kutta/order_problem.h"
#include "families/weights/relation.h"
#include "families/weights/training.h"

#include <evoscheme/result.h>

/* It must not be moved once it is in a list. */
typedef struct experiment {
    /* What the caller sets. The strings must outlive it. */
    unsigned group; /* experiments are run and found by group, from 0 to 31 */
    bool refines;   /* whether Newton steps carry on the runs of a tableau */
    bool centre_added;
    const char *label;   /* for reports */
    size_t order;        /* of a tableau, or the steps of Adams-Bashforth weights; else for reports */
    const char *offsets; /* of a stencil */
    size_t derivative;   /* of a stencil */
    size_t stages;       /* of a tableau; with neither these nor offsets, Adams-Bashforth weights */
    sampling sampling;
    const char *samples_path; /* the user's samples, in place of a function */
    evolution evolution;      /* its seed, runs and series */

    evolution refined; /* with `refines`, the same runs after those steps */
    training training;
    order_problem conditions;
    evs_scheme *classical; /* NULL for a tableau */
    const samples *measured;
    samples own_samples;
    bool borrows_training; /* from an earlier experiment on the same problem */
    bool finished;
    double success_level; /* once finished: a run succeeds at this residual or less */
} experiment;

typedef struct experiment_list {
    experiment *all;
    size_t count, capacity;
} experiment_list;

#define GROUP_BIT(group) (1U << (group))

/* Start from {0}, and call experiments_free whatever these return. */
evs_status experiments_reserve(experiment_list *list, size_t capacity, evs_error *error);
void experiments_free(experiment_list *list);

/* Checks an experiment as `evolve` would, and appends it. Refusals of its samples, now and later, go to this
 * `error`. */
evs_status experiments_add(experiment_list *list, const experiment *asked, const evs_evolution *settings,
                           evs_error *error);

/* Checks that all fits in memory, and makes the training tables. `refused`, which may be NULL, gets the
 * experiment that is to blame for a failure, if one is. */
evs_status experiments_prepare(experiment_list *list, session *s, const experiment **refused,
                               evs_error *error);

/* Runs those of some groups from one queue, the longest first, so that no thread is left with a long run at
 * the end. The session's scheduler must be open. A stopped session is no failure: see `finished`. */
evs_status experiments_run(experiment_list *list, session *s, unsigned groups, evs_error *error);

/* The work that those groups can take at most, in multiplications. */
double experiments_work(const experiment_list *list, unsigned groups);

/* Sets and reports the "performance" of all the runs. */
void experiments_add_performance(const experiment_list *list, const session *s, evs_result *result);

/* Declares `each`, and loops it over one group. */
#define FOR_GROUP(each, list, wanted)                                                                        \
    for (const experiment *(each) = experiments_next(list, wanted, NULL); each;                              \
         (each) = experiments_next(list, wanted, each))
const experiment *experiments_next(const experiment_list *list, unsigned group, const experiment *after);

#endif

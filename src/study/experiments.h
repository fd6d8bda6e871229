/* The study's experiments: what each one evolves, and what came of it. */
#ifndef STUDY_EXPERIMENTS_H
#define STUDY_EXPERIMENTS_H

#include "base/statistics.h"
#include "engine/evolution.h"
#include "families/runge_kutta/order_problem.h"
#include "families/weights/training.h"
#include "families/weights/weights.h"

#include <evoscheme/study.h>

enum { PART_SENSITIVITY = 1, PART_TRAINING = 2, PART_VALIDATION = 4 };
enum { MOST_GRID_VALUES = 32, MOST_GRID_STEPS = 7 /* one colour each */ };

typedef enum experiment_group {
    GROUP_TABLEAUX,
    GROUP_TABLEAU_POPULATION,
    GROUP_CENTRAL,
    GROUP_FORWARD,
    GROUP_UNUSUAL,
    GROUP_ADAMS,
    GROUP_SHAPE,
    GROUP_AMPLITUDE,
    GROUP_STRETCHED,
    GROUP_UNSTRETCHED,
    GROUP_STENCIL_POPULATION
} experiment_group;

typedef struct experiment {
    experiment_group group;
    const char *label; /* a trained scheme's name, also in data/paper.json */
    size_t order;
    const char *offsets; /* of a stencil */
    size_t stages;       /* of a tableau; with neither, Adams-Bashforth weights */
    bool centre_added;
    sampling sampling;
    evolution *evolution;
    evolution
        refined; /* of a trained tableau: the same runs after Newton steps, which the paper does not take */

    training training;
    order_problem conditions;
    evs_scheme *classical; /* NULL for a tableau */
} experiment;

typedef struct grid_values {
    double at[MOST_GRID_VALUES];
    size_t count;
} grid_values;

/* Start from {0}. */
typedef struct experiments {
    unsigned parts;
    grid_values points, steps, populations, rk_populations;
    size_t repeats;
    size_t runs;            /* 0 for the paper's */
    size_t max_generations; /* likewise */
    experiment *all;        /* the longest first, so that no thread is left with a long run at the end */
    evolution *evolutions;
    size_t count;
} experiments;

/* Checks the plan, and lists the experiments that its parts need. */
evs_status experiments_plan(experiments *x, const evs_study_plan *plan, const session *s, evs_error *error);

/* Runs them all on one team of threads. */
evs_status experiments_run(experiments *x, session *s, evs_error *error);
void experiments_free(experiments *x);

/* Declares `each`, and loops it over one group. */
#define FOR_GROUP(each, x, wanted)                                                                           \
    for (const experiment *(each) = experiments_next(x, wanted, NULL); each;                                 \
         (each) = experiments_next(x, wanted, each))
const experiment *experiments_next(const experiments *x, experiment_group group, const experiment *after);

/* One run's score: the distance from the classical weights, or a tableau's residual. */
double experiment_error(const experiment *e, size_t run);
double experiment_point_evaluations(const experiment *e, size_t run);
double experiment_generations(const experiment *e, size_t run);

/* The spread of one of those over the runs. NaN when memory ran out. */
quartiles experiment_spread(const experiment *e, double (*measure)(const experiment *, size_t));

/* The run with that many better ones before it, by residual. */
size_t experiment_ranked_run(const experiment *e, size_t rank);

/* The experiment as it would be with its refined runs in place of the evolved ones. */
static inline experiment experiment_refined(const experiment *e) {
    experiment view = *e;
    view.evolution = (evolution *)&e->refined;
    return view;
}

static inline const run_record *experiment_best(const experiment *e) {
    return evolution_record(e->evolution, evolution_best_run(e->evolution));
}

#endif

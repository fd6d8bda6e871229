/* What came of a finished experiment. */
#ifndef STUDY_MEASURES_H
#define STUDY_MEASURES_H

#include "study/experiment.h"

double experiment_residual(const experiment *e, size_t run);

/* One run's score: the distance from the classical weights, or a tableau's residual. */
double experiment_error(const experiment *e, size_t run);
double experiment_evaluations(const experiment *e, size_t run);
double experiment_point_evaluations(const experiment *e, size_t run);
double experiment_generations(const experiment *e, size_t run);

/* The spread of one of those over the runs. NaN when memory ran out. */
quartiles experiment_spread(const experiment *e, double (*measure)(const experiment *, size_t));

/* The runs that reached the experiment's success_level. */
size_t experiment_successes(const experiment *e);

/* The chance that the first experiment would have this many of the two's successes, or more, if both were
 * equally likely to succeed. */
double experiment_chance_of_lead(const experiment *first, const experiment *second);

/* The run with that many better ones before it, by residual. */
size_t experiment_ranked_run(const experiment *e, size_t rank);

/* The experiment as it would be with its refined runs, if it has any, in place of the evolved ones. */
static inline experiment experiment_refined(const experiment *e) {
    experiment view = *e;
    if (e->refines && e->finished)
        view.evolution = e->refined;
    return view;
}

static inline const run_record *experiment_best(const experiment *e) {
    return evolution_record(&e->evolution, evolution_best_run(&e->evolution));
}

#endif

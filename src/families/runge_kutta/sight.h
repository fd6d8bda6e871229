/* Whether the error estimate of an explicit pair sees the error that a step makes. */
#ifndef FAMILIES_RUNGE_KUTTA_SIGHT_H
#define FAMILIES_RUNGE_KUTTA_SIGHT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct plain_pair {
    size_t stages;
    size_t order, estimator_order; /* of b, and the lower of those of b and bhat */
    const double *rows;            /* A below its diagonal, and then b: see tableau_index */
    const double *e;               /* bhat - b */
} plain_pair;

typedef enum sight_trial {
    SIGHT_STAGE,      /* one stage goes wrong in a step that is far too long */
    SIGHT_QUADRATURE, /* y' = f(t) */
    SIGHT_LINEAR,     /* y' = lambda y, in steps that accuracy limits */
    SIGHT_BOUNDARY,   /* the same, on the edge of the stability region */
    SIGHT_REAL_AXIS,  /* the same, for real lambda and any step */
    SIGHT_TRIALS
} sight_trial;

typedef struct pair_sight {
    /* The most times that the error exceeds its estimate. It is inversely proportional to the size of e,
     * and infinite for an estimate of 0. */
    double shortfall[SIGHT_TRIALS];
    size_t stage;         /* the one that is seen least, from 0 */
    bool stage_has_twin;  /* whether another, which is seen, goes wrong whenever that one does */
    double real_edge;     /* where the stable interval ends, below 0 */
    double unstable_zero; /* the nearest h lambda beyond it at which the estimate changes sign; or 0 */
} pair_sight;

/* Takes about 0.1 ms for 13 stages. */
pair_sight pair_sight_of(const plain_pair *pair);

/* On y' = f(t) for a pulse that is half a step wide, the error over its estimate: root mean squares over the
 * pulse's place. It is large where the estimate lets a solver stride over what happens between the nodes. */
double pair_pulse_shortfall(const plain_pair *pair);

/* The factor on e that would just make it sound; infinite if none would. */
double pair_sight_needed_scale(const pair_sight *sight);

/* What a design must meet. It is far more than `check` asks of other people's pairs. */
bool pair_is_sound(const plain_pair *pair);

#endif

/* What differs between the variants of Differential Evolution: how trials are drawn, and what selection
 * learns. */
#ifndef ENGINE_STRATEGY_H
#define ENGINE_STRATEGY_H

#include "engine/population.h"

struct strategy {
    const char *name;
    mutation mutation;
    control_means first; /* the default F and CR to start from */
    double least_scale;  /* of F */
    size_t reseed;       /* the default; 0 if the strategy re-seeds nobody */
    bool archives;       /* it keeps as many replaced parents as there are individuals, and an elite */
    bool restarts;       /* it may minimise the problem's smooth form, and start again to reach a goal */

    /* Prepares for a population that has just been drawn. */
    void (*begin)(population *pop);
    draw_settings (*draws)(const population *pop);
    /* Ends a generation, serially. In generation 0 the trials are the individuals themselves. */
    void (*select)(population *pop);
};

extern const strategy published_strategy, shade_strategy;

#endif

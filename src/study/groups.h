/* The study's experiments, in the groups that its sections need. */
#ifndef STUDY_GROUPS_H
#define STUDY_GROUPS_H

#include "study/grid.h"

enum { PART_SENSITIVITY = 1, PART_TRAINING = 2, PART_VALIDATION = 4 };
enum { MOST_GRID_VALUES = 32, MOST_GRID_STEPS = 7 /* one colour each */ };
enum { LAST_FIGURE = 10 };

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
    GROUP_STENCIL_POPULATION,
    GROUP_CONTROLS,
    GROUP_RESEED,
    GROUP_SHADE_WEIGHTS,
    GROUP_SHADE_TABLEAUX
} experiment_group;

#define WEIGHT_GROUPS                                                                                        \
    (GROUP_BIT(GROUP_CENTRAL) | GROUP_BIT(GROUP_FORWARD) | GROUP_BIT(GROUP_UNUSUAL) | GROUP_BIT(GROUP_ADAMS))

typedef struct grid_values {
    double at[MOST_GRID_VALUES];
    size_t count;
} grid_values;

/* The paper's untested settings are tried on a stencil and on a tableau. */
enum { TRIED_PROBLEMS = 2 };

/* Start from {0}. */
typedef struct experiments {
    unsigned parts;
    unsigned figures; /* a bit for each that was asked for; 0 for all of the parts */
    grid_values points, steps, populations, rk_populations;
    size_t repeats;
    size_t runs;            /* 0 for the paper's */
    size_t max_generations; /* likewise */
    unsigned groups;        /* that are needed */
    unsigned finished;      /* the groups that have run */
    experiment_list list;
    cell_grid controls[TRIED_PROBLEMS], reseeding[TRIED_PROBLEMS];
} experiments;

#endif

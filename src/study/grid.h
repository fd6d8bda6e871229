/* A grid of experiments: a problem, some fixed settings, and every combination of one or two that vary. */
#ifndef STUDY_GRID_H
#define STUDY_GRID_H

#include "study/measures.h"
#include "study/report.h"
#include "study/setting.h"

enum { MOST_AXES = 2 };

typedef struct grid_axis {
    const setting *setting;
    json_t *values;
} grid_axis;

/* Start from {0}, and call grid_free whatever happens. */
typedef struct cell_grid {
    problem_kind kind;
    json_t *fixed; /* name -> value */
    grid_axis axes[MOST_AXES];
    size_t axis_count;
    size_t count;            /* of cells; the last axis runs fastest */
    const experiment *cells; /* in a list, once they are posed */
    json_t *posed;           /* each cell's settings, which its experiment points into */
} cell_grid;

/* Reads "fd", "ab" or "rk", and lists of "NAME=VALUE" and of "NAME=LIST" that end with NULL. */
evs_status grid_from_lists(cell_grid *g, const char *problem_name, const char *const *fixed,
                           const char *const *varied, evs_error *error);
void grid_free(cell_grid *g);

/* Adds the cells to a list that has room. They start from `base`, and their series count up from its. */
evs_status grid_pose(cell_grid *g, const experiment *base, experiment_list *list, evs_error *error);

/* Where a cell lies along an axis, and its value there. */
size_t grid_position(const cell_grid *g, size_t cell, size_t axis);
json_t *grid_value(const cell_grid *g, size_t cell, size_t axis);

/* Puts the cell's settings in front of a refusal. */
void grid_blame(const cell_grid *g, size_t cell, evs_error *error);

typedef enum grid_measure {
    MEASURE_RESIDUAL,
    MEASURE_DISTANCE,
    MEASURE_SUCCESSES,
    MEASURE_EVALUATIONS
} grid_measure;

/* A cell's spread, after any refinement; the share of successes has none. NaN where there is no such figure.
 */
quartiles grid_measure_cell(const cell_grid *g, size_t cell, grid_measure measure);

/* Adds a figure: a line for one axis, and a heat map for two. */
void grid_draw(report *r, const cell_grid *g, grid_measure measure, const char *name, const char *caption);

/* Adds a table with a row for each cell. */
void grid_tabulate(report *r, const cell_grid *g, const char *name, const char *caption);

#endif

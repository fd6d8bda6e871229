/* The bounds and start ranges of a custom problem, as the rows that the engine needs. */
#ifndef SEARCH_BOX_H
#define SEARCH_BOX_H

#include "kernels/kernels.h"

#include <evoscheme/custom.h>

typedef struct box {
    double *rows; /* NULL if the problem has neither bounds nor start ranges */
    size_t bytes;
    row_bounds bounds, start;
} box;

/* Start from {0}, and call box_free whatever it returns. */
evs_status box_read(box *region, const evs_custom_problem *asked, evs_error *error);
void box_free(box *region);

uint64_t box_checksum(const box *region);

#endif

/* Summaries of repeated measurements. */
#ifndef BASE_STATISTICS_H
#define BASE_STATISTICS_H

#include <stddef.h>

typedef struct quartiles {
    double least;
    double lower;
    double median;
    double upper;
    double most;
} quartiles;

/* Sorts the values, of which there is at least one and none is NaN, and interpolates between neighbours. */
quartiles quartiles_of(double *values, size_t count);

#endif

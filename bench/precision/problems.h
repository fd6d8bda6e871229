/* Non-stiff initial value problems, which start at t = 0. */
#ifndef BENCH_PRECISION_PROBLEMS_H
#define BENCH_PRECISION_PROBLEMS_H

#include <stddef.h>

enum { IVP_MOST_EQUATIONS = 51 };

typedef struct {
    const char *name;
    size_t equations;
    double end;
    void (*slope)(double t, const double *y, double *f);
    void (*slope_long)(long double t, const long double *y, long double *f);
    double start[IVP_MOST_EQUATIONS];
} ivp;

/* NULL after the last. */
const ivp *ivp_at(size_t index);

/* NULL if there is none. */
const ivp *ivp_named(const char *name);

#endif

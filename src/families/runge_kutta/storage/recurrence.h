/* A storage form as a list of linear combinations, from which both its tableau and the derivatives of that
 * tableau follow. A value is what a register holds at some moment: a multiple of u, plus multiples of the
 * slopes k_j = h f(stage j). */
#ifndef FAMILIES_RUNGE_KUTTA_STORAGE_RECURRENCE_H
#define FAMILIES_RUNGE_KUTTA_STORAGE_RECURRENCE_H

#include "families/runge_kutta/storage/arrays.h"
#include "scheme/order/system.h"

/* value[to] += factor * value[from] */
typedef struct term {
    size_t to, from;
    const number *factor; /* NULL for 1 */
    entry_place place;    /* of the factor */
    bool may_be_wrong;    /* false for a zero that is part of the form's structure */
} term;

typedef struct recurrence {
    const evs_scheme *scheme;
    size_t stages;
    term *terms; /* each value is complete before it is used */
    size_t term_count;
    size_t value_count;
    numbers values; /* a row for each: the multiples of the slopes, and last that of u */
    /* The values that the stages start from, the result, and then the embedded solution if there is one. */
    size_t outputs[MAX_CHECK_STAGES + 2];
    size_t output_count;
    bool may_lose_u; /* the multiple of u in each stage is 1 only if the entries make it so */
} recurrence;

/* Call recurrence_free in any case. */
completed recurrence_run(recurrence *r, const evs_scheme *scheme);
void recurrence_free(recurrence *r);

/* Row `output` of the tableau, with b as row `stages`, and then the multiple of u. */
static inline const number *recurrence_output(const recurrence *r, size_t output) {
    return numbers_row(&r->values, r->outputs[output]);
}

static inline bool recurrence_has_embedded(const recurrence *r) {
    return r->output_count > r->stages + 1;
}

/* Calls `visit` for each entry of the form that may be wrong, with the derivatives along it of all outputs,
 * by rows of stages + 1. */
typedef void derivative_visitor(void *context, entry_place place, const double *derivatives);
completed recurrence_differentiate(const recurrence *r, derivative_visitor *visit, void *context);

#endif

/* What solvers of stiff problems take: a diagonally implicit tableau, alone or beside an explicit one. */
#ifndef FAMILIES_RUNGE_KUTTA_EXPORT_HALVES_H
#define FAMILIES_RUNGE_KUTTA_EXPORT_HALVES_H

#include "families/runge_kutta/tableau.h"
#include "formats/export/literals.h"

/* Each points to the arrays RK_A to RK_BHAT within the job's scheme, or is NULL. A tableau has just one. */
typedef struct solver_halves {
    const numbers *nonstiff, *stiff;
    size_t stages;
    bool has_estimate;
} solver_halves;

solver_halves halves_of(const export_job *job);

static inline const number *half_entry(const numbers *half, size_t row, size_t column) {
    return &numbers_row(&half[RK_A], row)[column];
}

/* Refuses a stiff half with an entry above its diagonal, in the name of a format. */
evs_status halves_require_diagonal(const solver_halves *h, const char *format, evs_error *error);

/* Declares a half's arrays inside a C function, A flat and by rows, with a suffix to their names. */
void half_declare(text *out, const numbers *half, const char *type, const char *suffix,
                  literal_writer *literal);

#endif

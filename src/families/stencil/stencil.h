/* Finite-difference stencils, explicit or compact: the sum of lhs_weights[j] f^(M)(x + lhs_offsets[j] h) is
 * h^-M times the sum of weights[j] f(x + offsets[j] h). An empty left side stands for f^(M)(x). */
#ifndef FAMILIES_STENCIL_STENCIL_H
#define FAMILIES_STENCIL_STENCIL_H

#include "families/weights/symbol.h"
#include "families/weights/training.h"
#include "formats/export/format.h"

enum { FD_DERIVATIVE, FD_OFFSETS, FD_WEIGHTS, FD_LHS_OFFSETS, FD_LHS_WEIGHTS, FD_ARRAYS };

DECLARE_OPERATIONS(stencil);

extern const family stencil_family;
extern const weights_kind stencil_kind;
extern const export_format stencil_csv_format, stencil_latex_format;

static inline const numbers *offsets_of(const evs_scheme *stencil) {
    return &stencil->array[FD_OFFSETS];
}

static inline size_t stencil_derivative(const evs_scheme *stencil) {
    return number_to_count(stencil->array[FD_DERIVATIVE].at);
}

symbol stencil_symbol(const evs_scheme *stencil);

/* The family's operation, and the spectral radius and leapfrog step of an analysis. */
evs_status stencil_spectrum(const evs_scheme *stencil, eigenvalues *out, evs_error *error);
completed stencil_add_radius(const evs_scheme *stencil, const rounding *r, analysis *found);

/* Reads a list of distinct offsets; `name` says which list it is. */
evs_status offsets_parse(numbers *offsets, const char *list, const char *name, evs_error *error);

/* The first offset that repeats an earlier one, or NULL. */
const number *offsets_repeated(const numbers *offsets);

/* How many offsets are on both sides. An empty left side has the offset 0. */
size_t offsets_shared(const numbers *offsets, const numbers *lhs_offsets);

/* Refuses a derivative that these offsets cannot give. */
evs_status offsets_check_derivative(const numbers *offsets, size_t derivative, evs_error *error);

/* The stencil of highest order, exactly. `lhs_offsets` and the hook may be NULL. The left weight nearest
 * offset 0 is 1. NULL when memory ran out or the hook stopped it. */
evs_scheme *classical_stencil(const numbers *offsets, const numbers *lhs_offsets, size_t derivative,
                              stop_hook *stop);

/* An order that no weights on the stencil's offsets exceed. */
completed stencil_highest_order(const evs_scheme *stencil, stop_hook *stop, size_t *order);

/* Training tables, from a built-in function and from a user's samples. */
evs_status training_for_stencil(training *t, session *s, const sampling *where, const numbers *offsets,
                                size_t derivative, evs_error *error);
evs_status measured_stencil(training *t, const samples *s, const numbers *offsets, size_t derivative);

#endif

/* Stencils and Adams-Bashforth methods are both a list of weights, and share their searches.
 *
 * A stencil says  sum of lhs_weights[j] f^(M)(x + lhs_offsets[j] h) = h^-M sum of weights[j] f(x + offsets[j]
 * h), where an empty left side stands for f^(M)(x). Adams-Bashforth weights run from the newest value back.
 */
#ifndef FAMILIES_WEIGHTS_WEIGHTS_H
#define FAMILIES_WEIGHTS_WEIGHTS_H

#include "scheme/family.h"

extern const family stencil_family, adams_family;

enum { FD_DERIVATIVE, FD_OFFSETS, FD_WEIGHTS, FD_LHS_OFFSETS, FD_LHS_WEIGHTS, FD_ARRAYS };
enum { AB_WEIGHTS, AB_ARRAYS };

static inline bool is_adams(const evs_scheme *s) {
    return s->family == &adams_family;
}

static inline size_t weights_index(const evs_scheme *s) {
    return is_adams(s) ? AB_WEIGHTS : FD_WEIGHTS;
}

static inline const numbers *weights_of(const evs_scheme *s) {
    return &s->array[weights_index(s)];
}

static inline const numbers *offsets_of(const evs_scheme *s) {
    return scheme_array(s, "offsets");
}

static inline const numbers *lhs_offsets_of(const evs_scheme *s) {
    return scheme_array(s, "lhs_offsets");
}

static inline const numbers *lhs_weights_of(const evs_scheme *s) {
    return scheme_array(s, "lhs_weights");
}

static inline size_t stencil_derivative(const evs_scheme *stencil) {
    return number_to_count(stencil->array[FD_DERIVATIVE].at);
}

/* The value that weight i multiplies: "-3/2" for an offset, "n-1" for a step. */
void weights_position(text *out, const evs_scheme *s, size_t i);

struct session;

/* Describes to the session the offsets and derivative, or the steps, of the scheme that is sought. */
void weights_describe(struct session *s, const evs_scheme *pattern);

#endif

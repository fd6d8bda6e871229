/* Runge-Kutta-Nystrom methods, for y'' = f(t, y):
 *
 *     f_i = f(t + c_i h, y + c_i h y' + h^2 sum A_ij f_j)
 *     y += h y' + h^2 sum b_i f_i,    y' += h sum bp_i f_i
 *
 * (Hairer, Norsett and Wanner, Solving Ordinary Differential Equations I, II.14). */
#ifndef FAMILIES_NYSTROM_NYSTROM_H
#define FAMILIES_NYSTROM_NYSTROM_H

#include "scheme/family.h"

extern const family nystrom_family;
DECLARE_OPERATIONS(nystrom);

/* An embedded method may have either of its rows, or both. */
enum { RKN_A, RKN_C, RKN_B, RKN_BP, RKN_BHAT, RKN_BPHAT, RKN_ARRAYS };

/* From a row of the embedded method back to the main one's. */
enum { RKN_TO_EMBEDDED = RKN_BHAT - RKN_B };

static inline size_t nystrom_stages(const evs_scheme *method) {
    return method->array[RKN_B].count;
}

/* Whether an embedded row holds its differences from the main one. */
bool nystrom_holds_differences(const numbers *row);
const char *nystrom_undo_differences(evs_scheme *method);

/* Adds the interval of stability for y'' = -omega^2 y. */
completed nystrom_stability(const evs_scheme *method, const rounding *r, bool symplectic, analysis *found);

#endif

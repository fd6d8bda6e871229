/* A few implicit methods have nodes that are not the sums of their rows by design: Radau IA of one stage, and
 * Lobatto IIIB and IIID of two. Up to order 2, time asks no more of the nodes than b . c = 1/2. */
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/implicit/implicit.h"

#include <math.h>

/* Weighted gaps of this many tolerances do not cancel by rounding. */
static const double clear_gap = 20;

static bool nodes_are_meant(const evs_scheme *tableau, const analysis *found) {
    const size_t stages = tableau_stages(tableau);
    if (tableau_is_explicit(tableau) || scheme_illegible_entries(tableau) || found->embedded.order > 1)
        return false;
    double moment = 0, widest_gap = 0;
    for (size_t i = 0; i < stages; i++) {
        const double b = number_to_double(&tableau->array[RK_B].at[i]),
                     c = number_to_double(&tableau->array[RK_C].at[i]);
        moment += b * c;
        widest_gap = fmax(widest_gap, fabs(b * (c - numbers_sum(tableau_entry(tableau, i, 0), stages))));
    }
    const double tolerance = found->main.tolerance;
    const bool keep_order = found->main.order == 2 ? fabs(moment - 0.5) <= tolerance
                                                   : found->main.order == 1 && stages == 1 && moment == 0;
    return keep_order && widest_gap > clear_gap * tolerance;
}

bool implicit_excuse_nodes(const evs_scheme *tableau, analysis *found) {
    if (!nodes_are_meant(tableau, found))
        return false;
    const size_t count = found->suspect_count;
    found->suspect_count = found->wrong_node = 0;
    for (size_t k = 0; k < count; k++)
        if (found->suspects[k].array != RK_C)
            suspects_take(found, &found->suspects[k]);
    return true;
}

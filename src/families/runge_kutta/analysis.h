/* The parts of a tableau's analysis. */
#ifndef FAMILIES_RUNGE_KUTTA_ANALYSIS_H
#define FAMILIES_RUNGE_KUTTA_ANALYSIS_H

#include "families/runge_kutta/estimators.h"
#include "scheme/order/verdicts.h"

/* The solutions, and the rows, are b, bhat and bhat2. Identity i says that node i is the sum of its row. */
completed tableau_pose(tree_system *s);

/* The sum of the absolute residuals of b up to an order, in many digits. NaN when memory ran out. */
static inline double tableau_residual(const evs_scheme *tableau, size_t order) {
    return system_residual(tableau, tableau_pose, order);
}

/* Ends an export's summary, which has begun as "An explicit", and adds its facts and doubts. */
void tableau_describe_orders(evs_result *result, description *out, size_t stages, const size_t *orders,
                             bool has_embedded);

/* All of the family's `analyse` but the blind spots, which one half of an estimate cannot show. */
completed tableau_analyse_rows(const evs_scheme *tableau, const rounding *r, analysis *found);

/* Whether the last stage of one step is the first of the next. */
bool tableau_is_fsal(const evs_scheme *tableau, const rounding *r);

/* Writes out a polynomial in z that starts with 1, and returns its coefficients as a list. */
json_t *polynomial_describe(mpfr_srcptr p, size_t degree, text *words);

/* For an explicit tableau, these add the stability polynomial and its intervals, and the SSP coefficient. */
completed tableau_stability(const evs_scheme *tableau, const rounding *r, analysis *found);
completed tableau_ssp(const evs_scheme *tableau, const rounding *r, analysis *found);

#endif

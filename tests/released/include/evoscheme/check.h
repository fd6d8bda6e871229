/* Verifying schemes: their order, errors, stability and likely typos. */
#ifndef EVOSCHEME_CHECK_H
#define EVOSCHEME_CHECK_H

#include <evoscheme/result.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a scheme is held to. */
typedef struct evs_check_rules {
    size_t size;
    size_t expect_order; /* a lower order is EVS_GOAL_NOT_MET; 0 to expect nothing */
    double tolerance;    /* for every order condition; 0 to follow the digits given */
    double max_error;    /* defines a stencil's band; 0 for 1e-3 */
} evs_check_rules;

#define EVS_CHECK_RULES_DEFAULTS                                                                             \
    { sizeof(evs_check_rules), 0, 0.0, 0.0 }

/* Analyses one or more schemes. `rules` may be NULL. The caller frees *result, which EVS_GOAL_NOT_MET gives
 * too. Its JSON is one document, or an array of them for several schemes: then paths start with an index,
 * "0.analysis.order". */
EVS_API evs_status evs_check(const evs_scheme *const *schemes, size_t count, const evs_check_rules *rules,
                             evs_result **result, evs_error *error);

/* Draws the stability regions or the modified wavenumbers of the schemes, by starting gnuplot. The caller
 * frees *result, whose text is the SVG. Without gnuplot the status is EVS_SYSTEM_ERROR. */
EVS_API evs_status evs_check_plot(const evs_scheme *const *schemes, size_t count, evs_result **result,
                                  evs_error *error);

#ifdef __cplusplus
}
#endif

#endif

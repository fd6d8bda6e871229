/* Verifying schemes: their order, errors, stability and likely typos. */
#ifndef EVOSCHEME_CHECK_H
#define EVOSCHEME_CHECK_H

#include <evoscheme/result.h>
#include <evoscheme/search.h>
#include <evoscheme/spectrum.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a scheme is held to. */
typedef struct evs_check_rules {
    size_t size;
    /* A lower order is EVS_GOAL_NOT_MET, as is a wrong node or a second row of order 0; 0 to expect nothing.
     */
    size_t expect_order;
    double tolerance;             /* for every order condition; 0 to follow the digits given */
    double max_error;             /* defines a stencil's band; 0 for 1e-3 */
    size_t expect_embedded_order; /* likewise for the second row of weights, which must then be there */
    evs_progress_fn progress;     /* may be NULL. Its runs are the schemes, and a stop leaves no result. */
    void *progress_user;
    const evs_spectrum *spectrum; /* adds each time stepper's largest stable step on it; may be NULL */
} evs_check_rules;

#define EVS_CHECK_RULES_DEFAULTS                                                                             \
    { sizeof(evs_check_rules), 0, 0.0, 0.0, 0, NULL, NULL, NULL }

/* Analyses one or more schemes. `rules` may be NULL. The caller frees *result, which EVS_GOAL_NOT_MET gives
 * too. Its JSON is one document, or an array of them for several schemes: then paths start with an index,
 * "0.analysis.order". */
EVS_API evs_status evs_check(const evs_scheme *const *schemes, size_t count, const evs_check_rules *rules,
                             evs_result **result, evs_error *error);

/* Draws the stability regions or the modified wavenumbers of the schemes, by starting gnuplot. The caller
 * frees *result, whose text is the SVG. Without gnuplot the status is EVS_SYSTEM_ERROR. */
EVS_API evs_status evs_check_plot(const evs_scheme *const *schemes, size_t count, evs_result **result,
                                  evs_error *error);

/* The same, with the spectrum of the rules drawn in each region at its largest step. `rules` may be NULL. */
EVS_API evs_status evs_check_plot_with(const evs_scheme *const *schemes, size_t count,
                                       const evs_check_rules *rules, evs_result **result, evs_error *error);

#ifdef __cplusplus
}
#endif

#endif

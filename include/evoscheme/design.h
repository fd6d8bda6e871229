/* Designing a scheme to a goal. Equal bits from a seed are promised on one processor type and BLAS. */
#ifndef EVOSCHEME_DESIGN_H
#define EVOSCHEME_DESIGN_H

#include <evoscheme/result.h>
#include <evoscheme/search.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What all designs share. */
typedef struct evs_design {
    size_t size;
    size_t digits;     /* significant digits of the result; 0 for 50 */
    double time_limit; /* seconds after which the search ends with what it has; 0 for none */
} evs_design;

#define EVS_DESIGN_DEFAULTS                                                                                  \
    { sizeof(evs_design), 0, 0.0 }

/* An explicit Runge-Kutta method. */
typedef struct evs_rk_goal {
    size_t size;
    size_t order;
    size_t stages;   /* every row, a first-same-as-last one too; 0 for the fewest known */
    size_t embedded; /* nonzero for a second row of weights, one order lower */
    size_t fsal;     /* nonzero for a last row that repeats b */
    const char
        *objective; /* "error", "real-stability", "imaginary-stability", "ssp", or NULL for any tame method */
    const char *nodes;      /* "unit" (0 to 1), "sorted" (and rising) or "free"; NULL for unit */
    double max_coefficient; /* bounds the entries of A and b; 0 for 20 */
    double min_real_stability;
    double min_imaginary_stability;
    const char *method; /* "restarts" or "combined" (with evolution); NULL for the one that suits the goal */
} evs_rk_goal;

#define EVS_RK_GOAL_DEFAULTS                                                                                 \
    { sizeof(evs_rk_goal), 0, 0, 0, 0, NULL, NULL, 0.0, 0.0, 0.0, NULL }

/* Searches for a method, and certifies it from its printed digits. `design` and `search` may be NULL;
 * search->runs is the budget of attempts. On EVS_OK, EVS_GOAL_NOT_MET and EVS_INTERRUPTED the caller frees
 * *result, which may be NULL for the last two, and holds a scheme only if one was certified. */
EVS_API evs_status evs_design_rk(const evs_rk_goal *goal, const evs_design *design, const evs_search *search,
                                 evs_result **result, evs_error *error);

#ifdef __cplusplus
}
#endif

#endif

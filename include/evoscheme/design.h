/* Designing a scheme to a goal. Equal bits from a seed are promised on one processor type and BLAS. */
#ifndef EVOSCHEME_DESIGN_H
#define EVOSCHEME_DESIGN_H

#include <evoscheme/result.h>
#include <evoscheme/search.h>
#include <evoscheme/spectrum.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What all designs share. */
typedef struct evs_design {
    size_t size;
    size_t digits;     /* significant digits of the result; 0 for 50 */
    double time_limit; /* seconds after which the design ends with what it has; 0 for none */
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
    /* "error", "work" (of a pair, so it implies `embedded`), "real-stability", "imaginary-stability", "ssp",
     * "step" (on `spectrum`), or NULL for small coefficients */
    const char *objective;
    const char *nodes;         /* "unit" (0 to 1), "sorted" (and rising) or "free"; NULL for unit */
    double max_coefficient;    /* bounds the entries of A and b; 0 for 20 */
    double min_real_stability; /* the least stable interval on each axis; 0 for any */
    double min_imaginary_stability;
    const char *method; /* "restarts" or "combined" (with evolution); NULL for the one that suits the goal */
    size_t dense;       /* nonzero for an interpolant too, as evs_derive_interpolant gives for order 0 */
    const evs_spectrum *spectrum; /* for the objective "step", or for min_step; else NULL */
    double min_step;              /* the least stable step on it, with any other objective; 0 for any */
    const char *storage;          /* "2n" for Williamson's two registers; NULL for a plain tableau */
} evs_rk_goal;

#define EVS_RK_GOAL_DEFAULTS                                                                                 \
    { sizeof(evs_rk_goal), 0, 0, 0, 0, NULL, NULL, 0.0, 0.0, 0.0, NULL, 0, NULL, 0.0, NULL }

/* Searches for a method, and certifies it from its printed digits. `design` and `search` may be NULL;
 * search->runs is the budget of attempts. The caller frees *result, which holds a scheme only if one was
 * certified. With EVS_GOAL_NOT_MET and EVS_INTERRUPTED it tells how far the search got, or is NULL.
 *
 * A maximised objective breaks ties on the error norm. A stability floor counts as met to within a relative
 * 1e-9, so that it may lie at the optimum. After a time limit or a cancel, the best so far may be certified
 * to fewer digits than were asked for: see "analysis.certified_digits". */
EVS_API evs_status evs_design_rk(const evs_rk_goal *goal, const evs_design *design, const evs_search *search,
                                 evs_result **result, evs_error *error);

/* A copy of an explicit Runge-Kutta tableau with a new interpolant, in the arrays b_theta, A_dense and
 * c_dense. It is continuous with its slope, has as few extra stages as were found, and the least error among
 * those. `order` is at most the method's, and at most 9; 0 asks for one below the method's, or for the same
 * if that takes no more stages. Gives EVS_GOAL_NOT_MET if the order cannot be confirmed. The caller frees
 * *derived. */
EVS_API evs_status evs_derive_interpolant(const evs_scheme *scheme, size_t order, evs_scheme **derived,
                                          evs_error *error);

/* A stencil. With neither a band nor a largest error it is the one of highest order, in exact fractions. */
typedef struct evs_fd_goal {
    size_t size;
    const char *offsets;     /* numbers, fractions and ranges: "-3:3", "-3/2,-1/2,1/2,3/2" */
    const char *lhs_offsets; /* likewise, for a compact scheme; or NULL */
    size_t derivative;       /* 0 interpolates, from offsets that are not on the left side */
    size_t order;            /* the least that must hold; EVS_DEFAULT_ORDER for 2, or with no band for any */
    double band;             /* make the error on [0, band] least, where band is up to pi; or 0 */
    const char *norm;        /* of that error: "max" or "l2"; NULL for max */
    double max_error;        /* or make the band within this error widest; or 0 */
} evs_fd_goal;

#define EVS_DEFAULT_ORDER SIZE_MAX
#define EVS_FD_GOAL_DEFAULTS                                                                                 \
    { sizeof(evs_fd_goal), NULL, NULL, 1, EVS_DEFAULT_ORDER, 0.0, NULL, 0.0 }

/* Designs a stencil. Arguments and results are as for evs_design_rk. */
EVS_API evs_status evs_design_fd(const evs_fd_goal *goal, const evs_design *design, const evs_search *search,
                                 evs_result **result, evs_error *error);

/* Adams-Bashforth weights. With neither an objective nor a band they are the classical ones, in exact
 * fractions. */
typedef struct evs_ab_goal {
    size_t size;
    size_t steps;
    size_t order;          /* the least that must hold; EVS_DEFAULT_ORDER to spare one step */
    const char *objective; /* "real-stability", "imaginary-stability" or NULL */
    double band; /* or make the l2 error of the effective frequency least for |omega h| up to this; or 0 */
} evs_ab_goal;

#define EVS_AB_GOAL_DEFAULTS                                                                                 \
    { sizeof(evs_ab_goal), 0, EVS_DEFAULT_ORDER, NULL, 0.0 }

/* Designs a multistep method. Arguments and results are as for evs_design_rk. */
EVS_API evs_status evs_design_ab(const evs_ab_goal *goal, const evs_design *design, const evs_search *search,
                                 evs_result **result, evs_error *error);

/* A summation-by-parts first derivative with a diagonal norm. Give the order, or the next two. */
typedef struct evs_sbp_goal {
    size_t size;
    size_t order;               /* of the interior: even, up to 12. The boundary has half of it. */
    const evs_scheme *interior; /* an antisymmetric stencil on whole offsets; or NULL */
    size_t boundary_order;      /* up to 6, and to half of that stencil's order */
    size_t rows;                /* at each boundary, up to 40; 0 for the fewest */
    const char *objective;      /* "error" or "radius"; NULL for error */
} evs_sbp_goal;

#define EVS_SBP_GOAL_DEFAULTS                                                                                \
    { sizeof(evs_sbp_goal), 0, NULL, 0, 0, NULL }

/* Designs an operator in exact fractions. Arguments and results are as for evs_design_rk. */
EVS_API evs_status evs_design_sbp(const evs_sbp_goal *goal, const evs_design *design,
                                  const evs_search *search, evs_result **result, evs_error *error);

#ifdef __cplusplus
}
#endif

#endif

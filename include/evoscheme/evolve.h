/* Differential Evolution of a stencil, an Adams-Bashforth method or a Runge-Kutta tableau.
 *
 * In each call `evolution` and `search` may be NULL for the paper's settings. The caller frees *result, which
 * holds the best run. With EVS_INTERRUPTED that is the best so far, or NULL if the search had not begun. */
#ifndef EVOSCHEME_EVOLVE_H
#define EVOSCHEME_EVOLVE_H

#include <evoscheme/result.h>
#include <evoscheme/search.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A stencil, fitted to samples of a function. */
typedef struct evs_fd_problem {
    size_t size;
    const char *offsets;  /* numbers, fractions and ranges: "-2:-1,1:2", "0:4", "-1/2,1/2" */
    size_t derivative;    /* from 1 */
    size_t points;        /* 0 for 800 */
    double step;          /* stretches the x axis so that samples lie this far apart; 0 for 8 / points */
    const char *function; /* "bell", "packet", "chirp", "runge" or "front"; NULL for the bell */
    const char *samples;  /* a file of x, f and the derivative, in place of points, step and function */
} evs_fd_problem;

#define EVS_FD_PROBLEM_DEFAULTS                                                                              \
    { sizeof(evs_fd_problem), NULL, 1, 0, 0.0, NULL, NULL }

/* Adams-Bashforth weights, fitted by integrating the derivative of a function. */
typedef struct evs_ab_problem {
    size_t size;
    size_t steps;
    size_t points;        /* 0 for 6400 */
    double step;          /* as in evs_fd_problem */
    const char *function; /* as in evs_fd_problem */
    const char *samples;  /* as in evs_fd_problem */
} evs_ab_problem;

#define EVS_AB_PROBLEM_DEFAULTS                                                                              \
    { sizeof(evs_ab_problem), 0, 0, 0.0, NULL, NULL }

/* An explicit Runge-Kutta tableau, fitted to the order conditions. */
typedef struct evs_rk_problem {
    size_t size;
    size_t stages;
    size_t order;  /* 0 for the highest that these stages are known to reach */
    size_t refine; /* nonzero to carry each run's winner on by damped Newton steps */
} evs_rk_problem;

#define EVS_RK_PROBLEM_DEFAULTS                                                                              \
    { sizeof(evs_rk_problem), 0, 0, 0 }

/* Evolves the weights of a stencil. */
EVS_API evs_status evs_evolve_fd(const evs_fd_problem *problem, const evs_evolution *evolution,
                                 const evs_search *search, evs_result **result, evs_error *error);

/* Evolves the weights of an Adams-Bashforth method. */
EVS_API evs_status evs_evolve_ab(const evs_ab_problem *problem, const evs_evolution *evolution,
                                 const evs_search *search, evs_result **result, evs_error *error);

/* Evolves a tableau. EVS_OK says that the search ran: "analysis.order" says whether it reached the order. */
EVS_API evs_status evs_evolve_rk(const evs_rk_problem *problem, const evs_evolution *evolution,
                                 const evs_search *search, evs_result **result, evs_error *error);

#ifdef __cplusplus
}
#endif

#endif

/* The unknowns of a design, and the collection of its equations and inequality constraints.
 *
 * The full vector is (a21, a31, a32, ..., b, e, log r), where e is the error estimator's row, bhat - b up to
 * a factor, and r is the radius: the stability interval or SSP coefficient that is being maximised. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_SYSTEM_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_SYSTEM_H

#include "base/stop.h"
#include "families/runge_kutta/design/task.h"
#include "families/runge_kutta/tableau.h"
#include "numerics/levenberg_marquardt.h"

enum { MOST_ENTRIES = MAX_SEARCH_STAGES * (MAX_SEARCH_STAGES + 3) / 2 + 1, FIXED = -1 };

static inline size_t rk_vector_length(size_t stages) {
    return tableau_dimensions(stages) + stages + 1;
}

/* Node i is held at `value` plus, unless `other` is 0, that node. */
typedef struct node_pin {
    size_t i, other;
    double value;
} node_pin;

/* The stable intervals that a system must keep; 0 for any. */
typedef struct rk_floors {
    double real, imaginary;
    uint64_t tight; /* nonzero for a far smaller margin, which a floor at the optimum has no room for */
    double reach;   /* the step on the spectrum, times its radius; 0 while that grows */
    uint64_t match; /* see step/terms.h */
} rk_floors;

/* The most peaks on a spectrum's rim that are held, each with a row of curvature. */
enum { STEP_PEAKS_PER_STAGE = 4 };

typedef struct rk_system {
    const rk_task *task;
    size_t stages, b, e, radius, length; /* the middle three are places in the full vector */
    rk_assumptions assumptions;
    int unknown_of[MOST_ENTRIES]; /* or FIXED */
    node_pin pins[MAX_SEARCH_STAGES];
    size_t pin_count;

    /* These start as the goal's, and differ while an attempt stretches towards a floor. */
    rk_objective objective;
    rk_floors floors;
    double radius_cap; /* where the radius stops growing; 0 for nowhere */

    double error_weight, radius_weight; /* penalty weights of the principal error and of 1 / r; 0 for none */
    bool constrained;                   /* whether the inequality constraints apply */
    double x[MOST_ENTRIES];             /* the full vector, with the form's parameters for A and b */

    /* These are as of the last evaluation. */
    double tableau[MOST_ENTRIES]; /* the full vector that x stands for */
    double c[MAX_SEARCH_STAGES];
    double violation[DEMANDS];        /* the largest of each kind */
    double *g, *images, *jacobian[2]; /* stage vectors, A times those, and the kernel's output for b and e */

    double gradient[MOST_ENTRIES]; /* of the term being built, along `tableau`; zero between terms */
    lm_terms *out;
    lm_solver lm;
    struct worker *worker; /* asked between steps whether to stop; may be NULL */
    stop_hook *stop;       /* likewise */
    double *scratch;
    size_t stride;
} rk_system;

/* NULL when memory ran out. */
rk_system *rk_system_new(const rk_task *task);
void rk_system_free(rk_system *s);
double rk_system_bytes(const rk_task *task);

/* Takes assumptions and a full vector, dropping any pins and the entries that must be zero. */
void rk_system_set(rk_system *s, const rk_assumptions *assumptions, const double *x);

/* Holds the entries from `first` up to `end` where they are, until the system is set again. */
void rk_system_hold(rk_system *s, size_t first, size_t end);

/* An estimator's row that is held takes no part in the equations. */
static inline bool rk_system_estimates(const rk_system *s) {
    return s->unknown_of[s->e] != FIXED;
}

/* Holds the entries and nodes that lie on their bounds exactly there. Says whether there were any. */
bool rk_system_pin(rk_system *s);

/* The place of row i of K, which is A without any first-same-as-last row, and b below it. */
static inline size_t rk_row(const rk_system *s, size_t i) {
    return i == rk_main_stages(&s->task->goal) ? s->b : tableau_index(i, 0);
}

/* Each adds a term to s->out. If that wants a Jacobian, it takes its row from s->gradient, and clears that.
 */
void rk_add_equation(rk_system *s, double residual);
void rk_add_inequality(rk_system *s, rk_demand demand, double value); /* value <= 0 */
void rk_add_curvature(rk_system *s); /* only with a Jacobian, and after the last equation */

/* An inequality on x[k] alone, with its derivative. */
void rk_add_bound(rk_system *s, rk_demand demand, double value, size_t k, double derivative);

#endif

/* The stages of an explicit step, to which more can be added, and the weights that approximate the solution
 * from them.
 *
 * Weights w are fitted to the solution at theta to some order L. With r_n the 2-norm, over the trees of order
 * n, of (w . g(t) - theta^n / gamma(t)) / sigma(t), as a share of its value for w = 0 and theta = 1, they
 * minimise
 *
 *     cost = penalty^2 (r_1^2 + ... + r_L^2) + r_(L+1)^2 + ridge^2 |w|^2.
 *
 * So they have order L if that can be had, and then the least error. This needs no decision on a rank, which
 * the noise of a rounded table would spoil. The normal equations are solved in many digits, and their
 * Cholesky factor grows by a row with each stage. */
#ifndef FAMILIES_RUNGE_KUTTA_DENSE_STAGE_SET_H
#define FAMILIES_RUNGE_KUTTA_DENSE_STAGE_SET_H

#include "numerics/reals.h"
#include "scheme/trees.h"

/* What weights approximate: the solution at theta, or its derivative along theta. */
typedef enum dense_target { TARGET_VALUE, TARGET_SLOPE } dense_target;

typedef struct stage_fit {
    size_t factored;  /* stages so far */
    mpfr_ptr factor;  /* lower triangular, with the reciprocals of its diagonal */
    mpfr_ptr reduced; /* for each power of theta, the right side after the forward substitution */
    bool unused[MAX_CHECK_STAGES]; /* these stages get no weight */
} stage_fit;

typedef struct stage_set {
    forest forest; /* up to one order above the highest fit */
    size_t count, capacity;
    mpfr_ptr sizes;  /* r_n^2 for w = 0 and theta = 1 */
    size_t products; /* multiplications so far, as a measure of work that needs no clock */

    mpfr_ptr rows;    /* of the stages, `capacity` long */
    mpfr_ptr vectors; /* g(t), by stage and tree */
    mpfr_ptr scaled;  /* the same, times the tree's share in r_n */
    mpfr_ptr shares, targets,
        images;       /* by tree: that share, it over gamma(t), and A g(t) of the last stage */
    mpfr_ptr gram;    /* by order: products of two stages' scaled vectors, over the trees up to that order */
    mpfr_ptr moments; /* by order: products of a stage's with the targets of that order */
    stage_fit fits[MAX_TREE_ORDER];
    mpfr_ptr penalty, ridge, work; /* the first two are squared */
} stage_set;

/* Call stage_set_free in any case, and stage_set_weigh before the first fit. */
completed stage_set_start(stage_set *s, size_t highest_order, size_t capacity, mpfr_prec_t precision);
void stage_set_free(stage_set *s);
void stage_set_weigh(stage_set *s, mpfr_srcptr penalty, double ridge);

/* Multiplies each r_n by factors[n], in place of 1. That takes every stage's work again. */
void stage_set_stress(stage_set *s, const double *factors);

/* The error norm that r_n = 1 stands for. */
double stage_set_norm(const stage_set *s, size_t order);

/* The caller fills the next row, and then adds it. */
static inline mpfr_ptr stage_set_row(const stage_set *s, size_t stage) {
    return s->rows + stage * s->capacity;
}
void stage_set_add(stage_set *s);
void stage_set_truncate(stage_set *s, size_t count);

/* The best weights of an order, for the value or the slope at theta. */
void stage_set_fit(stage_set *s, size_t order, dense_target target, mpfr_srcptr theta, mpfr_ptr weights);

/* Those for the value are a polynomial in theta, of degree order + 1. This is one of its coefficients. */
void stage_set_fit_power(stage_set *s, size_t order, size_t power, mpfr_ptr weights);

/* Their cost is a polynomial too, with 2 order + 3 coefficients. */
void stage_set_cost(stage_set *s, size_t order, mpfr_ptr polynomial);

/* What `first` and `second` add to the cost as changes of the best weights, which is a bilinear form. */
double stage_set_cost_of_changes(stage_set *s, size_t order, mpfr_srcptr first, mpfr_srcptr second);

/* The cheapest change of weights that does to the conditions of an order what `change` does. */
void stage_set_fit_change(stage_set *s, size_t order, mpfr_srcptr change, mpfr_ptr weights);

/* r_1^2 + ... + r_order^2 of any weights, valid until the next call. */
mpfr_srcptr stage_set_misfit(stage_set *s, size_t order, dense_target target, mpfr_srcptr theta,
                             mpfr_srcptr weights);

/* Bars some stages from the fits of an order; NULL for none. */
void stage_set_bar(stage_set *s, size_t order, const bool *unused);

#endif

/* Residuals are in many digits, and steps in doubles, from one truncated SVD of the Jacobian. Each step then
 * gains about as many digits as that is accurate to. */
#include "families/runge_kutta/design/polish.h"

#include "base/host.h"
#include "base/system.h"
#include "families/runge_kutta/design/step/terms.h"

#include <cblas.h>
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

/* A singular value under this share of the largest is one of the solutions' free directions. */
static const double rank_threshold = 1e-11;

/* A step must gain this many bits; at a multiple root it gains one or two. The whole path must be short, too,
 * or the constraints that were met in doubles no longer are. */
enum { LEAST_GAIN = 7, GUARD_BITS = 64 };
static const double longest_path = 1e-9;

typedef struct polisher {
    rk_system *system;
    size_t count; /* equations so far */
    mpfr_ptr parameters, x, c, power, g, images, values, term;
    double *singular, *left, *right, *scaled, *inner, *step;
} polisher;

static mpfr_ptr next_value(polisher *p) {
    mpfr_ptr value = p->values + p->count++;
    mpfr_set_zero(value, 1);
    return value;
}

/* As in equations.c. The certificate has its own, in src/scheme, so that no fault can be common to both. */
static void grow_trees(const polisher *p) {
    const rk_task *task = p->system->task;
    const size_t n = task->goal.stages;
    for (size_t t = 0; t < task->forest.up_to[task->goal.order] && !stop_asked(p->system->stop); t++)
        for (size_t i = 0; i < n; i++) {
            if (t)
                mpfr_mul(&p->g[t * n + i], &p->g[task->trees[t].left * n + i],
                         &p->images[task->trees[t].right * n + i], MPFR_RNDN);
            else
                mpfr_set_ui(&p->g[i], 1, MPFR_RNDN);
            if (t && t >= task->forest.up_to[task->goal.order - 1])
                continue;
            mpfr_set_zero(&p->images[t * n + i], 1);
            for (size_t j = 0; j < i; j++)
                reals_add_product(&p->images[t * n + i], &p->x[tableau_index(i, j)], &p->g[t * n + j],
                                  p->term);
        }
}

static void add_conditions(polisher *p, size_t row, size_t order) {
    const rk_system *s = p->system;
    for (size_t t = 0; t < s->task->forest.up_to[order] && !stop_asked(s->stop); t++) {
        mpfr_ptr value = next_value(p);
        mpfr_set_si(value, row == s->b ? -1 : 0, MPFR_RNDN);
        mpfr_div_d(value, value, (double)s->task->forest.trees[t].density, MPFR_RNDN);
        for (size_t i = 0; i < s->stages; i++)
            reals_add_product(value, &p->x[row + i], &p->g[t * s->stages + i], p->term);
        mpfr_mul_d(value, value, s->task->condition_weights[t], MPFR_RNDN);
    }
}

static void add_assumptions(polisher *p) {
    const rk_system *s = p->system;
    for (size_t k = 2; k <= s->assumptions.weighted_order; k++)
        for (size_t i = 1; i < s->stages; i++) {
            mpfr_pow_ui(&p->power[i], &p->c[i], k - 1, MPFR_RNDN);
            if (s->assumptions.stage_order[i] < k)
                continue;
            mpfr_ptr value = next_value(p);
            mpfr_mul(value, &p->power[i], &p->c[i], MPFR_RNDN);
            mpfr_div_si(value, value, -(long)k, MPFR_RNDN);
            for (size_t j = 1; j < i; j++)
                reals_add_product(value, &p->x[tableau_index(i, j)], &p->power[j], p->term);
        }
    const size_t stages = rk_main_stages(&s->task->goal);
    for (size_t j = 1; s->assumptions.d1 && j < stages; j++) {
        mpfr_ptr value = next_value(p);
        mpfr_fms(value, &p->x[s->b + j], &p->c[j], &p->x[s->b + j], MPFR_RNDN);
        for (size_t i = j + 1; i < stages; i++)
            reals_add_product(value, &p->x[s->b + i], &p->x[tableau_index(i, j)], p->term);
    }
    for (const node_pin *pin = s->pins; pin < s->pins + s->pin_count; pin++) {
        mpfr_ptr value = next_value(p);
        mpfr_sub(value, &p->c[pin->i], &p->c[pin->other], MPFR_RNDN);
        mpfr_sub_d(value, value, pin->value, MPFR_RNDN);
    }
}

/* Returns the binary exponent of the largest value, which is at least `lowest`. */
static long evaluate(polisher *p, long lowest) {
    const rk_system *s = p->system;
    p->count = 0;
    for (size_t k = 0; k < s->length; k++)
        mpfr_set(&p->x[k], &p->parameters[k], MPFR_RNDN);
    if (s->task->form->to_tableau_in_digits)
        s->task->form->to_tableau_in_digits(s->stages, p->x);
    grow_trees(p);
    add_conditions(p, s->b, s->task->goal.order);
    if (s->task->goal.embedded)
        add_conditions(p, s->e, s->task->goal.order - 1);
    add_assumptions(p);
    for (size_t i = 0; i < p->count; i++)
        if (mpfr_regular_p(&p->values[i]) && mpfr_get_exp(&p->values[i]) > lowest)
            lowest = mpfr_get_exp(&p->values[i]);
    return lowest;
}

static double take_step(const polisher *p, long exponent) {
    const rk_system *s = p->system;
    const int m = (int)p->count, n = (int)s->lm.unknowns, least = m < n ? m : n;
    for (int i = 0; i < m; i++) {
        mpfr_mul_2si(p->term, &p->values[i], -exponent, MPFR_RNDN);
        p->scaled[i] = real_to_double(p->term);
    }
    /* J' = left diag(singular) right */
    cblas_dgemv(CblasColMajor, CblasNoTrans, least, m, 1, p->right, least, p->scaled, 1, 0, p->inner, 1);
    for (int k = 0; k < least; k++)
        p->inner[k] = p->singular[k] > rank_threshold * p->singular[0] ? p->inner[k] / p->singular[k] : 0;
    cblas_dgemv(CblasColMajor, CblasNoTrans, n, least, 1, p->left, n, p->inner, 1, 0, p->step, 1);
    for (size_t k = 0; k < s->length; k++)
        if (s->unknown_of[k] != FIXED) {
            mpfr_set_d(p->term, p->step[s->unknown_of[k]], MPFR_RNDN);
            mpfr_mul_2si(p->term, p->term, exponent, MPFR_RNDN);
            mpfr_sub(&p->parameters[k], &p->parameters[k], p->term, MPFR_RNDN);
        }
    return ldexp(cblas_dnrm2(n, p->step, 1), exponent < DBL_MIN_EXP ? DBL_MIN_EXP : (int)exponent);
}

static bool converge(polisher *p, size_t digits) {
    rk_system *s = p->system;
    const long goal = -(long)reals_bits(digits);
    double path = 0;
    /* The first step may start from a residual that is small by luck, so it need not gain. */
    long before = 0;
    for (size_t step = 0; path <= longest_path; step++) {
        const long exponent = evaluate(p, goal);
        /* A stop leaves some of the equations out. */
        if (stop_happened(s->stop))
            return false;
        assert(p->count + step_equation_count(s) == s->lm.here.equations);
        if (exponent <= goal)
            return true;
        if ((step > 1 && exponent > before - LEAST_GAIN) || !s->lm.unknowns || s->lm.should_stop(s))
            return false;
        path += take_step(p, exponent);
        before = exponent;
    }
    return false;
}

static void start_vector(const rk_system *s, mpfr_ptr x) {
    for (size_t k = 0; k < s->length; k++)
        mpfr_set_d(&x[k], s->x[k], MPFR_RNDN);
    /* An entry on its bound is the decimal that was asked for: the nearest double may lie beyond it. */
    text bound = {0};
    text_add_double(&bound, s->task->goal.max_coefficient);
    for (size_t k = 0; !bound.failed && k < s->e; k++)
        if (s->unknown_of[k] == FIXED && s->x[k] != 0) {
            mpfr_set_str(&x[k], text_string(&bound), 10, MPFR_RNDN);
            mpfr_setsign(&x[k], &x[k], s->x[k] < 0, MPFR_RNDN);
        }
    text_free(&bound);
}

completed rk_polish(rk_system *s, size_t digits, mpfr_ptr *solution) {
    HOST_GUARD; /* any thread of the team comes here */
    s->error_weight = s->radius_weight = 0;
    rk_equations_evaluate(s, &s->lm.here);
    const size_t m = s->lm.here.equations - step_equation_count(s), n = s->lm.unknowns, least = m < n ? m : n;
    const size_t vectors = s->task->forest.up_to[s->task->goal.order] * s->stages;
    const mpfr_prec_t bits = reals_bits(digits) + GUARD_BITS;
    polisher p = {.system = s,
                  .parameters = reals_new(s->length, bits),
                  .term = reals_new(1 + s->length + s->stages + m + 2 * vectors, bits),
                  .singular = system_aligned((least * (m + n + 2) + m + n) * sizeof(double))};
    completed done = false;
    bool converged = false;
    if (p.parameters && p.term && p.singular) {
        p.x = p.term + 1;
        p.power = p.x + s->length;
        p.values = p.power + s->stages;
        p.g = p.values + m;
        p.c = p.images = p.g + vectors;
        p.left = p.singular + least;
        p.right = p.left + n * least;
        p.scaled = p.right + least * m;
        p.inner = p.scaled + m;
        p.step = p.inner + least;
        start_vector(s, p.parameters);
        const int failure =
            n ? LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'S', 'S', (int)n, (int)m, s->lm.here.jacobian, (int)n,
                               p.singular, p.left, (int)n, p.right, (int)least, p.inner)
              : 0;
        done = failure != LAPACK_WORK_MEMORY_ERROR;
        converged = !failure && converge(&p, digits);
    }
    *solution = converged ? p.parameters : NULL;
    if (!converged)
        free(p.parameters);
    free(p.term);
    free(p.singular);
    return done;
}

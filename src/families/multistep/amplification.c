/* A multistep method's amplification: the largest root of rho - z sigma. */
#include "families/multistep/roots.h"
#include "families/weights/curve.h"

#include <float.h>
#include <stdlib.h>

/* The roots of a method have few peaks along a ray, however many steps it has. */
enum { MOST_PEAKS = 3 };

/* Starts that are symmetric about the real axis would stay so, and equal ones would stay equal. */
static const long double nudge = 1e-4L;

typedef struct root_tracker {
    uncertain_polynomial rho, sigma;
    wide_complex roots[MAX_AB_STEPS]; /* at the last z, which is mostly near the next */
    bool has_roots;
} root_tracker;

/* Infinite if the roots are not to be had. */
static wide_complex largest_root(root_tracker *t, const uncertain_polynomial *p) {
    if (p->at[p->degree] == 0)
        return INFINITY;
    for (size_t i = 0; t->has_roots && i < p->degree; i++)
        t->roots[i] += nudge * CMPLXL((long double)i, 1);
    t->has_roots = (t->has_roots && aberth_refine(p->at, p->degree, t->roots)) ||
                   aberth_roots(p->at, p->degree, t->roots);
    wide_complex largest = 0;
    for (size_t i = 0; i < p->degree; i++)
        largest = cabsl(t->roots[i]) > cabsl(largest) ? t->roots[i] : largest;
    return t->has_roots ? largest : INFINITY;
}

static double factor_at(void *state, double complex z) {
    root_tracker *t = state;
    const uncertain_polynomial p = characteristic_at(&t->rho, &t->sigma, z);
    return (double)cabsl(largest_root(t, &p));
}

/* A change e of the polynomial moves a simple root by e / |p'|, and a double one by sqrt(2 e / |p''|). */
static double uncertainty_of_factor(void *state, double complex z) {
    root_tracker *t = state;
    const uncertain_polynomial p = characteristic_at(&t->rho, &t->sigma, z);
    const wide_complex root = largest_root(t, &p);
    wide_complex value = 0, slope = 0, half_curvature = 0;
    for (size_t k = p.degree + 1; k--;) {
        half_curvature = half_curvature * root + slope;
        slope = slope * root + value;
        value = value * root + p.at[k];
    }
    const long double change = uncertainty_at(&p, cabsl(root));
    return DBL_EPSILON + (double)fminl(change / cabsl(slope), sqrtl(change / cabsl(half_curvature)));
}

/* The boundary locus rho / sigma is a symbol. Where it lies left of the axis, the axis grows by as much. */
static axis_term growth_on_axis(const root_tracker *t) {
    symbol locus = {.right.count = t->rho.degree + 1, .left.count = t->rho.degree + 1};
    long double uncertainty = 0;
    for (size_t j = 0; j <= t->rho.degree; j++) {
        locus.right.offsets[j] = locus.left.offsets[j] = (double)j;
        locus.right.weights[j] = (double)creall(t->rho.at[j]);
        locus.left.weights[j] = (double)creall(t->sigma.at[j]);
        uncertainty = fmaxl(uncertainty, fmaxl(t->rho.uncertainty[j], t->sigma.uncertainty[j]));
    }
    const axis_term real_part = symbol_leading_real_part(&locus, (double)uncertainty);
    return (axis_term){.factor = -real_part.factor, .power = real_part.power};
}

completed lmm_amplify(const evs_scheme *method, const rounding *r, const analysis *found,
                      amplification *out) {
    root_tracker *t = calloc(1, sizeof *t);
    if (!t)
        return false;
    const rounding observed = rounding_observed(r, &found->main);
    const bool exact = r->rules.certified_digits || (found->main.order > 1 && found->main.accuracy == 0);
    t->rho = lmm_polynomial(method, LMM_ALPHA, &observed, exact);
    t->sigma = lmm_polynomial(method, LMM_BETA, &observed, exact);
    const size_t steps = lmm_size(method);
    *out = (amplification){.at = factor_at,
                           .uncertainty = uncertainty_of_factor,
                           .state = t,
                           .degree = steps < MOST_PEAKS ? steps : MOST_PEAKS,
                           .evaluations = t->sigma.at[steps] == 0};
    if (analysis_number(found, "imaginary_stability") == 0)
        out->growth = growth_on_axis(t);
    return true;
}

/* The step control is that of SciPy's solve_ivp, and of Hairer, Norsett and Wanner, Solving Ordinary
 * Differential Equations I, section II.4: h becomes 0.9 h err^(-1 / order), for err the root mean square of
 * the estimate over tolerance (1 + |y|). A step may not grow straight after a rejection. */
#include "solver.h"
#include "models.h"

enum { VECTORS = KERNEL_GROUP / LANES };

static const double safety = 0.9, least_factor = 0.2, most_factor = 10;

typedef struct lanes {
    vd p[MODEL_PARAMETERS], end;
    vd t, h, tries, ceiling; /* the last is the most that h may next grow by */
    vd y[MODEL_DIMENSIONS], next[MODEL_DIMENSIONS];
    vd k[SOLVER_STAGES][MODEL_DIMENSIONS];
} lanes;

INLINE vd larger(vd a, vd b) {
    return vd_where_less(a, b, b, a);
}

INLINE vd smaller(vd a, vd b) {
    return vd_where_less(a, b, a, b);
}

/* x^power to about a part in 1000, for results from 0.1 to 20, beyond which it is held. The logarithm is the
 * exponent plus a parabola in the mantissa, and the exponential is a series to the eighth power. */
INLINE vd rough_power(vd x, double power) {
    const vu bits = vu_from_bits(x);
    const vd exponent =
        vd_from_bits(vu_or(vu_right(bits, 52), vu_from_bits(vd_all(0x1p52)))) - (0x1p52 + 1023);
    const vd mantissa = vd_from_bits(vu_or(vu_right(vu_left(bits, 12), 12), vu_from_bits(vd_all(1)))) - 1.0;
    const vd logarithm = 0.6931471805599453 * (exponent + mantissa * (1.3466 - 0.3466 * mantissa));
    const vd w = vd_clamp(logarithm * (power / 8), vd_all(-0.29), vd_all(0.38));
    vd result = 1.0 + w * (1.0 + w * (0.5 + w * (1.0 / 6 + w * (1.0 / 24))));
    result = result * result;
    result = result * result;
    return result * result;
}

INLINE void combine(const lanes *l, const double *weights, size_t count, size_t dimensions, vd *sum) {
    UNROLL
    for (size_t d = 0; d < dimensions; d++)
        sum[d] = vd_all(weights[0]) * l->k[0][d];
    for (size_t j = 1; j < count; j++) {
        UNROLL
        for (size_t d = 0; d < dimensions; d++)
            sum[d] = vd_fma(vd_all(weights[j]), l->k[j][d], sum[d]);
    }
}

INLINE void take_stage(lanes *l, const pair_table *pair, size_t i, model_kind kind) {
    vd sum[MODEL_DIMENSIONS];
    combine(l, pair->a + i * (i - 1) / 2, i, model_dimensions(kind), sum);
    UNROLL
    for (size_t d = 0; d < model_dimensions(kind); d++)
        l->next[d] = vd_fma(l->h, sum[d], l->y[d]);
    model_slope(kind, l->p, l->t + pair->c[i] * l->h, l->next, l->k[i]);
}

/* A lane that has arrived goes on with steps of 0. Says whether any has not. */
INLINE bool control(lanes *l, const pair_table *pair, size_t dimensions) {
    const vd one = vd_all(1), zero = vd_all(0);
    vd estimate[MODEL_DIMENSIONS], square = zero;
    combine(l, pair->e, pair->evaluations + 1, dimensions, estimate);
    UNROLL
    for (size_t d = 0; d < dimensions; d++) {
        const vd share = l->h * estimate[d] / (1.0 + larger(vd_abs(l->y[d]), vd_abs(l->next[d])));
        square = vd_fma(share, share, square);
    }
    square = square * (1 / (pair->tolerance * pair->tolerance * (double)dimensions));
    square = vd_finite_or(square, vd_all(1e300));
    UNROLL
    for (size_t d = 0; d < dimensions; d++) {
        l->y[d] = vd_where_less(square, one, l->next[d], l->y[d]);
        l->k[0][d] = vd_where_less(square, one, l->k[pair->evaluations][d], l->k[0][d]);
    }
    l->tries = l->tries + vd_where_less(zero, l->h, one, zero);
    l->t = vd_where_less(square, one, vd_where_less(l->h, l->end - l->t, l->t + l->h, l->end), l->t);
    const vd factor = safety * rough_power(square, -0.5 / pair->order);
    l->h = smaller(l->h * vd_clamp(factor, vd_all(least_factor), l->ceiling), l->end - l->t);
    l->ceiling = vd_where_less(square, one, vd_all(most_factor), one);
    return vd_at_most(l->h, zero) != (1U << LANES) - 1;
}

INLINE void integrate(lanes *all, const pair_table *pair, model_kind kind) {
    for (size_t v = 0; v < VECTORS; v++)
        model_slope(kind, all[v].p, all[v].t, all[v].y, all[v].k[0]);
    bool going = true;
    for (size_t tries = 0; going && tries < pair->most_tries; tries++) {
        /* The vectors take turns, since each stage waits for the one before. */
        for (size_t i = 1; i <= pair->evaluations; i++)
            for (size_t v = 0; v < VECTORS; v++)
                take_stage(&all[v], pair, i, kind);
        going = false;
        for (size_t v = 0; v < VECTORS; v++)
            going |= control(&all[v], pair, model_dimensions(kind));
    }
}

void KERNEL(solve)(const pair_table *pair, const model_group *group, model_ends *ends) {
    lanes all[VECTORS];
    for (size_t v = 0; v < VECTORS; v++) {
        lanes *l = &all[v];
        for (size_t k = 0; k < MODEL_PARAMETERS; k++)
            l->p[k] = vd_load(group->parameters[k] + v * LANES);
        for (size_t d = 0; d < MODEL_DIMENSIONS; d++)
            l->y[d] = vd_load(group->start[d] + v * LANES);
        l->end = vd_load(group->end + v * LANES);
        l->t = l->tries = vd_all(0);
        l->h = smaller(vd_all(pair->first_step), l->end);
        l->ceiling = vd_all(most_factor);
    }
    /* Each kind gets a solver of its own, with its equations in line. */
#define KIND(kind)                                                                                           \
    case kind:                                                                                               \
        integrate(all, pair, kind);                                                                          \
        break;
    /* clang-format off */
    switch (group->kind) {
        KIND(MODEL_ORBIT) KIND(MODEL_GALAXY) KIND(MODEL_WELL) KIND(MODEL_PENDULUMS) KIND(MODEL_TOP)
        KIND(MODEL_MIXING) KIND(MODEL_PREDATOR) KIND(MODEL_REACTION) KIND(MODEL_FEEDBACK) KIND(MODEL_NERVE)
        KIND(MODEL_SPRING) KIND(MODEL_CHAIN) KIND(MODEL_WAVE) KIND(MODEL_GROWTH) KIND(MODEL_PURSUIT)
        case MODEL_KINDS: break;
    }
    /* clang-format on */
    for (size_t v = 0; v < VECTORS; v++) {
        for (size_t d = 0; d < MODEL_DIMENSIONS; d++)
            vd_store(ends->y[d] + v * LANES, all[v].y[d]);
        vd_store(ends->t + v * LANES, all[v].t);
        vd_store(ends->tries + v * LANES, all[v].tries);
    }
}

#include "families/multistep/locus.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WORK = 5, BITS_PER_ORDER = 16 };

/* A crossing may lie this much beyond a reach that other samples gave. */
static const double reach_uncertainty = 1.02;

/* The end samples stand just off theta = 0 and pi, where `across` is 0 / 0. */
static const double first_sample = 0.02, short_of_pi = 1e-9;

/* As shares of the reach: a programme's least starting slack, and its gap. It starts from well inside. */
static const double least_slack = 1e-3, gap_share = 1e-8, headroom = 1.5;
static const double least_reach = 1e-9; /* so that it has an inverse */

/* Between samples a parabola dips by up to 1/8 of its second difference. This leaves room for higher terms.
 */
static const double dip_share = 0.13;

/* `across` is scaled to be positive, and of about 1, for a locus that sets off on the stable side. */
static void fill_sample(const locus *l, size_t i, mpfr_ptr work) {
    const weight_space *f = l->space;
    mpfr_ptr spare = work, sine = work + 1, cosine = work + 2, turn_sine = work + 3, turn_cosine = work + 4,
             sums = work + WORK;
    const double theta = M_PI * (i + 1 == l->samples ? 1 - short_of_pi
                                                     : ((double)i + first_sample) / (double)(l->samples - 1));
    for (size_t k = 0; k < 2 * (l->count + 1); k++)
        mpfr_set_zero(&sums[k], 1);
    /* sigma / rho = -(sum of weight[j] (sin + i cos)((j + 1/2) theta)) / (2 sin(theta / 2)) */
    mpfr_set_d(spare, theta / 2, MPFR_RNDN);
    mpfr_sin_cos(sine, cosine, spare, MPFR_RNDN);
    mpfr_fmma(turn_sine, sine, cosine, sine, cosine, MPFR_RNDN);
    mpfr_fmms(turn_cosine, cosine, cosine, sine, sine, MPFR_RNDN);
    for (size_t j = f->right; j < f->entries; j++) {
        for (size_t k = 0; k <= l->count; k++) {
            mpfr_srcptr weight = space_vector(f, k) + j;
            if (mpfr_zero_p(weight))
                continue;
            mpfr_fma(&sums[2 * k], weight, l->imaginary ? cosine : sine, &sums[2 * k], MPFR_RNDN);
            mpfr_fma(&sums[2 * k + 1], weight, l->imaginary ? sine : cosine, &sums[2 * k + 1], MPFR_RNDN);
        }
        mpfr_fmma(spare, sine, turn_cosine, cosine, turn_sine, MPFR_RNDN);
        mpfr_fmms(cosine, cosine, turn_cosine, sine, turn_sine, MPFR_RNDN);
        mpfr_set(sine, spare, MPFR_RNDN);
    }
    const double half_sine = sin(theta / 2);
    const size_t flatness = l->order / 2 * 2 + 1;
    const double scale = l->imaginary ? -pow(half_sine, -(double)flatness) : 1 / cos(theta / 2);
    for (size_t k = 0; k <= l->count; k++) {
        l->along[i * (l->count + 1) + k] = real_to_double(&sums[2 * k]) / (2 * half_sine);
        l->across[i * (l->count + 1) + k] = real_to_double(&sums[2 * k + 1]) * scale;
    }
}

completed locus_start(locus *l, const weight_space *f, size_t order, bool imaginary, size_t samples_per_step,
                      stop_hook *stop) {
    const size_t count = f->freedom, samples = samples_per_step * (f->entries - f->right) + 1;
    *l = (locus){.space = f,
                 .order = order,
                 .imaginary = imaginary,
                 .count = count,
                 .samples = samples,
                 .along = calloc(2 * samples * (count + 1) + (samples + 2) * (count + 3), sizeof(double))};
    mpfr_ptr work = reals_new(2 * (count + 1) + WORK, f->precision + BITS_PER_ORDER * (mpfr_prec_t)order);
    const completed ready = l->along && work;
    if (ready) {
        l->across = l->along + samples * (count + 1);
        l->constraints = l->across + samples * (count + 1);
        for (size_t i = 0; i < samples && !stop_asked(stop); i++)
            fill_sample(l, i, work);
    }
    free(work);
    return ready && !stop_happened(stop);
}

void locus_free(locus *l) {
    free(l->along);
}

static double value_of(const locus *l, const double *rows, size_t i, const double *x, size_t stride) {
    const double *row = rows + i * (l->count + 1);
    double sum = row[l->count];
    for (size_t k = 0; k < l->count; k++)
        sum += row[k] * x[k * stride];
    return sum;
}

double locus_reach(const locus *l, const double *x, size_t stride, size_t skip) {
    double before = value_of(l, l->across, 0, x, stride);
    if (before <= 0)
        return LOCUS_UNSTABLE * (1 - before);
    double reach =
        l->imaginary ? least_reach : fmax(value_of(l, l->along, l->samples - 1, x, stride), least_reach);
    for (size_t i = skip; i < l->samples; i += skip) {
        const double now = value_of(l, l->across, i, x, stride);
        if ((now > 0) != (before > 0)) {
            const double share = before / (before - now);
            const double along = (1 - share) * value_of(l, l->along, i - skip, x, stride) +
                                 share * value_of(l, l->along, i, x, stride);
            reach = fmax(reach, l->imaginary ? fabs(along) : along);
        }
        before = now;
    }
    return reach;
}

/* Entry k of a sample's row. Across the axis it allows for a dip between the samples. */
static double entry_of(const locus *l, const double *rows, size_t i, size_t k) {
    const size_t width = l->count + 1;
    const double *entry = rows + i * width + k;
    if (rows == l->along || i == 0 || i + 1 == l->samples)
        return *entry;
    return *entry - dip_share * (*(entry - width) - 2 * *entry + entry[width]);
}

/* A constraint on (x, violation, objective), where the objective is t plus a steep price on the violation:
 * that lets the programme start from a locus which crosses where it should not. */
static void add_constraint(const locus *l, double **next, const double *rows, size_t i, double side,
                           double constant) {
    static const double price = 1e4;
    double *row = *next;
    *next += l->count + 3;
    for (size_t k = 0; k < l->count; k++)
        row[k] = side * entry_of(l, rows, i, k);
    row[l->count] = rows == l->along ? -price : 1;
    row[l->count + 1] = rows == l->along;
    row[l->count + 2] = side * entry_of(l, rows, i, l->count) + constant;
}

static size_t choose_sides(const locus *l, const double *x, double reach, double margin) {
    double *next = l->constraints;
    double side = 1;
    for (size_t i = 0; i < l->samples; i++) {
        const bool last = i + 1 == l->samples, on_axis = last && !l->imaginary;
        const double along = value_of(l, l->along, i, x, 1), across = value_of(l, l->across, i, x, 1),
                     ahead = value_of(l, l->across, last ? i : i + 1, x, 1),
                     out = l->imaginary ? fabs(along) : along;
        const bool crosses = side * across <= 0 || side * ahead <= 0;
        if (!on_axis && (crosses ? out > reach * reach_uncertainty : side * across > reach - out)) {
            add_constraint(l, &next, l->across, i, side, -margin);
        } else {
            add_constraint(l, &next, l->along, i, l->imaginary && along < 0 ? 1 : -1, 0);
            side = ahead < 0 ? -1 : 1;
        }
    }
    memset(next, 0, (l->count + 3) * sizeof *next);
    next[l->count] = 1;
    return l->samples + 1;
}

convex_outcome locus_push(const locus *l, double *x, double *pushed, double margin, stop_hook *stop) {
    const double reach = *pushed;
    const size_t count = choose_sides(l, x, reach, margin);
    const double *constraints = l->constraints;
    double y[MAX_AB_STEPS + 2] = {0};
    memcpy(y, x, l->count * sizeof *y);
    for (size_t raised = l->count; raised < l->count + 2; raised++) {
        double needed = least_slack * reach;
        for (const double *row = constraints; row < constraints + count * (l->count + 3);
             row += l->count + 3) {
            double value = row[l->count + 2];
            for (size_t k = 0; k < raised; k++)
                value += row[k] * y[k];
            needed = row[raised] == 1 ? fmax(needed, -value) : needed;
        }
        y[raised] = headroom * needed;
    }
    const convex_problem posed = {.unknowns = l->count + 2,
                                  .constraints = constraints,
                                  .constraint_count = count,
                                  .gap = gap_share * reach,
                                  .stop = stop};
    const convex_outcome solved = convex_solve(&posed, y);
    memcpy(x, y, l->count * sizeof *y);
    *pushed = y[l->count + 1];
    return solved;
}

#include "families/weights/targets.h"

#include "base/bounds.h"
#include "base/error.h"

#include <string.h>

/* z = exp(q x^2 + i k x) has the derivatives z(n+1) = (2 q x + i k) z(n) + 2 q n z(n-1). Complex numbers are
 * pairs of reals. */
static void gaussian(const target *self, mpfr_srcptr x, size_t derivative, mpfr_ptr work, mpfr_ptr value) {
    mpfr_ptr slope = work;
    mpfr_ptr older = work + 2;
    mpfr_ptr old = work + 4;
    mpfr_ptr next = work + 6;
    mpfr_ptr term = work + 8;
    mpfr_mul_d(&slope[0], x, self->square[0], MPFR_RNDN);
    mpfr_mul_d(&slope[1], x, self->square[1], MPFR_RNDN);
    mpfr_add_d(term, &slope[1], self->wavenumber, MPFR_RNDN);
    mpfr_mul(term, term, x, MPFR_RNDN);
    mpfr_sin_cos(&old[1], &old[0], term, MPFR_RNDN);
    mpfr_mul(term, &slope[0], x, MPFR_RNDN);
    mpfr_exp(term, term, MPFR_RNDN);
    for (size_t part = 0; part < 2; part++) {
        mpfr_mul(&old[part], &old[part], term, MPFR_RNDN);
        mpfr_mul_2ui(&slope[part], &slope[part], 1, MPFR_RNDN);
    }
    mpfr_add_d(&slope[1], &slope[1], self->wavenumber, MPFR_RNDN);

    for (size_t n = 0; n < derivative; n++) {
        mpfr_fmms(&next[0], &slope[0], &old[0], &slope[1], &old[1], MPFR_RNDN);
        mpfr_fmma(&next[1], &slope[0], &old[1], &slope[1], &old[0], MPFR_RNDN);
        for (size_t part = 0; n > 0 && part < 2; part++) {
            mpfr_mul_d(term, &older[part], 2 * (double)n * self->square[0], MPFR_RNDN);
            mpfr_add(&next[part], &next[part], term, MPFR_RNDN);
            mpfr_mul_d(term, &older[1 - part], (part ? 2 : -2) * (double)n * self->square[1], MPFR_RNDN);
            mpfr_add(&next[part], &next[part], term, MPFR_RNDN);
        }
        mpfr_ptr spare = older;
        older = old;
        old = next;
        next = spare;
    }
    mpfr_mul_d(value, &old[0], self->height, MPFR_RNDN);
}

/* r = 1 / (1 + x^2) has the derivatives r(n) = -n r (2 x r(n-1) + (n - 1) r(n-2)). */
static void runge(const target *self, mpfr_srcptr x, size_t derivative, mpfr_ptr work, mpfr_ptr value) {
    mpfr_ptr base = work;
    mpfr_ptr older = work + 1;
    mpfr_ptr old = work + 2;
    mpfr_ptr term = work + 3;
    mpfr_sqr(base, x, MPFR_RNDN);
    mpfr_add_ui(base, base, 1, MPFR_RNDN);
    mpfr_set_zero(older, 1);
    mpfr_ui_div(old, 1, base, MPFR_RNDN);
    for (size_t n = 1; n <= derivative; n++) {
        mpfr_mul_ui(older, older, n - 1, MPFR_RNDN);
        mpfr_mul_2ui(term, x, 1, MPFR_RNDN);
        mpfr_fma(term, term, old, older, MPFR_RNDN);
        mpfr_set(older, old, MPFR_RNDN);
        mpfr_mul_si(term, term, -(long)n, MPFR_RNDN);
        mpfr_div(old, term, base, MPFR_RNDN);
    }
    mpfr_mul_d(value, old, self->height, MPFR_RNDN);
}

static void arctangent(const target *self, mpfr_srcptr x, size_t derivative, mpfr_ptr work, mpfr_ptr value) {
    if (derivative) {
        runge(self, x, derivative - 1, work, value);
    } else {
        mpfr_atan(work, x, MPFR_RNDN);
        mpfr_mul_d(value, work, self->height, MPFR_RNDN);
    }
}

/* There is no plain sine: its shifts span only two dimensions, so it cannot determine more than two weights.
 */
static const target targets[] = {
    {.name = "bell", .formula = "1.5 exp(-x^2/2)", .evaluate = gaussian, .height = 1.5, .square = {-0.5, 0}},
    {.name = "packet",
     .formula = "exp(-x^2/2) cos(3x)",
     .evaluate = gaussian,
     .height = 1,
     .square = {-0.5, 0},
     .wavenumber = 3},
    {.name = "chirp",
     .formula = "cos(x^2/2 + x)",
     .evaluate = gaussian,
     .height = 1,
     .square = {0, 0.5},
     .wavenumber = 1},
    {.name = "runge", .formula = "1/(1 + x^2)", .evaluate = runge, .height = 1},
    {.name = "front", .formula = "atan(x)", .evaluate = arctangent, .height = 1},
};

const target *target_at(size_t index) {
    return index < COUNT_OF(targets) ? &targets[index] : NULL;
}

evs_status target_find(const char *name, const target **found, evs_error *error) {
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        if (!name || strcmp(name, targets[i].name) == 0) {
            *found = &targets[i];
            return EVS_OK;
        }
    error_format(error, "there is no function named '%.40s': choose %s", name, targets[0].name);
    for (size_t i = 1; error && i < COUNT_OF(targets); i++)
        error_format(error, "%s, %s", error->message, targets[i].name);
    return EVS_BAD_INPUT;
}

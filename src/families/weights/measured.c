#include "families/weights/measured.h"

#include "numerics/reals.h"

#include <math.h>

enum { SUM_BITS = 128 };

static evs_status check_finite(const training *t, const samples *s) {
    for (size_t i = 0; i < t->table.points * (t->table.weights + 1); i++)
        if (!isfinite(t->values[i]))
            return REFUSE_AT(&s->from, 0, "with a step of %g these values are beyond double precision",
                             s->step);
    return EVS_OK;
}

evs_status measured_stencil(training *t, const samples *s, const numbers *offsets, size_t derivative) {
    double low = 0;
    double high = 0;
    for (size_t j = 0; j < offsets->count; j++) {
        const double offset = number_to_double(&offsets->at[j]);
        if (mpz_cmp_ui(mpq_denref(offsets->at[j].value), 1) != 0)
            return REFUSE_AT(
                &s->from, 0,
                "the offset %g lies between two rows, where the samples give no f: use whole offsets",
                offset);
        low = fmin(low, offset);
        high = fmax(high, offset);
    }
    const double needed = high - low + (double)offsets->count;
    if ((double)s->count < needed)
        return REFUSE_AT(&s->from, 0, "this stencil needs at least %.0f rows to fix its weights, not %zu",
                         needed, s->count);
    TRY(training_start(t, s->count - (size_t)(high - low), offsets->count, s->from.error));
    MPFR_DECL_INIT(power, SUM_BITS);
    mpfr_set_d(power, s->step, MPFR_RNDN);
    mpfr_pow_ui(power, power, derivative, MPFR_RNDN);
    const double scale = real_to_double(power);
    if (!isfinite(scale))
        return REFUSE_AT(&s->from, 0, "a step of %g to the power %zu is beyond double precision", s->step,
                         derivative);
    for (size_t j = 0; j <= offsets->count; j++) {
        const bool is_target = j == offsets->count;
        const sample *column = s->at + (size_t)((is_target ? 0 : number_to_double(&offsets->at[j])) - low);
        for (size_t n = 0; n < t->table.points; n++)
            training_row(t, n)[j] = is_target ? -column[n].derivative : column[n].f / scale;
    }
    return check_finite(t, s);
}

evs_status measured_adams(training *t, const samples *s, size_t steps) {
    if (s->count < 2 * steps)
        return REFUSE_AT(&s->from, 0, "%zu steps need at least %zu rows to fix their weights, not %zu", steps,
                         2 * steps, s->count);
    TRY(training_start(t, s->count - steps, steps, s->from.error));
    MPFR_DECL_INIT(sum, SUM_BITS);
    for (size_t i = 0; i < steps; i++) {
        mpfr_set_zero(sum, 1);
        for (size_t n = steps; n < s->count; n++) {
            mpfr_add_d(sum, sum, s->at[n - 1 - i].derivative, MPFR_RNDN);
            training_row(t, n - steps)[i] = s->step * real_to_double(sum);
        }
    }
    for (size_t n = steps; n < s->count; n++)
        training_row(t, n - steps)[steps] = s->at[steps - 1].f - s->at[n].f;
    return check_finite(t, s);
}

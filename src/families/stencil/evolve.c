/* evolve fd: the training table, from a built-in function or from a user's samples. */
#include "families/weights/evolve.h"
#include "base/host.h"
#include "base/settings.h"
#include "families/stencil/stencil.h"

#include <math.h>
#include <stdlib.h>

/* Finds the earlier column that is the fewest whole steps away, and so holds most of column j's samples. */
static bool find_twin_column(const numbers *offsets, size_t j, size_t *twin, long *shift) {
    mpq_t gap;
    mpq_init(gap);
    *shift = MAX_POINTS;
    for (size_t k = 0; k < j; k++) {
        mpq_sub(gap, offsets->at[j].value, offsets->at[k].value);
        if (mpz_cmp_ui(mpq_denref(gap), 1) == 0 &&
            mpz_cmpabs_ui(mpq_numref(gap), (unsigned long)labs(*shift)) < 0) {
            *shift = mpz_get_si(mpq_numref(gap));
            *twin = k;
        }
    }
    mpq_clear(gap);
    return *shift != MAX_POINTS;
}

static void fill_stencil(const training *t, const sample_grid *g, const numbers *offsets, size_t derivative) {
    const size_t points = g->where->points;
    mpfr_ptr scale = g->spare; /* h^-M */
    mpfr_set_d(scale, g->where->step, MPFR_RNDN);
    mpfr_pow_si(scale, g->where->step > 0 ? scale : g->spacing, -(long)derivative, MPFR_RNDN);
    for (size_t j = 0; j <= offsets->count; j++) {
        const bool is_target = j == offsets->count;
        size_t twin = 0;
        long shift = 0;
        const bool has_twin = !is_target && find_twin_column(offsets, j, &twin, &shift);
        for (size_t n = 0; n < points; n++) {
            const size_t source = n + (size_t)shift; /* wraps past `points` when negative */
            if (has_twin && source < points) {
                training_row(t, n)[j] = training_row(t, source)[twin];
                continue;
            }
            if (sample_grid_interrupted(g, n))
                return;
            mpfr_ptr value = is_target ? sample_grid_at(g, n, NULL, derivative)
                                       : sample_grid_at(g, n, offsets->at[j].value, 0);
            mpfr_mul(value, value, scale, MPFR_RNDN);
            training_row(t, n)[j] = is_target ? -real_to_double(value) : real_to_double(value);
        }
    }
}

evs_status training_for_stencil(training *t, session *s, const sampling *where, const numbers *offsets,
                                size_t derivative, evs_error *error) {
    sample_grid g = {.where = where, .session = s};
    TRY(sample_grid_start(&g, derivative, 1, error));
    evs_status status = training_start(t, where->points, offsets->count, error);
    if (status == EVS_OK)
        fill_stencil(t, &g, offsets, derivative);
    free(g.spacing);
    return status == EVS_OK ? session_status(s, error) : status;
}

/* One point for each row around which the whole stencil fits. */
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
    MPFR_DECL_INIT(power, MEASURED_BITS);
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
    return training_check_finite(t, s);
}

static evs_status pose_stencil(weights_fit *f, const evs_fd_problem *asked, numbers *offsets,
                               evs_error *error) {
    TRY(offsets_parse(offsets, asked->offsets, "offsets", error));
    TRY(offsets_check_derivative(offsets, asked->derivative, error));
    TRY(weights_fit_plan(f, offsets->count, error));
    TRY(asked->samples ? measured_stencil(&f->training, &f->samples, offsets, asked->derivative)
                       : training_for_stencil(&f->training, &f->session, &f->sampling, offsets,
                                              asked->derivative, error));
    f->classical = classical_stencil(offsets, NULL, asked->derivative, NULL);
    return EVS_OK;
}

evs_status evs_evolve_fd(const evs_fd_problem *problem, const evs_evolution *evolution,
                         const evs_search *search, evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    evs_fd_problem asked = EVS_FD_PROBLEM_DEFAULTS;
    TRY(settings_read(&asked, problem, error));
    weights_fit f = {.kind = &stencil_kind,
                     .asked = evolution,
                     .function = asked.function,
                     .samples_path = asked.samples,
                     .sampling = {.points = asked.points, .step = asked.step}};
    TRY(weights_fit_start(&f, search, STENCIL_POINTS, error));
    numbers offsets = {0};
    const evs_status status = pose_stencil(&f, &asked, &offsets, error);
    numbers_free(&offsets);
    return weights_fit_finish(&f, status, result, error);
}

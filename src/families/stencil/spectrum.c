/* A stencil on a periodic grid: its eigenvalues, and the step that they leave the leapfrog scheme. */
#include "families/stencil/stencil.h"

#include "base/error.h"
#include "families/weights/curve.h"

#include <stdlib.h>

enum { WAVENUMBERS = 512 };

static completed curve_of(const evs_scheme *stencil, const rounding *r, spectral_curve *out) {
    const symbol s = stencil_symbol(stencil);
    double uncertainty = 0;
    for (size_t array = FD_WEIGHTS; array <= FD_LHS_WEIGHTS; array += FD_LHS_WEIGHTS - FD_WEIGHTS)
        for (size_t j = 0; j < stencil->array[array].count; j++)
            uncertainty = fmax(uncertainty, rounding_of_digits(r, &stencil->array[array].at[j]));
    return symbol_curve(&s, uncertainty, out);
}

evs_status stencil_spectrum(const evs_scheme *stencil, eigenvalues *out, evs_error *error) {
    const symbol s = stencil_symbol(stencil);
    if (s.derivative != 1 && s.derivative != 2)
        return REFUSE(error, "is of derivative %zu, but only a first or a second derivative has a spectrum",
                      s.derivative);
    if (!symbol_is_invertible(&s))
        return REFUSE(error,
                      "has a left side that vanishes at some wavenumber, so its eigenvalues are unbounded");
    const rounding r = rounding_of(stencil, NULL);
    return curve_of(stencil, &r, &out->curve) ? EVS_OK : OUT_OF_MEMORY(error);
}

/* Leapfrog neither damps nor bears damping: it needs imaginary eigenvalues of a first derivative, and
 * negative ones of a second. */
static bool suits_leapfrog(const spectral_curve *curve, size_t derivative) {
    for (size_t i = 0; i <= WAVENUMBERS; i++) {
        const double complex lambda = curve->at(curve->state, (double)i / WAVENUMBERS);
        if (derivative == 1 ? creal(lambda) != 0 : cimag(lambda) != 0 || creal(lambda) > 0)
            return false;
    }
    return true;
}

static bool is_staggered(const symbol *s) {
    for (size_t j = 0; j < s->right.count; j++)
        if (fabs(remainder(s->right.offsets[j] - s->left.offsets[0], 1)) != 0.5)
            return false;
    return true;
}

/* For u_tt = c^2 u_xx the limit is 2 / sqrt(radius). For a first derivative it is 1 / radius, and twice that
 * if the two fields of the wave are staggered, in space and so in time. */
completed stencil_add_radius(const evs_scheme *stencil, const rounding *r, analysis *found) {
    const symbol s = stencil_symbol(stencil);
    const double radius = symbol_is_invertible(&s) ? symbol_largest_gain(&s) : INFINITY;
    analysis_set(found, "spectral_radius", json_double(radius));
    analysis_set(found, "leapfrog_step", json_null());
    if (s.derivative && isfinite(radius))
        analysis_show(found, "Spectral radius", "%.6g", radius);
    if ((s.derivative != 1 && s.derivative != 2) || !isfinite(radius) || radius == 0)
        return true;
    spectral_curve curve;
    if (!curve_of(stencil, r, &curve))
        return false;
    const double step = s.derivative == 2 ? 2 / sqrt(radius) : (1 + is_staggered(&s)) / radius;
    const bool suits = suits_leapfrog(&curve, s.derivative);
    analysis_add_figure(found, "leapfrog_step", "Leapfrog step", suits ? step : 0);
    if (!suits)
        analysis_show(found, "Leapfrog step", "none is stable");
    free(curve.state);
    return true;
}

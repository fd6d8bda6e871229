/* What `check` and the exports say of an operator. */
#include "families/sbp/conditions.h"
#include "families/sbp/spectrum.h"

#include <math.h>

static void add_identity(const evs_scheme *op, const sbp_verdicts *v, analysis *found) {
    analysis_set(found, "summation_by_parts", json_boolean(v->identity));
    analysis_set(found, "identity_residual", json_double(v->identity_residual));
    if (v->identity_residual == 0)
        analysis_show(found, "Sums by parts", "exactly");
    else
        analysis_show(found, "Sums by parts", v->identity ? "to %.1e" : "no, by %.1e", v->identity_residual);
    if (!v->identity)
        analysis_warn(found,
                      "The operator does not sum by parts: entry (%zu, %zu) of HD + (HD)' is off by %.1e, so "
                      "there is no energy estimate.",
                      v->worst.i + 1, v->worst.j + 1, v->identity_residual);
    if (!v->identity && mpq_cmp_si(op->array[SBP_BOUNDARY].at->value, -1, 2) == 0)
        analysis_warn(found,
                      "The boundary starts with -1/2, as Q does: give the rows of D, which are those of Q "
                      "divided by the norm.");
    double least = 1;
    for (size_t i = 0; i < sbp_rows(op); i++)
        least = fmin(least, number_to_double(&op->array[SBP_NORM].at[i]));
    analysis_set(found, "positive_norm", json_boolean(v->positive));
    analysis_add_figure(found, "min_norm", "Least entry of the norm", least);
    if (!v->positive)
        analysis_warn(found, "The norm is not positive, so it bounds no energy.");
}

static void add_radii(const evs_scheme *op, analysis *found) {
    double complex lambda[SBP_GRID];
    evs_error error;
    const bool known = sbp_eigenvalues_alone(op, lambda, &error) == EVS_OK;
    const double radius = known ? sbp_spectral_radius(lambda) : NAN;
    if (isfinite(radius))
        analysis_add_figure(found, "spectral_radius", "Spectral radius", radius);
    else
        analysis_set(found, "spectral_radius", json_null());
    if (!known)
        analysis_warn(found, "The spectral radius is left out: %s.", error.message);
    analysis_add_figure(found, "interior_radius", "Radius of the interior", sbp_interior_radius(op));
}

completed sbp_analyse(const evs_scheme *op, const rounding *r, analysis *found) {
    sbp_verdicts v;
    if (!sbp_verdicts_of(op, r, &v))
        return false;
    analysis_show(found, "Scheme", "summation by parts, %zu row%s", sbp_rows(op),
                  sbp_rows(op) == 1 ? "" : "s");
    analysis_set(found, "rows", json_count(sbp_rows(op)));
    found->main = v.interior;
    found->main.accuracy = fmax(v.interior.accuracy, v.boundary.accuracy);
    found->main.tolerance = fmax(v.interior.tolerance, v.boundary.tolerance);
    found->defect = sbp_defect(&v);
    analysis_add_order(found, &r->rules);
    analysis_add_verdict(found, "boundary_order", "Boundary order", &v.boundary);
    analysis_warn_of_order(found, &v.boundary, "The boundary");
    analysis_add_accuracy(found, r);
    add_identity(op, &v, found);
    const double error = sbp_boundary_error(op, v.boundary.order);
    if (isfinite(error))
        analysis_add_figure(found, "boundary_error", "Boundary error", error);
    else
        analysis_set(found, "boundary_error", json_null());
    add_radii(op, found);
    analysis_add_figure(
        found, "max_coefficient", "Largest coefficient",
        fmax(numbers_largest(&op->array[SBP_BOUNDARY]), numbers_largest(&op->array[SBP_WEIGHTS])));
    return true;
}

completed sbp_describe(evs_result *result, description *out) {
    const evs_scheme *op = result->scheme;
    const rounding r = rounding_of(op, NULL);
    sbp_verdicts v;
    if (!sbp_verdicts_of(op, &r, &v))
        return false;
    const size_t rows = sbp_rows(op), columns = op->array[SBP_BOUNDARY].columns;
    *out = (description){.summary = out->summary,
                         .order = v.interior.order,
                         .facts = {{"order", v.interior.order},
                                   {"boundary_order", v.boundary.order},
                                   {"points", op->array[SBP_WEIGHTS].count},
                                   {"rows", rows},
                                   {"columns", columns},
                                   {"least_grid", columns > 2 * rows ? columns : 2 * rows}},
                         .write_code = sbp_write_code};
    text_printf(
        &out->summary,
        "A summation-by-parts first derivative D of order %zu, with boundary order %zu, for unit spacing.\n"
        "boundary holds the first rows of D, and norm the first entries of H, whose others are ones.\n"
        "The other end is their mirror image, in which D changes sign.",
        v.interior.order, v.boundary.order);
    result_set(result, "analysis", "order", json_count(v.interior.order));
    result_set(result, "analysis", "boundary_order", json_count(v.boundary.order));
    if (sbp_defect(&v))
        result_warn(result, "The operator cannot be relied on: %s; 'check' says more.", sbp_defect(&v));
    return true;
}

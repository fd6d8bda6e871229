#include "families/sbp/design/settle.h"

#include "families/sbp/spectrum.h"

#include <math.h>

enum { ALL_PLACES = 14 };

/* What shorter fractions may cost: shares of the error, the radius and the least entry of the norm, and an
 * error that counts as none. */
static const double error_slack = 1e-6, radius_slack = 1e-5, norm_slack = 1e-6, no_error = 1e-10;

/* Leaves the radius out, which costs far more than the rest. */
static completed round_point(const sbp_problem *p, const sbp_point *at, long places, sbp_candidate *c) {
    sbp_corner corner;
    sbp_model_corner(&p->model, at->x, &corner);
    evs_scheme_free(c->op);
    *c = (sbp_candidate){.op = sbp_space_operator(&p->model.space, corner.norm, corner.skew, places),
                         .least_norm = INFINITY};
    if (!c->op)
        return false;
    c->error = sbp_boundary_error(c->op, p->model.space.order);
    for (size_t i = 0; i < p->model.rows; i++)
        c->least_norm = fmin(c->least_norm, number_to_double(&c->op->array[SBP_NORM].at[i]));
    return true;
}

static completed find_radius(sbp_candidate *c) {
    double complex lambda[SBP_GRID];
    if (!sbp_eigenvalues(c->op, lambda))
        return false;
    c->radius = sbp_spectral_radius(lambda);
    return true;
}

completed sbp_settle(const sbp_problem *p, const sbp_point *at, sbp_candidate *c) {
    return round_point(p, at, ALL_PLACES, c) && find_radius(c);
}

completed sbp_shorten(const sbp_problem *p, const sbp_point *at, sbp_candidate *c, stop_hook *stop) {
    sbp_candidate shorter = {0};
    completed done = true;
    for (long places = 1; done && p->model.freedom && places < ALL_PLACES && !stop_asked(stop); places++) {
        done = round_point(p, at, places, &shorter);
        if (!done || !(shorter.error <= c->error * (1 + error_slack) + no_error) ||
            shorter.least_norm < p->floor * (1 - norm_slack))
            continue;
        done = find_radius(&shorter);
        if (done && shorter.radius <= c->radius * (1 + radius_slack)) {
            evs_scheme_free(c->op);
            *c = shorter;
            return true;
        }
    }
    evs_scheme_free(shorter.op);
    return done;
}

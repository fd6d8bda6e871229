#include "scheme/order/judge.h"

#include <math.h>
#include <stdlib.h>

/* Conditions that all miss by less than this share of their own size are nearly met. */
static const double near_share = 0.01;

/* Tables solved in doubles miss by some 3e-14, or this many of the floor on an entry's uncertainty. */
static const double solver_floors = 30;

/* The largest density of order 5. Beyond it the floor shrinks with a condition, which would else fall under
 * it. */
static const double floor_density = 120;

/* Up to this order every tolerance is worked out, for the report. Beyond it there are many trees, and most
 * tables meet them without that cost. */
enum { REPORTED_ORDER = 5 };

/* Residuals this many bits above the working precision are rounding. */
enum { LOST_BITS = 120 };

static int by_entry(const void *first, const void *second) {
    const entry_link *a = first, *b = second;
    return a->entry != b->entry ? (a->entry > b->entry) - (a->entry < b->entry)
                                : (a->coefficient > b->coefficient) - (a->coefficient < b->coefficient);
}

static completed start(judge *j) {
    if (!j->pose(&j->system) || j->system.failed)
        return false;
    if (j->system.link_count)
        qsort(j->system.links, j->system.link_count, sizeof *j->system.links, by_entry);
    j->uncertainty = calloc(system_entry_count(&j->system), sizeof *j->uncertainty);
    if (!j->uncertainty ||
        !residuals_start(&j->exact, &j->system, j->rounding.precision, j->rounding.rules.stop) ||
        !probe_start(&j->probe, &j->system, &j->exact.forest))
        return false;
    const evs_scheme *scheme = j->system.scheme;
    for (size_t array = 0, k = 0; k < j->probe.entries; array++) {
        const rounding own = rounding_of_array(&j->rounding, scheme, array);
        for (size_t i = 0; i < scheme->array[array].count; i++)
            j->uncertainty[k++] = rounding_uncertainty(&own, &scheme->array[array].at[i]);
    }
    return true;
}

judge *judge_new(const evs_scheme *scheme, system_poser *pose, const rounding *r) {
    judge *j = calloc(1, sizeof *j);
    if (!j)
        return NULL;
    j->pose = pose;
    j->rounding = *r;
    j->system.scheme = scheme;
    if (start(j))
        return j;
    judge_free(j);
    return NULL;
}

void judge_free(judge *j) {
    if (!j)
        return;
    system_free(&j->system);
    residuals_free(&j->exact);
    probe_free(&j->probe);
    free(j->uncertainty);
    free(j->listed);
    free(j);
}

/* Writes the conditions of one row, and counts them. */
static size_t list_row(const judge *j, size_t row, size_t order, condition *out) {
    const forest *f = &j->exact.forest;
    const size_t integrations = j->system.rows[row].integrations;
    size_t count = 0;
    for (size_t t = order > integrations ? f->up_to[order - integrations - 1] : 0;
         order > integrations && t < f->up_to[order - integrations]; t++)
        if (!f->colouring.colour[f->trees[t].colour].leaf_only)
            out[count++] = (condition){.row = (uint32_t)row, .index = (uint32_t)t};
    return count;
}

static completed make_room(judge *j, size_t order, size_t rows) {
    if (!residuals_grow(&j->exact, order) || !probe_follow(&j->probe))
        return false;
    free(j->listed);
    j->listed =
        malloc((rows * j->exact.forest.up_to[order] + j->system.identity_count + 1) * sizeof *j->listed);
    j->listed_count = 0;
    return j->listed;
}

completed judge_list(judge *j, size_t solution_index, size_t order) {
    const tree_system *s = &j->system;
    if (!make_room(j, order, s->row_count))
        return false;
    for (size_t k = 0; order == 1 && k < s->identity_count; k++)
        if (s->identities[k].required)
            j->listed[j->listed_count++] = (condition){.row = IDENTITY_ROW, .index = (uint32_t)k};
    for (size_t row = 0; row < s->row_count; row++)
        if (s->rows[row].solution == solution_index)
            j->listed_count += list_row(j, row, order, j->listed + j->listed_count);
    return true;
}

static double least_tolerance(const judge *j, condition c) {
    const rounding *r = &j->rounding;
    if (r->rules.tolerance > 0)
        return r->rules.tolerance;
    const double floor = r->rules.certified_digits ? 1 : solver_floors * fmin(r->floor, DOUBLE_UNCERTAINTY);
    return floor * fmin(1, floor_density / judge_density(j, c));
}

double judge_tolerance(const judge *j, condition c) {
    const double least = least_tolerance(j, c);
    return j->rounding.rules.tolerance > 0 ? least : fmax(least, probe_carry(&j->probe, j->uncertainty));
}

static double symmetry_of(const judge *j, condition c) {
    return c.row == IDENTITY_ROW ? 1 : (double)j->exact.forest.trees[c.index].symmetry;
}

/* The conditions of one order. */
typedef struct level {
    bool met;
    double residual, tolerance;             /* the largest */
    double residual_share, tolerance_share; /* of a condition's own size, likewise */
    double norm;
} level;

static level judge_level(judge *j, size_t order, bool tried, bool order_only) {
    level found = {.met = tried};
    for (size_t k = 0; k < j->listed_count && (found.met || !order_only) && !stop_asked(j->exact.stop); k++) {
        const condition c = j->listed[k];
        mpfr_srcptr residual = residuals_of(&j->exact, c);
        const double size = fabs(real_to_double(residual));
        found.residual = fmax(found.residual, size);
        found.residual_share = fmax(found.residual_share, size * judge_density(j, c));
        found.norm = hypot(found.norm, size / symmetry_of(j, c));
        if (!found.met)
            continue;
        const double scaled = rounding_scaled(&j->rounding, residual);
        double tolerance = least_tolerance(j, c);
        if (order <= REPORTED_ORDER || scaled > tolerance) {
            probe_condition(&j->probe, c);
            tolerance = judge_tolerance(j, c);
        }
        found.met = scaled <= tolerance && isfinite(tolerance);
        tolerance = rounding_unscaled(&j->rounding, tolerance);
        found.tolerance = fmax(found.tolerance, tolerance);
        found.tolerance_share = fmax(found.tolerance_share, tolerance * judge_density(j, c));
    }
    return found;
}

static void accept_level(order_verdict *v, size_t order, const level *found) {
    v->order = v->near_order = order;
    v->accuracy = fmax(v->accuracy, found->residual);
    v->tolerance = fmax(v->tolerance, fmax(found->tolerance, found->residual));
    v->doubtful |= fmax(found->tolerance_share, found->residual_share) > near_share;
    v->beyond_digits |= !found->met;
}

completed judge_order(judge *j, verdict_request request, order_verdict *v) {
    *v = (order_verdict){0};
    size_t limit = j->system.solutions[request.solution].order_limit;
    limit = request.highest && request.highest < limit ? request.highest : limit;
    for (size_t order = 1; limit && order <= limit + !request.order_only; order++) {
        if (!judge_list(j, request.solution, order))
            return false;
        const bool is_next = order == v->order + 1, granted = order <= request.granted;
        const level found = judge_level(j, order, is_next && order <= limit, request.order_only && !granted);
        if (stop_happened(j->exact.stop))
            return false;
        if (found.met || granted) {
            accept_level(v, order, &found);
            continue;
        }
        if (is_next) {
            v->tolerance = order == 1 ? found.tolerance : v->tolerance;
            v->residual = found.residual;
            v->error = found.norm;
        }
        if (request.order_only || order > limit || !(found.residual_share <= near_share))
            break;
        v->near_order = order;
        v->near_residual = fmax(v->near_residual, found.residual);
    }
    if (!j->rounding.rules.certified_digits && v->accuracy < ldexp(1, LOST_BITS - (int)j->rounding.precision))
        v->accuracy = 0;
    return true;
}

double judge_norm(judge *j, size_t row, size_t less_row, size_t order) {
    if (!make_room(j, order, 1))
        return NAN;
    j->listed_count = list_row(j, row, order, j->listed);
    double norm = 0;
    for (size_t k = 0; k < j->listed_count && !stop_asked(j->exact.stop); k++) {
        const condition c = j->listed[k], other = {.row = (uint32_t)less_row, .index = c.index};
        const double residual = judge_residual(j, c);
        norm =
            hypot(norm, (residual - (less_row == NO_ROW ? 0 : judge_residual(j, other))) / symmetry_of(j, c));
    }
    return stop_happened(j->exact.stop) ? NAN : norm;
}

bool judge_identity_fails(judge *j, size_t identity_index) {
    const condition c = {.row = IDENTITY_ROW, .index = (uint32_t)identity_index};
    const rounding *r = &j->rounding;
    const double gap = rounding_scaled(r, residuals_of(&j->exact, c));
    if (gap <= fmax(least_tolerance(j, c), j->gap_allowance))
        return false;
    probe_condition(&j->probe, c);
    double tolerance = judge_tolerance(j, c);
    for (size_t k = 0; rounding_follows_digits(r) && k < j->probe.entries; k++)
        if (j->probe.gradient[k] != 0)
            tolerance += fabs(j->probe.gradient[k]) *
                         fmax(rounding_as_printed(judge_entry(j, k), NEVER_SHORT) - j->uncertainty[k], 0);
    return gap > tolerance;
}

size_t judge_first_failure(judge *j, size_t first, size_t count) {
    for (size_t k = 0; k < count && !stop_asked(j->exact.stop); k++)
        if (judge_identity_fails(j, first + k))
            return k + 1;
    return 0;
}

double system_residual(const evs_scheme *scheme, system_poser *pose, size_t order) {
    enum { BITS = 1152 }; /* enough for any residual that a double can show */
    judge *j = judge_new(scheme, pose, &(rounding){.precision = BITS});
    double sum = j ? 0 : NAN;
    for (size_t p = 1; !isnan(sum) && p <= order; p++) {
        sum = judge_list(j, 0, p) ? sum : NAN;
        for (size_t k = 0; !isnan(sum) && k < j->listed_count; k++)
            sum += fabs(judge_residual(j, j->listed[k]));
    }
    judge_free(j);
    return sum;
}

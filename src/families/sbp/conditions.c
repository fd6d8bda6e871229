#include "families/sbp/conditions.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

/* An order is in doubt when its conditions were allowed this share of what the next one misses by. */
static const double loose_share = 0.1;

completed sbp_judge_start(sbp_judge *j, const evs_scheme *op, const rounding *r) {
    *j = (sbp_judge){.op = scheme_copy(op), .rounding = r, .rows = sbp_rows(op), .reach = sbp_reach(op)};
    mpq_inits(j->residual, j->term, NULL);
    j->width = op->array[SBP_BOUNDARY].columns + 1;
    for (size_t k = 0; k <= 2 * j->reach; k++)
        j->weight_at[k] = SIZE_MAX;
    for (size_t k = 0; k < op->array[SBP_OFFSETS].count; k++)
        j->weight_at[sbp_offset(op, k) + (long)j->reach] = k;
    for (size_t array = SBP_WEIGHTS; array < SBP_ARRAYS; array++) {
        const numbers *entries = &op->array[array];
        j->uncertainties[array] = calloc(entries->count, sizeof(double));
        if (!j->uncertainties[array])
            return false;
        for (size_t k = 0; k < entries->count; k++)
            j->uncertainties[array][k] =
                entries->at[k].illegible ? INFINITY : rounding_uncertainty(r, &entries->at[k]);
    }
    return j->op != NULL;
}

void sbp_judge_free(sbp_judge *j) {
    evs_scheme_free(j->op);
    for (size_t array = 0; array < SBP_ARRAYS; array++)
        free(j->uncertainties[array]);
    mpq_clears(j->residual, j->term, NULL);
}

sbp_entry sbp_norm_entry(const sbp_judge *j, size_t row) {
    return (sbp_entry){.array = row < j->rows ? SBP_NORM : SBP_ARRAYS, .index = row};
}

sbp_entry sbp_matrix_entry(const sbp_judge *j, size_t row, size_t column) {
    const size_t columns = j->op->array[SBP_BOUNDARY].columns;
    if (row < j->rows)
        return (sbp_entry){.array = column < columns ? SBP_BOUNDARY : SBP_ARRAYS,
                           .index = row * columns + column};
    const bool within = column + j->reach >= row && column <= row + j->reach;
    const size_t index = within ? j->weight_at[column + j->reach - row] : SIZE_MAX;
    return (sbp_entry){.array = index == SIZE_MAX ? SBP_ARRAYS : SBP_WEIGHTS, .index = index};
}

/* Adds Q_ik = H_i D_ik. */
static void add_product(sbp_judge *j, size_t i, size_t k) {
    const sbp_entry d = sbp_matrix_entry(j, i, k), h = sbp_norm_entry(j, i);
    if (d.array == SBP_ARRAYS)
        return;
    mpq_set(j->term, sbp_number(j, d)->value);
    double uncertainty = j->uncertainties[d.array][d.index];
    if (h.array != SBP_ARRAYS && (uncertainty > 0 || mpq_sgn(j->term))) {
        const double norm_uncertainty = j->uncertainties[SBP_NORM][i];
        uncertainty = isinf(norm_uncertainty + uncertainty)
                          ? INFINITY
                          : uncertainty * (fabs(mpq_get_d(sbp_number(j, h)->value)) + norm_uncertainty) +
                                norm_uncertainty * fabs(mpq_get_d(j->term));
        mpq_mul(j->term, j->term, sbp_number(j, h)->value);
    }
    j->uncertainty += uncertainty;
    mpq_add(j->residual, j->residual, j->term);
}

static void add_moment(sbp_judge *j, size_t row, size_t power) {
    for (size_t k = 0; k < j->width; k++) {
        const sbp_entry d = sbp_matrix_entry(j, row, k);
        if (d.array == SBP_ARRAYS || (k == row && power))
            continue;
        mpq_set_si(j->term, (long)k - (long)row, 1);
        mpz_pow_ui(mpq_numref(j->term), mpq_numref(j->term), power);
        j->uncertainty += j->uncertainties[d.array][d.index] * fabs(mpq_get_d(j->term));
        mpq_mul(j->term, j->term, sbp_number(j, d)->value);
        mpq_add(j->residual, j->residual, j->term);
    }
    mpq_set_ui(j->term, 1, 1);
    mpz_fac_ui(mpq_numref(j->term), power);
    mpq_div(j->residual, j->residual, j->term);
    j->uncertainty /= mpq_get_d(j->term);
}

static double tolerance_of(const sbp_judge *j) {
    return j->rounding->rules.tolerance > 0 ? j->rounding->rules.tolerance : j->uncertainty;
}

static double residual_of(const sbp_judge *j) {
    return fabs(mpq_get_d(j->residual));
}

bool sbp_holds(sbp_judge *j, sbp_condition c) {
    j->uncertainty = 0;
    if (c.kind == SBP_IDENTITY) {
        mpq_set_si(j->residual, !c.i && !c.j, 1);
        add_product(j, c.i, c.j);
        add_product(j, c.j, c.i);
    } else {
        mpq_set_si(j->residual, c.j == 1 ? -1 : 0, 1);
        add_moment(j, c.i, c.j);
    }
    return residual_of(j) <= tolerance_of(j);
}

static void judge_identity(sbp_judge *j, sbp_verdicts *v) {
    v->identity = true;
    for (size_t i = 0; i <= j->rows; i++)
        for (size_t k = i; k < j->width; k++) {
            const sbp_condition c = {.kind = SBP_IDENTITY, .i = i, .j = k};
            const bool holds = sbp_holds(j, c);
            if (holds == v->identity ? residual_of(j) > v->identity_residual : !holds) {
                v->identity_residual = residual_of(j);
                v->worst = c;
            }
            v->identity &= holds;
        }
}

/* The order of the rows from `first` to `last`, up to `limit`. Fractions that meet the identity and the first
 * conditions exactly are no approximations, and get no tolerance. */
static void judge_rows(sbp_judge *j, size_t first, size_t last, size_t limit, bool exact, order_verdict *v) {
    *v = (order_verdict){0};
    double looseness = 0;
    for (size_t power = 0;; power++) {
        const bool strict = exact && power > 1 && v->accuracy == 0;
        bool holds = power <= limit;
        double residual = 0, tolerance = 0;
        for (size_t row = first; row <= last; row++) {
            holds &= sbp_holds(j, (sbp_condition){.kind = SBP_MOMENT, .i = row, .j = power}) &&
                     !(strict && mpq_sgn(j->residual));
            residual = fmax(residual, residual_of(j));
            tolerance = fmax(tolerance, tolerance_of(j));
        }
        if (!holds) {
            v->residual = residual;
            v->error = residual;
            v->near_order = v->order;
            v->doubtful = v->order && v->accuracy > 0 && looseness > loose_share * v->error;
            return;
        }
        v->order = power;
        v->accuracy = fmax(v->accuracy, residual);
        v->tolerance = exact && v->accuracy == 0 ? 0 : fmax(v->tolerance, tolerance);
        looseness = tolerance;
    }
}

sbp_verdicts sbp_judge_all(sbp_judge *j) {
    sbp_verdicts v = {.positive = true};
    judge_identity(j, &v);
    const bool exact =
        j->rounding->all_fractions && rounding_follows_digits(j->rounding) && v.identity_residual == 0;
    judge_rows(j, j->rows, j->rows, 2 * j->reach, exact, &v.interior);
    /* A diagonal norm allows the boundary half the interior's order (Kreiss and Scherer, 1974). */
    const size_t limit = v.identity ? v.interior.order / 2 : j->width;
    judge_rows(j, 0, j->rows - 1, limit, exact, &v.boundary);
    for (size_t i = 0; i < j->rows; i++)
        v.positive &= mpq_sgn(j->op->array[SBP_NORM].at[i].value) > 0;
    return v;
}

completed sbp_verdicts_of(const evs_scheme *op, const rounding *r, sbp_verdicts *v) {
    sbp_judge j;
    const completed started = sbp_judge_start(&j, op, r);
    if (started)
        *v = sbp_judge_all(&j);
    sbp_judge_free(&j);
    return started;
}

const char *sbp_defect(const sbp_verdicts *v) {
    return !v->positive         ? "its norm is not positive"
           : !v->identity       ? "it does not sum by parts"
           : !v->boundary.order ? "its boundary rows have order 0"
                                : NULL;
}

double sbp_boundary_error(const evs_scheme *op, size_t boundary_order) {
    const numbers *boundary = &op->array[SBP_BOUNDARY];
    const size_t power = boundary_order + 1;
    mpq_t sum, error, term;
    mpq_inits(sum, error, term, NULL);
    for (size_t i = 0; i < sbp_rows(op); i++) {
        mpq_set_ui(error, 0, 1);
        mpz_ui_pow_ui(mpq_numref(error), i, power - 1);
        mpz_mul_si(mpq_numref(error), mpq_numref(error), -(long)power);
        for (size_t k = 0; k < boundary->columns; k++) {
            mpq_set_ui(term, 1, 1);
            mpz_ui_pow_ui(mpq_numref(term), k, power);
            mpq_mul(term, term, numbers_row(boundary, i)[k].value);
            mpq_add(error, error, term);
        }
        mpq_set_ui(term, 1, 1);
        mpz_fac_ui(mpq_numref(term), power);
        mpq_div(error, error, term);
        mpq_mul(error, error, error);
        mpq_mul(error, error, op->array[SBP_NORM].at[i].value);
        mpq_add(sum, sum, error);
    }
    const double square = rational_to_double(sum);
    mpq_clears(sum, error, term, NULL);
    return square >= 0 ? sqrt(square) : NAN;
}

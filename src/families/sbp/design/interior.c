#include "families/sbp/design/interior.h"

#include "numerics/elimination.h"

#include <math.h>

/* Digits beyond a double's would only lengthen every fraction of the closure. */
enum { LAST_PLACE = -18 };

/* Moves the weights onto sum 2 w_k k^n = 1, 0, 0, ... for n = 1, 3, ... below the order. Elimination takes
 * the largest coefficients for its pivots, which keeps the moves small. */
static completed meet_order(sbp_interior *in) {
    const size_t reach = in->weights.count;
    elimination e;
    numbers moves = {0};
    const completed started = elimination_start(&e, reach, NULL) && numbers_resize(&moves, reach);
    for (size_t power = 1; started && power < in->order; power += 2) {
        mpq_ptr residual = e.equation[reach].value, term = moves.at->value;
        mpq_set_si(residual, power == 1 ? -1 : 0, power == 1 ? 2 : 1);
        for (size_t k = 0; k < reach; k++) {
            mpz_ui_pow_ui(mpq_numref(e.equation[k].value), k + 1, power);
            mpq_mul(term, e.equation[k].value, in->weights.at[k].value);
            mpq_add(residual, residual, term);
        }
        elimination_add(&e, 0, reach);
    }
    if (started)
        elimination_vector(&e, reach, moves.at);
    for (size_t k = 0; started && k < reach; k++) {
        mpq_add(moves.at[k].value, moves.at[k].value, in->weights.at[k].value);
        number_set_fraction(&in->weights.at[k], moves.at[k].value);
    }
    elimination_free(&e);
    numbers_free(&moves);
    return started;
}

completed sbp_interior_central(sbp_interior *in, size_t order) {
    in->order = order;
    return numbers_resize(&in->weights, order / 2) && meet_order(in);
}

static evs_status check_kind(const evs_scheme *given, const source *from) {
    const numbers *derivative = scheme_array(given, "derivative"), *offsets = scheme_array(given, "offsets");
    if (!offsets->count)
        return REFUSE_AT(from, 0, "the interior must be a stencil, and this is %s", given->family->noun);
    if (derivative->count && number_to_count(derivative->at) != 1)
        return REFUSE_AT(from, 0, "the interior must be a first derivative, and this is derivative %zu",
                         number_to_count(derivative->at));
    if (scheme_array(given, "lhs_weights")->count)
        return REFUSE_AT(from, 0, "the interior must be explicit: a compact stencil has no diagonal norm");
    for (const number *offset = offsets->at; offset < offsets->at + offsets->count; offset++) {
        if (mpz_cmp_ui(mpq_denref(offset->value), 1) != 0)
            return REFUSE_AT(from, offset->origin.line,
                             "the interior's offsets must be whole numbers, and %g is not",
                             number_to_double(offset));
        if (mpz_cmpabs_ui(mpq_numref(offset->value), SBP_MOST_ROWS) > 0)
            return REFUSE_AT(from, offset->origin.line,
                             "offset %g needs as many boundary rows, and the limit is %d",
                             number_to_double(offset), SBP_MOST_ROWS);
    }
    return EVS_OK;
}

/* Lists the weights by offset + SBP_MOST_ROWS. */
static completed spread_out(numbers *spread, const evs_scheme *given) {
    const numbers *offsets = scheme_array(given, "offsets");
    if (!numbers_resize(spread, 2 * SBP_MOST_ROWS + 1))
        return false;
    for (size_t k = 0; k < offsets->count; k++)
        number_set(&spread->at[mpz_get_si(mpq_numref(offsets->at[k].value)) + SBP_MOST_ROWS],
                   &scheme_array(given, "weights")->at[k]);
    return true;
}

static evs_status check_antisymmetric(const number *centre, const rounding *r, const source *from) {
    for (long k = 0; k <= SBP_MOST_ROWS; k++) {
        const double right = number_to_double(&centre[k]), left = number_to_double(&centre[-k]);
        /* Weights that were solved for in doubles, the centre's too, are off by a share of the largest. */
        const double noise = r->all_fractions ? 0 : r->floor * r->largest;
        if (fabs(right + left) <=
            rounding_uncertainty(r, &centre[k]) + rounding_uncertainty(r, &centre[-k]) + noise)
            continue;
        if (!k)
            return REFUSE_AT(from, centre->origin.line,
                             "the interior must be antisymmetric, but its weight at offset 0 is %g", right);
        return REFUSE_AT(
            from, centre[k].origin.line,
            "the interior must be antisymmetric, but its weights at offsets %ld and %ld are %.12g "
            "and %.12g",
            -k, k, left, right);
    }
    return EVS_OK;
}

static completed take_weights(sbp_interior *in, const number *centre) {
    size_t reach = SBP_MOST_ROWS;
    while (reach > 1 && mpq_equal(centre[reach].value, (centre - reach)->value))
        reach--;
    in->order = in->order < 2 * reach ? in->order : 2 * reach;
    if (!numbers_resize(&in->weights, reach))
        return false;
    for (size_t k = 1; k <= reach; k++) {
        number *weight = &in->weights.at[k - 1];
        mpq_sub(weight->value, centre[k].value, (centre - k)->value);
        mpq_div_2exp(weight->value, weight->value, 1);
        if (centre[k].form != NUMBER_FRACTION)
            number_round_to_place(weight, LAST_PLACE);
    }
    if (!meet_order(in))
        return false;
    mpq_t gap;
    mpq_init(gap);
    in->change = fabs(number_to_double(centre));
    for (size_t k = 1; k <= reach; k++) {
        mpq_sub(gap, in->weights.at[k - 1].value, centre[k].value);
        in->change = fmax(in->change, fabs(rational_to_double(gap)));
        mpq_add(gap, in->weights.at[k - 1].value, (centre - k)->value);
        in->change = fmax(in->change, fabs(rational_to_double(gap)));
    }
    mpq_clear(gap);
    return true;
}

static evs_status find_order(sbp_interior *in, const evs_scheme *given, size_t boundary_order,
                             const source *from, rounding *observed) {
    analysis found;
    const evs_status status =
        analysis_run(&found, given, &(analysis_rules){.find_suspects = true}, from->error);
    const order_verdict verdict = found.main;
    const bool suspect = found.suspect_count > 0;
    analysis_free(&found);
    TRY(status);
    *observed = rounding_observed(observed, &verdict);
    in->order = verdict.order - verdict.order % 2;
    if (verdict.order >= 2 * boundary_order)
        return EVS_OK;
    return REFUSE_AT(from, 0,
                     "the interior has order %zu, and a diagonal norm needs twice the boundary's: %zu for "
                     "boundary order %zu%s",
                     verdict.order, 2 * boundary_order, boundary_order,
                     suspect ? ". It may hold a typo: see 'check'" : "");
}

static evs_status take(sbp_interior *in, const evs_scheme *given, numbers *spread, size_t boundary_order,
                       evs_error *error) {
    const source from = source_named(given->name[0] ? given->name : "the interior", error);
    TRY(check_kind(given, &from));
    if (!spread_out(spread, given))
        return OUT_OF_MEMORY(error);
    rounding r = rounding_of(given, NULL);
    /* No order helps a stencil that is not antisymmetric, so that is said first. */
    const evs_status ordered = find_order(in, given, boundary_order, &from, &r);
    TRY(check_antisymmetric(spread->at + SBP_MOST_ROWS, &r, &from));
    TRY(ordered);
    return take_weights(in, spread->at + SBP_MOST_ROWS) ? EVS_OK : OUT_OF_MEMORY(error);
}

evs_status sbp_interior_from(sbp_interior *in, const evs_scheme *stencil, size_t boundary_order,
                             evs_error *error) {
    evs_scheme *recovered = NULL;
    TRY(scheme_recovered(stencil, &recovered, error));
    numbers spread = {0};
    const evs_status status = take(in, recovered, &spread, boundary_order, error);
    numbers_free(&spread);
    evs_scheme_free(recovered);
    return status;
}

/* From the arrays of a file to a linear multistep method. */
#include "families/multistep/lmm.h"

#include <math.h>

/* A sum within this share of its terms is taken for 0. It leaves room for few digits, or a small typo. */
static const double near_zero = 0.05;

static bool sums_to_zero(const numbers *list) {
    return fabs(numbers_sum(list->at, list->count)) < near_zero * numbers_largest(list);
}

/* rho'(1), if rho(1) = 0. */
static double first_moment(const numbers *alpha) {
    double sum = 0;
    for (size_t j = 0; j < alpha->count; j++)
        sum += ((double)j - (double)(alpha->count - 1) / 2) * number_to_double(&alpha->at[j]);
    return sum;
}

bool lmm_is_for_second_derivative(const evs_scheme *method) {
    static const double eight_digits = 1e-7;
    const numbers *alpha = &method->array[LMM_ALPHA];
    return fabs(numbers_sum(alpha->at, alpha->count)) + fabs(first_moment(alpha)) <
           eight_digits * numbers_largest(alpha);
}

/* Whether rho(1) = 0 and rho'(1) = sigma(1), with j running in that direction. */
static bool is_consistent(const numbers *alpha, const numbers *beta, int direction) {
    const double sigma = numbers_sum(beta->at, beta->count);
    return sums_to_zero(alpha) && fabs(direction * first_moment(alpha) - sigma) < near_zero * fabs(sigma);
}

/* The roots of rho multiply to alpha[0] / alpha[k], so in a zero-stable method the newest is the larger. A
 * reversed method with a typo still shows by its leading 1. */
bool lmm_is_newest_first(const numbers *alpha, const numbers *beta) {
    const number *end = &alpha->at[alpha->count - 1];
    const double first = number_to_double(alpha->at), last = fabs(number_to_double(end));
    return first > 0 && first >= last &&
           (is_consistent(alpha, beta, -1) ||
            (first == 1 && last < 1 && !end->illegible && !is_consistent(alpha, beta, 1)));
}

const number *lmm_coefficient(const evs_scheme *method, size_t array, size_t j) {
    const bool reversed = lmm_is_newest_first(&method->array[LMM_ALPHA], &method->array[LMM_BETA]);
    return &method->array[array].at[reversed ? lmm_size(method) - j : j];
}

/* Whether the arrays stand for y[n] = the sum of alpha[j] y[n-j] + h beta[j] f[n-j], in either direction, as
 * SSP methods and BDF are often printed. Then alpha sums to 1, and its moment about n to the sum of beta. */
static bool is_solved_for_newest(const numbers *alpha, const numbers *beta) {
    static const double four_digits = 1e-3;
    const double sigma = numbers_sum(beta->at, beta->count), middle = (double)(alpha->count + 1) / 2;
    return alpha->count > 1 && (beta->count == alpha->count || beta->count == alpha->count + 1) &&
           fabs(numbers_sum(alpha->at, alpha->count) - 1) < four_digits &&
           fabs(fabs(sigma - middle) - fabs(first_moment(alpha))) < four_digits * middle;
}

/* Low-storage methods use these labels too, but their alpha starts with 0 and is negative from there on. */
recognition lmm_recognise(const draft *d) {
    const numbers *alpha = draft_list(d, "alpha"), *beta = draft_list(d, "beta");
    if (!alpha->count || !beta->count)
        return NOT_RECOGNISED;
    if (alpha->count == beta->count && (is_consistent(alpha, beta, 1) || is_consistent(alpha, beta, -1)))
        return CERTAIN;
    if (is_solved_for_newest(alpha, beta))
        return LIKELY;
    const number *last = &alpha->at[alpha->count - 1];
    const bool has_newest = mpq_sgn(last->value) >= 0 || mpq_sgn(alpha->at->value) > 0;
    return sums_to_zero(alpha) || (has_newest && alpha->count == beta->count) ? LIKELY : POSSIBLE;
}

evs_status lmm_validate(const draft *d, evs_scheme *method) {
    const numbers *alpha = &method->array[LMM_ALPHA], *beta = &method->array[LMM_BETA];
    if (!alpha->count || !beta->count)
        return REFUSE_AT(d->from, 0, "a linear multistep method needs alpha and beta, and %s is missing",
                         alpha->count ? "beta" : "alpha");
    if (!d->stated && is_solved_for_newest(alpha, beta))
        return REFUSE_ARRAY(
            d, "alpha",
            "alpha sums to 1, as if the method were solved for the new value: negate alpha, add "
            "that value's 1, and give beta its entry, which is 0 in an explicit method");
    if (alpha->count != beta->count)
        return REFUSE_ARRAY(d, "beta",
                            "alpha has %zu entries, but beta has %zu: give both from the oldest value to the "
                            "new one, with their zeros",
                            alpha->count, beta->count);
    if (alpha->count < 2 || lmm_size(method) > MAX_AB_STEPS)
        return REFUSE_ARRAY(d, "alpha", "alpha and beta need from 2 to %d entries, for 1 to %d steps",
                            MAX_AB_STEPS + 1, MAX_AB_STEPS);
    if (!d->stated && lmm_recognise(d) == POSSIBLE)
        return REFUSE_ARRAY(
            d, "alpha", "alpha sums to %g, and a multistep method's sums to 0; --kind lmm checks it as one",
            numbers_sum(alpha->at, alpha->count));
    const number *newest = lmm_coefficient(method, LMM_ALPHA, lmm_size(method));
    if (number_is_zero(newest) && !scheme_illegible_entries(method) && sums_to_zero(alpha))
        return REFUSE_ARRAY(d, "alpha",
                            "alpha ends with 0, so it does not give the new value: list it oldest first");
    if (numbers_all_zero(beta) && !scheme_illegible_entries(method))
        return REFUSE_ARRAY(d, "beta", "beta is all zero");
    return EVS_OK;
}

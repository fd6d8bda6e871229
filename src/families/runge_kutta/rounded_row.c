#include "families/runge_kutta/rounded_row.h"

enum { ZERO_DIGITS = 8 }; /* beyond those printed */

void tableau_round_entry(number *to, mpfr_srcptr value, size_t digits) {
    /* What the equations force to be zero has by now sunk far below the digits asked for. */
    if (mpfr_zero_p(value) || mpfr_get_exp(value) < -reals_bits(digits + ZERO_DIGITS)) {
        mpq_set_ui(to->value, 0, 1);
        to->form = NUMBER_FRACTION;
        return;
    }
    number_set_rounded(to, value, digits);
    if (mpz_cmp_ui(mpq_denref(to->value), 1) == 0)
        to->form = NUMBER_FRACTION;
}

void tableau_round_row(number *row, mpfr_srcptr values, size_t count, const number *sum, size_t digits) {
    number *finest = NULL;
    long place = sum->form == NUMBER_DECIMAL ? sum->last_place : 0;
    mpq_t gap;
    mpq_init(gap);
    mpq_set(gap, sum->value);
    for (size_t j = 0; j < count; j++) {
        tableau_round_entry(&row[j], &values[j], digits);
        mpq_sub(gap, gap, row[j].value);
        if (row[j].form == NUMBER_DECIMAL && (!finest || mpfr_cmpabs(&values[j], &values[finest - row]) < 0))
            finest = &row[j];
    }
    if (finest && mpq_sgn(gap)) {
        mpq_add(finest->value, finest->value, gap);
        number_round_to_place(finest, finest->last_place < place ? finest->last_place : place);
    }
    mpq_clear(gap);
}

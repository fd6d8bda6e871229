#include "numerics/number.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void number_init(number *n) {
    *n = (number){.form = NUMBER_FRACTION};
    mpq_init(n->value);
}

void number_clear(number *n) {
    mpq_clear(n->value);
}

completed numbers_resize(numbers *list, size_t count) {
    if (count > list->capacity) {
        size_t capacity = count > 2 * list->capacity ? count : 2 * list->capacity;
        number *grown = realloc(list->at, capacity * sizeof *grown);
        if (!grown)
            return false;
        list->at = grown;
        list->capacity = capacity;
    }
    while (list->count < count)
        number_init(&list->at[list->count++]);
    while (list->count > count)
        number_clear(&list->at[--list->count]);
    return true;
}

completed numbers_copy(numbers *to, const numbers *from) {
    to->columns = from->columns;
    if (!numbers_resize(to, from->count))
        return false;
    for (size_t i = 0; i < from->count; i++)
        number_set(&to->at[i], &from->at[i]);
    return true;
}

completed numbers_make_matrix(numbers *matrix, size_t rows, size_t columns) {
    matrix->columns = columns;
    return numbers_resize(matrix, rows * columns);
}

double numbers_sum(const number *values, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += number_to_double(&values[i]);
    return sum;
}

double numbers_largest(const numbers *list) {
    double largest = 0;
    for (size_t i = 0; i < list->count; i++)
        largest = fmax(largest, fabs(number_to_double(&list->at[i])));
    return largest;
}

void numbers_to_doubles(const numbers *list, double *values) {
    for (size_t i = 0; i < list->count; i++)
        values[i] = number_to_double(&list->at[i]);
}

bool numbers_all_zero(const numbers *list) {
    for (size_t i = 0; i < list->count; i++)
        if (!number_is_zero(&list->at[i]))
            return false;
    return true;
}

completed numbers_from_doubles(numbers *to, const double *values, size_t count) {
    if (!numbers_resize(to, count))
        return false;
    for (size_t i = 0; i < count; i++)
        number_set_double(&to->at[i], values[i]);
    return true;
}

void numbers_free(numbers *list) {
    numbers_resize(list, 0);
    free(list->at);
    *list = (numbers){0};
}

void number_set(number *to, const number *from) {
    mpq_set(to->value, from->value);
    to->form = from->form;
    to->digits = from->digits;
    to->last_place = from->last_place;
    to->origin = from->origin;
    to->illegible = from->illegible;
}

void number_set_fraction(number *to, mpq_srcptr value) {
    mpq_set(to->value, value);
    to->form = NUMBER_FRACTION;
}

void number_set_double(number *to, double finite_value) {
    mpq_set_d(to->value, finite_value);
    to->form = NUMBER_DOUBLE;
}

void rational_shift_decimal(mpq_ptr value, long places) {
    mpz_t power;
    mpz_init(power);
    mpz_ui_pow_ui(power, 10, (unsigned long)labs(places));
    mpz_ptr part = places < 0 ? mpq_denref(value) : mpq_numref(value);
    mpz_mul(part, part, power);
    mpq_canonicalize(value);
    mpz_clear(power);
}

void number_set_rounded(number *to, mpfr_srcptr value, size_t digits) {
    mpq_set_ui(to->value, 0, 1);
    to->form = NUMBER_FRACTION;
    if (mpfr_zero_p(value))
        return;
    mpfr_exp_t exponent = 0;
    char *mantissa = mpfr_get_str(NULL, &exponent, 10, digits, value, MPFR_RNDN);
    mpq_set_str(to->value, mantissa, 10);
    mpfr_free_str(mantissa);
    to->form = NUMBER_DECIMAL;
    to->digits = (long)digits;
    to->last_place = exponent - (long)digits;
    rational_shift_decimal(to->value, to->last_place);
}

void number_as_decimal(number *n, size_t most_digits) {
    mpfr_t value;
    mpfr_init2(value, (mpfr_prec_t)(4 * most_digits + 64));
    mpfr_set_q(value, n->value, MPFR_RNDN);
    number_set_rounded(n, value, most_digits);
    mpfr_clear(value);
    if (number_is_zero(n))
        return;
    mpq_t units;
    mpq_init(units);
    mpq_set(units, n->value);
    rational_shift_decimal(units, -n->last_place);
    for (; mpz_divisible_ui_p(mpq_numref(units), 10); n->digits--, n->last_place++)
        mpz_divexact_ui(mpq_numref(units), mpq_numref(units), 10);
    mpq_clear(units);
    if (n->last_place >= 0 && n->last_place + n->digits <= DBL_DIG)
        n->form = NUMBER_FRACTION;
}

double rational_to_double(mpq_srcptr value) {
    MPFR_DECL_INIT(nearest, DBL_MANT_DIG);
    mpfr_set_q(nearest, value, MPFR_RNDN);
    return mpfr_get_d(nearest, MPFR_RNDN);
}

static void add_integer(text *out, mpz_srcptr integer) {
    char *digits = malloc(mpz_sizeinbase(integer, 10) + 2);
    if (digits)
        text_add(out, mpz_get_str(digits, 10, integer));
    else
        out->failed = true;
    free(digits);
}

static void add_decimal(text *out, const number *n) {
    mpq_t units;
    mpq_init(units);
    mpq_abs(units, n->value);
    rational_shift_decimal(units, -n->last_place);
    text digits = {0};
    add_integer(&digits, mpq_numref(units));
    mpq_clear(units);

    const char *all = text_string(&digits);
    const long whole = (long)digits.length + n->last_place; /* digits before the point */
    text_add(out, mpq_sgn(n->value) < 0 ? "-" : "");
    if (digits.failed) {
        out->failed = true;
    } else if (n->last_place >= 0 || (whole < -5 && !number_is_zero(n))) {
        text_printf(out, "%c%s%se%ld", all[0], all[1] ? "." : "", all + 1, whole - 1);
    } else if (whole > 0) {
        text_printf(out, "%.*s.%s", (int)whole, all, all + whole);
    } else {
        text_add(out, "0.");
        text_repeat(out, '0', (size_t)-whole);
        text_add(out, all);
    }
    text_free(&digits);
}

void number_format(text *out, const number *n) {
    if (n->form == NUMBER_DOUBLE) {
        text_add_double(out, number_to_double(n));
    } else if (n->form == NUMBER_DECIMAL) {
        add_decimal(out, n);
    } else {
        add_integer(out, mpq_numref(n->value));
        if (mpz_cmp_ui(mpq_denref(n->value), 1) != 0) {
            text_add(out, "/");
            add_integer(out, mpq_denref(n->value));
        }
    }
}

void number_round_to_place(number *n, long place) {
    rational_shift_decimal(n->value, -place);
    mpz_ptr units = mpq_numref(n->value);
    mpz_ptr denominator = mpq_denref(n->value);
    mpz_mul_2exp(units, units, 1);
    mpz_add(units, units, denominator);
    mpz_mul_2exp(denominator, denominator, 1);
    mpz_fdiv_q(units, units, denominator);
    /* GMP's count of digits may be one too high. */
    n->digits = (long)mpz_sizeinbase(units, 10);
    mpz_ui_pow_ui(denominator, 10, (unsigned long)n->digits - 1);
    n->digits -= mpz_cmpabs(units, denominator) < 0;
    mpz_set_ui(denominator, 1);
    n->form = mpz_sgn(units) ? NUMBER_DECIMAL : NUMBER_FRACTION;
    n->last_place = place;
    rational_shift_decimal(n->value, place);
}

/* Halves, quarters, and decimals that are much shorter than their fellows are taken as exact. */
static bool was_rounded(const number *n, long most_digits) {
    return n->form == NUMBER_DECIMAL && n->digits > 2 && 2 * n->digits > most_digits &&
           mpz_popcount(mpq_denref(n->value)) > 1;
}

static void subtract_from(const number *b, number *difference, long most_digits) {
    if (number_is_zero(difference)) {
        number_set(difference, b);
        return;
    }
    const bool ours = was_rounded(difference, most_digits), theirs = was_rounded(b, most_digits);
    const bool decimals = b->form == NUMBER_DECIMAL && difference->form == NUMBER_DECIMAL;
    const bool b_is_coarser = b->last_place > difference->last_place;
    mpq_sub(difference->value, b->value, difference->value);
    if (b->form == NUMBER_DOUBLE || difference->form == NUMBER_DOUBLE)
        number_set_double(difference, number_to_double(difference));
    else if (ours || theirs)
        number_round_to_place(difference, (theirs && (!ours || b_is_coarser) ? b : difference)->last_place);
    else if (decimals)
        number_round_to_place(difference, (b_is_coarser ? difference : b)->last_place);
    else
        difference->form = NUMBER_FRACTION;
}

void numbers_subtract_from(const numbers *b, numbers *differences) {
    long most_digits = 0;
    for (size_t i = 0; i < 2 * differences->count; i++) {
        const number *n = &(i % 2 ? b : differences)->at[i / 2];
        if (n->form == NUMBER_DECIMAL && n->digits > most_digits)
            most_digits = n->digits;
    }
    for (size_t i = 0; i < differences->count; i++)
        subtract_from(&b->at[i], &differences->at[i], most_digits);
}

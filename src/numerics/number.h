/* A coefficient: its exact value, and the form in which it was given. */
#ifndef NUMERICS_NUMBER_H
#define NUMERICS_NUMBER_H

#include "base/completed.h"
#include "base/text.h"

#include <evoscheme/status.h>
#include <stdio.h> /* before GMP, which then declares more */

#include <gmp.h>
#include <mpfr.h>

typedef enum number_form {
    NUMBER_FRACTION, /* an integer or a ratio of integers */
    NUMBER_DECIMAL,  /* digits, which may have been rounded */
    NUMBER_DOUBLE    /* computed in double precision */
} number_form;

enum { ORIGIN_NAME_BYTES = 40 };

/* Where a number stands in its file. */
typedef struct number_origin {
    size_t line;                  /* 0 if it is not known */
    char name[ORIGIN_NAME_BYTES]; /* what the file calls it, in printable ASCII; empty if it has no name there
                                   */
} number_origin;

typedef struct number {
    mpq_t value;
    number_form form;
    long digits;     /* of a decimal: significant digits given */
    long last_place; /* of a decimal: its last digit stands for 10^last_place */
    number_origin origin;
    bool illegible; /* it was typed as ?, and its value is 0 */
} number;

/* Start from {0}. */
typedef struct numbers {
    number *at;
    size_t count;
    size_t capacity;
    size_t columns; /* of a matrix, which is held by rows; 0 for a list */
} numbers;

/* Grows or shrinks a list; new entries are exact zeros. */
completed numbers_resize(numbers *list, size_t count);
completed numbers_copy(numbers *to, const numbers *from);
completed numbers_from_doubles(numbers *to, const double *values, size_t count);
void numbers_free(numbers *list);

/* Makes an empty list a matrix of exact zeros. */
completed numbers_make_matrix(numbers *matrix, size_t rows, size_t columns);

static inline size_t numbers_rows(const numbers *matrix) {
    return matrix->columns ? matrix->count / matrix->columns : 0;
}

static inline number *numbers_row(const numbers *matrix, size_t row) {
    return &matrix->at[row * matrix->columns];
}

/* In doubles: the sum of `count` numbers, and the largest magnitude of a list. */
double numbers_sum(const number *values, size_t count);
double numbers_largest(const numbers *list);

void numbers_to_doubles(const numbers *list, double *values);
bool numbers_all_zero(const numbers *list);

/* For a number that stands outside a list. */
void number_init(number *n);
void number_clear(number *n);

void number_set(number *to, const number *from);
void number_set_fraction(number *to, mpq_srcptr value);
void number_set_double(number *to, double finite_value);

/* Rounds to a decimal of that many significant digits. Zero stays an exact zero. */
void number_set_rounded(number *to, mpfr_srcptr value, size_t digits);

/* Rounds to a decimal whose last digit stands for 10^place. Zero becomes an exact zero. */
void number_round_to_place(number *n, long place);

/* differences = b - differences, each as precise as the coarser of two rounded decimals. */
void numbers_subtract_from(const numbers *b, numbers *differences);

/* Makes a decimal of at most that many digits, with no trailing zeros; a short integer stays one. */
void number_as_decimal(number *n, size_t most_digits);

/* Reads exactly `length` bytes of ASCII: 3, -1/6, .5, 2.5e-3, 1.D-3, 1.0/3.0. The magnitude must suit a
 * double. */
evs_status number_parse(number *to, const char *word, size_t length, evs_error *error);

/* Reads numbers and ranges with a step of 1, separated by commas: "-3:-1,1/2". At most `most` of them. */
evs_status numbers_parse_list(numbers *to, const char *list, size_t most, evs_error *error);

/* Adds the number in its own form, with all its digits. number_parse reads that back. */
void number_format(text *out, const number *n);

/* Multiplies by 10^places. */
void rational_shift_decimal(mpq_ptr value, long places);

/* The nearest double. GMP's own conversion truncates. */
double rational_to_double(mpq_srcptr value);

static inline double number_to_double(const number *n) {
    return rational_to_double(n->value);
}

/* For a whole number that is known to fit. */
static inline size_t number_to_count(const number *n) {
    return mpz_get_ui(mpq_numref(n->value));
}

static inline bool number_is_zero(const number *n) {
    return mpq_sgn(n->value) == 0;
}

#endif

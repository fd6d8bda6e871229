/* Numbers and lists of numbers, read exactly. */
#include "numerics/number.h"

#include "base/bounds.h"
#include "base/error.h"

#include <math.h>
#include <string.h>

/* Our own results have up to MAX_DIGITS, and exact fractions on many offsets can be longer still. */
enum { LONGEST_WORD = 20 * MAX_DIGITS, LARGEST_EXPONENT = 2 * MAX_DIGITS, QUOTED = 60 };

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool read_sign(const char **at, const char *end) {
    const bool negative = *at < end && **at == '-';
    if (*at < end && (**at == '-' || **at == '+'))
        ++*at;
    return negative;
}

static bool read_exponent(const char *at, const char *end, long *exponent) {
    const bool negative = read_sign(&at, end);
    if (at == end)
        return false;
    for (; at < end && is_digit(*at) && *exponent <= LARGEST_EXPONENT; at++)
        *exponent = 10 * *exponent + (*at - '0');
    const bool valid = at == end && *exponent <= LARGEST_EXPONENT;
    if (negative)
        *exponent = -*exponent;
    return valid;
}

static bool read_decimal(number *to, const char *at, const char *end) {
    const bool negative = read_sign(&at, end);
    mpq_set_ui(to->value, 0, 1);
    mpz_ptr mantissa = mpq_numref(to->value);
    bool point = false;
    bool any_digit = false;
    to->digits = 0;
    to->last_place = 0;
    for (; at < end && (is_digit(*at) || (*at == '.' && !point)); at++) {
        if (*at == '.') {
            point = true;
            continue;
        }
        mpz_mul_ui(mantissa, mantissa, 10);
        mpz_add_ui(mantissa, mantissa, (unsigned long)(*at - '0'));
        any_digit = true;
        to->digits += mpz_sgn(mantissa) != 0;
        to->last_place -= point;
    }
    long exponent = 0;
    const bool scaled = at < end;
    if (!any_digit || (scaled && !(*at && strchr("eEdD", *at) && read_exponent(at + 1, end, &exponent))))
        return false;
    to->form = point || scaled ? NUMBER_DECIMAL : NUMBER_FRACTION;
    to->last_place += exponent;
    if (negative)
        mpz_neg(mantissa, mantissa);
    rational_shift_decimal(to->value, to->last_place);
    return true;
}

evs_status number_parse(number *to, const char *word, size_t length, evs_error *error) {
    const int shown = length < QUOTED ? (int)length : QUOTED;
    if (length > LONGEST_WORD)
        return REFUSE(error, "'%.*s...' is longer than %d characters", shown, word, LONGEST_WORD);
    const char *slash = memchr(word, '/', length);
    bool valid = read_decimal(to, word, slash ? slash : word + length);
    bool by_zero = false;
    if (valid && slash) {
        number below;
        number_init(&below);
        valid = read_decimal(&below, slash + 1, word + length);
        by_zero = valid && number_is_zero(&below);
        if (valid && !by_zero)
            mpq_div(to->value, to->value, below.value);
        to->form = NUMBER_FRACTION;
        number_clear(&below);
    }
    if (!valid)
        return REFUSE(error, "'%.*s' is not a finite number", shown, word);
    if (by_zero)
        return REFUSE(error, "'%.*s' divides by zero", shown, word);
    if (!isfinite(number_to_double(to)))
        return REFUSE(error, "'%.*s' is too large", shown, word);
    return EVS_OK;
}

static evs_status parse_trimmed(number *to, const char *at, const char *end, evs_error *error) {
    while (at < end && *at == ' ')
        at++;
    while (at < end && end[-1] == ' ')
        end--;
    return at == end ? REFUSE(error, "a number is missing") : number_parse(to, at, (size_t)(end - at), error);
}

/* Appends `next`, next + 1, ..., `last`. */
static evs_status append_range(numbers *to, number *next, const number *last, size_t most, evs_error *error) {
    if (mpq_cmp(next->value, last->value) > 0)
        return REFUSE(error, "a range must run upwards");
    while (mpq_cmp(next->value, last->value) <= 0) {
        if (to->count == most)
            return REFUSE(error, "the limit is %zu numbers", most);
        if (!numbers_resize(to, to->count + 1))
            return OUT_OF_MEMORY(error);
        number_set_fraction(&to->at[to->count - 1], next->value);
        mpz_add(mpq_numref(next->value), mpq_numref(next->value), mpq_denref(next->value));
    }
    if (!mpq_equal(to->at[to->count - 1].value, last->value))
        return REFUSE(error, "the ends of a range must differ by a whole number");
    return EVS_OK;
}

evs_status numbers_parse_list(numbers *to, const char *list, size_t most, evs_error *error) {
    number first;
    number last;
    number_init(&first);
    number_init(&last);
    numbers_resize(to, 0);
    evs_status status = EVS_OK;
    for (const char *at = list; status == EVS_OK; at++) {
        const char *end = at + strcspn(at, ",");
        const char *colon = memchr(at, ':', (size_t)(end - at));
        status = parse_trimmed(&first, at, colon ? colon : end, error);
        if (status == EVS_OK)
            status = parse_trimmed(&last, colon ? colon + 1 : at, end, error);
        if (status == EVS_OK)
            status = append_range(to, &first, &last, most, error);
        at = end;
        if (!*at)
            break;
    }
    number_clear(&first);
    number_clear(&last);
    if (status == EVS_BAD_INPUT && error)
        error_format(error, "in the list '%.*s': %s", QUOTED, list, error->message);
    return status;
}

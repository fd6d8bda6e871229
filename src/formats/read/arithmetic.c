#include "formats/read/arithmetic.h"

#include "scheme/rounding.h"
#include "scheme/source.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Twice the digits that are kept of a root; and two numbers of the most digits, multiplied. */
enum { WORKING_BITS = 400, NOISE_BITS = WORKING_BITS - 60, MOST_BITS = 14 * MAX_DIGITS };

static const char TOO_LARGE[] = "gives a number of more than 10,000 digits";

static size_t bits_of(mpq_srcptr q) {
    return mpz_sizeinbase(mpq_numref(q), 2) + mpz_sizeinbase(mpq_denref(q), 2);
}

/* Reducing a fraction takes time that grows faster than its length. */
static const value *finish(calculator *c, value *v) {
    const size_t bits = bits_of(v->number.value), words = bits / 64;
    pool_spend(c->pool, words * (8 + words / 8));
    return bits > MOST_BITS ? value_unknown(c->pool, v->at, TOO_LARGE) : v;
}

static void make_single(calculator *c, value *v, const token *first, const token *last) {
    v->single = true;
    MPFR_DECL_INIT(rounded, FLT_MANT_DIG);
    if (!mpfr_set_q(rounded, v->number.value, MPFR_RNDN) || !isfinite(mpfr_get_d(rounded, MPFR_RNDN)))
        return;
    number_set_double(&v->number, mpfr_get_d(rounded, MPFR_RNDN));
    v->as_typed = false;
    v->good_digits = DBL_DECIMAL_DIG;
    if (!c->trap.kind)
        c->trap = (trap){TRAP_SINGLE_PRECISION, first, last, number_to_double(&v->number)};
}

/* Copies the digits and the exponent, in the spelling of number_parse. Returns where the suffix starts. */
static const char *spell(const token *t, language l, text *word) {
    const char *at = t->at, *end = at + t->length;
    for (bool scaled = false; at < end; at++) {
        const bool marks_exponent = !scaled && at + 1 < end && (is_digit(at[1]) || is_one_of(at[1], "+-")) &&
                                    is_one_of(*at, l == JULIA ? "eEf" : "eEdDqQ^");
        if (*at == '`')
            at += strspn(at, "`0123456789.") - 1;
        else if (marks_exponent)
            text_add(word, "e");
        else if (is_digit(*at) || is_one_of(*at, ".+-"))
            text_add_bytes(word, at, 1);
        else if (*at == '_' ? l == PLAIN || l == FORTRAN || !is_digit(at[1]) : is_letter(*at))
            break;
        scaled |= marks_exponent;
    }
    return at;
}

static bool is_suffix(const char *at, size_t length, language l) {
    if (*at == '_' && length > 1)
        return is_letter(at[1]) || word_in(at, length, " 4 8 10 16 ");
    return l != PLAIN && l != FORTRAN &&
           word_in(at, length, " f l d q m u ul ll f32 f64 f128 i32 i64 usize ");
}

static bool is_single(const token *t, const char *suffix, size_t length, language l) {
    if (l == JULIA)
        return memchr(t->at, 'f', t->length);
    if (l != FORTRAN)
        return l != PLAIN && word_in(suffix, length, " f f32 ");
    for (size_t i = 0; !length && i < t->length; i++)
        if (is_one_of(t->at[i], "dDqQ"))
            return false;
    return !length || word_in(suffix, length, " 4 sp real32 ");
}

/* Whole numbers, halves, quarters and very short decimals are meant as they stand. */
static long digits_if_rounded(const number *n) {
    return n->form != NUMBER_DECIMAL || n->digits <= ALWAYS_SHORT ||
                   mpz_popcount(mpq_denref(n->value)) == 1 || mpz_cmp_ui(mpq_denref(n->value), 100) <= 0
               ? 0
               : n->digits;
}

const value *arithmetic_literal(calculator *c, const token *t) {
    const language l = c->dialect->language;
    value *v = value_number(c->pool, t);
    if (v->kind != VALUE_NUMBER)
        return v;
    text word = {0};
    const char *suffix = spell(t, l, &word);
    const size_t suffix_length = (size_t)(t->at + t->length - suffix);
    evs_error cause;
    const bool valid =
        !word.failed && (!suffix_length || is_suffix(suffix, suffix_length, l)) &&
        source_number(&(source){.error = &cause}, t->line, word.data, word.length, &v->number) == EVS_OK;
    c->pool->out_of_memory |= word.failed;
    text_free(&word);
    if (!valid)
        return value_unknown(
            c->pool, t, t->length > MAX_DIGITS ? "has more than 10,000 digits" : "is not a finite number");
    v->as_typed = true;
    v->good_digits = digits_if_rounded(&v->number);
    const bool whole = v->number.form == NUMBER_FRACTION;
    v->integer =
        whole && c->dialect->divides_integers &&
        (l == FORTRAN || !suffix_length || word_in(suffix, suffix_length, " l u ul ll i32 i64 usize "));
    if (!v->integer && is_single(t, suffix, suffix_length, l))
        make_single(c, v, t, t);
    return finish(c, v);
}

static const value *from_real(calculator *c, const token *at, mpfr_srcptr real, bool inexact,
                              const value *from) {
    if (!mpfr_number_p(real))
        return value_unknown(c->pool, at, "has no real value here");
    if (!mpfr_zero_p(real) && labs(mpfr_get_exp(real)) > MOST_BITS / 2)
        return value_unknown(c->pool, at, TOO_LARGE);
    value *v = value_number(c->pool, at);
    if (v->kind != VALUE_NUMBER)
        return v;
    mpfr_get_q(v->number.value, real);
    v->good_digits = from && from->good_digits ? from->good_digits : inexact ? ROOT_DIGITS : 0;
    if (from && from->single && c->dialect->language == FORTRAN)
        make_single(c, v, at, at[1].kind == '(' ? token_after(at + 1) - 1 : at);
    pool_spend(c->pool, 10 * WORKING_BITS);
    return finish(c, v);
}

const value *arithmetic_pi(calculator *c, const token *at) {
    MPFR_DECL_INIT(pi, WORKING_BITS);
    mpfr_const_pi(pi, MPFR_RNDN);
    return from_real(c, at, pi, true, NULL);
}

/* NULL unless the root is rational. */
static const value *exact_root(calculator *c, const token *at, const value *v, unsigned long degree) {
    value *root = value_number(c->pool, at);
    if (root->kind != VALUE_NUMBER || v->single || (mpq_sgn(v->number.value) < 0 && degree % 2 == 0) ||
        !mpz_root(mpq_numref(root->number.value), mpq_numref(v->number.value), degree) ||
        !mpz_root(mpq_denref(root->number.value), mpq_denref(v->number.value), degree))
        return NULL;
    root->good_digits = v->good_digits;
    return finish(c, root);
}

static const value *real_power(calculator *c, const token *at, const value *base, const value *exponent) {
    MPFR_DECL_INIT(x, WORKING_BITS);
    MPFR_DECL_INIT(y, WORKING_BITS);
    mpfr_set_q(x, base->number.value, MPFR_RNDN);
    mpfr_set_q(y, exponent->number.value, MPFR_RNDN);
    if (mpfr_cmpabs_ui(y, MOST_BITS) > 0)
        return value_unknown(c->pool, at, TOO_LARGE);
    mpfr_pow(x, x, y, MPFR_RNDN);
    return from_real(c, at, x, true, base);
}

/* False if the result would be too long. */
static bool whole_power(mpq_ptr result, mpq_srcptr base, long exponent) {
    const unsigned long times = (unsigned long)labs(exponent);
    if (times > MOST_BITS || (bits_of(base) - 2) * times > MOST_BITS)
        return false;
    mpz_pow_ui(mpq_numref(result), mpq_numref(base), times);
    mpz_pow_ui(mpq_denref(result), mpq_denref(base), times);
    if (exponent < 0)
        mpq_inv(result, result);
    return true;
}

/* Where roots cancel, what is left is their rounding. */
static void drop_noise(value *sum, const value *term) {
    mpq_srcptr s = sum->number.value, t = term->number.value;
    const long left = (long)mpz_sizeinbase(mpq_numref(s), 2) - (long)mpz_sizeinbase(mpq_denref(s), 2);
    const long was = (long)mpz_sizeinbase(mpq_numref(t), 2) - (long)mpz_sizeinbase(mpq_denref(t), 2);
    if (sum->good_digits && mpq_sgn(t) && was - left > NOISE_BITS)
        mpq_set_ui(sum->number.value, 0, 1);
}

static void truncate_to_integer(calculator *c, value *v, const value *a, const value *b) {
    mpq_ptr q = v->number.value;
    v->integer = true;
    if (mpz_cmp_ui(mpq_denref(q), 1) == 0)
        return;
    mpz_tdiv_q(mpq_numref(q), mpq_numref(q), mpq_denref(q));
    mpz_set_ui(mpq_denref(q), 1);
    const bool adjacent = a->at + 1 == v->at && v->at + 1 == b->at;
    if (c->trap.kind != TRAP_INTEGER_DIVISION)
        c->trap = (trap){TRAP_INTEGER_DIVISION, adjacent ? a->at : v->at, adjacent ? b->at : v->at,
                         rational_to_double(q)};
}

/* Keeps what the way of writing says: 1.0/3.0 is a fraction, and 5.00*10^-1 has three digits. */
static void keep_form(value *v, char operation, const value *a, const value *b) {
    if (is_one_of(operation, "/r") && a->as_typed && b->as_typed)
        v->good_digits = 0;
    if (operation == '*' && a->as_typed && a->number.form == NUMBER_DECIMAL && b->power_of_ten) {
        v->as_typed = true;
        v->number.form = NUMBER_DECIMAL;
        v->number.digits = a->number.digits;
        v->number.last_place = a->number.last_place + b->number.last_place;
    }
}

static const value *combine_numbers(calculator *c, char operation, const token *at, const value *a,
                                    const value *b) {
    if (a->number.illegible || b->number.illegible)
        return value_unknown(c->pool, at, "cannot work on '?', which must stand for a whole entry");
    mpq_srcptr x = a->number.value, y = b->number.value;
    if (operation == '^' ? !mpq_sgn(x) && mpq_sgn(y) < 0 : is_one_of(operation, "/rf") && !mpq_sgn(y))
        return value_unknown(c->pool, at, "divides by zero");
    long exponent = 0;
    if (operation == '^' && !value_to_long(b, &exponent))
        return real_power(c, at, a, b);
    value *v = value_number(c->pool, at);
    if (v->kind != VALUE_NUMBER)
        return v;
    mpq_ptr result = v->number.value;
    v->good_digits = !a->good_digits || (b->good_digits && b->good_digits < a->good_digits) ? b->good_digits
                                                                                            : a->good_digits;
    if (operation == '^') {
        if (!whole_power(result, x, exponent))
            return value_unknown(c->pool, at, TOO_LARGE);
        v->power_of_ten = mpq_cmp_ui(x, 10, 1) == 0;
        v->number.last_place = exponent;
    } else if (is_one_of(operation, "+-")) {
        (operation == '+' ? mpq_add : mpq_sub)(result, x, y);
        drop_noise(v, a);
    } else {
        (operation == '*' ? mpq_mul : mpq_div)(result, x, y);
    }
    keep_form(v, operation, a, b);
    if (operation == TOKEN_FLOOR) {
        mpz_fdiv_q(mpq_numref(result), mpq_numref(result), mpq_denref(result));
        mpz_set_ui(mpq_denref(result), 1);
        if (!mpq_sgn(result) && mpq_sgn(x))
            c->trap = (trap){TRAP_INTEGER_DIVISION, at - 1, at + 1, 0};
    }
    if (a->integer && b->integer)
        truncate_to_integer(c, v, a, b);
    else if ((a->single || a->integer) && (b->single || b->integer))
        make_single(c, v, at[-1].kind == TOKEN_NUMBER ? at - 1 : at,
                    at[1].kind == TOKEN_NUMBER ? at + 1 : at);
    return finish(c, v);
}

/* Python's [0] * 3 and [a] + [b]. NULL for anything else. */
static const value *join_native(calculator *c, char operation, const token *at, const value *a,
                                const value *b) {
    const value *list = a->is_native ? a : b;
    long times = 0;
    const value *parts = NULL;
    if (operation == '*' && list->is_native && value_to_long(list == a ? b : a, &times)) {
        parts = value_repeat(c->pool, list, times);
    } else if (operation == '+' && a->is_native && b->is_native) {
        value *both = value_list(c->pool, at, 2);
        for (size_t i = 0; i < both->count; i++)
            both->items[i] = i ? b : a;
        parts = both;
    } else {
        return NULL;
    }
    value *joined = value_copy(c->pool, value_flatten(c->pool, parts));
    joined->is_native = joined->kind == VALUE_LIST;
    return joined;
}

/* NOLINTNEXTLINE(misc-no-recursion): lists are at most three deep */
const value *arithmetic_combine(calculator *c, char operation, const token *at, const value *a,
                                const value *b) {
    if (a->kind == VALUE_UNKNOWN || b->kind == VALUE_UNKNOWN)
        return a->kind == VALUE_UNKNOWN ? a : b;
    if (a->kind == VALUE_NUMBER && b->kind == VALUE_NUMBER)
        return combine_numbers(c, operation, at, a, b);
    const value *joined = join_native(c, operation, at, a, b);
    if (joined)
        return joined;
    const value *list = a->kind == VALUE_LIST ? a : b;
    const bool of_matrices = c->dialect->has_rows && *at->at != '.' && !is_one_of(operation, "+-");
    if (a->kind == b->kind ? of_matrices || a->count != b->count || value_depth(a) != value_depth(b)
                           : of_matrices && operation != '*' && (operation == '^' || list == b))
        return value_unknown(c->pool, at,
                             "works on arrays here, and only arithmetic entry by entry is followed");
    value *result = value_copy(c->pool, list);
    result->is_native = false;
    for (size_t i = 0; i < result->count; i++)
        result->items[i] = arithmetic_combine(c, operation, at, a->kind == VALUE_LIST ? a->items[i] : a,
                                              b->kind == VALUE_LIST ? b->items[i] : b);
    for (size_t i = 0; i < result->count; i++)
        if (result->items[i]->kind == VALUE_NUMBER && list->items[i]->kind == VALUE_NUMBER)
            ((value *)result->items[i])->number.origin = list->items[i]->number.origin;
    return result;
}

/* NOLINTNEXTLINE(misc-no-recursion): likewise */
const value *arithmetic_negate(calculator *c, const token *at, const value *v) {
    value *negative = value_copy(c->pool, v);
    for (size_t i = 0; i < negative->count; i++)
        negative->items[i] = arithmetic_negate(c, at, v->items[i]);
    if (negative->kind == VALUE_NUMBER) {
        mpq_neg(negative->number.value, negative->number.value);
        negative->power_of_ten = false;
        if (*v->number.origin.name)
            negative->number.origin = (number_origin){.line = at->line};
    }
    return negative;
}

/* NOLINTNEXTLINE(misc-no-recursion): likewise */
const value *arithmetic_widen(calculator *c, const value *v) {
    if (!v->integer && !v->single && !v->is_native && !(v->count && c->dialect->divides_integers))
        return v;
    value *wide = value_copy(c->pool, v);
    wide->integer = wide->single = wide->is_native = false;
    for (size_t i = 0; i < wide->count; i++)
        wide->items[i] = arithmetic_widen(c, v->items[i]);
    return wide;
}

const value *arithmetic_function(calculator *c, const char *name, size_t length, const token *at,
                                 const value *v) {
    static const struct {
        const char *names;
        int (*evaluate)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
        unsigned long degree; /* of a root */
    } functions[] = {
        {" sqrt dsqrt qsqrt sqrtl sqrtq sqrtf sunrsqrt petscsqrtreal ", mpfr_sqrt, 2},
        {" cbrt cbrtl cuberoot ", mpfr_cbrt, 3},
        {" sin dsin ", mpfr_sin, 0},
        {" cos dcos ", mpfr_cos, 0},
        {" tan dtan ", mpfr_tan, 0},
        {" atan datan arctan ", mpfr_atan, 0},
        {" acos dacos arccos ", mpfr_acos, 0},
        {" exp dexp ", mpfr_exp, 0},
        {" log dlog ln ", mpfr_log, 0},
    };
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        if (!word_in(name, length, functions[i].names))
            continue;
        if (v->kind != VALUE_NUMBER || v->number.illegible)
            return v->kind == VALUE_UNKNOWN ? v : value_unknown(c->pool, at, "needs one number");
        const value *root = functions[i].degree ? exact_root(c, at, v, functions[i].degree) : NULL;
        if (root)
            return root;
        MPFR_DECL_INIT(x, WORKING_BITS);
        mpfr_set_q(x, v->number.value, MPFR_RNDN);
        if (!functions[i].degree && mpfr_cmpabs_ui(x, MOST_BITS) > 0)
            return value_unknown(c->pool, at, "is given too large a number");
        functions[i].evaluate(x, x, MPFR_RNDN);
        if (!functions[i].degree && mpfr_regular_p(x) && mpfr_get_exp(x) < -NOISE_BITS)
            mpfr_set_zero(x, 1);
        return from_real(c, at, x, true, v);
    }
    return NULL;
}

/* The text is read as values in rows. Only at its end is it known whether plain numbers are real eigenvalues,
 * or the two columns of complex ones. */
#include "formats/spectrum/list.h"

#include "base/bounds.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A zero with fewer decimals, such as 0.0, is meant exactly. */
enum { LEAST_DECIMALS = 3 };

enum { KEPT_DIGITS = 40, MOST_EXPONENT = 100000, FORTRAN_EXPONENT_DIGITS = 3, FIRST_CAPACITY = 1024 };

typedef struct list_reader {
    const source *from;
    const char *at;
    size_t line, capacity;
    eigenvalue_list *out;
    double scale;       /* MATLAB's common factor */
    size_t depth;       /* of brackets */
    size_t opened_line; /* of the outermost one */
    size_t row_start;
    bool row_is_complex, any_complex;
    bool is_vector; /* something says that a row of two is two eigenvalues */
    /* Of the rows of plain numbers: how many, the first's width, and the first lines that have another width,
     * and two bare columns. */
    size_t rows, width, odd_line, odd_width, columns_line;
    bool is_swapped; /* a heading names the imaginary column first */
    bool nested;     /* such a row lay in inner brackets */
} list_reader;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static const char *past_blanks(const char *at) {
    return at + strspn(at, " \t");
}

static size_t word_length(const char *at) {
    size_t length = 0;
    while (isalnum((unsigned char)at[length]) || at[length] == '_' ||
           (length && at[length] == '.' && isalpha((unsigned char)at[length + 1])))
        length++;
    return length;
}

static bool is_one_of(const char *at, size_t length, const char *const *words) {
    for (; *words; words++)
        if (strlen(*words) == length && strncasecmp(at, *words, length) == 0)
            return true;
    return false;
}

/* With e, d, q or Julia's f. Fortran drops the letter before three digits. */
static long read_exponent(const char **at, bool after_point) {
    const char *p = *at + (**at && strchr("eEdDqQf", **at));
    const char *digits = p + (*p == '+' || *p == '-');
    const size_t count = strspn(digits, "0123456789");
    if (!count || (p == *at && (!after_point || count != FORTRAN_EXPONENT_DIGITS || digits[count] == '.' ||
                                word_length(digits + count))))
        return 0;
    long exponent = 0;
    for (size_t i = 0; i < count; i++)
        exponent = exponent < MOST_EXPONENT ? 10 * exponent + digits[i] - '0' : exponent;
    *at = digits + count;
    return *p == '-' ? -exponent : exponent;
}

/* strtod gets the digits without their point, which it would read by the locale. */
static bool read_unsigned(const char **at, double *value, double *hidden) {
    const char *p = *at;
    *hidden = 0;
    if (!is_digit(*p) && !(*p == '.' && is_digit(p[1]))) {
        const size_t length = word_length(p);
        if (!is_one_of(p, length,
                       (const char *const[]){"nan", "inf", "infinity", "nanj", "infj", "nani", "infi", NULL}))
            return false;
        *value = NAN;
        *at += length;
        return true;
    }
    char digits[KEPT_DIGITS + 32] = "0";
    size_t count = 0;
    long exponent = 0;
    bool after_point = false;
    for (; is_digit(*p) || (*p == '.' && !after_point); p++) {
        if (*p == '.')
            after_point = true;
        else if (count == KEPT_DIGITS)
            exponent += !after_point;
        else {
            exponent -= after_point;
            digits[count] = *p;
            count += count || *p != '0';
        }
    }
    const char *mantissa_end = p;
    exponent += read_exponent(&p, after_point);
    *hidden = !count && p == mantissa_end && exponent <= -LEAST_DECIMALS ? pow(10, (double)exponent) / 2 : 0;
    count += !count;
    snprintf(digits + count, sizeof digits - count, "e%ld", exponent);
    *value = strtod(digits, NULL);
    *at = p;
    return true;
}

typedef struct term {
    double value;
    double hidden; /* what 0.0000 may have been before it was printed; else 0 */
    bool is_imaginary;
} term;

/* A signed number with any imaginary unit. Old NumPy writes +- before an imaginary part. */
static bool read_term(const char **at, term *out) {
    const char *p = *at;
    double sign = 1;
    for (int signs = 0; signs < 2 && (*p == '+' || *p == '-'); signs++, p = past_blanks(p + 1))
        sign = *p == '-' ? -sign : sign;
    if (!read_unsigned(&p, &out->value, &out->hidden))
        return false;
    const char *unit = p + (*p == '*');
    out->is_imaginary = is_one_of(unit, word_length(unit), (const char *const[]){"i", "j", "im", NULL});
    out->value *= sign;
    *at = out->is_imaginary ? unit + word_length(unit) : p;
    return true;
}

static evs_status refuse_here(const list_reader *r, const char *at) {
    const size_t length = strcspn(at, " \t\n");
    if (strncmp(at, "...", 3) == 0)
        return REFUSE_AT(r->from, r->line, "'...' stands for eigenvalues that were left out: write them all");
    return REFUSE_AT(r->from, r->line, "'%.*s' is no eigenvalue",
                     length < KEPT_DIGITS ? (int)length : KEPT_DIGITS, at);
}

static evs_status refuse_count(const list_reader *r, size_t line) {
    return REFUSE_AT(r->from, line, "too many eigenvalues: the limit is 1,000,000");
}

static evs_status add(list_reader *r, term real, double y, bool is_complex) {
    eigenvalues *found = &r->out->found;
    const double x = real.value;
    found->rounding = fmax(found->rounding, fabs(r->scale) * real.hidden);
    if (found->count == 2 * (size_t)MAX_EIGENVALUES)
        return refuse_count(r, r->line);
    if (found->count == r->capacity) {
        r->capacity = r->capacity ? 2 * r->capacity : FIRST_CAPACITY;
        double complex *points = realloc(found->points, r->capacity * sizeof *points);
        found->points = points ? points : found->points;
        size_t *lines = realloc(r->out->lines, r->capacity * sizeof *lines);
        r->out->lines = lines ? lines : r->out->lines;
        if (!points || !lines)
            return OUT_OF_MEMORY(r->from->error);
    }
    r->out->lines[found->count] = r->line;
    found->points[found->count++] = CMPLX(r->scale * x, r->scale * y);
    r->row_is_complex |= is_complex;
    r->any_complex |= is_complex;
    return isfinite(x) && isfinite(y) ? EVS_OK
                                      : REFUSE_AT(r->from, r->line, "an eigenvalue is NaN or infinite");
}

static void end_row(list_reader *r) {
    const size_t width = r->out->found.count - r->row_start;
    if (width && !r->row_is_complex) {
        r->width = r->rows++ ? r->width : width;
        r->nested |= r->depth > 1;
        if (width != r->width && !r->odd_line) {
            r->odd_line = r->line;
            r->odd_width = width;
        }
        if (width == 2 && !r->depth && !r->columns_line)
            r->columns_line = r->line;
    }
    r->row_start = r->out->found.count;
    r->row_is_complex = false;
}

/* (x, y), as Fortran prints it. */
static bool read_pair(const char **at, term *x, term *y) {
    const char *p = past_blanks(*at + 1);
    if (!read_term(&p, x) || *(p = past_blanks(p)) != ',')
        return false;
    p = past_blanks(p + 1);
    if (!read_term(&p, y) || *(p = past_blanks(p)) != ')' || x->is_imaginary || y->is_imaginary)
        return false;
    *at = p + 1;
    return true;
}

static evs_status read_value(list_reader *r) {
    const char *start = r->at;
    term first, second = {0};
    if (!read_term(&r->at, &first))
        return refuse_here(r, start);
    const char *next = past_blanks(r->at);
    if (*next == '*' && !first.is_imaginary && !r->out->found.count && *past_blanks(next + 1) == '\n') {
        r->scale = first.value;
        r->at = next + 1;
        return EVS_OK;
    }
    const bool has_sign = *next == '+' || *next == '-',
               is_spaced = has_sign && past_blanks(next + 1) > next + 1;
    const bool joins = !first.is_imaginary && has_sign && read_term(&next, &second) && second.is_imaginary;
    if (joins)
        r->at = next;
    else if (is_spaced && !isnan(second.value))
        return refuse_here(r, start);
    if (isnan(second.value))
        return add(r, second, NAN, true);
    if (*r->at && !strchr(" \t\n,;)]}\"'", *r->at))
        return refuse_here(r, start);
    return first.is_imaginary ? add(r, (term){0}, first.value, true)
                              : add(r, first, joins ? second.value : 0, joins);
}

static void skip_line(list_reader *r) {
    r->at += strcspn(r->at, "\n");
}

/* Names and types, as in `ans =`, `array(` and `dtype=complex64`; MATLAB's "Columns 1 through 4"; and a
 * heading before the first number. */
static evs_status read_word(list_reader *r) {
    const size_t length = word_length(r->at), rest = strcspn(r->at, "\n");
    const char *next = past_blanks(r->at + length), *probe = r->at;
    double value, hidden;
    if (read_unsigned(&probe, &value, &hidden))
        return read_value(r);
    if (is_one_of(r->at, length, (const char *const[]){"column", "columns", NULL}) && is_digit(*next)) {
        r->is_vector = true;
        skip_line(r);
    } else if (is_one_of(r->at, length, (const char *const[]){"dtype", NULL}) && *next == '=') {
        r->at = next + 1 + word_length(next + 1);
    } else if (!r->out->found.count && strcspn(r->at, "0123456789[(") >= rest && !memchr(r->at, '=', rest)) {
        skip_line(r);
    } else if (!r->out->found.count && (*next == '=' || *next == ':')) {
        r->at = next + 1;
    } else if (*next == '(' || *next == '[') {
        r->at = next;
    } else {
        return refuse_here(r, r->at);
    }
    return EVS_OK;
}

/* Julia's "4-element Vector{ComplexF64}:", or a heading such as "Re(lambda), Im(lambda)". */
static bool is_heading(const list_reader *r) {
    const size_t rest = strcspn(r->at, "\n"), digits = strspn(r->at, "0123456789");
    return !r->out->found.count &&
           (digits ? strncmp(r->at + digits, "-element ", strlen("-element ")) == 0
                   : isalpha((unsigned char)*r->at) && strcspn(r->at, "0123456789[=") >= rest &&
                         strncasecmp(r->at, "nan", 3) != 0 && strncasecmp(r->at, "inf", 3) != 0);
}

static bool names_imaginary_first(const char *at) {
    at += strspn(at, "#%! \t\"'");
    const char *next = at + strcspn(at, ",; \t\n");
    next += strspn(next, ",; \t\"'");
    return strncasecmp(at, "im", 2) == 0 && strncasecmp(next, "re", 2) == 0;
}

/* A spreadsheet's failed cell looks like a comment. */
static bool is_failed_cell(const char *at) {
    return *at == '#' && (strncmp(at, "#N/A", 4) == 0 || strncmp(at, "#DIV/0", 6) == 0 ||
                          (isupper((unsigned char)at[1]) && at[1 + word_length(at + 1)] &&
                           strchr("!?", at[1 + word_length(at + 1)])));
}

static evs_status read_bracket(list_reader *r) {
    term x, y;
    if (*r->at == '(' && read_pair(&r->at, &x, &y))
        return add(r, x, y.value, true);
    const bool opens = strchr("([{", *r->at);
    if (!opens && !r->depth)
        return REFUSE_AT(r->from, r->line, "'%c' closes nothing", *r->at);
    end_row(r);
    r->opened_line = r->depth ? r->opened_line : r->line;
    /* The parentheses of a call do not nest a list. */
    const size_t weight = *r->at == '(' || *r->at == ')' ? 0 : 1;
    r->depth = opens ? r->depth + weight : r->depth - weight;
    r->at++;
    return EVS_OK;
}

static evs_status read_next(list_reader *r) {
    const char c = *r->at;
    if (c == '\n' || (c == ';' && r->depth)) {
        end_row(r);
        r->line += *r->at++ == '\n';
    } else if (strchr(" \t,;\"')", c)) {
        r->at++;
    } else if (is_failed_cell(r->at)) {
        return refuse_here(r, r->at);
    } else if (strchr("#%!", c) || strncmp(r->at, "//", 2) == 0 || strncmp(r->at, "```", 3) == 0 ||
               is_heading(r)) {
        r->is_swapped |= !r->out->found.count && names_imaginary_first(r->at);
        skip_line(r);
    } else if (strchr("([{]}", c)) {
        return read_bracket(r);
    } else {
        return isalpha((unsigned char)c) ? read_word(r) : read_value(r);
    }
    return EVS_OK;
}

/* Joins plain numbers into pairs, if they stand in two columns. */
static evs_status settle_columns(const list_reader *r) {
    eigenvalues *found = &r->out->found;
    if (r->any_complex)
        return r->columns_line ? REFUSE_AT(r->from, r->columns_line,
                                           "two plain numbers stand among complex ones: use one notation")
                               : EVS_OK;
    /* A long vector is wrapped, in brackets or under MATLAB's headings. */
    if (r->is_vector || (r->opened_line && !r->nested && (r->rows == 1 || r->width != 2)))
        return EVS_OK;
    if (r->odd_line)
        return REFUSE_AT(r->from, r->odd_line, "this row has %zu number%s, but the first has %zu",
                         r->odd_width, r->odd_width == 1 ? "" : "s", r->width);
    if (r->width > 2 && r->rows > 1)
        return REFUSE_AT(r->from, r->out->lines[0],
                         "there are %zu columns, but eigenvalues have two: the real and the imaginary part%s",
                         r->width, r->width == 4 ? ". Write any decimal commas as points" : "");
    if (r->width != 2)
        return EVS_OK;
    found->count /= 2;
    for (size_t i = 0; i < found->count; i++) {
        found->points[i] =
            CMPLX(creal(found->points[2 * i + r->is_swapped]), creal(found->points[2 * i + !r->is_swapped]));
        r->out->lines[i] = r->out->lines[2 * i];
    }
    return EVS_OK;
}

evs_status eigenvalue_list_read(const source *from, const char *plain, eigenvalue_list *out) {
    *out = (eigenvalue_list){0};
    list_reader r = {.from = from, .at = plain, .line = 1, .out = out, .scale = 1};
    while (*r.at)
        TRY(read_next(&r));
    end_row(&r);
    if (r.depth)
        return REFUSE_AT(from, r.opened_line, "this bracket is never closed: the list may be cut short");
    if (!out->found.count)
        return REFUSE_AT(from, 1, "there are no eigenvalues");
    TRY(settle_columns(&r));
    return out->found.count > MAX_EIGENVALUES ? refuse_count(&r, out->lines[MAX_EIGENVALUES]) : EVS_OK;
}

/* Only what is known to be harmless is excused, so a gap in these rules costs a warning, not a number. */
#include "formats/read/remarks.h"

#include "base/bounds.h"
#include "formats/read/ascii.h"

enum { COUNT_DIGITS = 3, YEAR_DIGITS = 4 };

/* A run of digits, and the line around it. */
typedef struct digit_run {
    const char *line;
    ptrdiff_t length;
    ptrdiff_t first, end;
} digit_run;

/* Zero beyond the line. */
static char char_at(const digit_run *r, ptrdiff_t i) {
    return (char)(i >= 0 && i < r->length ? r->line[i] : 0);
}

/* The first place from `i`, in steps of 1 or -1, whose character is not in the set. */
static ptrdiff_t skip(const digit_run *r, ptrdiff_t i, ptrdiff_t step, const char *set) {
    while (is_one_of(char_at(r, i), set))
        i += step;
    return i;
}

static ptrdiff_t skip_digits(const digit_run *r, ptrdiff_t i, ptrdiff_t step) {
    return skip(r, i, step, "0123456789");
}

bool remark_is_count_word(const char *word, size_t length) {
    size_t first = length;
    while (first && is_letter(word[first - 1]))
        first--;
    return word_in(
        word + first, length - first,
        " order orders stage stages step steps point points digits table year rk kutta bashforth ");
}

static bool is_count(const digit_run *r) {
    const ptrdiff_t before = skip(r, r->first - 1, -1, " \t:=\"',;|");
    const ptrdiff_t next = skip(r, r->end, 1, " -");
    ptrdiff_t end = next;
    while (is_letter(char_at(r, end)))
        end++;
    return r->end - r->first <= COUNT_DIGITS && (remark_is_count_word(r->line, (size_t)(before + 1)) ||
                                                 remark_is_count_word(r->line + next, (size_t)(end - next)));
}

/* "(1964)", "of 1989" or "Butcher, 1964". A bare 1920 may be a denominator. */
static bool is_year(const digit_run *r) {
    const char *digits = r->line + r->first;
    if (r->end - r->first != YEAR_DIGITS || !(starts_with(digits, "19") || starts_with(digits, "20")))
        return false;
    const ptrdiff_t last = skip(r, r->first - 1, -1, " ");
    if (is_one_of(char_at(r, last), "(,"))
        return is_letter(char_at(r, skip(r, last - 1, -1, " .")));
    return char_at(r, last - 2) == ' ' && word_in(r->line + last - 1, 2, " of in ");
}

/* The orders of a pair, as in 5(4), or stages and order, as in (11,8). Weights would have a 0 or a 1. */
static bool is_pair_of_orders(const digit_run *r) {
    const char before = char_at(r, r->first - 1);
    const char after = char_at(r, r->end);
    if (after == '(')
        return is_digit(char_at(r, r->end + 1)) && char_at(r, skip_digits(r, r->end + 1, 1)) == ')';
    if (before == '(' && after == ')')
        return is_digit(char_at(r, r->first - 2));
    if (r->end - r->first == 1 && r->line[r->first] < '2')
        return false;
    return (before == '(' && after == ',' && char_at(r, skip_digits(r, r->end + 1, 1)) == ')') ||
           (before == ',' && after == ')' && char_at(r, skip_digits(r, r->first - 2, -1)) == '(');
}

/* RK4, n+1, h^2, f^(2), 4th or 2N, but not the literals 1f and 1L. */
static bool is_in_name(const digit_run *r) {
    const char before = char_at(r, r->first - 1);
    const char earlier = char_at(r, r->first - 2);
    const char after = char_at(r, r->end);
    return is_letter(before) || before == '_' || (is_one_of(before, "+-^") && is_letter(earlier)) ||
           (before == '(' && earlier == '^' && is_letter(char_at(r, r->first - 3))) ||
           (is_letter(after) && (is_letter(char_at(r, r->end + 1)) || is_one_of(after, "MNRS")));
}

static bool is_whole(const digit_run *r) {
    const char before = char_at(r, r->first - 1);
    const char after = char_at(r, r->end);
    if (before == '/' || (before == '.' && !is_letter(char_at(r, r->first - 2))))
        return false;
    if (is_one_of(after, "eEdD") && !is_letter(before))
        return !is_digit(char_at(r, skip(r, r->end + 1, 1, "+-")));
    return !is_one_of(after, "./") || !is_digit(char_at(r, r->end + 1));
}

static bool is_harmless(const digit_run *r) {
    if (!is_whole(r))
        return false;
    return is_in_name(r) ||
           (char_at(r, r->first - 1) != '-' && (is_count(r) || is_year(r) || is_pair_of_orders(r)));
}

/* The rest of a URL, or a DOI such as 10.1137/0709037. */
static bool starts_link(const digit_run *r, ptrdiff_t i) {
    const ptrdiff_t doi_prefix = sizeof "10.1137" - 1;
    if (r->length - i <= doi_prefix)
        return false;
    return starts_with(r->line + i, "://") ||
           (starts_with(r->line + i, "10.") && skip_digits(r, i + 3, 1) == i + doi_prefix &&
            r->line[i + doi_prefix] == '/');
}

/* The length of an ISO date at `i`, with its time of day, or 0. */
static ptrdiff_t date_length(const digit_run *r, ptrdiff_t i) {
    static const char *const shapes[] = {"0000-00-00 00:00:00", "0000-00-00T00:00:00", "0000-00-00 00:00",
                                         "0000-00-00"};
    for (size_t k = 0; k < COUNT_OF(shapes); k++) {
        ptrdiff_t n = 0;
        while (shapes[k][n] && shapes[k][n] == (is_digit(char_at(r, i + n)) ? '0' : char_at(r, i + n)))
            n++;
        if (!shapes[k][n])
            return n;
    }
    return 0;
}

bool remark_has_coefficient(const char *line, size_t length) {
    digit_run r = {.line = line, .length = (ptrdiff_t)length};
    for (ptrdiff_t i = 0; i < r.length;) {
        if (is_one_of(line[i], ":1") && starts_link(&r, i)) {
            while (i < r.length && !is_one_of(line[i], " \t"))
                i++;
        } else if (is_digit(line[i]) && date_length(&r, i)) {
            i += date_length(&r, i);
        } else if (is_digit(line[i])) {
            r.first = i;
            r.end = i = skip_digits(&r, i, 1);
            if (!is_harmless(&r))
                return true;
        } else {
            i++;
        }
    }
    return false;
}

#include "formats/read/names.h"

#include "formats/read/labels.h"

enum { LONGEST_RUN = 4 };

static const char *const letters[] = {
    [LETTER_A] = " a aa ",
    [LETTER_B] = " b bb ",
    [LETTER_C] = " c cc ",
    [LETTER_ALPHA] = " alpha alphas alp alf ",
    [LETTER_BETA] = " beta betas ",
    [LETTER_GAMMA] = " gamma ",
    [LETTER_WEIGHTS] = " weights weight w ",
    [LETTER_NODES] = " nodes node abscissae abscissas abscissa times ",
    [LETTER_ERROR] = " e er err error errors ec dc db d embedded bhh ",
};

static const char marks[] =
    " hat h star s tilde t bar prime p dot err error e est eest emb embed embedded low lower lo alt "
    "diff ast * ' ";
static const char fillers[] =
    " matrix mat vec vector coeff coeffs coef coefs coefficients coefficient static butcher tableau "
    "tab table sol get data values array arr list ij i j high main weights nodes ";
static const char others[] = " dense mid interp interpolation interpolant half theta extra out ";

typedef struct words {
    size_t first[NAME_BYTES], end[NAME_BYTES];
    size_t count;
} words;

/* At underscores, between letters and digits, and where a capital starts a word. */
static words split_words(const char *name) {
    words found = {0};
    for (size_t i = 0; name[i]; i++) {
        if (is_one_of(name[i], "_ "))
            continue;
        const char before = (char)(i ? name[i - 1] : '_'), here = name[i];
        const bool small_next = is_letter(name[i + 1]) && !is_capital(name[i + 1]);
        const bool same_kind = (is_letter(before) && is_letter(here)) || (is_digit(before) && is_digit(here));
        if (!same_kind || (is_capital(here) && (!is_capital(before) || small_next)))
            found.first[found.count++] = i;
        found.end[found.count - 1] = i + 1;
    }
    return found;
}

/* A letter, perhaps run together with a mark or a filler, as in bhat and amat. */
static letter letter_of(const char *at, size_t length, bool *marked) {
    for (size_t size = length; size; size--)
        for (size_t l = LETTER_A; l < COUNT_OF(letters); l++) {
            if (!word_in(at, size, letters[l]))
                continue;
            const bool has_mark = size < length && word_in(at + size, length - size, marks);
            if (size == length ||
                (l != LETTER_ERROR && (has_mark || word_in(at + size, length - size, fillers)))) {
                *marked = has_mark;
                return (letter)l;
            }
        }
    return LETTER_NONE;
}

static void append(char to[NAME_BYTES], const char *at, size_t length, bool apart) {
    const size_t used = strlen(to);
    snprintf(to + used, NAME_BYTES - used, "%s%.*s", used && apart ? "_" : "", (int)length, at);
}

/* The run of words that is most plainly a label. Returns its weight, which is 0 if there is none. */
static size_t find_stem(const char *name, const words *w, size_t *first, size_t *last) {
    size_t best = 0;
    for (size_t i = 0; i < w->count; i++)
        for (size_t j = i; j < w->count && j < i + LONGEST_RUN; j++) {
            char run[NAME_BYTES] = "";
            append(run, name + w->first[i], w->end[j] - w->first[i], false);
            bool marked = false;
            const letter l = i == j ? letter_of(run, strlen(run), &marked) : LETTER_NONE;
            size_t weight = l && l != LETTER_ERROR ? (l <= LETTER_BETA && !marked ? 4 : 3) : l ? 2 : 0;
            if ((j > i || !weight) && label_is_known(run, w->count > j - i + 1))
                weight = j > i ? 4 + j - i : 1;
            /* A label that ends the name goes before a letter in the scheme's own name, as in rk6b_bhat. */
            const bool qualifies = i && w->end[i - 1] - w->first[i - 1] == 1 &&
                                   is_letter(name[w->first[i - 1]]) &&
                                   (i == 1 || name[w->first[i - 1] - 1] == '_');
            if (i == j && j + 1 == w->count && !qualifies && l != LETTER_ERROR && run[1] &&
                label_is_known(run, true))
                weight = 4;
            if (weight && weight >= best) {
                best = weight;
                *first = i;
                *last = j;
            }
        }
    return best;
}

name_parts name_split(const char *name) {
    name_parts parts = {0};
    const words w = split_words(name);
    size_t first = w.count, last = w.count;
    if (find_stem(name, &w, &first, &last))
        append(parts.stem, name + w.first[first], w.end[last] - w.first[first], false);
    bool other = false, kept = false;
    for (size_t i = 0; i < w.count; i++) {
        const char *at = name + w.first[i];
        const size_t length = w.end[i] - w.first[i];
        const bool in_stem = i >= first && i <= last;
        bool marked = false;
        const letter l = in_stem ? letter_of(at, length, &marked) : LETTER_NONE;
        /* "lower" is the triangle of a matrix, and the order of weights. */
        const bool triangle = parts.letter == LETTER_A && word_in(at, length, " lower ");
        const bool mark = *parts.stem && !triangle && word_in(at, length, marks) &&
                          (length > 1 || i > first) && !(l && !parts.letter);
        const bool filler = triangle || (*parts.stem && word_in(at, length, fillers));
        other |= word_in(at, length, others);
        parts.marked |= mark || marked;
        parts.letter = parts.letter ? parts.letter : l;
        if (mark && !in_stem)
            append(parts.stem, at, length, true);
        if (!in_stem && !mark && !filler)
            append(parts.affix, at, length, !kept || name[w.first[i] - 1] == '_');
        kept = !in_stem && !mark && !filler;
    }
    parts.letter = other ? LETTER_OTHER : parts.letter;
    return parts;
}

bool name_find_digits(const char *name, size_t *first, size_t *end) {
    const words w = split_words(name);
    bool found = false, after_letter = false;
    for (size_t i = 1; i < w.count; i++) {
        bool marked = false;
        const bool follows =
            letter_of(name + w.first[i - 1], w.end[i - 1] - w.first[i - 1], &marked) != LETTER_NONE;
        if (!is_digit(name[w.first[i]]) || (after_letter && !follows))
            continue;
        found = true;
        after_letter = follows;
        *first = w.first[i];
        i += i + 1 < w.count && is_digit(name[w.first[i + 1]]);
        *end = w.end[i];
    }
    return found;
}

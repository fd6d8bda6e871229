#include "formats/read/tokens.h"

#include "base/bounds.h"

#include <stdlib.h>

typedef struct lexer {
    const dialect *dialect;
    const char *at;
    size_t line, indent;
    bool spaced, starts_line;
    bool continued; /* the end of this line ends nothing */
    const token *last;
} lexer;

static bool speaks(const lexer *x, language l) {
    return x->dialect->language == l;
}

static bool is_word_character(char c) {
    return is_letter(c) || is_digit(c) || c == '_';
}

static void move_to(lexer *x, const char *end) {
    for (; x->at < end; x->at++)
        x->line += *x->at == '\n' || *x->at == LINE_END;
}

static const char *past(const char *at, const char *ending) {
    const char *found = strstr(at, ending);
    return found ? found + strlen(ending) : at + strlen(at);
}

static void skip_line(lexer *x) {
    x->at += strcspn(x->at, "\n");
}

static void enter_line(lexer *x) {
    enum { MARGIN = 5 };
    x->indent = strspn(x->at, " \t");
    if (x->dialect->fixed_form && is_one_of(*x->at, "Cc*")) {
        skip_line(x);
    } else if (x->dialect->fixed_form && strspn(x->at, " ") == MARGIN && x->at[MARGIN] &&
               !is_one_of(x->at[MARGIN], "0\n\t")) {
        x->at += MARGIN + 1;
        x->starts_line = false;
    }
}

static bool starts_comment(const lexer *x) {
    if (speaks(x, MATLAB) && *x->at == '#')
        return true;
    return x->dialect->comment && starts_with(x->at, x->dialect->comment);
}

/* Passes one space, comment or continuation mark. */
static bool skip_space(lexer *x) {
    const dialect *d = x->dialect;
    const char c = *x->at;
    if (c == '\n' || c == ROW_END) {
        move_to(x, x->at + 1);
        x->starts_line |= !x->continued;
        enter_line(x);
        x->continued &= speaks(x, FORTRAN);
    } else if (is_one_of(c, " \t\f") || (c == '"' && speaks(x, PLAIN))) {
        move_to(x, x->at + 1);
    } else if (d->block_start && starts_with(x->at, d->block_start)) {
        move_to(x, past(x->at + 2, d->block_end));
    } else if (starts_comment(x)) {
        skip_line(x);
    } else if ((c == '\\' && x->at[1] == '\n') || (c == '&' && speaks(x, FORTRAN))) {
        x->at++;
        x->continued = true;
    } else if (starts_with(x->at, "...") &&
               (speaks(x, MATLAB) || (speaks(x, PLAIN) && x->at[3 + strspn(x->at + 3, " \t")] == '\n'))) {
        skip_line(x);
        x->continued = true;
    } else {
        return false;
    }
    x->spaced = true;
    return true;
}

/* Maple and Mathematica break long numbers with a backslash. */
static const char *past_digits(const char *at) {
    for (;; at++) {
        if (starts_with(at, "\\\n") && is_digit(at[-1]) && is_digit(at[2 + strspn(at + 2, " ")]))
            at += 2 + strspn(at + 2, " ");
        if (!is_digit(*at) && !(*at == '_' && is_digit(at[1])))
            return at;
    }
}

static const char *past_number(const lexer *x) {
    const char *at = past_digits(x->at);
    if (*at == '.' && at[1] != '.')
        at = past_digits(at + 1);
    if (*at == '`' && speaks(x, MATHEMATICA))
        at += strspn(at, "`0123456789.");
    const size_t mark = starts_with(at, "*^") ? 2 : is_one_of(*at, speaks(x, JULIA) ? "eEf" : "eEdDqQ");
    const size_t sign = mark && is_one_of(at[mark], "+-");
    if (mark && is_digit(at[mark + sign]))
        at = past_digits(at + mark + sign);
    /* Where 2x is a product, only an underscore starts a suffix. */
    if (*at == '_' || !(x->dialect->has_rows || speaks(x, MATHEMATICA)))
        while (is_word_character(*at))
            at++;
    return at;
}

/* NULL if no string starts here. */
static const char *past_string(const lexer *x) {
    const char quote = *x->at;
    if (!is_one_of(quote, "\"'") || speaks(x, PLAIN))
        return NULL;
    if (x->at[1] == quote && x->at[2] == quote && (speaks(x, PYTHON) || speaks(x, JULIA)))
        return past(x->at + 3, quote == '"' ? "\"\"\"" : "'''");
    if (quote == '\'' && x->dialect->has_rows && !x->spaced && is_one_of(x->last->kind, "wn)]}'"))
        return NULL;
    const bool one_character = quote == '\'' && (speaks(x, RUST) || speaks(x, C_LIKE));
    const bool escapes = !speaks(x, FORTRAN) && !speaks(x, MATLAB);
    const char *at = x->at + 1;
    while (*at && *at != quote && *at != '\n' && !(one_character && at > x->at + 1))
        at += 1 + (escapes && *at == '\\' && at[1]);
    return *at == quote ? at + 1 : one_character ? NULL : at;
}

#define ONLY(l) (1U << (l))
#define MATRIX_LANGUAGES (ONLY(PLAIN) | ONLY(JULIA) | ONLY(MATLAB))

static const struct spelling {
    const char *symbol;
    char kind;
    unsigned languages; /* 0 for all */
} spellings[] = {
    {"(/", '[', ONLY(FORTRAN)},
    {"/)", ']', ONLY(FORTRAN)},
    {"%", '.', ONLY(FORTRAN)},
    {"/=", TOKEN_OTHER, ONLY(FORTRAN)},
    {"::", TOKEN_DECLARES, ONLY(FORTRAN) | ONLY(JULIA)},
    {"//", TOKEN_FLOOR, ONLY(PYTHON)},
    {"//", TOKEN_RATIO, ONLY(JULIA)},
    {".//", TOKEN_RATIO, ONLY(JULIA)},
    {"->", ':', ONLY(MATHEMATICA)},
    {"<-", '=', ONLY(R_LANGUAGE)},
    {"^", TOKEN_OTHER, ONLY(C_LIKE) | ONLY(RUST) | ONLY(SCRIPT) | ONLY(PYTHON)},
    {".*", '*', MATRIX_LANGUAGES},
    {"./", '/', MATRIX_LANGUAGES},
    {".^", '^', MATRIX_LANGUAGES},
    {".'", '\'', MATRIX_LANGUAGES},
    {".+", '+', ONLY(JULIA)},
    {".-", '-', ONLY(JULIA)},
    {".=", '=', ONLY(JULIA)},
    {"*=", '*', ONLY(PLAIN)}, /* b*=[...]: one character only */
    {"**", '^', 0},
    {":=", '=', 0},
    {"=>", ':', 0},
    {"->", '.', 0},
    {"::", '.', 0},
    {"<<", TOKEN_STREAM, 0},
    {"+=", TOKEN_UPDATE, 0},
    {"-=", TOKEN_UPDATE, 0},
    {"*=", TOKEN_UPDATE, 0},
    {"/=", TOKEN_UPDATE, 0},
    {"==", TOKEN_OTHER, 0},
    {"!=", TOKEN_OTHER, 0},
    {"~=", TOKEN_OTHER, 0},
    {"<=", TOKEN_OTHER, 0},
    {">=", TOKEN_OTHER, 0},
    {"..", TOKEN_OTHER, 0},
};

static const char *past_symbol(const lexer *x, char *kind) {
    *kind = *x->at;
    for (const struct spelling *s = spellings; s < spellings + COUNT_OF(spellings); s++)
        if (*s->symbol == *kind && (!s->languages || (s->languages & ONLY(x->dialect->language))) &&
            starts_with(x->at, s->symbol)) {
            *kind = s->kind;
            return x->at + (s->kind == '*' && s->symbol[1] == '=' ? 1 : strlen(s->symbol));
        }
    return x->at + 1;
}

static token next_token(lexer *x) {
    while (skip_space(x))
        continue;
    token t = {.at = x->at,
               .line = (uint32_t)x->line,
               .indent = (uint16_t)(x->indent < UINT16_MAX ? x->indent : UINT16_MAX),
               .spaced = x->spaced,
               .starts_line = x->starts_line || !*x->at};
    const char *end = x->at;
    if (is_digit(*end) || (*end == '.' && is_digit(end[1]))) {
        t.kind = TOKEN_NUMBER;
        end = past_number(x);
    } else if (is_word_character(*end)) {
        t.kind = TOKEN_NAME;
        /* A letter outside ASCII has been decoded as a question mark. */
        while (is_word_character(*end) || (*end == '?' && (speaks(x, JULIA) || speaks(x, PYTHON))))
            end++;
    } else if (*end) {
        t.kind = TOKEN_STRING;
        end = past_string(x);
        end = end ? end : past_symbol(x, &t.kind);
    }
    t.length = (uint32_t)(end - t.at);
    move_to(x, end);
    x->spaced = x->starts_line = x->continued = false;
    return t;
}

/* The open brackets form a stack through their `mate`, which points back until they close. */
static void pair_brackets(token *all, const token *end) {
    token *open = all;
    for (token *t = all + 1; t <= end; t++) {
        open->assigns |= t->kind == '=';
        open->has_colon |= t->kind == ':';
        open->has_semicolon |= t->kind == ';';
        if (is_one_of(t->kind, "([{")) {
            t->mate = (int32_t)(open - t);
            open = t;
        }
        while (open > all && (t == end || is_one_of(t->kind, ")]}"))) {
            const bool fits = t->kind == (open->kind == '(' ? ')' : open->kind + 2);
            /* A stray bracket of prose or of a macro must not end a block. */
            if (!fits && t < end && open->kind == '{')
                break;
            token *outer = open + open->mate;
            open->mate = fits ? (int32_t)(t - open) : 0;
            t->mate = -open->mate;
            open = outer;
            if (t < end && (fits || t->kind != '}'))
                break;
        }
    }
}

evs_status tokens_read(tokens *out, const char *plain, size_t line, const dialect *d, evs_error *error) {
    *out = (tokens){0};
    lexer x = {.dialect = d, .at = plain, .line = line, .starts_line = true};
    enter_line(&x);
    size_t count = 0;
    for (size_t capacity = 0; count < 2 || out->all[count - 1].kind != TOKEN_END; count++) {
        if (count > MOST_TOKENS)
            return REFUSE(error, "the limit is 4,000,000 numbers, names and symbols");
        if (count == capacity) {
            capacity = 2 * capacity + 8;
            token *grown = realloc(out->all, capacity * sizeof *grown);
            if (!grown)
                return OUT_OF_MEMORY(error);
            out->all = grown;
        }
        x.last = out->all + (count ? count - 1 : 0);
        out->all[count] = count ? next_token(&x) : (token){.at = plain, .starts_line = true};
    }
    out->first = out->all + 1;
    out->end = out->all + count - 1;
    pair_brackets(out->all, out->end);
    return EVS_OK;
}

void tokens_free(tokens *list) {
    free(list->all);
    *list = (tokens){0};
}

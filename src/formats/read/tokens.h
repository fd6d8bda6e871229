/* Splitting decoded text into numbers, names, strings and symbols. Comments are left out. */
#ifndef FORMATS_READ_TOKENS_H
#define FORMATS_READ_TOKENS_H

#include "base/error.h"
#include "formats/read/ascii.h"
#include "formats/read/dialect.h"

#include <stdint.h>

/* A symbol's kind is its character, in the commonest spelling: ** is '^', := is '=', -> is '.', (/ is '['. */
enum {
    TOKEN_END = 0,
    TOKEN_NUMBER = 'n',
    TOKEN_NAME = 'w',
    TOKEN_STRING = 's',   /* with its quotes */
    TOKEN_UPDATE = 'u',   /* += and the like */
    TOKEN_FLOOR = 'f',    /* Python's // */
    TOKEN_RATIO = 'r',    /* Julia's */
    TOKEN_DECLARES = 'd', /* the :: of Fortran and Julia */
    TOKEN_STREAM = 'l',   /* << */
    TOKEN_OTHER = 'o'
};

typedef struct token {
    const char *at;
    uint32_t length, line;
    int32_t mate;    /* of a bracket: how many tokens away the other one is; 0 if there is none */
    uint16_t indent; /* of its line */
    char kind;
    bool spaced : 1;      /* there is space before it */
    bool starts_line : 1; /* and that line is no continuation */
    bool assigns : 1;     /* of an opening bracket: it directly holds an equals sign */
    bool has_colon : 1;
    bool has_semicolon : 1;
} token;

/* From `first` up to `end`. A TOKEN_END stands at `end` and before `first`. */
typedef struct tokens {
    token *all;
    const token *first, *end;
} tokens;

enum { MOST_TOKENS = 4000000 };

/* `plain` ends with a zero, starts on `line`, and must outlive the tokens. Free them in any case. */
evs_status tokens_read(tokens *out, const char *plain, size_t line, const dialect *d, evs_error *error);
void tokens_free(tokens *list);

static inline bool token_opens(const token *t) {
    return t->mate > 0;
}

/* The next token, past all that `t` encloses. */
static inline const token *token_after(const token *t) {
    return t + (token_opens(t) ? t->mate : 0) + 1;
}

/* See word_in. */
static inline bool token_in(const token *t, const char *words) {
    return t->kind == TOKEN_NAME && word_in(t->at, t->length, words);
}

/* For "%.*s". */
#define QUOTE_TOKEN(t) (int)((t)->length < 200 ? (t)->length : 200), (t)->at

#endif

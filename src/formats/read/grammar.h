/* The one grammar of expressions, for every language:
 *
 *   sum     = product {(+ | -) product}
 *   product = signed {(* | /) signed}
 *   signed  = {+ | -} postfix [^ signed]
 *   postfix = primary {' | .method(...) | [subscripts]}
 *   primary = number | "number" | name | name(arguments) | (sum) | (type) signed | [list] | {list}
 *
 * Nothing is run: what would need a loop, a branch or an unknown function is an unknown value. */
#ifndef FORMATS_READ_GRAMMAR_H
#define FORMATS_READ_GRAMMAR_H

#include "formats/read/arithmetic.h"

enum { MOST_NESTING = 100, NAME_BYTES = 64, MOST_ARGUMENTS = 8 };

typedef struct parser parser;

struct parser {
    calculator calculator;
    const token *at, *end;
    /* The value of a name, whose last token is just before `at`, or NULL. It may take what follows the name.
     */
    const value *(*look_up)(parser *p, const char *name, const token *first);
    void *names;
    size_t depth;
    const token *too_deep; /* where the nesting passed the limit */
    bool enclosed;         /* in brackets, where the end of a line does not end an expression */
    bool in_row;           /* a space may end it */
};

static inline bool parser_speaks(const parser *p, language l) {
    return p->calculator.dialect->language == l;
}

static inline const value *parser_unknown(parser *p, const token *at, const char *why) {
    return value_unknown(p->calculator.pool, at, why);
}

/* Reads as long an expression as there is at `at`, and moves past it. */
const value *parse_expression(parser *p);

/* The expression that fills the tokens from `first` up to `end`. Leaves `at` alone. */
const value *parse_between(parser *p, const token *first, const token *end);

/* The entries and rows from `first` up to `end`, in the manner of `bracket`. Leaves `at` alone. */
const value *parse_list(parser *p, char bracket, const token *first, const token *end);

/* YAML's list of lines that start with a dash, at `at`. Moves past it. */
bool starts_bullet(const parser *p, const token *t);
const value *parse_bullets(parser *p);

/* Reads a name with its members, as in tableau->A, with underscores for the dots. Returns the token after it.
 */
const token *parse_name(const parser *p, const token *first, char name[NAME_BYTES]);

/* The next `kind` that no bracket encloses, or `end`. */
const token *find_token(const token *at, const token *end, char kind);

/* The loosest operator between those tokens that no bracket encloses: '+', '*' or 0. */
char loosest_operator(const token *first, const token *end);

/* One index, or a range from `first` up to `end`, as the text numbers them. */
typedef struct subscript {
    bool is_range, has_first, has_end;
    bool is_last; /* the word "end" */
    long first, end;
} subscript;

typedef struct subscripts {
    subscript at[2];
    size_t count;
    bool unknown; /* some are not constant, or there are more than two */
} subscripts;

/* Reads (i, j), [i, j] or [i][j] at `at`, if that is how the language indexes. Returns the token after them.
 */
const token *parse_subscripts(parser *p, const token *at, subscripts *found);
const value *select_entries(parser *p, const value *array, const subscripts *s, const token *at);

/* A call whose arguments open at `open`. `object` is what a method is called on, or NULL. */
const value *parse_call(parser *p, const token *name, const token *open, const value *object);

#endif

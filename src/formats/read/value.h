/* What an expression comes to: a number, a list, or something that cannot be known without running the text.
 */
#ifndef FORMATS_READ_VALUE_H
#define FORMATS_READ_VALUE_H

#include "base/bounds.h"
#include "formats/read/tokens.h"
#include "numerics/number.h"

typedef enum value_kind { VALUE_UNKNOWN, VALUE_NUMBER, VALUE_LIST } value_kind;

/* Values share their parts, so none changes once it has been handed on. */
typedef struct value {
    value_kind kind;
    const token *at;
    const char *why; /* of an unknown value: what is wrong with that token, as in "is not a number" */

    number number;
    long good_digits;  /* 0 if it is exact; otherwise the fewest of any rounded number that went into it */
    bool as_typed;     /* a literal, perhaps with a sign, whose `number` has its digits */
    bool integer;      /* by its type, in a language that divides integers */
    bool single;       /* in precision */
    bool power_of_ten; /* written as 10^k */

    const struct value **items;
    size_t count;
    bool is_row;    /* a matrix of one row, in a language that tells rows from columns */
    bool is_native; /* Python's own list, which + joins and * repeats */
    bool wrapped;   /* plain text whose rows are only its lines */

    struct value *older;
} value;

/* A flat matrix of the most stages, and room for the digits of a root. */
enum { LONGEST_LIST = (MAX_CHECK_STAGES + 2) * (MAX_CHECK_STAGES + 2), ROOT_DIGITS = 60 };

/* Owns the values, and bounds the work. After a failure every new value is unknown. */
typedef struct pool {
    value *newest;
    size_t budget; /* in bytes of memory, or the like of work */
    bool exhausted, out_of_memory;
    value spare;
} pool;

/* The budget is linear in the length of the text. */
pool pool_start(size_t text_bytes);
void pool_free(pool *p);

/* False once the budget is spent. */
bool pool_spend(pool *p, size_t cost);

const value *value_unknown(pool *p, const token *at, const char *why);

/* Check the kind of what these return: it is VALUE_UNKNOWN after a failure. A list's items are to be set. */
value *value_number(pool *p, const token *at);
value *value_list(pool *p, const token *at, size_t count);
value *value_copy(pool *p, const value *v);

const value *value_integer(pool *p, const token *at, long whole);

/* False unless it is a whole number of modest size. */
bool value_to_long(const value *v, long *whole);

/* 0 for what is no list, 1 for a list of those, 2 for a list that holds such a list, and at most 3. */
size_t value_depth(const value *v);

/* Within two levels: the first unknown part, or NULL; and whether there is a number, or one that is not 0. */
const value *value_fault(const value *v);
bool value_has_number(const value *v, bool nonzero);

/* The number with the digits that can be vouched for. */
void value_to_number(const value *v, number *to);

const value *value_flatten(pool *p, const value *v);
const value *value_transpose(pool *p, const value *v);
const value *value_repeat(pool *p, const value *item, long times);

/* Cuts a flat list into rows of that length. */
const value *value_fold(pool *p, const value *flat, long length);

#endif

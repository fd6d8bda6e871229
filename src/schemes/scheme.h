/* A scheme, held exactly. */
#ifndef SCHEMES_SCHEME_H
#define SCHEMES_SCHEME_H

#include "base/text.h"
#include "schemes/number.h"

#include <evoscheme/scheme.h>

typedef enum scheme_kind { SCHEME_RK, SCHEME_FD, SCHEME_AB, SCHEME_KINDS } scheme_kind;

enum { SCHEME_ARRAYS = 8, SCHEME_NAME_BYTES = 256 };

/* An array that the scheme lacks is empty.
 *
 * A stencil says  sum of lhs_weights[j] f^(M)(x + lhs_offsets[j] h) = h^-M sum of weights[j] f(x + offsets[j]
 * h), where an empty left side stands for f^(M)(x). Adams-Bashforth weights run from the newest value back.
 */
struct evs_scheme {
    scheme_kind kind;
    char name[SCHEME_NAME_BYTES]; /* its file or catalogue entry, as printable UTF-8; may be empty */
    size_t derivative;            /* M */
    text passed_over; /* a warning that names the numbers of its file that were not used; may be empty */
    union {
        struct {
            numbers a; /* square, by rows */
            numbers b;
            numbers c;
            numbers bhat;
            numbers offsets;
            numbers weights;
            numbers lhs_offsets;
            numbers lhs_weights;
        };
        numbers arrays[SCHEME_ARRAYS];
    };
};

/* The JSON names of the kinds and of `arrays`. */
const char *scheme_kind_name(scheme_kind kind);
const char *scheme_array_name(size_t array);

/* These return NULL when memory ran out. */
evs_scheme *scheme_new(scheme_kind kind);
evs_scheme *scheme_copy(const evs_scheme *scheme);

#endif

/* A scheme: named, shaped, exact arrays. Its family says which they are, and what they mean. */
#ifndef SCHEME_SCHEME_H
#define SCHEME_SCHEME_H

#include "base/text.h"
#include "numerics/number.h"

#include <evoscheme/scheme.h>

enum { SCHEME_NAME_BYTES = 256 };

typedef struct family family;

struct evs_scheme {
    const family *family;
    const char *form;             /* one of its family's forms, or NULL for the plain one */
    char name[SCHEME_NAME_BYTES]; /* its file or catalogue entry, as printable UTF-8; may be empty */
    text passed_over;     /* a warning that names the numbers of its file that were not used; may be empty */
    bool kind_is_assumed; /* its family took it for want of any other, and says so in an analysis */
    numbers array[];      /* one for each of the family's arrays; empty where the scheme lacks it */
};

/* These return NULL when memory ran out. A new scheme's arrays are empty. */
evs_scheme *scheme_new(const family *f);
evs_scheme *scheme_copy(const evs_scheme *scheme);

/* Adds a sentence on how the scheme's file was read to `passed_over`. */
void scheme_remark(evs_scheme *scheme, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* How reports name an entry of an array, counting from 1: "b[2]", and for the matrix A "a[3,2]". */
void scheme_name_entry(char *out, size_t size, const char *name, const numbers *array, size_t index);

/* How many entries were typed as ?. */
size_t scheme_illegible_entries(const evs_scheme *scheme);

/* Applies the family's `normalise`, if it has one. */
const char *scheme_normalise(evs_scheme *scheme);

/* The array of that name, which is empty if the family has none. */
const numbers *scheme_array(const evs_scheme *scheme, const char *name);

#endif

/* The names that people give to the parts of a scheme. */
#ifndef FORMATS_READ_LABELS_H
#define FORMATS_READ_LABELS_H

#include "scheme/family.h"

/* The arrays that text can label. */
enum {
    ARRAY_A,
    ARRAY_B,
    ARRAY_C,
    ARRAY_BHAT,
    ARRAY_OFFSETS,
    ARRAY_WEIGHTS,
    ARRAY_LHS_OFFSETS,
    ARRAY_LHS_WEIGHTS,
    ARRAY_BHAT2,
    READING_ARRAYS
};

/* These continue the numbers of the arrays. */
enum { LABEL_DERIVATIVE = READING_ARRAYS, LABEL_INDEX, LABEL_REMARK, LABEL_NONE };

size_t label_of(const char *word, size_t length);

enum { NO_MATCH = 1000 };

/* Whether two labels are the same but for case, spaces and _ - ^ . */
bool labels_alike(const char *a, size_t a_length, const char *b, size_t b_length);

/* 0 for the array's own name, more for other spellings and aliases, and at most NO_MATCH. */
size_t label_rank(const char *label, const array_spec *spec, bool is_key);

/* Whether any family has an array, or a matrix, that answers to the label. */
bool label_is_known(const char *label, bool is_key);
bool label_names_matrix(const char *label);

/* Whether it is one whole number that some family has, such as a stencil's derivative. */
bool label_names_count(const char *label);

/* The family that has arrays in an object of that name, as in explicit.A; NULL if there is none. */
const family *label_family_of_part(const char *part);

#endif

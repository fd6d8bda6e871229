/* What a name in a program says of an array: DP5_B_HAT is the scheme DP5's second row of b. */
#ifndef FORMATS_READ_NAMES_H
#define FORMATS_READ_NAMES_H

#include "formats/read/grammar.h"

/* Authors give the letters different roles, so a letter is only a hint. */
typedef enum letter {
    LETTER_NONE,
    LETTER_A,
    LETTER_B,
    LETTER_C,
    LETTER_ALPHA,
    LETTER_BETA,
    LETTER_GAMMA,
    LETTER_WEIGHTS,
    LETTER_NODES,
    LETTER_ERROR,
    LETTER_OTHER /* of some other part, such as an interpolant */
} letter;

typedef struct name_parts {
    char stem[NAME_BYTES];  /* the part that is a label, with its marks; empty if there is none */
    char affix[NAME_BYTES]; /* the rest, which tells one scheme's arrays from another's */
    letter letter;
    bool marked; /* with a hat, a star or the like */
} name_parts;

name_parts name_split(const char *name);

/* Finds the digits that number an entry, as in a21, a_10_3 or b1_hat. False if there are none. */
bool name_find_digits(const char *name, size_t *first, size_t *end);

#endif

/* The languages that a scheme may be written in, as far as they change what its numbers are. */
#ifndef FORMATS_READ_DIALECT_H
#define FORMATS_READ_DIALECT_H

#include <stdbool.h>
#include <stddef.h>

typedef enum language {
    PLAIN, /* no language in particular: a listing, a formula, or text whose markup has been stripped */
    C_LIKE,
    RUST,
    SCRIPT, /* JavaScript and JSON: C's looks, with one type of number */
    FORTRAN,
    PYTHON,
    JULIA,
    MATLAB,
    MATHEMATICA,
    R_LANGUAGE
} language;

typedef struct dialect {
    const char *name;
    const char *comment;                 /* starts one that runs to the end of the line; may be NULL */
    const char *block_start, *block_end; /* of a longer comment; may be NULL */
    size_t first_index;
    language language;
    bool has_braces;       /* blocks stand in braces, and the end of a line means nothing */
    bool divides_integers; /* 1/2 is 0 */
    bool has_rows;         /* in square brackets, spaces part entries and lines part rows */
    bool fixed_form;       /* Fortran's columns 1 and 6 mark comments and continuations */
} dialect;

dialect dialect_of(language l);

/* From the ending of the file's name, or else from the text. PLAIN where neither leaves it beyond doubt. */
dialect dialect_recognise(const char *file_name, const char *plain);

#endif

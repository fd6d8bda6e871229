/* Reading a list of eigenvalues: in two columns, or as NumPy, MATLAB, Julia and Fortran print them. */
#ifndef FORMATS_SPECTRUM_LIST_H
#define FORMATS_SPECTRUM_LIST_H

#include "scheme/source.h"
#include "scheme/spectrum/operations.h"

typedef struct eigenvalue_list {
    eigenvalues found;
    size_t *lines; /* of each point */
} eigenvalue_list;

/* `plain` is ASCII, as source_decode leaves it. The caller frees the points and the lines in any case; after
 * a refusal, their count says how far the list was one. */
evs_status eigenvalue_list_read(const source *from, const char *plain, eigenvalue_list *out);

#endif

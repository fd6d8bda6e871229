/* A scheme typed as several, each under a heading: an IMEX pair as two tableaux, under "Explicit" and
 * "Implicit". */
#ifndef FORMATS_READ_HEADED_H
#define FORMATS_READ_HEADED_H

#include "scheme/family.h"

/* The headings are the objects of one family's arrays, and each part may be in any form. Leaves `scheme` NULL
 * if the text is not of this form, or if `kind`, which may be NULL, is another family's. */
evs_status headed_read(const source *from, const char *plain, const char *kind, evs_scheme **scheme);

#endif

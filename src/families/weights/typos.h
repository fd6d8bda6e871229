/* The weights of a relation that look mistyped, or that were illegible. */
#ifndef FAMILIES_WEIGHTS_TYPOS_H
#define FAMILIES_WEIGHTS_TYPOS_H

#include "families/weights/series.h"

/* Adds the suspects, or a warning of a missing common denominator. The terms below `plain` vanish but for
 * noise, and a suspect must cancel those at least. Sets `explained` if that accounts for the noise. */
completed weights_find_typos(series *s, size_t plain, analysis *found, bool *explained);

/* In place of that: a suspect for each illegible weight that the conditions fix. */
completed weights_recover(series *s, analysis *found);

#endif

/* Programs keep a stencil or Adams-Bashforth weights as one list, and its positions in their loops. */
#ifndef FORMATS_READ_LONE_LISTS_H
#define FORMATS_READ_LONE_LISTS_H

#include "formats/read/candidates.h"

/* Adds the lists whose moments show what they are. Beside those it adds the others too, with refusals, so
 * that a list with a typo does not go unseen. */
evs_status lone_lists_find(candidates *found, program *p);

#endif

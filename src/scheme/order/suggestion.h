/* From a mending to suspects: what it does to the orders, and how its values would be written. */
#ifndef SCHEME_ORDER_SUGGESTION_H
#define SCHEME_ORDER_SUGGESTION_H

#include "scheme/order/mending.h"

/* A mended copy of a scheme. Release it with mended_free in any case. */
typedef struct mended {
    mending mending;
    evs_scheme *scheme;
    size_t orders[MOST_SOLUTIONS];
    size_t identities_closed, identities_opened;
} mended;

/* Polishes the mending, and judges the outcome in many digits. */
completed mended_start(mended *out, const condition_sample *sample, const mending *m);
void mended_free(mended *m);

/* Adds the suspect for one of the mending's entries. NULL if the list is full. */
suspect *mended_add_suspect(const mended *m, const judge *j, size_t unknown, analysis *found);

/* A copy of the judge's scheme with the first suspect's suggestion in place, and those that go with it. NULL
 * when memory ran out. */
evs_scheme *scheme_with_suggestions(const judge *j, const analysis *found);

/* Adds as a suspect the entry that is blamed for an identity. NULL if the list is full. */
suspect *identity_add_suspect(judge *j, size_t identity_index, analysis *found);

#endif

/* Offering a file's arrays to every family, in each of its forms, and taking the best claim. */
#ifndef FORMATS_READ_OFFER_H
#define FORMATS_READ_OFFER_H

#include "formats/read/inventory.h"

/* Asking every family costs about as much as this many bytes. */
enum { COST_OF_AN_OFFER = 20000 };

/* Makes the scheme, and marks the items that went into it, or into the claim that was refused. */
evs_status offer_to_families(inventory *all, evs_scheme **scheme);

#endif

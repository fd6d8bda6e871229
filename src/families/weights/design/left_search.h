/* Evolution of a left side, on which the error depends in no convex way. The right side follows by least
 * squares. */
#ifndef FAMILIES_WEIGHTS_DESIGN_LEFT_SEARCH_H
#define FAMILIES_WEIGHTS_DESIGN_LEFT_SEARCH_H

#include "families/weights/design/fit.h"
#include "families/weights/design/scouts.h"

/* Evolves left sides for the fit's band, improves each run's winner and the plainest member, and leaves the
 * best in the fit. The caller frees the scouts, whose records stay readable. */
evs_status left_search(band_fit *fit, scouts *runs, evs_error *error);

#endif

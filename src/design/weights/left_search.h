/* Evolution of a left side, on which the error depends in no convex way. The right side follows by least
 * squares. */
#ifndef DESIGN_WEIGHTS_LEFT_SEARCH_H
#define DESIGN_WEIGHTS_LEFT_SEARCH_H

#include "design/weights/fit.h"
#include "design/weights/scouts.h"

/* Evolves left sides for the fit's band, improves each run's winner and the plainest member, and leaves the
 * best in the fit. The caller frees the scouts, whose records stay readable. */
evs_status left_search(band_fit *fit, scouts *runs, evs_error *error);

#endif

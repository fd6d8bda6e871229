/* Training tables from a user's samples. Refusals go to the error that the samples were read with. */
#ifndef FAMILIES_WEIGHTS_MEASURED_H
#define FAMILIES_WEIGHTS_MEASURED_H

#include "families/weights/training.h"
#include "formats/read/samples.h"

/* One point for each row around which the whole stencil fits. */
evs_status measured_stencil(training *t, const samples *s, const numbers *offsets, size_t derivative);

/* The first `steps` values of f start the method, and each later row is a point. */
evs_status measured_adams(training *t, const samples *s, size_t steps);

#endif

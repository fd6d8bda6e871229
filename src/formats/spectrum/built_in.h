/* The spectra that have names of their own. */
#ifndef FORMATS_SPECTRUM_BUILT_IN_H
#define FORMATS_SPECTRUM_BUILT_IN_H

#include "base/completed.h"
#include "scheme/spectrum/operations.h"

#define BUILT_IN_SPECTRA "disk, real, dg0 to dg9"

/* Leaves `out` as it is if there is none of that name, in any case of letters. */
completed built_in_curve(const char *name, spectral_curve *out);

#endif

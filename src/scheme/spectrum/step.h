/* The largest h such that every step up to h is stable for every eigenvalue of a spectrum. */
#ifndef SCHEME_SPECTRUM_STEP_H
#define SCHEME_SPECTRUM_STEP_H

#include "scheme/rounding.h"

/* Adds that step on the spectrum of the rules to the analysis of a scheme whose family can `amplify`. */
completed step_analyse(const evs_scheme *scheme, const rounding *r, analysis *found);

#endif

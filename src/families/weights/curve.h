/* A symbol as a curve of eigenvalues. `uncertainty` is that of any one weight. */
#ifndef FAMILIES_WEIGHTS_CURVE_H
#define FAMILIES_WEIGHTS_CURVE_H

#include "families/weights/symbol.h"

/* The leading term of the symbol's real part, in kh. */
axis_term symbol_leading_real_part(const symbol *s, double uncertainty);

/* The eigenvalues of u_t = -u_x for a first derivative, and of u_t = u_xx for a second, for kh up to pi. */
completed symbol_curve(const symbol *s, double uncertainty, spectral_curve *out);

#endif

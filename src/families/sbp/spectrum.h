/* The eigenvalues of advection, u_t = -u_x, with the inflow imposed by a penalty: those of
 * -H^-1 (Q + e0 e0'). */
#ifndef FAMILIES_SBP_SPECTRUM_H
#define FAMILIES_SBP_SPECTRUM_H

#include "families/sbp/sbp.h"
#include "families/weights/symbol.h"

/* Room for two boundaries of the most rows. */
enum { SBP_GRID = 100 };

symbol sbp_interior_symbol(const evs_scheme *op);

/* The largest modulus of that symbol. As the grid grows, no closure keeps the spectral radius below it. */
double sbp_interior_radius(const evs_scheme *op);

/* On SBP_GRID points. They are NaN if the matrix is not finite, or if the QR algorithm did not converge. Call
 * it where LAPACK may be called (jobs/pool.h). */
completed sbp_eigenvalues(const evs_scheme *op, double complex lambda[SBP_GRID]);

/* The same from anywhere. Fails also if LAPACK cannot be loaded. */
evs_status sbp_eigenvalues_alone(const evs_scheme *op, double complex lambda[SBP_GRID], evs_error *error);

double sbp_spectral_radius(const double complex lambda[SBP_GRID]);

/* The family's operation: those eigenvalues, and the curve of the interior, which finer grids fill. */
evs_status sbp_spectrum(const evs_scheme *op, eigenvalues *out, evs_error *error);

#endif

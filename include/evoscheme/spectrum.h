/* The eigenvalues of a discretisation in space, which limit a time stepper's step. Conjugates are implied.
 *
 * On EVS_OK the caller frees *spectrum; otherwise it is NULL. Eigenvalues that are not finite, or that lie in
 * the right half-plane by more than rounding, are refused, and so are more than 1,000,000. */
#ifndef EVOSCHEME_SPECTRUM_H
#define EVOSCHEME_SPECTRUM_H

#include <evoscheme/scheme.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct evs_spectrum evs_spectrum;

/* Reads a file, or standard input for "-". Without such a file it takes "disk", "real", "dg0" to "dg9", or
 * the name of a stencil in the catalogue. */
EVS_API evs_status evs_spectrum_load(const char *file_or_name, evs_spectrum **spectrum, evs_error *error);

/* Reads `length` bytes: eigenvalues, in two columns or as complex numbers, or a scheme in space. `name` is
 * what messages and reports call them, and may be NULL. */
EVS_API evs_status evs_spectrum_parse(const void *bytes, size_t length, const char *name,
                                      evs_spectrum **spectrum, evs_error *error);

/* `parts` holds the real and the imaginary part of each eigenvalue in turn, as an array of complex does. */
EVS_API evs_status evs_spectrum_of_eigenvalues(const double *parts, size_t count, evs_spectrum **spectrum,
                                               evs_error *error);

/* That of a scheme in space, on a grid of spacing 1: u_t = -u_x, or u_t = u_xx for a second derivative. */
EVS_API evs_status evs_spectrum_of_scheme(const evs_scheme *scheme, evs_spectrum **spectrum,
                                          evs_error *error);

/* Accepts NULL. */
EVS_API void evs_spectrum_free(evs_spectrum *spectrum);

#ifdef __cplusplus
}
#endif

#endif

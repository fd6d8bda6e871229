/* A numerical scheme: a Runge-Kutta tableau, a stencil or Adams-Bashforth weights. */
#ifndef EVOSCHEME_SCHEME_H
#define EVOSCHEME_SCHEME_H

#include <evoscheme/status.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct evs_scheme evs_scheme;

/* The constant string "rk", "fd" or "ab"; NULL for a NULL scheme. */
EVS_API const char *evs_scheme_kind(const evs_scheme *scheme);

/* Copies up to `capacity` entries of one array, each rounded to the nearest double, and returns the array's
 * full length: 0 when the scheme has no such array. The names are those of the JSON document: "A" (square,
 * by rows), "b", "c", "bhat", "offsets", "weights", "lhs_offsets", "lhs_weights", "alpha" and "beta".
 * `values` may be NULL, and a NULL scheme has no arrays. */
EVS_API size_t evs_scheme_values(const evs_scheme *scheme, const char *array, double *values,
                                 size_t capacity);

/* Releases a scheme that was parsed or loaded, never that of a result. Accepts NULL. */
EVS_API void evs_scheme_free(evs_scheme *scheme);

#ifdef __cplusplus
}
#endif

#endif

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

/* The name of one of the arrays that the scheme has, counting from 0; NULL past the last. */
EVS_API const char *evs_scheme_array_name(const evs_scheme *scheme, size_t index);

/* The number of an array's axes: 2 for a matrix, 1 for a list, 0 for a lone number such as "derivative", and
 * -1 if the scheme has no such array. `shape`, which may be NULL, gets the length of each axis. */
EVS_API int evs_scheme_shape(const evs_scheme *scheme, const char *array, size_t shape[2]);

/* One entry, counted as by evs_scheme_values, with all of its digits: "-1/6" or "0.25". Like snprintf, it
 * writes at most `capacity` bytes and returns the whole length. That is 0 if there is no such entry, or if
 * memory ran out. */
EVS_API size_t evs_scheme_exact(const evs_scheme *scheme, const char *array, size_t index, char *digits,
                                size_t capacity);

/* Releases a scheme that was parsed or loaded, never that of a result. Accepts NULL. */
EVS_API void evs_scheme_free(evs_scheme *scheme);

#ifdef __cplusplus
}
#endif

#endif

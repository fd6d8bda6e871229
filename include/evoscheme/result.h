/* The outcome of a command. A result never changes, so several threads may read it. It owns every pointer
 * that these functions return. A NULL result or path reads as nothing: NULL, NaN or 0. */
#ifndef EVOSCHEME_RESULT_H
#define EVOSCHEME_RESULT_H

#include <evoscheme/scheme.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct evs_result evs_result;

/* The scheme that was found, or NULL when there is none. */
EVS_API const evs_scheme *evs_result_scheme(const evs_result *result);

/* The result as the JSON document that --json prints. */
EVS_API const char *evs_result_json(const evs_result *result);

/* The result laid out for people, as the command line prints it. The wording may change between releases. */
EVS_API const char *evs_result_text(const evs_result *result);

/* The convergence of each run as CSV, or NULL unless evs_evolution.keep_history was set. */
EVS_API const char *evs_result_history(const evs_result *result);

/* A number of the JSON document by its path, such as "residual", "analysis.order" or "runs.0.generations".
 * True and false read as 1 and 0; anything else, or nothing, as NaN. */
EVS_API double evs_result_number(const evs_result *result, const char *path);

/* Copies up to `capacity` entries of an array of the document, such as "best" or "scheme.A.2", each as
 * evs_result_number reads it. Returns the array's full length, or 0 if there is none. `values` may be NULL.
 */
EVS_API size_t evs_result_values(const evs_result *result, const char *path, double *values, size_t capacity);

/* A string of the document, or NULL: "exact.b.0" has every digit of a weight, and "analysis.warnings.0" is
 * the first warning. */
EVS_API const char *evs_result_string(const evs_result *result, const char *path);

typedef enum evs_type {
    EVS_ABSENT, /* the path leads nowhere */
    EVS_NULL,   /* such as an unbounded interval */
    EVS_BOOLEAN,
    EVS_NUMBER,
    EVS_STRING,
    EVS_ARRAY,
    EVS_OBJECT
} evs_type;

/* What stands at a path. The document itself is at "". */
EVS_API evs_type evs_result_type(const evs_result *result, const char *path);

/* The keys of the object at a path, in the document's order and counting from 0; NULL past the last. */
EVS_API const char *evs_result_key(const evs_result *result, const char *path, size_t index);

/* A result that holds a copy of the scheme, and whose text is its table. The caller frees *result. */
EVS_API evs_status evs_scheme_show(const evs_scheme *scheme, evs_result **result, evs_error *error);

/* Writes a text, such as a result's JSON, as --out does: a file is replaced whole or not at all. */
EVS_API evs_status evs_write_file(const char *path, const char *contents, evs_error *error);

/* Releases a result. Accepts NULL. */
EVS_API void evs_result_free(evs_result *result);

#ifdef __cplusplus
}
#endif

#endif

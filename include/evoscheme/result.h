/* The outcome of a command. Everything that these functions return lives as long as the result. */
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

/* Releases a result. Accepts NULL. */
EVS_API void evs_result_free(evs_result *result);

#ifdef __cplusplus
}
#endif

#endif

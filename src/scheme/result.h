/* Putting a result together: the JSON document, and the same told for people. */
#ifndef SCHEME_RESULT_H
#define SCHEME_RESULT_H

#include "scheme/json.h"

#include <evoscheme/result.h>

/* A failed allocation sticks in `failed`, and result_finish reports it. */
struct evs_result {
    json_t *document;
    evs_scheme *scheme;
    text report; /* for people */
    text history;
    text json; /* filled by result_finish */
    bool failed;
};

/* Starts a document for a scheme, which it takes over and which may be NULL. NULL when memory ran out. */
evs_result *result_new(evs_scheme *scheme);

/* Sets a key of a section, such as "analysis", or of the document itself for NULL. Takes over the value. */
void result_set(evs_result *result, const char *section, const char *key, json_t *value);

/* Adds a sentence to analysis.warnings. */
void result_warn(evs_result *result, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Adds the warnings so far to the report. */
void result_report_warnings(evs_result *result);

/* Formats the document and hands the result to the caller, returning `status`. If memory ran out at any
 * point, it releases the result and says so. */
evs_status result_finish(evs_result *result, evs_status status, evs_result **out, evs_error *error);

#endif

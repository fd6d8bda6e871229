/* An analysis told in a result: as JSON, as warnings, and as a column of a table. */
#ifndef CHECK_FINDINGS_H
#define CHECK_FINDINGS_H

#include "analysis/analysis.h"
#include "io/result.h"

/* Fills "analysis" for the result's scheme, and adds the warnings that it calls for. */
void findings_set(evs_result *result, const analysis *found);

typedef struct findings_column {
    const char *name;
    const evs_scheme *scheme;
    const analysis *found;
} findings_column;

/* The schemes side by side. Names are shown when there are several. */
void findings_table(text *out, const findings_column *columns, size_t count);

/* The likely typos, as a paragraph; nothing if there are none. */
void findings_suspects(text *out, const evs_scheme *scheme, const analysis *found);

#endif

/* An analysis told in a result: as JSON, as warnings, and as a column of a table. */
#ifndef SCHEME_FINDINGS_H
#define SCHEME_FINDINGS_H

#include "scheme/analysis.h"
#include "scheme/result.h"

/* Fills "analysis" for the result's scheme, and adds the warnings that it calls for. */
void findings_set(evs_result *result, const analysis *found);

typedef struct findings_column {
    const char *name;
    const analysis *found;
} findings_column;

/* The schemes side by side. A row appears when some scheme has a cell in it, and names when there are
 * several. */
void findings_table(text *out, const findings_column *columns, size_t count);

/* The likely typos, as a paragraph; nothing if there are none. */
void findings_suspects(text *out, const analysis *found);

#endif

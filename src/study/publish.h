/* From a report in memory to the files of a folder. */
#ifndef STUDY_PUBLISH_H
#define STUDY_PUBLISH_H

#include "jobs/session.h"
#include "scheme/result.h"
#include "study/folder.h"
#include "study/report.h"

/* Stages the report's files, and draws its figures. One that cannot be drawn costs a warning in the result,
 * not the data. `pictures` may be NULL; it keeps them by name, so that a later edition need not draw them
 * again. An interruption of `s`, which may be NULL, ends it. */
evs_status publish_files(folder *f, report *r, json_t *pictures, session *s, evs_result *result,
                         evs_error *error);

/* Adds the result as OWNER.json and the page, moves all into place, and says in the result where it is. */
evs_status publish_page(folder *f, const report *r, const session *s, evs_result *result, evs_error *error);

#endif

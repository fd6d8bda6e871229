/* The parts of a result that every search shares: its runs, its settings and its speed. */
#ifndef SEARCH_OUTCOME_H
#define SEARCH_OUTCOME_H

#include "engine/evolution.h"
#include "scheme/result.h"

/* An entry of "runs". */
json_t *outcome_run(size_t run, double residual, uint64_t generations, uint64_t evaluations,
                    stop_reason stop);

/* Sets "residual" and "runs", and the history if one was kept. */
void outcome_set_runs(evs_result *result, const evolution *e);

/* Reports the spread of the runs' residuals, and how they ended. */
void outcome_report_runs(evs_result *result, const evolution *e);

/* Sets the command, the version, the seed and the runs in "settings". */
void outcome_set_command(evs_result *result, const char *command, const session *s);

/* Sets and reports "performance". */
void outcome_add_performance(evs_result *result, const session *s, double evaluations,
                             double point_evaluations);

/* Sets the evolution's sizes and its performance, reports the warnings, and finishes the result. */
evs_status outcome_finish(evs_result *result, session *s, const evolution *e, evs_result **out,
                          evs_error *error);

/* Starts a line of the report under a label, and returns the text to continue it in. */
text *outcome_line(evs_result *result, const char *label);

#endif

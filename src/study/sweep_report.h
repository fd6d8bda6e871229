/* What a sweep found: as JSON, for a terminal, and as the files of its folder. */
#ifndef STUDY_SWEEP_REPORT_H
#define STUDY_SWEEP_REPORT_H

#include "scheme/result.h"
#include "study/folder.h"
#include "study/grid.h"

/* Sets "cells" and "settings", the history if one was kept, and the table for people. */
void sweep_set_result(evs_result *result, const cell_grid *g, const char *problem_name, const session *s);

/* Starts the report, and fills it. */
void sweep_write_up(report *r, const cell_grid *g, const char *problem_name);

/* Fails if someone else's file has a name that the report needs. */
evs_status sweep_check_names(const folder *f, evs_error *error);

#endif

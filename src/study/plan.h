/* The study's plan: the sections that are asked for, and the experiments that they need. */
#ifndef STUDY_PLAN_H
#define STUDY_PLAN_H

#include "study/groups.h"

#include <evoscheme/study.h>

/* Checks the caller's plan, and fills in all down to `groups`. */
evs_status experiments_read_plan(experiments *x, const evs_study_plan *plan, evs_error *error);

/* Tells the session what a checkpoint must share. */
void experiments_describe(const experiments *x, session *s);

/* Lists the experiments of those groups. */
evs_status experiments_plan(experiments *x, uint64_t seed, evs_error *error);
void experiments_release(experiments *x);

#endif

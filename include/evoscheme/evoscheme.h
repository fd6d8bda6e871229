/* The whole public interface of libevoscheme.
 *
 * The library never prints, exits or keeps global state, so calls on different objects may run at once.
 *
 * Whatever the status, *result is afterwards either NULL or a result for evs_result_free. It is never NULL
 * with EVS_OK, and always with EVS_BAD_INPUT. Any call that returns a status can give EVS_BAD_INPUT, as for a
 * NULL that it does not allow, and EVS_SYSTEM_ERROR, which comes with the best so far when a checkpoint could
 * not be written. Each function names its other statuses. No call keeps a pointer that it was given.
 *
 * Settings structs start with a `size` member. Start each from its EVS_..._DEFAULTS initialiser and set
 * what you need: a later release may append members, and gives older callers the defaults for them. An older
 * library refuses a longer struct. */
#ifndef EVOSCHEME_EVOSCHEME_H
#define EVOSCHEME_EVOSCHEME_H

#include <evoscheme/catalogue.h>
#include <evoscheme/check.h>
#include <evoscheme/custom.h>
#include <evoscheme/defaults.h>
#include <evoscheme/design.h>
#include <evoscheme/evolve.h>
#include <evoscheme/export.h>
#include <evoscheme/read.h>
#include <evoscheme/result.h>
#include <evoscheme/scheme.h>
#include <evoscheme/search.h>
#include <evoscheme/spectrum.h>
#include <evoscheme/status.h>
#include <evoscheme/study.h>
#include <evoscheme/sweep.h>

#endif

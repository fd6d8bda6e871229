/* The whole public interface of libevoscheme.
 *
 * The library never prints, exits or keeps global state, so calls on different objects may run at once.
 *
 * Settings structs start with a `size` member. Start each from its EVS_..._DEFAULTS initialiser and set
 * what you need: a later release may append members, and gives older callers the defaults for them. */
#ifndef EVOSCHEME_EVOSCHEME_H
#define EVOSCHEME_EVOSCHEME_H

#include <evoscheme/catalogue.h>
#include <evoscheme/check.h>
#include <evoscheme/design.h>
#include <evoscheme/evolve.h>
#include <evoscheme/export.h>
#include <evoscheme/read.h>
#include <evoscheme/result.h>
#include <evoscheme/scheme.h>
#include <evoscheme/search.h>
#include <evoscheme/status.h>
#include <evoscheme/study.h>

#endif

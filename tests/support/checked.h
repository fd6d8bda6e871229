/* Schemes put through `check`, as typed, rounded or with a planted typo. */
#ifndef SUPPORT_CHECKED_H
#define SUPPORT_CHECKED_H

#include "scheme/scheme.h"

#include <jansson.h>
#include <stdint.h>

/* These fail the test if there is no such scheme. */
evs_scheme *scheme_named(const char *name_or_path);
evs_scheme *scheme_parsed(const char *typed);

void entry_retype(number *entry, const char *word);

/* Rounds every entry but the positions to that many significant digits. */
void scheme_round(evs_scheme *scheme, size_t digits);

/* The "analysis" of a check. Frees the scheme. */
json_t *analysis_of(evs_scheme *scheme);

double figure_of(const json_t *found, const char *key);
size_t suspect_count(const json_t *found);

/* A string of a suspect, counted from 0; empty if there is none. */
const char *suspect_word(const json_t *found, size_t rank, const char *key);

/* Whether a warning contains this. */
bool warns_of(const json_t *found, const char *words);

/* Mistypes one nonzero coefficient of a catalogue scheme, by its sign, a digit, or two swapped digits, and
 * counts the trials in which that entry is the first suspect. `names` ends with NULL. */
size_t planted_typos_found(const char *const *names, size_t trials, uint64_t seed);

#endif

/* What recognising a storage form shares with validating it. */
#ifndef FAMILIES_RUNGE_KUTTA_STORAGE_RECOGNISE_H
#define FAMILIES_RUNGE_KUTTA_STORAGE_RECOGNISE_H

#include "scheme/draft.h"

/* In all rows. */
size_t draft_entry_count(const draft_array *array);

/* The 2N form's A, or the 2R form's a. If it is wrapped over lines, it arrives as the matrix A. */
const draft_array *storage_first_list(const draft *d);

#endif

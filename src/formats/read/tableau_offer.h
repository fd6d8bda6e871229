/* From a program's tables to the arrays that the families are offered. */
#ifndef FORMATS_READ_TABLEAU_OFFER_H
#define FORMATS_READ_TABLEAU_OFFER_H

#include "formats/read/candidate.h"
#include "formats/read/roles.h"

/* Adds a table as it stands, with zeros for the entries that it leaves out. */
evs_status offer_table(const tables *all, const table *t, const char *label, bool from_zero, inventory *to);

/* Notes that the candidate uses all of a table. */
void note_table(const table *t, candidate *c);

/* Fills the candidate with the tableau of that matrix, or with a refusal. `is_one` is false if nothing speaks
 * for there being one. `stated` has the kind, and `select` may name the weights. */
evs_status tableau_offer(const tables *all, const table *matrix, const table **lists, size_t count,
                         const inventory *stated, const char *select, candidate *c, bool *is_one);

#endif

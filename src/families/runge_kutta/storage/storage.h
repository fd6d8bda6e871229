/* Explicit methods given by a recurrence in few registers. The form's entries are the scheme: A, b and bhat
 * follow from them, and so do the nodes that were not typed. recurrence.c states the forms. */
#ifndef FAMILIES_RUNGE_KUTTA_STORAGE_STORAGE_H
#define FAMILIES_RUNGE_KUTTA_STORAGE_STORAGE_H

#include "families/runge_kutta/storage/arrays.h"
#include "scheme/order/system.h"

/* The method with these coefficients of Williamson's form, and its tableau. The lists are equally long, and
 * a[0] is 0. NULL when memory ran out. */
evs_scheme *storage_new_2n(const numbers *a, const numbers *b);

/* The family's operations, for a draft in one of the forms. */
recognition storage_recognise(const draft *d);
evs_status storage_validate(const draft *d, evs_scheme *scheme);

/* Works out the tableau. Call it again whenever an entry of the form has changed. */
completed storage_derive(evs_scheme *scheme);

/* Puts the tableau's bhat in place of the form's, which held differences. */
void storage_take_embedded(evs_scheme *scheme);

/* Turns a system that was posed on the tableau into one on the form's entries, with the form's own identities
 * after the others. The tableau may be out of date. */
completed storage_relink(tree_system *s);

/* The uncertainty that the digits of the form leave in each entry of A, and then of b. The caller frees it.
 * NULL when memory ran out. */
double *storage_tableau_uncertainties(const evs_scheme *scheme, const rounding *r);

/* Raises the floor to those uncertainties, for figures that are computed from the tableau. */
completed storage_carry_rounding(const evs_scheme *scheme, rounding *r);

/* Warns if the draft has a tableau beside its form, and the two disagree by more than their digits. */
completed storage_compare(const draft *d, evs_scheme *scheme);

/* Says which form a scheme is in, or gives the 2N form of a plain tableau that has one. */
completed storage_add_form(const evs_scheme *scheme, const rounding *r, analysis *found);

/* Lays out the form's coefficients for people. */
void storage_print(text *out, const evs_scheme *scheme);

#endif

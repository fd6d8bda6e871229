/* What the exports add for a storage form. */
#ifndef FAMILIES_RUNGE_KUTTA_STORAGE_EXPORT_H
#define FAMILIES_RUNGE_KUTTA_STORAGE_EXPORT_H

#include "families/runge_kutta/storage/arrays.h"
#include "formats/export/format.h"

/* A function that takes a step in the form's own registers. */
void storage_write_step(text *out, const export_job *job, code_language language);

/* The stages of that function for the Shu-Osher form, one after another. Returns the number of work arrays
 * that they use, of which the first holds the slope. */
size_t shu_osher_write_stages(text *out, const evs_scheme *scheme, code_language language);

/* Writes the method in the class that NodePy has for its form. False if there is none that can run it. */
bool storage_write_nodepy(text *out, const export_job *job);

#endif

/* Writing a scheme as source code, as a table, or for an ODE solver. */
#ifndef EVOSCHEME_EXPORT_H
#define EVOSCHEME_EXPORT_H

#include <evoscheme/result.h>

#ifdef __cplusplus
extern "C" {
#endif

/* `format` is one of c, fortran, python, latex, csv, sundials, petsc, scipy, nodepy and diffrax. `identifier`
 * names the scheme in the code; NULL makes one from the scheme's name.
 *
 * The caller frees *result, whose text is the export alone. The JSON document has it as export.text, with any
 * doubts about the scheme in analysis.warnings. A format that cannot hold the scheme gives EVS_BAD_INPUT. */
EVS_API evs_status evs_export(const evs_scheme *scheme, const char *format, const char *identifier,
                              evs_result **result, evs_error *error);

#ifdef __cplusplus
}
#endif

#endif

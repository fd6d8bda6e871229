/* The schemes that are built in. */
#ifndef EVOSCHEME_CATALOGUE_H
#define EVOSCHEME_CATALOGUE_H

#include <evoscheme/result.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Lists each scheme's name, kind, order, size and credit. The caller frees *result, whose JSON has them under
 * "schemes". */
EVS_API evs_status evs_list(evs_result **result, evs_error *error);

#ifdef __cplusplus
}
#endif

#endif

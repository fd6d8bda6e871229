/* Reading a scheme: JSON, a drawn tableau, a listing or a stencil. The form is recognised from the content.
 *
 * On EVS_OK the caller frees *scheme; otherwise it is NULL, and the message is "NAME:LINE: cause". */
#ifndef EVOSCHEME_READ_H
#define EVOSCHEME_READ_H

#include <evoscheme/scheme.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Reads `length` bytes, such as {"A": [[0, 0], ["2/3", 0]], "b": [0.25, 0.75]}. `name` is what messages and
 * reports call the scheme, and may be NULL. */
EVS_API evs_status evs_scheme_parse(const void *bytes, size_t length, const char *name, evs_scheme **scheme,
                                    evs_error *error);

/* Reads a file, standard input for "-", or else the catalogue's scheme of that name. */
EVS_API evs_status evs_scheme_load(const char *file_or_name, evs_scheme **scheme, evs_error *error);

#ifdef __cplusplus
}
#endif

#endif

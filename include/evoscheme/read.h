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

/* What the content alone may not settle. */
typedef struct evs_read_settings {
    size_t size;
    const char *kind;   /* a kind, such as "rk" or "fd", or a storage form; NULL to recognise it */
    const char *select; /* the name of one of the file's schemes; NULL if it holds one */
} evs_read_settings;

#define EVS_READ_SETTINGS_DEFAULTS                                                                           \
    { sizeof(evs_read_settings), NULL, NULL }

/* The same two calls with settings, which may be NULL. */
EVS_API evs_status evs_scheme_parse_with(const void *bytes, size_t length, const char *name,
                                         const evs_read_settings *settings, evs_scheme **scheme,
                                         evs_error *error);
EVS_API evs_status evs_scheme_load_with(const char *file_or_name, const evs_read_settings *settings,
                                        evs_scheme **scheme, evs_error *error);

/* One array of a scheme, by rows. It has either `values` or `exact`. */
typedef struct evs_array {
    const char *name;         /* as in the JSON document, with a dot inside an object: "b", "explicit.A" */
    size_t rows;              /* 0 for a list, or for a lone number such as "derivative" */
    size_t columns;           /* the length of a row, or of the list */
    const double *values;     /* one that has 15 digits or fewer counts as typed with them */
    const char *const *exact; /* numbers or expressions: "1/6", "0.125", "sqrt(3)/6" */
} evs_array;

/* Makes a scheme of arrays. `name` is as above. `kind` is as in the settings, and may be NULL. */
EVS_API evs_status evs_scheme_from_arrays(const evs_array *arrays, size_t count, const char *name,
                                          const char *kind, evs_scheme **scheme, evs_error *error);

#ifdef __cplusplus
}
#endif

#endif

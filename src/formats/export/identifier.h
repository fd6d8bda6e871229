/* The name that a scheme has in exported code. */
#ifndef FORMATS_EXPORT_IDENTIFIER_H
#define FORMATS_EXPORT_IDENTIFIER_H

#include "formats/export/format.h"

/* With the longest suffix, this stays within the 63 characters that Fortran and C guarantee. */
enum { IDENTIFIER_LENGTH = 48 };

extern const char c_keywords[];
extern const char python_keywords[];

evs_status identifier_check(const char *identifier, const export_format *format, evs_error *error);

/* Makes an identifier that passes the check out of any name or path. */
void identifier_from_name(char identifier[IDENTIFIER_LENGTH + 1], const char *name,
                          const export_format *format);

#endif

/* The encoding of a file. */
#ifndef FORMATS_READ_DECODE_H
#define FORMATS_READ_DECODE_H

#include "scheme/source.h"

/* Turns UTF-8, UTF-16, UTF-32 or a legacy code page into printable ASCII, tabs and line feeds. Typographic
 * minus signs, spaces, rules and accents get plain spellings, and all else becomes '?'. */
evs_status source_decode(const source *from, const void *bytes, size_t length, text *plain);

#endif

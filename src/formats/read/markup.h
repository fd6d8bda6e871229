/* Taking comments, Markdown and LaTeX out of decoded text, while keeping count of its lines. */
#ifndef FORMATS_READ_MARKUP_H
#define FORMATS_READ_MARKUP_H

#include "formats/read/ascii.h"
#include "formats/read/tally.h"
#include "scheme/source.h"

/* The result has tabs between LaTeX cells, a/b for fractions, and [i,j] for subscripts. Numbers that
 * are taken out go into the tally. */
evs_status markup_strip(const source *from, const char *plain, text *bare, tally *account);

#endif

/* The names that people give to the parts of a scheme. */
#ifndef FORMATS_READ_LABELS_H
#define FORMATS_READ_LABELS_H

#include "formats/read/reading.h"

/* These continue the numbers of the arrays. */
enum { LABEL_DERIVATIVE = READING_ARRAYS, LABEL_INDEX, LABEL_REMARK, LABEL_NONE };

size_t label_of(const char *word, size_t length);

#endif

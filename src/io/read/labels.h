/* The names that people give to the parts of a scheme. */
#ifndef IO_READ_LABELS_H
#define IO_READ_LABELS_H

#include "io/read/draft.h"

/* These continue the numbers of the arrays. */
enum { LABEL_DERIVATIVE = SCHEME_ARRAYS, LABEL_INDEX, LABEL_REMARK, LABEL_NONE };

size_t label_of(const char *word, size_t length);

#endif

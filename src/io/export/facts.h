/* The whole numbers that go with a scheme's arrays in the c, fortran and python exports. */
#ifndef IO_EXPORT_FACTS_H
#define IO_EXPORT_FACTS_H

#include "io/export/format.h"

typedef struct fact {
    const char *name;
    size_t value;
} fact;

enum { MOST_FACTS = 3 };

/* Returns how many there are. */
size_t facts_of(const export_job *job, fact facts[MOST_FACTS]);

#endif

/* A user's own training data: evenly spaced columns x, f and derivative. */
#ifndef FORMATS_READ_SAMPLES_H
#define FORMATS_READ_SAMPLES_H

#include "scheme/source.h"

#include <stdint.h>

typedef struct sample {
    double x, f, derivative;
    size_t line;
} sample;

/* Start from {0}. */
typedef struct samples {
    source from;
    sample *at;
    size_t count;
    double step;
    uint64_t checksum; /* of the file's bytes */
    text passed_over;  /* a warning that names the numbers that were not used; may be empty */
} samples;

/* Whatever these return, the caller frees the samples. */
evs_status samples_parse(const void *bytes, size_t length, const char *name, samples *s, evs_error *error);
evs_status samples_load(const char *path, samples *s, evs_error *error);
void samples_free(samples *s);

#endif

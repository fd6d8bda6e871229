/* Measured figures, and the file that holds them. */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include <evoscheme/status.h>
#include <jansson.h>
#include <stdbool.h>

#define REPORT_FORMAT "evoscheme-bench/1"
#define COUNT_UNIT "instructions"

enum { NAME_BYTES = 128, MOST_REPORT_BYTES = 16 << 20 };

/* A name is empty, and a count 0, where it is not known. */
typedef struct machine {
    char commit[NAME_BYTES];
    char cpu[NAME_BYTES];
    char compiler[NAME_BYTES];
    char kernels[NAME_BYTES];
    size_t threads;
    double core_gauge; /* plain code's share of the FMA peak: it falls while a sibling thread is busy */
    bool dirty;
    bool intel;
} machine;

typedef struct figure {
    char name[NAME_BYTES];
    char unit[NAME_BYTES];
    char yardstick[NAME_BYTES]; /* empty for none; the ratio is then 1 */
    double median;
    double spread; /* the interquartile range over the median */
    double ratio;
    double ratio_error;           /* the standard error of the ratio, as a share of it */
    double ratio_low, ratio_high; /* or its 99% interval; 0 for none */
    double target; /* the least ratio that is wanted, or without a yardstick the least median; 0 for none */
    size_t samples;
    size_t gave_up;   /* samples that ran out of time, and count as the time they had */
    bool disturbed;   /* it needed cores that were not free */
    bool own_kernels; /* it does not depend on the machine's default kernel set */
    double tolerance; /* the share by which the ratio may fall; 0 for the default */
} figure;

/* Start from {0}. */
typedef struct report {
    machine machine;
    figure *figures;
    size_t count;
} report;

static inline bool figure_meets_target(const figure *f) {
    return (f->yardstick[0] ? f->ratio : f->median) >= f->target;
}

const figure *report_find(const report *r, const char *name);

evs_status report_add(report *r, const figure *f, evs_error *error);

/* NULL when memory ran out. */
json_t *report_to_json(const report *r);

/* `source` names the text in messages. Unknown keys are ignored. Free the report after a failure too. */
evs_status report_parse(report *r, const char *bytes, size_t count, const char *source, evs_error *error);
evs_status report_read(report *r, const char *path, evs_error *error);

void report_free(report *r);

#endif

/* Whether figures have got worse. Only ratios and counts are judged, because they outlast a busy machine. */
#ifndef BENCH_COMPARE_H
#define BENCH_COMPARE_H

#include "base/text.h"
#include "bench/report.h"

typedef enum verdict {
    VERDICT_UNMATCHED,    /* it has no yardstick, or no earlier figure */
    VERDICT_INCOMPARABLE, /* the machines differ, or cores were not free */
    VERDICT_HOLDS,
    VERDICT_UNCLEAR, /* it fell by more than the tolerance, but within its noise */
    VERDICT_WORSE
} verdict;

verdict compare_figure(const report *before, const machine *now, const figure *f);

/* Describes the differences in `out`. EVS_GOAL_NOT_MET if a figure is worse, and EVS_BAD_INPUT if the reports
 * share none. */
evs_status compare_reports(const report *before, const report *now, text *out, evs_error *error);

/* Likewise for counts of instructions. With another compiler nothing is judged, and `out` says so. */
evs_status compare_counts(const report *before, const report *now, text *out, evs_error *error);

/* Refuses a report that holds no counts, or a count that is not above 0. `source` names it. */
evs_status check_counts(const report *r, const char *source, evs_error *error);

#endif

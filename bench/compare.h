/* Whether figures have got worse. Only ratios are judged, because they outlast a busy machine. */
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

#endif

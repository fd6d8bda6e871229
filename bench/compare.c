#include "bench/compare.h"

#include "base/error.h"
#include "base/table.h"

#include <math.h>
#include <string.h>

/* Between the drift of a ratio from one process to the next and the 13% that a 15% slowdown takes off it. */
static const double default_tolerance = 0.08;
static const double standard_errors = 3;

static bool differ(const char *before, const char *now) {
    return before[0] && now[0] && strcmp(before, now) != 0;
}

/* Work on a core's other hardware thread slows unlike code by unlike amounts, and so moves ratios too. This
 * is the share by which it may have, on top of the usual drift, or 0 where the gauge moved no more than it
 * does on a quiet machine. */
static double crowding(const machine *before, const machine *now) {
    const double least = fmin(before->core_gauge, now->core_gauge);
    const double change = least > 0 ? 1 - least / fmax(before->core_gauge, now->core_gauge) : 0;
    return change > 0.15 && !differ(before->kernels, now->kernels) ? change + default_tolerance : 0;
}

verdict compare_figure(const report *before, const machine *now, const figure *f) {
    const figure *old = report_find(before, f->name);
    if (!old || !f->yardstick[0] || differ(old->yardstick, f->yardstick))
        return VERDICT_UNMATCHED;
    if (differ(before->machine.cpu, now->cpu) || old->disturbed || f->disturbed ||
        (differ(before->machine.kernels, now->kernels) && !f->own_kernels))
        return VERDICT_INCOMPARABLE;
    const double fall = 1 - f->ratio / old->ratio;
    if (fall <= (f->tolerance > 0 ? f->tolerance : default_tolerance))
        return VERDICT_HOLDS;
    if (fall <= crowding(&before->machine, now))
        return VERDICT_UNCLEAR;
    return log(old->ratio / f->ratio) > standard_errors * hypot(old->ratio_error, f->ratio_error)
               ? VERDICT_WORSE
               : VERDICT_UNCLEAR;
}

static void describe_machines(const machine *before, const machine *now, text *out) {
    if (differ(before->cpu, now->cpu))
        text_printf(out, "The CPUs differ (%s then, %s now), so no figure is judged.\n", before->cpu,
                    now->cpu);
    if (differ(before->kernels, now->kernels))
        text_printf(out, "The kernel sets differ (%s then, %s now), so whole runs are not judged.\n",
                    before->kernels, now->kernels);
    if (!differ(before->cpu, now->cpu) && crowding(before, now) > 0)
        text_printf(out,
                    "One run shared its core with other work, so falls of up to %.0f%% count as noise.\n",
                    100 * crowding(before, now));
    if (differ(before->compiler, now->compiler))
        text_printf(out, "The compilers differ (%s then, %s now).\n", before->compiler, now->compiler);
}

evs_status compare_reports(const report *before, const report *now, text *out, evs_error *error) {
    static const char *const words[] = {"", "not judged", "holds", "within the noise", "WORSE"};
    size_t tally[VERDICT_WORSE + 1] = {0};
    table t = {0};
    text_add(table_left(&t), "Figure");
    text_add(table_right(&t), "Ratio then");
    text_add(table_right(&t), "now");
    text_add(table_right(&t), "Change");
    table_end_row(&t);
    table_rule(&t);
    for (size_t i = 0; i < now->count; i++) {
        const figure *f = &now->figures[i];
        const verdict v = compare_figure(before, &now->machine, f);
        tally[v]++;
        if (v == VERDICT_UNMATCHED)
            continue;
        const double old = report_find(before, f->name)->ratio;
        text_add(table_left(&t), f->name);
        text_printf(table_right(&t), "%.3g", old);
        text_printf(table_right(&t), "%.3g", f->ratio);
        text_printf(table_right(&t), "%+.1f%%", 100 * (f->ratio / old - 1));
        text_add(table_left(&t), words[v]);
        table_end_row(&t);
    }
    table_finish(&t, out);
    text_printf(out, "\n%zu hold, %zu within the noise, %zu worse, %zu not judged.\n", tally[VERDICT_HOLDS],
                tally[VERDICT_UNCLEAR], tally[VERDICT_WORSE], tally[VERDICT_INCOMPARABLE]);
    describe_machines(&before->machine, &now->machine, out);
    if (tally[VERDICT_UNMATCHED] == now->count)
        return REFUSE(error, "the file to compare with has none of the ratios that were measured");
    if (tally[VERDICT_WORSE])
        return FAIL(error, EVS_GOAL_NOT_MET, "figures worse beyond the noise: %zu", tally[VERDICT_WORSE]);
    return EVS_OK;
}

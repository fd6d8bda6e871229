#include "bench/print.h"

#include "base/table.h"
#include "bench/headline.h"
#include "bench/interval.h"

#include <string.h>

static void add_magnitude(text *out, double value) {
    static const char *const prefixes[] = {"", " k", " M", " G", " T"};
    size_t i = 0;
    for (; value >= 999.5 && i + 1 < sizeof prefixes / sizeof *prefixes; i++)
        value /= 1000;
    text_printf(out, "%.3g%s", value, prefixes[i]);
}

static void add_row(table *t, const figure *f) {
    text_add(table_left(t), f->name);
    add_magnitude(table_right(t), f->median);
    text_add(table_left(t), f->unit);
    text_printf(table_right(t), "%.1f%%", 100 * f->spread);
    text *ratio = table_right(t);
    if (f->yardstick[0])
        text_printf(ratio, "%.*f", f->ratio < 10 ? 3 : 1, f->ratio);
    const char *within_suite = strchr(f->yardstick, '/');
    text_add(table_left(t), within_suite ? within_suite + 1 : f->yardstick);
    text *remark = table_left(t);
    if (f->target > 0)
        text_printf(remark, "%.3g %s", f->target, figure_meets_target(f) ? "met" : "MISSED");
    if (f->disturbed)
        text_add(remark, " (cores were busy)");
    if (f->gave_up)
        text_printf(remark, "never arrived in %zu of %zu: a lower bound", f->gave_up, f->samples);
    table_end_row(t);
}

static void add_machine(const machine *m, text *out) {
    text_printf(out, "%s, %zu thread%s, %s kernels, %s, commit %s%s\n\n", m->cpu[0] ? m->cpu : "Unknown CPU",
                m->threads, m->threads == 1 ? "" : "s", m->kernels, m->compiler,
                m->commit[0] ? m->commit : "unknown", m->dirty ? " with changes" : "");
}

void print_counts(const report *r, text *out) {
    add_machine(&r->machine, out);
    table t = {0};
    text_add(table_left(&t), "Figure");
    text_add(table_right(&t), "Instructions");
    table_end_row(&t);
    table_rule(&t);
    for (size_t i = 0; i < r->count; i++) {
        text_add(table_left(&t), r->figures[i].name);
        text_add_count(table_right(&t), (unsigned long long)r->figures[i].median);
        table_end_row(&t);
    }
    table_finish(&t, out);
}

void print_against(const report *r, text *out) {
    add_machine(&r->machine, out);
    text_printf(out, "Speed over that of commit %s; above 1 is faster now.\n\n", r->figures[0].yardstick);
    table t = {0};
    text_add(table_left(&t), "Figure");
    static const char *const headings[] = {"Seconds", "Speed", "99% interval", "Pairs"};
    for (size_t i = 0; i < sizeof headings / sizeof *headings; i++)
        text_add(table_right(&t), headings[i]);
    table_end_row(&t);
    table_rule(&t);
    for (const figure *f = r->figures; f < r->figures + r->count; f++) {
        const verdict v = interval_verdict(interval_of_figure(f));
        text_add(table_left(&t), f->name);
        text_printf(table_right(&t), "%.3f", f->median);
        text_printf(table_right(&t), "%.3f", f->ratio);
        text_printf(table_right(&t), "%.3f to %.3f", f->ratio_low, f->ratio_high);
        text_printf(table_right(&t), "%zu", f->samples);
        text_add(table_left(&t), v == VERDICT_WORSE ? "SLOWER" : v == VERDICT_HOLDS ? "holds" : "unclear");
        table_end_row(&t);
    }
    table_finish(&t, out);
}

void print_report(const report *r, text *out) {
    add_machine(&r->machine, out);
    headline_add(r, out);
    table t = {0};
    static const char *const headings[] = {"Figure", "Median", "Unit", "Spread", "Ratio", "To", "Target"};
    for (size_t i = 0; i < sizeof headings / sizeof *headings; i++)
        text_add(i == 1 || i == 3 || i == 4 ? table_right(&t) : table_left(&t), headings[i]);
    table_end_row(&t);
    for (size_t i = 0; i < r->count; i++) {
        const char *name = r->figures[i].name;
        if (i == 0 || strncmp(name, r->figures[i - 1].name, strcspn(name, "/") + 1) != 0)
            table_rule(&t);
        add_row(&t, &r->figures[i]);
    }
    table_finish(&t, out);
}

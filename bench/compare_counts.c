#include "base/error.h"
#include "base/table.h"
#include "bench/compare.h"

#include <string.h>

/* A rerun moves a count by a small part of this. */
static const double tolerance_percent = 2;

/* Past this a double no longer holds every whole number. */
static const double most_instructions = 0x1p53;

static const figure *find_count(const report *r, const char *name) {
    const figure *f = report_find(r, name);
    return f && strcmp(f->unit, COUNT_UNIT) == 0 ? f : NULL;
}

evs_status check_counts(const report *r, const char *source, evs_error *error) {
    size_t counts = 0;
    for (const figure *f = r->figures; f < r->figures + r->count; f++) {
        if (strcmp(f->unit, COUNT_UNIT) != 0)
            continue;
        if (!(f->median >= 1 && f->median <= most_instructions))
            return REFUSE(error, "%s: \"median\" of %s must be a count from 1 to 2^53", source, f->name);
        counts++;
    }
    return counts ? EVS_OK : REFUSE(error, "%s holds no counts; --counts --out FILE writes them", source);
}

static void add_count(table *t, const figure *f) {
    text *cell = table_right(t);
    if (f)
        text_add_count(cell, (unsigned long long)f->median);
}

static double percent_more(const figure *old, const figure *f) {
    return 100 * (f->median - old->median) / old->median;
}

/* One of the figures may be NULL. */
static void add_row(table *t, const figure *old, const figure *f, const char *remark) {
    text_add(table_left(t), f ? f->name : old->name);
    add_count(t, old);
    add_count(t, f);
    text *change = table_right(t);
    if (old && f)
        text_printf(change, "%+.2f%%", percent_more(old, f));
    text_add(table_left(t), remark);
    table_end_row(t);
}

evs_status compare_counts(const report *before, const report *now, text *out, evs_error *error) {
    const bool judged = strcmp(before->machine.compiler, now->machine.compiler) == 0;
    size_t shared = 0, worse = 0, outdated = 0;
    const figure *worst = NULL;
    double most = 0;
    table t = {0};
    text_add(table_left(&t), "Figure");
    text_add(table_right(&t), "Instructions then");
    text_add(table_right(&t), "now");
    text_add(table_right(&t), "Change");
    table_end_row(&t);
    table_rule(&t);
    for (const figure *f = now->figures; f < now->figures + now->count; f++) {
        const figure *old = find_count(before, f->name);
        const double more = old ? percent_more(old, f) : 0;
        const bool rose = judged && more >= tolerance_percent, fell = judged && more <= -tolerance_percent;
        shared += old != NULL;
        worse += rose;
        outdated += fell || !old;
        if (rose && more > most) {
            most = more;
            worst = f;
        }
        add_row(&t, old, f, !old ? "new" : rose ? "MORE WORK" : fell ? "less work" : "");
    }
    for (const figure *old = before->figures; old < before->figures + before->count; old++)
        if (find_count(before, old->name) && !report_find(now, old->name)) {
            outdated++;
            add_row(&t, old, NULL, "no longer counted");
        }
    table_finish(&t, out);
    if (!shared)
        return REFUSE(error, "the file to compare with has none of the counts that were measured");
    if (!judged) {
        text_printf(out, "\nThe compilers differ (%s then, %s now), so no count is judged.\n",
                    before->machine.compiler[0] ? before->machine.compiler : "unknown",
                    now->machine.compiler);
        return EVS_OK;
    }
    text_printf(out, "\n%zu hold, %zu rose by %g%% or more.\n", shared - worse, worse, tolerance_percent);
    if (worse || outdated)
        text_add(out, "If the changes are meant, renew the file with --counts --out FILE.\n");
    if (worst)
        return FAIL(error, EVS_GOAL_NOT_MET, "%s takes %.1f%% more instructions; counts that rose: %zu",
                    worst->name, most, worse);
    return EVS_OK;
}

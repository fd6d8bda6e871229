#include "bench/headline.h"

#include "base/table.h"

static const struct {
    const char *key, *title;
    const char *share; /* the figure whose ratio is a share of the peak */
} workloads[] = {{"central6", "Central 6", "points"},
                 {"ab5", "Adams-Bashforth 5", "points"},
                 {"rk6", "Order 5 in 6 stages", "multiplications"}};

typedef enum shown { MILLIONS, SHARE, TIMES } shown;

static const struct column {
    const char *heading, *suite, *name;
    shown as;
} columns[] = {{"Million points/s", "runs", "points", MILLIONS},
               {"Of FMA peak", "runs", NULL, SHARE},
               {"x plain C", "runs", "evaluations", TIMES},
               {"x pagmo de", "peers", "against-pagmo-de", TIMES},
               {"x sade", "peers", "against-pagmo-sade", TIMES},
               {"x SciPy", "peers", "against-scipy-vectorized", TIMES}};

enum { WORKLOADS = sizeof workloads / sizeof *workloads, COLUMNS = sizeof columns / sizeof *columns };

static const figure *find(const report *r, size_t row, const struct column *c) {
    char name[NAME_BYTES];
    snprintf(name, sizeof name, "%s/%s/%s", c->suite, workloads[row].key,
             c->as == SHARE ? workloads[row].share : c->name);
    return report_find(r, name);
}

static void add_value(text *cell, const figure *f, shown as) {
    if (!f)
        return;
    if (as == MILLIONS)
        text_add_count(cell, (unsigned long long)(f->median / 1e6 + 0.5));
    else if (as == SHARE)
        text_printf(cell, "%.0f%%", 100 * f->ratio);
    else
        text_printf(cell, "%.*f", f->ratio < 10, f->ratio);
}

void headline_add(const report *r, text *out) {
    const struct column *filled[COLUMNS];
    size_t count = 0;
    for (const struct column *c = columns; c < columns + COLUMNS; c++)
        for (size_t row = 0; row < WORKLOADS; row++)
            if (find(r, row, c)) {
                filled[count++] = c;
                break;
            }
    if (!count)
        return;
    table t = {0};
    text_add(table_left(&t), "One thread");
    for (size_t i = 0; i < count; i++)
        text_add(table_right(&t), filled[i]->heading);
    table_end_row(&t);
    table_rule(&t);
    for (size_t row = 0; row < WORKLOADS; row++) {
        text_add(table_left(&t), workloads[row].title);
        for (size_t i = 0; i < count; i++)
            add_value(table_right(&t), find(r, row, filled[i]), filled[i]->as);
        table_end_row(&t);
    }
    table_finish(&t, out);
    text_add(out, "\n");
}

#include "bench/history.h"

#include "base/error.h"
#include "base/file.h"
#include "base/plot.h"
#include "base/process.h"

#include <stdlib.h>
#include <string.h>

#define BASELINE "bench/baseline.json"

enum { COLUMNS = 4, PANEL_WIDTH = 340, PANEL_HEIGHT = 200, MOST_TICS = 3 };

typedef struct version {
    char commit[65];
    char date[11];
    report report;
} version;

typedef struct history {
    version *versions;
    size_t count;
} history;

/* A version that cannot be read is left out, since a commit cannot be mended. */
static evs_status add_version(history *h, const char *repository, const char *line, evs_error *error) {
    version *grown = realloc(h->versions, (h->count + 1) * sizeof *grown);
    if (!grown)
        return OUT_OF_MEMORY(error);
    h->versions = grown;
    version *v = memset(&grown[h->count], 0, sizeof *v);
    sscanf(line, "%64s %10s", v->commit, v->date);
    char object[NAME_BYTES];
    snprintf(object, sizeof object, "%s:./" BASELINE, v->commit);
    text contents = {0};
    process git = {.arguments = (const char *const[]){"git", "show", object, NULL}, .folder = repository};
    const evs_status status = process_run(&git, &contents, error);
    if (status == EVS_OK &&
        report_parse(&v->report, text_string(&contents), contents.length, object, error) == EVS_OK) {
        h->count++;
    } else {
        if (status == EVS_OK)
            fprintf(stderr, "evoscheme-bench: leaving out %s\n", error->message);
        report_free(&v->report);
    }
    text_free(&contents);
    return status;
}

static evs_status read_history(history *h, const char *repository, evs_error *error) {
    text log = {0};
    process git = {.arguments =
                       (const char *const[]){"git", "log", "--reverse", "--no-show-signature",
                                             "--diff-filter=AM", "--format=%h %cs", "--", BASELINE, NULL},
                   .folder = repository};
    evs_status status = process_run(&git, &log, error);
    char *rest = NULL;
    for (char *line = log.data ? strtok_r(log.data, "\n", &rest) : NULL; line && status == EVS_OK;
         line = strtok_r(NULL, "\n", &rest))
        status = add_version(h, repository, line, error);
    text_free(&log);
    return status;
}

/* A spreadsheet would run a field that starts like a formula. */
static void add_field(text *csv, const char *words) {
    text_add(csv, words[0] && strchr("=+-@", words[0]) ? "\"'" : "\"");
    for (const char *c = words; *c; c++)
        text_repeat(csv, *c, *c == '"' ? 2 : 1);
    text_add(csv, "\",");
}

static void write_csv(const history *h, text *csv) {
    text_add(csv, "commit,date,cpu,kernels,name,unit,median,spread,ratio\n");
    for (const version *v = h->versions; v < h->versions + h->count; v++)
        for (const figure *f = v->report.figures; f < v->report.figures + v->report.count; f++) {
            text_printf(csv, "%s,%s,", v->commit, v->date);
            add_field(csv, v->report.machine.cpu);
            add_field(csv, v->report.machine.kernels);
            add_field(csv, f->name);
            add_field(csv, f->unit);
            text_printf(csv, "%.6g,%.6g,%.6g\n", f->median, f->spread, f->ratio);
        }
}

static void add_panel(const history *h, const figure *latest, text *script) {
    double highest = latest->target;
    text_add(script, "$ratios << END\n");
    for (size_t i = 0; i < h->count; i++) {
        const figure *f = report_find(&h->versions[i].report, latest->name);
        if (f) {
            text_printf(script, "%zu,%.6g\n", i, f->ratio);
            highest = f->ratio > highest ? f->ratio : highest;
        }
    }
    text_add(script, "END\nset title ");
    plot_quote(script, latest->name);
    text_printf(script, "\nplot [][0:%.6g] $ratios using 1:2 with linespoints linetype 1 pointtype 7",
                1.15 * highest);
    if (latest->target > 0)
        text_printf(script, ", %.6g linetype 2 dashtype 2", latest->target);
    text_add(script, "\n");
}

static bool has_ratio(const figure *f) {
    return f->yardstick[0] || f->ratio != 1;
}

/* One panel for each ratio of the latest version. */
static evs_status write_script(const history *h, text *script, evs_error *error) {
    const report *latest = &h->versions[h->count - 1].report;
    int panels = 0;
    for (size_t i = 0; i < latest->count; i++)
        panels += has_ratio(&latest->figures[i]);
    if (!panels)
        return REFUSE(error, BASELINE " holds no ratios to plot");
    const int rows = (panels + COLUMNS - 1) / COLUMNS;
    plot_start(script, COLUMNS * PANEL_WIDTH, rows * PANEL_HEIGHT + 40);
    text_printf(script, "unset key\nset xrange [-0.5:%zu.5]\nset xtics (", h->count - 1);
    const size_t stride = (h->count + MOST_TICS - 1) / MOST_TICS;
    for (size_t i = (h->count - 1) % stride; i < h->count; i += stride) {
        plot_quote(script, h->versions[i].commit);
        text_printf(script, " %zu%s", i, i + 1 < h->count ? ", " : ")\n");
    }
    text_printf(script,
                "set multiplot layout %d,%d title 'Ratio to the yardstick, by commit (higher is better; "
                "dashed: target)'\n",
                rows, COLUMNS);
    for (size_t i = 0; i < latest->count; i++)
        if (has_ratio(&latest->figures[i]))
            add_panel(h, &latest->figures[i], script);
    text_add(script, "unset multiplot\n");
    return EVS_OK;
}

evs_status history_plot(const char *repository, const char *svg_path, const char *csv_path,
                        evs_error *error) {
    history h = {0};
    text csv = {0}, script = {0}, svg = {0};
    evs_status status = read_history(&h, repository, error);
    if (status == EVS_OK && h.count == 0)
        status = REFUSE(error, "git has no readable version of " BASELINE);
    if (status == EVS_OK) {
        write_csv(&h, &csv);
        status = csv.failed ? OUT_OF_MEMORY(error) : file_write(csv_path, csv.data, csv.length, error);
    }
    if (status == EVS_OK)
        status = write_script(&h, &script, error);
    if (status == EVS_OK)
        status = plot_run(&script, NULL, &svg, NULL, error);
    if (status == EVS_OK)
        status = file_write(svg_path, svg.data, svg.length, error);
    for (size_t i = 0; i < h.count; i++)
        report_free(&h.versions[i].report);
    free(h.versions);
    text_free(&csv);
    text_free(&script);
    text_free(&svg);
    return status;
}

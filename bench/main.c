#include "base/error.h"
#include "base/file.h"
#include "base/json.h"
#include "bench/against.h"
#include "bench/compare.h"
#include "bench/counts.h"
#include "bench/history.h"
#include "bench/machine.h"
#include "bench/options.h"
#include "bench/print.h"

#include <string.h>

enum { MOST_REMEASUREMENTS = 4 };

static evs_status show_history(const options *o, evs_error *error) {
    const char *svg = o->out ? o->out : EVS_BUILD_DIR "/bench-history.svg";
    const char *ending = strrchr(svg, '.');
    if (!ending || strcmp(ending, ".svg") != 0)
        return REFUSE(error, "with --history, --out must end in .svg");
    TRY(file_probe(svg, error));
    text csv = {0};
    text_printf(&csv, "%.*s.csv", (int)(ending - svg), svg);
    const evs_status status =
        csv.failed ? OUT_OF_MEMORY(error) : history_plot(EVS_SOURCE_DIR, svg, csv.data, error);
    if (status == EVS_OK)
        printf("%s\n%s\n", svg, csv.data);
    text_free(&csv);
    return status;
}

static void add_suites(bench *b, const options *o) {
    for (size_t i = 0; i < suite_count && b->status == EVS_OK; i++) {
        const suite *s = &suites[i];
        if (o->only
                ? o->named[i]
                : o->all || !s->is_long || (o->peers && (s->add == suite_arrival || s->add == suite_race))) {
            b->repeats = o->quick ? 1 + s->repeats / 15 : s->repeats;
            s->add(b);
        }
    }
}

/* A burst of other work can spoil a case's samples, so those that look worse get more before they count. */
static evs_status remeasure_suspects(bench *b, const report *before, report *now) {
    for (size_t attempt = 0; attempt < MOST_REMEASUREMENTS; attempt++) {
        size_t suspects = 0;
        const figure *f = now->figures;
        for (bench_case *c = b->cases; c; c = c->next, f++) {
            c->wanted = compare_figure(before, &now->machine, f) >= VERDICT_UNCLEAR;
            suspects += c->wanted;
        }
        if (!suspects)
            break;
        fprintf(stderr, "evoscheme-bench: measuring again the figures that look worse: %zu\n", suspects);
        TRY(bench_measure(b));
        TRY(bench_report(b, now));
    }
    return EVS_OK;
}

static evs_status publish(const options *o, const report *now, evs_error *error) {
    text data = {0}, listing = {0};
    json_t *document = report_to_json(now);
    if (document)
        json_format(&data, document);
    if (data.length && data.data[data.length - 1] != '\n')
        text_add(&data, "\n");
    if (o->against)
        print_against(now, &listing);
    else if (!o->counts)
        print_report(now, &listing);
    else if (!o->compare) /* the comparison lists them */
        print_counts(now, &listing);
    evs_status status = !document || data.failed || listing.failed ? OUT_OF_MEMORY(error) : EVS_OK;
    if (status == EVS_OK && o->out)
        status = file_write(o->out, data.data, data.length, error);
    fputs(text_string(o->json ? &data : &listing), stdout);
    json_decref(document);
    text_free(&data);
    text_free(&listing);
    return status;
}

static evs_status time_suites(bench *b, const options *o, const report *before, report *now) {
    b->gauge = core_gauge(b);
    add_suites(b, o);
    TRY(bench_measure(b));
    TRY(bench_report(b, now));
    return o->compare ? remeasure_suspects(b, before, now) : EVS_OK;
}

static evs_status measure(bench *b, const options *o, report *before, report *now) {
    if (o->compare)
        TRY(report_read(before, o->compare, &b->error));
    if (o->compare && o->counts)
        TRY(check_counts(before, o->compare, &b->error));
    if (o->out)
        TRY(file_probe(o->out, &b->error));
    b->machine = machine_describe();
    b->quick = o->quick;
    TRY(o->against  ? against_measure(b, o->against, now)
        : o->counts ? counts_measure(b, now)
                    : time_suites(b, o, before, now));
    TRY(publish(o, now, &b->error));
    if (o->against)
        return against_judge(now, &b->error);
    if (!o->compare)
        return EVS_OK;
    text differences = {0};
    const evs_status status =
        (o->counts ? compare_counts : compare_reports)(before, now, &differences, &b->error);
    fprintf(o->json ? stderr : stdout, "\nAgainst %s:\n\n%s", o->compare, text_string(&differences));
    text_free(&differences);
    return status;
}

int main(int count, char **words) {
    options o = {0};
    bench b = {0};
    report before = {0}, now = {0};
    const bool is_counted = count == 2 && strcmp(words[1], COUNTED_ARGUMENT) == 0;
    evs_status status = is_counted ? counts_do_work(&b) : options_read(&o, count, words, &b.error);
    if (status == EVS_OK && o.help)
        options_print_help();
    else if (status == EVS_OK && !is_counted)
        status = o.history ? show_history(&o, &b.error) : measure(&b, &o, &before, &now);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == EVS_OK)
        status = FAIL(&b.error, EVS_SYSTEM_ERROR, "cannot write to standard output");
    if (status != EVS_OK)
        fprintf(stderr, "evoscheme-bench: %s\n", b.error.message);
    report_free(&before);
    report_free(&now);
    bench_free(&b);
    return (int)status;
}

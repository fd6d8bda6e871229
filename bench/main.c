#include "base/error.h"
#include "bench/compare.h"
#include "bench/counts.h"
#include "bench/history.h"
#include "bench/machine.h"
#include "bench/print.h"
#include "bench/program.h"
#include "bench/suites.h"
#include "io/file.h"
#include "io/json.h"

#include <getopt.h>
#include <string.h>

static const struct suite {
    const char *name;
    void (*add)(bench *b);
    size_t repeats;
    bool is_long; /* runs only with --all or --only */
    const char *summary;
} suites[] = {
    {"kernels", suite_kernels, 101, false, "the FMA peak, and each kernel alone on each instruction set"},
    {"runs", suite_runs, 61, false, "whole runs on one thread, against plain C and the FMA peak"},
    {"phases", suite_phases, 15, false, "where a generation's time goes, and the thread limit it implies"},
    {"threads", suite_threads, 31, false, "one thread up to all, and more threads than cores"},
    {"scaling", suite_scaling, 31, false, "ten times the population, and ten times the points"},
    {"peers", suite_peers, 7, false, "throughput against pagmo and SciPy, where installed"},
    {"arrival", suite_arrival, 5, true, "time to the same residual as pagmo and SciPy, where installed"},
    {"jobs", suite_jobs, 3, true, "default commands on one thread, on all, and on too many"},
    {"check", suite_check, 5, true, "checking each order-10 tableau of the catalogue"},
    {"design", suite_design, 20, true, "design rk at orders 5 to 10, and against SciPy, where installed"},
    {"stencils", suite_stencils, 5, true, "design fd on 41 points"},
    {"goals", suite_goals, 1, true, "Runge-Kutta designs, which must reach their targets"},
    {"ranks", suite_ranks, 1, true, "the 100 six-stage runs on two MPI ranks, where installed"},
    {"study", suite_study, 1, true, "the whole study, on all threads"},
};

enum { SUITES = sizeof suites / sizeof *suites, MOST_REMEASUREMENTS = 4 };

typedef struct options {
    bool named[SUITES];
    bool only, all, quick, json, history, peers, counts, help;
    const char *out;
    const char *compare;
} options;

static void print_help(void) {
    puts("Usage: ./run bench [OPTIONS]\n\n"
         "Measures evoscheme's speed, in about a minute. docs/benchmarks.md has the method.\n\n"
         "  --only SUITE[,...]  only these suites\n"
         "  --all               the long suites too\n"
         "  --quick             a few seconds, to see that it runs; the figures are rough\n"
         "  --json              print the data instead of the table\n"
         "  --out FILE          also write the data, whole or not at all\n"
         "  --compare FILE      exit 1 if a ratio is worse than in FILE beyond the noise\n"
         "  --counts            count instructions under Valgrind; --compare then exits 1 at 2% more\n"
         "  --history           plot the git history of bench/baseline.json; --out names the SVG\n"
         "  --peers             have ./run install pagmo and SciPy, and add the arrival suite\n"
         "  --help\n\nSuites:");
    for (const struct suite *s = suites; s < suites + SUITES; s++)
        printf("  %-9s %s%s\n", s->name, s->summary, s->is_long ? " (long)" : "");
}

static evs_status name_suites(options *o, const char *list, evs_error *error) {
    o->only = true;
    do {
        const size_t length = strcspn(list, ",");
        size_t i = 0;
        while (i < SUITES && (strlen(suites[i].name) != length || strncmp(suites[i].name, list, length) != 0))
            i++;
        if (i == SUITES)
            return REFUSE(error, "there is no suite \"%.*s\"; --help lists them", (int)length, list);
        o->named[i] = true;
        list += length;
    } while (*list++);
    return EVS_OK;
}

static evs_status read_options(options *o, int count, char **words, evs_error *error) {
    static const struct option known[] = {{"only", required_argument, NULL, 'n'},
                                          {"all", no_argument, NULL, 'a'},
                                          {"quick", no_argument, NULL, 'q'},
                                          {"json", no_argument, NULL, 'j'},
                                          {"out", required_argument, NULL, 'o'},
                                          {"compare", required_argument, NULL, 'c'},
                                          {"history", no_argument, NULL, 'y'},
                                          {"peers", no_argument, NULL, 'p'},
                                          {"help", no_argument, NULL, 'h'},
                                          {"counts", no_argument, NULL, 'i'},
                                          {NULL, 0, NULL, 0}};
    for (int at = optind, key; (key = getopt_long(count, words, "+:h", known, NULL)) != -1; at = optind) {
        if (key == ':')
            return REFUSE(error, "%s needs a value", words[at]);
        if (key == '?')
            return REFUSE(error, "unknown option %s; --help lists them", words[at]);
        if (key == 'n')
            TRY(name_suites(o, optarg, error));
        o->out = key == 'o' ? optarg : o->out;
        o->compare = key == 'c' ? optarg : o->compare;
        o->all |= key == 'a';
        o->quick |= key == 'q';
        o->json |= key == 'j';
        o->history |= key == 'y';
        o->peers |= key == 'p';
        o->counts |= key == 'i';
        o->help |= key == 'h';
    }
    if (optind < count)
        return REFUSE(error, "unexpected argument %s", words[optind]);
    if (o->only && o->all)
        return REFUSE(error, "give --only or --all, not both");
    if (o->history && (o->only || o->all || o->quick || o->json || o->peers || o->compare || o->counts))
        return REFUSE(error, "--history measures nothing, and takes only --out");
    if (o->counts && (o->only || o->all || o->quick || o->peers))
        return REFUSE(error, "--counts has its own fixed work, and takes only --json, --out and --compare");
    if (o->out && o->compare && file_same_destination(o->out, o->compare))
        return REFUSE(error, "--out would replace the file that --compare reads");
    if (o->peers && !o->help && !peer_at(0))
        return REFUSE(error, "no peer is installed; ./run bench --peers installs them");
    return EVS_OK;
}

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
    for (size_t i = 0; i < SUITES && b->status == EVS_OK; i++) {
        const struct suite *s = &suites[i];
        if (o->only ? o->named[i] : o->all || !s->is_long || (o->peers && s->add == suite_arrival)) {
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
    if (!o->counts)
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
    TRY(o->counts ? counts_measure(b, now) : time_suites(b, o, before, now));
    TRY(publish(o, now, &b->error));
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
    evs_status status = is_counted ? counts_do_work(&b) : read_options(&o, count, words, &b.error);
    if (status == EVS_OK && o.help)
        print_help();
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

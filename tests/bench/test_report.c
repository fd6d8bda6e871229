#include "bench/report.h"

#include "base/json.h"

#include <criterion/criterion.h>
#include <string.h>

#define WITH_RESULTS(results) "{\"format\": \"evoscheme-bench/1\", \"results\": [" results "]}"

Test(bench_report, reads_back_what_it_writes) {
    figure written = {.name = "runs/\"a\"",
                      .unit = "s",
                      .yardstick = "runs/b",
                      .median = 0.1,
                      .spread = 0.02,
                      .ratio = 1.0 / 3,
                      .ratio_error = 0.004,
                      .target = 0.5,
                      .disturbed = true};
    json_t *document = report_to_json(
        &(report){{.cpu = "Zen", .kernels = "avx2", .threads = 2, .dirty = true}, &written, 1});
    cr_assert(json_is_false(json_object_get(json_array_get(json_object_get(document, "results"), 0), "met")));
    text out = {0};
    json_format(&out, document);
    report r = {0};
    cr_assert(report_parse(&r, out.data, out.length, "f", NULL) == EVS_OK);
    const figure *f = report_find(&r, written.name);
    cr_assert(f && f->median == 0.1 && f->spread == 0.02 && f->ratio == 1.0 / 3 && f->ratio_error == 0.004);
    cr_assert(f->disturbed && f->target == 0.5 && strcmp(f->yardstick, "runs/b") == 0);
    cr_assert(strcmp(r.machine.cpu, "Zen") == 0 && strcmp(r.machine.kernels, "avx2") == 0);
    cr_assert(r.machine.threads == 2 && r.machine.dirty);
    report_free(&r);
    text_free(&out);
    json_decref(document);
}

Test(bench_report, ignores_unknown_keys) {
    const char *given = WITH_RESULTS("{\"name\": \"a\", \"ratio\": 2, \"joules\": [1]}");
    report r = {0};
    cr_assert(report_parse(&r, given, strlen(given), "f", NULL) == EVS_OK);
    cr_assert(r.count == 1 && r.figures[0].ratio == 2);
    report_free(&r);
}

Test(bench_report, names_the_cause_of_a_bad_file) {
    static const char *const cases[][2] = {
        {"{\n\"format\": ", "old.json:2:"},
        {"[]", "\"format\" must be"},
        {"{\"format\": \"evoscheme/1\"}", "\"format\" must be"},
        {WITH_RESULTS(""), "at least one figure"},
        {WITH_RESULTS("3"), "result 1 has no \"name\""},
        {WITH_RESULTS("{\"name\": \"a\"}"), "\"ratio\" of a"},
        {WITH_RESULTS("{\"name\": \"a\", \"ratio\": \"2\"}"), "\"ratio\" of a"},
        {WITH_RESULTS("{\"name\": \"a\", \"ratio\": 0}"), "above 0"},
        {WITH_RESULTS("{\"name\": \"a\", \"ratio\": 1, \"spread\": -1}"), "\"spread\" of a"},
        {WITH_RESULTS("{\"name\": \"a\", \"ratio\": 1}, {\"name\": \"a\", \"ratio\": 2}"),
         "a appears twice"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        report r = {0};
        evs_error error;
        cr_assert(report_parse(&r, cases[i][0], strlen(cases[i][0]), "old.json", &error) == EVS_BAD_INPUT);
        cr_assert(strstr(error.message, cases[i][1]), "%s", error.message);
        report_free(&r);
    }
}

Test(bench_report, keeps_an_interval_and_holds_a_tally_to_its_target) {
    figure figures[] = {{.name = "a", .yardstick = "b", .ratio = 1, .ratio_low = 0.5, .ratio_high = 2},
                        {.name = "met", .median = 90, .ratio = 1, .target = 90},
                        {.name = "missed", .median = 0, .ratio = 1, .target = 1}};
    json_t *document = report_to_json(&(report){.figures = figures, .count = 3});
    const json_t *results = json_object_get(document, "results");
    cr_assert(json_is_true(json_object_get(json_array_get(results, 1), "met")));
    cr_assert(json_is_false(json_object_get(json_array_get(results, 2), "met")));
    char bytes[2048];
    const size_t count = json_dumpb(document, bytes, sizeof bytes, 0);
    report read = {0};
    cr_assert(count < sizeof bytes && report_parse(&read, bytes, count, "f", NULL) == EVS_OK);
    cr_assert(read.figures[0].ratio_low == 0.5 && read.figures[0].ratio_high == 2);
    report_free(&read);
    json_decref(document);
}

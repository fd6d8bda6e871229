#include "study/report.h"

#include "base/data.h"

#include <math.h>
#include <string.h>

void report_start(report *r) {
    *r = (report){.files = json_object(),
                  .claims = json_array(),
                  .paper = json_loads((const char *)data_paper, 0, NULL)};
    r->failed = !r->files || !r->claims || !r->paper;
}

void report_release(report *r) {
    text_free(&r->body);
    json_decref(r->files);
    json_decref(r->claims);
    json_decref(r->paper);
}

void report_add_file(report *r, const char *stem, const char *extension, text *contents) {
    text name = {0};
    text_printf(&name, "%s.%s", stem, extension);
    r->failed |= name.failed || contents->failed ||
                 json_object_set_new(r->files, name.data,
                                     json_stringn_nocheck(text_string(contents), contents->length));
    text_free(&name);
    text_free(contents);
}

void html_add(text *page, const char *words) {
    for (; *words; words++)
        if (strchr("&<>\"'", *words))
            text_printf(page, "&#%d;", *words);
        else
            text_add_bytes(page, words, 1);
}

void report_heading(report *r, int level, const char *title) {
    text_printf(&r->body, "<h%d>", level);
    html_add(&r->body, title);
    text_printf(&r->body, "</h%d>\n", level);
}

void report_paragraph(report *r, const char *format, ...) {
    text words = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&words, format, arguments);
    va_end(arguments);
    text_add(&r->body, "<p>");
    html_add(&r->body, text_string(&words));
    text_add(&r->body, "</p>\n");
    r->failed |= words.failed;
    text_free(&words);
}

double report_paper_number(const report *r, const char *name) {
    return json_number_value(json_object_get(json_object_get(r->paper, "sensitivity"), name));
}

const json_t *report_paper_scheme(const report *r, const char *label) {
    return json_object_get(json_object_get(r->paper, "schemes"), label);
}

verdict verdict_of(size_t passed, size_t checks) {
    if (!checks)
        return NOT_TESTED;
    return passed == checks ? REPRODUCED : passed ? PARTLY_REPRODUCED : NOT_REPRODUCED;
}

bool within_factor(double first, double second, double factor) {
    return isfinite(first) && isfinite(second) && first <= factor * second && second <= factor * first;
}

void report_claim(report *r, claim *c, verdict found) {
    static const char *const names[] = {"not tested", "not reproduced", "partly reproduced", "reproduced"};
    const bool tested = found != NOT_TESTED;
    const char *why = tested ? text_string(&c->why) : "This run's grids lack the settings that it needs.";
    json_t *entry = json_pack("{ss ss ss ss ss ss ss}", "id", c->id, "claim", c->statement, "paper",
                              text_string(&c->paper), "ours", tested ? text_string(&c->ours) : "", "verdict",
                              names[found], "rule", c->rule, "why", found == REPRODUCED ? "" : why);
    r->failed |=
        json_array_append_new(r->claims, entry) || c->paper.failed || c->ours.failed || c->why.failed;
    text_free(&c->paper);
    text_free(&c->ours);
    text_free(&c->why);
}

#include "study/report.h"

#include "base/data.h"

#include <math.h>
#include <string.h>

static const char *const verdict_names[] = {"not tested", "not reproduced", "partly reproduced",
                                            "reproduced"};

void report_start(report *r) {
    *r = (report){.files = json_object(),
                  .claims = json_array(),
                  .outline = json_array(),
                  .paper = json_loads((const char *)data_paper, 0, NULL)};
    r->failed = !r->files || !r->claims || !r->outline || !r->paper;
}

void report_release(report *r) {
    text_free(&r->title);
    text_free(&r->body);
    json_decref(r->outline);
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

static void add_to_outline(report *r, int level, const char *anchor, const char *label, size_t length) {
    r->failed |= json_array_append_new(r->outline, json_pack("{si ss ss%}", "level", level, "anchor", anchor,
                                                             "label", label, length)) != 0;
}

bool report_has_heading(const report *r, const char *title) {
    for (size_t i = 0; i < json_array_size(r->outline); i++)
        if (strcmp(json_string_value(json_object_get(json_array_get(r->outline, i), "label")), title) == 0)
            return true;
    return false;
}

bool report_heading(report *r, int level, const char *title) {
    if (report_has_heading(r, title))
        return false;
    char anchor[64] = "";
    for (size_t i = 0; title[i] && i + 1 < sizeof anchor; i++)
        anchor[i] = (char)(title[i] == ' ' ? '-' : title[i]);
    add_to_outline(r, level, anchor, title, strlen(title));
    text_printf(&r->body, "<h%d id=\"%s\">", level, anchor);
    html_add(&r->body, title);
    text_printf(&r->body, "</h%d>\n", level);
    return true;
}

void report_note(report *r, int level, const char *anchor, const char *caption) {
    const char *kind = level == OUTLINE_FIGURE ? "Figure" : "Table";
    const bool numbered = strncmp(caption, kind, strlen(kind)) == 0 && caption[strlen(kind)] == ' ';
    const char *label = numbered ? caption : kind;
    add_to_outline(r, level, anchor, label, strcspn(label, ",."));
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
    const bool tested = found != NOT_TESTED;
    const char *why = tested        ? text_string(&c->why)
                      : c->untested ? c->untested
                                    : "This run's grids lack the settings that it needs.";
    json_t *entry = json_pack("{ss ss ss ss ss ss ss ss}", "id", c->id, "claim", c->statement, "paper",
                              text_string(&c->paper), "ours", tested ? text_string(&c->ours) : "", "verdict",
                              verdict_names[found], "rule", c->rule, "why", found == REPRODUCED ? "" : why,
                              "figure", c->figure);
    r->failed |=
        json_array_append_new(r->claims, entry) || c->paper.failed || c->ours.failed || c->why.failed;
    text_free(&c->paper);
    text_free(&c->ours);
    text_free(&c->why);
}

void report_add_score(const report *r, text *out) {
    const size_t claims = json_array_size(r->claims);
    for (int found = REPRODUCED; found >= NOT_TESTED; found--) {
        size_t count = 0;
        for (size_t i = 0; i < claims; i++)
            count += strcmp(json_string_value(json_object_get(json_array_get(r->claims, i), "verdict")),
                            verdict_names[found]) == 0;
        if (found == REPRODUCED)
            text_printf(out, "%zu of %zu claim%s reproduced", count, claims, claims == 1 ? "" : "s");
        else if (count)
            text_printf(out, ", %zu %s", count, verdict_names[found]);
    }
}

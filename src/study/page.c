/* The report as a web page that needs no network, and its claims for a terminal. */
#include "study/report.h"

#include "base/table.h"

#include <string.h>

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta name=\"generator\" content=\"evoscheme study\">\n"
    "<title>Evolutionary Design of Numerical Methods, rerun</title>\n<style>\n"
    "body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 76em; margin: "
    "2em auto; padding: 0 1em }\n"
    "p { max-width: 52em } h2 { margin-top: 2em; border-bottom: 1px solid #ccc }\n"
    ".sheet { overflow-x: auto; margin: 1em 0 } table { border-collapse: collapse; font-size: 14px }\n"
    "caption, figcaption { text-align: left; font-size: 14px; padding: .4em 0 } caption { min-width: 36em }\n"
    "th, td { text-align: left; vertical-align: top; padding: .25em .6em; border-bottom: 1px solid #e4e4e4 "
    "}\n"
    "th { background: #f3f3f3 } td.n { text-align: right; white-space: nowrap; font-variant-numeric: "
    "tabular-nums }\n"
    "#claims td:nth-child(2) { min-width: 11em } th { text-align: center } #claims th { text-align: left }\n"
    "tr.first td { border-top: 2px solid #bbb } small { color: #555; display: block }\n"
    ".verdict { font-weight: 600; white-space: nowrap } .reproduced { color: #0060a0 } .partly { color: "
    "#7a5a00 }\n"
    ".not { color: #b34700 } .warning { background: #fff4d6; padding: .5em .8em }\n"
    "figure { display: inline-block; vertical-align: top; width: 37em; max-width: 100%; margin: .5em .5em "
    ".5em 0 }\n"
    "img { width: 100% }\n</style>\n"
    "<h1>Evolutionary Design of Numerical Methods, rerun</h1>\n"
    "<p>The experiments of C. D. Erdbrink, V. V. Krzhizhanovskaya and P. M. A. Sloot (arXiv:1312.7852), run "
    "again by "
    "evoscheme. Tables and figures carry the paper's numbers. Each verdict is computed from this run's data, "
    "by the "
    "rule under the claim.</p>\n";

static const char *field(const json_t *entry, const char *key) {
    return json_string_value(json_object_get(entry, key));
}

static void add_element(text *page, const char *open, const char *words, const char *close) {
    text_add(page, open);
    html_add(page, words);
    text_add(page, close);
}

static void add_claims(text *page, const json_t *claims) {
    text_add(page, "<div class=\"sheet\"><table id=\"claims\">\n<tr><th>Claim</th><th>The paper</th><th>This "
                   "run</th><th>Verdict</th></tr>\n");
    for (size_t i = 0; i < json_array_size(claims); i++) {
        const json_t *entry = json_array_get(claims, i);
        add_element(page, "<tr><td>", field(entry, "claim"), "");
        add_element(page, "<small>", field(entry, "rule"), "</small></td>");
        add_element(page, "<td>", field(entry, "paper"), "</td>");
        add_element(page, "<td>", field(entry, "ours"), "");
        add_element(page, "<small>", field(entry, "why"), "</small></td>");
        const char *found = field(entry, "verdict");
        text_printf(page, "<td class=\"verdict %.*s\">%s</td></tr>\n", (int)strcspn(found, " "), found,
                    found);
    }
    text_add(page, "</table></div>\n");
}

static void add_body(text *page, const report *r) {
    static const char image[] = "<img src=\"";
    const char *rest = text_string(&r->body);
    for (const char *tag; (tag = strstr(rest, image));) {
        const char *name = tag + strlen(image);
        const char *end = strchr(tag, '>') + 1;
        const bool drawn = json_object_getn(r->files, name, strcspn(name, "\""));
        text_add_bytes(page, rest, (size_t)((drawn ? end : tag) - rest));
        text_add(page, drawn ? "" : "<p class=\"warning\">Not drawn: run its script with gnuplot.</p>");
        rest = end;
    }
    text_add(page, rest);
}

void report_page(const report *r, const json_t *facts, const json_t *warnings, text *page) {
    text_add(page, head);
    for (size_t i = 0; i < json_array_size(warnings); i++)
        add_element(page, "<p class=\"warning\">", json_string_value(json_array_get(warnings, i)), "</p>\n");
    add_claims(page, r->claims);
    add_body(page, r);
    text_add(page, "<h2>This run</h2>\n<table>\n");
    const char *name;
    json_t *value;
    json_object_foreach((json_t *)facts, name, value) {
        add_element(page, "<tr><th>", name, "</th>");
        add_element(page, "<td>", json_string_value(value), "</td></tr>\n");
    }
    text_add(page, "</table>\n</html>\n");
}

/* Adds the next line of a wrapped cell, and returns what is left. */
static const char *add_cell_line(table *t, const char *words, size_t width) {
    size_t length = strlen(words);
    if (length > width)
        for (length = width; length > 1 && words[length] != ' ';)
            length--;
    text_add_bytes(table_left(t), words, length);
    return words + length + (words[length] == ' ');
}

void report_claims_text(const report *r, text *out) {
    enum { COLUMNS = 4 };
    static const size_t widths[COLUMNS] = {34, 18, 24, 17};
    static const char *const keys[COLUMNS] = {"claim", "paper", "ours", "verdict"};
    table t = {0};
    for (size_t column = 0; column < COLUMNS; column++)
        text_add(table_left(&t), keys[column]);
    table_end_row(&t);
    table_rule(&t);
    for (size_t i = 0; i < json_array_size(r->claims); i++) {
        const char *left[COLUMNS];
        for (size_t column = 0; column < COLUMNS; column++)
            left[column] = field(json_array_get(r->claims, i), keys[column]);
        while (*left[0] || *left[1] || *left[2] || *left[3]) {
            for (size_t column = 0; column < COLUMNS; column++)
                left[column] = add_cell_line(&t, left[column], widths[column]);
            table_end_row(&t);
        }
    }
    table_finish(&t, out);
}

/* The report as a web page that needs no network, and its claims for a terminal. */
#include "study/report.h"

#include "base/table.h"

#include <stdlib.h>
#include <string.h>

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta name=\"generator\" content=\"evoscheme study\">\n<style>\n"
    "body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff }\n"
    "body { max-width: 72em; margin: 2em auto; padding: 0 1em }\n"
    "h1 { font-size: 1.6em; line-height: 1.25; overflow-wrap: anywhere }\n"
    "h2 { margin-top: 2em; border-bottom: 1px solid #ccc }\n"
    "p { max-width: 52em } a { color: #0060a0 } sup { line-height: 0 }\n"
    "#score { font-size: 1.25em; font-weight: 600; max-width: none }\n"
    ".warning { background: #fff4d6; padding: .5em .8em }\n"
    "nav ul { list-style: none; padding: 0; margin: 0; columns: 24em }\n"
    "nav ul ul { columns: auto; padding-left: 1em; font-size: 14px }\n"
    "nav > ul > li { break-inside: avoid; padding-bottom: .6em }\n"
    "nav > ul > li > a:first-child { font-weight: 600 } nav a.to { margin-left: .4em }\n"
    "a.to { white-space: nowrap; font-size: 14px; font-weight: 400 }\n"
    "nav li > a:first-child { text-decoration: none }\n"
    ".claim { display: grid; grid-template-columns: 9.5em 1fr 1fr; gap: .2em 1.2em }\n"
    ".claim { padding: .7em 0; border-bottom: 1px solid #e4e4e4 }\n"
    ".claim dl { display: grid; grid-template-columns: 6em 1fr; margin: 0; align-content: start }\n"
    ".claim dd { margin: 0 } .claim dl, details { font-size: 14px } dt, details { color: #555 }\n"
    "summary { cursor: pointer } details p { margin: .3em 0 } .power { white-space: nowrap }\n"
    ".verdict { place-self: start; padding: .1em .6em; border-radius: 1em; font-size: 14px }\n"
    ".verdict { white-space: nowrap; background: #eee }\n"
    ".reproduced { background: #d9ecf9; color: #004a7c } .partly-reproduced { background: #fff0c2 }\n"
    ".not-reproduced { background: #fbdccb; color: #802e00 }\n"
    "@media (max-width: 48em) { .claim { grid-template-columns: 1fr } }\n"
    ".row { display: flex; flex-wrap: wrap; column-gap: 2em; align-items: start }\n"
    ".sheet { margin: 1em 0; max-width: 100% } .sheet > div { overflow-x: auto }\n"
    ".row .sheet p { max-width: 32em } .sheet p, figcaption { font-size: 14px; margin: .4em 0 }\n"
    "table { border-collapse: collapse; font-size: 14px } th { background: #f3f3f3 }\n"
    "th, td { vertical-align: top; padding: .25em .6em; border-bottom: 1px solid #e4e4e4 }\n"
    ".sheet td { white-space: nowrap } td.n { text-align: right; font-variant-numeric: tabular-nums }\n"
    "tr.first td { border-top: 2px solid #bbb } #facts th { text-align: left }\n"
    "figure { display: inline-block; vertical-align: top; width: 35em; max-width: 100% }\n"
    "figure { margin: .5em .5em .5em 0 } img { width: 100% }\n"
    "figure:target, .sheet:target { outline: 2px solid #56b4e9; scroll-margin-top: 1em }\n"
    "</style>\n";

static const char *field(const json_t *entry, const char *key) {
    return json_string_value(json_object_get(entry, key));
}

static void add_element(text *page, const char *open, const char *words, const char *close) {
    text_add(page, open);
    html_add(page, words);
    text_add(page, close);
}

static int level_of(const json_t *entry) {
    return (int)json_integer_value(json_object_get(entry, "level"));
}

static void add_link(text *page, const json_t *entry, const char *attributes) {
    text_printf(page, "<a%s href=\"#%s\">", attributes, field(entry, "anchor"));
    add_element(page, "", field(entry, "label"), "</a>\n");
}

/* Each heading, with a link to each numbered figure and table under it. */
static void add_contents(text *page, const report *r) {
    text_add(page, "<nav aria-label=\"Contents\"><ul>\n");
    if (json_array_size(r->claims))
        text_add(page, "<li><a href=\"#claims\">The claims</a>\n");
    bool nested = false;
    const char *last = "";
    for (size_t i = 0; i < json_array_size(r->outline); i++) {
        const json_t *entry = json_array_get(r->outline, i);
        const int level = level_of(entry);
        const char *label = field(entry, "label");
        if (level < OUTLINE_FIGURE) {
            text_add(page, nested && level == 2 ? "</ul><li>" : !nested && level == 3 ? "<ul><li>" : "<li>");
            nested = level == 3;
            add_link(page, entry, "");
        } else if (strchr(label, ' ') && strcmp(label, last) != 0) {
            add_link(page, entry, " class=\"to\"");
        }
        last = label;
    }
    text_add(page, nested ? "</ul></ul></nav>\n" : "</ul></nav>\n");
}

/* Adds words in which 7.8e-05 is set as a power of ten. */
static void add_typeset(text *page, const char *words) {
    while (*words) {
        const size_t digits = *words == '.' ? 0 : strspn(words, "0123456789.");
        if (digits && words[digits] == 'e' && (words[digits + 1] == '-' || words[digits + 1] == '+')) {
            char *end;
            const long power = strtol(words + digits + 1, &end, 10);
            text_add(page, "<span class=\"power\">");
            if (digits > 1 || *words != '1')
                text_printf(page, "%.*s &times; ", (int)digits, words);
            text_printf(page, "10<sup>%s%ld</sup></span>", power < 0 ? "&minus;" : "", labs(power));
            words = end;
        } else {
            html_add(page, (char[]){*words++, '\0'});
        }
    }
}

static void add_claim(text *page, const report *r, const json_t *entry) {
    const char *found = field(entry, "verdict");
    text_printf(page, "<div class=\"claim\" id=\"claim-%s\"><span class=\"verdict ", field(entry, "id"));
    for (const char *c = found; *c; c++)
        text_add_bytes(page, *c == ' ' ? "-" : c, 1);
    add_element(page, "\">", found, "</span>\n");
    /* The link that follows names the table. */
    const char *statement = field(entry, "claim"), *table_name = strstr(statement, " (Table");
    text_add(page, "<div>");
    for (; *statement && statement != table_name; statement++)
        html_add(page, (char[]){*statement, '\0'});
    text_add(page, "\n");
    for (size_t i = 0; i < json_array_size(r->outline); i++)
        if (strcmp(field(json_array_get(r->outline, i), "anchor"), field(entry, "figure")) == 0)
            add_link(page, json_array_get(r->outline, i), " class=\"to\"");
    const bool has_reason = *field(entry, "why");
    text_printf(page, "<details><summary>The rule%s</summary>", has_reason ? ", and why" : "");
    add_element(page, "<p>", field(entry, "rule"), "</p><p>");
    add_typeset(page, field(entry, "why"));
    text_add(page, "</p></details></div>\n<dl><dt>The paper</dt><dd>");
    add_typeset(page, field(entry, "paper"));
    text_add(page, "</dd><dt>This run</dt><dd>");
    add_typeset(page, *field(entry, "ours") ? field(entry, "ours") : field(entry, "why"));
    text_add(page, "</dd></dl></div>\n");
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
    const size_t claims = json_array_size(r->claims);
    text_add(page, head);
    add_element(page, "<title>", text_string(&r->title), "</title>\n");
    add_element(page, "<h1>", text_string(&r->title), "</h1>\n");
    page->failed |= r->title.failed;
    if (claims) {
        text_add(page, "<p id=\"score\">");
        report_add_score(r, page);
        text_add(page, ".</p>\n");
    }
    for (size_t i = 0; i < json_array_size(warnings); i++)
        add_element(page, "<p class=\"warning\">", json_string_value(json_array_get(warnings, i)), "</p>\n");
    if (level_of(json_array_get(r->outline, 0)) < OUTLINE_FIGURE)
        add_contents(page, r);
    if (r->preface)
        add_element(page, "<p>", r->preface, "</p>\n");
    if (claims)
        text_add(page, "<h2 id=\"claims\">The claims</h2>\n");
    for (size_t i = 0; i < claims; i++)
        add_claim(page, r, json_array_get(r->claims, i));
    add_body(page, r);
    text_add(page, "<h2>This run</h2>\n<table id=\"facts\">\n");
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
    if (!json_array_size(r->claims))
        return;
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
    text_add(out, "\n");
}

#include "study/sheet.h"

#include <math.h>
#include <string.h>

void csv_add(text *csv, const char *words) {
    const bool quoted = words[strcspn(words, ",\"\r\n")];
    text_add(csv, quoted ? "\"" : "");
    /* A spreadsheet would run these as formulas. Lists of offsets start with a sign too, and are left alone.
     */
    if (*words && strchr("=+-@\t\r", *words) && words[strspn(words, "+-0123456789.,:/eE ")])
        text_add(csv, "'");
    for (; *words; words++)
        text_repeat(csv, *words, *words == '"' ? 2 : 1);
    text_add(csv, quoted ? "\"" : "");
}

sheet sheet_start(report *r, const char *name, const char *caption, const char *columns) {
    sheet t = {.report = r, .name = name};
    text_add(&t.csv, columns);
    report_note(r, OUTLINE_TABLE, name, caption);
    text_printf(&r->body, "<div class=\"sheet\" id=\"%s\"><p>", name);
    html_add(&r->body, caption);
    text_printf(&r->body, " <a href=\"%s.csv\">CSV</a></p>\n<div><table>\n<tr><th>", name);
    for (const char *c = columns; *c; c++)
        text_add(&r->body, *c == ',' ? "</th><th>" : *c == '_' ? " " : (char[]){*c, '\0'});
    text_add(&r->body, "</th>");
    return t;
}

void sheet_row(sheet *t, bool first) {
    text_add(&t->csv, "\n");
    text_add(&t->report->body, first ? "</tr>\n<tr class=\"first\">" : "</tr>\n<tr>");
    t->cells = 0;
}

void sheet_text(sheet *t, const char *words) {
    text_add(&t->csv, t->cells++ ? "," : "");
    csv_add(&t->csv, words);
    text_add(&t->report->body, "<td>");
    html_add(&t->report->body, words);
    text_add(&t->report->body, "</td>");
}

void sheet_number(sheet *t, const char *format, double value) {
    text_add(&t->csv, t->cells++ ? "," : "");
    text_add(&t->report->body, "<td class=\"n\">");
    if (!isnan(value)) {
        text_add_double(&t->csv, value);
        text_printf(&t->report->body, format, value);
    }
    text_add(&t->report->body, "</td>");
}

void sheet_finish(sheet *t) {
    text_add(&t->csv, "\n");
    text_add(&t->report->body, "</tr>\n</table></div></div>\n");
    report_add_file(t->report, t->name, "csv", &t->csv);
}

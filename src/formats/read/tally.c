#include "formats/read/tally.h"

#include "formats/read/ascii.h"
#include "formats/read/remarks.h"

/* A longer list would bury the report. */
enum { MOST_NAMED = 40 };

void tally_open(tally *t, const char *bare) {
    t->bare = bare;
    text_add(&t->unused, bare);
}

void tally_use(tally *t, const char *at, size_t length) {
    if (!t->unused.failed)
        memset(t->unused.data + (at - t->bare), ' ', length);
}

/* Printable, with single spaces, and cut short if need be. */
static void quote(char to[TALLY_QUOTE_BYTES], const char *at, size_t length) {
    size_t size = 0;
    size_t i = 0;
    for (; i < length && size + sizeof "..." < TALLY_QUOTE_BYTES; i++) {
        if (!is_one_of(at[i], " \t\v"))
            to[size++] = (char)(at[i] > ' ' && at[i] <= '~' ? at[i] : '?');
        else if (size && to[size - 1] != ' ')
            to[size++] = ' ';
    }
    size -= size && to[size - 1] == ' ';
    stpcpy(to + size, i < length ? "..." : "");
}

static void add_line(tally *t, size_t line, const char *at, size_t length) {
    if (line >= t->lines.length)
        text_repeat(&t->lines, 0, line + 1 - t->lines.length);
    if (!t->lines.failed)
        t->lines.data[line] = 1;
    if (!t->first_line || line < t->first_line) {
        t->first_line = line;
        quote(t->quote, at, length);
    }
}

void tally_add_line(tally *t, size_t line) {
    add_line(t, line, "", 0);
}

void tally_set_aside(tally *t, size_t line, const char *at, size_t length) {
    for (size_t first = 0, end = 0; first < length; first = ++end, line++) {
        while (end < length && at[end] != '\n' && at[end] != LINE_END)
            end++;
        if (remark_has_coefficient(at + first, end - first))
            add_line(t, line, at + first, end - first);
    }
}

void tally_add_key(tally *t, const char *section, const char *key) {
    if (++t->key_count > MOST_NAMED)
        return;
    char shown[TALLY_QUOTE_BYTES];
    quote(shown, key, strlen(key));
    text_printf(&t->keys, "%s\"%s%s%s\"", t->keys.length ? ", " : "", section ? section : "",
                section ? "." : "", shown);
}

static void report_lines(const tally *t, text *warning) {
    const size_t last = t->lines.length - 1;
    text_printf(warning, "Numbers on line%s ", last > t->first_line ? "s" : "");
    for (size_t line = t->first_line, named = 0; line <= last; line++) {
        if (!t->lines.data[line])
            continue;
        if (named++ == MOST_NAMED) {
            text_printf(warning, " and others from %zu to %zu", line, last);
            break;
        }
        text_printf(warning, "%s%zu", named > 1 ? ", " : "", line);
        const size_t first = line;
        while (line < last && t->lines.data[line + 1])
            line++;
        if (line > first)
            text_printf(warning, "-%zu", line);
    }
    text_add(warning, " were passed over");
    if (*t->quote)
        text_printf(warning, "%s '%s'", last > t->first_line ? ", starting with" : ":", t->quote);
    text_add(warning, ".");
}

bool tally_report(tally *t, text *warning) {
    tally_set_aside(t, 1, t->unused.data, t->unused.length);
    if (t->unused.failed || t->lines.failed || t->keys.failed)
        return false;
    if (warning->length && (t->first_line || t->key_count))
        text_add(warning, " ");
    if (t->first_line)
        report_lines(t, warning);
    if (t->key_count) {
        text_printf(warning, "%sNumbers under the key%s %s", t->first_line ? " " : "",
                    t->key_count > 1 ? "s" : "", t->keys.data);
        if (t->key_count > MOST_NAMED)
            text_printf(warning, " and %zu more", t->key_count - MOST_NAMED);
        text_add(warning, " were passed over.");
    }
    return !warning->failed;
}

void tally_free(tally *t) {
    text_free(&t->unused);
    text_free(&t->lines);
    text_free(&t->keys);
}

#include "base/table.h"

#include <stdlib.h>
#include <string.h>

/* Cells are kept in one string, each after the mark of its alignment. */
enum { LEFT = '\1', RIGHT = '\2', RULE = '\3', GAP = 2 };
static const char marks[] = {LEFT, RIGHT, RULE, '\n', '\0'};

typedef struct column {
    size_t width;
    bool is_bar;
} column;

text *table_left(table *t) {
    text_repeat(&t->cells, LEFT, 1);
    return &t->cells;
}

text *table_right(table *t) {
    text_repeat(&t->cells, RIGHT, 1);
    return &t->cells;
}

void table_end_row(table *t) {
    text_add(&t->cells, "\n");
}

void table_rule(table *t) {
    text_repeat(&t->cells, RULE, 1);
    table_end_row(t);
}

static size_t width_of(const char *cell, size_t length) {
    size_t width = 0;
    for (size_t i = 0; i < length; i++)
        width += ((unsigned char)cell[i] & 0xc0) != 0x80; /* UTF-8 continuation bytes take no room */
    return width;
}

static size_t measure(const char *at, column *columns) {
    size_t count = 0;
    for (size_t index = 0; *at; at += 1 + strcspn(at + 1, marks)) {
        if (*at != LEFT && *at != RIGHT) {
            index = 0;
            continue;
        }
        const size_t length = strcspn(at + 1, marks);
        if (columns && width_of(at + 1, length) > columns[index].width)
            columns[index] =
                (column){.width = width_of(at + 1, length), .is_bar = length == 1 && at[1] == '|'};
        if (++index > count)
            count = index;
    }
    return count;
}

static void draw_rule(text *out, const column *columns, size_t count) {
    for (size_t i = 0; i < count; i++) {
        text_repeat(out, i ? '-' : ' ', GAP);
        text_repeat(out, columns[i].is_bar ? '+' : '-', columns[i].width);
    }
}

void table_finish(table *t, text *out) {
    const char *at = text_string(&t->cells);
    const size_t count = measure(at, NULL);
    column *columns = calloc(count + 1, sizeof *columns);
    out->failed |= t->cells.failed || !columns;
    if (columns)
        measure(at, columns);
    size_t index = 0;
    size_t owed = 0; /* spaces, written only once something follows them */
    for (; columns && *at; at += 1 + strcspn(at + 1, marks)) {
        if (*at == RULE) {
            draw_rule(out, columns, count);
            index = 0;
        } else if (*at == LEFT || *at == RIGHT) {
            const size_t length = strcspn(at + 1, marks);
            const size_t padding = columns[index++].width - width_of(at + 1, length);
            owed += GAP + (*at == RIGHT ? padding : 0);
            if (length) {
                text_repeat(out, ' ', owed);
                text_add_bytes(out, at + 1, length);
                owed = 0;
            }
            owed += *at == LEFT ? padding : 0;
        } else {
            text_add(out, "\n");
            index = owed = 0;
        }
    }
    free(columns);
    text_free(&t->cells);
}

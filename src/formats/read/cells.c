#include "formats/read/cells.h"

#include "formats/read/ascii.h"
#include "formats/read/markup.h"

static bool looks_numeric(const char *at, size_t length) {
    if (length == 1 && *at == '?')
        return true;
    bool digit = false;
    for (size_t i = 0; i < length; i++) {
        digit |= is_digit(at[i]);
        if (!is_digit(at[i]) && !is_one_of(at[i], digit ? "+-./eEdD" : "+-."))
            return false;
    }
    return digit;
}

typedef struct comma_use {
    size_t decimal_line; /* the first with a field such as 0,5 */
    size_t certain_line; /* the first where that stands between semicolons, tabs or quotes */
    size_t other_line;   /* the first with a decimal point, or with commas that can only separate */
} comma_use;

/* Notes what one field says about commas, and returns its comma if that could be a decimal one. */
static char *judge_field(char *at, size_t length, size_t line, bool fenced, comma_use *use) {
    char *comma = memchr(at, ',', length);
    if (comma && comma > at && is_digit(comma[-1]) && is_digit(comma[1]) && !memchr(at, '/', length) &&
        !memchr(at, '.', length)) {
        *comma = '.';
        const bool decimal = looks_numeric(at, length);
        *comma = ',';
        if (decimal) {
            use->decimal_line += use->decimal_line ? 0 : line;
            use->certain_line += use->certain_line || !fenced ? 0 : line;
            return comma;
        }
    }
    if (!use->other_line && strspn(at, "0123456789+-./eEdD,") >= length && strspn(at, ",.eEdD") < length &&
        (comma || memchr(at, '.', length)))
        use->other_line = line;
    return NULL;
}

static comma_use scan_commas(char *bare, bool convert) {
    comma_use use = {0};
    size_t line = 1;
    size_t depth = 0;
    bool prose = false;
    for (char *at = bare; *at;) {
        const size_t length = strcspn(at, " \t\n\v\f;|\"=:[](){}");
        if (length) {
            const bool fenced = is_one_of(at[length], ";\t\"") || (at > bare && is_one_of(at[-1], ";\t"));
            /* Numbers in a title say nothing about the table. */
            comma_use unheard = {0};
            char *comma = depth ? NULL : judge_field(at, length, line, fenced, prose ? &unheard : &use);
            if (comma && convert)
                *comma = '.';
            prose |= length > 2 && is_letter(at[0]) && is_letter(at[1]) && at[length] == ' ' &&
                     !word_in(at, length, " bhat offsets weights lhsoffsets lhsweights ");
            at += length;
            continue;
        }
        line += *at == '\n' || *at == LINE_END;
        prose &= !is_one_of(*at, "\n\v=");
        depth += is_one_of(*at, "[({");
        depth -= depth && is_one_of(*at, "])}");
        at++;
    }
    return use;
}

evs_status cells_settle_commas(const source *from, char *bare) {
    const comma_use use = scan_commas(bare, false);
    if (use.certain_line && use.other_line)
        return REFUSE_AT(
            from, use.certain_line,
            "a comma here may be a decimal comma, but line %zu has decimal points or commas between "
            "cells: write every number with a point",
            use.other_line);
    if (use.decimal_line && !use.other_line)
        scan_commas(bare, true);
    return EVS_OK;
}

static void add_cell(cell_reader *reader, cell_row *row, size_t column) {
    const char *at = reader->at;
    size_t length = strcspn(at, " \t\n\v\f,;|&\"=:[]{}");
    reader->at += length;
    if (*at == '\'') {
        at++;
        length -= length > 1 && at[length - 2] == '\'' ? 2 : 1;
    }
    if (!row->count)
        row->line = reader->line;
    if (!length || row->count == ROW_CELLS)
        return;
    const bool numeric = looks_numeric(at, length);
    row->cells[row->count++] = (cell){at, length, column, numeric};
    row->numbers += numeric;
}

static bool has_content(const cell_row *row) {
    for (size_t i = 0; i < row->count; i++)
        if (strspn(row->cells[i].at, "-+_~.") < row->cells[i].length)
            return true;
    return false;
}

bool cells_next(cell_reader *reader, cell_row *row) {
    do {
        row->count = row->numbers = 0;
        size_t column = 0;
        for (bool ended = false; *reader->at && !ended;) {
            const char c = *reader->at;
            if (!is_one_of(c, " \t\n\v\f,;|&\"=:[]{}")) {
                add_cell(reader, row, column);
                continue;
            }
            reader->at++;
            reader->line += c == '\n' || c == LINE_END;
            column += is_one_of(c, "\t,;|&");
            /* The bracket of a label such as b[i] ends no row. */
            const bool subscript = c == ']' && row->count == 2 && row->cells[1].length == 1 &&
                                   row->cells[1].at == row->cells->at + row->cells->length + 1 &&
                                   row->cells[1].at[-1] == '[' && is_letter(*row->cells->at);
            ended = c == '\n' || c == ROW_END || (reader->depth && is_one_of(c, ";]}") && !subscript);
            reader->depth += is_one_of(c, "[{");
            reader->depth -= reader->depth && is_one_of(c, "]}");
        }
        if (has_content(row))
            return true;
    } while (*reader->at);
    return false;
}

bool cells_are_prose(const cell_row *row, bool after_data) {
    size_t words = 0;
    for (const cell *c = row->cells; c < row->cells + row->count; c++) {
        if (word_in(c->at, c->length, " nan inf +inf infinity na n/a null none ") || *c->at == '#')
            return false;
        words += is_letter(*c->at) || *c->at == '?' || (c->length > 3 && is_letter(c->at[c->length - 1]));
    }
    const cell *last = &row->cells[row->count - 1];
    if (row->count > 1 && last->numeric && last[-1].numeric && last->column > last[-1].column &&
        words <= row->numbers)
        return false;
    const char first = *row->cells[0].at;
    const bool starts_as_number = is_digit(first) || is_one_of(first, "+-.");
    if (after_data)
        return !starts_as_number && words > row->numbers;
    return starts_as_number ? words && words >= row->numbers : words > 1 || row->numbers < 4;
}

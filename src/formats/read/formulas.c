#include "formats/read/formulas.h"

#include "formats/read/labels.h"

static const char *end_of(const cell *c) {
    return c->at + c->length;
}

static bool is_valued(const char *at, size_t length, program *p) {
    char name[NAME_BYTES];
    snprintf(name, sizeof name, "%.*s", (int)(length < NAME_BYTES ? length : NAME_BYTES), at);
    const value *v = program_value_of(p, name);
    if (v)
        return v->kind == VALUE_NUMBER &&
               (label_of(at, length) == LABEL_NONE || word_in(at, length, " d w beta "));
    return strcmp(name, "pi") == 0 ||
           (starts_with(name, "sqrt") && (at[length] == '(' || is_digit(name[4]))) ||
           (at[length] == '(' && word_in(at, length, " cbrt sin cos tan exp log "));
}

/* A bracket at its very start and end makes a number a reference or a year, and no formula. */
static bool is_formula(const cell *c, program *p) {
    bool operates = false, valued = false, digits = false;
    const char *after = end_of(c) + strspn(end_of(c), " \t");
    for (const char *at = c->at; at < end_of(c);) {
        size_t length = 1;
        if (is_digit(*at) && is_one_of(at[1], "eEdD") && (is_digit(at[2]) || is_one_of(at[2], "+-"))) {
            length = 3;
        } else if (is_letter(*at)) {
            while (at + length < end_of(c) &&
                   (is_letter(at[length]) || is_digit(at[length]) || at[length] == '_'))
                length++;
            if (*after == '=' || !is_valued(at, length, p))
                return false;
            valued = true;
        } else if (!is_one_of(*at, "0123456789.+-*/^() ")) {
            return false;
        }
        digits |= is_digit(*at);
        operates |= is_one_of(*at, "+-*/^");
        at += length;
    }
    return valued || (digits && operates && !is_one_of(*c->at, "*/^"));
}

static bool has_open_bracket(const cell *c) {
    long depth = 0;
    for (const char *at = c->at; at < end_of(c); at++)
        depth += (*at == '(') - (*at == ')');
    return depth > 0;
}

/* An operator that stands alone, or ends a cell, has more to come. */
static bool continues(const cell *c, const cell *next) {
    return next->column == c->column && end_of(c) + strspn(end_of(c), " ") == next->at &&
           (is_one_of(end_of(c)[-1], "+-*^") || is_one_of(*next->at, "*^") ||
            (next->length == 1 && is_one_of(*next->at, "+-")) || has_open_bracket(c));
}

static cell span(const cell *first, const cell *last) {
    return (cell){.at = first->at, .length = (size_t)(end_of(last) - first->at), .column = first->column};
}

/* How many cells from the first make a label: two words that some family knows, b[5], or all before a
 * tableau's bar. */
static size_t label_cells(const cell *c, size_t left, cell *label) {
    if (left < 2 || c[1].column != c->column)
        return 1;
    *label = span(c, c + 1);
    if (*end_of(c) == '[' && c[1].at == end_of(c) + 1 && c[1].length == 1 && *end_of(c + 1) == ']' &&
        end_of(c + 1)[1 + strspn(end_of(c + 1) + 1, " \t")] != '=') {
        label->length++;
        return 2;
    }
    char words[LABEL_BYTES];
    snprintf(words, sizeof words, "%.*s", QUOTE_CELL(label));
    const bool ordered = left > 3 && c[2].column > c->column &&
                         (word_in(c->at, c->length, " order p ") || word_in(c[1].at, c[1].length, " order "));
    const bool spaced = end_of(c) + 1 == c[1].at && *end_of(c) == ' ';
    return ordered || (spaced && !c[1].numeric && c->length + c[1].length > 3 && label_is_known(words, true))
               ? 2
               : 1;
}

void formulas_join(cell_row *row, program *p) {
    size_t kept = 0;
    row->numbers = 0;
    for (size_t i = 0, taken; i < row->count; i += taken) {
        const cell *c = &row->cells[i];
        cell joined = *c;
        for (taken = 1; i + taken < row->count && continues(&joined, c + taken); taken++)
            joined = span(c, c + taken);
        joined.numeric = joined.numeric || is_formula(&joined, p);
        if (!joined.numeric) {
            taken = c->numeric ? 1 : label_cells(c, row->count - i, &joined);
            joined = taken == 1 ? *c : joined;
        }
        row->numbers += joined.numeric;
        row->cells[kept++] = joined;
    }
    row->count = kept;
}

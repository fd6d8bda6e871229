/* Lists, matrices and their subscripts, as each language writes them. */
#include "formats/read/grammar.h"

#include <stdlib.h>

/* NOLINTBEGIN(misc-no-recursion): the grammar limits the depth */

typedef struct builder {
    const value **items;
    size_t count, capacity;
} builder;

static void add(pool *p, builder *b, const value *v) {
    if (b->count == b->capacity && b->count <= LONGEST_LIST) {
        const value **grown = realloc((void *)b->items, (2 * b->capacity + 8) * sizeof(void *));
        p->out_of_memory |= !grown;
        b->items = grown ? grown : b->items;
        b->capacity = grown ? 2 * b->capacity + 8 : b->capacity;
    }
    if (b->count < b->capacity)
        b->items[b->count++] = v;
}

/* Makes a list of what was added, and empties the builder. */
static value *take(pool *p, builder *b, const token *at) {
    value *list = value_list(p, at, b->count);
    size_t size = 0;
    for (size_t i = 0; i < list->count && i < b->count; i++) {
        const value *item = b->items[i];
        size += item->count;
        list->items[i] = value_depth(item) < 3 ? item : value_unknown(p, item->at, "starts too deep a list");
    }
    pool_spend(p, size);
    free((void *)b->items);
    *b = (builder){0};
    return list;
}

/* The name of a comprehension's item, in front of the program's names. */
typedef struct item_name {
    const token *name;
    const value *value;
    const parser *outer;
} item_name;

static const value *look_up_item(parser *p, const char *name, const token *first) {
    item_name *item = p->names;
    if (strlen(name) == item->name->length && starts_with(item->name->at, name))
        return item->value;
    p->names = item->outer->names;
    p->look_up = item->outer->look_up;
    const value *v = p->look_up ? p->look_up(p, name, first) : NULL;
    p->names = item;
    p->look_up = look_up_item;
    return v;
}

/* [x / 6 for x in list], whose `word` is the "for". */
static const value *parse_comprehension(parser *p, const token *first, const token *word, const token *end) {
    if (word + 3 >= end || word[1].kind != TOKEN_NAME || !token_in(word + 2, " in "))
        return parser_unknown(p, word, "starts a loop, and the text is not run");
    const value *items = parse_between(p, word + 3, end);
    if (items->kind != VALUE_LIST)
        return parser_unknown(p, word, "starts a loop, and the text is not run");
    item_name item = {.name = word + 1, .outer = p};
    parser inner = *p;
    inner.look_up = look_up_item;
    inner.names = &item;
    builder entries = {0};
    for (size_t i = 0; i < items->count && pool_spend(p->calculator.pool, (size_t)(word - first)); i++) {
        item.value = items->items[i];
        add(p->calculator.pool, &entries, parse_between(&inner, first, word));
    }
    p->calculator = inner.calculator;
    p->too_deep = inner.too_deep;
    value *list = take(p->calculator.pool, &entries, first - 1);
    list->is_native = parser_speaks(p, PYTHON) && list->kind == VALUE_LIST;
    return list;
}

static const value *parse_commas(parser *p, const token *first, const token *end) {
    pool *values = p->calculator.pool;
    const token *at = first;
    const token *semicolon = find_token(first, end, ';');
    long times = 0;
    if (parser_speaks(p, RUST) && semicolon < end) {
        const value *count = parse_between(p, semicolon + 1, end);
        return value_to_long(count, &times) ? value_repeat(values, parse_between(p, first, semicolon), times)
                                            : parser_unknown(p, semicolon + 1, "is not a known length");
    }
    /* Fortran's [real(dp) :: 1, 2]. */
    const token *type_end = parser_speaks(p, FORTRAN) ? find_token(first, end, TOKEN_DECLARES) : end;
    at = type_end < end ? type_end + 1 : at;
    builder entries = {0};
    while (at < end) {
        const token *comma = find_token(at, end, ',');
        add(values, &entries, parse_between(p, at, comma));
        at = comma + 1;
    }
    value *list = take(values, &entries, first - 1);
    list->is_native = parser_speaks(p, PYTHON) && list->kind == VALUE_LIST;
    if (parser_speaks(p, FORTRAN))
        return value_flatten(values, type_end < end ? arithmetic_widen(&p->calculator, list) : list);
    /* The double braces of a std::array. */
    if (parser_speaks(p, C_LIKE) && list->count == 1 && (value_depth(list) == 3 || list->items[0]->count > 1))
        return list->items[0];
    return list;
}

/* Entries side by side. Arrays among them are joined, unless commas list them. */
static const value *join_row(parser *p, value *row, bool commas) {
    pool *values = p->calculator.pool;
    const bool listed = commas && !parser_speaks(p, MATLAB);
    if (value_depth(row) < 2 || listed) {
        row->is_row = !listed && (row->count > 1 || !parser_speaks(p, JULIA));
        return row;
    }
    if (row->count == 1)
        return row->items[0];
    if (parser_speaks(p, PLAIN) && row->items[0]->kind == VALUE_LIST && row->items[1]->kind == VALUE_LIST)
        return row;
    size_t columns = 0;
    for (size_t i = 0; i < row->count; i++)
        columns += value_depth(row->items[i]) == 1 && !row->items[i]->is_row && row->items[i]->count > 1;
    if (columns == row->count)
        return value_transpose(values, row);
    if (columns || value_depth(row) > 2)
        return parser_unknown(p, row->at, "joins matrices side by side, which is not followed");
    value *joined = value_copy(values, value_flatten(values, row));
    joined->is_row = true;
    return joined;
}

static const value *stack_rows(parser *p, const value *rows, bool by_lines) {
    pool *values = p->calculator.pool;
    if (rows->count == 1)
        return rows->items[0];
    builder stacked = {0};
    bool column = true;
    for (size_t i = 0; i < rows->count; i++) {
        const value *row = rows->items[i];
        column &= row->count == 1 ? value_depth(row) == 1
                                  : value_depth(row) == 1 && !row->is_row && !parser_speaks(p, PLAIN);
        for (size_t k = 0; value_depth(row) > 1 && k < row->count; k++)
            add(values, &stacked, row->items[k]);
        if (value_depth(row) < 2)
            add(values, &stacked, row);
    }
    value *matrix = take(values, &stacked, rows->at);
    matrix->wrapped = by_lines && parser_speaks(p, PLAIN);
    return rows->kind != VALUE_LIST ? rows : column ? value_flatten(values, matrix) : matrix;
}

static const value *parse_rows(parser *outer, const token *first, const token *end) {
    pool *values = outer->calculator.pool;
    parser p = *outer;
    p.end = end;
    p.in_row = true;
    builder rows = {0}, entries = {0};
    bool commas = false, by_lines = true;
    for (p.at = first; p.at < end;) {
        const token *start = p.at;
        if (!is_one_of(start->kind, ",;")) {
            const value *v = parse_expression(&p);
            p.at = p.at == start ? token_after(start) : p.at;
            if (p.at < end && !p.at->spaced && !is_one_of(p.at->kind, ",;") && v->kind != VALUE_UNKNOWN)
                v = parser_unknown(&p, p.at, "stands where an operator or the next entry was expected");
            add(values, &entries, v);
        } else if (start->kind == ',' && (start == first || start[-1].kind == ',')) {
            add(values, &entries,
                parser_unknown(&p, start, "follows an empty cell: write 0 where 0 is meant"));
        }
        const bool comma = p.at < end && p.at->kind == ',', semicolon = p.at < end && p.at->kind == ';';
        p.at += (comma && (p.at == start || p.at + 1 >= end || p.at[1].kind != ',')) || semicolon;
        commas |= comma;
        by_lines &= !semicolon;
        const bool line_ends = p.at->starts_line && !(comma && parser_speaks(&p, JULIA));
        if (entries.count && (p.at >= end || semicolon || line_ends)) {
            add(values, &rows, join_row(&p, take(values, &entries, first - 1), commas));
            commas = false;
        }
    }
    free((void *)entries.items);
    outer->calculator = p.calculator;
    outer->too_deep = p.too_deep;
    return stack_rows(outer, take(values, &rows, first - 1), by_lines);
}

/* {0: [...], 1: [...]}, whose keys only count its rows. None is an empty row. NULL for any other braces. */
static const value *parse_counted_rows(parser *p, const token *first, const token *end) {
    builder rows = {0};
    long key = 0, before = 0;
    const token *t = first;
    for (const token *comma; t < end; t = comma + 1, before = key) {
        comma = find_token(t, end, ',');
        if (t->kind != TOKEN_NUMBER || t[1].kind != ':' || !value_to_long(parse_between(p, t, t + 1), &key) ||
            (rows.count && key != before + 1))
            break;
        const value *row =
            token_in(t + 2, " none ") ? value_list(p->calculator.pool, t, 0) : parse_between(p, t + 2, comma);
        if (value_depth(row) != 1)
            break;
        add(p->calculator.pool, &rows, row);
    }
    const value *matrix = take(p->calculator.pool, &rows, first - 1);
    return t >= end ? matrix : NULL;
}

const value *parse_list(parser *p, char bracket, const token *first, const token *end) {
    const value *counted = bracket == '{' && first[-1].has_colon && parser_speaks(p, PYTHON)
                               ? parse_counted_rows(p, first, end)
                               : NULL;
    if (counted)
        return counted;
    if (first[-1].kind == bracket &&
        (first[-1].assigns || (first[-1].has_colon && !parser_speaks(p, FORTRAN))))
        return parser_unknown(p, first - 1, "starts something other than a list of numbers");
    for (const token *t = first; t < end && !parser_speaks(p, PLAIN); t = token_after(t))
        if (token_in(t, " for "))
            return parse_comprehension(p, first, t, end);
    const bool in_rows = p->calculator.dialect->has_rows && (bracket == '[' || !parser_speaks(p, JULIA));
    return in_rows ? parse_rows(p, first, end) : parse_commas(p, first, end);
}

bool starts_bullet(const parser *p, const token *t) {
    return t < p->end && t->kind == '-' && t[1].spaced && (parser_speaks(p, PYTHON) || t[1].kind == '[');
}

const value *parse_bullets(parser *p) {
    const token *first = p->at;
    const size_t indent =
        first->starts_line ? first->indent : first->indent + (size_t)(first->at - first[-1].at);
    builder entries = {0};
    do {
        const token *t = ++p->at;
        const bool nested = starts_bullet(p, t) && p->depth < 2;
        p->depth += nested;
        const value *v = nested ? parse_bullets(p) : parse_expression(p);
        p->depth -= nested;
        add(p->calculator.pool, &entries,
            p->at->starts_line ? v
                               : parser_unknown(p, p->at, "stands where the end of an item was expected"));
    } while (p->at->starts_line && p->at->indent == indent && starts_bullet(p, p->at));
    return take(p->calculator.pool, &entries, first);
}

static bool parse_bound(parser *p, const token *first, const token *end, bool *given, long *bound) {
    *given = first < end && !(first + 1 == end && token_in(first, " end "));
    return !*given || value_to_long(parse_between(p, first, end), bound);
}

static void add_subscript(parser *p, const token *first, const token *end, subscripts *found) {
    const token *colon = find_token(first, end, ':');
    subscript s = {.is_range = colon < end, .is_last = first + 1 == end && token_in(first, " end ")};
    const trap before = p->calculator.trap;
    const bool known =
        parse_bound(p, first, colon, &s.has_first, &s.first) &&
        (s.is_range ? parse_bound(p, colon + 1, end, &s.has_end, &s.end) : s.has_first || s.is_last);
    p->calculator.trap = before;
    /* Languages that count from 1 include the end of a range. */
    s.end += (long)p->calculator.dialect->first_index;
    found->unknown |= !known || found->count == COUNT_OF(found->at);
    if (found->count < COUNT_OF(found->at))
        found->at[found->count++] = s;
}

const token *parse_subscripts(parser *p, const token *at, subscripts *found) {
    *found = (subscripts){0};
    const char *brackets = parser_speaks(p, FORTRAN)                             ? "("
                           : parser_speaks(p, MATLAB)                            ? "({["
                           : parser_speaks(p, PLAIN) || parser_speaks(p, C_LIKE) ? "(["
                                                                                 : "[";
    for (const token *start = at; at < p->end && token_opens(at) && is_one_of(at->kind, brackets) &&
                                  !at->starts_line && !(at > start && at->spaced && p->in_row);
         at = token_after(at)) {
        const token *open = at + (at->kind == '[' && at[1].kind == '[' && at[1].mate + 2 == at->mate);
        const token *close = open + open->mate;
        found->unknown |= open + 1 == close;
        for (const token *t = open + 1; t < close;) {
            const token *comma = find_token(t, close, ',');
            add_subscript(p, t, comma, found);
            t = comma + 1;
        }
    }
    return at;
}

static const value *select_one(parser *p, const value *list, const subscript *s, const token *at) {
    const long base = (long)p->calculator.dialect->first_index, count = (long)list->count;
    const bool from_the_end = parser_speaks(p, PYTHON);
    const long first = s->is_last      ? count - 1
                       : !s->has_first ? 0
                                       : s->first - base + (s->first < 0 && from_the_end ? count : 0);
    const long end = !s->is_range  ? first + 1
                     : !s->has_end ? count
                                   : s->end - base + (s->end < 0 && from_the_end ? count : 0);
    if (list->kind == VALUE_UNKNOWN)
        return list;
    if (first < 0 || end > count || first > end)
        return parser_unknown(p, at, "has no such entry here");
    if (!s->is_range)
        return list->items[first];
    value *part = value_list(p->calculator.pool, at, (size_t)(end - first));
    for (size_t i = 0; i < part->count; i++)
        part->items[i] = list->items[(size_t)first + i];
    part->is_row = list->is_row;
    return part;
}

const value *select_entries(parser *p, const value *array, const subscripts *s, const token *at) {
    if (array->kind == VALUE_UNKNOWN)
        return array;
    /* One index runs down the columns of a matrix in these languages. */
    const bool linear = s->count == 1 && p->calculator.dialect->has_rows && value_depth(array) > 1;
    if (s->unknown || linear)
        return parser_unknown(p, at, "has an index that is not a known whole number");
    const value *rows = select_one(p, array, &s->at[0], at);
    if (s->count == 1)
        return rows;
    if (!s->at[0].is_range)
        return select_one(p, rows, &s->at[1], at);
    value *part = value_copy(p->calculator.pool, rows);
    for (size_t i = 0; i < part->count; i++)
        part->items[i] = select_one(p, rows->items[i], &s->at[1], at);
    return part;
}

/* NOLINTEND(misc-no-recursion) */

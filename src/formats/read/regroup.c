/* Tables that a program keeps in other shapes than a scheme's. */
#include "formats/read/labels.h"
#include "formats/read/tables.h"

#include <math.h>
#include <stdlib.h>

/* How far a list reaches, without the zeros that end it. */
static size_t reach(const table *t) {
    size_t k = t->count;
    while (k && !value_has_number(t->entries[k - 1].value, true))
        k--;
    return k ? t->entries[k - 1].column + 1 - table_base(t) : 0;
}

static bool is_beside(const table *t, const table *other) {
    return other != t && other->count && !other->dropped && other->scope == t->scope &&
           strcmp(other->name.affix, t->name.affix) == 0;
}

static bool is_row_of(const table *t, const char *label) {
    size_t first = 0, end = 0;
    const size_t length = strlen(label);
    return !t->is_matrix && t->notation != NUMBERED && !t->dropped && strncmp(t->label, label, length) == 0 &&
           name_find_digits(t->label, &first, &end) && first == length;
}

/* Lists such as a2, a3, a4, each one longer, are the rows of a matrix. The first may be a lone number, a21.
 */
static void join_rows(tables *all, const table *start, size_t count) {
    size_t first = 0, end = 0;
    if (start->is_matrix || start->dropped || !name_find_digits(start->label, &first, &end) ||
        reach(start) > 2)
        return;
    char label[NAME_BYTES];
    snprintf(label, sizeof label, "%.*s", (int)first, start->label);
    /* The digit of rk2_a, beside rk2_b, is the scheme's. */
    for (const table *t = all->at; !name_split(label).letter && t < all->at + count; t++)
        if (is_beside(start, t) && t->name.letter != start->name.letter)
            return;
    table *rows[MAX_CHECK_STAGES + 1] = {0};
    size_t last = 0, found = 0;
    const size_t lead = strtoul(start->label + first, NULL, 10) - reach(start);
    pool_spend(&all->program->pool, count);
    for (table *t = all->at; t < all->at + count; t++) {
        const bool lone = t->is_matrix && t->notation == NUMBERED && t->count == 1 &&
                          labels_alike(t->label, strlen(t->label), label, first);
        const size_t i =
            lone ? 1
            : is_row_of(t, label) &&
                    strcmp(t->label + first + strspn(t->label + first, "0123456789"), start->label + end) == 0
                ? strtoul(t->label + first, NULL, 10) - lead
                : SIZE_MAX;
        if (i < COUNT_OF(rows) && (lone || reach(t) == i || (i && t->columns - table_base(t) == i))) {
            found += i && !rows[i];
            rows[i] = t;
            last = i > last ? i : last;
        }
    }
    label[first - (label[first - 1] == '_')] = '\0';
    table *matrix =
        last > 1 && found == last && rows[1] ? tables_add(all, label, rows[1]->origin, LISTED) : NULL;
    for (size_t i = 1; matrix && i <= last; i++) {
        for (size_t k = 0; k < rows[i]->count; k++) {
            entry e = rows[i]->entries[k];
            e.row = i;
            e.column = rows[i]->is_matrix ? 0 : e.column - table_base(rows[i]);
            table_add_entry(all, matrix, e);
        }
        rows[i]->dropped = matrix->is_matrix = matrix->zeroed = true;
    }
    if (matrix)
        table_settle(all, matrix);
}

/* In B = [b, bhat] the rows have names, which say more than their order. */
static bool has_named_rows(const tables *all, const table *matrix) {
    const program *p = all->program;
    const assignment *a = &p->assignments[matrix->origin];
    size_t named = 0;
    for (size_t k = a->first_use; k < a->end_use; k++)
        for (const table *t = all->at; t < all->at + all->count; t++)
            named += t->origin == ((const size_t *)p->uses.data)[k] && t->notation == LISTED &&
                     !t->is_matrix && t->name.letter;
    return named == 2;
}

/* A pair's weights are often one matrix, of two rows or two columns. */
static void split_pair(tables *all, table *matrix) {
    const letter l = matrix->name.letter;
    const bool weights = l == LETTER_B || l == LETTER_C || l == LETTER_WEIGHTS;
    const bool in_columns =
        weights && matrix->columns == table_base(matrix) + 2 && matrix->rows > matrix->columns + 1;
    const size_t first = in_columns ? table_base(matrix) : matrix->entries->row,
                 end = in_columns ? matrix->columns : matrix->rows;
    if (!matrix->is_matrix || end > first + 2 || (end < first + 2 && matrix->notation != LISTED) ||
        !(weights || (!l && matrix->columns > 2)))
        return;
    if ((matrix->dropped = has_named_rows(all, matrix)))
        return;
    for (size_t i = first; i < end; i++) {
        table *list = tables_add(all, matrix->label, matrix->origin, matrix->notation);
        if (!list)
            return;
        list->source = matrix;
        list->is_column = in_columns;
        list->place = i + 1 - table_base(matrix);
        if (first > 1)
            snprintf(list->name.affix, NAME_BYTES, "%zu", i);
        for (const entry *e = matrix->entries; e < matrix->entries + matrix->count; e++)
            if ((in_columns ? e->column : e->row) == i)
                table_add_entry(all, list,
                                (entry){0, in_columns ? e->row : e->column, e->value, e->assignment, ""});
        list->scope = matrix->scope;
        table_settle(all, list);
    }
}

/* Whether a flat A beside the list has the entries of a tableau of half as many stages. */
static bool has_triangle_for_half(const tables *all, const table *t) {
    const size_t half = t->count / 2;
    for (const table *a = all->at; a < all->at + all->count; a++)
        if (is_beside(t, a) && a->name.letter == LETTER_A && !a->is_matrix &&
            2 * a->count + half == half * half)
            return true;
    return false;
}

/* A pair's weights may also be one list, in which each half sums to 1. */
static void fold_pair(const tables *all, table *t) {
    const size_t half = t->count / 2;
    if (t->is_matrix || t->notation != LISTED || t->name.letter != LETTER_B || t->fault || half < 2 ||
        t->count % 2 || !has_triangle_for_half(all, t))
        return;
    double sums[2] = {0};
    for (size_t k = 0; k < t->count; k++)
        sums[k / half] += number_to_double(&t->entries[k].value->number);
    /* One typo leaves the other half right, and the whole far from 1. */
    if (fmin(fabs(sums[0] - 1), fabs(sums[1] - 1)) > 1e-6 || fabs(sums[0] + sums[1] - 2) > 0.5)
        return;
    for (size_t k = 0; k < t->count; k++) {
        t->entries[k].row = k / half;
        t->entries[k].column = k % half;
    }
    t->is_matrix = true;
    t->rows = 2;
    t->columns = half;
}

/* Names such as a21 that only go into a list of the same letter are no array of their own. */
static void drop_if_listed(const tables *all, table *t) {
    if (t->notation != NUMBERED || !all->program->assignments[t->entries[t->count - 1].assignment].in_a_list)
        return;
    for (table *list = all->at; list < all->at + all->count; list++)
        if (list->notation == LISTED && list->count && list->is_matrix == t->is_matrix &&
            list->name.letter == t->name.letter && list->name.marked == t->name.marked)
            /* A list such as B2end lacks the first of them. */
            (strstr(list->label, "2end") ? list : t)->dropped = true;
}

/* Likewise the rows A1, A2, ... of a matrix A. */
static void drop_if_row(const tables *all, table *t) {
    size_t first = 0, end = 0;
    if (t->is_matrix || t->notation != LISTED || !all->program->assignments[t->origin].in_a_list ||
        !name_find_digits(t->label, &first, &end))
        return;
    size_t length = strlen(t->label);
    while (is_digit(t->label[length - 1]))
        length--;
    for (const table *m = all->at; t->label[length] && m < all->at + all->count; m++)
        t->dropped |= m->is_matrix && m->name.letter != LETTER_WEIGHTS &&
                      m->rows > (m->name.letter == LETTER_B ? 2U : 0) &&
                      labels_alike(m->label, strlen(m->label), t->label, length);
}

/* A flat A of n^2 entries beside weights of n. */
static void fold_square(const tables *all, table *t) {
    size_t side = 0;
    for (const table *b = all->at;
         !t->is_matrix && t->name.letter == LETTER_A && t->notation == LISTED && b < all->at + all->count;
         b++)
        if (is_beside(t, b) && !b->is_matrix && b->name.letter == LETTER_B && b->count > 1 &&
            b->count * b->count == t->count)
            side = b->count;
    /* Only the tableaux of several matrices need it: a lone one keeps the indices that the file gives it. */
    bool several = strchr(t->name.stem, '_');
    for (const table *m = all->at; side && m < all->at + all->count; m++)
        several |= is_beside(t, m) && m->name.letter == LETTER_A;
    for (size_t k = 0; side && several && k < t->count; k++) {
        t->entries[k].row = k / side;
        t->entries[k].column = k % side;
        t->rows = t->columns = side;
        t->is_matrix = true;
    }
}

/* An A of one long row is a list, such as that of a 2R form. */
static void unwrap_row(table *t) {
    if (t->is_matrix && t->notation == LISTED && t->name.letter == LETTER_A && t->rows == 1 && t->count > 1)
        t->is_matrix = false;
}

/* Beside a matrix A, a single column, or entries b(1, j), are a vector. */
static void unwrap_vector(const tables *all, table *t) {
    const size_t first = t->notation == LISTED ? 0 : t->first_index;
    bool beside = false, one_row = true, one_column = true;
    for (const table *m = all->at; t->is_matrix && t->notation != NUMBERED && m < all->at + all->count; m++)
        beside |= is_beside(t, m) && m->is_matrix && m->name.letter == LETTER_A;
    if (!beside || t->name.letter == LETTER_A || t->name.letter == LETTER_BETA ||
        t->name.letter == LETTER_OTHER)
        return;
    for (const entry *e = t->entries; e < t->entries + t->count; e++) {
        one_row &= e->row == first && t->notation == INDEXED;
        one_column &= e->column == first;
    }
    if (!one_row && !one_column)
        return;
    for (entry *e = t->entries; e < t->entries + t->count; e++) {
        e->column = one_row ? e->column : e->row;
        e->row = 0;
    }
    t->is_matrix = false;
    t->rows = t->columns = 0;
    table_settle(all, t);
}

/* Nodes that start at the second stage, as their matrix does. `first` may be NULL, for 0. */
static void lower_nodes(tables *all, const table *m, size_t stages, const entry *first) {
    for (table *c = all->at; c < all->at + all->count; c++)
        if (c->scope == m->scope && c->name.letter == LETTER_C && c->notation == LISTED &&
            c->count + 1 == stages) {
            for (size_t k = 0; k < c->count; k++)
                c->entries[k].column++;
            if (first)
                table_add_entry(all, c, *first);
            table_settle(all, c);
        }
}

/* Diffrax keeps a_diagonal apart from a_lower, which starts at the second stage. */
static void join_diagonal(tables *all, table *diagonal) {
    const char *word = diagonal->is_matrix ? NULL : strstr(diagonal->label, "diagonal");
    for (table *m = all->at; word && m < all->at + all->count; m++) {
        const size_t length = (size_t)(word - diagonal->label);
        if (m->scope != diagonal->scope || strncmp(m->label, diagonal->label, length) != 0 ||
            strcmp(m->label + length, "lower") != 0 || m->notation != LISTED || (m->count && !m->is_matrix))
            continue;
        for (size_t k = 0; k < m->count; k++)
            m->entries[k].row++;
        for (const entry *e = diagonal->entries; e < diagonal->entries + diagonal->count; e++)
            table_add_entry(all, m, (entry){e->column, e->column, e->value, e->assignment, ""});
        m->is_matrix = diagonal->dropped = true;
        lower_nodes(all, m, diagonal->count, diagonal->entries);
        table_settle(all, m);
    }
}

/* An a_lower lacks the first stage's empty row, even if it starts with 0. */
static void lower_triangle(tables *all, table *m) {
    if (!m->is_matrix || m->notation != LISTED || m->name.letter != LETTER_A || m->entries->row ||
        value_has_number(m->entries->value, true) || m->rows != m->columns ||
        m->count != m->rows * (m->rows + 1) / 2 || !strstr(m->label, "lower") ||
        m->entries->assignment != m->origin)
        return;
    for (size_t k = 0; k < m->count; k++)
        m->entries[k].row++;
    table_settle(all, m);
    lower_nodes(all, m, m->rows, NULL);
}

/* Rows of 1, 1, 2, 3, ... entries start with a filler that the program never uses, or else with a typo. */
static void doubt_first_row(tables *all, table *m) {
    bool doubtful = m->is_matrix && m->notation == LISTED && !m->zeroed && !m->fault && m->rows > 3 &&
                    m->count == m->rows * (m->rows - 1) / 2 + 1 && !m->entries->row &&
                    value_has_number(m->entries->value, true);
    for (size_t k = 1; doubtful && k < m->count; k++)
        doubtful = m->entries[k].column < m->entries[k].row;
    if (doubtful && all->program->dialect.language != PLAIN)
        m->fault = value_unknown(&all->program->pool, m->entries->value->at,
                                 "fills the first row, where an explicit method has 0 or nothing");
}

/* PETSc takes a method that is only implicit as At, bt and ct, beside an A of zeros. */
static void unmark_beside_zeros(const tables *all, table *zeros) {
    bool marked = false;
    for (const table *t = all->at;
         zeros->zeroed && strcmp(zeros->label, "A") == 0 && t < all->at + all->count; t++)
        marked |= is_beside(zeros, t) && strcmp(t->label, "At") == 0;
    if (!marked || !table_is_zero(zeros))
        return;
    for (table *t = all->at; t < all->at + all->count; t++) {
        char stem[NAME_BYTES];
        snprintf(stem, sizeof stem, "%.*s", (int)strlen(t->label) - 1, t->label);
        if (t->scope == zeros->scope && *t->label && t->label[strlen(stem)] == 't' && name_split(stem).letter)
            t->name = name_split(stem);
    }
    zeros->dropped = true;
}

/* SciPy's E, which is one longer than its B, is bhat - b. */
static void reverse_differences(const tables *all, table *e) {
    bool longer = false;
    for (const table *b = all->at;
         all->program->dialect.language == PYTHON && strcmp(e->label, "E") == 0 && b < all->at + all->count;
         b++)
        longer |= is_beside(e, b) && strcmp(b->label, "B") == 0 && b->count + 1 == e->count;
    for (size_t k = 0; longer && k < e->count; k++)
        e->entries[k].value =
            arithmetic_negate(&all->program->parser.calculator, e->entries[k].value->at, e->entries[k].value);
    e->negated = longer;
}

/* The W of a class Interpolant holds no step's weights. */
static void leave_to_interpolant(const tables *all, table *t) {
    const token *title = all->program->scopes.at[t->scope].title;
    char name[NAME_BYTES] = "";
    if (title && (t->name.letter == LETTER_WEIGHTS || !t->name.letter))
        snprintf(name, sizeof name, "%.*s", QUOTE_TOKEN(title));
    if (name_split(name).letter == LETTER_OTHER)
        t->name.letter = LETTER_OTHER;
}

void tables_regroup(tables *all) {
    const size_t count = all->count;
    pool_spend(&all->program->pool, count * count);
    for (table *t = all->at; t < all->at + count; t++)
        if (t->count) {
            leave_to_interpolant(all, t);
            unwrap_row(t);
            unwrap_vector(all, t);
            drop_if_listed(all, t);
            drop_if_row(all, t);
            join_diagonal(all, t);
            reverse_differences(all, t);
            unmark_beside_zeros(all, t);
        }
    for (table *t = all->at; t < all->at + count; t++)
        if (t->count && !t->dropped) {
            lower_triangle(all, t);
            doubt_first_row(all, t);
            fold_square(all, t);
            join_rows(all, t, count);
            fold_pair(all, t);
            split_pair(all, t);
        }
    if (all->program->dialect.language != PLAIN)
        tables_unfold_subdiagonals(all);
    tables_name_registers(all);
}

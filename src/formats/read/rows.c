/* Sorts rows into titles, labelled arrays, labelled columns and a grid of bare numbers. */
#include "formats/read/forms.h"

#include "formats/read/ascii.h"
#include "formats/read/cells.h"
#include "formats/read/families.h"
#include "formats/read/labels.h"

#include <stdlib.h>

enum { MOST_COLUMNS = 8 };

typedef struct sorter {
    reading *reading;
    bool rk_opt;
    bool started;
    size_t block; /* the label that takes unlabelled rows; LABEL_NONE for the grid */
    size_t columns;
    size_t column_labels[MOST_COLUMNS];
    size_t column_places[MOST_COLUMNS];
    size_t heading_column; /* where a heading starts */
    numbers index;
    size_t index_lines[MAX_OFFSETS];
    size_t derivative_line;
    size_t note_line;  /* of a title or note that has come since the last numbers */
    size_t stray_line; /* the first that has an unknown label, and then only numbers */
    size_t grid_cells;
    grid grid;
} sorter;

static evs_status append_cell(sorter *s, numbers *to, size_t line, const cell *c) {
    TRY(reading_append(s->reading, to, line, c->at, c->length));
    tally_use(s->reading->tally, c->at, c->length);
    if (to == &s->index)
        s->index_lines[to->count - 1] = line;
    return EVS_OK;
}

static evs_status set_derivative(sorter *s, size_t line, const cell *value) {
    reading *d = s->reading;
    const size_t derivative = strtoul(value->at, NULL, 10);
    if (strspn(value->at, "0123456789") != value->length || derivative >= MAX_OFFSETS)
        return REFUSE_AT(d->from, line, "the derivative must be a whole number from 0 to %d",
                         MAX_OFFSETS - 1);
    if (d->has_derivative && d->derivative != derivative)
        return REFUSE_AT(d->from, line, "the derivative was %zu before", d->derivative);
    d->has_derivative = true;
    d->derivative = derivative;
    s->derivative_line = line;
    tally_use(d->tally, value->at, value->length);
    return EVS_OK;
}

static evs_status add_to_columns(sorter *s, const cell_row *row) {
    reading *d = s->reading;
    const bool placed = s->column_places[s->columns - 1] > s->column_places[0] && row->count < s->columns;
    if (row->count != s->columns && (!placed || s->columns == 2))
        return REFUSE_AT(d->from, row->line, "expected %zu cells, as in the heading, but found %zu",
                         s->columns, row->count);
    for (size_t i = 0, k = 0; i < row->count; i++, k++) {
        const cell *c = &row->cells[i];
        while (placed && k < s->columns && s->column_places[k] != c->column)
            k++;
        if (k == s->columns)
            return REFUSE_AT(d->from, row->line, "'%.*s' stands under no heading", QUOTE_CELL(c));
        const size_t label = s->column_labels[k];
        if (label == LABEL_DERIVATIVE)
            TRY(set_derivative(s, row->line, c));
        else
            TRY(append_cell(s, label == LABEL_INDEX ? &s->index : &d->arrays[label], row->line, c));
    }
    for (size_t side = ARRAY_OFFSETS; side < READING_ARRAYS; side += 2)
        if (d->lines[side] && d->arrays[side].count != d->arrays[side + 1].count)
            return REFUSE_AT(d->from, row->line, "a cell is missing: each offset needs its weight");
    return EVS_OK;
}

static evs_status add_numbers(sorter *s, const cell_row *row, size_t first) {
    reading *d = s->reading;
    /* Other arrays have lengths that must agree, which shows up numbers that belong to something else. */
    if (s->note_line && !first && d->arrays[ARRAY_WEIGHTS].count && !d->lines[ARRAY_OFFSETS] &&
        (s->block == ARRAY_WEIGHTS || s->columns))
        return REFUSE_AT(d->from, row->line,
                         "it is not clear whether these numbers are more weights, or belong to line %zu: "
                         "remove one or the other",
                         s->note_line);
    s->note_line = 0;
    s->started = true;
    if (s->block == LABEL_REMARK || first == row->count)
        return EVS_OK;
    if (s->columns)
        return add_to_columns(s, row);
    numbers *to = NULL;
    if (s->block == ARRAY_A) {
        TRY(reading_add_row(d, row->line, &to));
        for (size_t i = first + 1; i < row->count; i++)
            if (row->cells[i].column > row->cells[i - 1].column + 1)
                return REFUSE_AT(d->from, row->line, "a cell is empty: write 0 where 0 is meant");
    } else if (s->block == LABEL_NONE) {
        s->grid_cells += row->count;
        if (s->grid.count == GRID_ROWS || s->grid_cells > 2 * GRID_ROWS)
            return REFUSE_AT(d->from, row->line, "too many numbers: the limits are %d stages and %d offsets",
                             MAX_CHECK_STAGES, MAX_OFFSETS);
        s->grid.has_nodes &= s->grid.count || row->cells[0].column <= s->heading_column;
        grid_row *added = &s->grid.rows[s->grid.count++];
        *added = (grid_row){.line = row->line, .column = row->cells[0].column};
        to = &added->values;
    } else {
        to = s->block == LABEL_INDEX ? &s->index : &d->arrays[s->block];
    }
    for (size_t i = first; i < row->count; i++)
        TRY(append_cell(s, to, row->line, &row->cells[i]));
    return EVS_OK;
}

static evs_status claim(reading *d, size_t label, size_t line) {
    if (label >= READING_ARRAYS)
        return EVS_OK;
    if (d->lines[label])
        return REFUSE_AT(d->from, line, "%s was already given on line %zu", reading_array_name(label),
                         d->lines[label]);
    d->lines[label] = line;
    return EVS_OK;
}

/* A row of words. Those that name no columns are a title. */
static evs_status read_heading(sorter *s, const cell_row *row) {
    bool known = row->count <= MOST_COLUMNS;
    bool weights = false;
    size_t labels[ROW_CELLS] = {0};
    for (size_t i = 0; i < row->count; i++) {
        labels[i] = label_of(row->cells[i].at, row->cells[i].length);
        known &= labels[i] >= ARRAY_OFFSETS && labels[i] <= LABEL_INDEX;
        weights |= labels[i] == ARRAY_WEIGHTS || labels[i] == ARRAY_LHS_WEIGHTS;
    }
    if (labels[0] == ARRAY_C && !s->started && row->count > 1) {
        s->grid.has_nodes = true;
        s->heading_column = row->cells[0].column;
    }
    if (!known || !weights)
        return EVS_OK;
    s->started = true;
    s->note_line = 0;
    s->block = LABEL_NONE;
    s->columns = row->count;
    for (size_t i = 0; i < row->count; i++) {
        s->column_labels[i] = labels[i];
        s->column_places[i] = row->cells[i].column;
        TRY(claim(s->reading, labels[i], row->line));
    }
    return EVS_OK;
}

/* Whether the label is declared with a size, as in weights[2] = {...}, which must not pass for an entry. */
static bool has_size(const cell *label) {
    const char *at = label->at + label->length;
    if (*at != '[' || !is_digit(at[1]))
        return false;
    at += 1 + strspn(at + 1, "0123456789");
    return *at == ']' && at[1 + strspn(at + 1, " \t")] == '=';
}

static evs_status sort_row(sorter *s, const cell_row *row) {
    const cell *first = &row->cells[0];
    if (row->numbers == row->count)
        return add_numbers(s, row, 0);
    size_t label = label_of(first->at, first->length);
    const bool only_numbers_follow = !first->numeric && row->numbers + 1 == row->count;
    if (s->rk_opt && row->count == 1 && !word_in(first->at, first->length, " a b c bhat ")) {
        s->block = LABEL_REMARK;
        return EVS_OK;
    }
    if (label == LABEL_DERIVATIVE && row->count == 2 && only_numbers_follow)
        return set_derivative(s, row->line, &row->cells[1]);
    s->note_line = row->line;
    /* "Adams-Bashforth 3" is a title. */
    if ((label == LABEL_REMARK && (!s->started || row->numbers < 3)) ||
        (first->length > 12 && row->count <= 2 && !s->started))
        return EVS_OK;
    if (label < LABEL_REMARK && label != LABEL_DERIVATIVE &&
        (only_numbers_follow || 2 * row->numbers >= row->count)) {
        if (label == ARRAY_WEIGHTS && (s->reading->row_count || s->grid.count > 1))
            label = ARRAY_B;
        if (has_size(first))
            return REFUSE_AT(
                s->reading->from, row->line,
                "'%.*s' has a size or an index in brackets: write the label alone, and then its numbers",
                QUOTE_CELL(first));
        s->block = label;
        s->columns = 0;
        TRY(claim(s->reading, label, row->line));
        if (label == ARRAY_BHAT)
            snprintf(s->reading->labels[label], LABEL_BYTES, "%.*s", QUOTE_CELL(first));
        return add_numbers(s, row, 1);
    }
    if (!s->stray_line && only_numbers_follow && row->numbers > 1)
        s->stray_line = row->line;
    if (cells_are_prose(row, s->started))
        return row->numbers ? EVS_OK : read_heading(s, row);
    while (first->numeric)
        first++;
    return REFUSE_AT(s->reading->from, row->line, "'%.*s' is not a number%s", QUOTE_CELL(first),
                     first == row->cells ? ", nor a label such as b, bhat, offsets or weights" : "");
}

/* Adams-Bashforth weights run from the newest back, and so must a column that numbers them. */
static evs_status check_index(const sorter *s) {
    const numbers *index = &s->index;
    for (size_t i = 1; i < index->count && !s->reading->arrays[ARRAY_OFFSETS].count; i++)
        if (number_to_double(&index->at[i]) != number_to_double(&index->at[i - 1]) + 1 ||
            number_to_double(&index->at[0]) < 0)
            return REFUSE_AT(
                s->reading->from, s->reading->lines[ARRAY_WEIGHTS],
                "steps must count up from the newest value; for a stencil, label them 'offsets'");
    return EVS_OK;
}

/* An index must number the weights, and only a stencil has a derivative. */
static void account_for_extras(const sorter *s) {
    const reading *d = s->reading;
    const numbers *index = &s->index;
    bool counts = index->count == d->arrays[ARRAY_WEIGHTS].count;
    for (size_t i = 0; counts && i < index->count; i++)
        counts = mpq_cmp_ui(index->at[i].value, i + !number_is_zero(&index->at[0]), 1) == 0;
    for (size_t i = 0; !counts && i < index->count; i++)
        tally_add_line(d->tally, s->index_lines[i]);
    if (d->has_derivative && !d->arrays[ARRAY_OFFSETS].count)
        tally_add_line(d->tally, s->derivative_line);
}

/* Weights are taken for Adams-Bashforth only because nothing else is there, so a warning would not do. */
static evs_status check_weights_stand_alone(const sorter *s) {
    const reading *d = s->reading;
    if (!s->stray_line || !d->arrays[ARRAY_WEIGHTS].count || d->arrays[ARRAY_OFFSETS].count)
        return EVS_OK;
    return REFUSE_AT(d->from, s->stray_line,
                     "this row has an unknown label. For a stencil, call it 'offsets'; Adams-Bashforth "
                     "weights stand alone, and other multistep methods are not read by this version");
}

evs_status rows_read(const char *bare, bool rk_opt, reading *d) {
    if (!rk_opt)
        TRY(families_check_labels(d->from, bare));
    sorter *s = calloc(1, sizeof *s);
    if (!s)
        return OUT_OF_MEMORY(d->from->error);
    s->reading = d;
    s->rk_opt = rk_opt;
    s->block = rk_opt ? LABEL_REMARK : LABEL_NONE;
    evs_status status = EVS_OK;
    cell_row row;
    for (cell_reader reader = cells_start(bare); status == EVS_OK && cells_next(&reader, &row);)
        status = sort_row(s, &row);
    if (status == EVS_OK)
        status = check_index(s);
    if (status == EVS_OK && s->grid.count)
        status = grid_read(&s->grid, d);
    if (status == EVS_OK)
        status = check_weights_stand_alone(s);
    if (status == EVS_OK)
        account_for_extras(s);
    for (size_t i = 0; i < s->grid.count; i++)
        numbers_free(&s->grid.rows[i].values);
    numbers_free(&s->index);
    free(s);
    return status;
}

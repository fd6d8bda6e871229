/* Sorts rows into titles, labelled arrays, labelled columns and a grid of bare numbers. */
#include "formats/read/forms.h"

#include "formats/read/formulas.h"
#include "formats/read/names.h"

#include <stdlib.h>

enum { MOST_COLUMNS = 16, MOST_ROWS = MAX_OFFSETS };

/* Where numbers go, if not to the labelled array of that number. */
enum { TO_GRID = -1, TO_NOWHERE = -2, TO_INDEX = -3, TO_DERIVATIVE = -4 };

typedef struct sorter {
    reading *reading;
    bool rk_opt;
    bool started;
    int block; /* what takes rows without a label */
    size_t columns;
    int column_blocks[MOST_COLUMNS];
    size_t column_places[MOST_COLUMNS];
    size_t heading_column; /* where a heading starts */
    numbers index;
    size_t derivative_line;
    size_t note_line;  /* of a title or note that has come since the last numbers */
    size_t stray_line; /* the first that has an unknown label, and then only numbers */
    size_t next_assignment;
    size_t grid_cells;
    grid grid;
} sorter;

static item *item_at(const sorter *s, int block) {
    return &s->reading->labelled.items[block];
}

static size_t role_of(const item *it) {
    return label_of(it->array.label, strlen(it->array.label));
}

/* NULL if no labelled array has that role. */
static item *find_role(const sorter *s, size_t role) {
    const inventory *all = &s->reading->labelled;
    for (item *it = all->items; it < all->items + all->count; it++)
        if (role_of(it) == role)
            return it;
    return NULL;
}

static size_t count_entries(const item *it) {
    size_t count = 0;
    for (size_t i = 0; it && i < it->array.row_count; i++)
        count += it->array.rows[i].values.count;
    return count;
}

static evs_status append_cell(sorter *s, numbers *to, size_t line, const cell *c) {
    if (!to)
        return OUT_OF_MEMORY(s->reading->from->error);
    TRY(reading_append(s->reading, to, line, c->at, c->length));
    tally_use(s->reading->tally, c->at, c->length);
    return EVS_OK;
}

/* A new row of a labelled array, or the index. */
static evs_status open_row(sorter *s, int block, size_t line, size_t count, numbers **row) {
    *row = &s->index;
    if (block == TO_INDEX)
        return EVS_OK;
    item *it = item_at(s, block);
    const bool is_list = role_of(it) != ARRAY_A && role_of(it) != LABEL_NONE &&
                         !label_names_matrix(it->array.label) &&
                         !word_in(it->array.label, strlen(it->array.label), " beta ");
    if (it->array.row_count == MOST_ROWS || (is_list && count_entries(it) + count > MAX_OFFSETS))
        return REFUSE_AT(s->reading->from, line, TOO_MANY_NUMBERS);
    if (role_of(it) == ARRAY_A && it->array.row_count == MAX_CHECK_STAGES)
        return REFUSE_AT(s->reading->from, line, "the limit is %d stages", MAX_CHECK_STAGES);
    *row = draft_add_row(&it->array, line);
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
        numbers *to = NULL;
        if (s->column_blocks[k] == TO_DERIVATIVE) {
            TRY(set_derivative(s, row->line, c));
        } else if (s->column_blocks[k] != TO_NOWHERE) {
            TRY(open_row(s, s->column_blocks[k], row->line, 1, &to));
            TRY(append_cell(s, to, row->line, c));
        }
    }
    for (size_t side = ARRAY_OFFSETS; side <= ARRAY_LHS_OFFSETS; side += 2)
        if (find_role(s, side) && count_entries(find_role(s, side)) != count_entries(find_role(s, side + 1)))
            return REFUSE_AT(d->from, row->line, "a cell is missing: each offset needs its weight");
    return EVS_OK;
}

/* Makes one cell of the words under each heading that names no array. True if all the other cells are
 * numbers. */
static bool gather_remarks(const sorter *s, cell_row *row) {
    const bool separated = s->columns && s->column_places[s->columns - 1] > s->column_places[0];
    cell kept[MOST_COLUMNS];
    size_t count = 0, numbers = 0, k = 0;
    for (size_t i = 0; s->columns && i < row->count; i++) {
        const cell *c = &row->cells[i];
        const size_t before = k;
        while (k + 1 < s->columns && (separated ? s->column_places[k + 1] <= c->column : k < i))
            k++;
        if (s->column_blocks[k] != TO_NOWHERE && (!c->numeric || count == s->columns))
            return false;
        numbers += s->column_blocks[k] != TO_NOWHERE;
        if (count < s->columns && (s->column_blocks[k] != TO_NOWHERE || !i || k > before))
            kept[count++] = *c;
    }
    if (!numbers)
        return false;
    if (!separated && count + 1 == s->columns && s->column_blocks[count] == TO_NOWHERE)
        kept[count++] = *kept;
    memcpy(row->cells, kept, count * sizeof *kept);
    row->count = count;
    return true;
}

static bool weights_stand_alone(const sorter *s) {
    size_t lists = 0;
    for (size_t i = 0; i < s->reading->labelled.count; i++)
        lists += count_entries(&s->reading->labelled.items[i]) > 0;
    return lists == 1 && count_entries(find_role(s, ARRAY_WEIGHTS)) && !find_role(s, ARRAY_OFFSETS);
}

static evs_status open_grid_row(sorter *s, const cell_row *row, numbers **to) {
    s->grid_cells += row->count;
    if (s->grid.count == GRID_ROWS || s->grid_cells > 2 * GRID_ROWS)
        return REFUSE_AT(s->reading->from, row->line,
                         "too many numbers: the limits are %d stages and %d offsets", MAX_CHECK_STAGES,
                         MAX_OFFSETS);
    s->grid.has_nodes &= s->grid.count || row->cells[0].column <= s->heading_column;
    grid_row *added = &s->grid.rows[s->grid.count++];
    *added = (grid_row){.line = row->line, .column = row->cells[0].column};
    *to = &added->values;
    return EVS_OK;
}

static evs_status add_numbers(sorter *s, const cell_row *row, size_t first) {
    reading *d = s->reading;
    /* Other arrays have lengths that must agree, which shows up numbers that belong to something else. */
    if (s->note_line && !first && weights_stand_alone(s) &&
        (s->columns || (s->block >= 0 && role_of(item_at(s, s->block)) == ARRAY_WEIGHTS)))
        return REFUSE_AT(d->from, row->line,
                         "it is not clear whether these numbers are more weights, or belong to line %zu: "
                         "remove one or the other",
                         s->note_line);
    s->note_line = 0;
    s->started = true;
    if (s->block == TO_NOWHERE || first == row->count)
        return EVS_OK;
    if (s->columns)
        return add_to_columns(s, row);
    numbers *to = NULL;
    TRY(s->block == TO_GRID ? open_grid_row(s, row, &to)
                            : open_row(s, s->block, row->line, row->count - first, &to));
    for (size_t i = first; i < row->count; i++) {
        if (i > first && s->block >= 0 && role_of(item_at(s, s->block)) == ARRAY_A &&
            row->cells[i].column > row->cells[i - 1].column + 1)
            return REFUSE_AT(d->from, row->line, "a cell is empty: write 0 where 0 is meant");
        TRY(append_cell(s, to, row->line, &row->cells[i]));
    }
    return EVS_OK;
}

/* The "/240" after a list in brackets. */
static evs_status scale_block(sorter *s, const cell_row *row) {
    const cell *c = row->cells;
    numbers factor = {0};
    evs_status status = append_cell(s, &factor, row->line, &(cell){.at = c->at + 1, .length = c->length - 1});
    if (status == EVS_OK && (number_is_zero(factor.at) || strcspn(c->at + 1, "+-*/") < c->length - 1))
        status = REFUSE_AT(s->reading->from, row->line,
                           "'%.*s' follows a list, where / and one number other than 0 were expected",
                           QUOTE_CELL(c));
    const draft_array *array = &item_at(s, s->block)->array;
    for (size_t i = 0; status == EVS_OK && i < array->row_count; i++)
        for (size_t k = 0; k < array->rows[i].values.count; k++) {
            number *n = &array->rows[i].values.at[k];
            mpq_div(n->value, n->value, factor.at->value);
            n->form = NUMBER_FRACTION;
        }
    numbers_free(&factor);
    s->block = TO_GRID;
    return status;
}

static bool divides_block(const sorter *s, const cell_row *row) {
    return s->block >= 0 && !s->columns && row->count == 1 && *row->cells->at == '/' &&
           row->cells->length > 1 && row->cells->at[-1] == ']';
}

/* Without the subscript of b_i or alpha[j]. */
static void spell_label(const sorter *s, const cell *c, char label[LABEL_BYTES]) {
    size_t length = c->length < LABEL_BYTES ? c->length : LABEL_BYTES - 1;
    snprintf(label, LABEL_BYTES, "%.*s", (int)length, c->at);
    const size_t closed = length > 3 && is_one_of(label[length - 1], "])");
    if (length > 2 && is_one_of(label[length - 1 - closed], "ijk") &&
        is_one_of(label[length - 2 - closed], closed ? "[(" : "_") &&
        (s->grid.count || !label_is_known(label, false)))
        label[length - 2 - closed] = '\0';
}

static evs_status open_block(sorter *s, const char *label, size_t line, int *block) {
    inventory *all = &s->reading->labelled;
    const size_t role = label_of(label, strlen(label));
    *block = role == LABEL_INDEX ? TO_INDEX : TO_DERIVATIVE;
    if (role == LABEL_INDEX || role == LABEL_DERIVATIVE)
        return EVS_OK;
    for (const item *it = all->items; it < all->items + all->count; it++)
        if (labels_alike(label, strlen(label), it->array.label, strlen(it->array.label)) ||
            (role < READING_ARRAYS && role != ARRAY_BHAT && role_of(it) == role))
            return REFUSE_AT(all->from, line, "%s was already given on line %zu", label, it->array.line);
    *block = (int)all->count;
    return inventory_add(all, label, strlen(label), line) ? EVS_OK : OUT_OF_MEMORY(all->from->error);
}

/* A row of words. Those that name no columns are a title. */
static evs_status read_heading(sorter *s, const cell_row *row) {
    char labels[MOST_COLUMNS][LABEL_BYTES];
    bool known[MOST_COLUMNS], weights = false;
    size_t known_count = 0, leading = 0;
    if (label_of(row->cells->at, row->cells->length) == ARRAY_C && !s->started && row->count > 1) {
        s->grid.has_nodes = true;
        s->heading_column = row->cells[0].column;
    }
    for (size_t i = 0; i < row->count && row->count <= MOST_COLUMNS; i++) {
        spell_label(s, &row->cells[i], labels[i]);
        const size_t role = label_of(labels[i], strlen(labels[i]));
        known[i] = (role >= ARRAY_OFFSETS && role <= LABEL_INDEX && role != ARRAY_BHAT2) ||
                   (role == LABEL_NONE && label_is_known(labels[i], true));
        weights |= role == ARRAY_WEIGHTS || role == ARRAY_LHS_WEIGHTS;
        leading += known[i] && leading == i;
        known_count += known[i];
    }
    /* Other columns are remarks, if separators or their place at the end set them apart from a sentence. */
    const bool separated = row->cells[row->count - 1].column - row->cells->column + 1 == row->count;
    if (!weights ||
        (known_count < row->count &&
         (known_count < 2 || !(separated || (leading == known_count && leading + 1 == row->count)))))
        return EVS_OK;
    s->started = true;
    s->note_line = 0;
    s->block = TO_GRID;
    s->columns = row->count;
    for (size_t i = 0; i < row->count; i++) {
        s->column_blocks[i] = TO_NOWHERE;
        s->column_places[i] = row->cells[i].column;
        if (known[i])
            TRY(open_block(s, labels[i], row->line, &s->column_blocks[i]));
    }
    return EVS_OK;
}

/* Whether the label is declared with a size, as in weights[2] = ..., which must not pass for an entry. */
static bool has_size(const cell *label) {
    const char *at = label->at + label->length;
    if (*at != '[' || !is_digit(at[1]))
        return false;
    at += 1 + strspn(at + 1, "0123456789");
    return *at == ']' && at[1 + strspn(at + 1, " \t")] == '=';
}

/* Rows under a tableau that are labelled b(5), e3 or "order 4" are its weights and estimators, in their
 * order. */
static const char *label_by_place(const sorter *s, const char *label) {
    const name_parts parts = name_split(label);
    const bool of_order = strstr(label, "rder") || (*label == 'p' && strpbrk(label, "0123456789"));
    if ((!s->grid.count && !find_role(s, ARRAY_A)) ||
        !(of_order || ((parts.letter == LETTER_B || parts.letter == LETTER_ERROR) &&
                       !parts.affix[strspn(parts.affix, "0123456789_()[]ij")])))
        return NULL;
    const bool drawn_weights = s->grid.count && s->grid.rows[s->grid.count - 1].column > s->grid.rows->column;
    return !find_role(s, ARRAY_B) && !drawn_weights && parts.letter != LETTER_ERROR && !parts.marked ? "b"
           : find_role(s, ARRAY_BHAT)                                                                ? "bhat2"
                                                                                                     : "bhat";
}

/* A line such as gamma = 1 - sqrt(2)/2, which gives a name that cells may use. */
static bool is_definition(sorter *s, const cell_row *row, size_t role) {
    const program *p = s->reading->program;
    while (s->next_assignment < p->count && p->assignments[s->next_assignment].target->at < row->cells->at)
        s->next_assignment++;
    const assignment *a = &p->assignments[s->next_assignment];
    const bool is_list = row->numbers + 1 == row->count && row->numbers > 1;
    return s->next_assignment < p->count && a->target->line == row->line && a->target[1].kind == '=' &&
           a->value->kind == VALUE_NUMBER && !is_list &&
           (role == LABEL_NONE ||
            (a->target->at == row->cells->at && word_in(a->name, strlen(a->name), " d w beta ")));
}

static evs_status sort_labelled(sorter *s, const cell_row *row, const char *label) {
    if (has_size(row->cells))
        return REFUSE_AT(
            s->reading->from, row->line,
            "'%.*s' has a size or an index in brackets: write the label alone, and then its numbers",
            QUOTE_CELL(row->cells));
    const bool of_a_tableau = label_of(label, strlen(label)) == ARRAY_WEIGHTS &&
                              (count_entries(find_role(s, ARRAY_A)) || s->grid.count > 1);
    s->columns = 0;
    TRY(open_block(s, of_a_tableau ? "b" : label, row->line, &s->block));
    return add_numbers(s, row, 1);
}

static evs_status sort_row(sorter *s, cell_row *row) {
    const cell *first = &row->cells[0];
    if (divides_block(s, row))
        return scale_block(s, row);
    formulas_join(row, s->reading->program);
    if (gather_remarks(s, row) || row->numbers == row->count)
        return add_numbers(s, row, 0);
    char label[LABEL_BYTES];
    spell_label(s, first, label);
    const size_t role = label_of(label, strlen(label));
    const bool only_numbers_follow = !first->numeric && row->numbers + 1 == row->count;
    if (s->rk_opt && row->count == 1 && !word_in(first->at, first->length, " a b c bhat ")) {
        s->block = TO_NOWHERE;
        return EVS_OK;
    }
    if (role == LABEL_DERIVATIVE && row->count == 2 && only_numbers_follow)
        return set_derivative(s, row->line, &row->cells[1]);
    if (!s->reading->kind && row->count == 2 && word_in(label, strlen(label), " kind form "))
        inventory_state_kind(&s->reading->labelled, row->cells[1].at, row->cells[1].length);
    if (is_definition(s, row, role))
        return EVS_OK;
    s->note_line = row->line;
    /* "Adams-Bashforth 3" is a title. */
    if ((role == LABEL_REMARK && (!s->started || row->numbers < 3)) ||
        (first->length > 12 && row->count <= 2 && !s->started &&
         !(role == LABEL_NONE && label_is_known(label, false))))
        return EVS_OK;
    if (role < LABEL_REMARK
            ? role != LABEL_DERIVATIVE && (only_numbers_follow || 2 * row->numbers >= row->count)
            : only_numbers_follow && label_is_known(label, false))
        return sort_labelled(s, row, label);
    if (only_numbers_follow && row->numbers > 1 && label_by_place(s, label)) {
        if (strcspn(label, "./") == strlen(label))
            tally_use(s->reading->tally, first->at, first->length);
        return sort_labelled(s, row, label_by_place(s, label));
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

/* Weights alone run from the newest back, and so must a column that numbers them. */
static evs_status check_index(const sorter *s) {
    const numbers *index = &s->index;
    const item *weights = find_role(s, ARRAY_WEIGHTS);
    for (size_t i = 1; i < index->count && !count_entries(find_role(s, ARRAY_OFFSETS)); i++)
        if (number_to_double(&index->at[i]) != number_to_double(&index->at[i - 1]) + 1 ||
            number_to_double(&index->at[0]) < 0)
            return REFUSE_AT(
                s->reading->from, weights ? weights->array.line : index->at[i].origin.line,
                "steps must count up from the newest value; for a stencil, label them 'offsets'");
    return EVS_OK;
}

/* An index must number the weights, and only a stencil has a derivative. */
static void account_for_extras(const sorter *s) {
    const reading *d = s->reading;
    const numbers *index = &s->index;
    bool counts = index->count == count_entries(find_role(s, ARRAY_WEIGHTS));
    for (size_t i = 0; counts && i < index->count; i++)
        counts = mpq_cmp_ui(index->at[i].value, i + !number_is_zero(&index->at[0]), 1) == 0;
    for (size_t i = 0; !counts && i < index->count; i++)
        tally_add_line(d->tally, index->at[i].origin.line);
    if (d->has_derivative && !d->arrays[ARRAY_OFFSETS].count && !find_role(s, ARRAY_OFFSETS))
        tally_add_line(d->tally, s->derivative_line);
}

/* Tells the layouts which parts of a tableau have labels, and so are not in the grid. */
static evs_status read_grid(sorter *s) {
    grid *g = &s->grid;
    if (count_entries(find_role(s, ARRAY_A)) || count_entries(find_role(s, ARRAY_OFFSETS)) ||
        count_entries(find_role(s, ARRAY_WEIGHTS)))
        return REFUSE_AT(s->reading->from, g->rows[0].line,
                         "these numbers have no label, though the others do");
    const item *b = find_role(s, ARRAY_B);
    reading *d = s->reading;
    for (size_t i = 0; b && i < b->array.row_count; i++)
        TRY(reading_copy(d, &g->weights, &b->array.rows[i].values, 0, b->array.rows[i].values.count));
    g->weights_line = b ? b->array.line : 0;
    g->nodes_apart = count_entries(find_role(s, ARRAY_C));
    g->estimator_apart = count_entries(find_role(s, ARRAY_BHAT));
    return grid_read(g, d);
}

evs_status rows_read(const char *bare, bool rk_opt, reading *d) {
    sorter *s = calloc(1, sizeof *s);
    if (!s)
        return OUT_OF_MEMORY(d->from->error);
    s->reading = d;
    s->rk_opt = rk_opt;
    s->block = rk_opt ? TO_NOWHERE : TO_GRID;
    evs_status status = EVS_OK;
    cell_row row;
    for (cell_reader reader = cells_start(bare); status == EVS_OK && cells_next(&reader, &row);)
        status = sort_row(s, &row);
    if (status == EVS_OK)
        status = check_index(s);
    if (status == EVS_OK && s->grid.count)
        status = read_grid(s);
    /* Weights are taken for Adams-Bashforth only because nothing else is there, so a warning would not do. */
    if (status == EVS_OK && s->stray_line && weights_stand_alone(s))
        status = REFUSE_AT(d->from, s->stray_line,
                           "this row has an unknown label. For a stencil, call it 'offsets'; Adams-Bashforth "
                           "weights stand alone");
    if (status == EVS_OK)
        account_for_extras(s);
    for (size_t i = 0; i < s->grid.count; i++)
        numbers_free(&s->grid.rows[i].values);
    numbers_free(&s->grid.weights);
    numbers_free(&s->index);
    free(s);
    return status;
}

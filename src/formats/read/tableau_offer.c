#include "formats/read/tableau_offer.h"

#include "formats/read/forms.h"
#include "formats/read/guess.h"
#include "formats/read/labels.h"
#include "formats/read/offer.h"

#include <math.h>
#include <stdlib.h>

typedef struct tableau_reading {
    const tables *all;
    const roles *roles;
    const table **others;
    size_t other_count;
    candidate *candidate;
    inventory offered;
    bool plain;
} tableau_reading;

static void note(text *list, size_t number) {
    text_add_bytes(list, &number, sizeof number);
}

void note_table(const table *t, candidate *c) {
    note(&c->assignments, t->origin);
    for (size_t k = 0; k < t->count; k++)
        note(&c->assignments, t->entries[k].assignment);
    c->beyond_sheets |= t->notation != LISTED;
}

evs_status offer_table(const tables *all, const table *t, const char *label, bool from_zero, inventory *to) {
    item *it = inventory_add(to, label, strlen(label), t->line);
    const size_t base = t->notation != LISTED && !from_zero;
    const size_t rows = t->is_matrix && t->count ? t->rows - base : 1;
    const entry *e = t->entries, *end = e + t->count;
    for (size_t i = 0; it && i < rows; i++) {
        numbers *row = draft_add_row(&it->array, e < end ? e->value->at->line : t->line);
        if (!row || (t->is_matrix && t->notation != LISTED &&
                     !numbers_resize(row, t->columns > rows ? t->columns - base : rows)))
            return OUT_OF_MEMORY(to->from->error);
        for (; e < end && (!t->is_matrix || e->row - base == i); e++) {
            if (e->column - base >= row->count && !numbers_resize(row, e->column - base + 1))
                return OUT_OF_MEMORY(to->from->error);
            if (e->value->kind == VALUE_NUMBER)
                table_number(all, t, e, &row->at[e->column - base]);
        }
    }
    if (!it)
        return OUT_OF_MEMORY(to->from->error);
    if (t->columns > MAX_OFFSETS + base)
        source_complain(to->from, t->line, TOO_MANY_NUMBERS);
    else if (table_check(all, t, to->from) == EVS_OK)
        return EVS_OK;
    return inventory_keep_fault(to, it);
}

/* Appends the first `count` entries as a row. The lines of any others are noted. */
static evs_status add_row(tableau_reading *t, item *to, const table *source, const stage_list *list,
                          size_t count) {
    size_t first = 0;
    while (first < list->count && !list->at[first])
        first++;
    numbers *row =
        to ? draft_add_row(&to->array,
                           first < list->count ? list->at[first]->value->number.origin.line : source->line)
           : NULL;
    if (!row || !numbers_resize(row, count))
        return OUT_OF_MEMORY(t->offered.from->error);
    for (size_t j = 0; j < list->count; j++) {
        if (list->at[j] && j < count)
            table_number(t->all, source, list->at[j], &row->at[j]);
        else if (list->at[j] && list->x[j] != 0)
            note(&t->candidate->lines, list->at[j]->value->number.origin.line);
    }
    return EVS_OK;
}

/* A label that the families know for this role is kept, since it may say more, as btilde does. */
static evs_status add_list(tableau_reading *t, const stage_list *list, const char *role, size_t count) {
    const table *source = list->table;
    const char *stem = source->name.stem;
    const bool keeps = strcmp(role, "bhat") == 0 && label_of(stem, strlen(stem)) == ARRAY_BHAT &&
                       (t->plain || !t->roles->estimators[1].table);
    /* Beside weights that sum to 1/2, a marked row is more than an estimator. */
    const bool says_more = role[1] && list_sums_to(&t->roles->weights, 0.5) && label_is_known(stem, true);
    const char *label = keeps || says_more ? stem : role;
    TRY(table_check(t->all, source, t->offered.from));
    note_table(source, t->candidate);
    return add_row(t, inventory_add(&t->offered, label, strlen(label), source->line), source, list, count);
}

static evs_status add_matrix(tableau_reading *t) {
    const stage_matrix *m = &t->roles->matrix;
    const table *source = m->table;
    const size_t stages = t->roles->fits ? t->roles->stages : m->stages;
    const bool as_typed =
        source->notation == LISTED && !source->zeroed && !m->placement.folding && !m->placement.transposed;
    TRY(table_check(t->all, source, t->offered.from));
    note_table(source, t->candidate);
    item *it = inventory_add(&t->offered, "A", 1, source->line);
    for (size_t i = 0; i < stages; i++) {
        const stage_list *row = &m->rows[i];
        size_t count = as_typed ? row->count : stages;
        while (count > stages && row->x[count - 1] == 0 && (!t->plain || stages < m->stages))
            count--;
        for (size_t j = count; j < row->count; j++)
            count = row->x[j] != 0 ? j + 1 : count;
        if (i && !row->count && !as_typed && !source->zeroed)
            return REFUSE_AT(t->offered.from, source->line,
                             "the indices run to %zu, but row %zu of %s has no entry",
                             stages - 1 + table_base(source), i + table_base(source), source->label);
        TRY(add_row(t, it, source, row, count));
    }
    for (size_t i = stages; i + t->roles->weights_in_matrix < m->stages; i++)
        for (size_t j = 0; j < m->rows[i].count; j++)
            if (m->rows[i].x[j] != 0)
                note(&t->candidate->lines, m->rows[i].at[j]->value->number.origin.line);
    return EVS_OK;
}

static bool is_strict(const tableau_reading *t, const stage_list *list) {
    return t->plain && list->table->notation == LISTED;
}

static evs_status add_marked_lists(tableau_reading *t) {
    const roles *r = t->roles;
    for (size_t k = 0; k < t->other_count; k++) {
        const table *source = t->others[k];
        stage_list list;
        const long shift = source->notation == LISTED
                               ? 0
                               : -(long)(r->weights.table->notation == LISTED ? table_base(source)
                                                                              : table_base(r->weights.table));
        if (source->name.marked && label_is_known(source->name.stem, true) &&
            list_place(&list, source, shift))
            TRY(add_list(t, &list, source->name.stem,
                         source->notation == LISTED || list.count > r->stages ? list.count : r->stages));
    }
    return EVS_OK;
}

static evs_status add_weights(tableau_reading *t) {
    const roles *r = t->roles;
    TRY(add_list(t, &r->weights, "b", r->fits ? r->stages : r->weights.count));
    for (size_t k = 0; k < MOST_ESTIMATORS && r->estimators[k].table; k++) {
        const stage_list *e = &r->estimators[k];
        const size_t count =
            is_strict(t, e) && e->count != r->weights.count ? e->count : r->stages + (e->x[r->stages] != 0);
        TRY(add_list(t, e, k ? "bhat2" : "bhat", count));
        const numbers *added = &t->offered.items[t->offered.count - 1].array.rows->values;
        for (size_t i = 0; !k && r->reversed && i < added->count; i++)
            mpq_neg(added->at[i].value, added->at[i].value);
    }
    return EVS_OK;
}

/* Listings often leave out the nodes that are 0 or 1. Those become their row's sum, as the family works it
 * out. */
static evs_status add_nodes(tableau_reading *t) {
    const roles *r = t->roles;
    const stage_list *c = &r->nodes;
    if (!c->table)
        return EVS_OK;
    const size_t count = is_strict(t, c) && c->count != r->weights.count ? c->count : r->stages;
    bool whole = true;
    for (size_t i = 0; i < count; i++)
        whole &= c->at[i] || r->matrix.sums[i] == 0;
    evs_scheme *summed = NULL;
    evs_status status = whole ? EVS_OK : offer_to_families(&t->offered, &summed);
    if (status != EVS_SYSTEM_ERROR)
        status = add_list(t, c, "c", count);
    const numbers *sums = summed ? scheme_array(summed, "c") : &(numbers){0};
    for (size_t i = 0; status == EVS_OK && i < count && i < sums->count; i++)
        if (!c->at[i])
            number_set(&inventory_find(&t->offered, "c")->array.rows->values.at[i], &sums->at[i]);
    evs_scheme_free(summed);
    return status;
}

static const char *called(const table *t, char out[NAME_BYTES]) {
    if (*t->label && !t->source)
        return t->label;
    if (*t->label)
        snprintf(out, NAME_BYTES, "%s %zu of %.32s", t->is_column ? "column" : "row", t->place, t->label);
    else
        snprintf(out, NAME_BYTES, "the list on line %zu", t->line);
    return out;
}

/* Says how the file was read, unless its names are the usual ones. */
static void describe(const tableau_reading *t, evs_scheme *scheme) {
    const roles *r = t->roles;
    const table *m = r->matrix.table;
    char name[NAME_BYTES];
    text said = {0};
    bool usual = m->name.letter == LETTER_A && !m->subdiagonal && !r->matrix.placement.transposed &&
                 r->weights.table->name.letter == LETTER_B && !r->weights.table->name.marked &&
                 (!r->nodes.table || r->nodes.table->name.letter == LETTER_C ||
                  r->nodes.table->name.letter == LETTER_NODES);
    text_printf(&said, "%s%s as %sA", r->matrix.placement.transposed ? "the transpose of " : "",
                called(m, name), m->subdiagonal ? "the subdiagonal of " : "");
    text_printf(&said, ", %s as b", r->weights_in_matrix ? "its last row" : called(r->weights.table, name));
    if (r->nodes.table)
        text_printf(&said, ", %s as c",
                    r->matrix.placement.noded ? "its first column" : called(r->nodes.table, name));
    for (size_t k = 0; k < MOST_ESTIMATORS && r->estimators[k].table; k++) {
        usual &=
            table_is_estimator(r->estimators[k].table) && !r->reversed && !r->estimators[k].table->negated;
        text_printf(&said, ", %s%s as %s",
                    (!k && r->reversed) != r->estimators[k].table->negated ? "minus " : "",
                    called(r->estimators[k].table, name), k ? "a second estimator" : "the estimator");
    }
    if (!usual)
        scheme_remark(scheme, "The file was read with %s.", text_string(&said));
    if (r->matrix.placement.transposed && t->all->program->dialect.language == FORTRAN)
        scheme_remark(scheme,
                      "Fortran fills columns first, so in %s of line %zu the second index is the stage.",
                      m->label, m->line);
    scheme->passed_over.failed |= said.failed;
    text_free(&said);
    for (size_t k = 0; k < 2; k++) {
        const table *source = k ? r->weights.table : m;
        if (source->changed && !(k && r->weights_in_matrix))
            scheme_remark(scheme, "Line %u may change %s, which is not followed.", source->changed->line,
                          source->label);
    }
}

/* The second triangle of a Rosenbrock method, without which its A and b fail the order conditions. */
static const table *find_coupling(const tableau_reading *t) {
    const table *m = t->roles->matrix.table;
    if (t->offered.family || t->roles->order >= 3 ||
        (m->name.letter != LETTER_A && m->name.letter != LETTER_ALPHA))
        return NULL;
    for (const table *other = t->all->at; other < t->all->at + t->all->count; other++)
        if (other->is_matrix && other->count && other->scope == m->scope && other->rows == m->rows &&
            other->columns <= other->rows && other->columns + 1 >= m->columns &&
            (other->name.letter == LETTER_C || other->name.letter == LETTER_GAMMA) && !other->wrapped)
            return other;
    return NULL;
}

static evs_status check_reading(const tableau_reading *t) {
    const roles *r = t->roles;
    const source *from = t->offered.from;
    const program *p = t->all->program;
    const table *m = r->matrix.table, *b = r->weights.table;
    char name[NAME_BYTES], other[NAME_BYTES];
    TRY(table_check(t->all, m, from));
    if (r->matrix.stages > MAX_CHECK_STAGES)
        return REFUSE_AT(from, m->line, "the limit is %d stages", MAX_CHECK_STAGES);
    const table *coupling = find_coupling(t);
    if (coupling)
        return REFUSE_AT(
            from, coupling->line,
            "the second matrix %s suggests a Rosenbrock method, and those are not read: add --kind rk to "
            "judge %s and its weights alone",
            coupling->label, m->label);
    if (p->damaged && m->notation != LISTED)
        return REFUSE_AT(
            from, p->damaged->line,
            "expected an entry such as a[3,2] = 1/2, all on one line, but '%.*s' has no equals sign",
            QUOTE_TOKEN(p->damaged));
    for (size_t k = 0; !b && k < t->other_count; k++) {
        const table *list = t->others[k];
        if (list->name.letter == LETTER_B && list->notation != LISTED && list->from_zero && table_base(m))
            return REFUSE_AT(from, list->line, "the indices of %s count from 0, but those of %s from 1",
                             list->label, m->label);
    }
    if (!b)
        return REFUSE_AT(from, m->line,
                         "the weights b are missing: no list beside %s is named so, or sums to 1 and fits",
                         called(m, name));
    if (r->rival && *r->rival->label && *b->label)
        return REFUSE_AT(from, r->rival->line,
                         "the weights may be %s or %s: choose with --select %s or --select %s", b->label,
                         r->rival->label, b->label, r->rival->label);
    if (r->rival)
        return REFUSE_AT(from, r->rival->line,
                         "the weights may be %s or %s: assign the right one to the name b", called(b, name),
                         called(r->rival, other));
    const table *unsure = m->changed && r->order < 2 &&
                                  !(r->nodes.table && r->borne_out && r->merit > 1.8 + 2 * (double)r->order)
                              ? m
                          : b->changed && !r->order ? b
                                                    : NULL;
    if (unsure)
        return REFUSE_AT(from, unsure->changed->line,
                         "'%.*s' is changed here in a way that cannot be followed without running the text: "
                         "expected whole numbers as indices, and arithmetic on known values",
                         QUOTE_TOKEN(unsure->changed));
    if (m->on_unknown && r->order < 2 && !r->nodes.table && m->count + 1 < r->stages * (r->stages - 1) / 2)
        return REFUSE_AT(
            from, m->line,
            "the entries of %s that are not set from here on have no known value, and as zeros they fail the "
            "order conditions: expected zeros(...) or a list",
            m->label);
    /* Passing over a mistyped name would change a coefficient. */
    for (size_t k = 0; t->plain && m->notation == NUMBERED && k < t->other_count; k++) {
        const table *list = t->others[k];
        if (list->notation == NUMBERED && list->count == 1 && !list->name.letter && !list->label[1] &&
            list->line > m->line && list->columns <= r->stages + 1)
            return REFUSE_AT(from, list->line, "'%s' is not an entry of a, b, c or bhat: rename or remove it",
                             list->entries->value->number.origin.name);
    }
    return EVS_OK;
}

/* A poor verdict must not come from the reader's own guess: that needs the names or the nodes behind it. */
static evs_status check_guess(tableau_reading *t) {
    const roles *r = t->roles;
    const table *m = r->matrix.table, *b = r->weights.table;
    const bool named = m->is_matrix && m->name.letter && b->name.letter && !r->weights_in_matrix;
    if (t->plain || t->offered.family || named || r->order > 1 || r->stages < 2 ||
        nodes_share(&r->matrix, &r->nodes, &(size_t){0}) > 0.5 ||
        guess_is_borne_out(t->candidate->scheme, 2, &t->all->program->pool))
        return EVS_OK;
    evs_scheme_free(t->candidate->scheme);
    t->candidate->scheme = NULL;
    char name[NAME_BYTES], other[NAME_BYTES];
    return REFUSE_AT(t->offered.from, m->line,
                     "with %s as A and %s as b the order is below 2, and no typo explains that: if that "
                     "reading is meant, add --kind rk",
                     called(m, name), r->weights_in_matrix ? "its last row" : called(b, other));
}

static evs_status read_roles(tableau_reading *t) {
    TRY(check_reading(t));
    TRY(add_matrix(t));
    TRY(add_weights(t));
    if (t->roles->second_order)
        TRY(add_marked_lists(t));
    TRY(add_nodes(t));
    TRY(offer_to_families(&t->offered, &t->candidate->scheme));
    TRY(check_guess(t));
    describe(t, t->candidate->scheme);
    return EVS_OK;
}

static bool repeats_weights(const evs_scheme *scheme) {
    const numbers *b = scheme_array(scheme, "b"), *second = scheme_array(scheme, "bhat");
    bool same = second->count == b->count;
    for (size_t j = 0; same && j < b->count; j++)
        same = mpq_equal(b->at[j].value, second->at[j].value);
    return same;
}

/* A matrix that holds the nodes and the weights too, as a tableau is drawn. */
static evs_status read_as_drawn(tableau_reading *t, const table *m, bool *is_one) {
    grid *g = calloc(1, sizeof *g);
    if (!g)
        return OUT_OF_MEMORY(t->offered.from->error);
    reading d = reading_start(t->offered.from);
    evs_status status = offer_table(t->all, m, "A", false, &t->offered);
    const draft_array *rows = status == EVS_OK ? &t->offered.items->array : &(draft_array){0};
    bool filled = true;
    for (size_t i = 0; i < rows->row_count; i++) {
        g->rows[g->count++] = (grid_row){.values = rows->rows[i].values, .line = rows->rows[i].line};
        filled &= rows->rows[i].values.count > 0;
    }
    /* Under the nodes of an explicit method, 0 only fills the corner, even if the sums show a typo. */
    for (size_t i = g->count; filled && i > 4 && i + 2 > g->count && numbers_all_zero(&g->rows->values) &&
                              m->count == m->rows * m->columns;
         i--) {
        grid_row *row = &g->rows[i - 1];
        if (!number_is_zero(row->values.at) || i < m->columns)
            break;
        row->values = (numbers){.at = row->values.at + 1, .count = row->values.count - 1};
        row->column = 1;
    }
    size_t slips = 1;
    if (status == EVS_OK && filled && drawn_tableau_read(g, &d, &slips) == EVS_OK && slips <= 1 &&
        (d.arrays[ARRAY_C].count || m->rows > m->columns))
        status = reading_finish(&d, &t->candidate->scheme);
    /* Without nodes to bear it out, any small matrix might pass. And b over b is no pair, but a last stage.
     */
    if (t->candidate->scheme && ((d.arrays[ARRAY_C].count < 4 && order_of_scheme(t->candidate->scheme) < 2) ||
                                 repeats_weights(t->candidate->scheme))) {
        evs_scheme_free(t->candidate->scheme);
        t->candidate->scheme = NULL;
    }
    *is_one = t->candidate->scheme;
    t->candidate->standing = BORNE_OUT;
    note_table(m, t->candidate);
    if (*is_one)
        scheme_remark(t->candidate->scheme,
                      "The matrix on line %zu was read as a whole tableau, with its weights.", m->line);
    reading_free(&d);
    free(g);
    return status;
}

/* What is no tableau by its name must show that it is one. */
static bool speaks_for_itself(const tableau_reading *t) {
    const roles *r = t->roles;
    const stage_matrix *m = &r->matrix;
    const letter l = m->table->name.letter;
    const bool lower = !m->above && m->stages > 1;
    /* A multistep method's a = [1] and b = [3/2, -1/2] would pass for a poor tableau. */
    if (!m->table->is_matrix && m->table->count == 1 && !t->plain && !r->nodes.table && r->order < 2)
        return false;
    if (!m->table->is_matrix && !m->table->fault)
        return r->weights.table && r->fits &&
               (l == LETTER_A && (t->plain || r->weights.table->name.letter || r->nodes.table)
                    ? t->plain || r->borne_out
                    : r->order > 2);
    if ((m->table->on_unknown && l != LETTER_A) || l == LETTER_ALPHA)
        return r->weights.table && r->fits && r->order > 1;
    if (l == LETTER_A && !m->table->name.marked)
        return t->plain || r->borne_out || lower || m->table->fault;
    return r->weights.table && r->fits
               ? r->order > 1 || (lower && r->borne_out && l && r->weights.table->name.letter)
               : lower && r->borne_out && m->stages > 2;
}

evs_status tableau_offer(const tables *all, const table *matrix, const table **lists, size_t count,
                         const inventory *stated, const char *select, candidate *c, bool *is_one) {
    source from = *all->program->from;
    from.error = &c->refusal;
    roles *found = malloc(2 * sizeof *found);
    if (!found)
        return EVS_SYSTEM_ERROR;
    roles_find(found, found + 1, all, matrix, lists, count, select);
    tableau_reading t = {.all = all,
                         .roles = found,
                         .others = lists,
                         .other_count = count,
                         .candidate = c,
                         .offered = *stated,
                         .plain = all->program->dialect.language == PLAIN};
    t.offered.from = &from;
    evs_status status = EVS_OK;
    const table *b = found->weights.table;
    const bool has_own_lists =
        b && found->nodes.table && !found->matrix.placement.noded && found->estimators->table;
    if (matrix->is_matrix && matrix->notation == LISTED && !matrix->fault &&
        matrix->name.letter != LETTER_A && matrix->rows > 2 &&
        (!b || (found->weights_in_matrix && !has_own_lists) || !found->borne_out || !found->order)) {
        status = read_as_drawn(&t, matrix, is_one);
        inventory_free(&t.offered);
    }
    const bool settled = *is_one || status == EVS_SYSTEM_ERROR;
    if (!settled && !found->matrix.table) {
        *is_one = matrix->name.letter == LETTER_A && (matrix->fault || matrix->is_matrix);
        c->standing = INCOMPLETE;
        c->beyond_sheets = matrix->notation != LISTED;
        status = matrix->fault ? table_check(all, matrix, &from)
                               : REFUSE_AT(&from, matrix->line, "the limit is %d stages", MAX_CHECK_STAGES);
    } else if (!settled && (*is_one = speaks_for_itself(&t))) {
        c->assignments.length = 0;
        c->standing = found->borne_out ? BORNE_OUT
                      : b || (!t.plain && !found->matrix.above && found->matrix.stages > 2 && !matrix->fault)
                          ? AS_NAMED
                          : INCOMPLETE;
        c->looks_the_part = !found->matrix.above;
        c->beyond_sheets = matrix->notation != LISTED;
        snprintf(c->weights, sizeof c->weights, "%s", b ? b->label : "");
        status = read_roles(&t);
    }
    inventory_free(&t.offered);
    free(found);
    return status;
}

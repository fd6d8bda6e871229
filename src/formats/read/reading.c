#include "formats/read/reading.h"

#include "formats/read/offer.h"

#include <string.h>

void reading_free(reading *d) {
    for (size_t i = 0; i < READING_ARRAYS; i++)
        numbers_free(&d->arrays[i]);
    for (size_t i = 0; i < MAX_CHECK_STAGES; i++)
        numbers_free(&d->rows[i]);
    d->row_count = 0;
    inventory_free(&d->labelled);
}

evs_status reading_add_row(reading *d, size_t line, numbers **row) {
    if (d->row_count == MAX_CHECK_STAGES)
        return REFUSE_AT(d->from, line, "the limit is %d stages", MAX_CHECK_STAGES);
    d->row_lines[d->row_count] = line;
    *row = &d->rows[d->row_count++];
    return EVS_OK;
}

evs_status reading_append(const reading *d, numbers *list, size_t line, const char *word, size_t length) {
    if (list->count == MAX_OFFSETS)
        return REFUSE_AT(d->from, line, TOO_MANY_NUMBERS);
    if (!numbers_resize(list, list->count + 1))
        return OUT_OF_MEMORY(d->from->error);
    number *added = &list->at[list->count - 1];
    const evs_status literal = source_number(d->from, line, word, length, added);
    return literal == EVS_OK || length > MAX_DIGITS ? literal
                                                    : program_evaluate(d->program, line, word, length, added);
}

evs_status reading_copy(const reading *d, numbers *to, const numbers *from, size_t first, size_t count) {
    if (!numbers_resize(to, to->count + count))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t i = 0; i < count; i++)
        number_set(&to->at[to->count - count + i], &from->at[first + i]);
    return EVS_OK;
}

double sum_from(const numbers *list, size_t first) {
    return first < list->count ? numbers_sum(list->at + first, list->count - first) : 0;
}

static const char *reading_array_name(size_t array) {
    static const char *const names[READING_ARRAYS] = {
        "A", "b", "c", "bhat", "offsets", "weights", "lhs_offsets", "lhs_weights", "bhat2"};
    return names[array];
}

static completed add_rows(inventory *to, const char *label, size_t line, const numbers *rows,
                          const size_t *lines, size_t count) {
    item *it = inventory_add(to, label, strlen(label), line);
    completed done = it;
    for (size_t i = 0; done && i < count; i++) {
        numbers *row = draft_add_row(&it->array, lines[i]);
        done = row && numbers_copy(row, &rows[i]);
    }
    return done;
}

static completed name_arrays(const reading *d, inventory *to) {
    completed done =
        !d->row_count || add_rows(to, "A", d->lines[ARRAY_A], d->rows, d->row_lines, d->row_count);
    for (size_t i = ARRAY_B; done && i < READING_ARRAYS; i++)
        if (d->arrays[i].count)
            done = add_rows(to, reading_array_name(i), d->lines[i], &d->arrays[i], &d->lines[i], 1);
    number derivative;
    number_init(&derivative);
    mpq_set_ui(derivative.value, d->derivative, 1);
    if (done && d->has_derivative)
        done = add_rows(to, "derivative", 0, &(numbers){.at = &derivative, .count = 1}, &(size_t){0}, 1);
    number_clear(&derivative);
    return done;
}

evs_status reading_finish(reading *d, evs_scheme **scheme) {
    inventory *all = &d->labelled;
    if (d->kind)
        inventory_state_kind(all, d->kind, strlen(d->kind));
    if (!name_arrays(d, all))
        return OUT_OF_MEMORY(d->from->error);
    TRY(offer_to_families(all, scheme));
    for (const item *it = all->items; d->tally && it < all->items + all->count; it++)
        for (size_t i = 0; !it->used && i < it->array.row_count; i++)
            for (size_t k = 0; k < it->array.rows[i].values.count; k++)
                if (it->array.rows[i].values.at[k].origin.line)
                    tally_add_line(d->tally, it->array.rows[i].values.at[k].origin.line);
    return EVS_OK;
}

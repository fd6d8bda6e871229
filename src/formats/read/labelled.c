/* Text in which every array follows its label. */
#include "formats/read/forms.h"

#include "formats/read/ascii.h"
#include "formats/read/cells.h"
#include "formats/read/labels.h"
#include "formats/read/offer.h"

static bool starts_array(const cell_row *row, char label[LABEL_BYTES]) {
    snprintf(label, LABEL_BYTES, "%.*s", QUOTE_CELL(row->cells));
    return !row->cells[0].numeric && row->numbers + 1 == row->count && label_is_known(label, false);
}

/* Whether the first numbers have a label, and some label is beyond the drawn forms. */
static bool is_labelled(const char *bare) {
    bool started = false;
    bool beyond = false;
    cell_row row;
    char label[LABEL_BYTES];
    for (cell_reader reader = cells_start(bare); cells_next(&reader, &row);) {
        const bool starts = starts_array(&row, label);
        started |= starts;
        /* "bhat2 = 0" is an entry of bhat. */
        beyond |= starts && !(row.numbers == 1 && is_digit(label[strlen(label) - 1])) &&
                  label_of(label, strlen(label)) == LABEL_NONE;
        if (!started && row.numbers == row.count)
            return false;
    }
    return beyond;
}

static evs_status collect(const char *bare, const reading *d, inventory *all) {
    item *open = NULL;
    cell_row row;
    char label[LABEL_BYTES];
    for (cell_reader reader = cells_start(bare); cells_next(&reader, &row);) {
        const bool starts = starts_array(&row, label);
        if (starts && inventory_find(all, label))
            return REFUSE_AT(d->from, row.line, "%s was already given on line %zu", label,
                             inventory_find(all, label)->array.line);
        if (starts && !(open = inventory_add(all, label, strlen(label), row.line)))
            return OUT_OF_MEMORY(d->from->error);
        if (!d->kind && row.count == 2 && word_in(label, strlen(label), " kind form "))
            inventory_state_kind(all, row.cells[1].at, row.cells[1].length);
        if (!starts && row.numbers < row.count)
            open = NULL;
        if (!open || !row.numbers)
            continue;
        numbers *values = draft_add_row(&open->array, row.line);
        if (!values)
            return OUT_OF_MEMORY(d->from->error);
        for (const cell *c = row.cells + starts; c < row.cells + row.count; c++) {
            TRY(reading_append(d, values, row.line, c->at, c->length));
            tally_use(d->tally, c->at, c->length);
        }
    }
    return EVS_OK;
}

evs_status labelled_read(const char *bare, const reading *d, evs_scheme **scheme) {
    if (!is_labelled(bare))
        return EVS_OK;
    inventory all = {.from = d->from};
    if (d->kind)
        inventory_state_kind(&all, d->kind, strlen(d->kind));
    evs_status status = collect(bare, d, &all);
    if (status == EVS_OK)
        status = offer_to_families(&all, scheme);
    for (const item *it = all.items; status == EVS_OK && it < all.items + all.count; it++)
        for (size_t i = 0; !it->used && i < it->array.row_count; i++)
            tally_add_line(d->tally, it->array.rows[i].line);
    inventory_free(&all);
    return status;
}

#include "formats/read/reading.h"

void reading_free(reading *d) {
    for (size_t i = 0; i < READING_ARRAYS; i++)
        numbers_free(&d->arrays[i]);
    for (size_t i = 0; i < MAX_CHECK_STAGES; i++)
        numbers_free(&d->rows[i]);
    d->row_count = 0;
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
    return source_number(d->from, line, word, length, &list->at[list->count - 1]);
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

const char *reading_array_name(size_t array) {
    static const char *const names[READING_ARRAYS] = {"A",       "b",       "c",           "bhat",
                                                      "offsets", "weights", "lhs_offsets", "lhs_weights"};
    return names[array];
}

static completed add_list(draft *to, const char *name, size_t line, const numbers *values) {
    draft_array *array = draft_add(to, name, line);
    numbers *row = array ? draft_add_row(array, line) : NULL;
    return row && numbers_copy(row, values);
}

static completed name_arrays(const reading *d, draft *to) {
    draft_array *a = draft_add(to, "A", d->lines[ARRAY_A]);
    completed done = a;
    for (size_t i = 0; done && i < d->row_count; i++) {
        numbers *row = draft_add_row(a, d->row_lines[i]);
        done = row && numbers_copy(row, &d->rows[i]);
    }
    for (size_t i = ARRAY_B; done && i < READING_ARRAYS; i++)
        done = add_list(to, reading_array_name(i), d->lines[i], &d->arrays[i]);
    number derivative;
    number_init(&derivative);
    mpq_set_ui(derivative.value, d->derivative, 1);
    done = done && add_list(to, "derivative", 0, &(numbers){.at = &derivative, .count = d->has_derivative});
    number_clear(&derivative);
    return done;
}

evs_status reading_finish(const reading *d, evs_scheme **scheme) {
    draft named = {.from = d->from, .family = d->family};
    const evs_status status =
        name_arrays(d, &named) ? draft_finish(&named, scheme) : OUT_OF_MEMORY(d->from->error);
    draft_free(&named);
    return status;
}

/* The coefficients of a storage form, laid out for people. */
#include "families/runge_kutta/storage/storage.h"
#include "scheme/layout.h"

static void print_matrix(text *out, const evs_scheme *scheme, size_t array) {
    table t = {0};
    const numbers *matrix = &scheme->array[array];
    for (size_t i = 0; i < numbers_rows(matrix); i++) {
        text_add(table_left(&t), i ? "" : storage_short_name(array));
        for (const number *n = numbers_row(matrix, i); n <= numbers_row(matrix, i) + i; n++)
            layout_number(layout_signed_cell(&t, n), n);
        table_end_row(&t);
    }
    table_finish(&t, out);
}

/* A column for each list, and a row for each stage. */
static void print_lists(text *out, const evs_scheme *scheme) {
    table t = {0};
    size_t rows = 0;
    text_add(table_right(&t), "i");
    for (size_t array = RK_STORAGE; array < RK_ARRAYS; array++) {
        rows = scheme->array[array].count > rows ? scheme->array[array].count : rows;
        if (scheme->array[array].count)
            text_printf(table_left(&t), " %s", storage_short_name(array));
    }
    table_end_row(&t);
    table_rule(&t);
    for (size_t i = 0; i < rows; i++) {
        text_printf(table_right(&t), "%zu", i + 1);
        for (const numbers *list = scheme->array + RK_STORAGE; list < scheme->array + RK_ARRAYS; list++) {
            if (i < list->count)
                layout_number(layout_signed_cell(&t, &list->at[i]), &list->at[i]);
            else if (list->count)
                table_left(&t);
        }
        table_end_row(&t);
    }
    table_finish(&t, out);
}

void storage_print(text *out, const evs_scheme *scheme) {
    text_printf(out, "\n  In the %s form:\n\n", scheme->form);
    if (storage_form_named(scheme->form) != FORM_SHU_OSHER) {
        print_lists(out, scheme);
        return;
    }
    print_matrix(out, scheme, RK_SHU_OSHER_ALPHA);
    text_add(out, "\n");
    print_matrix(out, scheme, RK_SHU_OSHER_BETA);
}

/* Comma-separated numbers with all their digits, and no text but fixed labels. */
#include "io/export/format.h"

static void add_cells(text *out, const number *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        text_add(out, ",");
        number_format(out, &values[i]);
    }
    text_add(out, "\n");
}

static void add_columns(text *out, const char *heading, const numbers *offsets, const numbers *weights) {
    text_add(out, offsets->count ? heading : "");
    for (size_t i = 0; i < offsets->count; i++) {
        number_format(out, &offsets->at[i]);
        add_cells(out, &weights->at[i], 1);
    }
}

static void add_row(text *out, const char *label, const numbers *values) {
    if (!values->count)
        return;
    text_add(out, label);
    add_cells(out, values->at, values->count);
}

static void write_csv(text *out, const export_job *job) {
    const evs_scheme *scheme = job->scheme;
    const size_t stages = scheme->b.count;
    if (scheme->kind == SCHEME_RK) {
        /* A lone row "0,0" would not show that it starts with c. */
        if (stages == 1) {
            add_row(out, "c", &scheme->c);
            add_row(out, "A", &scheme->a);
        }
        for (size_t i = 0; stages > 1 && i < stages; i++) {
            number_format(out, &scheme->c.at[i]);
            add_cells(out, &scheme->a.at[i * stages], stages);
        }
        add_row(out, "b", &scheme->b);
        add_row(out, "bhat", &scheme->bhat);
    } else if (scheme->kind == SCHEME_FD) {
        text_printf(out, "derivative,%zu\n", scheme->derivative);
        add_columns(out, "offset,weight\n", &scheme->offsets, &scheme->weights);
        add_columns(out, "lhs_offset,lhs_weight\n", &scheme->lhs_offsets, &scheme->lhs_weights);
    } else {
        text_add(out, "kind,ab\n");
        add_row(out, "weights", &scheme->weights);
    }
}

const export_format csv_format = {"csv", HOLDS_ALL, .write = write_csv};

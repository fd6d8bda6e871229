/* Analyses side by side. A row appears when some scheme has a cell in it. */
#include "check/findings.h"

#include "io/table.h"

#include <math.h>

typedef enum row {
    ROW_SCHEME,
    ROW_ORDER,
    ROW_TOLERANCE,
    ROW_MISS,
    ROW_NORM,
    ROW_EMBEDDED_ORDER,
    ROW_EMBEDDED_NORM,
    ROW_CONSTANT,
    ROW_BAND,
    ROW_WAVELENGTH,
    ROW_REAL,
    ROW_IMAGINARY,
    ROW_SSP,
    ROW_STAGE_ORDER,
    ROW_FSAL,
    ROW_LARGEST,
    ROWS
} row;

static const char *const labels[ROWS] = {"Scheme",
                                         "Order",
                                         "Tolerance",
                                         "Next order missed by",
                                         "Error norm",
                                         "Embedded order",
                                         "Embedded error norm",
                                         "Error constant",
                                         "Band in kh",
                                         "Points per wavelength",
                                         "Real stability",
                                         "Imaginary stability",
                                         "SSP coefficient",
                                         "Stage order",
                                         "First same as last",
                                         "Largest coefficient"};

static void fill_tableau(text cells[ROWS], const evs_scheme *tableau, const analysis *found) {
    text_printf(&cells[ROW_SCHEME], "%zu stage%s", tableau->b.count, tableau->b.count == 1 ? "" : "s");
    text_printf(&cells[ROW_NORM], "%.4e", found->main.error);
    if (tableau->bhat.count) {
        text_printf(&cells[ROW_EMBEDDED_ORDER], "%zu", found->embedded.order);
        text_printf(&cells[ROW_EMBEDDED_NORM], "%.4e", found->embedded.error);
    }
    text_printf(&cells[ROW_SSP], "%.6g", found->ssp);
    text_printf(&cells[ROW_STAGE_ORDER], "%zu", found->stage_order);
    text_add(&cells[ROW_FSAL], found->fsal ? "yes" : "no");
}

static void fill_column(text cells[ROWS], const evs_scheme *scheme, const analysis *found) {
    text_printf(&cells[ROW_ORDER], "%zu", found->main.order);
    if (found->main.tolerance > 0)
        text_printf(&cells[ROW_TOLERANCE], "%.1e", found->main.tolerance);
    text_printf(&cells[ROW_MISS], "%.1e", found->main.miss);
    text_printf(&cells[ROW_LARGEST], "%.6g", found->max_coefficient);
    if (scheme->kind == SCHEME_RK)
        fill_tableau(cells, scheme, found);
    else
        text_printf(&cells[ROW_CONSTANT], "%.6g", found->main.error);
    if (scheme->kind == SCHEME_AB)
        text_printf(&cells[ROW_SCHEME], "%zu step%s", scheme->weights.count,
                    scheme->weights.count == 1 ? "" : "s");
    if (scheme->kind != SCHEME_FD) {
        text_printf(&cells[ROW_REAL], "%.6g", found->real_stability);
        text_printf(&cells[ROW_IMAGINARY], "%.6g", found->imaginary_stability);
        return;
    }
    text_printf(&cells[ROW_SCHEME], "%sderivative %zu, %zu points",
                scheme->lhs_weights.count ? "compact, " : "", scheme->derivative, scheme->weights.count);
    text_printf(&cells[ROW_BAND], "%.4f within %g", found->band, found->max_error);
    if (found->band > 0)
        text_printf(&cells[ROW_WAVELENGTH], "%.4g", 2 * M_PI / found->band);
}

static void add_row(table *t, row r, const findings_column *columns, size_t count, bool *failed) {
    bool wanted = false;
    for (int pass = 0; pass < 2 && (wanted || !pass); pass++) {
        if (pass)
            text_add(table_left(t), labels[r]);
        for (size_t i = 0; i < count; i++) {
            text cells[ROWS] = {{0}};
            fill_column(cells, columns[i].scheme, columns[i].found);
            wanted |= cells[r].length > 0;
            *failed |= cells[r].failed;
            if (pass)
                text_add(table_left(t), text_string(&cells[r]));
            for (size_t k = 0; k < ROWS; k++)
                text_free(&cells[k]);
        }
    }
    if (wanted)
        table_end_row(t);
}

void findings_table(text *out, const findings_column *columns, size_t count) {
    table t = {0};
    if (count > 1) {
        table_left(&t);
        for (size_t i = 0; i < count; i++)
            text_add(table_left(&t), columns[i].name);
        table_end_row(&t);
        table_rule(&t);
    }
    for (int r = 0; r < ROWS; r++)
        add_row(&t, (row)r, columns, count, &out->failed);
    table_finish(&t, out);
}

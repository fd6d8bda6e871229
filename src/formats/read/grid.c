/* Bare numbers: one a line, a stencil in two rows or columns, or a drawn tableau. */
#include "formats/read/forms.h"

#include "formats/read/moments.h"

#include <math.h>
#include <stdint.h>

static bool has_width(const grid *g, size_t width) {
    for (size_t r = 0; r < g->count; r++)
        if (g->rows[r].values.count != width)
            return false;
    return true;
}

static double sum_of_lines(const grid *g, size_t first) {
    double sum = 0;
    for (size_t r = first; r < g->count; r++)
        sum += sum_from(&g->rows[r].values, 0);
    return sum;
}

/* A by rows, then b. A square A starts with a zero, and a triangular one cannot. */
static evs_status read_one_a_line(const grid *g, reading *d) {
    const bool square = number_is_zero(&g->rows[0].values.at[0]);
    size_t stages = 1;
    while (stages * (stages + 1) / (square ? 1 : 2) < g->count)
        stages++;
    const size_t line = g->rows[g->count - 1].line;
    if (stages * (stages + 1) / (square ? 1 : 2) != g->count ||
        fabs(sum_of_lines(g, g->count - stages) - 1) > 0.5 ||
        (!square && stages > 1 && fabs(sum_of_lines(g, 0) - 1) < 1e-3))
        return REFUSE_AT(d->from, line,
                         "these %zu numbers are not A by rows and then weights b that sum to 1. Label the "
                         "parts A and b, or Adams-Bashforth weights 'weights'",
                         g->count);
    const grid_row *next = g->rows;
    for (size_t i = 0; i <= stages; i++) {
        numbers *to = &d->arrays[ARRAY_B];
        d->lines[ARRAY_B] = next->line;
        if (i < stages)
            TRY(reading_add_row(d, next[square ? i : 0].line, &to));
        for (size_t j = 0; j < (square ? stages : i); j++)
            TRY(reading_copy(d, to, &next++->values, 0, 1));
    }
    return EVS_OK;
}

static evs_status fill_stencil(const grid *g, bool in_columns, reading *d) {
    for (size_t side = 0; side < 2; side++) {
        numbers *to = &d->arrays[ARRAY_OFFSETS + side];
        numbers_resize(to, 0);
        d->lines[ARRAY_OFFSETS + side] = g->rows[in_columns ? 0 : side].line;
        if (!in_columns)
            TRY(reading_copy(d, to, &g->rows[side].values, 0, g->rows[side].values.count));
        for (size_t r = 0; in_columns && r < g->count; r++)
            TRY(reading_copy(d, to, &g->rows[r].values, side, 1));
    }
    return EVS_OK;
}

/* Whether the stencil in the reading shows a derivative; or has one stated, and offsets in order. */
static bool is_plausible(const reading *d, bool may_be_stated) {
    const numbers *offsets = &d->arrays[ARRAY_OFFSETS];
    size_t rising = 0;
    for (size_t j = 1; j < offsets->count; j++)
        rising += mpq_cmp(offsets->at[j].value, offsets->at[j - 1].value) > 0;
    size_t derivative = 0;
    return moments_derivative(offsets, &d->arrays[ARRAY_WEIGHTS], &(numbers){0}, &derivative) ||
           (may_be_stated && d->has_derivative && rising + 1 == offsets->count);
}

static evs_status read_stencil_or_tableau(const grid *g, const bool shaped[2], reading *d) {
    if (g->count > MAX_OFFSETS)
        return REFUSE_AT(d->from, g->rows[MAX_OFFSETS].line, "the limit is %d offsets", MAX_OFFSETS);
    bool plausible[2] = {false, false};
    for (size_t in_columns = 0; in_columns < 2; in_columns++)
        if (shaped[in_columns]) {
            TRY(fill_stencil(g, in_columns, d));
            plausible[in_columns] = is_plausible(d, !shaped[!in_columns]);
        }
    reading as_tableau = reading_start(d->from);
    size_t slips = SIZE_MAX;
    const bool tableau = !d->has_derivative && drawn_tableau_read(g, &as_tableau, &slips) == EVS_OK;
    reading_free(&as_tableau);
    if (plausible[0] != plausible[1] && !(tableau && slips == 0))
        return fill_stencil(g, plausible[1], d);
    if (plausible[0] || plausible[1] || !tableau || slips > (g->count > 2))
        return REFUSE_AT(
            d->from, g->rows[0].line,
            "it is not clear what these numbers are. For a stencil, label them "
            "'offsets' and 'weights' and add a line such as 'derivative: 1'; for a tableau, A and b");
    numbers_resize(&d->arrays[ARRAY_OFFSETS], 0);
    numbers_resize(&d->arrays[ARRAY_WEIGHTS], 0);
    return drawn_tableau_read(g, d, &slips);
}

evs_status grid_read(const grid *g, reading *d) {
    const bool labelled = g->weights.count || g->has_nodes;
    const bool indented = g->rows[g->count - 1].column > g->rows[0].column;
    if (!labelled && !indented && has_width(g, 1))
        return read_one_a_line(g, d);
    if (!labelled && g->count == 1)
        return REFUSE_AT(d->from, g->rows[0].line,
                         "one row is not a scheme: a stencil needs its offsets above it, and "
                         "Adams-Bashforth weights need the label 'weights'");
    const bool shaped[2] = {g->count == 2 && has_width(g, g->rows[0].values.count), has_width(g, 2)};
    if (!labelled && (shaped[0] || shaped[1]))
        return read_stencil_or_tableau(g, shaped, d);
    size_t slips = 0;
    return drawn_tableau_read(g, d, &slips);
}

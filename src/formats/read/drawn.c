/* A tableau as drawn: tries every layout, and keeps the one that fits and is the most consistent. */
#include "formats/read/forms.h"

#include <math.h>
#include <stdint.h>

enum { SQUARE, SQUARE_LESS_A_COLUMN, TRIANGLE, TRIANGLE_WITH_DIAGONAL, SHAPES };

enum { MOST_WEIGHT_ROWS = 3 };

typedef struct layout {
    size_t nodes;       /* 1 if c leads each row of A */
    size_t padded;      /* 1 if the rows of weights have a number under c too */
    size_t skipped;     /* 1 if the first stage, which is all zeros, is left out */
    size_t weight_rows; /* in the grid; 0 when they had labels */
    size_t shape;
    size_t stages;
    size_t misfits; /* rows of the wrong length */
    size_t first_misfit;
    size_t slips; /* consistency tests that fail */
    size_t doubt; /* ranks the layouts that fit */
} layout;

static size_t expected_length(const layout *l, size_t row) {
    const size_t stage = row + l->skipped;
    const size_t lengths[SHAPES] = {l->stages, l->stages - 1, stage, stage + 1};
    return stage >= l->stages ? l->stages + l->padded : lengths[l->shape] + l->nodes;
}

/* A triangle with its diagonal may leave out the 0 of an explicit first stage. */
static bool fits(const grid *g, const layout *l, size_t row) {
    const numbers *values = &g->rows[row].values;
    return values->count == expected_length(l, row) ||
           (l->shape == TRIANGLE_WITH_DIAGONAL && !l->skipped && !row && values->count == 1 &&
            number_is_zero(values->at));
}

static size_t count_slips(const grid *g, const layout *l) {
    size_t slips = 0;
    for (size_t r = 0; r < g->count; r++) {
        const numbers *row = &g->rows[r].values;
        const size_t stage = r + l->skipped;
        if (stage >= l->stages) {
            const double sum = sum_from(row, l->padded);
            slips += fabs(sum - 1) > 0.01 && (stage == l->stages || fabs(sum) > 0.01);
            continue;
        }
        slips += l->nodes && fabs(number_to_double(&row->at[0]) - sum_from(row, 1)) > 0.01;
    }
    return slips;
}

static bool ends_with_weights(const grid *g, const layout *l) {
    const size_t last = l->stages - l->skipped - 1;
    const numbers *row = &g->rows[last].values;
    const numbers *weights = l->weight_rows ? &g->rows[last + 1].values : &g->weights;
    bool same = row->count == weights->count;
    for (size_t j = 0; same && j < row->count; j++)
        same = mpq_equal(row->at[j].value, weights->at[j].value);
    return same;
}

/* An explicit triangle with its nodes is also an implicit one without them, which no sum tests. So that
 * reading counts for at least one slip, unless its last row is b. */
enum { SLIP = 10, PLAINLY_IMPLICIT = 5, IMPLICIT_ROW = 7 };

static size_t doubt_of_implicit(const grid *g, const layout *l) {
    size_t rows = 0;
    for (size_t r = 0; r + l->skipped < l->stages; r++) {
        bool implicit = false;
        for (size_t j = l->nodes + r + l->skipped; j < g->rows[r].values.count; j++)
            implicit |= !number_is_zero(&g->rows[r].values.at[j]);
        rows += implicit;
    }
    if (!rows)
        return 0;
    if (l->nodes || ends_with_weights(g, l))
        return PLAINLY_IMPLICIT + l->skipped; /* implicit tables seldom leave out a row */
    return rows == 1 ? SLIP : rows * IMPLICIT_ROW;
}

/* Completes the layout. False if the labels, the separators or the first row rule it out. */
static bool measure(const grid *g, layout *l) {
    const bool labelled = g->weights.count > 0;
    if (labelled != !l->weight_rows || l->weight_rows >= g->count || l->padded > l->nodes ||
        (labelled && l->padded) || (l->weight_rows > 1 && g->estimator_apart))
        return false;
    const bool indented = !labelled && g->rows[g->count - 1].column > g->rows[0].column;
    if ((l->nodes ? g->nodes_apart : g->has_nodes || indented) || (indented && l->padded))
        return false;
    l->stages = g->count - l->weight_rows + l->skipped;
    /* Only long tableaux have two estimators, and only the nodes show that so many rows are none of A. */
    if (l->weight_rows == MOST_WEIGHT_ROWS &&
        !(indented ? g->rows[g->count - MOST_WEIGHT_ROWS].column > g->rows[0].column
                   : l->nodes && l->stages > 3))
        return false;
    if (l->skipped && sum_from(&g->rows[0].values, 0) == 0)
        return false;
    l->misfits = labelled && g->weights.count != l->stages;
    l->first_misfit = g->count;
    for (size_t r = g->count; r--;)
        if (!fits(g, l, r)) {
            l->misfits++;
            l->first_misfit = r;
        }
    l->slips = count_slips(g, l);
    l->doubt = SLIP * l->slips + doubt_of_implicit(g, l);
    return true;
}

static evs_status fill(const grid *g, const layout *l, reading *d) {
    for (size_t r = 0; r < g->count; r++) {
        const grid_row *row = &g->rows[r];
        if (r + l->skipped >= l->stages) {
            const size_t array = (size_t[]){ARRAY_B, ARRAY_BHAT, ARRAY_BHAT2}[r + l->skipped - l->stages];
            d->lines[array] = row->line;
            /* Under c, 0 fills the corner, and 1 is the node of the step's end. */
            const number *corner = &row->values.at[0];
            if (l->padded && d->tally && !number_is_zero(corner) && mpq_cmp_ui(corner->value, 1, 1) != 0)
                tally_add_line(d->tally, row->line);
            TRY(reading_copy(d, &d->arrays[array], &row->values, l->padded, l->stages));
            continue;
        }
        numbers *to = NULL;
        TRY(reading_add_row(d, row->line, &to));
        TRY(reading_copy(d, &d->arrays[ARRAY_C], &row->values, 0, l->nodes));
        TRY(reading_copy(d, to, &row->values, l->nodes, row->values.count - l->nodes));
    }
    return EVS_OK;
}

/* No node is a whole number above 1. */
static bool is_labelled_by_order(const grid *g, const layout *l) {
    mpq_srcptr corner = g->rows[g->count - l->weight_rows].values.at->value;
    return mpz_cmp_ui(mpq_denref(corner), 1) == 0 && mpq_cmp_ui(corner, 1, 1) > 0;
}

evs_status drawn_tableau_read(const grid *g, reading *d, size_t *slips) {
    layout best = {.misfits = SIZE_MAX};
    bool tied = false;
    for (size_t k = 0; k < 2 * 2 * 2 * (MOST_WEIGHT_ROWS + 1) * SHAPES; k++) {
        layout l = {.shape = k % SHAPES,
                    .nodes = k / 4 % 2,
                    .padded = k / 8 % 2,
                    .skipped = k / 16 % 2,
                    .weight_rows = k / 32};
        if (!measure(g, &l) || l.misfits > best.misfits ||
            (l.misfits == best.misfits && l.doubt > best.doubt))
            continue;
        if (l.misfits < best.misfits || l.doubt < best.doubt) {
            best = l;
            tied = false;
        }
        tied |= l.nodes != best.nodes || l.skipped != best.skipped || l.stages != best.stages;
    }
    *slips = best.misfits ? SIZE_MAX : (best.doubt + SLIP / 2) / SLIP;
    if (best.misfits == SIZE_MAX)
        return REFUSE_AT(d->from, g->rows[0].line,
                         "these numbers have no label, and do not fit the labelled ones");
    if (best.misfits > 3 && 2 * best.misfits > g->count)
        return REFUSE_AT(
            d->from, g->rows[0].line,
            "the %zu rows of numbers from here on have no labels, and are not drawn as a tableau: "
            "expected labels such as A and b, or a heading such as 'i j a[i,j]'",
            g->count);
    if (best.misfits && best.first_misfit == g->count)
        return REFUSE_AT(d->from, g->weights_line, "b has %zu entries, but the tableau has %zu stages",
                         g->weights.count, best.stages);
    if (best.misfits) {
        const grid_row *row = &g->rows[best.first_misfit];
        return REFUSE_AT(d->from, row->line,
                         "this row has %zu numbers, where a tableau of %zu stages has %zu: is a "
                         "cell or a row missing? Write 0 where 0 is meant",
                         row->values.count, best.stages, expected_length(&best, best.first_misfit));
    }
    /* A triangle that has lost its weights looks like a smaller one with padded weights. */
    if (tied || (best.padded && (best.slips || (best.shape == TRIANGLE && !is_labelled_by_order(g, &best)))))
        return REFUSE_AT(
            d->from, g->rows[0].line,
            "it is not clear whether the first column is c, or which rows are "
            "weights: put | after c, and start the weights with 'b |', or label the parts A, b and c");
    return fill(g, &best, d);
}

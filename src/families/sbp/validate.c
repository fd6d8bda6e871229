/* From the arrays of a file to an operator. */
#include "families/sbp/sbp.h"

#include <string.h>

static bool is_named(const draft *d, const char *name) {
    return strcmp(draft_find(d, name)->label, name) == 0;
}

/* H and D are common letters, so they count only together. Beside a stencil, either array by its own name is
 * half an operator, and is refused as that. */
recognition sbp_recognise(const draft *d) {
    if (draft_list(d, "norm")->count && draft_list(d, "boundary")->count)
        return draft_list(d, "weights")->count || is_named(d, "boundary") ? CERTAIN : POSSIBLE;
    const bool half = (is_named(d, "norm") && draft_list(d, "norm")->count > 1) ||
                      (is_named(d, "boundary") && draft_find(d, "boundary")->row_count > 1);
    return half && draft_list(d, "offsets")->count ? CERTAIN : NOT_RECOGNISED;
}

static evs_status centre_offsets(const draft *d, evs_scheme *op) {
    const size_t count = op->array[SBP_WEIGHTS].count;
    if (count % 2 == 0 || count == 1)
        return REFUSE_ARRAY(d, "weights", "the interior's offsets are missing");
    if (!numbers_resize(&op->array[SBP_OFFSETS], count))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t k = 0; k < count; k++)
        mpq_set_si(op->array[SBP_OFFSETS].at[k].value, (long)k - (long)(count / 2), 1);
    return EVS_OK;
}

static evs_status check_offsets(const draft *d, const evs_scheme *op) {
    const numbers *offsets = &op->array[SBP_OFFSETS];
    const size_t rows = sbp_rows(op);
    bool seen[2 * SBP_MOST_ROWS + 1] = {0}, *at = seen + SBP_MOST_ROWS;
    for (size_t k = 0; k < offsets->count; k++) {
        mpq_srcptr offset = offsets->at[k].value;
        if (mpz_cmp_ui(mpq_denref(offset), 1) != 0)
            return REFUSE_ARRAY(d, "offsets", "the offsets must be whole numbers, and %g is not",
                                rational_to_double(offset));
        if (mpz_cmpabs_ui(mpq_numref(offset), rows) > 0)
            return REFUSE_ARRAY(d, "offsets",
                                "offset %g reaches outside the grid: the boundary has only %zu row%s",
                                rational_to_double(offset), rows, rows == 1 ? "" : "s");
        if (at[sbp_offset(op, k)])
            return REFUSE_ARRAY(d, "offsets", "offsets has %ld twice", sbp_offset(op, k));
        at[sbp_offset(op, k)] = true;
    }
    for (size_t k = 0; k < offsets->count; k++)
        if (!at[-sbp_offset(op, k)])
            return REFUSE_ARRAY(
                d, "offsets",
                "offset %ld has no mirror image: give both sides of the interior stencil, which "
                "must be antisymmetric",
                sbp_offset(op, k));
    return sbp_reach(op) ? EVS_OK : REFUSE_ARRAY(d, "offsets", "the interior stencil has only the offset 0");
}

/* Rows may end early. They are filled with zeros as far as the identity has a say. */
static evs_status place_boundary(const draft *d, evs_scheme *op) {
    const draft_array *given = draft_find(d, "boundary");
    const size_t rows = sbp_rows(op);
    if (given->row_count != rows)
        return REFUSE_ARRAY(d, "boundary", "norm has %zu entries, but boundary has %zu rows", rows,
                            given->row_count);
    size_t columns = rows + sbp_reach(op);
    for (const draft_row *row = given->rows; row < given->rows + rows; row++) {
        if (row->values.count > SBP_MOST_COLUMNS)
            return REFUSE_AT(d->from, row->line, "a row of the boundary may have %d entries at most",
                             SBP_MOST_COLUMNS);
        columns = row->values.count > columns ? row->values.count : columns;
    }
    if (!numbers_make_matrix(&op->array[SBP_BOUNDARY], rows, columns))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t i = 0; i < rows; i++) {
        number *row = numbers_row(&op->array[SBP_BOUNDARY], i);
        for (size_t j = 0; j < columns; j++)
            if (j < given->rows[i].values.count)
                number_set(&row[j], &given->rows[i].values.at[j]);
            else
                row[j].origin.line = given->rows[i].line;
    }
    return EVS_OK;
}

evs_status sbp_validate(const draft *d, evs_scheme *op) {
    if (!sbp_rows(op))
        return REFUSE_ARRAY(d, "boundary",
                            "a summation-by-parts operator needs its norm, the first entries of H");
    if (!draft_find(d, "boundary")->row_count)
        return REFUSE_ARRAY(d, "norm",
                            "a summation-by-parts operator needs its boundary, the first rows of D");
    if (!op->array[SBP_WEIGHTS].count)
        return REFUSE_ARRAY(d, "boundary", "the weights of the interior stencil are missing");
    if (sbp_rows(op) > SBP_MOST_ROWS)
        return REFUSE_ARRAY(d, "norm", "the limit is %d rows", SBP_MOST_ROWS);
    TRY(op->array[SBP_OFFSETS].count ? draft_check_lengths(d, "weights", "offsets") : centre_offsets(d, op));
    TRY(check_offsets(d, op));
    return place_boundary(d, op);
}

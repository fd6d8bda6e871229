/* Whether a file's arrays are a storage form. A typo spoils the order conditions, so shapes and signs decide.
 */
#include "families/runge_kutta/storage/recognise.h"

#include "families/runge_kutta/storage/storage.h"
#include "formats/read/ascii.h"

#include <math.h>
#include <string.h>

/* Wide enough for coefficients of four decimals. */
static const double near = 2e-3;

size_t draft_entry_count(const draft_array *array) {
    size_t count = 0;
    for (size_t i = 0; i < array->row_count; i++)
        count += array->rows[i].values.count;
    return count;
}

const draft_array *storage_first_list(const draft *d) {
    const draft_array *own =
        draft_find(d, storage_form_named(d->form) == FORM_2N ? "storage.A" : "storage.a");
    const draft_array *matrix = draft_find(d, "A");
    if (own->row_count || matrix->row_count < 2)
        return own;
    /* The rows of a tableau grow, or are as long as they are many. */
    const size_t count = draft_entry_count(matrix),
                 stages = draft_list(d, "storage.B")->count + draft_list(d, "storage.b")->count;
    return matrix->rows[0].values.count > 1 && (count == stages || count + 1 == stages) ? matrix : own;
}

/* What the list says if it is Williamson's A, with or without its first zero. */
typedef struct reading_as_2n {
    double sum;         /* of the list */
    double weights_sum; /* of the tableau's b, which is u after a step with h f = 1 */
} reading_as_2n;

static reading_as_2n read_as_2n(const draft_array *a, const numbers *b) {
    reading_as_2n found = {0};
    size_t stage = b->count - draft_entry_count(a);
    double d = (double)stage;
    found.weights_sum = d * number_to_double(b->at);
    for (const draft_row *row = a->rows; row < a->rows + a->row_count; row++)
        for (size_t k = 0; k < row->values.count; k++) {
            found.sum += number_to_double(&row->values.at[k]);
            d = number_to_double(&row->values.at[k]) * d + 1;
            found.weights_sum += number_to_double(&b->at[stage++]) * d;
        }
    return found;
}

static recognition recognise_two_registers(const draft *d, storage_form form) {
    const draft_array *a = storage_first_list(d);
    const numbers *b = draft_list(d, form == FORM_2N ? "storage.B" : "storage.b");
    const size_t count = draft_entry_count(a);
    if (!count || !b->count)
        return NOT_RECOGNISED;
    const bool starts_with_zero = a->rows->values.count && number_is_zero(a->rows->values.at);
    /* A multistep method's alpha sums to 0, or to 1 without its leading entry. */
    const bool may_be_multistep = word_in(a->label, strlen(a->label), " alpha ");
    const bool fits = count + 1 == b->count || (count == b->count && starts_with_zero && form == FORM_2N);
    /* With a single entry, it is the A of a tableau. */
    if (!fits || count == 1)
        return may_be_multistep ? NOT_RECOGNISED : POSSIBLE;
    const reading_as_2n as_2n = read_as_2n(a, b);
    const double residual = fabs(as_2n.weights_sum - 1);
    if (may_be_multistep)
        return as_2n.sum < -near && (residual < near || as_2n.sum < -0.5) ? CERTAIN : NOT_RECOGNISED;
    const double residual_as_2r = fabs(numbers_sum(b->at, b->count) - 1);
    const bool is_2n = count == b->count ||
                       (fmin(residual, residual_as_2r) < near ? residual < residual_as_2r : as_2n.sum < 0);
    return is_2n == (form == FORM_2N) ? CERTAIN : POSSIBLE;
}

recognition storage_recognise(const draft *d) {
    const storage_form form = storage_form_named(d->form);
    if (form == FORM_3S)
        return draft_list(d, "storage.gamma1")->count && draft_list(d, "storage.gamma2")->count
                   ? CERTAIN
                   : NOT_RECOGNISED;
    if (form != FORM_SHU_OSHER)
        return recognise_two_registers(d, form);
    const draft_array *alpha = draft_find(d, "storage.alpha"), *beta = draft_find(d, "storage.beta");
    if (draft_entry_count(alpha) <= alpha->row_count || draft_entry_count(beta) <= beta->row_count)
        return NOT_RECOGNISED;
    /* A list that is wrapped over lines ends with a row that is too short for a matrix. */
    const size_t rows = alpha->row_count, last = alpha->rows[rows - 1].values.count;
    return rows < 2 || beta->row_count < 2    ? NOT_RECOGNISED
           : last == rows || last + 1 == rows ? CERTAIN
                                              : POSSIBLE;
}

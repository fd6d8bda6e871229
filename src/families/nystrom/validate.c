/* From the arrays of a file to a Nystrom method. Books differ on which row is called b, so the sums decide:
 * the position's weights add up to 1/2, and the velocity's to 1. */
#include "families/nystrom/nystrom.h"

#include <math.h>
#include <string.h>

/* Wide enough for coefficients of four decimals. */
static const double near = 2e-3;

/* A row that sums to less than this holds differences, even with a typo. */
static const double nearly_zero = 0.05;

static double sum_of(const numbers *row) {
    return numbers_sum(row->at, row->count);
}

static bool is_near(double value, double target) {
    return fabs(value - target) < near;
}

/* A row of A by its stage. The empty first one may have been left out. */
static double row_sum(const draft *d, size_t stage) {
    const draft_array *a = draft_find(d, "A");
    const size_t row = stage - (a->row_count + 1 == draft_list(d, "b")->count);
    return row < a->row_count ? sum_of(&a->rows[row].values) : 0;
}

/* The rows of A mostly sum to c^2/2, where a tableau's sum to c. One row may hold a typo. */
static bool has_half_squares(const draft *d) {
    const numbers *c = draft_list(d, "c");
    const size_t skipped = c->count + 1 == draft_list(d, "b")->count;
    size_t half_squares = 0, nodes = 0;
    for (size_t i = 0; i < c->count; i++) {
        const double node = number_to_double(&c->at[i]), sum = row_sum(d, i + skipped);
        half_squares += is_near(sum, node * node / 2);
        nodes += is_near(sum, node);
    }
    return half_squares > nodes && half_squares + 1 >= c->count;
}

/* From order 3 the velocity's weights take the sums of A to 1/6, where a tableau's give 1/2. */
static bool has_third_order(const draft *d, const numbers *velocity) {
    double moment = 0;
    for (size_t i = 0; i < velocity->count; i++)
        moment += number_to_double(&velocity->at[i]) * row_sum(d, i);
    return is_near(sum_of(velocity), 1) && is_near(moment, 1.0 / 6);
}

recognition nystrom_recognise(const draft *d) {
    const numbers *first = draft_list(d, "b"), *labelled = draft_list(d, "bp");
    const numbers *second = labelled->count ? labelled : draft_list(d, "bhat");
    if (!first->count)
        return NOT_RECOGNISED;
    /* b' is also what some call a tableau's embedded weights. */
    if (labelled->count && !strchr(draft_find(d, "bp")->label, '\''))
        return CERTAIN;
    const bool position_first = is_near(sum_of(first), 0.5);
    const bool halves = position_first || is_near(sum_of(second), 0.5);
    if (has_half_squares(d))
        return halves || second->count ? CERTAIN : NOT_RECOGNISED;
    return halves && has_third_order(d, position_first ? second : first) ? CERTAIN : NOT_RECOGNISED;
}

static void swap(evs_scheme *method, size_t first, size_t second) {
    const numbers moved = method->array[first];
    method->array[first] = method->array[second];
    method->array[second] = moved;
}

static void assign_rows(evs_scheme *method) {
    if (!method->array[RKN_BP].count && !method->array[RKN_BPHAT].count)
        swap(method, RKN_BP, RKN_BHAT);
    const double first = sum_of(&method->array[RKN_B]), second = sum_of(&method->array[RKN_BP]);
    const bool as_named = is_near(first, 0.5) || is_near(second, 1);
    if (as_named || !method->array[RKN_BP].count || !(is_near(first, 1) || is_near(second, 0.5)))
        return;
    swap(method, RKN_B, RKN_BP);
    swap(method, RKN_BHAT, RKN_BPHAT);
    scheme_remark(method, "By their sums, the file's b was read as the weights of y' (bp), and its other row "
                          "as those of y (b).");
}

/* The first node, if it is 0, may be left out. */
static evs_status place_nodes(const draft *d, evs_scheme *method) {
    const numbers *given = draft_list(d, "c");
    const size_t stages = nystrom_stages(method);
    if (!given->count)
        return REFUSE_ARRAY(d, "b",
                            "a Runge-Kutta-Nystrom method needs its nodes c: they do not follow from A");
    if (given->count + 1 != stages || number_is_zero(given->at))
        return draft_check_lengths(d, "c", "b");
    if (!numbers_resize(&method->array[RKN_C], 0) || !numbers_resize(&method->array[RKN_C], stages))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t i = 1; i < stages; i++)
        number_set(&method->array[RKN_C].at[i], &given->at[i - 1]);
    return EVS_OK;
}

evs_status nystrom_validate(const draft *d, evs_scheme *method) {
    if (!nystrom_stages(method))
        return REFUSE_AT(d->from, 0, "the weights b are missing");
    if (nystrom_stages(method) > MAX_CHECK_STAGES)
        return REFUSE_ARRAY(d, "b", "the limit is %d stages", MAX_CHECK_STAGES);
    for (size_t array = RKN_BP; array < RKN_ARRAYS; array++)
        if (method->array[array].count)
            TRY(draft_check_lengths(d, nystrom_family.arrays[array].name, "b"));
    TRY(draft_place_stages(d, &method->array[RKN_A]));
    TRY(place_nodes(d, method));
    assign_rows(method);
    if (!method->array[RKN_BP].count)
        return REFUSE_ARRAY(d, "b",
                            "a Runge-Kutta-Nystrom method needs two rows of weights: b for y, and bp for y'");
    return EVS_OK;
}

bool nystrom_holds_differences(const numbers *row) {
    return !numbers_all_zero(row) && fabs(sum_of(row)) < nearly_zero;
}

const char *nystrom_undo_differences(evs_scheme *method) {
    const char *remark = NULL;
    for (size_t array = RKN_BHAT; array < RKN_ARRAYS; array++) {
        numbers *row = &method->array[array];
        if (!nystrom_holds_differences(row))
            continue;
        numbers_subtract_from(&method->array[array - RKN_TO_EMBEDDED], row);
        remark = "Embedded weights that sum to 0 were read as the differences b - bhat or bp - bphat.";
    }
    return remark;
}

/* The rows of weights beside b, which estimate the error of a step. */
#include "families/runge_kutta/estimators.h"

#include "formats/read/ascii.h"

#include <math.h>

/* A row that sums to less than this holds differences, even with a typo. */
static const double nearly_zero = 0.1;

/* Wide enough for weights of six digits. */
static const double moments_tolerance = 1e-5;

/* Whether one wrong entry would explain how a row's moments differ from these: it moves the sum by some
 * amount, and the sum of row[i] c[i] by that times its node. */
static bool is_one_entry_from(const evs_scheme *tableau, const numbers *row, double sum, double moment) {
    for (size_t i = 0; i < row->count; i++) {
        sum -= number_to_double(&row->at[i]);
        moment -= number_to_double(&row->at[i]) * number_to_double(&tableau->array[RK_C].at[i]);
    }
    for (size_t i = 0; i < row->count; i++)
        if (fabs(moment - sum * number_to_double(&tableau->array[RK_C].at[i])) < moments_tolerance)
            return true;
    return false;
}

bool tableau_holds_differences(const evs_scheme *tableau, const numbers *row) {
    const double sum = numbers_sum(row->at, row->count), size = numbers_largest(row);
    if (!(size > 0 && isfinite(size * (double)row->count)))
        return false;
    /* In a shorter row, two moments are too easily met by chance. */
    enum { TELLING_STAGES = 4 };
    const bool decidable =
        row->count >= TELLING_STAGES && fabs(sum) > moments_tolerance && fabs(sum - 1) > moments_tolerance;
    const bool as_differences = decidable && is_one_entry_from(tableau, row, 0, 0);
    const bool as_weights = decidable && is_one_entry_from(tableau, row, 1, 0.5);
    return as_differences != as_weights ? as_differences : fabs(sum) < nearly_zero;
}

/* Returns whether the row held differences. `exactly` stays true only if they sum to 0. */
static bool undo_row(evs_scheme *tableau, numbers *row, bool *exactly) {
    if (!tableau_holds_differences(tableau, row))
        return false;
    *exactly &= fabs(numbers_sum(row->at, row->count)) < moments_tolerance;
    numbers_subtract_from(&tableau->array[RK_B], row);
    return true;
}

const char *tableau_undo_differences(evs_scheme *tableau) {
    bool exactly = true;
    const bool second = undo_row(tableau, &tableau->array[RK_BHAT], &exactly);
    if (undo_row(tableau, &tableau->array[RK_BHAT2], &exactly))
        return second ? "The second and third rows of weights were read as differences from b."
                      : "The third row of weights was read as the differences b - bhat2.";
    if (!second)
        return NULL;
    return exactly ? "The second row of weights sums to 0, so it was read as the differences b - bhat."
                   : "The second row of weights was read as the differences b - bhat, although it does "
                     "not sum to 0.";
}

/* Appends the stage f(y + h b . f), which the next step starts from. */
static completed add_closing_stage(evs_scheme *tableau) {
    const size_t stages = tableau_stages(tableau);
    numbers a = {0};
    if (!numbers_make_matrix(&a, stages + 1, stages + 1))
        return false;
    for (size_t i = 0; i <= stages; i++)
        for (size_t j = 0; j < stages; j++)
            number_set(&numbers_row(&a, i)[j],
                       i < stages ? tableau_entry(tableau, i, j) : &tableau->array[RK_B].at[j]);
    numbers_free(&tableau->array[RK_A]);
    tableau->array[RK_A] = a;
    for (size_t array = RK_B; array <= RK_BHAT2; array++)
        if (tableau->array[array].count == stages && !numbers_resize(&tableau->array[array], stages + 1))
            return false;
    mpq_set_ui(tableau->array[RK_C].at[stages].value, 1, 1);
    return true;
}

/* Solvers call b - bhat by these names, and its sum of 0 is what tells it from weights. */
static void warn_of_label(const draft *d, evs_scheme *tableau) {
    const char *label = draft_find(d, "bhat")->label;
    const numbers *row = &tableau->array[RK_BHAT];
    if (row->count && word_in(label, strlen(label), " btilde e er err error berr berror ") &&
        !tableau_holds_differences(tableau, row))
        scheme_remark(
            tableau,
            "A row labelled %s usually holds the differences b - bhat, which sum to 0. This one sums "
            "to %.6g, so it was read as weights.",
            label, numbers_sum(row->at, row->count));
}

evs_status tableau_place_estimators(const draft *d, evs_scheme *tableau) {
    const size_t stages = tableau_stages(tableau);
    const char *longer = NULL;
    for (size_t array = RK_BHAT; array <= RK_BHAT2; array++) {
        const char *name = tableau_family.arrays[array].name;
        const size_t count = tableau->array[array].count;
        if (count == stages + 1 && stages < MAX_CHECK_STAGES)
            longer = name;
        else if (count && count != stages)
            return REFUSE_ARRAY(d, name, "%s has %zu entries, but b has %zu", name, count, stages);
    }
    if (!tableau_is_pair(tableau)) {
        const numbers none = tableau->array[RK_BHAT];
        tableau->array[RK_BHAT] = tableau->array[RK_BHAT2];
        tableau->array[RK_BHAT2] = none;
    }
    if (longer && !add_closing_stage(tableau))
        return OUT_OF_MEMORY(d->from->error);
    if (longer)
        scheme_remark(tableau,
                      "%s is one longer than b, so its last weight was taken for the first stage of the next "
                      "step: row %zu of A is b.",
                      longer, stages + 1);
    warn_of_label(d, tableau);
    return EVS_OK;
}

void tableau_speak_as_typed(const evs_scheme *tableau, analysis *found) {
    for (suspect *s = found->suspects; s < found->suspects + found->suspect_count; s++)
        if ((s->array == RK_BHAT || s->array == RK_BHAT2) && !s->value.origin.name[0] &&
            tableau_holds_differences(tableau, &tableau->array[s->array]))
            snprintf(s->value.origin.name, sizeof s->value.origin.name, "difference %zu", s->index + 1);
}

/* With q the embedded order, and A and Ahat the error norms of the two rows over the trees of an order:
 * B = Ahat(q+2) / Ahat(q+1), C = |their errors' difference|(q+2) / Ahat(q+1), and E = A(q+2) / Ahat(q+1).
 * See Prince and Dormand, J. Comput. Appl. Math. 7 (1981), and Kennedy, Carpenter and Lewis, Appl. Numer.
 * Math. 35 (2000). */
static void add_ratios(judge *j, analysis *found) {
    const size_t order = found->embedded.order + 2;
    const size_t highest =
        colouring_count(&j->system.colouring) > 1 ? NEXT_COLOURED_NORM_ORDER : NEXT_NORM_ORDER;
    const bool defined = found->embedded.order && found->main.order && order <= highest;
    const double principal = found->embedded.error;
    const double b = defined ? judge_norm(j, RK_EMBEDDED, NO_ROW, order) / principal : NAN;
    const double c = defined ? judge_norm(j, RK_EMBEDDED, RK_MAIN, order) / principal : NAN;
    const double e = defined ? judge_norm(j, RK_MAIN, NO_ROW, order) / principal : NAN;
    analysis_set(found, "ratio_b", json_double(b));
    analysis_set(found, "ratio_c", json_double(c));
    analysis_set(found, "ratio_e", json_double(e));
    if (isfinite(b + c + e))
        analysis_show(found, "Ratios B, C, E", "%.3g, %.3g, %.3g", b, c, e);
}

void tableau_add_estimators(judge *j, const order_verdict verdicts[MOST_SOLUTIONS], analysis *found) {
    if (!found->has_embedded) {
        analysis_set(found, "embedded_order", json_null());
        analysis_set(found, "embedded_error_norm", json_null());
        return;
    }
    analysis_add_embedded(found);
    analysis_add_norm(found, "embedded_error_norm", "Embedded error norm", found->embedded.error);
    add_ratios(j, found);
    if (!j->system.solutions[RK_EMBEDDED2].order_limit)
        return;
    const order_verdict *v = &verdicts[RK_EMBEDDED2];
    analysis_add_verdict(found, "embedded_order2", "Second embedded order", v);
    analysis_add_norm(found, "embedded_error_norm2", "Second embedded norm", v->error);
    if (!v->order || v->beyond_digits)
        analysis_warn_of_order(found, v, "The third row");
}

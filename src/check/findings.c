#include "check/findings.h"

#include "io/layout.h"

#include <math.h>

static void set_number(evs_result *result, const char *key, double value) {
    result_set(result, "analysis", key, json_double(value));
}

static void set_suspects(evs_result *result, const analysis *found) {
    json_t *list = json_array();
    for (const suspect *s = found->suspects; s < found->suspects + found->suspect_count; s++) {
        text exact = {0};
        number_format(&exact, &s->suggested);
        json_t *entry = json_pack("{ss so so ss so}", "entry", s->entry, "value",
                                  json_double(number_to_double(&s->value)), "suggested",
                                  json_double(number_to_double(&s->suggested)), "suggested_exact",
                                  text_string(&exact), "order", json_count(s->order));
        if (result->scheme->bhat.count)
            result->failed |=
                json_object_set_new(entry, "embedded_order", json_count(s->embedded_order)) != 0;
        result->failed |= json_array_append_new(list, entry) != 0 || exact.failed;
        text_free(&exact);
    }
    result_set(result, "analysis", "suspects", list);
}

static void warn_about_order(evs_result *result, const order_verdict *v, const char *subject) {
    if (v->near_order > v->order)
        result_warn(result,
                    "%s has order %zu, but nearly order %zu: it misses those conditions by at most %.1e.",
                    subject, v->order, v->near_order, v->near_miss);
    else if (!v->order)
        result_warn(
            result,
            "%s has order 0: it misses its first conditions by %.1e, and does not converge as h shrinks.",
            subject, v->miss);
    if (v->doubtful)
        result_warn(
            result,
            "%s has order %zu only within a tolerance of %.1e, which is loose beside its conditions: it "
            "takes more digits to be sure.",
            subject, v->order, v->tolerance);
}

static void set_tableau(evs_result *result, const analysis *found) {
    const evs_scheme *tableau = result->scheme;
    const bool pair = tableau->bhat.count;
    set_number(result, "error_norm", found->main.error);
    result_set(result, "analysis", "embedded_order", pair ? json_count(found->embedded.order) : json_null());
    set_number(result, "embedded_error_norm", pair ? found->embedded.error : NAN);
    json_t *polynomial = json_array();
    for (size_t k = 0; k <= found->degree; k++)
        result->failed |= json_array_append_new(polynomial, json_double(found->polynomial[k])) != 0;
    result_set(result, "analysis", "stability_polynomial", polynomial);
    set_number(result, "ssp", found->ssp);
    result_set(result, "analysis", "stage_order", json_count(found->stage_order));
    result_set(result, "analysis", "fsal", json_boolean(found->fsal));
    /* A good estimator is close to the main row, so its nearly having that row's order is no news. */
    if (pair && (found->embedded.order + 1 < found->main.order || !found->embedded.order))
        warn_about_order(result, &found->embedded, "The second row");
    if (found->wrong_node)
        result_warn(
            result,
            "c[%zu] is not the sum of its row. The order above is that of A and b: a problem that depends on "
            "time may get less.",
            found->wrong_node);
    if (found->main.order == MAX_CHECK_ORDER)
        result_warn(result, "Orders above %d are not checked.", MAX_CHECK_ORDER);
}

void findings_set(evs_result *result, const analysis *found) {
    const scheme_kind kind = result->scheme->kind;
    result_set(result, "analysis", "order", json_count(found->main.order));
    set_number(result, "tolerance", found->main.tolerance);
    set_number(result, "next_order_miss", found->main.miss);
    if (found->main.near_order > found->main.order) {
        result_set(result, "analysis", "near_order", json_count(found->main.near_order));
        set_number(result, "near_order_miss", found->main.near_miss);
    }
    if (kind != SCHEME_RK)
        set_number(result, "error_constant", found->main.error);
    if (kind == SCHEME_FD) {
        set_number(result, "band", found->band);
        set_number(result, "max_error", found->max_error);
        set_number(result, "points_per_wavelength", 2 * M_PI / found->band);
    } else {
        set_number(result, "real_stability", found->real_stability);
        set_number(result, "imaginary_stability", found->imaginary_stability);
    }
    set_number(result, "max_coefficient", found->max_coefficient);
    if (result->scheme->passed_over.length)
        result_warn(result, "%s", result->scheme->passed_over.data);
    warn_about_order(result, &found->main, "The scheme");
    if (kind == SCHEME_RK)
        set_tableau(result, found);
    if (kind == SCHEME_FD && found->least_left_side < 1e-9)
        result_warn(
            result,
            "The left side vanishes at some wavenumber, so its system cannot be solved on every grid.");
    set_suspects(result, found);
}

void findings_suspects(text *out, const evs_scheme *scheme, const analysis *found) {
    if (found->suspect_count)
        text_printf(out, "\nLikely typo%s:\n", found->suspect_count > 1 ? "s, best first" : "");
    for (const suspect *s = found->suspects; s < found->suspects + found->suspect_count; s++) {
        text_printf(out, "  %s is ", s->entry);
        number_format(out, &s->value);
        text_add(out, "; ");
        number_format(out, &s->suggested);
        if (s->entry[0] == 'c')
            text_add(out, " is the sum of its row");
        else
            text_printf(out, "%s gives order %zu", s->with_mirror ? ", with its mirror image," : "",
                        s->order);
        if (s->entry[0] != 'c' && scheme->bhat.count)
            text_printf(out, "(%zu)", s->embedded_order);
        text_add(out, "\n");
    }
}

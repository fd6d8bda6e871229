#include "scheme/analysis.h"

#include "scheme/family.h"

#include <math.h>

void analysis_start(analysis *found) {
    *found = (analysis){
        .started = true, .properties = json_object(), .rows = json_object(), .warnings = json_array()};
    for (size_t i = 0; i < SUSPECT_PLACES; i++) {
        number_init(&found->suspects[i].value);
        number_init(&found->suspects[i].suggested);
    }
}

void analysis_free(analysis *found) {
    for (size_t i = 0; found->started && i < SUSPECT_PLACES; i++) {
        number_clear(&found->suspects[i].value);
        number_clear(&found->suspects[i].suggested);
    }
    json_decref(found->properties);
    json_decref(found->rows);
    json_decref(found->warnings);
    text_free(&found->details);
    *found = (analysis){0};
}

double analysis_number(const analysis *found, const char *key) {
    return json_as_double(json_object_get(found->properties, key));
}

void analysis_set(analysis *found, const char *key, json_t *value) {
    found->failed |= json_object_set_new(found->properties, key, value) != 0;
}

void analysis_show(analysis *found, const char *label, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    found->failed |= json_object_set_new(found->rows, label, json_vformat(format, arguments)) != 0;
    va_end(arguments);
}

void analysis_add_figure(analysis *found, const char *key, const char *label, double value) {
    analysis_set(found, key, json_double(value));
    analysis_show(found, label, "%.6g", value);
}

void analysis_add_norm(analysis *found, const char *key, const char *label, double value) {
    analysis_set(found, key, json_double(value));
    analysis_show(found, label, "%.4e", value);
}

void analysis_add_count(analysis *found, const char *key, const char *label, size_t value) {
    analysis_set(found, key, json_count(value));
    analysis_show(found, label, "%zu", value);
}

void analysis_add_flag(analysis *found, const char *key, const char *label, bool value) {
    analysis_set(found, key, json_boolean(value));
    analysis_show(found, label, "%s", value ? "yes" : "no");
}

void analysis_add_verdict(analysis *found, const char *key, const char *label, const order_verdict *v) {
    analysis_set(found, key, json_count(v->order));
    if (v->beyond_digits)
        analysis_show(found, label, "%zu, to %.0e", v->order, v->accuracy);
    else
        analysis_show(found, label, "%zu", v->order);
}

void analysis_add_accuracy(analysis *found, const struct rounding *r) {
    const order_verdict *v = &found->main;
    analysis_set(found, "accuracy", json_double(v->accuracy));
    if (r->all_fractions)
        analysis_set(found, "exact_order", json_boolean(v->order && v->accuracy == 0));
    if (v->order && v->accuracy == 0 && !r->rules.certified_digits)
        analysis_show(found, "Conditions met", "exactly");
    else if (v->order && v->accuracy > 0)
        analysis_show(found, "Conditions met", r->all_fractions ? "to %.1e, not exactly" : "to %.1e",
                      v->accuracy);
}

void analysis_add_order(analysis *found, const analysis_rules *rules) {
    order_verdict *v = &found->main;
    if (rules->is_fitted)
        v->near_order = v->order;
    analysis_add_verdict(found, "order", "Order", v);
    analysis_set(found, "tolerance", json_double(v->tolerance));
    if (v->tolerance > 0)
        analysis_show(found, "Tolerance", "%.1e", v->tolerance);
    analysis_set(found, "next_order_miss", json_double(v->residual));
    analysis_show(found, "Next order missed by", "%.1e", v->residual);
    if (v->near_order > v->order) {
        analysis_set(found, "near_order", json_count(v->near_order));
        analysis_set(found, "near_order_miss", json_double(v->near_residual));
    }
    analysis_warn_of_order(found, v, "The scheme");
}

void analysis_add_embedded(analysis *found) {
    const order_verdict *v = &found->embedded;
    analysis_add_verdict(found, "embedded_order", "Embedded order", v);
    /* A good estimator is close to the main row, so its nearly having that row's order is no news. */
    order_verdict told = *v;
    if (v->order && v->order + 1 >= found->main.order)
        told.near_order = v->order;
    told.doubtful &= !found->main.doubtful;
    analysis_warn_of_order(found, &told, "The second row");
}

void analysis_warn(analysis *found, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    found->failed |= json_array_append_new(found->warnings, json_vformat(format, arguments)) != 0;
    va_end(arguments);
}

void analysis_warn_of_order(analysis *found, const order_verdict *v, const char *subject) {
    if (v->beyond_digits)
        analysis_warn(found,
                      "%s has order %zu, to %.0e: it is right to fewer digits than it shows, and no one "
                      "entry explains that.",
                      subject, v->order, v->accuracy);
    if (v->near_order > v->order)
        analysis_warn(found,
                      "%s has order %zu, but nearly order %zu: it misses those conditions by at most %.1e.",
                      subject, v->order, v->near_order, v->near_residual);
    else if (!v->order)
        analysis_warn(
            found,
            "%s has order 0: it misses its first conditions by %.1e, and does not converge as h shrinks.",
            subject, v->residual);
    if (v->doubtful && v->accuracy > 0)
        analysis_warn(found,
                      "%s has order %zu only within a tolerance of %.1e, which is loose beside its "
                      "conditions: it takes more digits to be sure.",
                      subject, v->order, v->tolerance);
}

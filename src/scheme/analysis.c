#include "scheme/analysis.h"

#include "scheme/family.h"

#include <math.h>

evs_status analysis_run(analysis *found, const evs_scheme *scheme, const analysis_rules *rules,
                        evs_error *error) {
    *found = (analysis){
        .started = true, .properties = json_object(), .rows = json_object(), .warnings = json_array()};
    for (size_t i = 0; i < MOST_SUSPECTS; i++) {
        number_init(&found->suspects[i].value);
        number_init(&found->suspects[i].suggested);
    }
    const rounding r = rounding_of(scheme, rules);
    const completed done = scheme->family->analyse(scheme, &r, found) &&
                           (!r.rules.find_suspects || scheme->family->find_typos(scheme, &r, found));
    if (stop_happened(r.rules.stop))
        return FAIL(error, EVS_INTERRUPTED, "interrupted");
    return done && !found->failed && !found->details.failed ? EVS_OK : OUT_OF_MEMORY(error);
}

void analysis_free(analysis *found) {
    for (size_t i = 0; found->started && i < MOST_SUSPECTS; i++) {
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

void analysis_add_order(analysis *found, const analysis_rules *rules) {
    order_verdict *v = &found->main;
    if (rules->is_fitted)
        v->near_order = v->order;
    analysis_add_count(found, "order", "Order", v->order);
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

void analysis_warn(analysis *found, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    found->failed |= json_array_append_new(found->warnings, json_vformat(format, arguments)) != 0;
    va_end(arguments);
}

void analysis_warn_of_order(analysis *found, const order_verdict *v, const char *subject) {
    if (v->near_order > v->order)
        analysis_warn(found,
                      "%s has order %zu, but nearly order %zu: it misses those conditions by at most %.1e.",
                      subject, v->order, v->near_order, v->near_residual);
    else if (!v->order)
        analysis_warn(
            found,
            "%s has order 0: it misses its first conditions by %.1e, and does not converge as h shrinks.",
            subject, v->residual);
    if (v->doubtful)
        analysis_warn(found,
                      "%s has order %zu only within a tolerance of %.1e, which is loose beside its "
                      "conditions: it takes more digits to be sure.",
                      subject, v->order, v->tolerance);
}

suspect *suspects_offer(analysis *found, size_t order, size_t embedded_order, const number *typed,
                        const number *suggested) {
    const size_t best =
        found->suspect_count ? found->suspects[0].order + found->suspects[0].embedded_order : 0;
    if (order + embedded_order > best)
        found->suspect_count = 0;
    if (order + embedded_order < best || found->suspect_count == MOST_SUSPECTS)
        return NULL;
    suspect *s = &found->suspects[found->suspect_count++];
    s->order = order;
    s->embedded_order = embedded_order;
    s->reason = NULL;
    s->with_mirror = false;
    number_set(&s->value, typed);
    number_set(&s->suggested, suggested);
    return s;
}

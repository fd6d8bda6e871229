#include "families/runge_kutta/design/rival.h"

#include "base/error.h"
#include "formats/catalogue.h"
#include "scheme/family.h"

#include <string.h>

static size_t stages_of(const json_t *entry) {
    return json_array_size(json_object_get(json_object_get(entry, "scheme"), "b"));
}

static bool is_better(const json_t *entry, const json_t *rival, size_t stages, bool embedded) {
    const bool is_pair = json_object_get(entry, "embedded_order");
    if (embedded && is_pair != (json_object_get(rival, "embedded_order") != NULL))
        return is_pair;
    const size_t ours = stages_of(entry);
    const size_t theirs = stages_of(rival);
    if (ours != theirs && (ours > stages || theirs > stages))
        return ours < theirs;
    return json_number_value(json_object_get(entry, "error_norm")) <
           json_number_value(json_object_get(rival, "error_norm"));
}

evs_status rk_published_rival(size_t order, size_t stages, bool embedded, evs_scheme **scheme,
                              evs_error *error) {
    *scheme = NULL;
    json_t *entries = catalogue_entries();
    if (!entries)
        return OUT_OF_MEMORY(error);
    const json_t *best = NULL;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        const char *kind = json_string_value(json_object_get(json_object_get(entry, "scheme"), "kind"));
        /* Only implicit tableaux have a structure, and only this program's own designs a command. A storage
         * form has no b of its own, and gives up accuracy that a plain design need not. */
        if (strcmp(kind, "rk") == 0 && stages_of(entry) && !json_object_get(entry, "structure") &&
            !json_object_get(entry, "command") &&
            json_integer_value(json_object_get(entry, "order")) == (json_int_t)order &&
            (!best || is_better(entry, best, stages, embedded)))
            best = entry;
    }
    const evs_status status = best ? catalogue_read(best, scheme, error) : EVS_OK;
    json_decref(entries);
    return status;
}

static bool competes(const json_t *entry, const rk_goal *goal) {
    const json_t *scheme = json_object_get(entry, "scheme");
    const char *form = json_string_value(json_object_get(json_object_get(scheme, "storage"), "form"));
    return strcmp(json_string_value(json_object_get(scheme, "kind")), "rk") == 0 &&
           !json_object_get(entry, "structure") && !json_object_get(entry, "command") &&
           json_integer_value(json_object_get(entry, "order")) == (json_int_t)goal->order &&
           (!goal->two_registers || (form && strcmp(form, "2N") == 0)) &&
           (!goal->embedded || json_object_get(entry, "embedded_order"));
}

/* Lower is better, and any method of more stages than the goal's is worse than all that have no more. */
static evs_status rank_rival(const json_t *entry, const evs_scheme *scheme, const rk_goal *goal, double *rank,
                             evs_error *error) {
    const size_t stages = scheme->family->size(scheme);
    *rank = stages > goal->stages ? (double)stages : json_number_value(json_object_get(entry, "error_norm"));
    if (stages > goal->stages || !goal->spectrum)
        return EVS_OK;
    analysis found;
    const evs_status status =
        analysis_run(&found, scheme, &(analysis_rules){.spectrum = goal->spectrum}, error);
    *rank = -analysis_number(&found, "max_step_per_evaluation");
    analysis_free(&found);
    return status;
}

evs_status rk_fitting_rival(const rk_goal *goal, evs_scheme **scheme, evs_error *error) {
    if (!goal->spectrum && !goal->two_registers)
        return rk_published_rival(goal->order, goal->stages, goal->embedded, scheme, error);
    *scheme = NULL;
    json_t *entries = catalogue_entries();
    evs_status status = entries ? EVS_OK : OUT_OF_MEMORY(error);
    double best = INFINITY, rank = INFINITY;
    for (size_t i = 0; status == EVS_OK && i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        evs_scheme *own = NULL;
        if (competes(entry, goal))
            status = catalogue_read(entry, &own, error);
        if (own)
            status = rank_rival(entry, own, goal, &rank, error);
        const bool wins = own && status == EVS_OK && rank < best;
        evs_scheme_free(wins ? *scheme : own);
        *scheme = wins ? own : *scheme;
        best = wins ? rank : best;
    }
    json_decref(entries);
    return status;
}

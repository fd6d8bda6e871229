#include "analysis/analysis.h"

#include "analysis/parts.h"
#include "analysis/symbol.h"
#include "base/error.h"

#include <math.h>

static double largest_of(const numbers *list) {
    double largest = 0;
    for (size_t i = 0; i < list->count; i++)
        largest = fmax(largest, fabs(number_to_double(&list->at[i])));
    return largest;
}

/* An explicit method's first stage away from 0 is an Euler step, so its stages are exact for no more than
 * lines. */
static size_t stage_order_of(const analysis *found) {
    return found->wrong_node || !found->main.order ? 0 : 1;
}

static bool analyse_tableau(analysis *found, const evs_scheme *tableau, const rounding *r) {
    found->max_coefficient = fmax(largest_of(&tableau->a), largest_of(&tableau->b));
    found->fsal = tableau_is_fsal(tableau);
    for (size_t i = tableau->c.count; i-- && !stop_asked(r->rules.stop);)
        found->wrong_node = tableau_node_is_wrong(tableau, r, i) ? i + 1 : found->wrong_node;
    if (!tableau_judge(tableau, &tableau->b, r, false, &found->main) ||
        (tableau->bhat.count && !tableau_judge(tableau, &tableau->bhat, r, false, &found->embedded)))
        return false;
    found->stage_order = stage_order_of(found);
    return !stop_asked(r->rules.stop) && tableau_stability(tableau, r, found) &&
           tableau_ssp(tableau, r, &found->ssp) &&
           (!r->rules.find_suspects || tableau_suspects(tableau, r, found));
}

static bool analyse_weights(analysis *found, const evs_scheme *scheme, const rounding *r) {
    found->max_coefficient = largest_of(&scheme->weights);
    if (scheme->kind == SCHEME_FD) {
        symbol s;
        symbol_of(&s, scheme);
        found->max_error = r->rules.max_error > 0 ? r->rules.max_error : DEFAULT_MAX_ERROR;
        found->band = symbol_band(&s, found->max_error);
        found->least_left_side = symbol_least_left_side(&s);
    }
    return !stop_asked(r->rules.stop) && moments_judge(scheme, r, &found->main) &&
           (scheme->kind == SCHEME_FD || adams_stability(scheme, r, found)) &&
           (!r->rules.find_suspects || moments_suspects(scheme, r, found));
}

evs_status analysis_run(analysis *found, const evs_scheme *scheme, const analysis_rules *rules,
                        evs_error *error) {
    *found = (analysis){0};
    for (size_t i = 0; i < MOST_SUSPECTS; i++) {
        number_init(&found->suspects[i].value);
        number_init(&found->suspects[i].suggested);
    }
    const rounding r = rounding_of(scheme, rules);
    const bool done = (scheme->kind == SCHEME_RK ? analyse_tableau : analyse_weights)(found, scheme, &r);
    if (stop_happened(r.rules.stop))
        return FAIL(error, EVS_INTERRUPTED, "interrupted");
    return done ? EVS_OK : OUT_OF_MEMORY(error);
}

void analysis_free(analysis *found) {
    for (size_t i = 0; i < MOST_SUSPECTS; i++) {
        number_clear(&found->suspects[i].value);
        number_clear(&found->suspects[i].suggested);
    }
}

evs_status scheme_orders(const evs_scheme *scheme, size_t *order, size_t *embedded_order, evs_error *error) {
    const rounding r = rounding_of(scheme, NULL);
    order_verdict main = {0}, embedded = {0};
    const bool done =
        scheme->kind != SCHEME_RK
            ? moments_judge(scheme, &r, &main)
            : tableau_judge(scheme, &scheme->b, &r, true, &main) &&
                  (!scheme->bhat.count || tableau_judge(scheme, &scheme->bhat, &r, true, &embedded));
    *order = main.order;
    *embedded_order = embedded.order;
    return done ? EVS_OK : OUT_OF_MEMORY(error);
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
    s->with_mirror = false;
    number_set(&s->value, typed);
    number_set(&s->suggested, suggested);
    return s;
}

/* The list of an analysis's suspects, and the recovery of illegible entries from it. */
#include "scheme/analysis.h"

#include "scheme/family.h"

static suspect *append(analysis *found, const number *typed) {
    suspect *s = &found->suspects[found->suspect_count++];
    *s = (suspect){.value = s->value, .suggested = s->suggested};
    number_set(&s->value, typed);
    return s;
}

suspect *suspects_add(analysis *found, const evs_scheme *scheme, size_t array, size_t index) {
    if (found->suspect_count == SUSPECT_PLACES)
        return NULL;
    suspect *s = append(found, &scheme->array[array].at[index]);
    s->array = array;
    s->index = index;
    scheme_name_entry(s->entry, sizeof s->entry, scheme->family->arrays[array].name, &scheme->array[array],
                      index);
    return s;
}

static void swap(suspect *a, suspect *b) {
    const suspect moved = *a;
    *a = *b;
    *b = moved;
}

void suspects_take(analysis *found, suspect *other) {
    if (found->suspect_count < SUSPECT_PLACES)
        swap(&found->suspects[found->suspect_count++], other);
}

void suspects_promote(analysis *found, size_t rank) {
    for (size_t k = found->suspect_count - 1; k > rank; k--)
        swap(&found->suspects[k], &found->suspects[k - 1]);
}

/* Puts the recovered values in, and keeps as suspects those that were typed: the others follow from them. */
static void put_in(evs_scheme *scheme, analysis *recovered) {
    const size_t count = recovered->suspect_count;
    recovered->suspect_count = 0;
    for (suspect *s = recovered->suspects; s < recovered->suspects + count; s++) {
        if (!s->value.illegible)
            continue;
        number *entry = &scheme->array[s->array].at[s->index];
        number_set(entry, &s->suggested);
        entry->illegible = false;
        if (!s->value.origin.line && role_is_derived(scheme->family->arrays[s->array].role))
            continue;
        text_printf(&scheme->passed_over, "%s%s was typed as ?, and is taken as ",
                    scheme->passed_over.length ? " " : "", s->entry);
        number_format(&scheme->passed_over, entry);
        text_add(&scheme->passed_over, ", which the order conditions give.");
        suspects_take(recovered, s);
    }
}

static evs_status refuse_illegible(const evs_scheme *scheme, evs_error *error) {
    for (size_t array = 0; array < scheme->family->array_count; array++)
        for (size_t k = 0; k < scheme->array[array].count; k++) {
            const number *entry = &scheme->array[array].at[k];
            char name[48];
            if (!entry->illegible)
                continue;
            scheme_name_entry(name, sizeof name, scheme->family->arrays[array].name, &scheme->array[array],
                              k);
            const source from = source_named(scheme->name, error);
            return REFUSE_AT(&from, entry->origin.line,
                             "%s is typed as ?, and the order conditions do not fix it", name);
        }
    return scheme->passed_over.failed ? OUT_OF_MEMORY(error) : EVS_OK;
}

evs_status analysis_recover(const evs_scheme *given, stop_hook *stop, evs_scheme **copy, analysis *recovered,
                            evs_error *error) {
    *recovered = (analysis){0};
    *copy = scheme_copy(given);
    if (!*copy)
        return OUT_OF_MEMORY(error);
    if (!scheme_illegible_entries(given))
        return EVS_OK;
    evs_status status =
        analysis_run(recovered, given, &(analysis_rules){.find_suspects = true, .stop = stop}, error);
    if (status == EVS_OK) {
        put_in(*copy, recovered);
        status = given->form && given->family->derive && !given->family->derive(*copy)
                     ? OUT_OF_MEMORY(error)
                     : refuse_illegible(*copy, error);
    }
    if (status != EVS_OK) {
        evs_scheme_free(*copy);
        *copy = NULL;
    }
    return status;
}

evs_status scheme_recovered(const evs_scheme *given, evs_scheme **copy, evs_error *error) {
    analysis recovered;
    const evs_status status = analysis_recover(given, NULL, copy, &recovered, error);
    analysis_free(&recovered);
    return status;
}

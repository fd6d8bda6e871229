#include "support/checked.h"

#include "engine/random.h"
#include "scheme/family.h"

#include <criterion/criterion.h>
#include <evoscheme/check.h>
#include <evoscheme/read.h>
#include <string.h>

evs_scheme *scheme_named(const char *name_or_path) {
    evs_scheme *scheme = NULL;
    evs_error error;
    cr_assert(evs_scheme_load(name_or_path, &scheme, &error) == EVS_OK, "%s", error.message);
    return scheme;
}

evs_scheme *scheme_parsed(const char *typed) {
    evs_scheme *scheme = NULL;
    evs_error error;
    cr_assert(evs_scheme_parse(typed, strlen(typed), "test", &scheme, &error) == EVS_OK, "%s", error.message);
    return scheme;
}

void entry_retype(number *entry, const char *word) {
    cr_assert(number_parse(entry, word, strlen(word), NULL) == EVS_OK, "%s", word);
}

void scheme_round(evs_scheme *scheme, size_t digits) {
    for (size_t i = 0; i < scheme->family->array_count; i++)
        for (size_t k = 0; scheme->family->arrays[i].role != ROLE_POSITIONS && k < scheme->array[i].count;
             k++)
            number_as_decimal(&scheme->array[i].at[k], digits);
}

json_t *analysis_of(evs_scheme *scheme) {
    evs_result *result = NULL;
    evs_error error;
    cr_assert(evs_check((const evs_scheme *[]){scheme}, 1, NULL, &result, &error) == EVS_OK, "%s",
              error.message);
    json_t *document = json_loads(evs_result_json(result), 0, NULL);
    json_t *found = json_incref(json_object_get(document, "analysis"));
    json_decref(document);
    evs_result_free(result);
    evs_scheme_free(scheme);
    return found;
}

double figure_of(const json_t *found, const char *key) {
    return json_as_double(json_object_get(found, key));
}

size_t suspect_count(const json_t *found) {
    return json_array_size(json_object_get(found, "suspects"));
}

const char *suspect_word(const json_t *found, size_t rank, const char *key) {
    const char *word =
        json_string_value(json_object_get(json_array_get(json_object_get(found, "suspects"), rank), key));
    return word ? word : "";
}

bool warns_of(const json_t *found, const char *words) {
    const json_t *warnings = json_object_get(found, "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++)
        if (strstr(json_string_value(json_array_get(warnings, i)), words))
            return true;
    return false;
}

static bool is_figure(char c) {
    return c >= '0' && c <= '9';
}

/* Returns whether the value changed. Digits after the twelfth of a number are left alone. */
static bool mistype(number *entry, random_stream *stream) {
    enum { LAST_PLACE = 12 };
    text word = {0};
    number_format(&word, entry);
    char *digits = word.data + (word.data[0] == '-');
    const size_t length = strcspn(digits, "e"), kind = random_below(stream, 4);
    char *at = digits + random_below(stream, length < LAST_PLACE ? length : LAST_PLACE);
    if (kind == 1 && is_figure(at[0]) && is_figure(at[1])) {
        const char first = at[0];
        at[0] = at[1];
        at[1] = first;
    } else if (kind && is_figure(*at)) {
        *at = (char)('0' + random_below(stream, 10));
    }
    number typed;
    number_init(&typed);
    const bool legible = number_parse(&typed, word.data, word.length, NULL) == EVS_OK;
    if (!kind)
        mpq_neg(typed.value, typed.value);
    const bool changed = legible && !mpq_equal(typed.value, entry->value);
    if (changed)
        number_set(entry, &typed);
    number_clear(&typed);
    text_free(&word);
    return changed;
}

static void plant(evs_scheme *scheme, random_stream *stream, char *name, size_t size) {
    size_t entries = 0;
    for (size_t i = 0; i < scheme->family->array_count; i++)
        entries += scheme->array[i].count;
    cr_assert(entries);
    for (;;) {
        size_t array = 0, index = random_below(stream, entries);
        for (; index >= scheme->array[array].count; array++)
            index -= scheme->array[array].count;
        const array_spec *spec = &scheme->family->arrays[array];
        number *entry = &scheme->array[array].at[index];
        if (spec->role == ROLE_COEFFICIENTS && !number_is_zero(entry) && mistype(entry, stream)) {
            scheme_name_entry(name, size, spec->name, &scheme->array[array], index);
            return;
        }
    }
}

size_t planted_typos_found(const char *const *names, size_t trials, uint64_t seed) {
    random_stream stream = random_for_run(seed, 0);
    size_t first = 0;
    for (size_t trial = 0, k = 0; trial < trials; trial++, k = names[k + 1] ? k + 1 : 0) {
        evs_scheme *scheme = scheme_named(names[k]);
        char entry[LABEL_BYTES];
        plant(scheme, &stream, entry, sizeof entry);
        json_t *found = analysis_of(scheme);
        if (strcmp(suspect_word(found, 0, "entry"), entry) == 0)
            first++;
        else
            cr_log_info("%s: planted in %s, but the first suspect is '%s'", names[k], entry,
                        suspect_word(found, 0, "entry"));
        json_decref(found);
    }
    return first;
}

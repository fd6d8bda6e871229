#include "formats/read/json_keys.h"

#include "formats/read/ascii.h"
#include "formats/read/labels.h"
#include "formats/read/remarks.h"

/* Jansson's own loop takes no const object. */
#define EACH_MEMBER(at, object)                                                                              \
    for (void *(at) = json_object_iter((json_t *)(object)); at;                                              \
         (at) = json_object_iter_next((json_t *)(object), (at)))

static bool has(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    return value && !json_is_null(value);
}

const char *json_key_of(const json_t *object, const char *name) {
    const size_t stages = json_array_size(json_object_get(object, "b"));
    if (strcmp(name, "bhat") != 0 || has(object, name) || !stages)
        return name;
    EACH_MEMBER(at, object) {
        const char *key = json_object_iter_key(at);
        const json_t *value = json_object_iter_value(at);
        /* Among keys, "d" and "e" are as likely to be dense output or something else. */
        if (is_one_of(*key, "bB") && label_of(key, strlen(key)) == ARRAY_BHAT &&
            json_array_size(value) == stages && !json_is_array(json_array_get(value, 0)))
            return key;
    }
    return name;
}

bool json_has_coefficients(const json_t *object) {
    return json_array_size(json_object_get(object, "b")) ||
           json_array_size(json_object_get(object, "weights"));
}

/* NOLINTNEXTLINE(misc-no-recursion): Jansson limits the depth */
static bool holds_numbers(const char *key, const json_t *value) {
    if (json_is_string(value))
        return remark_has_coefficient(json_string_value(value), json_string_length(value));
    if (json_is_number(value))
        return !json_is_integer(value) || !remark_is_count_word(key, strlen(key));
    for (size_t i = 0; i < json_array_size(value); i++)
        if (holds_numbers("", json_array_get(value, i)))
            return true;
    EACH_MEMBER(at, value) {
        if (holds_numbers(json_object_iter_key(at), json_object_iter_value(at)))
            return true;
    }
    return false;
}

/* Whether a key of `object` went into the scheme. `exact` replaces what `object` has, and the two are
 * compared only if `object` is a whole scheme. */
static bool is_used(const char *key, const json_t *object, const json_t *exact, const family *f) {
    const bool compared = object == exact || json_has_coefficients(object);
    for (const array_spec *spec = f->arrays; spec < f->arrays + f->array_count; spec++)
        if (strcmp(key, json_key_of(object, spec->name)) == 0)
            return compared || spec->shape == SHAPE_WHOLE_NUMBER ||
                   !has(exact, json_key_of(exact, spec->name));
    return false;
}

static void account_member(tally *t, const char *section, void *member) {
    const char *key = json_object_iter_key(member);
    if (holds_numbers(key, json_object_iter_value(member)))
        tally_add_key(t, section, key);
}

/* What a result document says of its run is no part of the scheme, unless someone has put weights there. */
static bool account_record(tally *t, const char *section, const json_t *value) {
    if (!word_in(section, strlen(section),
                 " format name residual evolvedresidual runs analysis settings performance export "))
        return false;
    EACH_MEMBER(at, value) {
        const char *key = json_object_iter_key(at);
        const size_t label = label_of(key, strlen(key));
        if (label <= ARRAY_BHAT && label != ARRAY_C && json_is_array(json_object_iter_value(at)))
            tally_add_key(t, section, key);
    }
    return true;
}

void json_keys_account(tally *t, const json_t *root, const family *f) {
    const json_t *exact = json_object_get(root, "exact");
    EACH_MEMBER(at, root) {
        const char *key = json_object_iter_key(at);
        const json_t *value = json_object_iter_value(at);
        if (strcmp(key, "scheme") == 0 || strcmp(key, "exact") == 0) {
            EACH_MEMBER(member, value) {
                if (!is_used(json_object_iter_key(member), value, exact, f))
                    account_member(t, key, member);
            }
        } else if (!has(root, "format") || !account_record(t, key, value)) {
            if (has(root, "scheme") || !is_used(key, root, exact, f))
                account_member(t, NULL, at);
        }
    }
}

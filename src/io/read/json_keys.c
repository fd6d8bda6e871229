#include "io/read/json_keys.h"

#include "io/read/ascii.h"
#include "io/read/labels.h"
#include "io/read/remarks.h"

/* Jansson's own loop takes no const object. */
#define EACH_MEMBER(at, object)                                                                              \
    for (void *(at) = json_object_iter((json_t *)(object)); at;                                              \
         (at) = json_object_iter_next((json_t *)(object), (at)))

static bool has(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    return value && !json_is_null(value);
}

const char *json_key_of(const json_t *object, size_t array) {
    const char *name = scheme_array_name(array);
    const size_t stages = json_array_size(json_object_get(object, "b"));
    if (array != ARRAY_BHAT || has(object, name) || !stages)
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

/* The keys of one object that went into the scheme. */
typedef struct used_keys {
    size_t count;
    const char *at[SCHEME_ARRAYS + 1];
} used_keys;

/* `exact` replaces what `object` has. The two are compared only if `object` is a whole scheme. */
static used_keys keys_used(const json_t *object, const json_t *exact, scheme_kind kind) {
    const bool compared = object == exact || has(object, "b") || has(object, "weights");
    used_keys used = {0};
    for (size_t i = 0; i < SCHEME_ARRAYS; i++)
        if (compared || !has(exact, json_key_of(exact, i)))
            used.at[used.count++] = json_key_of(object, i);
    if (kind == SCHEME_FD)
        used.at[used.count++] = "derivative";
    return used;
}

static void account_member(tally *t, const char *section, void *member, const used_keys *used) {
    const char *key = json_object_iter_key(member);
    for (size_t i = 0; i < used->count; i++)
        if (strcmp(key, used->at[i]) == 0)
            return;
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

void json_keys_account(tally *t, const json_t *root, scheme_kind kind) {
    const json_t *exact = json_object_get(root, "exact");
    const used_keys at_top = has(root, "scheme") ? (used_keys){0} : keys_used(root, exact, kind);
    EACH_MEMBER(at, root) {
        const char *key = json_object_iter_key(at);
        const json_t *value = json_object_iter_value(at);
        if (strcmp(key, "scheme") == 0 || strcmp(key, "exact") == 0) {
            const used_keys used = keys_used(value, exact, kind);
            EACH_MEMBER(member, value) {
                account_member(t, key, member, &used);
            }
        } else if (!has(root, "format") || !account_record(t, key, value)) {
            account_member(t, NULL, at, &at_top);
        }
    }
}

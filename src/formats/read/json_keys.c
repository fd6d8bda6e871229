#include "formats/read/json_keys.h"

#include "formats/read/ascii.h"
#include "formats/read/labels.h"
#include "formats/read/remarks.h"

static bool has(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    return value && !json_is_null(value);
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

typedef struct account {
    tally *tally;
    const inventory *all;
    const json_t *replaced_by; /* NULL, or the object whose members were read in place of these */
    const char *section;
} account;

static bool is_used(const account *a, const char *label) {
    const item *it = inventory_find(a->all, label);
    return it && it->used;
}

static void account_member(const account *a, void *member) {
    const char *key = json_object_iter_key(member);
    const json_t *value = json_object_iter_value(member);
    if (a->all && is_used(a, key) && !(json_is_array(value) && has(a->replaced_by, key)))
        return;
    char label[LABEL_BYTES];
    bool opened = false;
    EACH_MEMBER(at, value) {
        snprintf(label, sizeof label, "%s.%s", key, json_object_iter_key(at));
        opened |= a->all && is_used(a, label) && !has(a->replaced_by, key);
    }
    if (!opened && holds_numbers(key, value))
        tally_add_key(a->tally, a->section, key);
    EACH_MEMBER(at, opened ? value : NULL) {
        const char *inner = json_object_iter_key(at);
        snprintf(label, sizeof label, "%s.%s", key, inner);
        if (!is_used(a, label) && strcmp(inner, "form") != 0 &&
            holds_numbers(inner, json_object_iter_value(at)))
            tally_add_key(a->tally, a->section, label);
    }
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

void json_keys_account(tally *t, const json_t *root, const inventory *all, bool compared) {
    const json_t *exact = compared ? NULL : json_object_get(root, "exact");
    EACH_MEMBER(at, root) {
        const char *key = json_object_iter_key(at);
        const json_t *value = json_object_iter_value(at);
        if (strcmp(key, "scheme") == 0 || strcmp(key, "exact") == 0) {
            EACH_MEMBER(member, value) {
                account_member(
                    &(account){
                        .tally = t, .all = all, .replaced_by = value == exact ? NULL : exact, .section = key},
                    member);
            }
        } else if (!has(root, "format") || !account_record(t, key, value)) {
            account_member(
                &(account){.tally = t, .all = has(root, "scheme") ? NULL : all, .replaced_by = exact}, at);
        }
    }
}

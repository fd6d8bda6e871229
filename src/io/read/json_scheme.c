#include "io/read/json_scheme.h"

#include "io/read/draft.h"
#include "io/read/families.h"
#include "io/read/json_keys.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct document {
    const source *from;
    const char *plain; /* NULL when there is no text */
} document;

static const char *find_key(const char *at, const char *key) {
    char quoted[32];
    snprintf(quoted, sizeof quoted, "\"%s\"", key);
    while (at && (at = strstr(at, quoted))) {
        at += strlen(quoted);
        if (at[strspn(at, " \t\n")] == ':')
            break;
    }
    return at;
}

/* Jansson keeps no positions, so the key is looked up in the text. 0 if it is not there. */
static size_t line_of(const document *doc, const char *section, const char *key) {
    const char *start = find_key(doc->plain, section);
    const char *found = find_key(start ? start : doc->plain, key);
    size_t line = found != NULL;
    for (const char *at = doc->plain; found && at < found; at++)
        line += *at == '\n';
    return line;
}

static evs_status read_entry(const draft *d, const json_t *entry, size_t array, numbers *list) {
    const size_t line = d->lines[array];
    text word = {0};
    if (json_is_string(entry)) {
        for (const char *at = json_string_value(entry); *at; at++)
            if (*at != ' ' ||
                (at[1] >= '.' && at[1] != '/' && word.length && !strchr("+-/", word.data[word.length - 1])))
                text_repeat(&word, *at, 1);
    } else if (json_is_integer(entry)) {
        text_printf(&word, "%" JSON_INTEGER_FORMAT, json_integer_value(entry));
    } else if (json_is_real(entry)) {
        text_add_double(&word, json_real_value(entry));
    } else {
        return REFUSE_AT(d->from, line, "entry %zu of %s%s is not a number", list->count + 1,
                         array == ARRAY_A ? "a row of " : "", scheme_array_name(array));
    }
    text plain = {0};
    evs_status status =
        word.failed ? OUT_OF_MEMORY(d->from->error) : source_decode(d->from, word.data, word.length, &plain);
    if (status == EVS_OK)
        status = draft_append(d, list, line, plain.data, plain.length);
    text_free(&word);
    text_free(&plain);
    if (status == EVS_OK && json_is_real(entry) && list->at[list->count - 1].digits > DBL_DIG)
        number_set_double(&list->at[list->count - 1], json_real_value(entry));
    return status;
}

static evs_status read_list(const draft *d, const json_t *value, size_t array, numbers *list) {
    if (!json_is_array(value))
        return REFUSE_AT(d->from, d->lines[array], "%s must be an array of %s", scheme_array_name(array),
                         array == ARRAY_A ? "rows" : "numbers");
    numbers_resize(list, 0);
    for (size_t i = 0; i < json_array_size(value); i++)
        TRY(read_entry(d, json_array_get(value, i), array, list));
    return EVS_OK;
}

/* Keys that are so near to ours that the scheme would be another without them. */
static evs_status check_spellings(const document *doc, const json_t *object, const char *section) {
    static const char *const strays[][2] = {{"a", "A"},
                                            {"B", "b"},
                                            {"C", "c"},
                                            {"b_hat", "bhat"},
                                            {"bHat", "bhat"},
                                            {"Bhat", "bhat"},
                                            {"bstar", "bhat"},
                                            {"b_embedded", "bhat"},
                                            {"offset", "offsets"},
                                            {"Offsets", "offsets"},
                                            {"Derivative", "derivative"}};
    for (size_t i = 0; i < COUNT_OF(strays); i++)
        if (json_object_get(object, strays[i][0]) && !json_object_get(object, strays[i][1]))
            return REFUSE_AT(doc->from, line_of(doc, section, strays[i][0]),
                             "the key \"%s\" should be \"%s\"", strays[i][0], strays[i][1]);
    if (json_is_array(json_object_get(object, "alpha")) && !json_object_get(object, "b") &&
        !json_object_get(object, "offsets"))
        return families_refuse_alpha_beta(doc->from, line_of(doc, section, "alpha"));
    return EVS_OK;
}

/* Lays what `object` has over the draft. */
static evs_status read_object(const document *doc, const json_t *object, const char *section, draft *d) {
    if (!json_is_object(object))
        return REFUSE_AT(d->from, line_of(doc, "format", section), "\"%s\" must be an object", section);
    TRY(check_spellings(doc, object, section));
    const json_t *kind = json_object_get(object, "kind");
    for (scheme_kind k = 0; json_is_string(kind) && k < SCHEME_KINDS; k++)
        if (strcmp(json_string_value(kind), scheme_kind_name(k)) == 0)
            d->kind = k;
    if (kind && d->kind == SCHEME_KINDS)
        return REFUSE_AT(d->from, line_of(doc, section, "kind"), "kind must be \"rk\", \"fd\" or \"ab\"");
    const json_t *derivative = json_object_get(object, "derivative");
    if (derivative) {
        const double m = json_number_value(derivative);
        if (m < 1 || m >= MAX_OFFSETS || m != floor(m))
            return REFUSE_AT(d->from, line_of(doc, section, "derivative"),
                             "derivative must be a whole number from 1 to %d", MAX_OFFSETS - 1);
        if (d->has_derivative && d->derivative != (size_t)m)
            return REFUSE_AT(d->from, line_of(doc, section, "derivative"),
                             "\"scheme\" and \"exact\" disagree on the derivative");
        d->has_derivative = true;
        d->derivative = (size_t)m;
    }
    for (size_t i = 0; i < SCHEME_ARRAYS; i++) {
        const char *key = json_key_of(object, i);
        const json_t *value = json_object_get(object, key);
        if (!value || json_is_null(value))
            continue;
        d->lines[i] = line_of(doc, section, key);
        if (i != ARRAY_A || !json_is_array(value)) {
            TRY(read_list(d, value, i, &d->arrays[i]));
            continue;
        }
        d->row_count = 0;
        for (size_t r = 0; r < json_array_size(value); r++) {
            numbers *row = NULL;
            TRY(draft_add_row(d, d->lines[i], &row));
            TRY(read_list(d, json_array_get(value, r), i, row));
        }
    }
    return EVS_OK;
}

/* Other programs may have rewritten the doubles with 15 digits. */
static evs_status check_agreement(const document *doc, const json_t *object, const evs_scheme *rounded,
                                  const evs_scheme *exact) {
    for (size_t i = 0; i < SCHEME_ARRAYS; i++) {
        const char *name = json_key_of(object, i);
        if (!json_array_size(json_object_get(object, name)))
            continue;
        if (rounded->arrays[i].count != exact->arrays[i].count)
            return REFUSE_AT(doc->from, line_of(doc, "scheme", name),
                             "\"scheme\" and \"exact\" disagree on the size of %s", name);
        for (size_t k = 0; k < exact->arrays[i].count; k++) {
            const double given = number_to_double(&rounded->arrays[i].at[k]);
            const double wanted = number_to_double(&exact->arrays[i].at[k]);
            if (fabs(given - wanted) <= 6e-15 * fabs(wanted))
                continue;
            char entry[64];
            if (i == ARRAY_A)
                snprintf(entry, sizeof entry, "a[%zu,%zu]", k / exact->b.count + 1, k % exact->b.count + 1);
            else
                snprintf(entry, sizeof entry, "%s[%zu]", name, k + 1);
            return REFUSE_AT(
                doc->from, line_of(doc, "scheme", name),
                "\"scheme\" and \"exact\" disagree on %s: %.16g and %.16g. Change both, or remove \"exact\"",
                entry, given, wanted);
        }
    }
    return EVS_OK;
}

static evs_status read_document(const document *doc, const json_t *root, evs_scheme **scheme) {
    if (!json_is_object(root))
        return REFUSE_AT(doc->from, 1, "expected one JSON object");
    const json_t *format = json_object_get(root, "format");
    if (format && !(json_is_string(format) && strcmp(json_string_value(format), "evoscheme/1") == 0))
        return REFUSE_AT(doc->from, line_of(doc, "", "format"),
                         "this version reads the format \"evoscheme/1\" only");
    const json_t *inner = json_object_get(root, "scheme");
    const json_t *object = inner ? inner : root;
    const json_t *exact = json_object_get(root, "exact");
    draft d = draft_start(doc->from);
    evs_scheme *rounded = NULL;
    evs_status status = read_object(doc, object, "scheme", &d);
    const bool has_arrays = d.arrays[ARRAY_B].count || d.arrays[ARRAY_WEIGHTS].count;
    if (status == EVS_OK && exact && !json_is_null(exact)) {
        if (has_arrays)
            status = draft_finish(&d, &rounded);
        if (status == EVS_OK)
            status = read_object(doc, exact, "exact", &d);
    }
    if (status == EVS_OK)
        status = draft_finish(&d, scheme);
    if (status == EVS_OK && rounded)
        status = check_agreement(doc, object, rounded, *scheme);
    if (status != EVS_OK) {
        evs_scheme_free(*scheme);
        *scheme = NULL;
    }
    evs_scheme_free(rounded);
    draft_free(&d);
    return status;
}

evs_status read_json_scheme(const json_t *value, const char *name, evs_scheme **scheme, evs_error *error) {
    *scheme = NULL;
    const source from = source_named(name, error);
    return read_document(&(document){&from, NULL}, value, scheme);
}

evs_status read_json_text(const source *from, const char *plain, tally *account, evs_scheme **scheme) {
    json_error_t cause;
    json_t *root = json_loads(plain, JSON_REJECT_DUPLICATES, &cause);
    if (!root && json_error_code(&cause) == json_error_out_of_memory)
        return OUT_OF_MEMORY(from->error);
    if (!root)
        return REFUSE_AT(from, cause.line > 0 ? (size_t)cause.line : 0, "not valid JSON: %s", cause.text);
    const evs_status status = read_document(&(document){from, plain}, root, scheme);
    if (status == EVS_OK)
        json_keys_account(account, root, (*scheme)->kind);
    json_decref(root);
    return status;
}

#include "formats/read/json_scheme.h"

#include "formats/read/decode.h"
#include "formats/read/families.h"
#include "formats/read/json_keys.h"
#include "scheme/family.h"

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

static evs_status read_entry(const draft *d, const json_t *entry, const array_spec *spec, size_t line,
                             numbers *list) {
    if (list->count == MAX_OFFSETS)
        return REFUSE_AT(d->from, line, TOO_MANY_NUMBERS);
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
                         spec->shape == SHAPE_MATRIX ? "a row of " : "", spec->name);
    }
    text plain = {0};
    evs_status status =
        word.failed ? OUT_OF_MEMORY(d->from->error) : source_decode(d->from, word.data, word.length, &plain);
    if (status == EVS_OK)
        status = numbers_resize(list, list->count + 1)
                     ? source_number(d->from, line, plain.data, plain.length, &list->at[list->count - 1])
                     : OUT_OF_MEMORY(d->from->error);
    text_free(&word);
    text_free(&plain);
    if (status == EVS_OK && json_is_real(entry) && list->at[list->count - 1].digits > DBL_DIG)
        number_set_double(&list->at[list->count - 1], json_real_value(entry));
    return status;
}

static evs_status read_row(const draft *d, const json_t *value, const array_spec *spec, draft_array *array) {
    if (!json_is_array(value))
        return REFUSE_AT(d->from, array->line, "%s must be an array of %s", spec->name,
                         spec->shape == SHAPE_MATRIX ? "rows" : "numbers");
    if (array->row_count == MAX_CHECK_STAGES)
        return REFUSE_AT(d->from, array->line, "the limit is %d stages", MAX_CHECK_STAGES);
    numbers *row = draft_add_row(array, array->line);
    if (!row)
        return OUT_OF_MEMORY(d->from->error);
    for (size_t i = 0; i < json_array_size(value); i++)
        TRY(read_entry(d, json_array_get(value, i), spec, array->line, row));
    return EVS_OK;
}

static evs_status read_whole_number(draft *d, const json_t *value, const char *name, size_t line) {
    const double m = json_number_value(value);
    if (m < 1 || m >= MAX_OFFSETS || m != floor(m))
        return REFUSE_AT(d->from, line, "%s must be a whole number from 1 to %d", name, MAX_OFFSETS - 1);
    const numbers *before = draft_list(d, name);
    if (before->count && number_to_count(before->at) != (size_t)m)
        return REFUSE_AT(d->from, line, "\"scheme\" and \"exact\" disagree on the %s", name);
    draft_array *array = draft_add(d, name, line);
    numbers *row = array ? draft_add_row(array, line) : NULL;
    if (!row || !numbers_resize(row, 1))
        return OUT_OF_MEMORY(d->from->error);
    mpq_set_d(row->at->value, m);
    return EVS_OK;
}

static evs_status read_array(const document *doc, const json_t *object, const char *section,
                             const array_spec *spec, draft *d) {
    const char *key = json_key_of(object, spec->name);
    const json_t *value = json_object_get(object, key);
    if (value && spec->shape == SHAPE_WHOLE_NUMBER)
        return read_whole_number(d, value, spec->name, line_of(doc, section, key));
    if (!value || json_is_null(value))
        return EVS_OK;
    draft_array *array = draft_add(d, spec->name, line_of(doc, section, key));
    if (!array)
        return OUT_OF_MEMORY(d->from->error);
    if (spec->shape != SHAPE_MATRIX || !json_is_array(value))
        return read_row(d, value, spec, array);
    for (size_t i = 0; i < json_array_size(value); i++)
        TRY(read_row(d, json_array_get(value, i), spec, array));
    return EVS_OK;
}

static evs_status refuse_kind(const source *from, size_t line) {
    text kinds = {0};
    family_list_kinds(&kinds);
    source_complain(from, line, "kind must be %s", text_string(&kinds));
    text_free(&kinds);
    return EVS_BAD_INPUT;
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
    if (json_is_string(kind))
        d->family = family_of_kind(json_string_value(kind));
    if (kind && !d->family)
        return refuse_kind(d->from, line_of(doc, section, "kind"));
    for (const family *const *f = families; *f; f++)
        for (const array_spec *spec = (*f)->arrays; spec < (*f)->arrays + (*f)->array_count; spec++)
            if (spec == families_array(spec->name))
                TRY(read_array(doc, object, section, spec, d));
    return EVS_OK;
}

/* Other programs may have rewritten the doubles with 15 digits. */
static evs_status check_agreement(const document *doc, const json_t *object, const evs_scheme *rounded,
                                  const evs_scheme *exact) {
    for (size_t i = 0; i < exact->family->array_count; i++) {
        const char *name = json_key_of(object, exact->family->arrays[i].name);
        const numbers *ours = &exact->array[i],
                      *theirs = scheme_array(rounded, exact->family->arrays[i].name);
        if (!json_array_size(json_object_get(object, name)))
            continue;
        if (theirs->count != ours->count)
            return REFUSE_AT(doc->from, line_of(doc, "scheme", name),
                             "\"scheme\" and \"exact\" disagree on the size of %s", name);
        for (size_t k = 0; k < ours->count; k++) {
            const double given = number_to_double(&theirs->at[k]);
            const double wanted = number_to_double(&ours->at[k]);
            if (fabs(given - wanted) <= 6e-15 * fabs(wanted))
                continue;
            char entry[64];
            scheme_name_entry(entry, sizeof entry, name, ours, k);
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
    draft d = {.from = doc->from};
    evs_scheme *rounded = NULL;
    evs_status status = read_object(doc, object, "scheme", &d);
    const bool has_arrays = json_has_coefficients(object);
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
        json_keys_account(account, root, (*scheme)->family);
    json_decref(root);
    return status;
}

#include "formats/read/json_scheme.h"

#include "base/bounds.h"
#include "formats/read/decode.h"
#include "formats/read/expression.h"
#include "formats/read/json_keys.h"
#include "formats/read/labels.h"
#include "formats/read/offer.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct document {
    const source *from;
    const char *plain; /* NULL when there is no text */
    const char *kind;  /* the caller's, which overrides the document's; may be NULL */
    tally *account;    /* may be NULL */
    bool *foreign;     /* likewise */
} document;

static const char *find_key(const char *at, const char *key) {
    char quoted[LABEL_BYTES + 2];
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

static evs_status read_number(const source *from, size_t line, const text *plain, number *to) {
    const evs_status literal = source_number(from, line, plain->data, plain->length, to);
    if (literal == EVS_OK)
        return literal;
    evs_error cause;
    const evs_status status = expression_evaluate(to, plain->data, plain->length, &cause);
    if (status != EVS_OK)
        source_complain(from, line, "%s", cause.message);
    return status;
}

static evs_status read_entry(const source *from, const json_t *entry, const draft_array *array, number *to) {
    const size_t line = array->line;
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
        return REFUSE_AT(from, line, "%s is not a number", to->origin.name);
    }
    text plain = {0};
    evs_status status =
        word.failed ? OUT_OF_MEMORY(from->error) : source_decode(from, word.data, word.length, &plain);
    if (status == EVS_OK)
        status = read_number(from, line, &plain, to);
    text_free(&word);
    text_free(&plain);
    if (status == EVS_OK && json_is_real(entry) && to->digits > DBL_DIG)
        number_set_double(to, json_real_value(entry));
    return status;
}

/* A lone value is a row of one. `row_number` is 0 for a list. */
static evs_status read_row(const inventory *all, const json_t *value, size_t row_number, item *it) {
    draft_array *array = &it->array;
    const size_t count = json_is_array(value) ? json_array_size(value) : 1;
    if (count > MAX_OFFSETS || array->row_count == MAX_OFFSETS)
        return REFUSE_AT(all->from, array->line, TOO_MANY_NUMBERS);
    numbers *row = draft_add_row(array, array->line);
    if (!row || !numbers_resize(row, count))
        return OUT_OF_MEMORY(all->from->error);
    for (size_t i = 0; i < count; i++) {
        char *name = row->at[i].origin.name;
        if (row_number)
            snprintf(name, ORIGIN_NAME_BYTES, "%.28s[%u,%u]", array->label, (unsigned char)row_number,
                     (unsigned char)(i + 1));
        else
            snprintf(name, ORIGIN_NAME_BYTES, "%.28s[%u]", array->label, (unsigned char)(i + 1));
        TRY(read_entry(all->from, json_is_array(value) ? json_array_get(value, i) : value, array,
                       &row->at[i]));
    }
    return EVS_OK;
}

static evs_status read_rows(const inventory *all, const json_t *value, item *it) {
    if (!json_is_array(json_array_get(value, 0)))
        return read_row(all, value, 0, it);
    for (size_t i = 0; i < json_array_size(value); i++)
        TRY(read_row(all, json_array_get(value, i), i + 1, it));
    return EVS_OK;
}

/* Only keys that some family knows are read. */
static evs_status read_array(const json_t *value, const char *label, size_t line, inventory *all) {
    if (json_is_null(value) || (json_is_array(value) && !json_array_size(value)))
        return EVS_OK;
    const item *before = inventory_find(all, label);
    if (before && json_is_integer(value) && before->array.row_count == 1 &&
        before->array.rows->values.count == 1 &&
        number_to_double(before->array.rows->values.at) != json_number_value(value))
        return REFUSE_AT(all->from, line, "\"scheme\" and \"exact\" disagree on the %s", label);
    item *it = inventory_add(all, label, strlen(label), line);
    if (!it)
        return OUT_OF_MEMORY(all->from->error);
    const evs_status status = read_rows(all, value, it);
    return status == EVS_BAD_INPUT && it->array.row_count ? inventory_keep_fault(all, it) : status;
}

static evs_status read_kind(const document *doc, const json_t *kind, size_t line, inventory *all) {
    if (doc->kind || (json_is_string(kind) &&
                      inventory_state_kind(all, json_string_value(kind), json_string_length(kind))))
        return EVS_OK;
    text kinds = {0};
    family_list_kinds(&kinds);
    source_complain(all->from, line, "kind must be %s", text_string(&kinds));
    text_free(&kinds);
    return EVS_BAD_INPUT;
}

static bool is_wanted(const char *label) {
    return strlen(label) + 1 < LABEL_BYTES && (label_is_known(label, true) || strcmp(label, "alpha") == 0);
}

/* Lays what `object` has over the inventory. */
static evs_status read_object(const document *doc, const json_t *object, const char *section,
                              inventory *all) {
    if (!json_is_object(object))
        return REFUSE_AT(all->from, line_of(doc, "format", section), "\"%s\" must be an object", section);
    if (json_object_get(object, "kind"))
        TRY(read_kind(doc, json_object_get(object, "kind"), line_of(doc, section, "kind"), all));
    EACH_MEMBER(at, object) {
        const char *key = json_object_iter_key(at);
        const json_t *value = json_object_iter_value(at);
        if (!json_is_object(value) && is_wanted(key))
            TRY(read_array(value, key, line_of(doc, section, key), all));
        const size_t before = all->count;
        EACH_MEMBER(member, value) {
            char label[LABEL_BYTES];
            snprintf(label, sizeof label, "%s.%s", key, json_object_iter_key(member));
            if (is_wanted(label))
                TRY(read_array(json_object_iter_value(member), label,
                               line_of(doc, key, json_object_iter_key(member)), all));
        }
        if (all->count > before && json_object_get(value, "form"))
            TRY(read_kind(doc, json_object_get(value, "form"), line_of(doc, key, "form"), all));
    }
    return EVS_OK;
}

/* Other programs may have rewritten the doubles with 15 digits. */
static evs_status check_agreement(const source *from, const evs_scheme *rounded, const evs_scheme *exact) {
    if (rounded->family != exact->family)
        return REFUSE_AT(from, 0, "\"scheme\" and \"exact\" disagree on the kind");
    for (size_t i = 0; i < exact->family->array_count; i++) {
        const char *name = exact->family->arrays[i].name;
        const numbers *ours = &exact->array[i], *theirs = &rounded->array[i];
        if (!theirs->count)
            continue;
        const size_t line = theirs->at[theirs->count - 1].origin.line;
        if (theirs->count != ours->count)
            return REFUSE_AT(from, line, "\"scheme\" and \"exact\" disagree on the size of %s", name);
        for (size_t k = 0; k < ours->count; k++) {
            const double given = number_to_double(&theirs->at[k]);
            const double wanted = number_to_double(&ours->at[k]);
            /* An entry without a name was not given, but worked out. */
            if (!*theirs->at[k].origin.name || fabs(given - wanted) <= 6e-15 * fabs(wanted))
                continue;
            char entry[64];
            scheme_name_entry(entry, sizeof entry, name, ours, k);
            return REFUSE_AT(
                from, theirs->at[k].origin.line,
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
    inventory all = {.from = doc->from, .keyed = true};
    if (doc->kind)
        inventory_state_kind(&all, doc->kind, strlen(doc->kind));
    evs_scheme *rounded = NULL;
    evs_status status = read_object(doc, object, "scheme", &all);
    if (status == EVS_OK && exact && !json_is_null(exact)) {
        /* "scheme" may give no more than the kind. */
        if (offer_to_families(&all, &rounded) == EVS_SYSTEM_ERROR)
            status = EVS_SYSTEM_ERROR;
        if (status == EVS_OK)
            status = read_object(doc, exact, "exact", &all);
    }
    if (status == EVS_OK)
        status = offer_to_families(&all, scheme);
    if (status == EVS_OK && rounded)
        status = check_agreement(doc->from, rounded, *scheme);
    if (status == EVS_OK && doc->account)
        json_keys_account(doc->account, root, &all, rounded);
    if (status != EVS_OK) {
        evs_scheme_free(*scheme);
        *scheme = NULL;
    }
    if (doc->foreign)
        *doc->foreign = !inner && !exact && !format && !all.family && !inventory_find(&all, "b") &&
                        !inventory_find(&all, "weights");
    evs_scheme_free(rounded);
    inventory_free(&all);
    return status;
}

evs_status read_json_scheme(const json_t *value, const char *name, evs_scheme **scheme, evs_error *error) {
    *scheme = NULL;
    evs_error unheard;
    const source from = source_named(name, error ? error : &unheard);
    return read_document(&(document){.from = &from}, value, scheme);
}

evs_status read_json_text(const source *from, const char *plain, const char *kind, tally *account,
                          evs_scheme **scheme, bool *foreign) {
    json_error_t cause;
    json_t *root = json_loads(plain, JSON_REJECT_DUPLICATES, &cause);
    if (!root && json_error_code(&cause) == json_error_out_of_memory)
        return OUT_OF_MEMORY(from->error);
    if (!root)
        return REFUSE_AT(from, cause.line > 0 ? (size_t)cause.line : 0, "not valid JSON: %s", cause.text);
    *foreign = !json_is_object(root);
    const evs_status status = read_document(
        &(document){.from = from, .plain = plain, .kind = kind, .account = account, .foreign = foreign}, root,
        scheme);
    json_decref(root);
    return status;
}

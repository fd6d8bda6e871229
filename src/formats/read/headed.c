#include "formats/read/headed.h"

#include "formats/read/ascii.h"
#include "formats/read/labels.h"
#include "formats/read/offer.h"

#include <evoscheme/read.h>

enum { MOST_PARTS = 4, LONGEST_HEADING = 40 };

static const char ornaments[] = " \t#*%/!=-[";

typedef struct headings {
    size_t count;
    const char *line[MOST_PARTS];
    const array_spec *spec[MOST_PARTS]; /* the first of that object */
} headings;

static size_t object_length(const array_spec *spec) {
    const char *dot = spec->form ? NULL : strchr(spec->name, '.');
    return dot ? (size_t)(dot - spec->name) : 0;
}

/* False if the line rules this form out: it repeats a heading, or has a label that names its own part. */
static bool note_line(const family *f, const char *line, headings *found) {
    const char *word = line + strspn(line, ornaments);
    size_t length = 0;
    while (is_letter(word[length]) || is_one_of(word[length], "_^"))
        length++;
    char label[LABEL_BYTES];
    snprintf(label, sizeof label, "%.*s", (int)length, word);
    const size_t rest = strcspn(word, "\n0123456789");
    const bool may_head =
        rest <= LONGEST_HEADING && !is_digit(word[rest]) && !starts_with(word, "implicit none");
    for (const array_spec *spec = f->arrays; length && spec < f->arrays + f->array_count; spec++) {
        if (!object_length(spec))
            continue;
        if (label_rank(label, spec, false) < NO_MATCH)
            return false;
        if (!may_head || word[length] == '.' || !labels_alike(word, length, spec->name, object_length(spec)))
            continue;
        for (size_t k = 0; k < found->count; k++)
            if (found->spec[k] == spec || k + 1 == MOST_PARTS)
                return false;
        found->line[found->count] = line;
        found->spec[found->count++] = spec;
        break;
    }
    return true;
}

static bool find_headings(const family *f, const char *plain, headings *found) {
    *found = (headings){0};
    for (const char *line = plain; *line; line += strcspn(line, "\n"), line += *line == '\n')
        if (!note_line(f, line, found))
            return false;
    return found->count > 1;
}

/* The other lines are left empty, so that line numbers hold. What precedes the first heading goes with it. */
static void add_part(text *out, const char *plain, const headings *h, size_t part) {
    const char *start = part ? h->line[part] : plain;
    for (const char *line = plain; *line && !(part + 1 < h->count && line == h->line[part + 1]);) {
        const size_t length = strcspn(line, "\n");
        text_add_bytes(out, line, line < start || line == h->line[part] ? 0 : length);
        text_add(out, "\n");
        line += length + (line[length] == '\n');
    }
}

static size_t first_line(const number *values, size_t count) {
    for (size_t k = 0; k < count; k++)
        if (values[k].origin.line)
            return values[k].origin.line;
    return 0;
}

static completed add_arrays(inventory *all, const array_spec *object, const evs_scheme *part) {
    for (size_t i = 0; i < part->family->array_count; i++) {
        const numbers *array = &part->array[i];
        const array_spec *spec = &part->family->arrays[i];
        const size_t line = first_line(array->at, array->count);
        if (!array->count || (role_is_derived(spec->role) && !line))
            continue;
        char label[LABEL_BYTES];
        snprintf(label, sizeof label, "%.*s.%s", (int)object_length(object), object->name, spec->name);
        item *it = inventory_add(all, label, strlen(label), line);
        const size_t width = array->columns ? array->columns : array->count;
        for (number *row = array->at; row < array->at + array->count; row += width) {
            numbers *values = it ? draft_add_row(&it->array, first_line(row, width)) : NULL;
            if (!values || !numbers_copy(values, &(numbers){.at = row, .count = width}))
                return false;
        }
    }
    return true;
}

static evs_status read_part(inventory *all, const char *plain, const headings *h, size_t index,
                            text *remarks) {
    text typed = {0};
    add_part(&typed, plain, h, index);
    evs_error *error = all->from->error;
    evs_scheme *part = NULL;
    evs_status status = typed.failed
                            ? OUT_OF_MEMORY(error)
                            : evs_scheme_parse(typed.data, typed.length, all->from->name, &part, error);
    if (status == EVS_OK && !add_arrays(all, h->spec[index], part))
        status = OUT_OF_MEMORY(error);
    if (status == EVS_OK && part->passed_over.length)
        text_printf(remarks, "%s%s", remarks->length ? " " : "", part->passed_over.data);
    evs_scheme_free(part);
    text_free(&typed);
    return status;
}

static evs_status read_parts(inventory *all, const char *plain, const headings *h, text *remarks,
                             evs_scheme **scheme) {
    for (size_t index = 0; index < h->count; index++)
        TRY(read_part(all, plain, h, index, remarks));
    TRY(offer_to_families(all, scheme));
    for (const item *it = all->items; it < all->items + all->count; it++)
        if (!it->used)
            scheme_remark(*scheme, "%s was passed over: %s has none.", it->array.label, all->family->noun);
    if (remarks->length)
        scheme_remark(*scheme, "%s", remarks->data);
    (*scheme)->passed_over.failed |= remarks->failed;
    return EVS_OK;
}

evs_status headed_read(const source *from, const char *plain, const char *kind, evs_scheme **scheme) {
    headings h;
    const family *const *f = families;
    while (*f && ((kind && strcmp(kind, (*f)->kind) != 0) || !find_headings(*f, plain, &h)))
        f++;
    if (!*f)
        return EVS_OK;
    inventory all = {.from = from, .family = *f};
    text remarks = {0};
    const evs_status status = read_parts(&all, plain, &h, &remarks, scheme);
    text_free(&remarks);
    inventory_free(&all);
    return status;
}

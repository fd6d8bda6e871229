#include "jobs/fields.h"

#include <assert.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "values are saved as they lie in memory");

/* After a name and its zero byte come a letter for the type, the width, and the count. */
enum { TYPE_AT = 0, WIDTH_AT = 1, COUNT_AT = 2, HEAD_BYTES = COUNT_AT + sizeof(uint64_t) };

static const field *find(const field_list *list, const char *name) {
    for (const field *f = list->at; f < list->at + MOST_FIELDS && f->name; f++)
        if (strcmp(f->name, name) == 0)
            return f;
    return NULL;
}

void fields_write(const field_list *list, text *out) {
    for (const field *f = list->at; f < list->at + MOST_FIELDS && f->name; f++) {
        assert(find(list, f->name) == f);
        if (!f->count)
            continue;
        text_add_bytes(out, f->name, strlen(f->name) + 1);
        text_add_bytes(out, (uint8_t[]){[TYPE_AT] = f->is_real ? 'f' : 'u', [WIDTH_AT] = f->width}, COUNT_AT);
        word_write(f->count, out);
        text_add_bytes(out, f->values, f->count * f->width);
    }
}

/* The saved field that starts the bytes. Returns where the next one starts, or NULL if they hold none. */
static const char *parse(const char *bytes, const char *end, field *saved) {
    const char *name_end = memchr(bytes, '\0', (size_t)(end - bytes));
    if (!name_end || end - name_end <= HEAD_BYTES)
        return NULL;
    const char *head = name_end + 1, *values = head + HEAD_BYTES;
    *saved = (field){.name = bytes,
                     .values = (char *)values,
                     .count = word_at(head + COUNT_AT),
                     .width = (uint8_t)head[WIDTH_AT],
                     .is_real = head[TYPE_AT] == 'f'};
    const bool whole = saved->width && saved->count <= (size_t)(end - values) / saved->width;
    return whole ? values + saved->count * saved->width : NULL;
}

static bool fits(const field *saved, const field *f) {
    assert(!f->below || !f->is_real);
    if (saved->is_real != f->is_real || saved->width != f->width ||
        (f->padded ? saved->count > f->count : saved->count != f->count))
        return false;
    for (size_t i = 0; f->below && i < saved->count; i++) {
        uint64_t value = 0;
        memcpy(&value, (const char *)saved->values + i * f->width, f->width);
        if (value >= f->below)
            return false;
    }
    return true;
}

bool fields_fit(const field_list *list, const char *bytes, size_t size) {
    field saved;
    for (const char *end = bytes + size; bytes < end;) {
        bytes = parse(bytes, end, &saved);
        const field *f = bytes ? find(list, saved.name) : NULL;
        if (!bytes || (f && !fits(&saved, f)))
            return false;
    }
    return true;
}

bool fields_read(const field_list *list, const char *bytes, size_t size) {
    if (!size || !fields_fit(list, bytes, size))
        return false;
    field saved;
    for (const char *end = bytes + size; (bytes = parse(bytes, end, &saved));) {
        const field *f = find(list, saved.name);
        if (f)
            memcpy(f->values, saved.values, saved.count * saved.width);
    }
    return true;
}

size_t fields_remove(char *bytes, size_t size, const char *name) {
    field saved;
    for (const char *start = bytes, *end = bytes + size, *next; (next = parse(start, end, &saved));
         start = next)
        if (strcmp(saved.name, name) == 0) {
            memmove(bytes + (start - bytes), next, (size_t)(end - next));
            return size - (size_t)(next - start);
        }
    return size;
}

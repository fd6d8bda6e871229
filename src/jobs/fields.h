/* Numbers saved under names: how a task's outcome and state are written to a checkpoint, and sent to another
 * process (docs/formats.md). A name, once released, keeps its meaning and its type. */
#ifndef JOBS_FIELDS_H
#define JOBS_FIELDS_H

#include "base/text.h"

#include <stdint.h>
#include <string.h>

/* An array of doubles or of unsigned integers, where it lies in memory. */
typedef struct field {
    const char *name;
    void *values;
    size_t count;
    uint8_t width; /* of one value, in bytes */
    bool is_real;
    uint64_t below; /* what indices and codes must stay below; 0 for no bound */
    bool padded;    /* fewer values may have been saved, when the array had less room */
} field;

/* The start of a field's initialiser: {FIELD("stop", record->stop), .below = STOP_REASONS}. */
#define FIELD(name_, value) FIELD_ARRAY(name_, &(value), 1)
/* clang-format off */
#define FIELD_ARRAY(name_, first, count_)                                                                    \
    .name = (name_), .values = (first), .count = (count_), .width = sizeof *(first),                         \
    .is_real = _Generic(*(first), double: true, uint8_t: false, uint32_t: false, uint64_t: false)
/* clang-format on */

/* It ends at the first field without a name. The compiler warns of a list that outgrows the room. */
enum { MOST_FIELDS = 24 };
typedef struct field_list {
    field at[MOST_FIELDS];
} field_list;

/* Fields without values are left out. Several lists may be written to one text, and read from it. */
void fields_write(const field_list *list, text *out);

/* Whether the bytes are well formed, and each saved field that the list names has the list's type, count and
 * bound. */
bool fields_fit(const field_list *list, const char *bytes, size_t size);

/* Takes saved values if they all fit, and says whether they did. A field that was not saved keeps its values,
 * and one that the list lacks is passed over: that is how a release adds one. */
bool fields_read(const field_list *list, const char *bytes, size_t size);

/* Cuts a field out of saved bytes, and returns their new size. */
size_t fields_remove(char *bytes, size_t size, const char *name);

static inline void word_write(uint64_t word, text *out) {
    text_add_bytes(out, &word, sizeof word);
}

static inline uint64_t word_at(const char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

#endif

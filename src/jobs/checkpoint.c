#include "jobs/checkpoint.h"

#include "base/checksum.h"
#include "base/error.h"
#include "base/file.h"
#include "jobs/fields.h"
#include "jobs/version_1.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { FORMAT_VERSION = 2 };
static const char magic[24] = "evoscheme checkpoint\n";

/* What stands before an entry's fields in the file. */
typedef struct entry_head {
    checkpoint_key key;
    uint64_t under_way, size;
} entry_head;
_Static_assert(sizeof(entry_head) == 4 * sizeof(uint64_t), "the format has four words here");

void checkpoint_close(checkpoint *c) {
    lock_release(&c->lock);
    for (size_t i = 0; i < c->count; i++)
        free(c->entries[i]);
    free(c->entries);
    *c = (checkpoint){0};
}

static size_t place_of(const checkpoint *c, checkpoint_key key) {
    size_t low = 0, high = c->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const checkpoint_key there = c->entries[middle]->key;
        if (there.series < key.series || (there.series == key.series && there.index < key.index))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

checkpoint_entry *checkpoint_find(const checkpoint *c, checkpoint_key key) {
    const size_t place = place_of(c, key);
    checkpoint_entry *entry = place < c->count ? c->entries[place] : NULL;
    return entry && entry->key.series == key.series && entry->key.index == key.index ? entry : NULL;
}

completed checkpoint_put(checkpoint *c, checkpoint_key key, bool under_way, const char *fields, size_t size) {
    assert(c->path && size);
    if (c->count == c->capacity) {
        checkpoint_entry **grown = realloc(c->entries, (2 * c->capacity + 64) * sizeof(checkpoint_entry *));
        if (!grown)
            return false;
        c->entries = grown;
        c->capacity = 2 * c->capacity + 64;
    }
    checkpoint_entry *entry = malloc(sizeof *entry + size);
    if (!entry)
        return false;
    *entry = (checkpoint_entry){.key = key, .under_way = under_way, .size = size};
    memcpy(entry->fields, fields, size);
    checkpoint_entry *old = checkpoint_find(c, key);
    const size_t place = place_of(c, key);
    if (!old)
        memmove(c->entries + place + 1, c->entries + place,
                (c->count++ - place) * sizeof(checkpoint_entry *));
    c->entries[place] = entry;
    free(old);
    c->unsaved = true;
    return true;
}

bool checkpoint_settings_differ(const char *theirs, const char *ours, evs_error *difference) {
    while (*theirs || *ours) {
        const int their_length = (int)strcspn(theirs, "\n"), our_length = (int)strcspn(ours, "\n");
        if (their_length != our_length || strncmp(theirs, ours, (size_t)our_length) != 0) {
            error_format(difference, "it has '%.*s', where this command has '%.*s'",
                         their_length < 100 ? their_length : 100, theirs, our_length < 100 ? our_length : 100,
                         ours);
            return true;
        }
        theirs += their_length + (theirs[their_length] != '\0');
        ours += our_length + (ours[our_length] != '\0');
    }
    return false;
}

evs_status checkpoint_save(checkpoint *c, evs_error *error) {
    if (!c->unsaved)
        return EVS_OK;
    c->unsaved = false;
    text out = {0};
    text_add_bytes(&out, magic, sizeof magic);
    word_write(FORMAT_VERSION, &out);
    word_write(strlen(c->settings) + 1, &out);
    text_add_bytes(&out, c->settings, strlen(c->settings) + 1);
    for (size_t i = 0; i < c->count; i++) {
        const checkpoint_entry *e = c->entries[i];
        const entry_head head = {.key = e->key, .under_way = e->under_way, .size = e->size};
        text_add_bytes(&out, &head, sizeof head);
        text_add_bytes(&out, e->fields, e->size);
    }
    word_write(checksum_add(0, text_string(&out), out.length), &out);
    const evs_status status =
        out.failed ? OUT_OF_MEMORY(error) : file_write(c->path, out.data, out.length, error);
    text_free(&out);
    return status;
}

static evs_status read_entry(checkpoint *c, uint64_t version, const entry_head *head, const char *bytes,
                             evs_error *cause) {
    text fields = {0};
    if (version == 1)
        version_1_migrate(c->settings, head->under_way, bytes, head->size, &fields);
    else
        text_add_bytes(&fields, bytes, head->size);
    const bool well_formed = fields.length && fields_fit(&(field_list){0}, fields.data, fields.length);
    const completed kept = !fields.failed && (!well_formed || checkpoint_put(c, head->key, head->under_way,
                                                                             fields.data, fields.length));
    text_free(&fields);
    if (!kept)
        return OUT_OF_MEMORY(cause);
    return well_formed ? EVS_OK
                       : REFUSE(cause, "it is damaged in run %llu", (unsigned long long)head->key.index);
}

static evs_status read_contents(checkpoint *c, const text *file, evs_error *cause) {
    const size_t head = sizeof magic + 2 * sizeof(uint64_t);
    if (!file->length)
        return REFUSE(cause, "it is empty, and so damaged or not a checkpoint");
    if (memcmp(file->data, magic, file->length < sizeof magic ? file->length : sizeof magic) != 0)
        return REFUSE(cause, "it is not a checkpoint, or its start is damaged");
    const char *end = file->data + file->length - sizeof(uint64_t);
    if (file->length < head + sizeof(uint64_t) ||
        checksum_add(0, file->data, file->length - sizeof(uint64_t)) != word_at(end))
        return REFUSE(cause, "it is damaged or cut short: its checksum is wrong");
    const uint64_t version = word_at(file->data + sizeof magic),
                   length = word_at(file->data + head - sizeof(uint64_t));
    if (!version)
        return REFUSE(cause, "it is damaged in its version");
    if (version > FORMAT_VERSION)
        return REFUSE(cause, "its format has version %llu, which takes a later release",
                      (unsigned long long)version);
    const char *next = file->data + head;
    if (!length || length > (size_t)(end - next) || next[length - 1])
        return REFUSE(cause, "it is damaged in its settings");
    evs_error difference;
    if (checkpoint_settings_differ(next, c->settings, &difference))
        return REFUSE(cause, "it was made with other settings: %s", difference.message);
    for (next += length; next < end;) {
        entry_head entry = {.size = UINT64_MAX};
        if ((size_t)(end - next) >= sizeof entry) {
            memcpy(&entry, next, sizeof entry);
            next += sizeof entry;
        }
        if (entry.size > (size_t)(end - next))
            return REFUSE(cause, "it is damaged in its runs");
        TRY(read_entry(c, version, &entry, next, cause));
        next += entry.size;
    }
    return EVS_OK;
}

static evs_status load(checkpoint *c, evs_error *error) {
    const char *path = c->path;
    struct stat facts;
    if (stat(path, &facts) != 0)
        return errno == ENOENT ? EVS_OK : file_probe(path, error);
    text file = {0};
    evs_error cause = {"it is not a regular file"};
    evs_status status = S_ISREG(facts.st_mode) && strcmp(path, "-") != 0
                            ? file_read(path, SIZE_MAX / 2, &file, &cause)
                            : EVS_BAD_INPUT;
    if (status == EVS_OK)
        status = read_contents(c, &file, &cause);
    text_free(&file);
    return status == EVS_OK ? EVS_OK
                            : FAIL(error, status, "cannot resume from '%.150s', which is left as it is: %s",
                                   path, cause.message);
}

evs_status checkpoint_open(checkpoint *c, const char *path, const char *settings, evs_error *error) {
    *c = (checkpoint){.path = path, .settings = settings, .unsaved = true};
    TRY(lock_file(&c->lock, path, "checkpoint", error));
    TRY(load(c, error));
    /* Saving at once finds a path that cannot be written before any work depends on it. */
    return checkpoint_save(c, error);
}

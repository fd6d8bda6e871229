#include "jobs/ledger.h"

#include "base/checksum.h"
#include "base/error.h"
#include "base/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { FORMAT_VERSION = 1, LONGEST_SETTINGS = 1 << 16 };
static const char magic[24] = "evoscheme checkpoint\n";

_Static_assert(sizeof(ledger_entry) == 32 && sizeof(size_t) == 8, "checkpoints hold 64-bit words");

void ledger_free(ledger *l) {
    for (size_t i = 0; i < l->count; i++)
        free(l->entries[i]);
    free(l->entries);
    *l = (ledger){0};
}

static size_t place_of(const ledger *l, ledger_key key) {
    size_t low = 0, high = l->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const ledger_key there = l->entries[middle]->key;
        if (there.series < key.series || (there.series == key.series && there.index < key.index))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

ledger_entry *ledger_find(const ledger *l, ledger_key key) {
    const size_t place = place_of(l, key);
    ledger_entry *entry = place < l->count ? l->entries[place] : NULL;
    return entry && entry->key.series == key.series && entry->key.index == key.index ? entry : NULL;
}

bool ledger_put(ledger *l, ledger_key key, bool partial, const void *bytes, size_t size) {
    if (l->count == l->capacity) {
        ledger_entry **grown = realloc(l->entries, (2 * l->capacity + 64) * sizeof(ledger_entry *));
        if (!grown)
            return false;
        l->entries = grown;
        l->capacity = 2 * l->capacity + 64;
    }
    ledger_entry *entry = malloc(sizeof *entry + size);
    if (!entry)
        return false;
    *entry = (ledger_entry){key, partial, size};
    memcpy(entry->bytes, bytes, size);
    ledger_entry *old = ledger_find(l, key);
    const size_t place = place_of(l, key);
    if (!old)
        memmove(l->entries + place + 1, l->entries + place, (l->count++ - place) * sizeof(ledger_entry *));
    l->entries[place] = entry;
    free(old);
    return true;
}

bool ledger_settings_differ(const char *theirs, const char *ours, evs_error *difference) {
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

static void add_word(text *out, uint64_t word) {
    text_add_bytes(out, &word, sizeof word);
}

evs_status ledger_save(const ledger *l, const char *path, const char *settings, evs_error *error) {
    text out = {0};
    text_add_bytes(&out, magic, sizeof magic);
    add_word(&out, FORMAT_VERSION);
    add_word(&out, strlen(settings) + 1);
    text_add_bytes(&out, settings, strlen(settings) + 1);
    for (size_t i = 0; i < l->count; i++)
        text_add_bytes(&out, l->entries[i], sizeof(ledger_entry) + l->entries[i]->size);
    add_word(&out, checksum_add(0, text_string(&out), out.length));
    const evs_status status =
        out.failed ? OUT_OF_MEMORY(error) : file_write(path, out.data, out.length, error);
    text_free(&out);
    return status;
}

static uint64_t word_at(const char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static evs_status read_contents(ledger *l, const text *file, const char *settings, evs_error *cause) {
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
    if (version != FORMAT_VERSION)
        return REFUSE(cause, "its format has version %llu, which takes a later release",
                      (unsigned long long)version);
    const char *next = file->data + head;
    if (!length || length > LONGEST_SETTINGS || length > (size_t)(end - next) || next[length - 1])
        return REFUSE(cause, "it is damaged in its settings");
    evs_error difference;
    if (ledger_settings_differ(next, settings, &difference))
        return REFUSE(cause, "it was made with other settings: %s", difference.message);
    for (next += length; next < end;) {
        ledger_entry entry = {.size = UINT64_MAX};
        if ((size_t)(end - next) >= sizeof entry) {
            memcpy(&entry, next, sizeof entry);
            next += sizeof entry;
        }
        if (entry.size > (size_t)(end - next))
            return REFUSE(cause, "it is damaged in its runs");
        if (!ledger_put(l, entry.key, entry.partial, next, entry.size))
            return OUT_OF_MEMORY(cause);
        next += entry.size;
    }
    return EVS_OK;
}

evs_status ledger_load(ledger *l, const char *path, const char *settings, evs_error *error) {
    struct stat facts;
    if (stat(path, &facts) != 0)
        return errno == ENOENT ? EVS_OK : file_probe(path, error);
    text file = {0};
    evs_error cause = {"it is not a regular file"};
    evs_status status = S_ISREG(facts.st_mode) && strcmp(path, "-") != 0
                            ? file_read(path, SIZE_MAX / 2, &file, &cause)
                            : EVS_BAD_INPUT;
    if (status == EVS_OK)
        status = read_contents(l, &file, settings, &cause);
    text_free(&file);
    return status == EVS_OK ? EVS_OK
                            : FAIL(error, status, "cannot resume from '%.150s', which is left as it is: %s",
                                   path, cause.message);
}

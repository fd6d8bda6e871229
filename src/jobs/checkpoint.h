/* What a search has done so far, and the file that holds it (docs/formats.md). */
#ifndef JOBS_CHECKPOINT_H
#define JOBS_CHECKPOINT_H

#include "base/completed.h"
#include "base/lock.h"

#include <stdint.h>

/* Run `index` of one series of runs. Raising the number of runs changes no key. */
typedef struct checkpoint_key {
    uint64_t series, index;
} checkpoint_key;

typedef struct checkpoint_entry {
    checkpoint_key key;
    bool under_way; /* it holds a state to go on from, and not a finished run's record */
    size_t size;
    char fields[]; /* as fields_write leaves them */
} checkpoint_entry;

/* Start from {0}, which has no file and no entries. */
typedef struct checkpoint {
    const char *path;
    const char *settings; /* lines of "name: value" */
    path_lock lock;
    checkpoint_entry **entries; /* in the order of their keys */
    size_t count, capacity;
    bool unsaved;
} checkpoint;

/* Locks the file, and loads it if it exists. One that is damaged, or has other settings, is refused. Both
 * strings are borrowed. Call checkpoint_close even if this fails. */
evs_status checkpoint_open(checkpoint *c, const char *path, const char *settings, evs_error *error);
void checkpoint_close(checkpoint *c);

/* Writes the file if anything has changed. */
evs_status checkpoint_save(checkpoint *c, evs_error *error);

/* NULL if there is none. */
checkpoint_entry *checkpoint_find(const checkpoint *c, checkpoint_key key);

/* Adds or replaces an entry. */
completed checkpoint_put(checkpoint *c, checkpoint_key key, bool under_way, const char *fields, size_t size);

/* Says whether two sets of settings differ, and words the first difference. */
bool checkpoint_settings_differ(const char *theirs, const char *ours, evs_error *difference);

#endif

/* What a search has done so far, and the checkpoint file that holds it (docs/formats.md). */
#ifndef JOBS_LEDGER_H
#define JOBS_LEDGER_H

#include <evoscheme/status.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Run `index` of one series of runs. Raising the number of runs changes no key. */
typedef struct ledger_key {
    uint64_t series, index;
} ledger_key;

typedef struct ledger_entry {
    ledger_key key;
    uint64_t partial; /* 0 for a finished run's record, 1 for the state of one under way */
    uint64_t size;
    unsigned char bytes[];
} ledger_entry;

/* Start from {0}. */
typedef struct ledger {
    ledger_entry **entries; /* in the order of their keys */
    size_t count, capacity;
} ledger;

void ledger_free(ledger *l);

/* NULL if there is none. */
ledger_entry *ledger_find(const ledger *l, ledger_key key);

/* Adds or replaces an entry. False when memory ran out. */
bool ledger_put(ledger *l, ledger_key key, bool partial, const void *bytes, size_t size);

/* `settings` is lines of "name: value". A file that is damaged, or has other settings, is refused. No file is
 * an empty ledger. */
evs_status ledger_load(ledger *l, const char *path, const char *settings, evs_error *error);
evs_status ledger_save(const ledger *l, const char *path, const char *settings, evs_error *error);

/* Words the first difference between two sets of settings into `difference`, and says whether there is one.
 */
bool ledger_settings_differ(const char *theirs, const char *ours, evs_error *difference);

#endif

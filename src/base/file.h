/* Reading and writing whole files. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include "base/text.h"

#include <evoscheme/status.h>
#include <limits.h>

/* Says whether file_write could write `path` now, and leaves no trace. Fails with EVS_SYSTEM_ERROR. */
evs_status file_probe(const char *path, evs_error *error);

/* Replaces the file whole or not at all, keeping its permissions and any symbolic links that lead to it.
 * Devices, pipes and names of open descriptors (/dev/stdout) cannot be replaced, and are written into. */
evs_status file_write(const char *path, const void *bytes, size_t count, evs_error *error);

typedef struct file_place {
    char folder[PATH_MAX + 1], name[PATH_MAX];
} file_place;

/* Finds the entry that writing `path` would create or replace. False when there is none, as for a device. */
bool file_locate(const char *path, file_place *place);

/* Whether writing one path would replace what was written to the other. Neither need exist. */
bool file_same_destination(const char *first, const char *second);

/* Writes every byte to an open descriptor. Returns 0 or an errno value. */
int file_write_descriptor(int descriptor, const void *bytes, size_t count);

/* Reads a file, or standard input for "-", into `contents`, which starts empty and is left so on failure.
 * An unreadable file, or one of more than `max_bytes`, is EVS_BAD_INPUT. */
evs_status file_read(const char *path, size_t max_bytes, text *contents, evs_error *error);

#endif

/* Keeping a second search, in this process or another, away from a file or folder that one is working on.
 *
 * The kernel holds the lock, on a hidden file, so it ends with its process however that dies, and no program
 * that the process starts inherits it. The hidden file goes with the lock, or after a crash with the next. */
#ifndef BASE_LOCK_H
#define BASE_LOCK_H

#include "base/text.h"

#include <evoscheme/status.h>

/* Start from {0}. */
typedef struct path_lock {
    text name; /* of the hidden file; empty while nothing is held */
    int descriptor;
} path_lock;

/* These never wait: what is in use is EVS_BAD_INPUT, with a message that calls it `what`. Where no lock can
 * be had, they succeed without one: the file system has none, or writing there will fail and say why. */

/* Locks what file_write(path) would replace, by any spelling or link. It need not exist. */
evs_status lock_file(path_lock *lock, const char *path, const char *what, evs_error *error);

/* Locks a folder that exists. The files in it can still be locked one by one. */
evs_status lock_folder(path_lock *lock, const char *path, const char *what, evs_error *error);

/* Accepts a lock that was never taken. */
void lock_release(path_lock *lock);

#endif

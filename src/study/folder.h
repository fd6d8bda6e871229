/* The folder that a report goes to. A manifest there lists the files that were written, with checksums.
 * No other file is ever touched, and new files replace old ones only once all of them are complete. */
#ifndef STUDY_FOLDER_H
#define STUDY_FOLDER_H

#include "base/lock.h"
#include "base/text.h"

#include <evoscheme/status.h>
#include <jansson.h>

/* Start from {.path, .owner}. */
typedef struct folder {
    const char *path;
    const char *owner; /* "study" or "sweep", which names the manifest and the JSON document */
    bool replaces_all; /* whether earlier files that a new report lacks are removed */
    text own_path;
    path_lock lock;
    json_t *manifest;
    text staging; /* a folder inside, where the new files wait */
    json_t *staged;
} folder;

/* Creates the folder if need be, and locks it. Fails if it is in use or cannot be written, or if someone
 * else's file has the name of the page or the document. */
evs_status folder_open(folder *f, evs_error *error);

/* Likewise for the folder partial/ inside an open one. */
evs_status folder_open_partial(folder *partial, const folder *whole, evs_error *error);

/* Removes a partial report, but for files that were edited or added. */
void folder_remove_partial(const folder *whole);

/* These fail if someone else's file has that name, or that of a figure's data, script or picture. */
evs_status folder_check_name(const folder *f, const char *name, evs_error *error);
evs_status folder_check_figure(const folder *f, const char *stem, evs_error *error);

evs_status folder_stage(folder *f, const char *name, const char *contents, size_t length, evs_error *error);

/* Moves the staged files into place. An earlier file of ours that was edited since is kept under a new name,
 * and that name is added to `kept`. */
evs_status folder_publish(folder *f, text *kept, evs_error *error);

/* Removes whatever is still staged, and unlocks the folder. */
void folder_close(folder *f);

#endif

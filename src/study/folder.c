#include "study/folder.h"

#include "base/checksum.h"
#include "base/error.h"
#include "base/file.h"
#include "base/json.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_NAME = 128, LARGEST_FILE = 1 << 30 };

typedef struct path {
    char text[PATH_MAX + 2 * LONGEST_NAME];
} path;

static path join(const char *directory, const char *name) {
    path joined;
    snprintf(joined.text, sizeof joined.text, "%.*s/%.*s", PATH_MAX + LONGEST_NAME / 2, directory,
             LONGEST_NAME, name);
    return joined;
}

static path manifest_of(const folder *f) {
    char name[LONGEST_NAME];
    snprintf(name, sizeof name, ".evoscheme-%s.json", f->owner);
    return join(f->path, name);
}

static evs_status fail(evs_error *error, const char *action, const char *name) {
    char reason[128] = "unknown error";
    strerror_r(errno, reason, sizeof reason);
    return FAIL(error, EVS_SYSTEM_ERROR, "cannot %s '%.350s': %s", action, name, reason);
}

static bool exists(const char *name) {
    struct stat facts;
    return lstat(name, &facts) == 0;
}

static evs_status create_with_parents(const char *name, evs_error *error) {
    path partial;
    const size_t length = strlen(name);
    if (!length || length >= PATH_MAX)
        return REFUSE(error, "the folder's name is %s", length ? "too long" : "empty");
    for (size_t end = 1; end <= length; end++) {
        snprintf(partial.text, end + 1, "%s", name);
        if ((end == length || name[end] == '/') && !exists(partial.text) && mkdir(partial.text, 0777) != 0 &&
            errno != EEXIST)
            return fail(error, "create the folder", partial.text);
    }
    return EVS_OK;
}

evs_status folder_check_name(const folder *f, const char *name, evs_error *error) {
    const path target = join(f->path, name);
    struct stat facts;
    if (lstat(target.text, &facts) == 0 && (!json_object_get(f->manifest, name) || S_ISDIR(facts.st_mode)))
        return REFUSE(
            error, "'%.350s' was not written by a %s, and is in the way: move it, or choose another folder",
            target.text, f->owner);
    return EVS_OK;
}

evs_status folder_check_figure(const folder *f, const char *stem, evs_error *error) {
    for (const char *const *extension = (const char *const[]){"csv", "gp", "svg", NULL}; *extension;
         extension++) {
        char name[LONGEST_NAME];
        snprintf(name, sizeof name, "%s.%s", stem, *extension);
        TRY(folder_check_name(f, name, error));
    }
    return EVS_OK;
}

evs_status folder_open(folder *f, evs_error *error) {
    TRY(create_with_parents(f->path, error));
    TRY(lock_folder(&f->lock, f->path, "folder", error));
    const path manifest = manifest_of(f);
    TRY(file_probe(manifest.text, error));
    f->manifest = exists(manifest.text) ? json_load_file(manifest.text, 0, NULL) : json_object();
    if (!json_is_object(f->manifest))
        return REFUSE(error, "the list of an earlier %s's files, '%.350s', is damaged: choose another folder",
                      f->owner, manifest.text);
    f->staged = json_object();
    if (!f->staged)
        return OUT_OF_MEMORY(error);
    char document[LONGEST_NAME];
    snprintf(document, sizeof document, "%s.json", f->owner);
    TRY(folder_check_name(f, document, error));
    return folder_check_name(f, "index.html", error);
}

static void name_partial(folder *partial, const folder *whole) {
    *partial = (folder){.owner = whole->owner, .replaces_all = true};
    text_printf(&partial->own_path, "%s%spartial", whole->path,
                whole->path[strlen(whole->path) - 1] == '/' ? "" : "/");
    partial->path = text_string(&partial->own_path);
}

evs_status folder_open_partial(folder *partial, const folder *whole, evs_error *error) {
    name_partial(partial, whole);
    return partial->own_path.failed ? OUT_OF_MEMORY(error) : folder_open(partial, error);
}

static json_t *checksum_of(const char *contents, size_t length) {
    return json_sprintf("%016llx", (unsigned long long)checksum_add(0, contents, length));
}

evs_status folder_stage(folder *f, const char *name, const char *contents, size_t length, evs_error *error) {
    if (!f->staging.data) {
        text_printf(&f->staging, "%s/.evoscheme-XXXXXX", f->path);
        if (f->staging.failed || !mkdtemp(f->staging.data))
            return fail(error, "write in", f->path);
    }
    TRY(folder_check_name(f, name, error));
    if (json_object_set_new(f->staged, name, checksum_of(contents, length)) != 0)
        return OUT_OF_MEMORY(error);
    return file_write(join(f->staging.data, name).text, contents, length, error);
}

static bool was_edited(const folder *f, const char *name) {
    text contents = {0};
    file_read(join(f->path, name).text, LARGEST_FILE, &contents, NULL);
    json_t *now = checksum_of(text_string(&contents), contents.length);
    const bool same = json_equal(now, json_object_get(f->manifest, name));
    json_decref(now);
    text_free(&contents);
    return !same;
}

/* Makes way for a new file of that name. */
static evs_status set_aside(const folder *f, const char *name, text *kept, evs_error *error) {
    const path old = join(f->path, name);
    if (!json_object_get(f->manifest, name) || !exists(old.text) || !was_edited(f, name))
        return EVS_OK;
    char backup[LONGEST_NAME];
    unsigned copy = 0;
    do
        snprintf(backup, sizeof backup, "edited-%u-%s", ++copy, name);
    while (exists(join(f->path, backup).text));
    text_printf(kept, "%s%s", kept->length ? ", " : "", backup);
    return rename(old.text, join(f->path, backup).text) == 0 ? EVS_OK : fail(error, "move", old.text);
}

/* A picture that could not be drawn again would show the old data beside the new. */
static evs_status drop_stale_picture(const folder *f, const char *script, text *kept, evs_error *error) {
    const char *dot = strrchr(script, '.');
    char picture[LONGEST_NAME];
    snprintf(picture, sizeof picture, "%.*s.svg", (int)(dot - script), script);
    if (strcmp(dot, ".gp") != 0 || json_object_get(f->staged, picture) ||
        !json_object_get(f->manifest, picture))
        return EVS_OK;
    TRY(set_aside(f, picture, kept, error));
    unlink(join(f->path, picture).text);
    return EVS_OK;
}

static evs_status write_manifest(const folder *f, evs_error *error) {
    json_t *merged = json_copy(f->manifest);
    text listing = {.failed = json_object_update(merged, f->staged) != 0};
    json_format(&listing, merged);
    const evs_status status = listing.failed
                                  ? OUT_OF_MEMORY(error)
                                  : file_write(manifest_of(f).text, listing.data, listing.length, error);
    json_decref(merged);
    text_free(&listing);
    return status;
}

/* Removes the listed files that are not staged, unless they were edited. Returns whether all went. */
static bool remove_others(const folder *f) {
    bool all = true;
    const char *name;
    json_t *checksum;
    json_object_foreach(f->manifest, name, checksum) {
        const path old = join(f->path, name);
        if (!json_object_get(f->staged, name) && !strchr(name, '/') && exists(old.text))
            all &= !was_edited(f, name) && unlink(old.text) == 0;
    }
    return all;
}

void folder_remove_partial(const folder *whole) {
    folder partial;
    name_partial(&partial, whole);
    if (!partial.own_path.failed && exists(manifest_of(&partial).text) &&
        folder_open(&partial, NULL) == EVS_OK && remove_others(&partial)) {
        unlink(manifest_of(&partial).text);
        lock_release(&partial.lock);
        rmdir(partial.path);
    }
    folder_close(&partial);
}

evs_status folder_publish(folder *f, text *kept, evs_error *error) {
    /* This is the last step that needs space. The renames follow in the order of staging, the page last. */
    TRY(write_manifest(f, error));
    const char *name;
    json_t *checksum;
    json_object_foreach(f->staged, name, checksum) {
        TRY(set_aside(f, name, kept, error));
        TRY(drop_stale_picture(f, name, kept, error));
        if (rename(join(f->staging.data, name).text, join(f->path, name).text) != 0)
            return fail(error, "replace", join(f->path, name).text);
    }
    if (f->replaces_all)
        remove_others(f);
    return EVS_OK;
}

void folder_close(folder *f) {
    const char *name;
    json_t *checksum;
    json_object_foreach(f->staged, name, checksum) unlink(join(text_string(&f->staging), name).text);
    if (f->staging.data)
        rmdir(f->staging.data);
    text_free(&f->staging);
    json_decref(f->staged);
    json_decref(f->manifest);
    lock_release(&f->lock);
    text_free(&f->own_path);
}

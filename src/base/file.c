#include "base/file.h"

#include "base/bounds.h"
#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The static functions here that return int give 0 or an errno value, unless they say otherwise. */

enum { MAX_LINKS = 40, MAX_TEMPORARY_NAMES = 1000, TEMPORARY_PATH_MAX = PATH_MAX + 64 };

typedef enum destination_kind { NEW_FILE, OLD_FILE, STREAM, DESCRIPTOR } destination_kind;

/* Where a path leads once its links are followed. */
typedef struct destination {
    destination_kind kind;
    char path[PATH_MAX];
    mode_t permissions; /* of an OLD_FILE */
    int descriptor;     /* of a DESCRIPTOR */
} destination;

static evs_status fail_with_cause(evs_error *error, evs_status status, const char *verb, const char *path,
                                  int cause) {
    char reason[128] = "unknown error";
    strerror_r(cause, reason, sizeof reason);
    /* A very long path must not push the reason out of the message. */
    return FAIL(error, status, "cannot %s '%.350s': %s", verb, path, reason);
}

/* The length of the path up to and including its last slash. */
static size_t folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

/* The descriptor that a path such as /dev/fd/1 names, or -1. */
static int named_descriptor(const char *path) {
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        size_t length = strlen(folders[i]);
        if (strncmp(path, folders[i], length) != 0)
            continue;
        char *end;
        long number = strtol(path + length, &end, 10);
        if (end != path + length && !*end && number >= 0 && number <= INT_MAX)
            return (int)number;
    }
    return -1;
}

/* Replaces the path of a link by the path of its target, which need not exist. */
static int follow_link(char path[PATH_MAX]) {
    char target[PATH_MAX];
    ssize_t length = readlink(path, target, sizeof target);
    if (length <= 0)
        return length < 0 ? errno : ENOENT;
    size_t kept = target[0] == '/' ? 0 : folder_length(path);
    if (kept + (size_t)length >= PATH_MAX)
        return ENAMETOOLONG;
    memcpy(path + kept, target, (size_t)length);
    path[kept + (size_t)length] = '\0';
    return 0;
}

static int find_destination(const char *path, destination *found) {
    *found = (destination){.kind = NEW_FILE};
    if (!*path)
        return ENOENT;
    if (snprintf(found->path, sizeof found->path, "%s", path) >= PATH_MAX)
        return ENAMETOOLONG;
    for (int links = 0; links < MAX_LINKS; links++) {
        found->descriptor = named_descriptor(found->path);
        if (found->descriptor >= 0) {
            found->kind = DESCRIPTOR;
            int flags = fcntl(found->descriptor, F_GETFL);
            return flags < 0 || (flags & O_ACCMODE) == O_RDONLY ? EBADF : 0;
        }
        struct stat facts;
        if (lstat(found->path, &facts) != 0)
            return errno == ENOENT ? 0 : errno;
        if (S_ISDIR(facts.st_mode))
            return EISDIR;
        if (S_ISSOCK(facts.st_mode))
            return ENXIO;
        if (!S_ISLNK(facts.st_mode)) {
            found->kind = S_ISREG(facts.st_mode) ? OLD_FILE : STREAM;
            found->permissions = facts.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
            /* Renaming would replace even a file that its owner has protected. */
            return access(found->path, W_OK) == 0 ? 0 : errno;
        }
        int cause = follow_link(found->path);
        if (cause)
            return cause;
    }
    return ELOOP;
}

/* Creates a file beside the destination, since a rename cannot cross file systems. Returns its descriptor, or
 * -1 with errno set. Unlike mkstemp, this lets the umask decide a new file's permissions. */
static int open_temporary(const destination *to, char name[TEMPORARY_PATH_MAX]) {
    mode_t permissions = to->kind == OLD_FILE ? to->permissions : 0666;
    for (int attempt = 0; attempt < MAX_TEMPORARY_NAMES; attempt++) {
        snprintf(name, TEMPORARY_PATH_MAX, "%.*s.evoscheme-%ld-%d.tmp", (int)folder_length(to->path),
                 to->path, (long)getpid(), attempt);
        int descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, permissions);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
    return -1;
}

int file_write_descriptor(int descriptor, const void *bytes, size_t count) {
    for (size_t done = 0; done < count;) {
        ssize_t written = write(descriptor, (const char *)bytes + done, count - done);
        if (written > 0)
            done += (size_t)written;
        else if (written == 0 || errno != EINTR)
            return written == 0 ? EIO : errno;
    }
    return 0;
}

static int write_stream(const char *path, const void *bytes, size_t count) {
    int descriptor = open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    int cause = file_write_descriptor(descriptor, bytes, count);
    return close(descriptor) != 0 && !cause ? errno : cause;
}

static int replace_file(const destination *to, const void *bytes, size_t count) {
    char temporary[TEMPORARY_PATH_MAX];
    int descriptor = open_temporary(to, temporary);
    if (descriptor < 0)
        return errno;
    /* Restores what the umask took away. A file system without permissions is no reason to lose the result.
     */
    if (to->kind == OLD_FILE)
        (void)fchmod(descriptor, to->permissions);
    int cause = file_write_descriptor(descriptor, bytes, count);
    if (!cause && fsync(descriptor) != 0 && errno != EINVAL)
        cause = errno;
    if (close(descriptor) != 0 && !cause)
        cause = errno;
    if (!cause && rename(temporary, to->path) != 0)
        cause = errno;
    if (cause)
        unlink(temporary);
    return cause;
}

evs_status file_probe(const char *path, evs_error *error) {
    destination to;
    int cause = find_destination(path, &to);
    if (!cause && (to.kind == NEW_FILE || to.kind == OLD_FILE)) {
        char temporary[TEMPORARY_PATH_MAX];
        int descriptor = open_temporary(&to, temporary);
        if (descriptor < 0) {
            cause = errno;
        } else {
            close(descriptor);
            unlink(temporary);
        }
    }
    return cause ? fail_with_cause(error, EVS_SYSTEM_ERROR, "write", path, cause) : EVS_OK;
}

evs_status file_write(const char *path, const void *bytes, size_t count, evs_error *error) {
    destination to;
    int cause = find_destination(path, &to);
    if (!cause && to.kind == DESCRIPTOR)
        cause = file_write_descriptor(to.descriptor, bytes, count);
    else if (!cause && to.kind == STREAM)
        cause = write_stream(to.path, bytes, count);
    else if (!cause)
        cause = replace_file(&to, bytes, count);
    return cause ? fail_with_cause(error, EVS_SYSTEM_ERROR, "write", path, cause) : EVS_OK;
}

bool file_locate(const char *path, file_place *place) {
    destination to;
    if (find_destination(path, &to) != 0 || to.kind == STREAM || to.kind == DESCRIPTOR)
        return false;
    const size_t length = folder_length(to.path);
    snprintf(place->folder, sizeof place->folder, "%.*s.", (int)length, to.path);
    snprintf(place->name, sizeof place->name, "%s", to.path + length);
    return true;
}

bool file_same_destination(const char *first, const char *second) {
    file_place a, b;
    struct stat folder_a, folder_b;
    return file_locate(first, &a) && file_locate(second, &b) && strcmp(a.name, b.name) == 0 &&
           stat(a.folder, &folder_a) == 0 && stat(b.folder, &folder_b) == 0 &&
           folder_a.st_dev == folder_b.st_dev && folder_a.st_ino == folder_b.st_ino;
}

/* Stops as soon as `contents` is past the cap, so that an endless input is refused too. */
static int read_descriptor(int descriptor, size_t max_bytes, text *contents) {
    char block[16384];
    text_add(contents, "");
    while (contents->length <= max_bytes && !contents->failed) {
        ssize_t count = read(descriptor, block, sizeof block);
        if (count == 0)
            break;
        if (count > 0)
            text_add_bytes(contents, block, (size_t)count);
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

evs_status file_read(const char *path, size_t max_bytes, text *contents, evs_error *error) {
    bool is_stdin = strcmp(path, "-") == 0;
    int descriptor = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_with_cause(error, EVS_BAD_INPUT, "read", path, errno);
    int cause = read_descriptor(descriptor, max_bytes, contents);
    if (!is_stdin)
        close(descriptor);

    evs_status status = EVS_OK;
    if (cause)
        status = fail_with_cause(error, EVS_BAD_INPUT, "read", path, cause);
    else if (contents->failed)
        status = OUT_OF_MEMORY(error);
    else if (contents->length > max_bytes)
        status = REFUSE(error, "'%.350s' is larger than the limit of %zu bytes", path, max_bytes);
    if (status != EVS_OK)
        text_free(contents);
    return status;
}

#define _DEFAULT_SOURCE /* for flock */
#include "base/lock.h"

#include "base/checksum.h"
#include "base/error.h"
#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* A try is lost only to a search that came and went meanwhile, or on a file system whose inode numbers are
 * not stable. */
enum { MOST_TRIES = 100 };

static int open_hidden(const char *name) {
    const int flags = O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;
    /* NFS locks only what is open for writing. Elsewhere reading is enough, as for another user's file. */
    const int descriptor = open(name, flags | O_RDWR | O_CREAT, 0666);
    return descriptor < 0 && errno == EACCES ? open(name, flags | O_RDONLY) : descriptor;
}

static bool still_has_name(int descriptor, const char *name) {
    struct stat opened, named;
    return fstat(descriptor, &opened) == 0 && lstat(name, &named) == 0 && opened.st_dev == named.st_dev &&
           opened.st_ino == named.st_ino;
}

/* False when another holds it. Unlike fcntl's locks, flock also keeps two threads of one process apart. */
static bool take(path_lock *lock) {
    for (int tries = 1; (lock->descriptor = open_hidden(lock->name.data)) >= 0; tries++) {
        const bool in_use = flock(lock->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
        /* Its last holder may have removed the file between our opening and our locking it. */
        if (!in_use && (still_has_name(lock->descriptor, lock->name.data) || tries == MOST_TRIES))
            return true;
        close(lock->descriptor);
        if (in_use)
            return false;
    }
    return true;
}

/* Locks the hidden file that stands for an entry of a folder, or with "" for the folder itself. */
static evs_status lock_entry(path_lock *lock, const char *folder, const char *entry, const char *path,
                             const char *what, evs_error *error) {
    /* An absolute name stays right if the host changes its working folder. */
    char *absolute = realpath(folder, NULL);
    *lock = (path_lock){.descriptor = -1};
    text_printf(&lock->name, "%s/.evoscheme-%016llx.lock", absolute ? absolute : folder,
                (unsigned long long)checksum_add(0, entry, strlen(entry)));
    free(absolute);
    evs_status status = EVS_OK;
    if (lock->name.failed)
        status = OUT_OF_MEMORY(error);
    else if (!take(lock))
        status = REFUSE(error,
                        "the %s '%.350s' is in use by another search that is still running: wait for it to "
                        "end, or choose another",
                        what, path);
    if (status != EVS_OK || lock->descriptor < 0)
        text_free(&lock->name);
    return status;
}

evs_status lock_file(path_lock *lock, const char *path, const char *what, evs_error *error) {
    /* The file itself cannot carry the lock, since each save puts a new one in its place. */
    file_place place;
    return file_locate(path, &place) ? lock_entry(lock, place.folder, place.name, path, what, error) : EVS_OK;
}

evs_status lock_folder(path_lock *lock, const char *path, const char *what, evs_error *error) {
    return lock_entry(lock, path, "", path, what, error);
}

void lock_release(path_lock *lock) {
    if (!lock->name.length)
        return;
    /* The name goes first, so that nobody finds a free file that is about to vanish. */
    if (still_has_name(lock->descriptor, lock->name.data))
        unlink(lock->name.data);
    /* Closing is not enough if the host has forked meanwhile. */
    flock(lock->descriptor, LOCK_UN);
    close(lock->descriptor);
    text_free(&lock->name);
}

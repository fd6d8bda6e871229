#define _GNU_SOURCE /* for pthread_getattr_np and syscall */
#include "base/system.h"

#include "base/bounds.h"
#include "base/error.h"

#include <ctype.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

enum { CACHE_LINE = 64 };

double system_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void *system_aligned(size_t bytes) {
    size_t rounded = (bytes / CACHE_LINE + 1) * CACHE_LINE;
    void *memory = aligned_alloc(CACHE_LINE, rounded);
    return memory ? memset(memory, 0, rounded) : NULL;
}

static bool lists(const char *list, const char *word) {
    const size_t length = strlen(word);
    for (const char *at = list; (at = strstr(at, word)); at += length)
        if ((at == list || at[-1] == ',') && (at[length] == ',' || !at[length]))
            return true;
    return false;
}

static FILE *open_under(const char *folder, const char *name) {
    char path[PATH_MAX];
    return snprintf(path, sizeof path, "%s/%s", folder, name) < (int)sizeof path ? fopen(path, "re") : NULL;
}

/* The least limit from `folder` up to the mount point, which is its first `top` characters. */
static double least_limit_upwards(char *folder, size_t top, const char *name) {
    double least = INFINITY;
    for (char *end = folder + strlen(folder); end && end >= folder + top; end = strrchr(folder, '/')) {
        *end = '\0';
        FILE *file = open_under(folder, name);
        char line[32];
        if (file && fgets(line, sizeof line, file) && isdigit((unsigned char)line[0]))
            least = fmin(least, (double)strtoull(line, NULL, 10));
        if (file)
            fclose(file);
    }
    return least;
}

/* The kernel writes a space in a mounted path as \040, and a backslash as \134. */
static char *unescaped(char *path) {
    char *to = path;
    for (const char *from = path; *from; to++) {
        const bool escape = from[0] == '\\' && strspn(from + 1, "01234567") >= 3;
        *to = (char)(escape ? (from[1] - '0') * 64 + (from[2] - '0') * 8 + (from[3] - '0') : from[0]);
        from += escape ? 4 : 1;
    }
    *to = '\0';
    return path;
}

/* What one line of mountinfo adds to the limits of a group. See proc(5) for its fields. */
static double limit_in_mount(const char *root, char *line, const char *group, bool unified) {
    enum { MOUNTED_GROUP = 3, MOUNT_POINT, FIELDS };
    char type[16];
    char options[256];
    const char *tail = strstr(line, " - ");
    if (!tail || sscanf(tail, " - %15s %*s %255s", type, options) != 2 ||
        !(unified ? strcmp(type, "cgroup2") == 0 : strcmp(type, "cgroup") == 0 && lists(options, "memory")))
        return INFINITY;
    char *fields[FIELDS];
    char *rest = NULL;
    for (size_t i = 0; i < FIELDS; i++)
        if (!(fields[i] = strtok_r(i ? NULL : line, " ", &rest)))
            return INFINITY;
    /* A container mounts only its own part of the tree. */
    const char *mounted = unescaped(fields[MOUNTED_GROUP]);
    const size_t shared = strcmp(mounted, "/") == 0 ? 0 : strlen(mounted);
    if (strncmp(group, mounted, shared) != 0 || (group[shared] && group[shared] != '/'))
        return INFINITY;
    char folder[PATH_MAX];
    const char *point = unescaped(fields[MOUNT_POINT]);
    if (snprintf(folder, sizeof folder, "%s%s%s", root, point, group + shared) >= (int)sizeof folder)
        return INFINITY;
    return least_limit_upwards(folder, strlen(root) + strlen(point),
                               unified ? "memory.max" : "memory.limit_in_bytes");
}

static double limit_of_group(const char *root, const char *group, bool unified) {
    FILE *mounts = open_under(root, "proc/self/mountinfo");
    if (!mounts)
        return INFINITY;
    double least = INFINITY;
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, mounts) > 0;)
        least = fmin(least, limit_in_mount(root, line, group, unified));
    free(line);
    fclose(mounts);
    return least;
}

double system_cgroup_memory(const char *root) {
    FILE *groups = open_under(root, "proc/self/cgroup");
    if (!groups)
        return INFINITY;
    double least = INFINITY;
    char *line = NULL;
    /* Each line is number:controllers:group, with no controllers in version 2. */
    for (size_t capacity = 0; getline(&line, &capacity, groups) > 0;) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (!*controllers || lists(controllers, "memory"))
            least = fmin(least, limit_of_group(root, group, !*controllers));
    }
    free(line);
    fclose(groups);
    return least;
}

static double soft_limit(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? (double)limit.rlim_cur
                                                                               : INFINITY;
}

memory_room system_room(void) {
    enum { ALL_PAGES = 0, DATA_PAGES = 5, COLUMNS };
    double space = soft_limit(RLIMIT_AS);
    double data = soft_limit(RLIMIT_DATA);
    /* Not through stdio, which needs memory itself. */
    const int file = isinf(space) && isinf(data) ? -1 : open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    char line[256] = "";
    if (file >= 0 && read(file, line, sizeof line - 1) > 0) {
        double used[COLUMNS];
        char *at = line;
        for (size_t i = 0; i < COLUMNS; i++)
            used[i] = (double)strtoull(at, &at, 10) * (double)sysconf(_SC_PAGESIZE);
        space -= used[ALL_PAGES];
        data -= used[DATA_PAGES];
    }
    if (file >= 0)
        close(file);
    return (memory_room){.bytes = fmax(fmin(space, data), 0),
                         .limit = data < space ? "the limit on data (ulimit -d)"
                                               : "the limit on address space (ulimit -v)"};
}

evs_status system_check_memory(double bytes, evs_error *error) {
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const memory_room others[] = {
        {.bytes = physical > 0 ? physical : INFINITY, .limit = "the machine's memory"},
        {.bytes = system_cgroup_memory(""), .limit = "the limit of the job, service or container (cgroup)"}};
    memory_room least = system_room();
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (others[i].bytes < least.bytes)
            least = others[i];
    /* The system and the program itself need room too. */
    if (bytes > 0.9 * least.bytes)
        return REFUSE(error, "this request needs %.3g GB of memory, and %.3g GB can be used here, given %s",
                      bytes / 1e9, 0.9 * least.bytes / 1e9, least.limit);
    return EVS_OK;
}

static double stack_of_this_thread(void) {
    /* For the first thread, the C library would read the whole memory map. */
    pthread_attr_t attributes;
    if (system_thread_id() == getpid())
        return soft_limit(RLIMIT_STACK);
    if (pthread_getattr_np(pthread_self(), &attributes) != 0)
        return INFINITY;
    size_t bytes = 0;
    pthread_attr_getstacksize(&attributes, &bytes);
    pthread_attr_destroy(&attributes);
    return (double)bytes;
}

evs_status system_check_start(evs_error *error) {
    const memory_room room = system_room();
    if (room.bytes < SYSTEM_SPARE_BYTES)
        return FAIL(error, EVS_SYSTEM_ERROR, "memory ran out: %s leaves %.1f MB, and %.1f MB are needed",
                    room.limit, room.bytes / 1e6, SYSTEM_SPARE_BYTES / 1e6);
    const double stack = stack_of_this_thread();
    if (stack < SYSTEM_LEAST_STACK)
        return FAIL(error, EVS_SYSTEM_ERROR, "a stack of %d KiB is needed, and this one has %d (ulimit -s)",
                    SYSTEM_LEAST_STACK / 1024, (int)(stack / 1024));
    return EVS_OK;
}

long system_thread_id(void) {
    return syscall(SYS_gettid);
}

bool system_processor_fact(const char *key, char value[SYSTEM_FACT_BYTES]) {
    value[0] = '\0';
    FILE *file = fopen("/proc/cpuinfo", "re");
    char line[256];
    while (file && !value[0] && fgets(line, sizeof line, file))
        if (strncmp(line, key, strlen(key)) == 0)
            sscanf(line + strlen(key), " : %127[ -~]", value);
    if (file)
        fclose(file);
    return value[0];
}

void system_processor(char name[SYSTEM_FACT_BYTES]) {
    struct utsname system;
    if (!system_processor_fact("model name", name))
        snprintf(name, SYSTEM_FACT_BYTES, "%s", uname(&system) == 0 ? system.machine : "unknown processor");
}

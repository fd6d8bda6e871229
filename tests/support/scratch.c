#include "support/scratch.h"

#include "base/text.h"

#include <criterion/criterion.h>
#include <dirent.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Each test is a process of its own. */
static char folder[PATH_MAX];

void scratch_enter(void) {
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/evoscheme test XXXXXX", parent && parent[0] == '/' ? parent : "/tmp");
    cr_assert(mkdtemp(folder) && chdir(folder) == 0);
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
    (void)facts;
    (void)kind;
    (void)place;
    return remove(path);
}

void scratch_leave(void) {
    nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void scratch_write(const char *path, const char *contents) {
    FILE *file = fopen(path, "w");
    cr_assert(file && fputs(contents, file) >= 0 && fclose(file) == 0, "cannot write %s", path);
}

char *scratch_read(const char *path) {
    FILE *file = fopen(path, "r");
    cr_assert(file, "cannot read %s", path);
    text contents = {0};
    char block[4096];
    for (size_t count; (count = fread(block, 1, sizeof block, file)) > 0;)
        text_add_bytes(&contents, block, count);
    fclose(file);
    return text_take(&contents);
}

bool scratch_holds(const char *path, const char *contents) {
    char *found = scratch_read(path);
    bool same = strcmp(found, contents) == 0;
    free(found);
    return same;
}

size_t scratch_entry_count(void) {
    DIR *listing = opendir(".");
    cr_assert(listing);
    size_t count = 0;
    for (const struct dirent *entry; listing && (entry = readdir(listing));)
        count += strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
    if (listing)
        closedir(listing);
    return count;
}

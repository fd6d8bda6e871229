#include "base/file.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

TestSuite(io_file, .init = scratch_enter, .fini = scratch_leave);

static mode_t mode_of(const char *path) {
    struct stat facts;
    cr_assert(lstat(path, &facts) == 0);
    return facts.st_mode;
}

Test(io_file, probing_changes_nothing) {
    scratch_write("old", "kept");
    cr_expect(file_probe("old", NULL) == EVS_OK && file_probe("new", NULL) == EVS_OK);
    cr_expect(scratch_holds("old", "kept") && scratch_entry_count() == 1);
}

Test(io_file, a_new_file_follows_the_umask_and_an_old_one_keeps_its_mode) {
    umask(027);
    cr_assert(file_write("file", "a longer text", 13, NULL) == EVS_OK);
    cr_expect((mode_of("file") & 0777) == 0640);
    cr_assert(chmod("file", 0606) == 0);
    cr_assert(file_write("file", "short", 5, NULL) == EVS_OK);
    cr_expect((mode_of("file") & 0777) == 0606);
    cr_expect(scratch_holds("file", "short") && scratch_entry_count() == 1);
}

Test(io_file, links_are_followed_even_to_a_file_that_is_not_there_yet) {
    cr_assert(mkdir("folder", 0700) == 0);
    cr_assert(symlink("target", "folder/link") == 0 && symlink("folder/link", "outer") == 0);
    cr_assert(file_write("outer", "one", 3, NULL) == EVS_OK && file_write("outer", "two", 3, NULL) == EVS_OK);
    cr_expect(S_ISLNK(mode_of("outer")) && S_ISLNK(mode_of("folder/link")));
    cr_expect(scratch_holds("folder/target", "two"));
}

Test(io_file, a_pipe_is_written_into) {
    cr_assert(mkfifo("pipe", 0600) == 0);
    cr_expect(file_probe("pipe", NULL) == EVS_OK, "probing must not wait for a reader");
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    cr_assert(file_write("pipe", "abc", 3, NULL) == EVS_OK);
    char received[8] = "";
    cr_expect(read(reader, received, sizeof received - 1) == 3 && strcmp(received, "abc") == 0);
    cr_expect(S_ISFIFO(mode_of("pipe")));
    close(reader);
}

Test(io_file, impossible_paths_are_named) {
    scratch_write("file", "");
    cr_assert(mkdir("folder", 0700) == 0 && symlink("loop", "loop") == 0);
    const char *const paths[] = {"folder", "missing/file", "missing/", "file/file",
                                 "loop",   "/dev/fd/987",  "",         NULL};
    for (const char *const *path = paths; *path; path++) {
        evs_error error = {{0}};
        cr_expect(file_probe(*path, NULL) == EVS_SYSTEM_ERROR, "%s", *path);
        cr_expect(file_write(*path, "x", 1, &error) == EVS_SYSTEM_ERROR, "%s", *path);
        cr_expect(strstr(error.message, *path) && strstr(error.message, "cannot write"));
    }
    cr_expect(scratch_entry_count() == 3);
}

Test(io_file, same_destination_sees_through_spellings_and_links) {
    cr_assert(mkdir("folder", 0700) == 0 && symlink("../a", "folder/link") == 0);
    cr_expect(file_same_destination("a", "folder/../a"));
    cr_expect(file_same_destination("a", "folder/link"));
    cr_expect(!file_same_destination("a", "b"));
    cr_expect(!file_same_destination("a", "folder/a"));
    cr_expect(!file_same_destination("/dev/null", "/dev/null"));
}

Test(io_file, reading_returns_every_byte_up_to_the_cap) {
    static char bytes[40000];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (char)(i % 101);
    cr_assert(file_write("file", bytes, sizeof bytes, NULL) == EVS_OK);
    text contents = {0};
    cr_assert(file_read("file", sizeof bytes, &contents, NULL) == EVS_OK);
    cr_expect(contents.length == sizeof bytes && memcmp(contents.data, bytes, sizeof bytes) == 0);
    text_free(&contents);

    evs_error error;
    cr_expect(file_read("file", sizeof bytes - 1, &contents, &error) == EVS_BAD_INPUT);
    cr_expect(strstr(error.message, "39999") && !contents.data);
    cr_expect(file_read("/dev/zero", 100, &contents, NULL) == EVS_BAD_INPUT);
    cr_expect(file_read("missing", 100, &contents, NULL) == EVS_BAD_INPUT);
    cr_expect(file_read(".", 100, &contents, NULL) == EVS_BAD_INPUT);
}

Test(io_file, a_dash_reads_standard_input) {
    scratch_write("file", "typed");
    cr_assert(dup2(open("file", O_RDONLY), STDIN_FILENO) == STDIN_FILENO);
    text contents = {0};
    cr_expect(file_read("-", 100, &contents, NULL) == EVS_OK);
    cr_expect_str_eq(text_string(&contents), "typed");
    text_free(&contents);
}

/* Holds today's program to what the release printed and saved: see README.md here. */
#include "base/file.h"
#include "bench/report.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define RELEASED EVS_SOURCE_DIR "/tests/released/"

enum { PATH_BYTES = 1024 };

static void enter(void) {
    scratch_enter();
    cr_assert(symlink(RELEASED "inputs", "inputs") == 0 && symlink(RELEASED "documents", "documents") == 0);
}

TestSuite(released, .init = enter, .fini = scratch_leave);

typedef struct row {
    char name[64], kept[256], arguments[256];
    int exit_code;
} row;

static void copy_file(const char *from, const char *to) {
    text contents = {0};
    cr_assert(file_read(from, 1 << 20, &contents, NULL) == EVS_OK, "%s", from);
    cr_assert(file_write(to, contents.data, contents.length, NULL) == EVS_OK);
    text_free(&contents);
}

static json_t *at_path(json_t *value, const char *path) {
    while (value && *path) {
        char key[64];
        const size_t length = strcspn(path, ".");
        snprintf(key, sizeof key, "%.*s", (int)length, path);
        value = json_is_array(value) ? json_array_get(value, strtoul(key, NULL, 10))
                                     : json_object_get(value, key);
        path += length + (path[length] == '.');
    }
    return value;
}

/* Today's value may have more keys than the old one. With `exactly`, all that the old one held is unchanged;
 * otherwise only the types are, and a list may have another length. */
static void expect_kept(json_t *old, json_t *now, bool exactly, const char *where) {
    cr_assert(now, "%s is gone", where);
    const bool same_type =
        json_typeof(old) == json_typeof(now) || (json_is_boolean(old) && json_is_boolean(now));
    cr_assert(same_type || (!exactly && json_is_null(old)), "%s has another type", where);
    char inner[PATH_BYTES];
    const char *key;
    json_t *value;
    json_object_foreach(old, key, value) {
        snprintf(inner, sizeof inner, "%.900s.%.60s", where, key);
        expect_kept(value, json_object_get(now, key), exactly && strcmp(key, "version") != 0, inner);
    }
    cr_assert(!exactly || json_array_size(old) == json_array_size(now), "%s has another length", where);
    for (size_t i = 0; i < json_array_size(old) && i < json_array_size(now); i++) {
        snprintf(inner, sizeof inner, "%.900s.%zu", where, i);
        expect_kept(json_array_get(old, i), json_array_get(now, i), exactly, inner);
    }
    cr_assert(!exactly || json_is_object(old) || json_is_array(old) || json_equal(old, now), "%s has changed",
              where);
}

/* Runs a row, holds it to the release's document, and returns today's. */
static json_t *answer(row r, const char *more_options) {
    program_run run = program_start("%s --json %s", r.arguments, more_options);
    program_expect(&run, r.exit_code, NULL);
    json_t *now = json_loads(run.out, JSON_DECODE_INT_AS_REAL, NULL);
    program_free(&run);
    char path[PATH_BYTES], *rest;
    snprintf(path, sizeof path, RELEASED "documents/%s.json", r.name);
    json_t *old = json_load_file(path, JSON_DECODE_INT_AS_REAL, NULL);
    cr_assert(old, "%s", path);
    expect_kept(old, now, false, r.name);
    for (const char *kept = strtok_r(r.kept, ",", &rest); kept; kept = strtok_r(NULL, ",", &rest)) {
        snprintf(path, sizeof path, "%s: %s", r.name, kept);
        cr_assert(at_path(old, kept), "%s was never there", path);
        expect_kept(at_path(old, kept), at_path(now, kept), true, path);
    }
    json_decref(old);
    return now;
}

/* Visits the rows that have a checkpoint, or those that have none, and returns how many there are. */
static size_t visit_rows(bool with_checkpoint, void (*visit)(row r)) {
    char *table = scratch_read(RELEASED "commands.tsv"), *rest;
    size_t count = 0;
    for (const char *line = strtok_r(table, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        row r;
        char code;
        cr_assert(sscanf(line, "%63s %c %255s %255[^\n]", r.name, &code, r.kept, r.arguments) == 4);
        r.exit_code = code - '0';
        if ((strncmp(r.name, "resume-", strlen("resume-")) == 0) == with_checkpoint) {
            visit(r);
            count++;
        }
    }
    free(table);
    return count;
}

static void run_afresh(row r) {
    json_decref(answer(r, ""));
}

Test(released, commands_keep_their_keys_and_evolve_its_bits) {
    cr_assert(visit_rows(false, run_afresh) >= 25);
}

static void resume(row r) {
    char path[PATH_BYTES];
    snprintf(path, sizeof path, RELEASED "checkpoints/%s.checkpoint", r.name);
    copy_file(path, "save");
    json_t *resumed = answer(r, "--checkpoint save");
    /* A run that started again would end with the same bits, so only this count shows that none did. */
    snprintf(path, sizeof path, RELEASED "checkpoints/%s.evaluations", r.name);
    char *held = scratch_read(path);
    const double taken = json_number_value(at_path(resumed, "performance.resumed_evaluations"));
    cr_assert(taken > 0 && taken == strtod(held, NULL), "%s: %.0f of %s", r.name, taken, held);
    free(held);
    /* A design's attempts were made by another version, on another processor: it is held to its certificate.
     */
    if (!strstr(r.name, "design")) {
        json_t *unbroken = answer(r, "");
        json_object_del(unbroken, "performance");
        json_object_del(resumed, "performance");
        cr_assert(json_equal(unbroken, resumed), "%s", r.name);
        json_decref(unbroken);
    }
    json_decref(resumed);
}

Test(released, unfinished_checkpoints_resume) {
    cr_assert(visit_rows(true, resume) >= 7);
}

Test(released, a_study_folder_is_recognised) {
    cr_assert(mkdir("report", 0700) == 0);
    DIR *folder = opendir(RELEASED "study");
    cr_assert(folder);
    for (const struct dirent *entry; (entry = readdir(folder));) {
        char from[PATH_BYTES], to[PATH_BYTES];
        snprintf(from, sizeof from, RELEASED "study/%s", entry->d_name);
        snprintf(to, sizeof to, "report/%s", entry->d_name);
        if (strspn(entry->d_name, ".") < strlen(entry->d_name))
            copy_file(from, to);
    }
    closedir(folder);
    char *before = scratch_read("report/index.html");
    program_run run = program_start("study validation --runs 1 --max-generations 6 --out report");
    program_expect(&run, 0, NULL);
    cr_assert(!strstr(run.out, "your edits") && !scratch_holds("report/index.html", before), "%s", run.out);
    program_free(&run);
    free(before);
}

Test(released, benchmark_results_open_whole) {
    report opened = {0};
    cr_assert(report_read(&opened, RELEASED "bench.json", NULL) == EVS_OK);
    json_t *written = report_to_json(&opened);
    cr_assert(json_dump_file(written, "again.json", 0) == 0);
    json_decref(written);
    json_t *old = json_load_file(RELEASED "bench.json", JSON_DECODE_INT_AS_REAL, NULL);
    json_t *again = json_load_file("again.json", JSON_DECODE_INT_AS_REAL, NULL);
    expect_kept(old, again, true, "bench.json");
    json_decref(old);
    json_decref(again);
    report_free(&opened);
}

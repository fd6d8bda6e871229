#include "base/checksum.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <evoscheme/study.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

TestSuite(study, .init = scratch_enter, .fini = scratch_leave);

#define TINY "--runs 2 --repeats 2 --points 10,200 --steps 0.01,0.04 --populations 20,150 --max-generations 5"

static const char *verdict_on(const json_t *document, const char *id) {
    const json_t *claims = json_object_get(document, "claims");
    for (size_t i = 0; i < json_array_size(claims); i++)
        if (strcmp(json_string_value(json_object_get(json_array_get(claims, i), "id")), id) == 0)
            return json_string_value(json_object_get(json_array_get(claims, i), "verdict"));
    return "absent";
}

static size_t count_files(const char *pattern) {
    glob_t found;
    const size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}

static void hide_gnuplot(void) {
    setenv("PATH", "/nonexistent", 1);
}

static void expect_run(program_run run, int exit_code, const char *message) {
    program_expect(&run, exit_code, message);
    program_free(&run);
}

static void expect_links_to_lead_somewhere(const char *page, const json_t *claims) {
    char wanted[128];
    for (const char *link = page; (link = strstr(link, "href=\"#"));) {
        link += strlen("href=\"#");
        snprintf(wanted, sizeof wanted, " id=\"%.*s\"", (int)strcspn(link, "\""), link);
        cr_assert(strstr(page, wanted), "%s", wanted);
    }
    for (size_t i = 0; i < json_array_size(claims); i++) {
        const json_t *entry = json_array_get(claims, i);
        snprintf(wanted, sizeof wanted, "id=\"claim-%s\"", json_string_value(json_object_get(entry, "id")));
        const char *start = strstr(page, wanted);
        snprintf(wanted, sizeof wanted, "href=\"#%s\"", json_string_value(json_object_get(entry, "figure")));
        cr_assert(start && strstr(start, wanted) && strstr(start, wanted) < strstr(start, "<details>"), "%s",
                  wanted);
    }
}

Test(study, a_small_study_draws_every_figure_in_an_awkward_folder) {
    evs_study_plan plan = {sizeof plan, NULL, "a b/`touch x`'\"$(y)", "10,200", "0.01", "20", NULL, 1,
                           5,           NULL};
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.runs = 2;
    evs_result *result = NULL;
    evs_error error;
    cr_assert(evs_study(&plan, &search, &result, &error) == EVS_OK, "%s", error.message);
    json_t *document = json_loads(evs_result_json(result), 0, NULL);
    cr_assert_str_eq(verdict_on(document, "table-7"), "not reproduced");
    cr_assert_str_eq(verdict_on(document, "table-10-stages-3"), "not reproduced");
    cr_assert_str_eq(verdict_on(document, "step-stretched"), "not tested");
    cr_assert(scratch_entry_count() == 1 && chdir(plan.folder) == 0);
    cr_assert(count_files("*.svg") == 20 && count_files("*.gp") == 20 &&
              count_files(".evoscheme-??????") == 0);
    char *page = scratch_read("index.html");
    cr_assert(strstr(page, "<img src=\"figure-7-adams.svg\"") && strstr(page, "Seed") &&
              !strstr(page, "http"));
    const char *score = strstr(page, "claims reproduced"), *contents = strstr(page, "<nav");
    cr_assert(score && contents && score < contents && contents < strstr(page, "class=\"claim\""));
    expect_links_to_lead_somewhere(page, json_object_get(document, "claims"));
    /* A quoted name holds a comma, where gnuplot would cut it and draw the rows as another series. */
    char *residuals = scratch_read("figure-5-tableaux.csv");
    cr_assert(strstr(residuals, "refined") && !strchr(residuals, '"'));
    free(residuals);
    cr_assert(chdir("../..") == 0);
    free(page);
    json_decref(document);
    evs_result_free(result);
}

Test(study, longer_runs_turn_the_verdicts_and_converged_schemes_show_their_order, .disabled = EVS_SANITIZED) {
    json_t *document = program_take_json(
        program_start_prepared(hide_gnuplot, "study --json --runs 6 --repeats 1 --points 200 "
                                             "--steps 0.01,0.04 --populations 20 --max-generations 1500"));
    cr_assert_str_eq(verdict_on(document, "table-7"), "reproduced");
    cr_assert_str_eq(verdict_on(document, "order-adams"), "reproduced");
    cr_assert_str_eq(verdict_on(document, "table-10-stages-6"), "not reproduced");
    json_decref(document);
    char *slopes = scratch_read("study/table-slopes.csv");
    size_t converged = 0;
    for (char *line = strchr(slopes, '\n') + 1; *line; line = strchr(line, '\n') + 1) {
        char *end = NULL;
        const double order = strtod(strchr(line, ',') + 1, &end);
        const double slope = strtod(end + 1, NULL);
        const bool doubted = strchr(line, '\n')[-1] != ',';
        cr_assert(doubted || (slope > order - 0.3 && slope < order + 0.3), "%.60s", line);
        converged += !doubted;
    }
    cr_assert(converged >= 12);
    free(slopes);
}

Test(study, the_data_do_not_depend_on_threads_and_need_no_gnuplot) {
    program_run run = program_start_prepared(hide_gnuplot, "study " TINY " --threads 1 --out a");
    cr_assert(run.exit_code == 0 && strstr(run.out, "gnuplot") && strstr(run.out, "a/index.html"));
    program_free(&run);
    expect_run(program_start_prepared(hide_gnuplot, "study " TINY " --threads 3 --out b"), 0, NULL);
    glob_t files;
    cr_assert(glob("a/*.csv", 0, NULL, &files) == 0 && files.gl_pathc >= 25 && count_files("a/*.svg") == 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        char *first = scratch_read(files.gl_pathv[i]);
        files.gl_pathv[i][0] = 'b';
        cr_assert(scratch_holds(files.gl_pathv[i], first), "%s", files.gl_pathv[i]);
        free(first);
    }
    globfree(&files);
}

static json_int_t performance_in(const char *path, const char *key) {
    json_t *document = json_load_file(path, 0, NULL);
    const json_int_t count =
        json_integer_value(json_object_get(json_object_get(document, "performance"), key));
    json_decref(document);
    return count;
}

Test(study, each_figure_alone_has_the_data_of_the_whole_study_for_less_work) {
    expect_run(program_start_prepared(hide_gnuplot, "study " TINY " --out a"), 0, NULL);
    for (int figure = 1; figure <= 10; figure++) {
        char line[256];
        snprintf(line, sizeof line, "study " TINY " --figures %d --out %d/a", figure, figure);
        expect_run(program_start_prepared(hide_gnuplot, line), 0, NULL);
        snprintf(line, sizeof line, "%d/a/study.json", figure);
        cr_assert(performance_in(line, "evaluations") <
                  performance_in("a/study.json", "evaluations") * 3 / 4);
        snprintf(line, sizeof line, "a/figure-%d-*.csv", figure);
        const size_t panels = count_files(line);
        snprintf(line, sizeof line, "%d/a/figure-*.csv", figure);
        cr_assert(panels > 0 && count_files(line) == panels, "%d", figure);
        snprintf(line, sizeof line, "%d/a/*.csv", figure);
        glob_t files;
        cr_assert(glob(line, 0, NULL, &files) == 0);
        for (size_t i = 0; i < files.gl_pathc; i++) {
            char *own = scratch_read(files.gl_pathv[i]);
            cr_assert(scratch_holds(strchr(files.gl_pathv[i], 'a'), own), "%s", files.gl_pathv[i]);
            free(own);
        }
        globfree(&files);
    }
}

Test(study, the_whole_study_takes_up_the_checkpoint_of_some_figures) {
    expect_run(program_start_prepared(hide_gnuplot, "study " TINY " --figures 3,9 --checkpoint save --out a"),
               0, NULL);
    json_t *resumed =
        program_take_json(program_start_prepared(hide_gnuplot, "study " TINY " --checkpoint save --json"));
    cr_assert(performance_in("study/study.json", "resumed_evaluations") > 0);
    json_t *fresh = program_take_json(program_start_prepared(hide_gnuplot, "study " TINY " --json"));
    cr_assert(json_equal(json_object_get(resumed, "claims"), json_object_get(fresh, "claims")));
    json_decref(resumed);
    json_decref(fresh);
}

static int stop_at_the_partial_report(const evs_progress *progress, void *user) {
    (void)progress;
    (void)user;
    return access("study/partial/index.html", F_OK) == 0;
}

Test(study, the_cheap_parts_can_be_read_early_and_replace_no_report) {
    static const char quick[] = "study --figures 1";
    expect_run(program_start("%s", quick), 0, NULL);
    char *earlier = scratch_read("study/index.html");
    const evs_study_plan plan = {sizeof plan, .figures = "2,4", .points = "12", .steps = "0.01",
                                 .repeats = 1};
    const evs_search search = {sizeof search, .seed = 1, .threads = 1,
                               .progress = stop_at_the_partial_report};
    evs_result *result = NULL;
    cr_assert(evs_study(&plan, &search, &result, NULL) == EVS_INTERRUPTED);
    cr_assert(evs_result_number(result, "complete") == 0 &&
              strstr(evs_result_text(result), "study/partial/index.html"));
    cr_assert(count_files("study/partial/figure-2-*.svg") == 4 &&
              count_files("study/partial/figure-4-*") == 0);
    cr_assert(scratch_holds("study/index.html", earlier) && count_files("study/figure-2-*") == 0);
    scratch_write("study/partial/figure-2-cost.gp", "restyled");
    scratch_write("study/partial/notes", "mine");
    expect_run(program_start("%s", quick), 0, NULL);
    cr_assert(count_files("study/partial/*") == 2 &&
              scratch_holds("study/partial/figure-2-cost.gp", "restyled"));
    evs_result_free(result);
    free(earlier);
}

static int stop_at_once(const evs_progress *progress, void *user) {
    (void)progress;
    (void)user;
    return 1;
}

Test(study, earlier_reports_edits_and_other_files_survive) {
    static const char quick[] = "study validation --runs 1 --max-generations 2";
    cr_assert(mkdir("study", 0777) == 0);
    scratch_write("study/notes.csv", "mine");
    expect_run(program_start("%s", quick), 0, NULL);
    char *page = scratch_read("study/index.html");
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.progress = stop_at_once;
    evs_result *result = NULL;
    cr_assert(evs_study(NULL, &search, &result, NULL) == EVS_INTERRUPTED && !result);
    cr_assert(scratch_holds("study/index.html", page) && count_files("study/*.svg") == 4);
    free(page);

    scratch_write("study/figure-7-adams.gp", "restyled");
    expect_run(program_start_prepared(hide_gnuplot, quick), 0, NULL);
    cr_assert(scratch_holds("study/edited-1-figure-7-adams.gp", "restyled") &&
              count_files("study/edited-*") == 1);
    cr_assert(scratch_holds("study/notes.csv", "mine") && count_files("study/*.svg") == 0);

    scratch_write("index.html", "my site");
    expect_run(program_start("study --out ."), 2, "index.html' was not written by a study");
    cr_assert(scratch_holds("index.html", "my site"));
}

Test(study, bad_plans_are_refused_before_anything_is_written) {
    expect_run(program_start("study trianing"), 2, "no part 'trianing'");
    expect_run(program_start("study --points 10,2.5"), 2, "points: each must be a whole number");
    expect_run(program_start("study --populations 5"), 2, "from 10 to 1000000");
    expect_run(program_start("study --steps 0.1,0.1"), 2, "given twice");
    expect_run(program_start("study --steps 2^-3,0.125"), 2, "0.125 is given twice");
    expect_run(program_start("study --steps pi/100,x"), 2, "'x' is not a finite number");
    expect_run(program_start("study training --repeats 3"), 2, "sensitivity part");
    expect_run(program_start("study --figures 2,11"), 2, "figures: each must be a whole number from 1 to 10");
    expect_run(program_start("study training --figures 2"), 2, "Figure 2 is not in the training part");
    cr_assert(scratch_entry_count() == 0);
    scratch_write("file", "");
    expect_run(program_start("study --out file/below"), 3, "cannot create the folder");
}

Test(study, the_checksum_has_the_published_check_value) {
    cr_assert(checksum_add(checksum_add(0, "1234", 4), "56789", 5) == 0x995dc9bbdf1939fa);
}

#include "base/bounds.h"
#include "study/grid.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <evoscheme/sweep.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void enter(void) {
    scratch_enter();
    text samples = {0};
    for (int i = 0; i < 40; i++)
        text_printf(&samples, "%.1f %.17g %.17g\n", i / 10.0, sin(i / 10.0), cos(i / 10.0));
    scratch_write("sine", samples.data);
    scratch_write("=a\"%s`x`,<b>", samples.data);
    text_free(&samples);
}

TestSuite(study_sweep, .init = enter, .fini = scratch_leave);

static void hide_gnuplot(void) {
    setenv("PATH", "/nonexistent", 1);
}

static json_t *sweep_json(const char *shared, const char *more) {
    char line[512];
    snprintf(line, sizeof line, "sweep %s %s --json", shared, more);
    return program_take_json(program_start_prepared(hide_gnuplot, line));
}

static void expect_run(program_run run, int exit_code, const char *message) {
    program_expect(&run, exit_code, message);
    program_free(&run);
}

static bool file_has(const char *path, const char *words) {
    char *contents = scratch_read(path);
    const bool has = strstr(contents, words);
    free(contents);
    return has;
}

static void expect_evolve_gives(const char *shared, const json_t *cell) {
    text options = {0};
    const char *name;
    json_t *value;
    json_object_foreach(json_object_get(cell, "settings"), name, value) {
        if (!json_is_false(value))
            text_printf(&options, " --%s ", name);
        if (!json_is_boolean(value))
            setting_add_value(&options, value);
    }
    json_t *alone = program_take_json(program_start("evolve %s%s --json", shared, text_string(&options)));
    cr_assert(json_array_size(json_object_get(cell, "runs")) > 0);
    cr_assert(json_equal(json_object_get(alone, "runs"), json_object_get(cell, "runs")), "%s%s", shared,
              text_string(&options));
    json_decref(alone);
    text_free(&options);
}

Test(study_sweep, a_cell_equals_evolve_for_every_setting) {
#define SHORT " --runs 2 --max-generations 12"
    static const struct {
        const char *shared, *varied;
        size_t cells;
    } cases[] = {
        {"fd --points 40" SHORT, "--vary central=2,4 --vary derivative=1:2", 4},
        {"fd --central 2 --points 30" SHORT, "--vary with-center=no,yes --vary function=bell,runge", 4},
        {"fd" SHORT, "--vary forward=1,2 --vary points=20,30", 4},
        {"fd --points 30" SHORT, "--vary backward=2 --vary step=0.1,1e-3", 2},
        {"fd --samples sine" SHORT, "--vary offsets=-1,1;0:2 --vary strategy=published,shade", 4},
        {"ab" SHORT, "--vary steps=1,3 --vary samples=sine", 2},
        {"ab --points 50" SHORT, "--vary order=2 --vary population=20,33", 2},
        {"rk" SHORT, "--vary stages=3,4 --vary refine=no,yes", 4},
        {"rk --stages 4 --seed 5" SHORT, "--vary order=2,3 --vary reseed=0,7", 4},
        {"rk --stages 3 --reseed 0" SHORT, "--vary f0=0.1,1 --vary cr0=0,0.3", 4},
        {"rk --stages 2 --cr0 0 --max-generations 9", "--vary seed=0,9 --vary runs=1,3", 4},
        {"rk --stages 2 --runs 2 --max-generations 99", "--vary stall=2,50 --vary target=0,0.01", 4},
        {"rk --stages 2 --population 20", "--vary max-generations=3", 1},
        {"fd --central 2 --points 10", "--vary max-generations=3", 1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *document = sweep_json(cases[i].shared, cases[i].varied);
        const json_t *cells = json_object_get(document, "cells");
        cr_assert(json_array_size(cells) == cases[i].cells, "%s", cases[i].varied);
        for (size_t cell = 0; cell < cases[i].cells; cell++)
            expect_evolve_gives(cases[i].shared, json_array_get(cells, cell));
        json_decref(document);
    }
}

Test(study_sweep, knows_every_option_of_evolve) {
    static const char *const names[] = {"fd", "ab", "rk"};
    for (unsigned i = 0; i < COUNT_OF(names); i++) {
        program_run help = program_start("evolve %s --help", names[i]);
        size_t known = 0;
        for (const char *line = help.out; (line = strstr(line + 1, "\n  --"));) {
            char name[32];
            cr_assert(sscanf(line, " --%31s", name) == 1);
            const setting *row;
            evs_error error;
            const bool found = setting_find((problem_kind)(1U << i), name, &row, &error) == EVS_OK;
            cr_assert(found || strstr(error.message, "changes no result") || strcmp(name, "help") == 0, "%s",
                      name);
            known += found;
        }
        cr_assert(known >= 14);
        program_free(&help);
    }
}

Test(study_sweep, the_summary_is_that_of_the_runs) {
    evs_sweep_plan plan = EVS_SWEEP_PLAN_DEFAULTS;
    plan.problem = "rk";
    plan.set = (const char *const[]){"stages=2", "runs=5", "history", NULL};
    plan.vary = (const char *const[]){"max-generations=2,2000", NULL};
    evs_result *result = NULL;
    evs_error error;
    cr_assert(evs_sweep(&plan, NULL, &result, &error) == EVS_OK, "%s", error.message);
    cr_assert(evs_result_number(result, "cells.0.summary.success_share") == 0);
    cr_assert(evs_result_number(result, "cells.1.summary.success_share") == 1);
    /* Three generations of 350, and five newcomers once. */
    cr_assert(evs_result_number(result, "cells.0.summary.evaluations.median") == 1055);
    size_t under_lower = 0, under_median = 0, under_upper = 0;
    for (int run = 0; run < 5; run++) {
        char path[40];
        snprintf(path, sizeof path, "cells.0.runs.%d.residual", run);
        const double residual = evs_result_number(result, path);
        under_lower += residual < evs_result_number(result, "cells.0.summary.residual.lower");
        under_median += residual < evs_result_number(result, "cells.0.summary.residual.median");
        under_upper += residual < evs_result_number(result, "cells.0.summary.residual.upper");
    }
    cr_assert(under_lower == 1 && under_median == 2 && under_upper == 3);
    cr_assert(strstr(evs_result_history(result), "cell,run,generation") &&
              strstr(evs_result_history(result), "\n1,4,0,350,"));
    cr_assert(file_has("sweep/sweep.csv", ",0,5,0,1055\n") &&
              file_has("sweep/figure-residual.svg", "max-generations"));
    evs_result_free(result);
}

Test(study_sweep, a_users_text_stays_text_and_an_earlier_figure_goes) {
    program_run run = program_start("sweep ab" SHORT " --vary samples=sine;=a\"%%s`x`,<b> --vary steps=1,2");
    cr_assert(run.exit_code == 0 && !strstr(run.out, "not drawn"), "%s%s", run.out, run.err);
    program_free(&run);
    cr_assert(file_has("sweep/sweep.csv", "\n\"'=a\"\"%s`x`,<b>\",1,") &&
              !file_has("sweep/index.html", "<b>"));
    cr_assert(file_has("sweep/figure-distance.svg", "%s`x`,&lt;b>"));
    json_decref(sweep_json("rk --stages 2" SHORT, "--vary f0=0.5"));
    cr_assert(access("sweep/figure-distance.svg", F_OK) != 0 &&
              access("sweep/figure-residual.csv", F_OK) == 0);
}

Test(study_sweep, bad_settings_are_refused_before_anything_is_written) {
    static const char *const cases[][2] = {
        {"rk --stages 3", "needs --vary"},
        {"rk --stages 3 --vary populaton=50", "did you mean population?"},
        {"rk --stages 3 --vary points=50", "another kind of problem"},
        {"rk --stages 3 --vary threads=1,2", "changes no result"},
        {"rk --stages 3 --vary population", "needs a list"},
        {"rk --stages 3 --vary population=50,", "empty"},
        {"rk --stages 3 --vary population=50,9", "from 10 to 1000000, not '9'"},
        {"rk --stages 3 --vary population=50,50", "given twice"},
        {"rk --stages 3 --vary seed=5:1", "backwards"},
        {"rk --stages 3 --vary f0=nan", "finite number above 0"},
        {"rk --stages 3 --vary cr0=0.5,1.5", "at cr0=1.5: cr0 must be from 0 to 1"},
        {"rk --stages 3 --vary strategy=published,shade --reseed 2", "at strategy=shade"},
        {"rk --stages 3 --vary stages=4", "both set and varied"},
        {"rk --stages 3 --seed 2 --vary seed=4", "both set and varied"},
        {"rk --vary stages=4 --vary stages=3", "varied twice"},
        {"rk --vary stages=4 --vary f0=1 --vary cr0=1", "is a third"},
        {"rk --vary stages=4,3 --order 4", "at stages=3"},
        {"rk --vary f0=1", "set or vary --stages"},
        {"rk --stages 3 --vary seed=1:101 --vary stall=1:100", "at most 10000 cells"},
        {"fd --forward 2 --vary central=2", "exactly one of"},
        {"fd --vary central=2,3", "is odd"},
        {"fd --central 2 --vary function=bell,bel", "at function=bel"},
        {"fd --central 2 --samples sine --vary points=10", "brings its own points"},
        {"ab --steps 3 --vary points=50,3", "at points=3: 3 steps need"},
        {"ab --steps 3 --vary samples=sine,missing", "missing"},
        {"ab --steps 3 --vary samples=sine --history sine", "would overwrite the input"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_run(program_start("sweep %s", cases[i][0]), 2, cases[i][1]);
    cr_assert(access("sweep", F_OK) != 0);
    evs_result *result = NULL;
    cr_assert(evs_sweep(NULL, NULL, &result, NULL) == EVS_BAD_INPUT && !result);
}

static int stop_after_a_cell(const evs_progress *progress, void *user) {
    (void)user;
    if (!progress->runs_done)
        return 0;
    expect_run(program_start("sweep rk --vary stages=2"), 2, "folder 'sweep' is in use");
    return 1;
}

Test(study_sweep, an_interrupted_sweep_keeps_its_finished_cells_beside_the_earlier_one) {
    json_decref(sweep_json("rk --stages 2" SHORT, "--vary f0=0.5"));
    char *earlier = scratch_read("sweep/sweep.csv");
    evs_sweep_plan plan = EVS_SWEEP_PLAN_DEFAULTS;
    plan.problem = "rk";
    /* The first cell meets its target at once, and the second would go on for hours. */
    plan.set =
        (const char *const[]){"stages=9", "runs=1", "max-generations=1000000000", "stall=1000000000", NULL};
    plan.vary = (const char *const[]){"target=1e6,0", NULL};
    const evs_search search = {sizeof search, .threads = 1, .progress = stop_after_a_cell};
    evs_result *result = NULL;
    cr_assert(evs_sweep(&plan, &search, &result, NULL) == EVS_INTERRUPTED);
    cr_assert(evs_result_number(result, "cells.0.finished") == 1 &&
              evs_result_number(result, "cells.1.finished") == 0);
    cr_assert(scratch_holds("sweep/sweep.csv", earlier) &&
              file_has("sweep/partial/index.html", "1 of its 2 cells"));
    json_decref(sweep_json("rk --stages 2" SHORT, "--vary f0=0.5"));
    cr_assert(access("sweep/partial", F_OK) != 0);
    evs_result_free(result);
    free(earlier);
}

Test(study_sweep, a_checkpoint_is_extended_by_more_runs_and_refused_for_other_cells) {
    static const char shared[] = "rk --stages 3 --max-generations 20 --vary population=20,40";
    json_decref(sweep_json(shared, "--runs 2 --checkpoint save"));
    json_t *resumed = sweep_json(shared, "--runs 3 --checkpoint save --threads 3");
    json_t *saved = json_load_file("sweep/sweep.json", 0, NULL);
    json_t *fresh = sweep_json(shared, "--runs 3 --threads 1");
    cr_assert(json_equal(json_object_get(resumed, "cells"), json_object_get(fresh, "cells")));
    cr_assert(
        json_integer_value(json_object_get(json_object_get(saved, "performance"), "resumed_evaluations")) ==
        2L * (21 * (20 + 40) + 2 * 5 * 19));
    expect_run(program_start("sweep %s --f0 0.3 --checkpoint save", shared), 2, "f0: 0.3");
    json_decref(resumed);
    json_decref(saved);
    json_decref(fresh);
}

/* Fisher's tea tasting: of 70 ways to choose four cups, 17 have three or more right, and one has four. */
Test(study_sweep, the_exact_test_has_its_published_values) {
    const problem shape = {.dimensions = 1};
    experiment pair[2];
    for (size_t right = 3; right <= 4; right++) {
        for (size_t i = 0; i < 2; i++) {
            pair[i] = (experiment){.evolution = {.plan.problem = &shape, .runs = 4}, .success_level = 0.5};
            cr_assert(evolution_expect(&(session){0}, &pair[i].evolution, NULL) == EVS_OK);
            for (size_t run = 0; run < 4; run++)
                evolution_record(&pair[i].evolution, run)->residual = run >= (i ? 4 - right : right);
        }
        cr_assert(fabs(70 * experiment_chance_of_lead(&pair[0], &pair[1]) - (right == 3 ? 17 : 1)) < 1e-12);
        cr_assert(fabs(70 * experiment_chance_of_lead(&pair[1], &pair[0]) - (right == 3 ? 69 : 70)) < 1e-12);
        evolution_free(&pair[0].evolution);
        evolution_free(&pair[1].evolution);
    }
}

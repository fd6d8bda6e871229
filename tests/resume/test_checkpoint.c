#include "base/bounds.h"
#include "base/checksum.h"
#include "base/file.h"
#include "engine/random.h"
#include "jobs/ledger.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <evoscheme/evoscheme.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

TestSuite(resume, .init = scratch_enter, .fini = scratch_leave);

/* Frees both, and returns how many evaluations the second took from its checkpoint. */
static double expect_same(json_t *unbroken, json_t *resumed) {
    const double taken =
        json_number_value(json_object_get(json_object_get(resumed, "performance"), "resumed_evaluations"));
    json_object_del(unbroken, "performance");
    json_object_del(resumed, "performance");
    cr_assert(json_equal(unbroken, resumed));
    json_decref(unbroken);
    json_decref(resumed);
    return taken;
}

static text contents_of(const char *path) {
    text contents = {0};
    cr_assert(file_read(path, 1 << 26, &contents, NULL) == EVS_OK);
    return contents;
}

static void expect_untouched(const char *path, const text *before) {
    text after = contents_of(path);
    cr_assert(after.length == before->length &&
              memcmp(text_string(&after), text_string(before), after.length) == 0);
    text_free(&after);
}

static long alarm_microseconds;

/* The timer outlives exec, and the program does not catch its signal: it dies as it would by kill -9. */
static void die_soon(void) {
    setitimer(ITIMER_REAL,
              &(struct itimerval){.it_value = {alarm_microseconds / 1000000, alarm_microseconds % 1000000}},
              NULL);
}

Test(resume, a_search_killed_again_and_again_ends_with_the_same_bits) {
    static const char *const commands[] = {
        "evolve rk --stages 6 --runs 3 --max-generations 5000 --refine",
        "evolve ab --steps 4 --runs 3",
        "evolve rk --stages 7 --strategy shade --runs 3 --max-generations 3000 --stall 25",
        "evolve ab --steps 4 --runs 3 --reseed 0 --cr0 0 --f0 1 --target 1e-3",
        "design rk --order 5 --minimize error --runs 80 --method combined",
        "sweep rk --stages 4 --runs 3 --vary strategy=published,shade --vary cr0=0.1,0.9",
        "study validation --runs 2 --max-generations 150"};
    random_stream stream = random_for_run(9, 0);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        char line[256];
        program_run run = {.exit_code = -1};
        for (long round = 0; run.exit_code != 0; round++) {
            program_free(&run);
            alarm_microseconds = 30000 + round * round * 4000 + (long)random_below(&stream, 30000);
            snprintf(line, sizeof line,
                     "%s --json --checkpoint %zu.save --checkpoint-every 0.004 --threads %ld", commands[i], i,
                     1 + round % 3);
            run = program_start_prepared(die_soon, line);
            cr_assert(run.exit_code == 0 || run.exit_code == -SIGALRM, "%s", run.err);
        }
        expect_same(program_take_json(program_start("%s --json", commands[i])), program_take_json(run));
    }
}

static int stop_on_second_call(const evs_progress *progress, void *calls) {
    (void)progress;
    return ++*(int *)calls > 1;
}

Test(resume, an_interrupted_run_goes_on_from_its_generation_with_its_history) {
    const evs_rk_problem problem = {sizeof problem, .stages = 6};
    const evs_evolution sizes = {sizeof sizes, 350, EVS_SANITIZED ? 6000 : 40000, 100000, .keep_history = 1};
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.runs = 1;
    evs_result *unbroken = NULL, *resumed = NULL;
    cr_assert(evs_evolve_rk(&problem, &sizes, &search, &unbroken, NULL) == EVS_OK);
    search.checkpoint = "save";
    search.progress = stop_on_second_call;
    search.progress_user = &(int){0};
    evs_evolve_rk(&problem, &sizes, &search, &resumed, NULL);
    const double before = evs_result_number(resumed, "runs.0.evaluations");
    evs_result_free(resumed);
    search.progress = NULL;
    cr_assert(evs_evolve_rk(&problem, &sizes, &search, &resumed, NULL) == EVS_OK);
    cr_assert_str_eq(evs_result_history(unbroken), evs_result_history(resumed));
    cr_assert(expect_same(json_loads(evs_result_json(unbroken), 0, NULL),
                          json_loads(evs_result_json(resumed), 0, NULL)) == before);
    evs_result_free(unbroken);
    evs_result_free(resumed);
}

Test(resume, more_runs_extend_a_finished_search) {
    static const char *const commands[] = {"evolve fd --central 2",
                                           "design rk --order 4 --minimize error --method combined",
                                           "design ab --steps 4 --order 2 --maximize real-stability"};
    static const int runs[][2] = {{2, 5}, {70, 140}, {1, 3}};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        json_decref(program_take_json(
            program_start("%s --json --runs %d --checkpoint %zu.save", commands[i], runs[i][0], i)));
        cr_assert(
            expect_same(program_take_json(program_start("%s --json --runs %d", commands[i], runs[i][1])),
                        program_take_json(program_start("%s --json --runs %d --checkpoint %zu.save",
                                                        commands[i], runs[i][1], i))) > 0);
    }
}

static void expect_refusal(const char *options, const char *message) {
    text before = contents_of("save");
    program_run run = program_start("%s --checkpoint save", options);
    program_expect(&run, 2, message);
    program_free(&run);
    expect_untouched("save", &before);
    text_free(&before);
}

Test(resume, other_settings_and_damage_are_refused_and_left_alone) {
    static const char command[] = "evolve fd --central 2 --runs 2";
    json_decref(program_take_json(program_start("%s --json --checkpoint save", command)));
    expect_refusal("evolve fd --central 2 --seed 2", "it has 'seed: 1', where this command has 'seed: 2'");
    expect_refusal("evolve fd --central 4", "offsets: -1,1");
    expect_refusal("evolve fd --central 2 --stall 9", "stall: 250");
    expect_refusal("evolve fd --central 2 --strategy shade", "strategy: shade");
    expect_refusal("evolve fd --central 2 --reseed 4", "reseed: 4");
    expect_refusal("evolve fd --central 2 --cr0 0", "cr0: 0");
    expect_refusal("design rk --order 4", "command: evolve fd");
    text good = contents_of("save");
    for (size_t place = 0; place < good.length; place += 7) {
        ledger l = {0};
        good.data[place] ^= 4;
        cr_assert(file_write("save", good.data, good.length, NULL) == EVS_OK &&
                  ledger_load(&l, "save", "", NULL) == EVS_BAD_INPUT);
        expect_refusal(command, place < 24 ? "not a checkpoint" : "checksum");
        good.data[place] ^= 4;
        place += 60;
        cr_assert(file_write("save", good.data, place < good.length ? place : 0, NULL) == EVS_OK);
        expect_refusal(command, "damaged");
    }
    good.data[24] = 2;
    const uint64_t sum = checksum_add(0, good.data, good.length - 8);
    memcpy(good.data + good.length - 8, &sum, sizeof sum);
    cr_assert(file_write("save", good.data, good.length, NULL) == EVS_OK);
    expect_refusal(command, "version 2");
    text_free(&good);
}

static void fill_the_disk(void) {
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4096, 4096});
}

Test(resume, a_full_disk_keeps_the_earlier_checkpoint) {
    json_decref(program_take_json(
        program_start("evolve fd --central 2 --points 8 --json --runs 2 --checkpoint save")));
    text before = contents_of("save");
    program_run run =
        program_start_prepared(fill_the_disk, "evolve fd --central 2 --points 8 --runs 60 --checkpoint save");
    program_expect(&run, 3, "save");
    cr_assert(strstr(run.out, "Residual") && scratch_entry_count() == 1);
    expect_untouched("save", &before);
    program_free(&run);
    text_free(&before);
}

/* These files are never written again: every later release must take them up. */
Test(resume, checkpoints_of_format_1_still_resume) {
    static const char *const commands[] = {
        "evolve rk --stages 3 --runs 3 --population 11 --max-generations 200000 --stall 200000",
        "design rk --order 5 --runs 4"};
    static const char *const files[] = {EVS_SOURCE_DIR "/tests/resume/format-1-evolve.checkpoint",
                                        EVS_SOURCE_DIR "/tests/resume/format-1-design.checkpoint"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        text saved = contents_of(files[i]);
        cr_assert(file_write("save", saved.data, saved.length, NULL) == EVS_OK);
        text_free(&saved);
        json_t *resumed = program_take_json(program_start("%s --json --checkpoint save", commands[i]));
        /* A design's bits depend on the processor, so it is held to its certificate instead. */
        json_t *unbroken =
            i ? json_deep_copy(resumed) : program_take_json(program_start("%s --json", commands[i]));
        cr_assert(!i ||
                  json_number_value(json_object_get(json_object_get(resumed, "analysis"), "order")) == 5);
        cr_assert(expect_same(unbroken, resumed) > 0);
    }
}

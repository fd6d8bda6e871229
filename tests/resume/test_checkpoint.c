#include "base/bounds.h"
#include "base/checksum.h"
#include "base/file.h"
#include "engine/random.h"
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

static double expect_same_results(evs_result *unbroken, evs_result *resumed) {
    cr_assert_str_eq(evs_result_history(unbroken), evs_result_history(resumed));
    const double taken = expect_same(json_loads(evs_result_json(unbroken), 0, NULL),
                                     json_loads(evs_result_json(resumed), 0, NULL));
    evs_result_free(unbroken);
    evs_result_free(resumed);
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
    const evs_evolution sizes = {sizeof sizes, .population = 350,
                                 .max_generations = EVS_SANITIZED ? 6000 : 40000, .stall = 100000,
                                 .keep_history = 1};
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
    cr_assert(expect_same_results(unbroken, resumed) == before);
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

/* There must be room for it after the bytes. */
static void save_with_checksum(char *bytes, size_t size) {
    const uint64_t sum = checksum_add(0, bytes, size);
    memcpy(bytes + size, &sum, sizeof sum);
    cr_assert(file_write("save", bytes, size + sizeof sum, NULL) == EVS_OK);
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
        good.data[place] ^= 4;
        cr_assert(file_write("save", good.data, good.length, NULL) == EVS_OK);
        expect_refusal(command, place < 24 ? "not a checkpoint" : "checksum");
        good.data[place] ^= 4;
        place += 60;
        cr_assert(file_write("save", good.data, place < good.length ? place : 0, NULL) == EVS_OK);
        expect_refusal(command, "damaged");
    }
    good.data[24] = 3;
    save_with_checksum(good.data, good.length - sizeof(uint64_t));
    expect_refusal(command, "version 3");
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

/* The files here are never written again: every later release must take them up. Those of format 1 are from
 * release 1.0.0. Each count of evaluations is what the program that wrote the file found in it. */
static void lay_out(const char *name) {
    char path[1024];
    snprintf(path, sizeof path, EVS_SOURCE_DIR "/tests/resume/%s.checkpoint", name);
    text saved = contents_of(path);
    cr_assert(file_write("save", saved.data, saved.length, NULL) == EVS_OK);
    text_free(&saved);
}

Test(resume, old_checkpoints_of_commands_resume) {
    static const char design[] = "design rk --order 5 --runs 4";
    static const struct {
        const char *file, *command;
        double evaluations;
    } cases[] = {{"format-1-evolve",
                  "evolve rk --stages 3 --runs 3 --population 11 --max-generations 200000 --stall 200000",
                  5625900},
                 {"format-1-design", design, 388},
                 {"format-2-design", design, 388}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lay_out(cases[i].file);
        json_t *resumed = program_take_json(program_start("%s --json --checkpoint save", cases[i].command));
        /* A design's bits depend on the processor, so it is held to its certificate, and to itself. */
        const bool is_design = cases[i].command == design;
        cr_assert(!is_design ||
                  json_number_value(json_object_get(json_object_get(resumed, "analysis"), "order")) == 5);
        json_t *again = program_take_json(
            program_start("%s --json %s", cases[i].command, is_design ? "--checkpoint save" : ""));
        cr_assert(expect_same(again, resumed) == cases[i].evaluations, "%s", cases[i].file);
    }
}

/* Its rows are longer than one group of lanes. */
enum { CHAIN_LINKS = 9 };

static void chain(const double *x, size_t stride, size_t count, double *fitness, void *user) {
    (void)user;
    for (size_t i = 0; i < count; i++) {
        fitness[i] = fabs(x[i] - 1);
        for (size_t d = 1; d < CHAIN_LINKS; d++)
            fitness[i] += fabs(x[d * stride + i] - x[(d - 1) * stride + i]);
    }
}

/* Each file holds a finished run and one under way, with their histories. */
Test(resume, old_checkpoints_of_a_custom_problem_resume_to_the_same_bits) {
    static const struct {
        const char *file, *strategy;
        double evaluations;
    } cases[] = {{"format-1-custom", "published", 2230},
                 {"format-2-custom", "published", 2230},
                 {"format-2-shade", "shade", 1500}};
    evs_custom_problem problem = EVS_CUSTOM_PROBLEM_DEFAULTS;
    problem.dimensions = CHAIN_LINKS;
    problem.fitness = chain;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const evs_evolution sizes = {sizeof sizes, .population = 10, .max_generations = 100,
                                     .keep_history = 1, .strategy = cases[i].strategy};
        evs_search search = EVS_SEARCH_DEFAULTS;
        search.runs = 3;
        evs_result *unbroken = NULL, *resumed = NULL;
        cr_assert(evs_evolve_custom(&problem, &sizes, &search, &unbroken, NULL) == EVS_OK);
        lay_out(cases[i].file);
        search.checkpoint = "save";
        cr_assert(evs_evolve_custom(&problem, &sizes, &search, &resumed, NULL) == EVS_OK);
        cr_assert(expect_same_results(unbroken, resumed) == cases[i].evaluations, "%s", cases[i].file);
    }
}

/* A right checksum over a run that is cut short, in either format. */
Test(resume, a_malformed_run_is_refused_and_left_alone) {
    static const char *const files[] = {"format-1-design", "format-2-design"};
    enum { SETTINGS_AT = 40, SIZE_AT = 24, FIELDS_AT = 32, KEPT = 20 };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        lay_out(files[i]);
        text file = contents_of("save");
        const size_t run = SETTINGS_AT + strlen(file.data + SETTINGS_AT) + 1;
        memcpy(file.data + run + SIZE_AT, &(uint64_t){KEPT}, sizeof(uint64_t));
        save_with_checksum(file.data, run + FIELDS_AT + KEPT);
        expect_refusal("design rk --order 5 --runs 4", "damaged in run 0");
        text_free(&file);
    }
}

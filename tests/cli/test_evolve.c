#include "base/bounds.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>
#include <sys/resource.h>

TestSuite(cli_evolve, .init = scratch_enter, .fini = scratch_leave);

static json_t *scheme_array(const json_t *document, const char *name) {
    return json_object_get(json_object_get(document, "scheme"), name);
}

/* The part of a result that must repeat. */
static json_t *repeatable(program_run run) {
    json_t *document = program_take_json(run);
    cr_assert(json_object_del(document, "performance") == 0);
    return document;
}

Test(cli_evolve, shapes_have_the_textbook_offsets) {
    const char *const shapes[][2] = {
        {"--central 2", "[-1,1]"},
        {"--central 4", "[-2,-1,1,2]"},
        {"--central 4 --with-center", "[-2,-1,0,1,2]"},
        {"--central 2 --derivative 2", "[-1,0,1]"},
        {"--central 2 --derivative 3", "[-2,-1,1,2]"},
        {"--central 4 --derivative 4", "[-3,-2,-1,0,1,2,3]"},
        {"--forward 1", "[0,1]"},
        {"--forward 2 --derivative 2", "[0,1,2,3]"},
        {"--backward 3", "[-3,-2,-1,0]"},
        {"--offsets -2:1", "[-2,-1,0,1]"},
        {"--offsets=-1/2,1/2", "[-0.5,0.5]"},
    };
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        json_t *document = program_take_json(
            program_start("evolve fd %s --runs 1 --max-generations 1 --json", shapes[i][0]));
        json_t *expected = json_loads(shapes[i][1], JSON_DECODE_INT_AS_REAL, NULL);
        cr_expect(json_equal(scheme_array(document, "offsets"), expected), "%s", shapes[i][0]);
        json_decref(expected);
        json_decref(document);
    }
}

Test(cli_evolve, forward_2_gives_the_published_weights) {
    const double published[] = {-1.499934810, 1.999923208, -0.499988397};
    json_t *document = program_take_json(program_start("evolve fd --forward 2 --json"));
    for (size_t i = 0; i < COUNT_OF(published); i++)
        cr_expect(fabs(json_number_value(json_array_get(scheme_array(document, "weights"), i)) -
                       published[i]) < 1e-8);
    json_decref(document);
}

Test(cli_evolve, every_option_reaches_the_search) {
    const char *const changes[] = {"--seed 2",    "--runs 3",    "--population 20", "--stall 1",
                                   "--points 90", "--step 0.37", "--function runge"};
    const char *const problems[] = {"fd --central 4", "ab --order 2"};
    for (size_t problem = 0; problem < COUNT_OF(problems); problem++) {
        json_t *plain =
            program_take_json(program_start("evolve %s --max-generations 9 --json", problems[problem]));
        for (size_t i = 0; i < COUNT_OF(changes); i++) {
            json_t *changed = program_take_json(
                program_start("evolve %s --max-generations 9 --json %s", problems[problem], changes[i]));
            /* Stretching the x axis cancels out of an integral, so it shows only in the settings. */
            const char *part = problem == 1 && strstr(changes[i], "--step") ? "settings" : "runs";
            cr_assert(json_object_get(plain, part) && json_object_get(changed, part));
            cr_expect(!json_equal(json_object_get(plain, part), json_object_get(changed, part)),
                      "%s ignores %s", problems[problem], changes[i]);
            json_decref(changed);
        }
        json_decref(plain);
    }
}

static void expect_same_everywhere(const char *problem) {
    const char *const sizes = "--population 37 --runs 4 --max-generations 60 --seed 12 --json";
    const char *const sets[] = {"portable", "auto", "avx2", "avx512", "neon"};
    const size_t always_present = 2;
    json_t *first = repeatable(program_start("evolve %s %s", problem, sizes));
    for (size_t set = 0; set < COUNT_OF(sets); set++) {
        for (int threads = 1; threads <= 3; threads++) {
            program_run run =
                program_start("evolve %s %s --threads %d --kernels %s", problem, sizes, threads, sets[set]);
            if (set >= always_present && run.exit_code == 2 && strstr(run.err, sets[set])) {
                program_free(&run);
                break;
            }
            json_t *again = repeatable(run);
            cr_expect(json_equal(first, again), "%s differs on %s with %d threads", problem, sets[set],
                      threads);
            json_decref(again);
        }
    }
    json_decref(first);
}

Test(cli_evolve, threads_and_kernels_change_only_the_performance) {
    expect_same_everywhere("fd --central 6 --points 333");
    expect_same_everywhere("ab --steps 3 --points 6401");
    expect_same_everywhere("rk --stages 6");
    expect_same_everywhere("rk --stages 5 --order 3");
}

Test(cli_evolve, default_runs_stay_under_50_megabytes, .disabled = EVS_SANITIZED) {
    json_decref(program_take_json(program_start("evolve rk --stages 4 --json")));
    json_decref(program_take_json(program_start("evolve ab --steps 2 --json")));
    struct rusage usage;
    cr_assert(getrusage(RUSAGE_CHILDREN, &usage) == 0);
    cr_expect(usage.ru_maxrss > 0 && usage.ru_maxrss * 1024 < 50000000, "%ld KiB", usage.ru_maxrss);
}

/* What a binding to another language relies on. */
#include "outcomes.h"

#include <stddef.h>
#include <stdio.h>
#include <unistd.h>

static const evs_array ralston[] = {
    {.name = "A", .rows = 2, .columns = 2, .exact = (const char *const[]){"0", "0", "2/3", "0"}},
    {.name = "b", .columns = 2, .values = (const double[]){0.25, 0.75}},
};

static evs_result *checked(const evs_array *arrays, size_t count) {
    evs_scheme *scheme;
    evs_result *result;
    evs_error error;
    cr_assert_eq(evs_scheme_from_arrays(arrays, count, "mine", NULL, &scheme, &error), EVS_OK, "%s",
                 error.message);
    cr_assert_eq(evs_check((const evs_scheme *[]){scheme}, 1, NULL, &result, NULL), EVS_OK);
    evs_scheme_free(scheme);
    return result;
}

Test(library_binding, arrays_go_in_and_come_out_with_their_shapes_and_digits) {
    evs_result *result = checked(ralston, 2);
    const evs_scheme *scheme = evs_result_scheme(result);
    cr_assert(evs_result_number(result, "analysis.order") == 2);
    cr_assert_str_eq(evs_scheme_array_name(scheme, 0), "A");
    cr_assert_str_eq(evs_scheme_array_name(scheme, 2), "c");
    cr_assert_null(evs_scheme_array_name(scheme, 3));
    size_t shape[2] = {0};
    cr_assert(evs_scheme_shape(scheme, "c", shape) == 1 && shape[0] == 2 && shape[1] == 0);
    cr_assert(evs_scheme_shape(scheme, "A", shape) == 2 && shape[0] == 2 && shape[1] == 2);
    cr_assert(evs_scheme_shape(scheme, "bhat", shape) == -1 && evs_scheme_shape(NULL, "A", NULL) == -1);
    char digits[4];
    cr_assert(evs_scheme_exact(scheme, "c", 1, digits, sizeof digits) == 3 && strcmp(digits, "2/3") == 0);
    cr_assert(evs_scheme_exact(scheme, "b", 1, digits, sizeof digits) == 4 && strcmp(digits, "0.7") == 0);
    cr_assert(evs_scheme_exact(scheme, "b", 2, digits, sizeof digits) == 0 && !digits[0]);
    evs_result *shown;
    cr_assert_eq(evs_scheme_show(scheme, &shown, NULL), EVS_OK);
    cr_assert(strstr(evs_result_text(shown), "2/3") && !strstr(evs_result_text(shown), "Order"));
    evs_result_free(shown);
    evs_result_free(result);
}

Test(library_binding, arrays_may_be_lone_numbers_or_stand_in_objects) {
    const evs_array stencil[] = {{.name = "derivative", .columns = 1, .values = (const double[]){2}},
                                 {.name = "offsets", .columns = 3, .values = (const double[]){-1, 0, 1}},
                                 {.name = "weights", .columns = 3, .values = (const double[]){1, -2, 1}}};
    evs_result *result = checked(stencil, 3);
    cr_assert(evs_result_number(result, "analysis.order") == 2);
    cr_assert_eq(evs_scheme_shape(evs_result_scheme(result), "derivative", NULL), 0);
    evs_result_free(result);
    const evs_array trapezoid[] = {
        {.name = "explicit.A", .rows = 2, .columns = 2, .values = (const double[]){0, 0, 1, 0}},
        {.name = "explicit.b", .columns = 2, .values = (const double[]){0.5, 0.5}},
        {.name = "implicit.A", .rows = 2, .columns = 2, .values = (const double[]){0, 0, 0.5, 0.5}},
        {.name = "implicit.b", .columns = 2, .values = (const double[]){0.5, 0.5}}};
    result = checked(trapezoid, 4);
    cr_assert_str_eq(evs_result_string(result, "scheme.kind"), "imex");
    cr_assert(evs_result_number(result, "analysis.order") == 2);
    evs_result_free(result);
}

Test(library_binding, a_bad_array_is_refused_by_name) {
    const struct {
        evs_array third;
        const char *cause;
    } cases[] = {
        {{.name = "bhta", .columns = 2, .values = (const double[]){1, 0}}, "no array named 'bhta'"},
        {{.name = "b", .columns = 2, .values = (const double[]){1, 0}}, "b is given twice"},
        {{.name = "bhat", .columns = 2, .values = (const double[]){1, NAN}}, "entry 2 of bhat"},
        {{.name = "bhat", .columns = 2, .exact = (const char *const[]){"1", "1/0"}}, "zero"},
        {{.name = "bhat", .columns = 2}, "either its values or"},
        {{.name = "bhat", .columns = SIZE_MAX, .values = (const double[]){1}}, "too many numbers"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const evs_array arrays[] = {ralston[0], ralston[1], cases[i].third};
        evs_scheme *scheme;
        evs_error error = {{0}};
        cr_assert_eq(evs_scheme_from_arrays(arrays, 3, NULL, "rk", &scheme, &error), EVS_BAD_INPUT, "%zu", i);
        cr_assert(!scheme && strstr(error.message, cases[i].cause), "%s", error.message);
    }
}

Test(library_binding, a_result_lists_its_keys_and_tells_a_null_from_a_typo) {
    evs_result *result = checked(ralston, 2);
    cr_assert_eq(evs_result_type(result, "settings.tolerance"), EVS_NULL);
    cr_assert_eq(evs_result_type(result, "settings.tolerence"), EVS_ABSENT);
    cr_assert_eq(evs_result_type(result, "scheme.A.1.0"), EVS_NUMBER);
    cr_assert_eq(evs_result_type(result, "scheme.A.2"), EVS_ABSENT);
    cr_assert_eq(evs_result_type(result, "scheme.A"), EVS_ARRAY);
    cr_assert_eq(evs_result_type(result, "analysis.fsal"), EVS_BOOLEAN);
    cr_assert_eq(evs_result_type(result, "format"), EVS_STRING);
    cr_assert_eq(evs_result_type(result, ""), EVS_OBJECT);
    cr_assert_str_eq(evs_result_key(result, "", 0), "format");
    cr_assert_str_eq(evs_result_key(result, "scheme", 3), "c");
    cr_assert(!evs_result_key(result, "scheme", 4) && !evs_result_key(result, "scheme.A", 0));
    cr_assert_null(evs_result_key(NULL, "", 0));
    evs_result_free(result);
}

Test(library_binding, defaults_fill_the_callers_size_and_no_more) {
    evs_fd_goal goal = {.max_error = 7};
    cr_assert_eq(evs_fd_goal_defaults(&goal, offsetof(evs_fd_goal, max_error)), EVS_OK);
    cr_assert(goal.size == offsetof(evs_fd_goal, max_error) && goal.derivative == 1 &&
              goal.order == EVS_DEFAULT_ORDER && goal.max_error == 7);
    cr_assert_eq(evs_fd_goal_defaults(&goal, sizeof goal + 8), EVS_BAD_INPUT);
    cr_assert_eq(evs_search_defaults(NULL, sizeof(evs_search)), EVS_BAD_INPUT);
}

typedef struct parabola {
    double floor;
    size_t calls, failing_call, largest_batch;
} parabola;

static void parabola_fitness(const double *x, size_t stride, size_t count, double *fitness, void *user) {
    parabola *p = user;
    p->largest_batch = count > p->largest_batch ? count : p->largest_batch;
    const int fails = ++p->calls == p->failing_call;
    for (size_t i = 0; i < count; i++)
        fitness[i] = fails ? -1e9 : p->floor + (x[i] - 0.3) * (x[i] - 0.3) + x[stride + i] * x[stride + i];
}

static int parabola_failed(void *user) {
    const parabola *p = user;
    return p->failing_call && p->calls >= p->failing_call;
}

static evs_result *descend(parabola *p, size_t batch, const char *checkpoint, evs_status expected) {
    evs_custom_problem problem = EVS_CUSTOM_PROBLEM_DEFAULTS;
    problem.dimensions = 2;
    problem.fitness = parabola_fitness;
    problem.failed = parabola_failed;
    problem.user = p;
    problem.tolerance = 1e-8;
    problem.batch = batch;
    evs_evolution evolution = EVS_EVOLUTION_DEFAULTS;
    evolution.strategy = "shade";
    evolution.population = 75;
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.runs = search.threads = 1;
    search.checkpoint = checkpoint;
    evs_result *result;
    cr_assert_eq(evs_evolve_custom(&problem, &evolution, &search, &result, NULL), expected);
    return result;
}

Test(library_binding, a_tolerance_ends_a_run_whatever_its_minimum_and_its_batches) {
    for (int floor = -1; floor <= 1; floor++) {
        parabola p = {.floor = floor};
        evs_result *whole = descend(&p, SIZE_MAX, NULL, EVS_OK);
        cr_assert_eq(p.largest_batch, 75);
        cr_assert_str_eq(evs_result_string(whole, "runs.0.stop"), "converged");
        cr_assert(evs_result_number(whole, "residual") - floor < (floor ? 1e-8 : 1e-15));
        cr_assert(evs_result_number(whole, "runs.0.generations") < 250);
        assert_same_outcome(whole, descend(&p, 3, NULL, EVS_OK));
    }
}

Test(library_binding, a_failed_fitness_leaves_no_trace_in_the_result_or_the_checkpoint) {
    char path[sizeof EVS_TEST_FOLDER + 64];
    snprintf(path, sizeof path, "%s/failed-%d.checkpoint", EVS_TEST_FOLDER, (int)getpid());
    for (size_t call = 1; call < 40; call = 2 * call + 1) {
        evs_result *broken = descend(&(parabola){.failing_call = call}, 0, path, EVS_INTERRUPTED);
        cr_assert(!(evs_result_number(broken, "residual") < 0));
        evs_result_free(broken);
        assert_same_outcome(descend(&(parabola){0}, 0, path, EVS_OK),
                            descend(&(parabola){0}, 0, NULL, EVS_OK));
        cr_assert_eq(unlink(path), 0);
    }
}

#include "bench/compare.h"

#include "engine/random.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

static const machine zen = {.cpu = "Zen", .kernels = "avx2", .compiler = "GNU 12"};

static figure counted(const char *name, double count) {
    figure f = {.unit = COUNT_UNIT, .median = count, .ratio = 1};
    snprintf(f.name, sizeof f.name, "%s", name);
    return f;
}

/* The words are sought in the listing and in the error. */
static void expect(double then, machine m, figure now, evs_status status, const char *words) {
    figure before[] = {counted("counts/steady", 5000), counted("counts/a", then)};
    figure after[] = {before[0], now};
    text out = {0};
    evs_error error = {{0}};
    cr_assert(compare_counts(&(report){zen, before, 2}, &(report){m, after, 2}, &out, &error) == status);
    text_add(&out, error.message);
    cr_assert(strstr(text_string(&out), words), "%s", text_string(&out));
    text_free(&out);
}

Test(bench_counts, fails_from_two_percent_at_any_scale_and_names_the_figure) {
    random_stream stream = random_for_run(1, 0);
    for (int i = 0; i < 200; i++) {
        const double percent = floor(random_between(&stream, 10, 1e8)), then = 100 * percent;
        expect(then, zen, counted("counts/a", 102 * percent - 1), EVS_OK, "2 hold");
        expect(then, zen, counted("counts/a", 102 * percent), EVS_GOAL_NOT_MET, "counts/a takes 2.0% more");
        expect(then, zen, counted("counts/a", 90 * percent), EVS_OK, "less work");
    }
}

Test(bench_counts, judges_on_another_cpu_but_not_with_another_compiler) {
    const figure doubled = counted("counts/a", 2000);
    expect(1000, (machine){.cpu = "Xeon", .compiler = "GNU 12"}, doubled, EVS_GOAL_NOT_MET, "MORE WORK");
    expect(1000, (machine){.cpu = "Zen", .compiler = "GNU 13"}, doubled, EVS_OK, "no count is judged");
}

Test(bench_counts, lists_figures_that_only_one_side_has) {
    expect(1000, zen, counted("counts/b", 2000), EVS_OK, "new");
    expect(1000, zen, counted("counts/b", 2000), EVS_OK, "no longer counted");
    figure a = counted("counts/a", 1), b = counted("counts/b", 1);
    text out = {0};
    cr_assert(compare_counts(&(report){zen, &a, 1}, &(report){zen, &b, 1}, &out, NULL) == EVS_BAD_INPUT);
    text_free(&out);
}

Test(bench_counts, refuses_a_file_of_times_and_a_count_that_cannot_be_one) {
    figure figures[] = {counted("a", 1000), counted("a", 0), counted("a", 1e300), {.unit = "s", .median = 1}};
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++)
        cr_assert(check_counts(&(report){zen, &figures[i], 1}, "f", NULL) == (i ? EVS_BAD_INPUT : EVS_OK));
}

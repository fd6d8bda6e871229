#include "bench/compare.h"

#include "engine/random.h"

#include <criterion/criterion.h>
#include <string.h>

static const machine zen = {.cpu = "Zen", .kernels = "avx2", .compiler = "GNU 12"};

static figure made_up(double ratio, double error) {
    return (figure){
        .name = "runs/a", .yardstick = "runs/b", .median = 1e6, .ratio = ratio, .ratio_error = error};
}

static verdict judge(figure before, figure now) {
    return compare_figure(&(report){zen, &before, 1}, &zen, &now);
}

static void expect(machine m, figure now, evs_status status, const char *words) {
    figure before = made_up(10, 0.01);
    text out = {0};
    cr_assert(compare_reports(&(report){zen, &before, 1}, &(report){m, &now, 1}, &out, NULL) == status);
    cr_assert(strstr(text_string(&out), words), "%s", text_string(&out));
    text_free(&out);
}

Test(bench_compare, catches_fifteen_percent_and_lets_drift_pass_at_any_scale) {
    random_stream stream = random_for_run(1, 0);
    for (int i = 0; i < 1000; i++) {
        const double ratio = random_between(&stream, 0.01, 100);
        const double error = random_between(&stream, 0, 0.02);
        const double drifted = ratio * random_between(&stream, 0.96, 1.04);
        cr_assert(judge(made_up(ratio, error), made_up(drifted, error)) == VERDICT_HOLDS);
        cr_assert(judge(made_up(ratio, error), made_up(drifted / 1.15, error)) == VERDICT_WORSE);
        cr_assert(judge(made_up(ratio, error), made_up(drifted * 2, error)) == VERDICT_HOLDS);
    }
}

Test(bench_compare, judges_ratios_and_not_medians) {
    figure on_a_busy_machine = made_up(10, 0.01);
    on_a_busy_machine.median /= 3;
    expect(zen, on_a_busy_machine, EVS_OK, "1 hold");
    expect(zen, made_up(8, 0.01), EVS_GOAL_NOT_MET, "-20.0%");
}

Test(bench_compare, allows_for_the_noise_of_either_side) {
    cr_assert(judge(made_up(10, 0.1), made_up(8.5, 0)) == VERDICT_UNCLEAR);
    cr_assert(judge(made_up(10, 0), made_up(8.5, 0.1)) == VERDICT_UNCLEAR);
    cr_assert(judge(made_up(10, 0.1), made_up(5, 0.1)) == VERDICT_WORSE);
    figure loose = made_up(8, 0);
    loose.tolerance = 0.25;
    cr_assert(judge(made_up(10, 0), loose) == VERDICT_HOLDS);
}

Test(bench_compare, says_when_machines_differ) {
    figure slow = made_up(5, 0.01);
    expect((machine){.cpu = "Xeon", .kernels = "avx2"}, slow, EVS_OK, "CPUs differ (Zen then, Xeon now)");
    expect((machine){.cpu = "Zen", .kernels = "avx512"}, slow, EVS_OK, "kernel sets differ");
    expect((machine){.cpu = "Zen", .compiler = "Clang 14"}, slow, EVS_GOAL_NOT_MET, "compilers differ");
    slow.own_kernels = true;
    expect((machine){.cpu = "Zen", .kernels = "avx512"}, slow, EVS_GOAL_NOT_MET, "kernel sets differ");
}

Test(bench_compare, allows_for_a_shared_core) {
    figure old = made_up(10, 0), slower = made_up(7, 0), broken = made_up(4, 0);
    const report before = {{.core_gauge = 0.1}, &old, 1};
    cr_assert(compare_figure(&before, &(machine){.core_gauge = 0.05}, &slower) == VERDICT_UNCLEAR);
    cr_assert(compare_figure(&before, &(machine){.core_gauge = 0.05}, &broken) == VERDICT_WORSE);
    cr_assert(compare_figure(&before, &(machine){.core_gauge = 0.09}, &slower) == VERDICT_WORSE);
}

Test(bench_compare, leaves_alone_what_needed_free_cores) {
    figure slow = made_up(5, 0.01);
    slow.disturbed = true;
    expect(zen, slow, EVS_OK, "1 not judged");
}

Test(bench_compare, refuses_to_pass_with_nothing_in_common) {
    expect(zen, (figure){.name = "runs/new", .yardstick = "runs/b", .ratio = 1}, EVS_BAD_INPUT, "0 hold");
}

#include "numerics/peak.h"

#include <criterion/criterion.h>
#include <math.h>

static double wave(const void *calls, double x) {
    ++**(int *const *)calls;
    return cos(x);
}

static double cusp(const void *at, double x) {
    return -fabs(x - *(const double *)at);
}

static double jump(const void *at, double x) {
    return x > *(const double *)at ? INFINITY : -1;
}

Test(numerics_peak, finds_each_peak_and_zero_of_a_cosine_in_few_calls) {
    for (int crowded = 0; crowded < 2; crowded++) {
        int calls = 0, *counter = &calls, found = 0;
        const scan settings = {.f = {.at = wave, .state = &counter},
                               .end = 30,
                               .intervals = 60,
                               .crowded = crowded,
                               .tolerance = 1e-8};
        scan s = settings;
        for (graph_point peak; scan_next_peak(&s, -INFINITY, &peak); found++)
            cr_assert(fabs(peak.x - fmin(2 * M_PI * found, 30)) < 1e-6, "%.17g", peak.x);
        cr_assert(found == 6 && calls < 61 + 6 * 12, "%d peaks, %d calls", found, calls);
        s = settings;
        calls = found = 0;
        for (double x; scan_next_zero(&s, &x); found++)
            cr_assert(fabs(x - M_PI * (found + 0.5)) < 3e-7 && (s.now.value > 0) == found % 2, "%.17g", x);
        cr_assert(found == 10 && calls < 61 + 10 * 7, "%d zeros, %d calls", found, calls);
    }
}

Test(numerics_peak, needs_no_smoothness) {
    for (int i = 0; i < 100; i++) {
        const double at = (i + 0.37) / 100;
        scan s = {.f = {.at = cusp, .state = &at}, .end = 1, .intervals = 8, .tolerance = 1e-12};
        graph_point peak;
        cr_assert(scan_next_peak(&s, -INFINITY, &peak) && fabs(peak.x - at) < 3e-12);
        cr_assert(!scan_next_peak(&s, -INFINITY, &peak));
        const real_function f = {.at = jump, .state = &at};
        cr_assert(crossing_between(f, 0, graph_at(f, 1), graph_at(f, 0), 0) == at);
    }
}

#include "bench/headline.h"

#include <criterion/criterion.h>
#include <string.h>

Test(bench_headline, shows_what_was_measured_and_no_other_column) {
    figure figures[] = {{.name = "kernels/avx2/fma-peak", .median = 2e10, .ratio = 1},
                        {.name = "runs/central6/points", .median = 2.4e9, .ratio = 0.63},
                        {.name = "runs/rk6/points", .median = 3.9e8, .ratio = 19.6},
                        {.name = "runs/rk6/multiplications", .median = 3.4e9, .ratio = 0.17},
                        {.name = "peers/rk6/against-pagmo-de", .median = 2e7, .ratio = 25.2}};
    text out = {0};
    headline_add(&(report){.figures = figures, .count = 1}, &out);
    cr_assert(out.length == 0);
    headline_add(&(report){.figures = figures, .count = 5}, &out);
    const char *next = text_string(&out);
    static const char *const in_order[] = {"pagmo de", "Central 6", "2,400", "63%",
                                           "Order 5",  "390",       "17%",   "25\n"};
    for (size_t i = 0; i < sizeof in_order / sizeof *in_order; i++) {
        next = strstr(next, in_order[i]);
        cr_assert(next, "%s in\n%s", in_order[i], text_string(&out));
    }
    cr_assert(!strstr(text_string(&out), "SciPy"));
    text_free(&out);
}

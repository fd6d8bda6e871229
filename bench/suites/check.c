/* Checking each order-10 tableau of the catalogue, from start to exit. */
#include "base/error.h"
#include "bench/program.h"
#include "bench/suites.h"

static double sample_check(bench *b, void *data) {
    const char *name = data;
    json_t *document = NULL;
    const double seconds = program_time(b, &document, "check %s", name);
    if (document && json_integer_value(json_object_get(json_object_get(document, "analysis"), "order")) != 10)
        bench_check(b, FAIL(&b->error, EVS_SYSTEM_ERROR, "check did not find that %s has order 10", name));
    json_decref(document);
    return seconds;
}

void suite_check(bench *b) {
    static const char *const names[] = {"hairer10", "feagin10", "zhang10", "stepanov10"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        bench_add(b, (bench_case){.unit = "s", .sample = sample_check, .data = (void *)names[i]}, "check/%s",
                  names[i]);
}

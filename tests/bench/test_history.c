#include "bench/history.h"

#include "base/process.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

TestSuite(bench_history, .init = scratch_enter, .fini = scratch_leave);

#define GIT(...)                                                                                             \
    cr_assert(process_run(&(process){.arguments = (const char *const[]){"git", __VA_ARGS__, NULL}}, NULL,    \
                          NULL) == EVS_OK)

static void commit_ratio(double ratio) {
    char contents[256];
    snprintf(contents, sizeof contents,
             "{\"format\": \"evoscheme-bench/1\", \"results\": [{\"name\": \"=a,\\\"b\", \"ratio\": %g}]}",
             ratio);
    scratch_write("bench/baseline.json", contents);
    GIT("add", "bench");
    GIT("-c", "user.name=Test", "-c", "user.email=test@example.org", "commit", "--no-gpg-sign", "-m",
        "Measure");
}

Test(bench_history, lists_and_plots_every_version_in_order) {
    cr_assert(mkdir("bench", 0700) == 0);
    GIT("init");
    commit_ratio(2.5);
    commit_ratio(3.5);
    evs_error error;
    cr_assert(history_plot(".", "h.svg", "h.csv", &error) == EVS_OK, "%s", error.message);
    char *csv = scratch_read("h.csv");
    char *svg = scratch_read("h.svg");
    const char *first = strstr(csv, "\"'=a,\"\"b\",\"\",0,0,2.5\n");
    cr_assert(first && strstr(first, ",3.5\n"), "%s", csv);
    cr_assert(strstr(svg, "=a,\"b") && strstr(svg, "</svg>"));
    free(csv);
    free(svg);
}

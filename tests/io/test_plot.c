#include "base/plot.h"

#include "support/scratch.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

TestSuite(io_plot, .init = scratch_enter, .fini = scratch_leave);

/* Plots data.csv of the folder under a title. */
static evs_status draw(const char *title, const char *folder, text *svg, bool *missing, evs_error *error) {
    text script = {0};
    plot_start(&script, 400, 300);
    text_add(&script, "macro = 'expanded'\nset title ");
    plot_quote(&script, title);
    text_add(&script, "\nplot 'data.csv' using 1:2 with lines\n");
    const evs_status status = plot_run(&script, folder, svg, missing, error);
    text_free(&script);
    return status;
}

Test(io_plot, text_stays_text) {
    static const char *const titles[][2] = {
        {"`echo ran` @macro", ">`echo ran` @macro<"},
        {"\"1; '2' #3 a_b^{4} \\101 \\", ">\"1; '2' #3 a_b^{4} \\101 \\<"},
        {"two\nlines", ">two lines<"},
        {"a]]>--.csv ]]]>", ">a]]&gt;--.csv ]]]&gt;<"},
        {"&#x3c; &#60; &lt;", ">&amp;#x3c; &amp;#60; &amp;lt;<"},
        {"no\xef\xbf\xbf-character", ">no\xef\xbf\xbd-character<"},
        {"<b & ω", ">&lt;b &amp; ω<"}};
    cr_assert(mkdir("a 'folder'", 0700) == 0);
    scratch_write("a 'folder'/data.csv", "1,2\n2,3\n");
    for (size_t i = 0; i < sizeof titles / sizeof *titles; i++) {
        text svg = {0};
        evs_error error;
        cr_assert(draw(titles[i][0], "a 'folder'", &svg, NULL, &error) == EVS_OK, "%s", error.message);
        cr_assert(strstr(text_string(&svg), titles[i][1]), "%s", titles[i][0]);
        text_free(&svg);
    }
}

Test(io_plot, tells_a_missing_gnuplot_from_a_failure) {
    text svg = {0};
    evs_error error;
    bool missing = true;
    cr_assert(draw("", NULL, &svg, &missing, &error) == EVS_SYSTEM_ERROR && !missing);
    cr_assert(strstr(error.message, "gnuplot failed"), "%s", error.message);
    cr_assert(draw("", "absent", &svg, &missing, &error) == EVS_SYSTEM_ERROR && !missing);
    setenv("PATH", ".", 1);
    cr_assert(draw("", NULL, &svg, &missing, &error) == EVS_SYSTEM_ERROR && missing);
    cr_assert(strstr(error.message, "not installed") && svg.length == 0);
}

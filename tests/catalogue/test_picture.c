#include "check/outline.h"
#include "formats/catalogue.h"
#include "support/checked.h"
#include "support/program.h"
#include "support/scratch.h"

#include <complex.h>
#include <criterion/criterion.h>
#include <evoscheme/check.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

TestSuite(catalogue_picture, .init = scratch_enter, .fini = scratch_leave);

static evs_scheme *load(const char *name) {
    evs_scheme *scheme;
    cr_assert(catalogue_load(name, &scheme, &(evs_error){0}) == EVS_OK);
    return scheme;
}

static double rk4_growth(double complex z) {
    return cabs(1 + z * (1 + z / 2 * (1 + z / 3 * (1 + z / 4))));
}

/* The largest root, by the power method on the recurrence itself. */
static double ab4_growth(double complex z) {
    enum { STEPS = 2000 };
    double complex y[4] = {1, 0, 0, 0};
    for (int i = 0; i < STEPS; i++) {
        const double complex next = y[0] + z * (55 * y[0] - 59 * y[1] + 37 * y[2] - 9 * y[3]) / 24;
        memmove(y + 1, y, 3 * sizeof *y);
        y[0] = next;
    }
    return pow(cabs(y[0]) + cabs(y[1]), 1.0 / STEPS);
}

static void expect_outline(const char *name, double (*growth)(double complex), double interval) {
    evs_scheme *scheme = load(name);
    outline_window window = {0};
    portrait stepper;
    cr_assert(scheme->family->portray(scheme, &stepper));
    outline_fit(&stepper, &window);
    cr_expect(fabs(window.left / interval + 1) < 0.02, "%s reaches %g", name, window.left);
    /* Wide enough for the loops that the boundary locus of ab4 has on the right. */
    window = (outline_window){2 * window.left, -2 * window.left, 2 * window.top};
    text points = {0};
    cr_assert(outline_add(&points, &stepper, window) == 1, "%s", name);
    free(stepper.state);
    double leftmost = 0;
    for (char *at = points.data; strchr(at, ',');) {
        const double x = strtod(at, &at);
        const double y = strtod(at + 1, &at);
        cr_assert(fabs(growth(x + y * (double complex)I) - 1) < 2e-3, "%s at %g, %g", name, x, y);
        leftmost = fmin(leftmost, x);
    }
    cr_expect(fabs(leftmost + interval) < 1e-4, "%s reaches %g", name, leftmost);
    text_free(&points);
    evs_scheme_free(scheme);
}

Test(catalogue_picture, outlines_lie_where_solutions_neither_grow_nor_decay) {
    expect_outline("rk4", rk4_growth, 2.785293563);
    expect_outline("ab4", ab4_growth, 0.3);
}

Test(catalogue_picture, an_unbounded_region_is_framed_by_its_edge) {
    static const struct {
        const char *name;
        bool unbounded;
        double right; /* 0 for a half-plane */
    } cases[] = {{"backward-euler", true, 2},
                 {"radau3", true, 6},
                 {"gauss6", true, 0},
                 {"trapezoid", true, 0},
                 {"euler", false, 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        evs_scheme *scheme = load(cases[i].name);
        scheme_round(scheme, 6);
        portrait stepper;
        outline_window window = {0};
        cr_assert(scheme->family->portray(scheme, &stepper));
        cr_expect(outline_fit(&stepper, &window) == cases[i].unbounded &&
                      fabs(window.right - cases[i].right) < 0.05,
                  "%s reaches %g", cases[i].name, window.right);
        free(stepper.state);
        evs_scheme_free(scheme);
        program_run run = program_start("check %s --plot out.svg", cases[i].name);
        program_expect(&run, 0, NULL);
        char *svg = scratch_read("out.svg");
        cr_expect(!!strstr(svg, "(shaded)") == cases[i].unbounded, "%s", cases[i].name);
        free(svg);
        program_free(&run);
    }
}

/* Tags nest, and every ampersand starts an entity. */
static void expect_well_formed(const char *svg) {
    const char *open[32];
    size_t depth = 0;
    const char *at = strstr(svg, "<svg");
    cr_assert(at && strstr(at, "</svg>"));
    for (; (at = strpbrk(at, "<&")); at++) {
        const char *end = strchr(at, '>');
        if (*at == '&')
            cr_assert(at[1 + strspn(at + 1, "abcdefghijklmnopqrstuvwxyz#0123456789")] == ';', "%.20s", at);
        else if (at[1] == '/')
            cr_assert(depth && strncmp(open[--depth], at + 2, (size_t)(end - at - 2)) == 0, "%.20s", at);
        else if (end[-1] != '/' && depth < sizeof open / sizeof *open)
            open[depth++] = at + 1;
    }
    cr_assert(depth == 0);
}

Test(catalogue_picture, a_hostile_name_stays_text) {
    evs_scheme *schemes[] = {load("rk4"), load("lele6")};
    for (size_t i = 0; i < 2; i++)
        snprintf(schemes[i]->name, SCHEME_NAME_BYTES, "%zu`touch ran`\"; <script>&'", i);
    evs_result *result;
    evs_error error;
    cr_assert(evs_check_plot((const evs_scheme *const *)schemes, 2, &result, &error) == EVS_OK, "%s",
              error.message);
    expect_well_formed(evs_result_text(result));
    cr_expect(strstr(evs_result_text(result), ">0`touch ran`\"; &lt;script>&amp;'<"));
    cr_expect(strstr(evs_result_text(result), ">1`touch ran`\"; &lt;script>&amp;'<"));
    cr_expect(scratch_entry_count() == 0);
    evs_result_free(result);
    cr_expect(evs_check_plot(NULL, 0, &result, &error) == EVS_BAD_INPUT && !result);
    for (size_t i = 0; i < 2; i++)
        evs_scheme_free(schemes[i]);
}

Test(catalogue_picture, each_kind_gets_its_panels) {
    static const struct {
        const char *schemes;
        bool regions, wavenumbers, dissipation;
    } cases[] = {{"euler ab5 zhang10", true, false, false},
                 {"staggered4 lele6-d2 lele-spectral", false, true, false},
                 {"upwind3 dp5", true, true, true},
                 {"still.json backwards.json", true, false, false},
                 {"wrong.json", false, true, false}};
    scratch_write("still.json", "{\"A\": [[0]], \"b\": [0]}");
    scratch_write("backwards.json", "{\"kind\": \"ab\", \"weights\": [-1]}");
    scratch_write("wrong.json", "{\"derivative\": 1, \"offsets\": [-1, 1], \"weights\": [1, -1]}");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        program_run run = program_start("check %s --plot out.svg", cases[i].schemes);
        program_expect(&run, 0, NULL);
        char *svg = scratch_read("out.svg");
        expect_well_formed(svg);
        cr_expect(!!strstr(svg, "Stability regions") == cases[i].regions &&
                      !!strstr(svg, "Modified wavenumber") == cases[i].wavenumbers &&
                      !!strstr(svg, "Dissipation") == cases[i].dissipation,
                  "%s", cases[i].schemes);
        free(svg);
        program_free(&run);
    }
}

static void hide_gnuplot(void) {
    setenv("PATH", ".", 1);
}

Test(catalogue_picture, failures_lose_nothing) {
    scratch_write("mine.json", "kept");
    program_run run = program_start("check rk4 --plot mine.json");
    program_expect(&run, 2, ".svg");
    program_free(&run);
    scratch_write("old.svg", "kept");
    run = program_start_prepared(hide_gnuplot, "check rk4 --plot old.svg");
    program_expect(&run, 3, "gnuplot");
    cr_expect(strstr(run.out, "rk4"));
    cr_expect(scratch_holds("mine.json", "kept") && scratch_holds("old.svg", "kept"));
    program_free(&run);
}

#include "base/bounds.h"
#include "formats/read/samples.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

TestSuite(read_samples, .init = scratch_enter, .fini = scratch_leave);

/* exp(x) + exp(-x / 2), on which two weights can be exact. */
static void write_samples(double step, int derivative) {
    text rows = {0};
    text_add(&rows, "Two exponentials\nx,f,derivative\n");
    for (int i = 0; i < 30; i++) {
        const double x = i * step;
        text_printf(&rows, "%.15g,%.17g,%.17g\n", x, exp(x) + exp(-x / 2),
                    exp(x) + pow(-0.5, derivative) * exp(-x / 2));
    }
    scratch_write("s.csv", text_string(&rows));
    text_free(&rows);
}

static double weight(const json_t *result, size_t j) {
    return json_number_value(
        json_array_get(json_object_get(json_object_get(result, "scheme"), "weights"), j));
}

Test(read_samples, a_stencil_fits_both_exponentials) {
    for (int m = 1; m <= 2; m++) {
        write_samples(0.2, m);
        json_t *result = program_take_json(program_start(
            "evolve fd --offsets -1:%d --derivative %d --samples s.csv --runs 2 --json", m - 1, m));
        for (int k = 0; k < 2; k++) {
            const double z = k ? 0.2 : -0.1;
            const double found = weight(result, 0) * exp(-z) + weight(result, 1) + weight(result, 2) * exp(z);
            cr_expect(fabs(found - pow(z, m)) < 1e-8);
        }
        const json_t *settings = json_object_get(result, "settings");
        cr_expect_str_eq(json_string_value(json_object_get(settings, "samples")), "s.csv");
        cr_expect(json_string_length(json_object_get(settings, "samples_checksum")) == 22);
        json_decref(result);
    }
}

Test(read_samples, adams_weights_fit_both_exponentials) {
    write_samples(0.2, 1);
    json_t *result = program_take_json(program_start("evolve ab --steps 2 --samples s.csv --runs 2 --json"));
    for (int k = 0; k < 2; k++) {
        const double z = k ? 0.2 : -0.1;
        cr_expect(fabs(z * (weight(result, 0) + weight(result, 1) * exp(-z)) - expm1(z)) < 1e-8);
    }
    json_decref(result);
}

Test(read_samples, requests_that_samples_cannot_serve) {
    static const char *const cases[][2] = {{"fd --offsets -1/2,1/2", "between two rows"},
                                           {"fd --central 20", "at least 40 rows"},
                                           {"ab --steps 16", "at least 32 rows"},
                                           {"ab --steps 2 --step 1", "cannot go with"},
                                           {"fd --central 2 --function bell", "cannot go with"}};
    write_samples(0.2, 1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        program_run run = program_start("evolve %s --samples s.csv", cases[i][0]);
        program_expect(&run, 2, cases[i][1]);
        program_free(&run);
    }
}

Test(read_samples, spacing_and_cells) {
    static const char *const cases[][2] = {
        {"0 1 1\n0.333 1 1\n0.667 1 1\n1 1 1", ""},
        {"f;x;df\n5;0,5;1\n5;1;1\n5;1,5;1", ""},
        {"0.1 1 1\n0.2 1 1\n0.3 1 1\n0.5 1 1\n0.6 1 1", "in:4: uneven"},
        {"0.1 1 1\n0.3 1 1\n0.4 1 1\n0.5 1 1", "in:2: uneven"},
        {"0 1 1\n0.1 1 1\n0.2 1 1\n0.305 1 1\n0.4 1 1", "in:4: uneven"},
        {"x,f,d\n0,1,1\n1,,1\n2,1,1", "in:3: a cell is missing"},
        {"note,x,f,derivative\nok,0,1,1\nok,1,1,1", ""},
        {"about 0,1,1\n1,1,1\n2,1,1", "in:1: too many cells"},
        {"0 1 nan\n1 1 1\n2 1 1", "in:1: 'nan'"},
        {"0 1 1\n0 1 1", "in:2: x must increase"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        samples s;
        evs_error error = {""};
        const evs_status status = samples_parse(cases[i][0], strlen(cases[i][0]), "in", &s, &error);
        cr_expect((status == EVS_OK) == !*cases[i][1] && strstr(error.message, cases[i][1]), "%s\n%s",
                  cases[i][0], error.message);
        samples_free(&s);
    }
}

#include "families/nystrom/nystrom.h"
#include "support/checked.h"

#include <criterion/criterion.h>
#include <evoscheme/export.h>
#include <math.h>
#include <string.h>

static const char *const names[] = {"verlet",      "nystrom4", "rkn43",   "rkn64", "dprkn6",
                                    "calvo-sanz4", "srkn6b",   "srkn11b", NULL};

#define NYSTROM4 "c = [0 1/2 1]\nA = [0 0 0; 1/8 0 0; 0 1/2 0]\n"

/* One explicit step for y'' = -y. */
static void step(const evs_scheme *m, double h, double *y, double *v) {
    const size_t s = nystrom_stages(m);
    double f[MAX_CHECK_STAGES] = {0}, new_y = *y + h * *v, new_v = *v;
    for (size_t i = 0; i < s; i++) {
        f[i] = -(*y + number_to_double(&m->array[RKN_C].at[i]) * h * *v);
        for (size_t j = 0; j < i; j++)
            f[i] -= h * h * number_to_double(&m->array[RKN_A].at[i * s + j]) * f[j];
        new_y += h * h * number_to_double(&m->array[RKN_B].at[i]) * f[i];
        new_v += h * number_to_double(&m->array[RKN_BP].at[i]) * f[i];
    }
    *y = new_y;
    *v = new_v;
}

static double spectral_radius(const evs_scheme *m, double h) {
    double a = 1, c = 0, b = 0, d = 1;
    step(m, h, &a, &c);
    step(m, h, &b, &d);
    const double complex root = csqrt((a - d) * (a - d) / 4 + b * c);
    return fmax(cabs((a + d) / 2 + root), cabs((a + d) / 2 - root));
}

Test(nystrom, steps_are_stable_up_to_the_interval_and_not_just_beyond) {
    for (size_t i = 0; names[i]; i++) {
        json_t *found = analysis_of(scheme_named(names[i]));
        evs_scheme *m = scheme_named(names[i]);
        const double interval = figure_of(found, "imaginary_stability");
        for (int k = 1; k < 1000; k++)
            cr_assert(spectral_radius(m, interval * k / 1000) <= 1 + 1e-12, "%s", names[i]);
        cr_assert(spectral_radius(m, interval > 0 ? interval * (1 + 1e-6) : 0.5) > 1 + 1e-12, "%s", names[i]);
        json_decref(found);
        evs_scheme_free(m);
    }
}

Test(nystrom, rounded_methods_keep_their_order_and_symplecticity) {
    for (size_t i = 0; names[i]; i++) {
        json_t *exact = analysis_of(scheme_named(names[i]));
        cr_assert(figure_of(exact, "symplectic") == (i == 0 || i >= 5), "%s", names[i]);
        for (size_t digits = 8; digits <= 16; digits += 4) {
            evs_scheme *m = scheme_named(names[i]);
            scheme_round(m, digits);
            json_t *found = analysis_of(m);
            cr_assert(figure_of(found, "order") == figure_of(exact, "order") && !suspect_count(found) &&
                          figure_of(found, "symplectic") == figure_of(exact, "symplectic"),
                      "%s in %zu", names[i], digits);
            json_decref(found);
        }
        json_decref(exact);
    }
}

Test(nystrom, a_planted_typo_comes_first) {
    const size_t first = planted_typos_found(names + 1, 140, 1);
    cr_assert(first >= 133, "%zu of 140", first);
}

Test(nystrom, the_rows_are_told_by_their_sums) {
    static const char *const texts[] = {NYSTROM4 "b = [1/6 1/3 0]\nb' = [1/6 2/3 1/6]",
                                        NYSTROM4 "bbar = [1/6 1/3 0]\nb = [1/6 2/3 1/6]",
                                        "0 |\n1/2 | 1/8\n1 | 0 1/2\n--+--\n| 1/6 1/3 0\n| 1/6 2/3 1/6"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        json_t *found = analysis_of(scheme_parsed(texts[i]));
        cr_assert(figure_of(found, "order") == 4 &&
                  fabs(figure_of(found, "error_norm_yp") - 9.147180467e-3) < 1e-11);
        json_decref(found);
    }
    json_t *found =
        analysis_of(scheme_parsed(NYSTROM4 "b = [1/6 1/3 0]\nbp = [1/6 2/3 1/6]\nbtilde = [-1/3 1/3 0]"));
    cr_assert(figure_of(found, "embedded_order") == 2 && warns_of(found, "differences"));
    json_decref(found);
}

/* The implicit midpoint rule, as a Nystrom method. */
Test(nystrom, an_implicit_method_can_be_stable_at_any_step) {
    json_t *found = analysis_of(scheme_parsed("{\"A\": [[0.25]], \"c\": [0.5], \"b\": [0.5], \"bp\": [1]}"));
    cr_assert(figure_of(found, "order") == 2 && figure_of(found, "symplectic") == 1);
    cr_assert(json_is_null(json_object_get(found, "imaginary_stability")));
    json_decref(found);
}

Test(nystrom, tables_read_back_and_solvers_are_refused) {
    evs_scheme *m = scheme_named("rkn43");
    static const char *const formats[] = {"csv", "latex"};
    evs_result *result = NULL;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        cr_assert(evs_export(m, formats[i], NULL, &result, NULL) == EVS_OK);
        json_t *found = analysis_of(scheme_parsed(evs_result_text(result)));
        cr_assert(figure_of(found, "order") == 4 && figure_of(found, "embedded_order") == 3, "%s",
                  formats[i]);
        json_decref(found);
        evs_result_free(result);
    }
    evs_error error;
    cr_assert(evs_export(m, "scipy", NULL, &result, &error) == EVS_BAD_INPUT);
    cr_assert(strstr(error.message, "scipy cannot hold a Nystrom method"));
    evs_scheme_free(m);
}

/* Implicit Runge-Kutta methods. Bounds on gamma are from Hairer and Wanner, Solving Ordinary Differential
 * Equations II, IV.6. */
#include "families/runge_kutta/tableau.h"
#include "formats/catalogue.h"
#include "support/checked.h"

#include <criterion/criterion.h>
#include <evoscheme/export.h>
#include <math.h>
#include <string.h>

static json_t *checked(const char *typed) {
    return analysis_of(scheme_parsed(typed));
}

static bool is_unbounded(const json_t *found, const char *key) {
    return json_is_null(json_object_get(found, key));
}

Test(analysis_implicit, the_catalogue_keeps_its_properties_when_rounded) {
    static const char *const keys[] = {"order", "a_stable", "l_stable", "stage_order", "structure"};
    static const size_t digits[] = {8, 12, 16, 40};
    json_t *entries = catalogue_entries();
    size_t implicit = 0;
    for (size_t i = 0; i < json_array_size(entries) * COUNT_OF(digits); i++) {
        const json_t *entry = json_array_get(entries, i / COUNT_OF(digits));
        if (!json_object_get(entry, "structure"))
            continue;
        const char *name = json_string_value(json_object_get(entry, "name"));
        evs_scheme *scheme = scheme_named(name);
        scheme_round(scheme, digits[i % COUNT_OF(digits)]);
        json_t *found = analysis_of(scheme);
        for (size_t k = 0; k < COUNT_OF(keys); k++)
            cr_expect(json_equal(json_object_get(found, keys[k]), json_object_get(entry, keys[k])), "%s: %s",
                      name, keys[k]);
        const bool is_gauss = strstr(name, "gauss") || strstr(name, "midpoint");
        cr_expect(figure_of(found, "symplectic") == is_gauss && !suspect_count(found), "%s", name);
        cr_expect(!is_gauss || fabs(figure_of(found, "r_infinity")) == 1, "%s", name);
        implicit++;
        json_decref(found);
    }
    cr_assert(implicit >= 25 * COUNT_OF(digits));
    json_decref(entries);
}

Test(analysis_implicit, each_row_has_its_own_stability) {
    json_t *found = analysis_of(scheme_named("sdirk4"));
    cr_expect(figure_of(found, "stiffly_accurate") == 1 &&
              figure_of(found, "embedded_stiffly_accurate") == 0);
    cr_expect(figure_of(found, "embedded_a_stable") == 0 &&
              fabs(figure_of(found, "embedded_r_infinity") - 10.0 / 3) < 1e-14);
    json_decref(found);
    found = analysis_of(scheme_named("tr-bdf2"));
    cr_expect(is_unbounded(found, "embedded_r_infinity") && is_unbounded(found, "real_stability"));
    cr_expect(fabs(figure_of(found, "ssp") - 1 - sqrt(2)) < 1e-10);
    json_decref(found);
    found = checked("A\n1/2 0\n-1 1\nb 1/2 1/2\ne -1/2 1/2"); /* differences from the midpoint rule */
    cr_expect(figure_of(found, "embedded_r_infinity") == -1 && figure_of(found, "embedded_a_stable") == 1);
    json_decref(found);
    found = analysis_of(scheme_named(EVS_SOURCE_DIR "/tests/analysis/cases/esdirk.txt"));
    cr_expect(figure_of(found, "order") == 4 && figure_of(found, "embedded_order") == 3 &&
              figure_of(found, "l_stable") == 1 && !suspect_count(found));
    json_decref(found);
}

/* Three stages with gamma = n / d on the diagonal, whose R(z) has order 3. */
static evs_scheme *sdirk(long n, long d) {
    const long d2 = d * d, second = 3 * d2 - 6 * n * d, third = d2 - 6 * n * d + 6 * n * n;
    char typed[400];
    snprintf(typed, sizeof typed, "A\n%ld/%ld\n1 %ld/%ld\n0 1 %ld/%ld\nb %ld/%ld %ld/%ld %ld/%ld", n, d, n, d,
             n, d, 6 * d2 - second, 6 * d2, second - third, 6 * d2, third, 6 * d2);
    return scheme_parsed(typed);
}

Test(analysis_implicit, a_method_that_is_barely_not_a_stable_is_told) {
    static const long cases[][3] = {{1, 3, true},
                                    {33333334, 100000000, true},
                                    {33333333, 100000000, false},
                                    {106857902, 100000000, true},
                                    {106857903, 100000000, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *found = analysis_of(sdirk(cases[i][0], cases[i][1]));
        cr_expect(figure_of(found, "a_stable") == (double)cases[i][2], "gamma = %ld/%ld", cases[i][0],
                  cases[i][1]);
        cr_expect((figure_of(found, "stability_angle") == 90) == cases[i][2]);
        json_decref(found);
    }
    json_t *found = checked("A 0.4999999000000\nb 1");
    cr_expect(figure_of(found, "a_stable") == 0 && fabs(figure_of(found, "real_stability") / 1e7 - 1) < 1e-5);
    cr_expect(fabs(figure_of(found, "max_on_imaginary_axis") - 0.5000001 / 0.4999999) < 1e-14);
    json_decref(found);
    static const char *const theta[] = {"A 0.499\nb 1", "A 499999/1000000\nb 1",
                                        "A\n0 0\n0.5002 0.4998\nb 0.5002 0.4998"};
    for (size_t i = 0; i < COUNT_OF(theta); i++) {
        found = checked(theta[i]);
        cr_expect(figure_of(found, "a_stable") == 0 && figure_of(found, "imaginary_stability") == 0, "%s",
                  theta[i]);
        json_decref(found);
    }
}

/* The largest growth in one step, on a fine grid along a ray. */
static double growth_on_ray(const evs_scheme *tableau, double degrees) {
    double a[9], b[3], largest = 0;
    numbers_to_doubles(&tableau->array[RK_A], a);
    numbers_to_doubles(&tableau->array[RK_B], b);
    for (int point = 0; point < 20000; point++) {
        const double complex z = -cexp(point * 1e-3 - 5 + degrees * M_PI / 180 * (double complex)I);
        double complex y[3], step = 1;
        for (size_t i = 0; i < 3; i++) {
            y[i] = 1;
            for (size_t j = 0; j < i; j++)
                y[i] += z * a[3 * i + j] * y[j];
            y[i] /= 1 - z * a[4 * i];
            step += z * b[i] * y[i];
        }
        largest = fmax(largest, cabs(step));
    }
    return largest;
}

Test(analysis_implicit, the_angle_is_where_growth_begins) {
    static const long thousandths[] = {155, 160, 2000, 2400};
    for (size_t i = 0; i < COUNT_OF(thousandths); i++) {
        evs_scheme *tableau = sdirk(thousandths[i], 1000);
        json_t *found = analysis_of(scheme_copy(tableau));
        const double angle = figure_of(found, "stability_angle");
        cr_expect(angle > 0 && growth_on_ray(tableau, angle - 1e-3) <= 1 &&
                      growth_on_ray(tableau, angle + 1e-3) > 1,
                  "%ld: %g degrees", thousandths[i], angle);
        json_decref(found);
        evs_scheme_free(tableau);
    }
}

Test(analysis_implicit, a_pole_on_the_left_counts_unless_it_cancels) {
    json_t *found = checked("A\n1\n0 -1\nb 1 0");
    cr_expect(figure_of(found, "l_stable") == 1 && is_unbounded(found, "ssp"));
    json_decref(found);
    found = checked("A\n0 1\n1 0\nb 1/2 1/2"); /* both stages are backward Euler's */
    cr_expect(figure_of(found, "l_stable") == 1);
    json_decref(found);
    found = checked("A\n-1/4\n-1/2 3/4\nb -1/2 3/2"); /* two midpoint steps, one backwards: |R(iy)| = 1 */
    cr_expect(figure_of(found, "a_stable") == 0 && is_unbounded(found, "imaginary_stability"));
    cr_expect(figure_of(found, "stability_angle") == 0 && figure_of(found, "symplectic") == 1);
    json_decref(found);
}

Test(analysis_implicit, every_layout_is_read) {
    static const struct {
        const char *typed;
        double order;
    } cases[] = {{"1 | 1\n--+--\n  | 1", 1},
                 {"1/3 | 5/12 -1/12\n1 | 3/4 1/4\n | 3/4 1/4", 3},
                 {"1/3 5/12 -1/12\n1 3/4 1/4\n0 3/4 1/4", 3},
                 {"1/3 5/12 -1/12\n1 3/4 1/4\n3/4 1/4", 3},
                 {"1/6 -1/3 1/6\n1/6 5/12 -1/12\n1/6 2/3 1/6\n1/6 2/3 1/6", 4},
                 {"0\n1/4 1/4\n1/3 1/3 1/3\n1/3 1/3 1/3", 2},
                 {"0 |\n1/2 | 1/4 1/4\n1 | 0 1 0\n | 1/6 2/3 1/6", 4},
                 {"0 | 0\n1/2 | 1/4 1/4\n1 | 1/3 1/3 1/3\n | 1/3 1/3 1/3", 2},
                 {"a11 = 5/12\na12 = -1/12\na21 = 3/4\na22 = 1/4\nb1 = 3/4\nb2 = 1/4", 3},
                 {"A = [5/12 -1/12; 3/4 1/4]; b = [3/4 1/4];", 3},
                 {"{\"A\": [[\"5/12\", \"?\"], [0.75, 0.25]], \"b\": [0.75, 0.25]}", 3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *found = checked(cases[i].typed);
        cr_expect(figure_of(found, "order") == cases[i].order && json_object_get(found, "a_stable"), "%s",
                  cases[i].typed);
        json_decref(found);
    }
}

Test(analysis_implicit, a_stray_entry_is_the_first_suspect) {
    static const char *const names[] = {"kutta3", "rk4", "bs3", "dp5", "tsit5", "sdirk4", "kvaerno3"};
    for (size_t n = 0; n < COUNT_OF(names); n++) {
        evs_scheme *sound = scheme_named(names[n]);
        const size_t s = tableau_stages(sound);
        for (size_t k = 0; k < s * s; k++) {
            if (k % s < structure_row_length(tableau_structure(sound), k / s, s))
                continue;
            evs_scheme *scheme = scheme_copy(sound);
            char entry[LABEL_BYTES];
            scheme_name_entry(entry, sizeof entry, "A", &scheme->array[RK_A], k);
            entry_retype(&scheme->array[RK_A].at[k], k % 2 ? "1" : "0.125");
            if (k % 3 == 0)
                tableau_fill_nodes(scheme);
            json_t *found = analysis_of(scheme);
            cr_expect((strcmp(suspect_word(found, 0, "entry"), entry) == 0 &&
                       strcmp(suspect_word(found, 0, "suggested_exact"), "0") == 0) ||
                          (k % 3 == 0 && warns_of(found, entry)),
                      "%s: %s", names[n], entry);
            json_decref(found);
        }
        evs_scheme_free(sound);
    }
}

Test(analysis_implicit, a_planted_typo_comes_first) {
    enum { TRIALS = 300 };
    static const char *const names[] = {
        "gauss4",     "gauss6",    "radau3",    "radau5",    "lobatto3a4", "lobatto3c4", "tr-bdf2",
        "alexander3", "crouzeix3", "crouzeix4", "sdirk4",    "kvaerno3",   "kvaerno4",   "kvaerno5",
        "esdirk324",  "esdirk325", "esdirk436", "esdirk437", "esdirk547",  "esdirk659",  NULL};
    const size_t first = planted_typos_found(names, TRIALS, 1);
    cr_expect(100 * first >= 95 * (size_t)TRIALS, "%zu of %d", first, TRIALS);
}

Test(analysis_implicit, an_export_holds_the_whole_matrix_or_is_refused_by_name) {
    static const char *const names[] = {"backward-euler", "trapezoid", "radau3", "gauss6", "sdirk4"};
    static const char *const formats[] = {"csv", "latex"};
    for (size_t i = 0; i < COUNT_OF(names) * COUNT_OF(formats); i++) {
        evs_scheme *scheme = scheme_named(names[i / COUNT_OF(formats)]);
        evs_result *result;
        evs_error error;
        cr_assert(evs_export(scheme, "scipy", NULL, &result, &error) == EVS_BAD_INPUT);
        cr_expect(strstr(error.message, "scipy cannot hold") && strstr(error.message, "implicit"));
        cr_assert(evs_export(scheme, formats[i % COUNT_OF(formats)], NULL, &result, &error) == EVS_OK);
        evs_scheme *back = scheme_parsed(evs_result_text(result));
        cr_assert(back->array[RK_A].count == scheme->array[RK_A].count, "%s", evs_result_text(result));
        for (size_t k = 0; k < scheme->array[RK_A].count; k++)
            cr_expect(mpq_equal(back->array[RK_A].at[k].value, scheme->array[RK_A].at[k].value), "%s",
                      evs_result_text(result));
        evs_scheme_free(back);
        evs_scheme_free(scheme);
        evs_result_free(result);
    }
}

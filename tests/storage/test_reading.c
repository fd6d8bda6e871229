/* The ways in which people give a storage form, and what comes back. */
#include "storage/forms.h"

#include <evoscheme/export.h>

#define WILLIAMSON "A = [0 -5/9 -153/128]\nB = [1/3 15/16 8/15]\n"
#define SSP33 "alpha = [1 0 0; 3/4 1/4 0; 1/3 0 2/3]\nbeta = [1 0 0; 0 1/4 0; 0 0 2/3]\n"
/* The same method in three registers. */
#define SSP33_3S "gamma1 = [0 1/4 2/3]\ngamma2 = [1 0 0]\ngamma3 = [0 3/4 1/3]\nbeta = [1 1/4 2/3]\n"

Test(storage_reading, conventions) {
    static const struct {
        const char *source, *form;
        double order, embedded_order;
    } cases[] = {
        {WILLIAMSON, "2N", 3, 0},
        {"alpha = [0, -5/9, -153/128]\nbeta = [1/3, 15/16, 8/15]", "2N", 3, 0},
        {"A = [0 -1]\nB = [1 1/2]", "2N", 2, 0},
        {"a = [-5/9 -153/128]\nb = [1/3 15/16 8/15]", "2N", 3, 0},
        {"A = [0, -5/9,\n -153/128]\nB = [1/3, 15/16,\n 8/15]", "2N", 3, 0},
        {WILLIAMSON "c = [0 1/3 3/4 1]", "2N", 3, 0},
        {WILLIAMSON "c = [1/3 3/4]\nbhat = [-1/2 3/2 0]", "2N", 3, 2},
        {WILLIAMSON "bhat = [1/2 0 0 1/2]", "2N", 3, 2},
        {"a = [2/3 5/12]\nb = [1/4 0 3/4]", "2R", 2, 0},
        {"a = [8/15 5/12]\nb = [1/4 0 3/4]\nbtilde = [3/16 -15/16 3/4]", "2R", 3, 2},
        {"{\"storage\": {\"a\": [\"8/15\", \"5/12\"], \"b\": [0.25, 0, 0.75]}}", "2R", 3, 0},
        {SSP33_3S "delta = [1 0 0]", "3S*", 3, 0},
        {SSP33_3S "delta = [1 0 2 0 -2]", "3S*", 3, 2},
        {"gamma1 = [0 0 1/2]\ngamma2 = [0 1 1/2]\ndelta = [1 0]\nbeta = [0 1 1/2]", "3S*", 2, 0},
        {SSP33, "Shu-Osher", 3, 0},
        {"alpha = [0 0; 1 0; 1/2 1/2]\nbeta = [0 0; 1 0; 0 1/2]", "Shu-Osher", 2, 0},
        {"alpha = [0 0; 0 0; 0 1/2]\nbeta = [0 0; 1 0; 0 1/2]", "Shu-Osher", 2, 0},
        {"alpha = [1; 3/4 1/4; 1/3 0 2/3]\nbeta = [1; 0 1/4; 0 0 2/3]\nbhat = [1/2 1/2 0]", "Shu-Osher", 3,
         2},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        evs_result *result = form_checked(form_parsed(cases[i].source));
        /* What is written is read back, with no complaint. */
        evs_result *again = form_checked(form_parsed(evs_result_json(result)));
        for (const evs_result *r = result; r; r = r == result ? again : NULL)
            cr_expect(form_says(r, "scheme.storage.form", cases[i].form) &&
                          evs_result_number(r, "analysis.order") == cases[i].order &&
                          fmax(evs_result_number(r, "analysis.embedded_order"), 0) == cases[i].embedded_order,
                      "%s\n%s", cases[i].source, evs_result_text(r));
        cr_expect(!evs_result_values(again, "analysis.warnings", NULL, 0), "%s", evs_result_text(again));
        evs_result_free(result);
        evs_result_free(again);
    }
}

Test(storage_reading, typos_are_named_in_the_form) {
    static const char *const cases[][3] = {
        {"A = [0 -0.4412737 -1.0739820 -1.7063570 -2.7979293 -4.0913537]\n"
         "B = [0.1158488 0.3728769 0.7379536 0.5798110 1.0312849 0.15]\n"
         "C = [0 0.1158485 0.3241850 0.6193208 0.8034472 0.9184166]",
         "c[2]", "0.1158488"},
        {"alpha = [0 -5/9 -135/128]\nbeta = [1/3 15/16 8/15]", "storage.A[3]", "-153/128"},
        {"A = [0 ? -153/128]\nB = [1/3 15/16 8/15]", "storage.A[2]", "-5/9"},
        {"alpha = [1 0 0; 3/4 1/4 0; 1/4 0 2/3]\nbeta = [1 0 0; 0 1/4 0; 0 0 2/3]", "storage.alpha[3,1]",
         "1/3"},
        {"alpha = [1 0 0; 3/4 1/4 0; 1/3 0 2/3]\nbeta = [1 0 0; 0 0 0; 0 0 2/3]", "storage.beta[2,2]", "1/4"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        evs_result *result = form_checked(form_parsed(cases[i][0]));
        cr_expect(form_says(result, "analysis.suspects.0.entry", cases[i][1]) &&
                      form_says(result, "analysis.suspects.0.suggested_exact", cases[i][2]),
                  "%s", evs_result_text(result));
        evs_result_free(result);
    }
}

Test(storage_reading, the_tableau_follows_a_recovered_entry) {
    evs_result *result = form_checked(form_parsed("A = [0 ? -153/128]\nB = [1/3 15/16 8/15]"));
    cr_expect(form_says(result, "exact.A.2.0", "-3/16") && form_says(result, "exact.c.2", "3/4"));
    evs_result_free(result);
}

Test(storage_reading, a_tableau_beside_the_form_is_compared) {
    evs_result *same = form_checked(form_parsed(SSP33 "A = [1; 1/4 1/4]\nb = [0.166667 0.166667 0.666667]"));
    evs_result *other = form_checked(form_parsed(SSP33 "A = [1; 1/4 1/2]\nb = [1/6 1/6 2/3]"));
    evs_result *shorter = form_checked(form_parsed(SSP33 "A = [0 0; 1 0]\nb = [1/2 1/2]"));
    cr_expect(!evs_result_values(same, "analysis.warnings", NULL, 0), "%s", evs_result_text(same));
    cr_expect(form_says(other, "analysis.warnings.0", "a[3,2] is 1/2 on line 3, but the form gives 0.25"),
              "%s", evs_result_text(other));
    cr_expect(form_says(shorter, "analysis.warnings.0", "disagree in size"));
    evs_result_free(same);
    evs_result_free(other);
    evs_result_free(shorter);
}

Test(storage_reading, refusals) {
    static const char *const cases[][3] = {
        {"2N", "A = [1 -5/9 -1]\nB = [1/3 15/16 8/15]", "A[1] must be 0"},
        {"2N", "A = [0 -5/9 -1 -1]\nB = [1/3 15/16 8/15]", "A has 4 entries and B has 3"},
        {"2R", WILLIAMSON, "a has one fewer"},
        {"2N", WILLIAMSON "c = [0 1/3]", "c has 2 entries"},
        {"2N", WILLIAMSON "bhat = [0 1]", "bhat has 2 entries"},
        {"2N", "A = [0 1e300 1e300]\nB = [1 1 1]", "too large"},
        {"3S*", SSP33_3S, "needs delta"},
        {"3S*", SSP33_3S "delta = [1 0]", "delta has 2 entries"},
        {"Shu-Osher", "alpha = [1 0; 1/2 1/2]\nbeta = [1 1; 0 1/2]", "beta[1,2] must be 0"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        evs_read_settings settings = EVS_READ_SETTINGS_DEFAULTS;
        settings.kind = cases[i][0];
        evs_error error = {"accepted"};
        evs_scheme *scheme = NULL;
        evs_scheme_parse_with(cases[i][1], strlen(cases[i][1]), "in", &settings, &scheme, &error);
        cr_expect(!scheme && strstr(error.message, cases[i][2]), "%s\n%s", cases[i][1], error.message);
        evs_scheme_free(scheme);
    }
}

Test(storage_reading, tables_read_back) {
    static const char *const names[] = {"ck4-2n", "kcl4", "pkd53", "ssp54-so"}, *const formats[] = {"csv",
                                                                                                    "latex"};
    for (size_t i = 0; i < COUNT_OF(names) * COUNT_OF(formats); i++) {
        evs_scheme *scheme = form_named(names[i / 2]);
        evs_result *table = NULL;
        cr_assert(evs_export(scheme, formats[i % 2], NULL, &table, NULL) == EVS_OK);
        evs_result *sent = form_checked(scheme), *read = form_checked(form_parsed(evs_result_text(table)));
        cr_expect(
            json_equal(json_object_get(sent->document, "exact"), json_object_get(read->document, "exact")) &&
                !evs_result_values(read, "analysis.warnings", NULL, 0),
            "%s\n%s", evs_result_text(table), evs_result_text(read));
        evs_result_free(table);
        evs_result_free(sent);
        evs_result_free(read);
    }
}

Test(storage_reading, a_method_is_made_from_its_coefficients) {
    numbers a = {0}, b = {0};
    cr_assert(numbers_parse_list(&a, "0,-5/9,-153/128", 3, NULL) == EVS_OK &&
              numbers_parse_list(&b, "1/3,15/16,8/15", 3, NULL) == EVS_OK);
    evs_scheme *scheme = storage_new_2n(&a, &b);
    text printed = {0};
    tableau_print(&printed, scheme);
    cr_expect(strstr(printed.data, "-3/16") && strstr(printed.data, "-153/128"), "%s", printed.data);
    evs_result *result = form_checked(scheme);
    cr_expect(evs_result_number(result, "analysis.order") == 3 && form_says(result, "exact.b.1", "3/10"));
    evs_result_free(result);
    text_free(&printed);
    numbers_free(&a);
    numbers_free(&b);
}

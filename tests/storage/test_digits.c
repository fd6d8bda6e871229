/* Published methods, as they are, rounded, and mistyped. */
#include "engine/random.h"
#include "storage/forms.h"

#include <stdlib.h>

/* The intervals were computed independently, in 60 digits. */
static const struct published {
    const char *name;
    double order, real, imaginary;
} methods[] = {{"williamson3", 3, 2.512745327, 1.732050808}, {"ck4-2n", 4, 4.656757066, 3.340717986},
               {"rk46-nl", 4, 4.071051456, 3.815986179},     {"rkc73", 3, 8.392893533, 3.305925381},
               {"rkc84", 4, 8.358395875, 4.570737882},       {"rkf84", 4, 7.890853527, 4.575975371},
               {"ndb124", 4, 4.046503606, 10.95379444},      {"ndb134", 4, 10.9261608, 6.549101811},
               {"ndb144", 4, 18.52146806, 6.079328164},      {"yrk135", 5, 14.20634795, 5.197322042},
               {"kcl4", 4, 4.816957017, 3.323930124},        {"kcl5", 5, 6.313323079, 3.548947268},
               {"pkd53", 3, 4.928283123, 2.739335052},       {"pkd94", 4, 9.468966728, 5.03033644},
               {"rdpk49", 4, 9.468943401, 5.030332642},      {"rdpk510", 5, 8.231880902, 0},
               {"ssp54-so", 4, 5.33147264, 3.278355598},     {"ssp104-so", 4, 13.91704746, 4.921453071}};

/* 0 digits leave it as it is. */
static evs_scheme *rounded(const char *name, size_t digits) {
    evs_scheme *scheme = form_named(name);
    for (const numbers *list = scheme->array + RK_STORAGE; digits && list < scheme->array + RK_ARRAYS; list++)
        for (size_t k = 0; k < list->count; k++)
            number_as_decimal(&list->at[k], digits);
    cr_assert(storage_derive(scheme));
    return scheme;
}

Test(storage_digits, rounding_keeps_order_and_stability) {
    static const size_t digits[] = {0, 8, 12, 16};
    for (const struct published *m = methods; m < methods + COUNT_OF(methods); m++)
        for (size_t k = 0; k < COUNT_OF(digits); k++) {
            evs_result *result = form_checked(rounded(m->name, digits[k]));
            const double tolerance = digits[k] == 8 ? 1e-3 : 1e-6;
            cr_expect(evs_result_number(result, "analysis.order") == m->order &&
                          !evs_result_values(result, "analysis.suspects", NULL, 0) &&
                          fabs(evs_result_number(result, "analysis.real_stability") - m->real) < tolerance &&
                          fabs(evs_result_number(result, "analysis.imaginary_stability") - m->imaginary) <
                              tolerance,
                      "%s in %zu digits\n%s", m->name, digits[k], evs_result_text(result));
            evs_result_free(result);
        }
}

Test(storage_digits, rounding_keeps_the_ssp_coefficient) {
    evs_result *five = form_checked(rounded("ssp54-so", 8)), *ten = form_checked(rounded("ssp104-so", 8));
    cr_expect(fabs(evs_result_number(five, "analysis.ssp") - 1.50818) < 1e-5);
    cr_expect(fabs(evs_result_number(ten, "analysis.ssp") - 6) < 1e-4);
    evs_result_free(five);
    evs_result_free(ten);
}

/* Changes one of the first eight digits of a random entry, and returns whether that is the first suspect. */
static bool finds_planted_typo(evs_scheme *scheme, random_stream *stream) {
    size_t array = 0, index = 0;
    do {
        array = RK_STORAGE + random_below(stream, RK_ARRAYS - RK_STORAGE);
        index = random_below(stream, 100);
    } while (index >= scheme->array[array].count || number_is_zero(&scheme->array[array].at[index]));
    number *entry = &scheme->array[array].at[index];
    mpq_t change;
    mpq_init(change);
    mpq_set_ui(change, 1 + random_below(stream, 8), 1);
    rational_shift_decimal(change,
                           (long)floor(log10(fabs(number_to_double(entry)))) - (long)random_below(stream, 8));
    mpq_add(entry->value, entry->value, change);
    mpq_clear(change);
    number_as_decimal(entry, 12);
    cr_assert(storage_derive(scheme));
    char name[LABEL_BYTES];
    scheme_name_entry(name, sizeof name, tableau_family.arrays[array].name, &scheme->array[array], index);
    evs_result *result = form_checked(scheme);
    const bool found = form_says(result, "analysis.suspects.0.entry", name);
    evs_result_free(result);
    return found;
}

Test(storage_digits, a_planted_typo_comes_first) {
    enum { SAMPLES = 40 };
    random_stream stream = random_for_run(1, 0);
    for (size_t form = 0; form < STORAGE_FORMS; form++) {
        size_t found = 0;
        for (size_t tried = 0, m = 0; tried < SAMPLES; m++) {
            evs_scheme *scheme = rounded(methods[m % COUNT_OF(methods)].name, 12);
            if (scheme->form != storage_forms[form]) {
                evs_scheme_free(scheme);
                continue;
            }
            found += finds_planted_typo(scheme, &stream);
            tried++;
        }
        cr_expect(found >= SAMPLES * 95 / 100, "%s: %zu", storage_forms[form], found);
    }
}

/* The tableau of each 2N method, rounded, gives back that form; no other method has one. */
Test(storage_digits, a_tableau_shows_its_2n_form) {
    for (const struct published *m = methods; m < methods + COUNT_OF(methods); m++) {
        evs_scheme *form = form_named(m->name), *plain = tableau_new(tableau_stages(form));
        for (size_t array = RK_A; array <= RK_B; array++)
            for (size_t k = 0; k < form->array[array].count; k++) {
                number_set(&plain->array[array].at[k], &form->array[array].at[k]);
                number_as_decimal(&plain->array[array].at[k], 12);
            }
        tableau_fill_nodes(plain);
        evs_result *result = form_checked(plain);
        const numbers *a = &form->array[RK_2N_A];
        cr_expect(evs_result_values(result, "analysis.form_2n.A", NULL, 0) == a->count, "%s", m->name);
        for (size_t i = 0; i < a->count; i++) {
            char path[LABEL_BYTES];
            snprintf(path, sizeof path, "analysis.form_2n.A.%zu", i);
            const char *word = evs_result_string(result, path);
            cr_assert(word);
            cr_expect(fabs(strtod(word, NULL) - number_to_double(&a->at[i])) < 1e-8, "%s: %s", m->name, word);
        }
        evs_result_free(result);
        evs_scheme_free(form);
    }
}

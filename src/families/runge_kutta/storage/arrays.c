#include "families/runge_kutta/storage/arrays.h"

#include <string.h>

const char *const storage_forms[STORAGE_FORMS + 1] = {
    [FORM_2N] = "2N", [FORM_2R] = "2R", [FORM_3S] = "3S*", [FORM_SHU_OSHER] = "Shu-Osher"};

storage_form storage_form_named(const char *name) {
    storage_form form = FORM_2N;
    while (form < FORM_SHU_OSHER && strcmp(storage_forms[form], name) != 0)
        form++;
    assert(strcmp(storage_forms[form], name) == 0);
    return form;
}

size_t storage_embedded_array(const evs_scheme *scheme) {
    static const size_t arrays[STORAGE_FORMS] = {RK_2N_BHAT, RK_2R_BHAT, RK_3S_BHAT, RK_SHU_OSHER_BHAT};
    return arrays[storage_form_named(scheme->form)];
}

size_t storage_stages(const evs_scheme *scheme) {
    const numbers *weights = &scheme->array[storage_embedded_array(scheme) - 1];
    return weights->columns ? weights->columns : weights->count;
}

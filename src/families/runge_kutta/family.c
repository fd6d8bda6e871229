/* Runge-Kutta methods. */
#include "families/runge_kutta/estimators.h"
#include "families/runge_kutta/export/formats.h"
#include "families/runge_kutta/response.h"
#include "families/runge_kutta/storage/storage.h"

static const array_spec arrays[RK_ARRAYS] = {
    [RK_A] = {.name = "A", .shape = SHAPE_MATRIX},
    [RK_B] = {.name = "b", .aliases = "b1"},
    [RK_C] = {.name = "c", .role = ROLE_DERIVED, .aliases = "nodes storage.c rk4c rkc"},
    [RK_BHAT] = {.name = "bhat",
                 .aliases =
                     "bh b* bstar b' bt btilde bbar b2 blow bembed bembedded embedded? e? er? err? d?"},
    [RK_BHAT2] = {.name = "bhat2", .aliases = "bhh bhathat"},
    [RK_B_THETA] = {.name = "b_theta",
                    .shape = SHAPE_MATRIX,
                    .role = ROLE_ACCESSORY,
                    .aliases = "bdense binterp BI P"},
    [RK_A_DENSE] = {.name = "A_dense", .shape = SHAPE_MATRIX, .role = ROLE_ACCESSORY, .aliases = "Aextra"},
    [RK_C_DENSE] = {.name = "c_dense", .role = ROLE_ACCESSORY_DERIVED, .aliases = "cextra"},
    STORAGE_ARRAY_SPECS,
};

static const export_format *const formats[] = {&c_format,
                                               &fortran_format,
                                               &python_format,
                                               &tableau_latex_format,
                                               &tableau_csv_format,
                                               &tableau_sundials_format,
                                               &tableau_petsc_format,
                                               &tableau_scipy_format,
                                               &tableau_nodepy_format,
                                               &tableau_diffrax_format,
                                               NULL};

size_t tableau_size(const evs_scheme *tableau) {
    return tableau_stages(tableau);
}

static const char *normalise(evs_scheme *tableau) {
    const char *remark = tableau_undo_differences(tableau);
    if (remark && tableau->form)
        storage_take_embedded(tableau);
    return remark;
}

const family tableau_family = {
    .kind = "rk",
    .noun = "a tableau",
    .unit = "stage",
    .arrays = arrays,
    .array_count = RK_ARRAYS,
    .forms = storage_forms,
    .formats = formats,
    .rounded_by_rows = true,
    .normalise = normalise,
    .derive = storage_derive,
    .amplify = tableau_amplify,
    OPERATIONS(tableau),
};

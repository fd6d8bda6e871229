/* The arrays of the storage forms, which end the family's list. */
#ifndef FAMILIES_RUNGE_KUTTA_STORAGE_ARRAYS_H
#define FAMILIES_RUNGE_KUTTA_STORAGE_ARRAYS_H

#include "families/runge_kutta/tableau.h"

typedef enum storage_form { FORM_2N, FORM_2R, FORM_3S, FORM_SHU_OSHER, STORAGE_FORMS } storage_form;

/* Their names, ending with NULL. A scheme's `form` is one of these pointers. */
extern const char *const storage_forms[STORAGE_FORMS + 1];

/* Each form's last array holds the Butcher weights of an embedded method, and may be empty. */
enum {
    RK_2N_A = RK_STORAGE,
    RK_2N_B,
    RK_2N_BHAT,
    RK_2R_A,
    RK_2R_B,
    RK_2R_BHAT,
    RK_3S_GAMMA1,
    RK_3S_GAMMA2,
    RK_3S_GAMMA3,
    RK_3S_DELTA,
    RK_3S_BETA,
    RK_3S_BHAT,
    RK_SHU_OSHER_ALPHA,
    RK_SHU_OSHER_BETA,
    RK_SHU_OSHER_BHAT
};
static_assert(RK_SHU_OSHER_BHAT + 1 == RK_ARRAYS, "the family counts the arrays of its forms");

#define STORAGE_BHAT_SPEC(in_form)                                                                           \
    { .name = "storage.bhat", .form = (in_form) }

#define STORAGE_ARRAY_SPECS                                                                                  \
    [RK_2N_A] = {.name = "storage.A", .aliases = "A alpha rk4a rka", .form = "2N"},                          \
    [RK_2N_B] = {.name = "storage.B", .aliases = "beta B rk4b rkb", .form = "2N"},                           \
    [RK_2N_BHAT] = STORAGE_BHAT_SPEC("2N"), [RK_2R_A] = {.name = "storage.a", .aliases = "a", .form = "2R"}, \
    [RK_2R_B] = {.name = "storage.b", .aliases = "b", .form = "2R"}, [RK_2R_BHAT] = STORAGE_BHAT_SPEC("2R"), \
    [RK_3S_GAMMA1] = {.name = "storage.gamma1", .aliases = "gamma1", .form = "3S*"},                         \
    [RK_3S_GAMMA2] = {.name = "storage.gamma2", .aliases = "gamma2", .form = "3S*"},                         \
    [RK_3S_GAMMA3] = {.name = "storage.gamma3", .aliases = "gamma3", .form = "3S*"},                         \
    [RK_3S_DELTA] = {.name = "storage.delta", .aliases = "delta", .form = "3S*"},                            \
    [RK_3S_BETA] = {.name = "storage.beta", .aliases = "betavec beta", .form = "3S*"},                       \
    [RK_3S_BHAT] = STORAGE_BHAT_SPEC("3S*"),                                                                 \
    [RK_SHU_OSHER_ALPHA] = {.name = "storage.alpha",                                                         \
                            .shape = SHAPE_MATRIX,                                                           \
                            .aliases = "alpha",                                                              \
                            .form = "Shu-Osher"},                                                            \
    [RK_SHU_OSHER_BETA] = {.name = "storage.beta",                                                           \
                           .shape = SHAPE_MATRIX,                                                            \
                           .aliases = "beta",                                                                \
                           .form = "Shu-Osher"},                                                             \
    [RK_SHU_OSHER_BHAT] = STORAGE_BHAT_SPEC("Shu-Osher")

storage_form storage_form_named(const char *name);

/* An array's name without "storage.". */
static inline const char *storage_short_name(size_t array) {
    return tableau_family.arrays[array].name + sizeof "storage";
}

/* The number of the array of the form's embedded weights. */
size_t storage_embedded_array(const evs_scheme *scheme);

/* Those of the recurrence. The tableau has one more if the embedded weights use the slope at the step's end.
 */
size_t storage_stages(const evs_scheme *scheme);

/* Whether an entry came from a file, and was not worked out. */
static inline bool entry_was_typed(const number *entry) {
    return entry->origin.line || entry->origin.name[0];
}

#endif

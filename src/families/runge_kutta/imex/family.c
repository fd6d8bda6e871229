/* Additive (IMEX) Runge-Kutta pairs. */
#include "families/runge_kutta/export/formats.h"
#include "families/runge_kutta/imex/imex.h"

/* The labels of one half's array: "Ae", "A_exp", "A^[E]" and so on. */
#define EXPLICIT(x)                                                                                          \
    x "e " x "ex " x "exp " x "expl " x "explicit " x "erk " x "[e] " x "(e) ex" x " exp" x " erk" x
#define IMPLICIT(x)                                                                                          \
    x "i " x "im " x "imp " x "impl " x "implicit " x "dirk " x "esdirk " x "[i] " x "(i) im" x " imp" x     \
      " dirk" x

static const array_spec arrays[IMEX_ARRAYS] = {
    {.name = "explicit.A", .shape = SHAPE_MATRIX, .aliases = EXPLICIT("A")},
    {.name = "explicit.b", .aliases = EXPLICIT("b")},
    {.name = "explicit.c", .role = ROLE_DERIVED, .aliases = EXPLICIT("c")},
    {.name = "explicit.bhat", .aliases = EXPLICIT("bhat") " behat bhe b2e be2 btildee betilde ebtilde de?"},
    {.name = "implicit.A", .shape = SHAPE_MATRIX, .aliases = IMPLICIT("A")},
    {.name = "implicit.b", .aliases = IMPLICIT("b")},
    {.name = "implicit.c", .role = ROLE_DERIVED, .aliases = IMPLICIT("c")},
    {.name = "implicit.bhat", .aliases = IMPLICIT("bhat") " bihat bhi b2i bi2 btildei bitilde di?"},
    {.name = "A", .shape = SHAPE_MATRIX},
    {.name = "b", .aliases = "w? omega?"},
    {.name = "c", .role = ROLE_DERIVED, .aliases = "nodes"},
    {.name = "bhat", .aliases = "bh b* bstar b2 bembed bembedded embedded? d?"},
    {.name = "At", .shape = SHAPE_MATRIX, .aliases = "Atilde Ahat Abar"},
    {.name = "bt", .aliases = "btilde bbar wtilde omegatilde"},
    {.name = "ct", .role = ROLE_DERIVED, .aliases = "ctilde chat cbar"},
    {.name = "bembedt"},
};

static const export_format *const formats[] = {
    &c_format,   &fortran_format,          &python_format,        &latex_format,
    &csv_format, &tableau_sundials_format, &tableau_petsc_format, &tableau_diffrax_format,
    NULL};

const family imex_family = {
    .kind = "imex",
    .noun = "an IMEX pair",
    .unit = "stage",
    .arrays = arrays,
    .array_count = IMEX_ARRAYS,
    .formats = formats,
    .rounded_by_rows = true,
    .normalise = imex_normalise,
    OPERATIONS(imex),
};

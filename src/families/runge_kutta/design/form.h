/* A form maps the parameters of a design to a tableau. A storage form is one more of these.
 *
 * Parameters lie in the places of the tableau's vector (see tableau_index), and are zero where the form has
 * none. Each map works in place, on tableau_dimensions(stages) entries. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_FORM_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_FORM_H

#include "families/runge_kutta/design/assumptions.h"
#include "numerics/reals.h"

typedef struct rk_form {
    /* Whether there is a parameter in the place of a_ij, or of b_j for i = stages. */
    bool (*has_parameter)(const rk_assumptions *assumptions, size_t stages, size_t i, size_t j);
    void (*from_tableau)(size_t stages, double *x); /* for a start, so it need only come near */
    void (*to_tableau)(size_t stages, double *x);
    void (*to_tableau_in_digits)(size_t stages, mpfr_ptr x);
    /* The chain rule: turns a gradient along the tableau's entries into one along the parameters. */
    void (*chain)(size_t stages, const double *parameters, double *gradient);
} rk_form;

/* Its parameters are the entries themselves, so its maps are NULL. Any other form gives all four. */
static const rk_form rk_butcher_form = {.has_parameter = rk_assumptions_allow};

#endif

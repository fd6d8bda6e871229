#include "families/weights/classical.h"

#include "base/bounds.h"
#include "base/error.h"

evs_status offsets_check_distinct(const numbers *offsets, const char *name, evs_error *error) {
    for (size_t i = 0; i < offsets->count; i++)
        for (size_t j = 0; j < i; j++) {
            if (!mpq_equal(offsets->at[i].value, offsets->at[j].value))
                continue;
            text offset = {0};
            number_format(&offset, &offsets->at[i]);
            error_format(error, "%s: the offset %.60s is repeated", name, text_string(&offset));
            text_free(&offset);
            return EVS_BAD_INPUT;
        }
    return EVS_OK;
}

evs_status offsets_parse(numbers *offsets, const char *list, const char *name, evs_error *error) {
    if (!list)
        return REFUSE(error, "%s are missing", name);
    const evs_status status = numbers_parse_list(offsets, list, MAX_OFFSETS, error);
    if (status != EVS_OK)
        return FAIL(error, status, "%s: %s", name, error ? error->message : "");
    return offsets_check_distinct(offsets, name, error);
}

evs_status offsets_check_derivative(const numbers *offsets, size_t derivative, evs_error *error) {
    if (derivative < 1 || derivative >= MAX_OFFSETS)
        return REFUSE(error, "the derivative must be from 1 to %d, not %zu", MAX_OFFSETS - 1, derivative);
    if (offsets->count <= derivative)
        return REFUSE(error, "too few offsets: derivative %zu needs at least %zu, and there %s %zu",
                      derivative, derivative + 1, offsets->count == 1 ? "is" : "are", offsets->count);
    return EVS_OK;
}

/* The coefficients, lowest first and as many as `basis` holds, of the polynomial that is 1 at node j and 0 at
 * the other nodes. */
static void lagrange_basis(const numbers *nodes, size_t j, numbers *basis, stop_hook *stop) {
    mpq_t gap;
    mpq_t gaps;
    mpq_inits(gap, gaps, NULL);
    mpq_set_ui(gaps, 1, 1);
    for (size_t k = 0; k < basis->count; k++)
        mpq_set_ui(basis->at[k].value, k == 0, 1);
    for (size_t m = 0; m < nodes->count && !stop_asked(stop); m++) {
        if (m == j)
            continue;
        mpq_sub(gap, nodes->at[m].value, nodes->at[j].value);
        mpq_mul(gaps, gaps, gap);
        for (size_t k = basis->count; k-- > 0;) { /* times (node - x) */
            mpq_mul(basis->at[k].value, basis->at[k].value, nodes->at[m].value);
            if (k)
                mpq_sub(basis->at[k].value, basis->at[k].value, basis->at[k - 1].value);
        }
    }
    for (size_t k = 0; k < basis->count; k++)
        mpq_div(basis->at[k].value, basis->at[k].value, gaps);
    mpq_clears(gap, gaps, NULL);
}

/* Weight j is a linear functional of basis polynomial j, given by its values on 1, x, x^2, ... */
static bool apply_functional(const numbers *nodes, const numbers *on_powers, numbers *weights,
                             stop_hook *stop) {
    numbers basis = {0};
    const bool ready = numbers_resize(&basis, on_powers->count) && numbers_resize(weights, nodes->count);
    for (size_t j = 0; ready && !stop_asked(stop) && j < nodes->count; j++) {
        lagrange_basis(nodes, j, &basis, stop);
        for (size_t k = 0; k < basis.count; k++) {
            mpq_mul(basis.at[k].value, basis.at[k].value, on_powers->at[k].value);
            mpq_add(weights->at[j].value, weights->at[j].value, basis.at[k].value);
        }
    }
    numbers_free(&basis);
    return ready && !stop_happened(stop);
}

evs_scheme *stencil_new(const numbers *offsets, size_t derivative) {
    evs_scheme *stencil = scheme_new(&stencil_family);
    if (!stencil || !numbers_copy(&stencil->array[FD_OFFSETS], offsets) ||
        !numbers_resize(&stencil->array[FD_DERIVATIVE], 1)) {
        evs_scheme_free(stencil);
        return NULL;
    }
    mpq_set_ui(stencil->array[FD_DERIVATIVE].at->value, derivative, 1);
    return stencil;
}

evs_scheme *classical_stencil(const numbers *offsets, size_t derivative) {
    return classical_stencil_until(offsets, derivative, NULL);
}

evs_scheme *classical_stencil_until(const numbers *offsets, size_t derivative, stop_hook *stop) {
    evs_scheme *stencil = stencil_new(offsets, derivative);
    numbers at_zero = {0};
    bool made = stencil && numbers_resize(&at_zero, derivative + 1);
    if (made) {
        mpz_fac_ui(mpq_numref(at_zero.at[derivative].value), derivative);
        made = apply_functional(offsets, &at_zero, &stencil->array[FD_WEIGHTS], stop);
    }
    numbers_free(&at_zero);
    if (made)
        return stencil;
    evs_scheme_free(stencil);
    return NULL;
}

evs_scheme *classical_adams_bashforth(size_t steps) {
    evs_scheme *method = scheme_new(&adams_family);
    numbers nodes = {0};
    numbers integrals = {0};
    bool made = method && numbers_resize(&nodes, steps) && numbers_resize(&integrals, steps);
    for (size_t k = 0; made && k < steps; k++) {
        mpq_set_si(nodes.at[k].value, -(long)k, 1);
        mpq_set_ui(integrals.at[k].value, 1, k + 1);
    }
    made = made && apply_functional(&nodes, &integrals, &method->array[AB_WEIGHTS], NULL);
    numbers_free(&nodes);
    numbers_free(&integrals);
    if (made)
        return method;
    evs_scheme_free(method);
    return NULL;
}

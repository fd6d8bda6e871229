/* A form other than Butcher's: Williamson's two registers (J. Comput. Phys. 35, 1980). */
#include "families/runge_kutta/design/certificate.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

/* Row i of the tableau holds B_i on its diagonal and A_i in its first column. */
#define B(i) tableau_index(i, (i)-1)
#define A(i) tableau_index(i, 0)

static bool has_parameter(const rk_assumptions *assumptions, size_t stages, size_t i, size_t j) {
    (void)assumptions, (void)stages;
    return j == 0 || j + 1 == i;
}

static void from_tableau(size_t stages, double *x) {
    for (size_t i = 2; i <= stages; i++)
        x[A(i)] = -x[A(i)];
}

/* a_ij = a_(i-1)j + B_i A_i ... A_(j+2) */
static void to_tableau(size_t stages, double *x) {
    double carried[MAX_SEARCH_STAGES] = {1};
    for (size_t i = 2; i <= stages; i++) {
        const double a = x[A(i)];
        carried[i - 1] = 1;
        for (size_t j = 0; j + 1 < i; j++)
            x[tableau_index(i, j)] = x[tableau_index(i - 1, j)] + x[B(i)] * (carried[j] *= a);
    }
}

static void to_tableau_in_digits(size_t stages, mpfr_ptr x) {
    mpfr_ptr carried = reals_new(stages, mpfr_get_prec(x));
    for (size_t i = 2; i <= stages; i++) {
        mpfr_set_ui(&carried[i - 2], 1, MPFR_RNDN);
        for (size_t j = i - 1; j--;) {
            mpfr_mul(&carried[j], &carried[j], &x[A(i)], MPFR_RNDN);
            mpfr_fma(&x[tableau_index(i, j)], &x[B(i)], &carried[j], &x[tableau_index(i - 1, j)], MPFR_RNDN);
        }
    }
    free(carried);
}

/* The tableau is linear in each parameter, so a difference is its derivative. */
static void chain(size_t stages, const double *parameters, double *gradient) {
    const size_t count = tableau_dimensions(stages);
    double along[MOST_ENTRIES] = {0}, low[MOST_ENTRIES], high[MOST_ENTRIES];
    for (size_t k = 0; k < count; k++) {
        memcpy(low, parameters, count * sizeof *low);
        memcpy(high, parameters, count * sizeof *high);
        low[k] = 0;
        high[k] = 1;
        to_tableau(stages, low);
        to_tableau(stages, high);
        for (size_t m = 0; m < count; m++)
            along[k] += gradient[m] * (high[m] - low[m]);
    }
    memcpy(gradient, along, count * sizeof *along);
}

static const rk_form two_registers = {.has_parameter = has_parameter,
                                      .from_tableau = from_tableau,
                                      .to_tableau = to_tableau,
                                      .to_tableau_in_digits = to_tableau_in_digits,
                                      .chain = chain};

static double entry(const evs_scheme *tableau, size_t i, size_t j) {
    return mpq_get_d((i < 4 ? tableau_entry(tableau, i, j) : &tableau->array[RK_B].at[j])->value);
}

Test(design_rk_form, a_storage_form_is_designed_and_certified_with_each_objective) {
    for (rk_objective objective = OBJECTIVE_NONE; objective <= OBJECTIVE_SSP; objective++) {
        if (objective == OBJECTIVE_WORK) /* only a pair has it */
            continue;
        const rk_goal goal = {
            .order = 3, .stages = 4, .objective = objective, .max_coefficient = 20, .digits = 50};
        rk_task task;
        cr_assert(rk_task_start(&task, &goal, kernels_find(NULL)));
        task.form = &two_registers;
        rk_system *s = rk_system_new(&task);
        rk_attempt *a = calloc(1, rk_attempt_bytes(&goal));
        evs_scheme *t = NULL;
        analysis found;
        for (size_t run = 0; run < 100 && !t; run++) {
            random_stream stream = random_for_run(1, run);
            rk_attempt_draw(a, &task, &stream);
            cr_assert(rk_attempt_run(a, s, &stream));
            cr_assert(!isfinite(a->score) || rk_certify(&task, a, NULL, &t, &found));
        }
        cr_assert(t, "objective %d", objective);
        /* Each stage's increment is a multiple of the one before, but for its newest term. */
        for (size_t i = 3; i <= 4; i++)
            for (size_t j = 0; j + 2 < i; j++)
                cr_assert(fabs((entry(t, i, j) - entry(t, i - 1, j)) * entry(t, i - 1, i - 2) -
                               (entry(t, i - 1, j) - entry(t, i - 2, j)) *
                                   (entry(t, i, i - 2) - entry(t, i - 1, i - 2))) < 1e-12);
        analysis_free(&found);
        evs_scheme_free(t);
        free(a);
        rk_system_free(s);
        rk_task_free(&task);
    }
}

#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/order_problem.h"
#include "families/runge_kutta/tableau.h"
#include "families/weights/training.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

Test(problems_targets, each_derivative_is_the_slope_of_the_one_before) {
    mpfr_ptr reals = reals_new(4 + TARGET_WORK, 256);
    mpfr_ptr x = reals, slope = reals + 1, left = reals + 2, right = reals + 3;
    const target *f = NULL;
    for (size_t i = 0; (f = target_at(i)) != NULL; i++)
        for (size_t order = 1; order <= 9; order++) {
            mpfr_set_d(x, 0.7, MPFR_RNDN);
            f->evaluate(f, x, order, reals + 4, slope);
            f->evaluate(f, x, order - 1, reals + 4, left);
            mpfr_add_d(x, x, 0x1p-80, MPFR_RNDN);
            f->evaluate(f, x, order - 1, reals + 4, right);
            mpfr_sub(right, right, left, MPFR_RNDN);
            cr_assert(fabs(real_to_double(right) * 0x1p80 / real_to_double(slope) - 1) < 1e-14, "%s %zu",
                      f->name, order);
        }
    free(reals);
}

Test(problems_targets, values_match_their_formulas) {
    const double x = 0.7;
    const double expected[] = {1.5 * exp(-x * x / 2), exp(-x * x / 2) * cos(3 * x), cos(x * x / 2 + x),
                               1 / (1 + x * x), atan(x)};
    mpfr_ptr reals = reals_new(2 + TARGET_WORK, 128);
    mpfr_set_d(reals, x, MPFR_RNDN);
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        target_at(i)->evaluate(target_at(i), reals, 0, reals + 2, reals + 1);
        cr_assert(fabs(real_to_double(reals + 1) - expected[i]) < 1e-15);
    }
    free(reals);
}

/* Table 9 of the paper. */
static const double three_stages[] = {0.588205371365611, -0.117042030825954, 0.865356722666391,
                                      0.239084361012680, 0.433481022213682,  0.327434616773638};
static const double four_stages[] = {
    0.446027096189541, -0.253232894933462, 0.837303080381472, 0.284580085103288, 0.018557477374513,
    0.696862437522200, 0.160860757268920,  0.410796107210609, 0.268240761883735, 0.160102373636736};
static const double six_stages[] = {
    0.142950591304828,  0.737459236646687,  -0.504634588009118, 0.314129433383799,  -0.330273585672633,
    0.467497950578092,  -0.183250006068950, 1.499638222192340,  -1.622659422172800, 1.058063997380150,
    -0.139352972771695, -1.278258776673380, 3.335534496262670,  -1.848343730854510, 0.930420984036919,
    0.008109845927407,  0.365341829971006,  -0.104294398783786, 0.327711908497619,  0.318235531221308,
    0.084895283166445};

static void expect_rounding_level(const double *vector, size_t stages, size_t order) {
    order_problem posed = {0};
    cr_assert(order_problem_start(&posed, stages, order, NULL) == EVS_OK);
    _Alignas(KERNEL_ALIGNMENT) double lanes[COUNT_OF(six_stages) * KERNEL_GROUP] = {0};
    _Alignas(KERNEL_ALIGNMENT) double fitness[KERNEL_GROUP];
    for (size_t i = 0; i < posed.problem.dimensions * KERNEL_GROUP; i++)
        lanes[i] = vector[i / KERNEL_GROUP];
    lanes[1] += 1e-9;
    void *scratch = aligned_alloc(KERNEL_ALIGNMENT, kernel_condition_scratch(&posed.table));
    for (size_t set = 0; kernels_available(set); set++) {
        kernels_available(set)->order_conditions(
            &posed.table, NORM_ABSOLUTE, &(lane_batch){lanes, KERNEL_GROUP, KERNEL_GROUP}, scratch, fitness);
        cr_assert(fitness[0] < 1e-13 && fitness[1] > 1e-11);
    }
    free(scratch);
    evs_scheme *tableau = tableau_from_vector(vector, stages);
    cr_assert(tableau_residual(tableau, order) < 1e-13 && tableau_residual(tableau, order + 1) > 1e-3);
    evs_scheme_free(tableau);
    order_problem_free(&posed);
}

Test(problems_order, the_papers_tableaux_are_at_rounding_level) {
    expect_rounding_level(three_stages, 3, 3);
    expect_rounding_level(four_stages, 4, 4);
    expect_rounding_level(six_stages, 6, 5);
}

/* The objective `work`: its measure, and the pairs that it gives. */
#include "bench/precision/mirror.h"
#include "design/rk_designed.h"
#include "families/runge_kutta/design/work/models.h"
#include "families/runge_kutta/sight.h"
#include "families/runge_kutta/tableau.h"
#include "scheme/result.h"
#include "support/checked.h"

#include <math.h>
#include <string.h>

enum { MOST = 16 };

/* A pair in doubles, for both solvers. `stages` leaves out one that is first same as last. */
typedef struct plain {
    size_t stages, order;
    double packed[MOST * MOST], square[MOST * MOST], b[MOST], c[MOST], e[MOST];
} plain;

static plain plain_of(const evs_scheme *tableau, size_t order) {
    const size_t rows = tableau_stages(tableau);
    const bool fsal = mpq_equal(tableau_entry(tableau, rows - 1, 0)->value, tableau->array[RK_B].at->value);
    plain p = {.stages = rows - fsal, .order = order};
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < i; j++) {
            p.packed[tableau_index(i, j)] = number_to_double(tableau_entry(tableau, i, j));
            p.square[i * p.stages + j] = p.packed[tableau_index(i, j)];
        }
        p.b[i] = number_to_double(&tableau->array[RK_B].at[i]);
        p.c[i] = number_to_double(&tableau->array[RK_C].at[i]);
        p.e[i] = number_to_double(&tableau->array[RK_BHAT].at[i]) - p.b[i];
    }
    return p;
}

static plain plain_named(const char *name, size_t order) {
    evs_scheme *tableau = scheme_named(name);
    const plain p = plain_of(tableau, order);
    evs_scheme_free(tableau);
    return p;
}

static pair_table table_of(const plain *p) {
    return (pair_table){
        .evaluations = p->stages, .a = p->packed, .c = p->c, .e = p->e, .order = (double)p->order};
}

static model_set two_samples(const kernel_set *kernels) {
    model_set set;
    cr_assert(models_start(&set, 2, 5, test_seed(), kernels));
    return set;
}

static double orbit_energy(const double (*y)[KERNEL_GROUP], double mass, size_t k) {
    return (y[2][k] * y[2][k] + y[3][k] * y[3][k]) / 2 - mass / hypot(y[0][k], y[1][k]);
}

Test(design_rk_work, the_true_solutions_agree_with_closed_forms) {
    const model_set set = two_samples(kernels_find(NULL));
    const solved_group *chain = &set.groups[MODEL_CHAIN], *orbit = &set.groups[MODEL_ORBIT];
    for (size_t k = 0; k < KERNEL_GROUP; k++) {
        const model_group *p = &chain->problems;
        const double angle = p->parameters[0][k] * p->end[k], decay = exp(-p->parameters[1][k] * p->end[k]);
        const double exact = decay * (p->start[0][k] * cos(angle) + p->start[1][k] * sin(angle));
        cr_assert(fabs(chain->truth.y[0][k] - exact) < 1e-12);
        const double mass = orbit->problems.parameters[0][k];
        cr_assert(fabs(orbit_energy(orbit->truth.y, mass, k) - orbit_energy(orbit->problems.start, mass, k)) <
                  1e-11);
        for (size_t g = 0; g < set.samples * SAMPLE_GROUPS; g++)
            cr_assert(set.groups[g].truth.t[k] == set.groups[g].problems.end[k]);
    }
    free(set.groups);
}

/* solve_ivp of SciPy 1.10, with RK45, first_step=0.05 and both tolerances 1e-5, on the orbit D4. */
Test(design_rk_work, the_solver_takes_the_steps_of_scipy) {
    model_group orbit = {.kind = MODEL_ORBIT};
    for (size_t k = 0; k < KERNEL_GROUP; k++) {
        orbit.start[0][k] = 0.3;
        orbit.start[3][k] = sqrt(1.7 / 0.3);
        orbit.parameters[0][k] = 1;
        orbit.end[k] = k ? 20 : 1;
    }
    const plain dp5 = plain_named("dp5", 5);
    pair_table pair = table_of(&dp5);
    pair.tolerance = 1e-5;
    pair.first_step = 0.05;
    pair.most_tries = 1000;
    model_ends ends;
    kernels_find(NULL)->solve(&pair, &orbit, &ends);
    cr_assert(ends.tries[0] == 9 && ends.tries[1] == 102, "%g, %g", ends.tries[0], ends.tries[1]);
    cr_assert(fabs(ends.y[0][1] + 0.9590316) < 1e-4, "%.9f", ends.y[0][1]);
}

Test(design_rk_work, all_kernel_sets_measure_the_same_bits) {
    const plain pair = plain_named("tsit5", 5);
    double first = 0;
    for (size_t i = 0; kernels_available(i); i++) {
        const model_set set = two_samples(kernels_available(i));
        const model_score score = models_measure(&set, table_of(&pair), 1, 2);
        first = i ? first : score.work;
        cr_assert(!score.failures && score.work == first, "%s", kernels_available(i)->name);
        free(set.groups);
    }
}

/* Up to a constant, the logarithm of the evaluations for one error, in another solver on other problems. */
static double work_on_detest(const plain *p) {
    static const char *const names[] = {"A3", "B1", "B5", "D1", "D3", "D5", "E1", "E3", "E5"};
    const mirror_pair pair = {.stages = p->stages,
                              .estimator_order = p->order - 1,
                              .a = p->square,
                              .b = p->b,
                              .c = p->c,
                              .e = p->e};
    double sum = 0, runs = 0;
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        reference *truth = reference_make(ivp_named(names[i]));
        for (int decade = 6; decade <= 10; decade++) {
            const double tolerance = pow(10, -decade);
            const mirror_run run = mirror_solve(
                &pair, ivp_named(names[i]), truth,
                &(mirror_limits){.relative = tolerance, .absolute = tolerance, .most_evaluations = 200000});
            cr_assert(run.finished);
            sum += log((double)run.evaluations) + log(run.error) / (double)p->order;
            runs++;
        }
        reference_free(truth);
    }
    return sum / runs;
}

static double pulse_shortfall(plain p) {
    memcpy(p.packed + tableau_index(p.stages + 1, 0), p.b, sizeof p.b);
    return pair_pulse_shortfall(&(plain_pair){.stages = p.stages + 1, .rows = p.packed, .e = p.e});
}

/* The same sums in NumPy. */
Test(design_rk_work, published_pairs_differ_in_their_sight_of_a_pulse) {
    cr_assert(fabs(pulse_shortfall(plain_named("verner65", 6)) - 2.0731) < 1e-3);
    cr_assert(fabs(pulse_shortfall(plain_named("dp5", 5)) - 12.7098) < 1e-3);
}

/* At the tolerances of order 5, these would run out of steps on every problem. */
Test(design_rk_work, low_orders_are_measured_at_looser_tolerances) {
    model_set set;
    cr_assert(models_start(&set, 1, 3, test_seed(), kernels_find(NULL)));
    const plain bs3 = plain_named("bs3", 3);
    cr_assert(!models_measure(&set, table_of(&bs3), 0, 1).failures);
    free(set.groups);
}

Test(design_rk_work, a_short_search_beats_dormand_and_prince_on_other_problems) {
    evs_result *result = designed((evs_rk_goal){.order = 5, .fsal = 1, .objective = "work"}, 8, 0);
    const plain ours = plain_of(result->scheme, 5), dp5 = plain_named("dp5", 5);
    const double ratio = exp(work_on_detest(&ours) - work_on_detest(&dp5));
    cr_assert(ratio < 0.9, "%g", ratio);
    cr_assert(ours.stages == 7 && pulse_shortfall(ours) < 3, "%g", pulse_shortfall(ours));
    cr_assert(numbers_largest(&result->scheme->array[RK_A]) <= 20);
    cr_assert(numbers_largest(&result->scheme->array[RK_BHAT]) <= 20);
    evs_result_free(result);
}

Test(design_rk_work, the_catalogues_pairs_beat_their_rivals_with_no_larger_entries) {
    static const char *const pairs[][2] = {
        {"evo54-work", "tsit5"}, {"evo65", "verner65"}, {"evo76", "verner76"}, {"evo87", "verner87"}};
    for (size_t k = 0; k < sizeof pairs / sizeof *pairs; k++) {
        const plain ours = plain_named(pairs[k][0], 5 + k), rival = plain_named(pairs[k][1], 5 + k);
        const double ratio = exp(work_on_detest(&ours) - work_on_detest(&rival));
        cr_expect(ratio < 0.95, "%s: %g", pairs[k][0], ratio);
        evs_scheme *mine = scheme_named(pairs[k][0]), *theirs = scheme_named(pairs[k][1]);
        cr_expect(numbers_largest(&mine->array[RK_A]) <= numbers_largest(&theirs->array[RK_A]));
        evs_scheme_free(mine);
        evs_scheme_free(theirs);
    }
}

Test(design_rk_work, requests_beyond_its_reach_are_refused) {
    const evs_rk_goal goals[] = {{.size = sizeof *goals, .order = 1, .objective = "work"},
                                 {.size = sizeof *goals, .order = 10, .objective = "work"},
                                 {.size = sizeof *goals, .order = 5, .stages = 10, .objective = "work"}};
    static const char *const causes[] = {"order 2 or more", "up to order 9", "up to 9 stages"};
    for (size_t i = 0; i < sizeof goals / sizeof *goals; i++) {
        evs_result *result = NULL;
        evs_error error;
        cr_assert(evs_design_rk(&goals[i], NULL, NULL, &result, &error) != EVS_OK && !result);
        cr_assert(strstr(error.message, causes[i]), "%s", error.message);
    }
}

#include "design/rk_designed.h"
#include "families/runge_kutta/design/attempt.h"
#include "families/runge_kutta/design/equations.h"
#include "families/runge_kutta/design/polish.h"
#include "families/runge_kutta/design/pursuit.h"
#include "scheme/analysis.h"
#include "scheme/result.h"
#include "support/program.h"

#include <criterion/criterion.h>
#include <evoscheme/evoscheme.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BITS = 256 };

/* u' = v^2 t - u and v' = u v + t: nonlinear, coupled, and dependent on time. */
static void slope(mpfr_ptr k, mpfr_srcptr y, mpfr_srcptr t) {
    mpfr_sqr(&k[0], &y[1], MPFR_RNDN);
    mpfr_fms(&k[0], &k[0], t, &y[0], MPFR_RNDN);
    mpfr_fma(&k[1], &y[0], &y[1], t, MPFR_RNDN);
}

static void integrate(const evs_scheme *tableau, const numbers *weights, unsigned long steps, mpfr_ptr y) {
    const size_t s = weights->count;
    mpfr_ptr k = reals_new(2 * s + 4, BITS), stage = k + 2 * s, t = stage + 2, term = t + 1;
    mpfr_set_d(&y[0], 0.75, MPFR_RNDN);
    mpfr_set_d(&y[1], -0.625, MPFR_RNDN);
    for (unsigned long n = 0; n < steps; n++)
        for (size_t i = 0; i <= s; i++) {
            for (size_t part = 0; part < 2; part++) {
                mpfr_set(&stage[part], &y[part], MPFR_RNDN);
                for (size_t j = 0; j < i; j++) {
                    mpfr_mul_q(term, &k[2 * j + part],
                               (i < s ? &tableau->array[RK_A].at[i * s + j] : &weights->at[j])->value,
                               MPFR_RNDN);
                    mpfr_div_ui(term, term, steps, MPFR_RNDN);
                    mpfr_add(&stage[part], &stage[part], term, MPFR_RNDN);
                }
                if (i == s)
                    mpfr_set(&y[part], &stage[part], MPFR_RNDN);
            }
            if (i == s)
                break;
            mpfr_set_q(t, tableau->array[RK_C].at[i].value, MPFR_RNDN);
            mpfr_add_ui(t, t, n, MPFR_RNDN);
            mpfr_div_ui(t, t, steps, MPFR_RNDN);
            slope(&k[2 * i], stage, t);
        }
    free(k);
}

/* From how fast the results at 256, 512 and 1024 steps close in. */
static double observed_order(const evs_scheme *tableau, const numbers *weights) {
    mpfr_ptr y = reals_new(6, BITS);
    for (unsigned i = 0; i < 3; i++)
        integrate(tableau, weights, 256UL << i, y + 2 * (size_t)i);
    for (size_t i = 0; i < 4; i++)
        mpfr_sub(&y[i], &y[i], &y[i + 2], MPFR_RNDN);
    const double order = log2(hypot(real_to_double(y), real_to_double(y + 1)) /
                              hypot(real_to_double(y + 2), real_to_double(y + 3)));
    free(y);
    return order;
}

Test(design_rk, each_order_shows_on_a_real_system_in_many_digits) {
    static const double stages[] = {1, 2, 3, 4, 6, 7, 9, 11};
    for (size_t order = 1; order <= (EVS_SANITIZED ? 6 : 8); order++) {
        evs_result *result = designed((evs_rk_goal){.order = order}, 0, 0);
        const evs_scheme *tableau = result->scheme;
        cr_assert(tableau_stages(tableau) == stages[order - 1] &&
                  evs_result_number(result, "residual") < 1e-45);
        cr_assert(fabs(observed_order(tableau, &tableau->array[RK_B]) - (double)order) < 0.2, "order %zu",
                  order);
        evs_result_free(result);
    }
}

Test(design_rk, orders_nine_and_ten_show_on_a_real_system, .disabled = EVS_SANITIZED) {
    for (size_t order = 9; order <= 10; order++) {
        evs_result *result = designed((evs_rk_goal){.order = order, .stages = order == 9 ? 13 : 15}, 0, 0);
        cr_assert(fabs(observed_order(result->scheme, &result->scheme->array[RK_B]) - (double)order) < 0.2);
        evs_result_free(result);
    }
}

Test(design_rk, the_conditions_that_the_assumptions_leave_open_imply_the_rest) {
    static const rk_goal goals[] = {{6, 8, .nodes = NODES_FREE, .max_coefficient = 20, .digits = 50},
                                    {6, 10, true, true, .max_coefficient = 20, .digits = 50},
                                    {7, 11, .max_coefficient = 20, .digits = 50}};
    for (const rk_goal *goal = goals; goal < goals + COUNT_OF(goals); goal++) {
        rk_task task;
        cr_assert(rk_task_start(&task, goal, kernels_available(0)));
        rk_system *s = rk_system_new(&task);
        rk_attempt *a = calloc(1, rk_attempt_bytes(goal));
        size_t solved = 0;
        for (size_t run = 0; run < 200 && solved < 8; run++) {
            random_stream stream = random_for_run(test_seed(), run);
            rk_attempt_draw(a, &task, &stream);
            rk_system_set(s, &a->assumptions, a->x);
            cr_assert(rk_approach(s, false));
            const double cost = s->lm.cost;
            solved += cost < 1e-26;
            rk_evaluate(s);
            cr_assert(cost >= 1e-26 || s->lm.cost < 1e-18);
        }
        cr_assert(solved == 8);
        free(a);
        rk_system_free(s);
        rk_task_free(&task);
    }
}

static void expect_exact_limits(const evs_scheme *tableau, bool sorted, const char *bound) {
    mpq_t sum, most;
    mpq_inits(sum, most, NULL);
    mpq_set_str(most, bound, 10);
    for (size_t i = 0; i < tableau_stages(tableau); i++) {
        tableau_row_sum(tableau, i, sum);
        cr_assert(mpq_equal(sum, tableau->array[RK_C].at[i].value) && mpq_sgn(sum) >= 0 &&
                  mpq_cmp_ui(sum, 1, 1) <= 0);
        cr_assert(!sorted || !i || mpq_cmp(tableau->array[RK_C].at[i - 1].value, sum) <= 0);
    }
    for (size_t k = 0; k < tableau->array[RK_A].count + tableau_stages(tableau); k++) {
        mpq_abs(sum,
                (k < tableau->array[RK_A].count ? &tableau->array[RK_A].at[k]
                                                : &tableau->array[RK_B].at[k - tableau->array[RK_A].count])
                    ->value);
        cr_assert(mpq_cmp(sum, most) <= 0);
    }
    mpq_clears(sum, most, NULL);
}

Test(design_rk, a_pair_meets_every_demand_in_its_printed_digits) {
    evs_result *result = designed((evs_rk_goal){.order = 5,
                                                .embedded = 1,
                                                .fsal = 1,
                                                .objective = "error",
                                                .nodes = "sorted",
                                                .max_coefficient = 2.1,
                                                .min_real_stability = 3.2,
                                                .min_imaginary_stability = 1},
                                  32, 40);
    const evs_scheme *pair = result->scheme;
    cr_assert(pair->array[RK_B].count == 7 && fabs(observed_order(pair, &pair->array[RK_B]) - 5) < 0.2 &&
              fabs(observed_order(pair, &pair->array[RK_BHAT]) - 4) < 0.2);
    expect_exact_limits(pair, true, "21/10");
    for (size_t j = 0; j < 7; j++)
        cr_assert(mpq_equal(pair->array[RK_A].at[42 + j].value, pair->array[RK_B].at[j].value));
    cr_assert(evs_result_number(result, "analysis.real_stability") >= 3.2 &&
              evs_result_number(result, "analysis.imaginary_stability") >= 1);
    cr_assert(evs_result_number(result, "analysis.embedded_error_norm") >
              4 * evs_result_number(result, "analysis.error_norm"));
    evs_result_free(result);
}

/* The optima are those of Ralston (1962), Kraaijevanger (1991), Spiteri and Ruuth (2002), Ketcheson (2008),
 * and Ketcheson and Ahmadia (2012). Each is judged again from the result's doubles, as a solver would have
 * them. */
Test(design_rk, known_optima_are_reached_from_scratch) {
    static const struct {
        size_t order, stages;
        const char *objective, *key;
        double optimum;
    } cases[] = {{2, 2, "error", "error_norm", 1.0 / 6},
                 {4, 4, "error", "error_norm", 1.1977e-2},
                 {3, 3, "ssp", "ssp", 1},
                 {3, 4, "ssp", "ssp", 2},
                 {4, 5, "ssp", "ssp", 1.508},
                 {4, 10, "ssp", "ssp", 6},
                 {2, 4, "real-stability", "real_stability", 12.047},
                 {4, 5, "real-stability", "real_stability", 6.061},
                 {4, 6, "real-stability", "real_stability", 9.972},
                 {1, 11, "real-stability", "real_stability", 242},
                 {1, 5, "imaginary-stability", "imaginary_stability", 4},
                 {4, 6, "imaginary-stability", "imaginary_stability", 4.899}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        evs_result *result = designed((evs_rk_goal){.order = cases[i].order,
                                                    .stages = cases[i].stages,
                                                    .objective = cases[i].objective},
                                      cases[i].stages >= 10 ? 6 : 48, 0);
        double vector[MOST_ENTRIES];
        tableau_to_vector(result->scheme, vector);
        evs_scheme *doubles = tableau_from_vector(vector, cases[i].stages);
        evs_result *again = NULL;
        cr_assert(evs_check((const evs_scheme *[]){doubles}, 1, NULL, &again, NULL) == EVS_OK);
        for (int pass = 0; pass < 2; pass++) {
            const double reached = json_number_value(json_object_get(
                json_object_get((pass ? again : result)->document, "analysis"), cases[i].key));
            cr_assert(fabs(reached / cases[i].optimum - 1) < 2e-4, "case %zu: %.6f", i, reached);
        }
        evs_result_free(again);
        evs_scheme_free(doubles);
        evs_result_free(result);
    }
}

/* In exact arithmetic: the conditions of the trees b A^m c^k, which are k! / (k + m + 1)!, up to order 5. */
static void expect_conditions_within(const evs_scheme *tableau, unsigned long digits) {
    enum { STAGES = 6, ORDER = 5 };
    mpq_t v[STAGES], term, miss, allowed;
    mpq_inits(v[0], v[1], v[2], v[3], v[4], v[5], term, miss, allowed, NULL);
    mpz_set_ui(mpq_numref(allowed), 1);
    mpz_ui_pow_ui(mpq_denref(allowed), 10, digits);
    for (unsigned long k = 0; k < ORDER; k++) {
        for (size_t i = 0; i < STAGES; i++) {
            mpz_pow_ui(mpq_numref(v[i]), mpq_numref(tableau->array[RK_C].at[i].value), k);
            mpz_pow_ui(mpq_denref(v[i]), mpq_denref(tableau->array[RK_C].at[i].value), k);
        }
        for (unsigned long order = k + 1, density = order; order <= ORDER; density *= ++order) {
            mpq_set_si(miss, -1, density);
            for (size_t i = STAGES; i--;) {
                mpq_mul(term, tableau->array[RK_B].at[i].value, v[i]);
                mpq_add(miss, miss, term);
                mpq_set_ui(v[i], 0, 1);
                for (size_t j = 0; j < i; j++) {
                    mpq_mul(term, tableau->array[RK_A].at[i * STAGES + j].value, v[j]);
                    mpq_add(v[i], v[i], term);
                }
            }
            mpq_abs(miss, miss);
            cr_assert(mpq_cmp(miss, allowed) < 0, "power %lu at order %lu", k, order);
        }
    }
    mpq_clears(v[0], v[1], v[2], v[3], v[4], v[5], term, miss, allowed, NULL);
}

/* Rounding at the thousandth digit, carried through entries of up to 20, may move a condition by 1e-997. */
Test(design_rk, a_thousand_digits_hold_up_in_exact_arithmetic_and_under_check) {
    evs_result *result = designed((evs_rk_goal){.order = 5}, 0, 1000);
    cr_assert(tableau_stages(result->scheme) == 6 && result->scheme->array[RK_A].at[6].digits >= 1000);
    expect_conditions_within(result->scheme, 997);
    analysis found;
    cr_assert(analysis_run(&found, result->scheme, &(analysis_rules){.certified_digits = 1000}, NULL) ==
              EVS_OK);
    cr_assert(found.main.order == 5);
    analysis_free(&found);
    evs_result_free(result);
}

static void expect_jacobian(rk_system *s, const double *values, const double *jacobian, size_t count,
                            const double *moved, size_t unknown) {
    for (size_t i = 0; i < count; i++) {
        const double slope = jacobian[i * s->lm.unknowns + unknown];
        cr_assert(fabs((moved[i] - values[i]) / 1e-7 - slope) < 1e-4 * (1 + fabs(slope) + fabs(values[i])),
                  "term %zu along %zu", i, unknown);
    }
}

Test(design_rk, the_jacobian_matches_differences_on_every_kernel_set) {
    static const rk_goal goals[] = {
        {7, 10, true, true, .objective = OBJECTIVE_ERROR, NODES_SORTED, 0.5, 4, 2, .digits = 50},
        {3, 6, false, true, .objective = OBJECTIVE_SSP, NODES_UNIT, 9, .digits = 50},
        {2, 9, true, false, .objective = OBJECTIVE_REAL, NODES_FREE, 9, 3, .digits = 50},
        {1, 4, false, false, .objective = OBJECTIVE_IMAGINARY, NODES_UNIT, 9, .digits = 50},
        {3, 9, false, false, .objective = OBJECTIVE_IMAGINARY, NODES_UNIT, 9, .digits = 50},
        {4, 7, false, false, .objective = OBJECTIVE_ERROR, NODES_SORTED, 0.5, 4, .digits = 50,
         .two_registers = true}};
    for (size_t round = 0; kernels_available(round / COUNT_OF(goals)); round++) {
        const rk_goal *goal = &goals[round % COUNT_OF(goals)];
        rk_task task;
        cr_assert(rk_task_start(&task, goal, kernels_available(round / COUNT_OF(goals))));
        rk_system *s = rk_system_new(&task);
        rk_attempt *a = calloc(1, rk_attempt_bytes(goal));
        random_stream stream = random_for_run(7, round);
        rk_attempt_draw(a, &task, &stream);
        a->x[s->radius] = 1;
        rk_system_set(s, &a->assumptions, a->x);
        s->constrained = true;
        s->error_weight = 1;
        s->radius_weight = rk_has_radius(goal->objective);
        rk_evaluate(s);
        const lm_terms *here = &s->lm.here, *moved = &s->lm.trial;
        for (size_t unknown = 0; unknown < s->lm.unknowns; unknown++) {
            memcpy(a->x, s->x, s->length * sizeof *a->x);
            for (size_t k = 0; k < s->length; k++)
                s->x[k] += s->unknown_of[k] == (int)unknown ? 1e-7 : 0;
            rk_equations_evaluate(s, &s->lm.trial);
            expect_jacobian(s, here->residuals, here->jacobian, here->equations, moved->residuals, unknown);
            expect_jacobian(s, here->constraints, here->constraint_jacobian, here->inequalities,
                            moved->constraints, unknown);
            memcpy(s->x, a->x, s->length * sizeof *a->x);
        }
        free(a);
        rk_system_free(s);
        rk_task_free(&task);
    }
}

/* Ralston's method is a solution. Moved by 1e-6 it is only near one, and order 3 in 2 stages has none. */
Test(design_rk, polishing_accepts_a_solution_and_nothing_else) {
    const double ralston[] = {2.0 / 3, 0.25, 0.75, 0, 0, 0}, moved[] = {2.0 / 3, 0.25, 0.750001, 0, 0, 0};
    for (size_t round = 0; round < 3; round++) {
        rk_task task;
        cr_assert(
            rk_task_start(&task, &(rk_goal){.order = round == 2 ? 3 : 2, .stages = 2}, kernels_find(NULL)));
        rk_system *s = rk_system_new(&task);
        rk_system_set(s, &(rk_assumptions){0}, round == 1 ? moved : ralston);
        rk_evaluate(s);
        mpfr_ptr solution;
        cr_assert(rk_polish(s, 100, &solution) && (solution != NULL) == (round == 0));
        free(solution);
        rk_system_free(s);
        rk_task_free(&task);
    }
}

Test(design_rk, a_seed_gives_one_result_at_any_thread_count) {
    json_t *documents[2];
    for (int i = 0; i < 2; i++) {
        documents[i] = program_take_json(
            program_start("design rk --order 4 --minimize error --runs 150 --json --threads %d", 1 + 2 * i));
        json_object_del(documents[i], "performance");
    }
    cr_assert(json_equal(documents[0], documents[1]) &&
              json_array_size(json_object_get(documents[0], "runs")) == 150);
    json_decref(documents[0]);
    json_decref(documents[1]);
}

Test(design_rk, what_cannot_be_met_is_named_and_never_shown_as_a_method) {
    static const struct {
        const char *options;
        int code;
        const char *message;
    } cases[] = {{"--order 5 --stages 5", 2, "Butcher's barrier"},
                 {"--order 5 --stages 6 --fsal", 2, "one more"},
                 {"--order 5 --maximize ssp", 2, "above order 4"},
                 {"--order 4 --nodes rising", 2, "unit, free or sorted"},
                 {"--order 4 --maximize error", 2, "--maximize takes"},
                 {"--order 4 --max-coefficient 0.3 --runs 8", 1, "--max-coefficient 0.3"},
                 {"--order 4 --min-real-stability 3 --runs 8", 1, "--min-real-stability 3"},
                 {"--order 4 --min-imaginary-stability 5", 1, "imaginary"},
                 {"--order 9 --stages 12 --time-limit 0.05", 1, "closest attempt misses"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        program_run run = program_start("design rk %s --json", cases[i].options);
        program_expect(&run, cases[i].code, cases[i].message);
        cr_assert(!strstr(run.out, "\"scheme\""));
        program_free(&run);
    }
}

Test(design_rk, refinement_takes_short_six_stage_runs_past_the_paper) {
    json_t *document = program_take_json(
        program_start("evolve rk --stages 6 --refine --runs 10 --max-generations 300 --json --seed %llu",
                      (unsigned long long)test_seed()));
    double refined = 1, evolved = 0, exact = 1;
    double order = 0;
    json_unpack(document, "{sF sF s{sF sF}}", "residual", &refined, "evolved_residual", &evolved, "analysis",
                "order", &order, "exact_residual", &exact);
    cr_assert(refined < 3.038e-14 && exact < 3.038e-14 && evolved > 1e-6 && order == 5, "%g %g %g %g",
              refined, exact, evolved, order);
    json_decref(document);
}

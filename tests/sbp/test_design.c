#include "base/bounds.h"
#include "support/checked.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <gmp.h>
#include <math.h>
#include <string.h>

TestSuite(sbp_design, .init = scratch_enter, .fini = scratch_leave);

/* Room for two boundaries of the widest here, and an interior between them. */
enum { POINTS = 44 };

/* An operator as whole matrices, from the printed fractions. */
typedef struct grid {
    mpq_t norm[POINTS], d[POINTS][POINTS];
    size_t rows;
} grid;

static void read_fraction(mpq_ptr to, const json_t *list, size_t index) {
    const char *word = json_string_value(json_array_get(list, index));
    cr_assert(word && mpq_set_str(to, word, 10) == 0, "no fraction");
}

static void grid_fill(grid *g, const json_t *exact) {
    const json_t *weights = json_object_get(exact, "weights");
    g->rows = json_array_size(json_object_get(exact, "norm"));
    for (size_t i = 0; i < POINTS; i++) {
        mpq_init(g->norm[i]);
        mpq_set_ui(g->norm[i], 1, 1);
        for (size_t j = 0; j < POINTS; j++)
            mpq_init(g->d[i][j]);
    }
    for (size_t i = g->rows; i < POINTS - g->rows; i++)
        for (size_t k = 0; k < json_array_size(weights); k++)
            read_fraction(g->d[i][i + k - json_array_size(weights) / 2], weights, k);
    for (size_t i = 0; i < g->rows; i++) {
        const json_t *row = json_array_get(json_object_get(exact, "boundary"), i);
        read_fraction(g->norm[i], json_object_get(exact, "norm"), i);
        mpq_set(g->norm[POINTS - 1 - i], g->norm[i]);
        for (size_t j = 0; j < json_array_size(row); j++) {
            read_fraction(g->d[i][j], row, j);
            mpq_neg(g->d[POINTS - 1 - i][POINTS - 1 - j], g->d[i][j]);
        }
    }
}

static void grid_free(grid *g) {
    for (size_t i = 0; i < POINTS; i++) {
        mpq_clear(g->norm[i]);
        for (size_t j = 0; j < POINTS; j++)
            mpq_clear(g->d[i][j]);
    }
}

static void expect_exact(const json_t *document, size_t order, size_t boundary_order) {
    grid g;
    mpq_t sum, term;
    mpq_inits(sum, term, NULL);
    grid_fill(&g, json_object_get(document, "exact"));
    for (size_t i = 0; i < POINTS; i++) {
        bool sums_by_parts = mpq_sgn(g.norm[i]) > 0;
        for (size_t j = 0; j < POINTS; j++) {
            mpq_mul(sum, g.norm[i], g.d[i][j]);
            mpq_mul(term, g.norm[j], g.d[j][i]);
            mpq_add(sum, sum, term);
            mpq_set_si(term, i != j ? 0 : (i == POINTS - 1) - (i == 0), 1);
            sums_by_parts &= mpq_equal(sum, term) != 0;
        }
        cr_assert(sums_by_parts, "row %zu", i);
        const bool inside = i >= g.rows && i < POINTS - g.rows;
        for (size_t power = 0; power <= (inside ? order : boundary_order); power++) {
            mpq_set_si(sum, power == 1 ? -1 : 0, 1);
            for (size_t j = 0; j < POINTS; j++) {
                mpq_set_si(term, (long)j - (long)i, 1);
                mpz_pow_ui(mpq_numref(term), mpq_numref(term), power);
                mpq_mul(term, term, g.d[i][j]);
                mpq_add(sum, sum, term);
            }
            cr_assert(mpq_sgn(sum) == 0, "power %zu in row %zu", power, i);
        }
    }
    mpq_clears(sum, term, NULL);
    grid_free(&g);
}

static json_t *design(const char *options) {
    return program_take_json(program_start("design sbp %s --json --threads 1", options));
}

static double figure(const json_t *document, const char *key) {
    return figure_of(json_object_get(document, "analysis"), key);
}

/* The errors are those of an interior-point solver on the conditions as they stand, with the same floor under
 * the norm; at order 12, with a floor of 0.001. The radii are NumPy's. */
Test(sbp_design, every_order_has_the_fewest_rows_and_the_least_error) {
    static const struct {
        size_t order;
        double rows, freedom, error, slack, radius;
    } table[] = {{2, 1, 0, 0.353553, 1e-5, 0.9995},   {4, 4, 0, 0.314407, 1e-5, 1.3714},
                 {6, 6, 1, 0.470868, 1e-5, 1.5848},   {8, 8, 3, 0.810582, 1e-5, 1.7291},
                 {10, 11, 11, 1.74856, 1e-5, 1.8355}, {12, 14, 23, 5.5337, 1e-2, 1.9184}};
    for (size_t i = 0; i < 2 * COUNT_OF(table); i++) {
        const size_t order = table[i / 2].order;
        json_t *found = program_take_json(
            program_start("design sbp --order %zu --minimize %s --json", order, i % 2 ? "radius" : "error"));
        expect_exact(found, order, order / 2);
        cr_expect(figure(found, "rows") == table[i / 2].rows &&
                      figure(found, "free_parameters") == table[i / 2].freedom,
                  "order %zu", order);
        cr_expect(fabs(figure(found, "boundary_error") / table[i / 2].error - 1) < table[i / 2].slack &&
                      fabs(figure(found, "spectral_radius") - table[i / 2].radius) < 2e-4,
                  "order %zu", order);
        json_decref(found);
    }
}

/* From the same solver. The last lies in a narrow valley. */
Test(sbp_design, more_rows_lower_the_error) {
    static const struct {
        size_t order, rows;
        double error;
    } cases[] = {{4, 5, 0.207585}, {6, 7, 0.3451}, {8, 10, 0.414838}, {12, 15, 5.3668}, {10, 14, 0.0017975}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *found = program_take_json(
            program_start("design sbp --order %zu --rows %zu --json", cases[i].order, cases[i].rows));
        expect_exact(found, cases[i].order, cases[i].order / 2);
        cr_expect(fabs(figure(found, "boundary_error") / cases[i].error - 1) < 1e-3, "case %zu", i);
        json_decref(found);
    }
}

Test(sbp_design, order_4_is_the_published_operator) {
    json_t *ours = design("--order 4"), *published = program_take_json(program_start("check sbp4 --json"));
    cr_assert(json_equal(json_object_get(ours, "exact"), json_object_get(published, "exact")));
    json_decref(ours);
    json_decref(published);
}

Test(sbp_design, rounded_weights_are_moved_onto_their_conditions) {
    json_t *given = program_take_json(program_start("check tam-webb --json"));
    json_t *found = design("--interior tam-webb --boundary-order 2");
    expect_exact(found, 4, 2);
    const json_t *before = json_object_get(json_object_get(given, "scheme"), "weights");
    const json_t *after = json_object_get(json_object_get(found, "scheme"), "weights");
    double moved = 0;
    for (size_t k = 0; k < 7; k++)
        moved = fmax(moved, fabs(json_number_value(json_array_get(before, k)) -
                                 json_number_value(json_array_get(after, k))));
    cr_assert(moved > 0 && moved < 1e-8 && fabs(figure(found, "interior_change") - moved) < 1e-15);
    json_decref(given);
    json_decref(found);
}

Test(sbp_design, a_designed_stencil_is_closed) {
    json_decref(program_take_json(
        program_start("design fd --offsets -6:6 --order 8 --band 1.6 --json --out wave.json")));
    static const char *const options[] = {"--interior wave.json --boundary-order 4",
                                          "--interior wave.json --boundary-order 2"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        json_t *found = design(options[i]);
        /* The six rows that the stencil needs allow order 3. */
        expect_exact(found, 8, i ? 3 : 4);
        cr_assert(figure(found, "spectral_radius") < figure(found, "interior_radius"));
        json_decref(found);
    }
}

Test(sbp_design, a_far_smaller_radius_is_offered_and_can_be_had) {
    static const struct {
        const char *weights, *words;
        int rows;
    } cases[] = {{"9/20 -7/5 0 7/5 -9/20", "More rows buy", 2},
                 {"9/4 -5 0 5 -9/4", "A larger error buys", 5}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char typed[96];
        snprintf(typed, sizeof typed, "offsets = [-2 -1 0 1 2]\nweights = [%s]\n", cases[i].weights);
        scratch_write("steep.txt", typed);
        static const char command[] = "design sbp --interior steep.txt --boundary-order 1 --json";
        json_t *first = program_take_json(program_start("%s --rows %d", command, cases[i].rows));
        const json_t *found = json_object_get(first, "analysis");
        const json_t *offer = json_array_get(json_object_get(found, "smaller_radii"), 0);
        cr_assert(warns_of(found, cases[i].words) && offer);
        json_t *second = program_take_json(
            program_start("%s --rows %g --minimize radius", command, figure_of(offer, "rows")));
        expect_exact(second, 2, 1);
        const double radius = figure(second, "spectral_radius");
        cr_assert(radius < figure(first, "spectral_radius") / 2 &&
                  fabs(radius / figure_of(offer, "spectral_radius") - 1) < 0.01 &&
                  radius < 1.001 * figure(second, "interior_radius"));
        json_decref(first);
        json_decref(second);
    }
}

Test(sbp_design, threads_and_checkpoints_change_nothing) {
    scratch_write("steep.txt", "offsets = [-2 -1 0 1 2]\nweights = [9/4 -5 0 5 -9/4]\n");
    static const char command[] =
        "design sbp --interior steep.txt --boundary-order 1 --rows 5 --minimize radius --json";
    json_t *plain = program_take_json(program_start("%s --runs 3 --threads 1", command));
    json_decref(program_take_json(program_start("%s --runs 2 --checkpoint save", command)));
    json_t *resumed = program_take_json(program_start("%s --runs 3 --threads 2 --checkpoint save", command));
    cr_assert(figure_of(json_object_get(resumed, "performance"), "resumed_evaluations") > 0);
    json_object_del(plain, "performance");
    json_object_del(resumed, "performance");
    cr_assert(json_equal(plain, resumed));
    json_decref(plain);
    json_decref(resumed);
}

Test(sbp_design, refusals_give_the_reason) {
    static const char *const cases[][2] = {
        {"--order 4 --rows 1", "reaches 2 points, and would leave the grid. It takes at least 4"},
        {"--order 8 --rows 7", "have no solution. It takes at least 8"},
        {"--order 10 --rows 10", "is positive. It takes at least 11"},
        {"--order 12 --rows 13", "is positive. It takes at least 14"},
        {"--order 7", "must be even"},
        {"--order 4 --minimize time", "error or radius"},
        {"--interior tam-webb --boundary-order 3", "has order 4, and a diagonal norm needs twice"},
        {"--interior upwind3 --boundary-order 1", "must be antisymmetric"},
        {"--interior staggered4 --boundary-order 1", "must be whole numbers"},
        {"--interior pade4 --boundary-order 1", "must be explicit"},
        {"--interior central4-d2 --boundary-order 1", "must be a first derivative"},
        {"--interior rk4 --boundary-order 1", "must be a stencil"},
        {"--interior central4", "--boundary-order"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        program_run run = program_start("design sbp %s", cases[i][0]);
        program_expect(&run, 2, cases[i][1]);
        program_free(&run);
    }
}

Test(sbp_design, the_interiors_file_is_not_overwritten) {
    const char *stencil = "offsets = [-1 0 1]\nweights = [-1/2 0 1/2]\n";
    scratch_write("stencil.txt", stencil);
    program_run run = program_start("design sbp --interior stencil.txt --boundary-order 1 --out stencil.txt");
    program_expect(&run, 2, "would overwrite the input");
    program_free(&run);
    cr_assert(scratch_holds("stencil.txt", stencil));
}

#include "numerics/convex.h"
#include "numerics/elimination.h"
#include "numerics/least_squares.h"

#include <criterion/criterion.h>
#include <math.h>

static bool add(elimination *e, const long *row) {
    for (size_t j = 0; j <= e->unknowns; j++)
        mpq_set_si(e->equation[j].value, row[j], 1);
    return elimination_add(e, 0, e->unknowns);
}

Test(numerics_elimination, solves_a_system_of_low_rank_and_refuses_a_contradiction) {
    elimination e;
    numbers x = {0};
    cr_assert(elimination_start(&e, 3, NULL) && numbers_resize(&x, 3));
    cr_assert(add(&e, (long[]){1, 2, 3, -1}) && add(&e, (long[]){4, 5, 6, 0}) &&
              add(&e, (long[]){7, 8, 9, 1}));
    cr_assert(!add(&e, (long[]){7, 8, 9, 2}) && e.rank == 2 && elimination_is_free(&e, 1));
    elimination_vector(&e, 3, x.at);
    cr_assert(!mpq_cmp_si(x.at[0].value, -1, 1) && number_is_zero(&x.at[1]) &&
              !mpq_cmp_si(x.at[2].value, 2, 3));
    elimination_vector(&e, 1, x.at);
    cr_assert(!mpq_cmp_si(x.at[0].value, -1, 2) && !mpq_cmp_si(x.at[1].value, 1, 1) &&
              !mpq_cmp_si(x.at[2].value, -1, 2));
    elimination_free(&e);
    numbers_free(&x);
}

/* The line nearest to x^2 on 0, 1, 2, 3 is 3 x - 1. */
Test(numerics_least_squares, fits_a_line) {
    double r[9] = {0}, line[2];
    for (int x = 0; x < 4; x++)
        least_squares_add_row(r, (double[]){1, x, x * x}, 3);
    least_squares_solve(r, 3, line);
    cr_assert(fabs(line[0] + 1) < 1e-14 && fabs(line[1] - 3) < 1e-14);
}

static bool at_once(void *context) {
    return !context;
}

/* The least t over x + 1 and 3 - x is 2. */
Test(numerics_convex, says_whether_it_converged) {
    static const double rows[] = {-1, 1, -1, 1, 1, -3};
    convex_problem p = {.unknowns = 2, .constraints = rows, .constraint_count = 2, .gap = 1e-9};
    double y[] = {0, 5};
    convex_outcome solved = convex_solve(&p, y);
    cr_assert(solved.converged && y[1] > 2 && y[1] - 2 <= solved.gap && solved.gap <= 1e-9);
    p.gap = 1e-30;
    y[1] = 5;
    solved = convex_solve(&p, y);
    cr_assert(!solved.converged && !solved.out_of_memory && solved.gap < 1e-9 && fabs(y[1] - 2) < 1e-9);
    p.stop = &(stop_hook){.ask = at_once};
    y[1] = 5;
    cr_assert(isinf(convex_solve(&p, y).gap));
}

#include "io/read/families.h"

#include "io/read/ascii.h"
#include "io/read/cells.h"
#include "io/read/draft.h"

#include <math.h>

/* Wide enough for coefficients of four decimals. */
static const double NEAR = 2e-3;

evs_status families_refuse_alpha_beta(const source *from, size_t line) {
    return REFUSE_AT(from, line,
                     "alpha and beta give a general multistep, low-storage or Shu-Osher method, which this "
                     "version does not read: give A and b, or Adams-Bashforth 'weights', newest first");
}

evs_status families_check_labels(const source *from, const char *bare) {
    size_t alpha_line = 0;
    bool beta = false;
    cell_row row;
    for (cell_reader reader = cells_start(bare); cells_next(&reader, &row);) {
        /* The heading of two columns, and perhaps of an index. */
        const size_t labels = !row.numbers && row.count <= 3 ? row.count : 1;
        for (const cell *c = row.cells; c < row.cells + labels; c++) {
            if (!alpha_line && word_in(c->at, c->length, " alpha alphaj alphai "))
                alpha_line = row.line;
            beta |= word_in(c->at, c->length, " beta betaj betai ");
        }
    }
    return alpha_line && beta ? families_refuse_alpha_beta(from, alpha_line) : EVS_OK;
}

static bool is_near(double value, double target) {
    return fabs(value - target) < NEAR;
}

/* The weights of the position sum to 1/2, but so may mistyped ones. The second sign is that the rows of A sum
 * to c^2/2, or that the weights of the velocity take those sums to 1/6, where a tableau's give 1/2. */
bool families_is_nystrom(const evs_scheme *tableau) {
    const bool position_first = is_near(sum_from(&tableau->b, 0), 0.5);
    if (!position_first && !is_near(sum_from(&tableau->bhat, 0), 0.5))
        return false;
    const numbers *velocity = position_first ? &tableau->bhat : &tableau->b;
    const size_t stages = tableau->b.count;
    bool half_squares = true;
    bool row_sums = true;
    double moment = 0;
    for (size_t i = 0; i < stages; i++) {
        const double sum = sum_from(&(numbers){.at = &tableau->a.at[i * stages], .count = i}, 0);
        const double c = number_to_double(&tableau->c.at[i]);
        half_squares &= is_near(sum, c * c / 2);
        row_sums &= is_near(sum, c);
        moment += velocity->count ? number_to_double(&velocity->at[i]) * sum : 0;
    }
    return (half_squares && !row_sums) || (is_near(sum_from(velocity, 0), 1) && is_near(moment, 1.0 / 6));
}

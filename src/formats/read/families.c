#include "formats/read/families.h"

#include "formats/read/ascii.h"
#include "formats/read/cells.h"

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

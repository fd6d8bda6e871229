#include "base/statistics.h"

#include <assert.h>
#include <stdlib.h>

static int ascending(const void *left, const void *right) {
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

static double quarter(const double *sorted, size_t count, size_t which) {
    const size_t below = (count - 1) * which / 4;
    const double share = (double)((count - 1) * which % 4) / 4;
    return share == 0 ? sorted[below] : (1 - share) * sorted[below] + share * sorted[below + 1];
}

quartiles quartiles_of(double *values, size_t count) {
    assert(count > 0);
    qsort(values, count, sizeof *values, ascending);
    return (quartiles){.least = values[0],
                       .lower = quarter(values, count, 1),
                       .median = quarter(values, count, 2),
                       .upper = quarter(values, count, 3),
                       .most = values[count - 1]};
}

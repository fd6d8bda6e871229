#include "search/box.h"

#include "base/checksum.h"
#include "base/error.h"
#include "base/system.h"

#include <stdlib.h>

typedef struct range {
    double low, high;
} range;

static evs_status read_bounds(const evs_custom_problem *asked, size_t d, range *bounds, evs_error *error) {
    *bounds = (range){asked->lower ? asked->lower[d] : -INFINITY, asked->upper ? asked->upper[d] : INFINITY};
    if (bounds->low > bounds->high)
        return REFUSE(error, "the bounds of x[%zu] are crossed: lower is %g, and upper %g", d, bounds->low,
                      bounds->high);
    if (!(bounds->low < INFINITY && bounds->high > -INFINITY))
        return REFUSE(error, "no number lies between the bounds of x[%zu], %g and %g", d, bounds->low,
                      bounds->high);
    return EVS_OK;
}

static range usual_start(const evs_custom_problem *asked, range bounds) {
    const double width = asked->start_high - asked->start_low;
    if (isfinite(bounds.high - bounds.low))
        return bounds;
    if (asked->start_low < bounds.low)
        return (range){bounds.low, fmin(bounds.low + width, bounds.high)};
    if (asked->start_high > bounds.high)
        return (range){fmax(bounds.high - width, bounds.low), bounds.high};
    return (range){asked->start_low, asked->start_high};
}

static evs_status read_start(const evs_custom_problem *asked, size_t d, range bounds, range *start,
                             evs_error *error) {
    *start = asked->start_lower ? (range){asked->start_lower[d], asked->start_upper[d]}
                                : usual_start(asked, bounds);
    if (start->low > start->high)
        return REFUSE(error, "the start range of x[%zu] is crossed: start_lower is %g, and start_upper %g", d,
                      start->low, start->high);
    if (!isfinite(start->high - start->low))
        return REFUSE(error, "the start range of x[%zu] must be finite, unlike %g to %g", d, start->low,
                      start->high);
    if (start->low < bounds.low || start->high > bounds.high)
        return REFUSE(error, "the start range of x[%zu], %g to %g, leaves its bounds, %g to %g", d,
                      start->low, start->high, bounds.low, bounds.high);
    /* Differences of equal values are zero, so evolution could never move it. */
    if (start->low == start->high && bounds.low < bounds.high)
        return REFUSE(error,
                      "the start range of x[%zu] is the single value %g: widen it, or fix it by equal bounds",
                      d, start->low);
    return EVS_OK;
}

evs_status box_read(box *region, const evs_custom_problem *asked, evs_error *error) {
    if (!asked->start_lower != !asked->start_upper)
        return REFUSE(error, "start_lower and start_upper go together, and one is missing");
    if (!asked->lower && !asked->upper && !asked->start_lower)
        return EVS_OK;
    const size_t length = kernel_round_up(asked->dimensions);
    region->bytes = 4 * length * sizeof(double);
    region->rows = system_aligned(region->bytes);
    if (!region->rows)
        return OUT_OF_MEMORY(error);
    double *lower = region->rows, *upper = lower + length, *start_lower = upper + length,
           *start_upper = start_lower + length;
    region->bounds = (row_bounds){lower, upper};
    region->start = (row_bounds){start_lower, start_upper};
    for (size_t d = 0; d < asked->dimensions; d++) {
        range bounds, start;
        TRY(read_bounds(asked, d, &bounds, error));
        TRY(read_start(asked, d, bounds, &start, error));
        lower[d] = bounds.low;
        upper[d] = bounds.high;
        start_lower[d] = start.low;
        start_upper[d] = start.high;
    }
    return EVS_OK;
}

void box_free(box *region) {
    free(region->rows);
    *region = (box){0};
}

uint64_t box_checksum(const box *region) {
    return checksum_add(0, region->rows, region->bytes);
}

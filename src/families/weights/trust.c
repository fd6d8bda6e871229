#include "families/weights/trust.h"

#include <float.h>
#include <math.h>

/* The classical weights are one candidate, so a run that they clearly beat has not found the minimum. */
static const double clearly_worse = 1.1;

/* Runs whose residuals agree to six digits are equally good. */
static const double tie = 1e-6;

double distance_from_classical(const double *weights, const evs_scheme *classical) {
    mpq_t sum;
    mpq_t gap;
    mpq_inits(sum, gap, NULL);
    for (size_t j = 0; j < weights_of(classical)->count; j++) {
        mpq_set_d(gap, weights[j]);
        mpq_sub(gap, gap, weights_of(classical)->at[j].value);
        mpq_abs(gap, gap);
        mpq_add(sum, sum, gap);
    }
    const double distance = rational_to_double(sum);
    mpq_clears(sum, gap, NULL);
    return distance;
}

static double residual_of(const training *t, const evs_scheme *scheme) {
    double weights[MAX_OFFSETS];
    const size_t count = evs_scheme_values(scheme, "weights", weights, MAX_OFFSETS);
    double sum = 0;
    for (size_t point = 0; point < t->table.points; point++) {
        const double *row = training_row(t, point);
        double residual = row[count];
        for (size_t j = 0; j < count; j++)
            residual = fma(row[j], weights[j], residual);
        sum += fabs(residual);
    }
    return sum;
}

static size_t decimal_places(double uncertainty) {
    size_t digits = 0;
    for (double scaled = 10 * uncertainty; scaled <= 1 && digits < DBL_DIG; digits++)
        scaled *= 10;
    return digits;
}

/* The largest difference in a weight between the best run and those that tie with it. */
static double disagreement(const evolution *e, const run_record *best) {
    double largest = 0;
    for (size_t run = 0; run < e->runs; run++) {
        const run_record *other = evolution_record(e, run);
        if (other->stop == STOP_NOT_STARTED || other->residual > best->residual * (1 + tie))
            continue;
        for (size_t j = 0; j < e->plan.problem->dimensions; j++)
            largest = fmax(largest, fabs(other->values[j] - best->values[j]));
    }
    return largest;
}

trust trust_of_best_run(const training *t, const evolution *e, const evs_scheme *classical) {
    const run_record *best = evolution_record(e, evolution_best_run(e));
    const conditioning samples = training_conditioning(t, best->values);
    trust found = {.uncertainty = samples.uncertainty,
                   .distance = distance_from_classical(best->values, classical),
                   .classical_residual = residual_of(t, classical)};
    /* The uncertainty is a worst case. It is only approached once the minimum lies under the rounding floor.
     */
    const bool under_floor = found.classical_residual <= samples.floor;
    found.determined = decimal_places(found.uncertainty) >= (under_floor ? 2 : 1);
    found.converged = isfinite(best->residual) && best->residual <= clearly_worse * found.classical_residual;
    found.digits = found.converged ? decimal_places(fmax(found.uncertainty, disagreement(e, best))) : 0;
    return found;
}

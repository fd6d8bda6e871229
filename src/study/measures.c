#include "study/measures.h"

#include "families/weights/trust.h"

#include <math.h>
#include <stdlib.h>

double experiment_residual(const experiment *e, size_t run) {
    return evolution_record(&e->evolution, run)->residual;
}

double experiment_evaluations(const experiment *e, size_t run) {
    return (double)evolution_record(&e->evolution, run)->evaluations;
}

double experiment_error(const experiment *e, size_t run) {
    const run_record *record = evolution_record(&e->evolution, run);
    return e->classical ? distance_from_classical(record->values, e->classical) : record->residual;
}

double experiment_point_evaluations(const experiment *e, size_t run) {
    return (double)evolution_record(&e->evolution, run)->evaluations *
           (double)e->evolution.plan.problem->points;
}

double experiment_generations(const experiment *e, size_t run) {
    return (double)evolution_record(&e->evolution, run)->generations;
}

quartiles experiment_spread(const experiment *e, double (*measure)(const experiment *, size_t)) {
    const size_t runs = e->evolution.runs;
    double *values = malloc(runs * sizeof *values);
    if (!values)
        return (quartiles){NAN, NAN, NAN, NAN, NAN};
    for (size_t run = 0; run < runs; run++)
        values[run] = measure(e, run);
    const quartiles spread = quartiles_of(values, runs);
    free(values);
    return spread;
}

size_t experiment_ranked_run(const experiment *e, size_t rank) {
    for (size_t run = 0; run < e->evolution.runs; run++) {
        const double own = evolution_record(&e->evolution, run)->residual;
        size_t better = 0;
        for (size_t other = 0; other < e->evolution.runs && better <= rank; other++) {
            const double residual = evolution_record(&e->evolution, other)->residual;
            better += residual < own || (residual == own && other < run);
        }
        if (better == rank)
            return run;
    }
    return 0;
}

size_t experiment_successes(const experiment *e) {
    size_t successes = 0;
    for (size_t run = 0; run < e->evolution.runs; run++)
        successes += experiment_residual(e, run) <= e->success_level;
    return successes;
}

static double log_binomial(size_t n, size_t k) {
    double sum = 0;
    for (size_t i = 1; i <= k; i++)
        sum += log((double)(n - k + i) / (double)i);
    return sum;
}

/* Fisher's exact test, one-sided. With m and n runs, and a and b successes, it is the hypergeometric tail:
 * the sum over k >= a of C(m, k) C(n, a + b - k) / C(m + n, a + b). */
double experiment_chance_of_lead(const experiment *first, const experiment *second) {
    const size_t m = first->evolution.runs, n = second->evolution.runs;
    const size_t a = experiment_successes(first), all = a + experiment_successes(second);
    double log_term = log_binomial(m, a) + log_binomial(n, all - a) - log_binomial(m + n, all);
    double chance = exp(log_term);
    for (size_t k = a; k < m && k < all; k++) {
        log_term +=
            log((double)(m - k) * (double)(all - k) / ((double)(k + 1) * (double)(n - (all - k) + 1)));
        chance += exp(log_term);
    }
    return fmin(chance, 1);
}

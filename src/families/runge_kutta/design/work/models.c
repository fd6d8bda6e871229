#include "families/runge_kutta/design/work/models.h"

#include "base/system.h"
#include "engine/random.h"

#include <math.h>

typedef struct range {
    double low, high;
} range;

/* Each problem takes some tens of steps, is not stiff, and is too short for chaos to matter. */
static const struct {
    range end, start[MODEL_DIMENSIONS], parameters[MODEL_PARAMETERS];
} ranges[MODEL_KINDS] = {
    /* clang-format off */
    [MODEL_ORBIT] = {{6, 16}, {{0.9, 1.1}, {-0.3, 0.3}, {-0.4, 0.4}, {0.5, 1.15}}, {{0.9, 1.1}}},
    [MODEL_GALAXY] = {{5, 12}, {{0.7, 1.2}, {-0.5, 0.5}, {-0.4, 0.4}, {0.5, 1}}, {{1, 1.6}, {0.01, 0.1}, {-0.3, 0.5}}},
    [MODEL_WELL] = {{10, 25}, {{-0.7, 0.7}, {-0.7, 0.7}, {-0.6, 0.6}, {-0.6, 0.6}}, {{0.5, 2}, {-1, 1}, {-1, 1}, {0.1, 0.6}}},
    [MODEL_PENDULUMS] = {{10, 20}, {{1, 3}, {-2, 2}, {-0.5, 0.5}, {-0.5, 0.5}}, {{0.5, 2}, {0, 0.3}, {0, 0.15}}},
    [MODEL_TOP] = {{10, 25}, {{-1, 1}, {0.5, 1.2}, {0.5, 1.2}}, {{0.5, 1.5}, {0.5, 1.5}, {0.2, 1}, {-0.3, 0.3}}},
    [MODEL_MIXING] = {{4, 9}, {{0, 2}, {-1, 1}, {-1, 1}}, {{0.2, 0.8}, {3, 8}, {0, 3}, {0.3, 1.2}, {0.7, 2}}},
    [MODEL_PREDATOR] = {{8, 20}, {{0.5, 3}, {1.5, 3}}, {{0.7, 2}, {0.5, 1.5}, {0, 0.05}}},
    [MODEL_REACTION] = {{8, 20}, {{0.7, 1.5}, {0, 0.1}, {0, 0.1}}, {{0, 3}, {0.01, 0.5}, {0, 0.5}, {0, 1}, {0, 0.1}}},
    [MODEL_FEEDBACK] = {{12, 25}, {{0, 1}, {0, 1}, {0, 2}}, {{1, 4}, {0.2, 0.8}, {0, 1}, {0.1, 0.5}, {0.3, 1}}},
    [MODEL_NERVE] = {{10, 20}, {{-1.5, 1.5}, {-1, 1}}, {{0.7, 3}, {0.3, 1.2}, {-0.3, 0.3}, {0, 0.6}}},
    [MODEL_SPRING] = {{8, 15}, {{-1, 1}, {-1, 1}}, {{-0.5, 1.5}, {0.1, 1}, {0, 0.3}, {0.2, 1.5}, {0.7, 2}}},
    [MODEL_CHAIN] = {{10, 20}, {{0.5, 1}, {-1, 1}, {0, 2}, {0, 1}}, {{0, 1.5}, {0, 0.4}, {0, 1}, {0.2, 2}, {0, 0.5}}},
    [MODEL_WAVE] = {{10, 20}, {{0.5, 1}, {-1, 1}}, {{0.5, 2}, {0, 1.5}, {0.5, 1.5}, {0, 0.15}, {0, 1}}},
    [MODEL_GROWTH] = {{10, 20}, {{0.3, 2}}, {{0, 1.2}, {0.5, 1.5}, {0, 0.3}, {0, 1}, {0, 15}, {-0.1, 0.2}}},
    [MODEL_PURSUIT] = {{10, 20}, {{-2, 2}, {2, 5}}, {{0.7, 1.5}, {0.3, 1}, {0, 2}, {0.3, 1.2}, {0.3, 2}}},
    /* clang-format on */
};

/* The decimal logarithms of the tolerances at which a pair of this order is used: -11 to -5 from order 5. */
static range decades_for(size_t order) {
    const double share = fmin(1, (double)order / 5);
    return (range){-11 * share, -5 * share};
}

/* The true solutions are right to about the least error. Beyond the largest, a solution is simply wrong. */
static const double truth_tolerance = 1e-13, least_error = 1e-13, largest_error = 10;

/* The error falls as the evaluations to this power, fitted to published pairs of orders 5 to 8. It is above
 * the order because fewer steps are rejected as they shrink. */
static double error_power(double order) {
    return fmax(order, 1.75 * order - 2.6);
}

/* A fair pair needs far fewer tries. */
enum { MOST_TRIES = 5000 };

enum { EXTRAPOLATIONS = 5, TRUTH_EVALUATIONS = EXTRAPOLATIONS * EXTRAPOLATIONS + 1 };

/* The weight of the result with 2 j steps, among `count` such, in Neville's extrapolation to h^2 = 0. */
static double extrapolation_weight(size_t j, size_t count) {
    double weight = j <= count;
    for (size_t other = 1; other <= count; other++)
        if (other != j)
            weight *= (double)(j * j) / ((double)(j * j) - (double)(other * other));
    return weight;
}

/* Gragg's midpoint rule in 2, 4, ... steps, extrapolated to orders 10 and 8 (Hairer, Norsett and Wanner,
 * Solving Ordinary Differential Equations I, section II.9). The arrays start as zeros. */
static void fill_extrapolation(double *a, double *c, double *e) {
    double *b = a + TRUTH_EVALUATIONS * (TRUTH_EVALUATIONS - 1) / 2;
    for (size_t j = 1, before = 0; j <= EXTRAPOLATIONS; before += 2 * j++ - 1) {
        const double h = 0.5 / (double)j, weight = extrapolation_weight(j, EXTRAPOLATIONS);
        for (size_t m = 1; m < 2 * j; m++) {
            const size_t i = before + m;
            double *row = a + i * (i - 1) / 2;
            c[i] = (double)m * h;
            row[0] = m % 2 ? h : 0;
            for (size_t k = 1 + m % 2; k < m; k += 2)
                row[before + k] = 2 * h;
            b[i] = m % 2 ? 2 * h * weight : 0;
            e[i] = m % 2 ? 2 * h * (weight - extrapolation_weight(j, EXTRAPOLATIONS - 1)) : 0;
        }
    }
    c[TRUTH_EVALUATIONS] = 1;
}

static double draw(random_stream *stream, range within) {
    return random_between(stream, within.low, within.high);
}

static void draw_problems(model_group *group, model_kind kind, random_stream *stream) {
    group->kind = kind;
    for (size_t lane = 0; lane < KERNEL_GROUP; lane++) {
        group->end[lane] = draw(stream, ranges[kind].end);
        for (size_t d = 0; d < MODEL_DIMENSIONS; d++)
            group->start[d][lane] = draw(stream, ranges[kind].start[d]);
        for (size_t k = 0; k < MODEL_PARAMETERS; k++)
            group->parameters[k][lane] = draw(stream, ranges[kind].parameters[k]);
    }
}

completed models_start(model_set *set, size_t samples, size_t order, uint64_t seed,
                       const kernel_set *kernels) {
    *set = (model_set){.kernels = kernels,
                       .groups = system_aligned(samples * SAMPLE_GROUPS * sizeof *set->groups),
                       .samples = samples};
    enum { STAGES = TRUTH_EVALUATIONS + 1 };
    double a[STAGES * (STAGES - 1) / 2] = {0}, c[STAGES] = {0}, e[STAGES] = {0};
    fill_extrapolation(a, c, e);
    const pair_table truth = {.evaluations = TRUTH_EVALUATIONS,
                              .a = a,
                              .c = c,
                              .e = e,
                              .order = 2 * EXTRAPOLATIONS - 1,
                              .tolerance = truth_tolerance,
                              .first_step = 0.01,
                              .most_tries = MOST_TRIES};
    const range decades = decades_for(order);
    random_stream stream = random_for_run(seed, UINT64_MAX);
    for (size_t g = 0; set->groups && g < samples * SAMPLE_GROUPS; g++) {
        solved_group *group = &set->groups[g];
        const size_t place = g % SAMPLE_GROUPS;
        draw_problems(&group->problems, place < MODEL_KINDS ? (model_kind)place : MODEL_ORBIT, &stream);
        /* Odd strides give each sample every band of tolerances, and each kind every band in turn. */
        const size_t band = (5 * place + 7 * (g / SAMPLE_GROUPS)) % SAMPLE_GROUPS;
        const double share = ((double)band + random_between(&stream, 0, 1)) / SAMPLE_GROUPS;
        group->tolerance = pow(10, decades.low + share * (decades.high - decades.low));
        kernels->solve(&truth, &group->problems, &group->truth);
    }
    return set->groups != NULL;
}

static double error_of(const solved_group *group, const model_ends *ends, size_t lane) {
    double square = least_error * least_error;
    for (size_t d = 0; d < model_dimensions(group->problems.kind); d++) {
        const double gap = ends->y[d][lane] - group->truth.y[d][lane];
        square += gap * gap;
    }
    return fmin(sqrt(square), largest_error);
}

model_score models_measure(const model_set *set, pair_table pair, size_t first, size_t count) {
    model_score score = {0};
    pair.most_tries = MOST_TRIES;
    for (size_t g = first * SAMPLE_GROUPS; g < (first + count) * SAMPLE_GROUPS; g++) {
        const solved_group *group = &set->groups[g % (set->samples * SAMPLE_GROUPS)];
        pair.tolerance = group->tolerance;
        pair.first_step = pow(0.01 * pair.tolerance, 1 / pair.order); /* SciPy's, for slopes of size 1 */
        model_ends ends;
        set->kernels->solve(&pair, &group->problems, &ends);
        double tries = 1, excess = 1;
        for (size_t lane = 0; lane < KERNEL_GROUP; lane++) {
            const bool arrived = ends.t[lane] == group->problems.end[lane];
            score.failures += !arrived;
            tries *= arrived ? ends.tries[lane] : MOST_TRIES;
            excess *= (arrived ? error_of(group, &ends, lane) : largest_error) / pair.tolerance;
        }
        score.work += log(tries);
        score.excess += log(excess);
    }
    const double problems = (double)(count * SAMPLE_GROUPS * KERNEL_GROUP);
    score.excess /= problems;
    score.work =
        score.work / problems + log((double)pair.evaluations) + score.excess / error_power(pair.order);
    return score;
}

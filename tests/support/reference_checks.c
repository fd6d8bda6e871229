/* Each kernel beside its reference, on seeded input. */
#include "support/reference_kernels.h"

#include "base/system.h"
#include "scheme/trees.h"

#include <math.h>
#include <stdlib.h>

/* An odd number of groups, which leaves every kernel a remainder. */
enum { LANES = 5 * KERNEL_GROUP, ROUNDS = 60 };

static double *uniform_values(size_t count, uint64_t seed) {
    random_stream stream = random_for_run(seed, count);
    double *values = system_aligned(count * sizeof *values);
    if (!values)
        abort();
    for (size_t i = 0; i < count; i++)
        values[i] = random_between(&stream, -1, 1);
    return values;
}

static void lane_of(const double *lanes, size_t stride, size_t lane, size_t dimensions, double *vector) {
    for (size_t d = 0; d < dimensions; d++)
        vector[d] = lanes[d * stride + lane];
}

typedef struct trial_case {
    mutation mutation;
    size_t lanes;
    bool bounded;
} trial_case;

static bool trial_case_matches(const kernel_set *set, trial_case c, size_t population, size_t dimensions,
                               size_t *redraws) {
    _Alignas(KERNEL_ALIGNMENT) struct {
        stream_group streams[LANES / KERNEL_GROUP];
        double scale[LANES], rate[LANES], rows[LANES * REFERENCE_MOST_DIMENSIONS],
            lanes[LANES * REFERENCE_MOST_DIMENSIONS];
        double lower[REFERENCE_MOST_DIMENSIONS], upper[REFERENCE_MOST_DIMENSIONS];
        uint64_t donors[KERNEL_DONORS * LANES], masks[3 * LANES];
    } at;
    random_stream plain[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        plain[lane] = random_for_run(population, lane);
        for (size_t w = 0; w < 4; w++)
            at.streams[lane / KERNEL_GROUP].word[w][lane % KERNEL_GROUP] = plain[lane].word[w];
    }
    for (size_t d = 0; d < REFERENCE_MOST_DIMENSIONS; d++) {
        at.lower[d] = d % 3 == 1 ? -INFINITY : -1;
        at.upper[d] = d % 3 == 2 ? INFINITY : 1;
    }
    const row_bounds bounds = {.lower = at.lower, .upper = at.upper};
    const size_t row_length = kernel_round_up(dimensions);
    const size_t first = population < 2 * LANES ? 0 : population / 2 / KERNEL_GROUP * KERNEL_GROUP;
    double *rows = uniform_values((population + 2 * LANES) * row_length, 1);
    const trial_plan plan = {.mutation = c.mutation,
                             .count = c.lanes,
                             .stride = c.lanes,
                             .dimensions = dimensions,
                             .scale = at.scale,
                             .rate = at.rate,
                             .donors = at.donors,
                             .masks = at.masks};
    bool same = true;
    for (size_t round = 0; round < ROUNDS; round++) {
        control_means means[KERNEL_MEMORIES];
        for (size_t k = 0; k < KERNEL_MEMORIES; k++)
            means[k] = (control_means){0.5 - 0.09 * (double)k, (double)((round + 7 * k) % ROUNDS) / ROUNDS};
        const draw_settings settings = {.population = population,
                                        .means = means,
                                        .spread = 0.1,
                                        .turn = round,
                                        .elite = (uint32_t[]){7, 0, 4},
                                        .elite_count = 2 + round % 2,
                                        .archived = round % LANES};
        set->draw(&settings, first, at.streams, at.streams, &plan);
        set->build(&plan, c.bounded ? &bounds : NULL, rows, first, at.rows, at.lanes);
        for (size_t lane = 0; lane < c.lanes && lane < population; lane++) {
            const reference_choices choices =
                reference_draw(c.mutation, &plain[lane], &settings, first + lane, dimensions);
            double trial[REFERENCE_MOST_DIMENSIONS];
            reference_build(&choices, rows, row_length, first + lane, dimensions, trial);
            if (c.bounded)
                reference_keep_in_bounds(&bounds, rows + (first + lane) * row_length, dimensions, trial);
            *redraws += choices.redraws;
            same &= at.scale[lane] == choices.scale && at.rate[lane] == choices.rate;
            for (size_t d = 0; d < dimensions; d++)
                same &=
                    at.rows[lane * row_length + d] == trial[d] && at.lanes[d * c.lanes + lane] == trial[d];
        }
    }
    free(rows);
    return same;
}

static bool winners_are_copied(const kernel_set *set, size_t row_length, bool archives) {
    enum { CAPACITY = 13, FIRST_PLACE = 9 };
    const uint8_t won[8] = {0x81, 0, 0xff, 0x10, 0x80};
    double *trials = uniform_values(LANES * row_length, 6), *before = uniform_values(LANES * row_length, 7),
           *after = uniform_values(LANES * row_length, 7);
    row_ring archive = {
        .rows = uniform_values(CAPACITY * row_length, 8), .capacity = CAPACITY, .next = FIRST_PLACE};
    set->copy_winners(won, LANES, row_length, trials, after, archives ? &archive : NULL);
    bool same = true;
    size_t place = FIRST_PLACE;
    for (size_t lane = 0; lane < LANES; lane++) {
        const bool wins = won[lane / 8] >> lane % 8 & 1;
        for (size_t d = 0, i = lane * row_length; d < row_length; d++, i++)
            same &= after[i] == (wins ? trials : before)[i] &&
                    (!archives || !wins || archive.rows[place * row_length + d] == before[i]);
        place = (place + (wins && archives)) % CAPACITY;
    }
    same &= archive.next == place;
    free(archive.rows);
    free(after);
    free(before);
    free(trials);
    return same;
}

bool trials_match_reference(const kernel_set *set, size_t population, size_t dimensions, size_t *redraws) {
    bool same = true;
    for (mutation kind = MUTATION_RAND; kind <= MUTATION_CURRENT_TO_PBEST; kind++)
        same = same &&
               trial_case_matches(set, (trial_case){.mutation = kind, .lanes = LANES}, population, dimensions,
                                  redraws) &&
               trial_case_matches(set, (trial_case){.mutation = kind, .lanes = KERNEL_USUAL_STRIDE},
                                  population, dimensions, redraws) &&
               trial_case_matches(
                   set, (trial_case){.mutation = kind, .lanes = KERNEL_USUAL_STRIDE, .bounded = true},
                   population, dimensions, redraws) &&
               winners_are_copied(set, kernel_round_up(dimensions), kind != MUTATION_RAND);
    return same;
}

bool comparison_matches_reference(const kernel_set *set) {
    const double kinds[KERNEL_GROUP] = {0, 1, -1, 1e308, INFINITY, -INFINITY, NAN, 1 + 0x1p-52};
    bool same = true;
    for (size_t k = 0; k < KERNEL_GROUP; k++) {
        _Alignas(KERNEL_ALIGNMENT) double trial[KERNEL_GROUP];
        _Alignas(KERNEL_ALIGNMENT) double parent[KERNEL_GROUP];
        for (size_t i = 0; i < KERNEL_GROUP; i++) {
            trial[i] = kinds[i];
            parent[i] = isnan(kinds[k]) ? INFINITY : kinds[k];
        }
        uint8_t won = 0;
        set->compare(trial, parent, KERNEL_GROUP, &won);
        for (size_t i = 0; i < KERNEL_GROUP; i++) {
            const double ranked = isfinite(kinds[i]) ? kinds[i] : INFINITY;
            same &= trial[i] == ranked && (won >> i & 1) == (ranked <= parent[i]);
        }
    }
    return same;
}

bool training_matches_reference(const kernel_set *set, size_t weights, size_t points) {
    double *values = uniform_values(points * (weights + 1), 2);
    double *lanes = uniform_values(weights * LANES, 3);
    const training_table table = {.values = values, .points = points, .weights = weights};
    _Alignas(KERNEL_ALIGNMENT) double fitness[LANES];
    set->training_sum(&table, &(lane_batch){.x = lanes, .stride = LANES, .count = LANES}, fitness);
    bool same = true;
    for (size_t lane = 0; lane < LANES; lane++) {
        double vector[REFERENCE_MOST_DIMENSIONS] = {0};
        lane_of(lanes, LANES, lane, weights, vector);
        same &= fitness[lane] == reference_training_sum(&table, vector);
    }
    free(values);
    free(lanes);
    return same;
}

bool conditions_match_reference(const kernel_set *set, size_t stages, size_t order) {
    forest f = {0};
    kernel_tree *trees = forest_grow(&f, order) ? calloc(f.up_to[order], sizeof *trees) : NULL;
    if (!trees)
        abort();
    const condition_table table = {
        .trees = trees, .count = f.up_to[order], .subtrees = f.up_to[order - 1], .stages = stages};
    for (size_t t = 0; t < table.count; t++)
        trees[t] = (kernel_tree){.left = f.trees[t].left,
                                 .right = f.trees[t].right,
                                 .depth = f.trees[t].depth,
                                 .target = 1 / (double)f.trees[t].density,
                                 .weight = (double)f.trees[t].density};
    const size_t dimensions = stages * (stages + 1) / 2;
    double *lanes = uniform_values(dimensions * LANES, 4);
    double *scratch = uniform_values(kernel_condition_scratch(&table) / sizeof(double), 5);
    _Alignas(KERNEL_ALIGNMENT) double fitness[LANES];
    bool same = true;
    for (size_t stride = KERNEL_USUAL_STRIDE; stride <= LANES; stride += KERNEL_GROUP)
        for (condition_norm norm = NORM_ABSOLUTE; norm <= NORM_SQUARES; norm++) {
            set->order_conditions(&table, norm, &(lane_batch){.x = lanes, .stride = stride, .count = stride},
                                  scratch, fitness);
            for (size_t lane = 0; lane < stride; lane++) {
                double vector[REFERENCE_MOST_DIMENSIONS] = {0};
                lane_of(lanes, stride, lane, dimensions, vector);
                same &= fitness[lane] == reference_order_conditions(&table, norm, vector);
            }
        }
    free(scratch);
    free(lanes);
    free(trees);
    forest_free(&f);
    return same;
}

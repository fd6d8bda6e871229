/* Each kernel beside its twin, on seeded input. */
#include "support/twins.h"

#include "base/system.h"
#include "schemes/trees.h"

#include <math.h>
#include <stdlib.h>

/* An odd number of groups, which leaves every kernel a remainder. */
enum { LANES = 5 * KERNEL_GROUP, ROUNDS = 200 };

static double *uniform_values(size_t count, uint64_t seed) {
    random_stream stream = random_for_run(seed, count);
    double *values = system_aligned(count * sizeof *values);
    if (!values)
        abort();
    for (size_t i = 0; i < count; i++)
        values[i] = random_between(&stream, -1, 1);
    return values;
}

static void lane_of(const double *lanes, size_t lane, size_t dimensions, double *vector) {
    for (size_t d = 0; d < dimensions; d++)
        vector[d] = lanes[d * LANES + lane];
}

bool trials_match_twin(const kernel_set *set, size_t population, size_t dimensions, size_t *redraws) {
    _Alignas(KERNEL_ALIGNMENT) struct {
        stream_group streams[LANES / KERNEL_GROUP];
        double scale[LANES], rate[LANES], rows[LANES * TWIN_MOST_DIMENSIONS],
            lanes[LANES * TWIN_MOST_DIMENSIONS];
        uint64_t donors[KERNEL_DONORS * LANES], masks[3 * LANES];
    } at;
    random_stream plain[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        plain[lane] = random_for_run(population, lane);
        for (size_t w = 0; w < 4; w++)
            at.streams[lane / KERNEL_GROUP].word[w][lane % KERNEL_GROUP] = plain[lane].word[w];
    }
    const size_t row_length = kernel_round_up(dimensions);
    const size_t first = population < 2 * LANES ? 0 : population / 2 / KERNEL_GROUP * KERNEL_GROUP;
    double *rows = uniform_values((population + LANES) * row_length, 1);
    const trial_plan plan = {LANES, LANES, dimensions, at.scale, at.rate, at.donors, at.masks};
    bool same = true;
    for (size_t round = 0; round < ROUNDS; round++) {
        const draw_settings settings = {population, 0.5, (double)round / ROUNDS, 0.1};
        set->draw(&settings, first, at.streams, at.streams, &plan);
        set->build(&plan, rows, first, at.rows, at.lanes);
        for (size_t lane = 0; lane < LANES && lane < population; lane++) {
            const twin_choices choices = twin_draw(&plain[lane], &settings, first + lane, dimensions);
            double trial[TWIN_MOST_DIMENSIONS];
            twin_build(&choices, rows, row_length, first + lane, dimensions, trial);
            *redraws += choices.redraws;
            same &= at.scale[lane] == choices.scale && at.rate[lane] == choices.rate;
            for (size_t d = 0; d < dimensions; d++)
                same &= at.rows[lane * row_length + d] == trial[d] && at.lanes[d * LANES + lane] == trial[d];
        }
    }
    const uint8_t won[LANES / KERNEL_GROUP] = {0x81, 0, 0xff, 0x10, 0x80};
    double *kept = uniform_values((population + LANES) * row_length, 1);
    set->copy_winners(won, LANES, row_length, at.rows, kept);
    for (size_t i = 0; i < LANES * row_length; i++)
        same &= kept[i] == (won[i / row_length / 8] >> i / row_length % 8 & 1 ? at.rows[i] : rows[i]);
    free(kept);
    free(rows);
    return same;
}

bool comparison_matches_twin(const kernel_set *set) {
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

bool training_matches_twin(const kernel_set *set, size_t weights, size_t points) {
    double *values = uniform_values(points * (weights + 1), 2);
    double *lanes = uniform_values(weights * LANES, 3);
    const training_table table = {values, points, weights};
    _Alignas(KERNEL_ALIGNMENT) double fitness[LANES];
    set->training_sum(&table, &(lane_batch){lanes, LANES, LANES}, fitness);
    bool same = true;
    for (size_t lane = 0; lane < LANES; lane++) {
        double vector[TWIN_MOST_DIMENSIONS] = {0};
        lane_of(lanes, lane, weights, vector);
        same &= fitness[lane] == twin_training_sum(&table, vector);
    }
    free(values);
    free(lanes);
    return same;
}

bool conditions_match_twin(const kernel_set *set, size_t stages, size_t order) {
    forest f = {0};
    kernel_tree *trees = forest_grow(&f, order) ? calloc(f.up_to[order], sizeof *trees) : NULL;
    if (!trees)
        abort();
    const condition_table table = {trees, f.up_to[order], f.up_to[order - 1], stages};
    for (size_t t = 0; t < table.count; t++)
        trees[t] = (kernel_tree){f.trees[t].left, f.trees[t].right, f.trees[t].depth,
                                 1 / (double)f.trees[t].density};
    const size_t dimensions = stages * (stages + 1) / 2;
    double *lanes = uniform_values(dimensions * LANES, 4);
    double *scratch = uniform_values(kernel_condition_scratch(&table) / sizeof(double), 5);
    _Alignas(KERNEL_ALIGNMENT) double fitness[LANES];
    set->order_conditions(&table, &(lane_batch){lanes, LANES, LANES}, scratch, fitness);
    bool same = true;
    for (size_t lane = 0; lane < LANES; lane++) {
        double vector[TWIN_MOST_DIMENSIONS] = {0};
        lane_of(lanes, lane, dimensions, vector);
        same &= fitness[lane] == twin_order_conditions(&table, vector);
    }
    free(scratch);
    free(lanes);
    free(trees);
    forest_free(&f);
    return same;
}

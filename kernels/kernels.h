/* The hot loops, reached through one table for each instruction set.
 *
 * Lanes are individuals, and every lane does the same operations in the same order at any vector width, so
 * all sets give the same bits. Counts and strides are multiples of KERNEL_GROUP, and buffers that hold lanes
 * are aligned to KERNEL_ALIGNMENT. */
#ifndef KERNELS_KERNELS_H
#define KERNELS_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    KERNEL_GROUP = 8, /* lanes of the widest vector */
    KERNEL_ALIGNMENT = 64,
    KERNEL_DONORS = 3,
    KERNEL_USUAL_STRIDE = 32, /* batches of this stride take paths whose addresses are constants */
    KERNEL_MASK_BITS = 64
};

static inline size_t kernel_round_up(size_t count) {
    return (count + KERNEL_GROUP - 1) / KERNEL_GROUP * KERNEL_GROUP;
}

static inline size_t kernel_mask_words(size_t dimensions) {
    return (dimensions + KERNEL_MASK_BITS - 1) / KERNEL_MASK_BITS;
}

/* The xoshiro256++ states of one group of individuals. */
typedef struct stream_group {
    uint64_t word[4][KERNEL_GROUP];
} stream_group;

/* The random choices behind a batch of trials; each array has one entry for each lane. */
typedef struct trial_plan {
    size_t count;
    size_t stride;
    size_t dimensions;
    double *scale;    /* F */
    double *rate;     /* CR */
    uint64_t *donors; /* [KERNEL_DONORS][stride]: where each donor's row starts, in doubles */
    uint64_t *masks;  /* [mask words][stride]: bit d is set where coordinate d comes from the mutant */
} trial_plan;

/* What a generation's draws depend on, apart from the streams. */
typedef struct draw_settings {
    size_t population;
    double mean_scale;
    double mean_rate;
    double spread; /* of the Cauchy noise on both means */
} draw_settings;

/* A batch of vectors as a structure of arrays: coordinate d of lane i is x[d * stride + i]. */
typedef struct lane_batch {
    const double *x;
    size_t stride;
    size_t count;
} lane_batch;

/* The sum over points of |row . w - target|. A point is its row, then its negated target. */
typedef struct training_table {
    const double *values;
    size_t points;
    size_t weights;
} training_table;

/* One rooted tree: the tree `right` grafted onto the root of the tree `left`. Tree 0 is the single node. */
typedef struct kernel_tree {
    uint32_t left;
    uint32_t right;
    uint32_t depth; /* edges on the longest path; an explicit method's earlier stages contribute zero */
    double target;  /* 1 / density */
} kernel_tree;

/* The sum over trees of |elementary weight - target|, for vectors (a21, a31, a32, ..., b1 ... bs). */
typedef struct condition_table {
    const kernel_tree *trees;
    size_t count;
    size_t subtrees; /* the leading trees, from which all others are grafted */
    size_t stages;
} condition_table;

static inline size_t kernel_condition_scratch(const condition_table *table) {
    return 2 * (table->subtrees + 1) * table->stages * KERNEL_GROUP * sizeof(double);
}

/* One row of weights, and for each tree the slopes of its elementary weight along (a21, a31, a32, ...). */
typedef struct slope_row {
    const double *weights;
    double *slopes; /* [count][stride]; padding lanes get zeros */
} slope_row;

/* It needs the same scratch memory as a condition_table. */
typedef struct slope_table {
    const kernel_tree *trees;
    size_t count;
    size_t subtrees;
    size_t stages;
    const double *a;
    const double *g;      /* [count][stages]: the stage vectors */
    const double *images; /* [subtrees][stages]: A times those */
    slope_row rows[2];
    size_t row_count;
    size_t stride;
} slope_table;

/* The bits of the first 64 lanes, or of all `count` if there are fewer. */
static inline uint64_t kernel_winner_bits(const uint8_t *won, size_t count) {
    uint64_t bits = 0;
    for (size_t lane = 0; lane < count && lane < 64; lane += KERNEL_GROUP)
        bits |= (uint64_t)won[lane / KERNEL_GROUP] << lane;
    return bits;
}

typedef struct kernel_set {
    const char *name;

    /* Fills the plan for individuals first, first + 1, ..., and writes their advanced streams to `after`. */
    void (*draw)(const draw_settings *settings, size_t first, const stream_group *before, stream_group *after,
                 const trial_plan *plan);

    /* Mutates and crosses over. Rows are kernel_round_up(dimensions) long and padded with zeros. The trials
     * come out as rows, and in `lanes` as a structure of arrays with the plan's stride and as many
     * coordinates. */
    void (*build)(const trial_plan *plan, const double *population, size_t first, double *rows,
                  double *lanes);

    /* Turns NaN and infinite fitness into +infinity, and sets one bit a lane where the trial ties or beats
     * its parent. */
    void (*compare)(double *trial_fitness, const double *parent_fitness, size_t count, uint8_t *won);

    /* Copies the rows of the lanes that won. */
    void (*copy_winners)(const uint8_t *won, size_t count, size_t row_length, const double *from, double *to);

    void (*training_sum)(const training_table *table, const lane_batch *batch, double *fitness);
    void (*order_conditions)(const condition_table *table, const lane_batch *batch, void *scratch,
                             double *fitness);

    void (*condition_slopes)(const slope_table *table, void *scratch);

    /* Nothing but independent fused multiply-adds, to measure the core's peak. Returns how many it did. */
    double (*fma_peak)(size_t rounds, double *sink);
} kernel_set;

/* The sets that this processor can run, fastest first; NULL past the last. */
const kernel_set *kernels_available(size_t index);

/* The available set of that name, or the fastest for NULL and "auto". NULL if there is none. */
const kernel_set *kernels_find(const char *name);

#endif

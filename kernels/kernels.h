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
    KERNEL_MEMORIES = 6,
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

/* How a mutant is made of its parent x and its donors p, q and r. */
typedef enum mutation {
    MUTATION_RAND,            /* p + F (q - r) */
    MUTATION_CURRENT_TO_PBEST /* x + F ((p - x) + (q - r)) */
} mutation;

/* The random choices behind a batch of trials; each array has one entry for each lane. */
typedef struct trial_plan {
    mutation mutation;
    size_t count;
    size_t stride;
    size_t dimensions;
    double *scale;    /* F */
    double *rate;     /* CR */
    uint64_t *donors; /* [KERNEL_DONORS][stride]: where each donor's row starts, in doubles */
    uint64_t *masks;  /* [mask words][stride]: bit d is set where coordinate d comes from the mutant */
} trial_plan;

/* The centre of the noise from which F and CR are drawn. */
typedef struct control_means {
    double scale;
    double rate;
} control_means;

/* What a generation's draws depend on, apart from the streams. */
typedef struct draw_settings {
    size_t population;
    const control_means *means;
    double spread; /* of the noise on both means */

    /* For MUTATION_CURRENT_TO_PBEST. Group k of individuals uses means[(k + turn) % KERNEL_MEMORIES]. */
    size_t turn;
    const uint32_t *elite; /* the individuals that p is drawn from */
    size_t elite_count;
    size_t archived; /* rows after the population's, from which r may be drawn too */
} draw_settings;

/* Bounds on each coordinate, as two rows; either may hold infinities. */
typedef struct row_bounds {
    const double *lower;
    const double *upper;
} row_bounds;

/* Rows that are overwritten in turn. */
typedef struct row_ring {
    double *rows;
    size_t capacity;
    size_t next;
} row_ring;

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
    double weight;  /* of its square */
} kernel_tree;

/* How the defects, elementary weight - target, are summed: the paper's residual, or with weights on squares.
 */
typedef enum condition_norm { NORM_ABSOLUTE, NORM_SQUARES } condition_norm;

/* The order conditions of vectors (a21, a31, a32, ..., b1 ... bs). */
typedef struct condition_table {
    const kernel_tree *trees;
    size_t count;
    size_t subtrees; /* the leading trees, from which all others are grafted */
    size_t stages;
} condition_table;

static inline size_t kernel_condition_scratch(const condition_table *table) {
    return 2 * (table->subtrees + 1) * table->stages * KERNEL_GROUP * sizeof(double);
}

/* One row of weights, and for each tree the gradient of its elementary weight along (a21, a31, a32, ...). */
typedef struct jacobian_row {
    const double *weights;
    double *jacobian; /* [count][stride]; padding lanes get zeros */
} jacobian_row;

/* It needs the same scratch memory as a condition_table. */
typedef struct jacobian_table {
    const kernel_tree *trees;
    size_t count;
    size_t subtrees;
    size_t stages;
    const double *a;
    const double *g;      /* [count][stages]: the stage vectors */
    const double *images; /* [subtrees][stages]: A times those */
    jacobian_row rows[2];
    size_t row_count;
    size_t stride;
} jacobian_table;

/* The bits of 64 lanes from `start`. `won` is padded with zeros to a whole number of such words. */
static inline uint64_t kernel_winner_bits(const uint8_t *won, size_t start) {
    const uint8_t *b = won + start / KERNEL_GROUP;
    /* Compilers see a single load in this. */
    return (uint64_t)b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 |
           (uint64_t)b[4] << 32 | (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 | (uint64_t)b[7] << 56;
}

struct pair_table;
struct model_group;
struct model_ends;

typedef struct kernel_set {
    const char *name;

    /* Fills the plan for individuals first, first + 1, ..., and writes their advanced streams to `after`. */
    void (*draw)(const draw_settings *settings, size_t first, const stream_group *before, stream_group *after,
                 const trial_plan *plan);

    /* Mutates and crosses over. Rows are kernel_round_up(dimensions) long and padded with zeros. The trials
     * come out as rows, and in `lanes` as a structure of arrays with the plan's stride and as many
     * coordinates. With `bounds`, which may be NULL, a coordinate that leaves them lands halfway between its
     * parent and the bound. */
    void (*build)(const trial_plan *plan, const row_bounds *bounds, const double *population, size_t first,
                  double *rows, double *lanes);

    /* Turns NaN and infinite fitness into +infinity, and sets one bit a lane where the trial ties or beats
     * its parent. */
    void (*compare)(double *trial_fitness, const double *parent_fitness, size_t count, uint8_t *won);

    /* Copies the rows of the lanes that won. The rows that they replace go to `archive`, unless it is NULL.
     */
    void (*copy_winners)(const uint8_t *won, size_t count, size_t row_length, const double *from, double *to,
                         row_ring *archive);

    void (*training_sum)(const training_table *table, const lane_batch *batch, double *fitness);
    void (*order_conditions)(const condition_table *table, condition_norm norm, const lane_batch *batch,
                             void *scratch, double *fitness);

    void (*condition_jacobian)(const jacobian_table *table, void *scratch);

    /* Integrates a group of problems with step control; see solver.h. */
    void (*solve)(const struct pair_table *pair, const struct model_group *group, struct model_ends *ends);

    /* Nothing but independent fused multiply-adds, to measure the core's peak. Returns how many it did. */
    double (*fma_peak)(size_t rounds, double *sink);
} kernel_set;

/* The sets that this processor can run, fastest first; NULL past the last. */
const kernel_set *kernels_available(size_t index);

/* The available set of that name, or the fastest for NULL and "auto". NULL if there is none. */
const kernel_set *kernels_find(const char *name);

/* Whether the set's fused multiply-adds are done in software here, which is many times slower. */
bool kernels_emulate_fma(const kernel_set *set);

#endif

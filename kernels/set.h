/* What each kernel source includes: the vector operations and the names of the set being compiled.
 *
 * A header in vector/ defines LANES, the types vd (doubles) and vu (64-bit words), and the operations that
 * vector/portable.h documents. */
#ifndef KERNELS_SET_H
#define KERNELS_SET_H

#include "kernels.h"

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 32")

#include KERNEL_VECTOR

/* Tableaux of these stages get straight-line code, with every address a constant. */
enum { SMALL_STAGES = 9 };
#define FOR_SMALL_STAGES(apply)                                                                              \
    apply(1) apply(2) apply(3) apply(4) apply(5) apply(6) apply(7) apply(8) apply(9)
#define TABLEAU_DIMENSIONS(stages) ((stages) * ((stages) + 1) / 2)

#define KERNEL_JOIN(name, set) kernel_##name##_##set
#define KERNEL_EXPAND(name, set) KERNEL_JOIN(name, set)
#define KERNEL(name) KERNEL_EXPAND(name, KERNEL_SET)

void KERNEL(draw)(const draw_settings *settings, size_t first, const stream_group *before,
                  stream_group *after, const trial_plan *plan);
void KERNEL(build)(const trial_plan *plan, const row_bounds *bounds, const double *population, size_t first,
                   double *rows, double *lanes);
void KERNEL(compare)(double *trial_fitness, const double *parent_fitness, size_t count, uint8_t *won);
void KERNEL(copy_winners)(const uint8_t *won, size_t count, size_t row_length, const double *from, double *to,
                          row_ring *archive);
void KERNEL(training_sum)(const training_table *table, const lane_batch *batch, double *fitness);
void KERNEL(order_conditions)(const condition_table *table, condition_norm norm, const lane_batch *batch,
                              void *scratch, double *fitness);
void KERNEL(condition_jacobian)(const jacobian_table *table, void *scratch);
void KERNEL(solve)(const struct pair_table *pair, const struct model_group *group, struct model_ends *ends);
double KERNEL(fma_peak)(size_t rounds, double *sink);

#endif

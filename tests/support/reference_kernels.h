/* Reference kernels in plain C, written from the method's definition, one individual at a time. They need no
 * test framework, so the NEON check can use them too. */
#ifndef SUPPORT_REFERENCE_KERNELS_H
#define SUPPORT_REFERENCE_KERNELS_H

#include "engine/random.h"
#include "kernels/kernels.h"

enum { REFERENCE_MOST_DIMENSIONS = 160 };

typedef struct reference_choices {
    mutation mutation;
    double scale;
    double rate;
    size_t donors[KERNEL_DONORS];
    bool crosses[REFERENCE_MOST_DIMENSIONS];
    size_t redraws;
} reference_choices;

double reference_cauchy(uint32_t bits);
reference_choices reference_draw(mutation kind, random_stream *stream, const draw_settings *settings,
                                 size_t parent, size_t dimensions);
void reference_build(const reference_choices *choices, const double *rows, size_t row_length, size_t parent,
                     size_t dimensions, double *trial);
void reference_keep_in_bounds(const row_bounds *bounds, const double *parent, size_t dimensions,
                              double *trial);
double reference_training_sum(const training_table *table, const double *weights);
double reference_order_conditions(const condition_table *table, condition_norm norm, const double *vector);

/* Each runs one kernel against its reference on seeded input, and says whether all bits agree. They try both
 * mutations and both norms, with and without bounds, at the usual stride and at another. */
bool trials_match_reference(const kernel_set *set, size_t population, size_t dimensions, size_t *redraws);
bool comparison_matches_reference(const kernel_set *set);
bool training_matches_reference(const kernel_set *set, size_t weights, size_t points);
bool conditions_match_reference(const kernel_set *set, size_t stages, size_t order);

#endif

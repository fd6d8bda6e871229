/* The table of the set being compiled. */
#include "set.h"

#define QUOTE(name) #name
#define NAME_OF(set) QUOTE(set)

const kernel_set KERNEL(table) = {
    .name = NAME_OF(KERNEL_SET),
    .draw = KERNEL(draw),
    .build = KERNEL(build),
    .compare = KERNEL(compare),
    .copy_winners = KERNEL(copy_winners),
    .training_sum = KERNEL(training_sum),
    .order_conditions = KERNEL(order_conditions),
    .condition_jacobian = KERNEL(condition_jacobian),
    .solve = KERNEL(solve),
    .fma_peak = KERNEL(fma_peak),
};

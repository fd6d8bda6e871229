/* The kinds of model problem on which a pair's work is measured. models.h has their equations. */
#ifndef KERNELS_MODEL_KINDS_H
#define KERNELS_MODEL_KINDS_H

#include <stddef.h>

enum { MODEL_DIMENSIONS = 4, MODEL_PARAMETERS = 6 };

typedef enum model_kind {
    MODEL_ORBIT,
    MODEL_GALAXY,
    MODEL_WELL,
    MODEL_PENDULUMS,
    MODEL_TOP,
    MODEL_MIXING,
    MODEL_PREDATOR,
    MODEL_REACTION,
    MODEL_FEEDBACK,
    MODEL_NERVE,
    MODEL_SPRING,
    MODEL_CHAIN,
    MODEL_WAVE,
    MODEL_GROWTH,
    MODEL_PURSUIT,
    MODEL_KINDS
} model_kind;

static inline size_t model_dimensions(model_kind kind) {
    switch (kind) {
    case MODEL_GROWTH:
        return 1;
    case MODEL_PREDATOR:
    case MODEL_NERVE:
    case MODEL_SPRING:
    case MODEL_WAVE:
    case MODEL_PURSUIT:
        return 2;
    case MODEL_TOP:
    case MODEL_MIXING:
    case MODEL_REACTION:
    case MODEL_FEEDBACK:
        return 3;
    default:
        return MODEL_DIMENSIONS;
    }
}

#endif

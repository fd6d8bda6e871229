/* The usual shapes of a stencil, as lists of offsets. */
#ifndef FAMILIES_STENCIL_SHAPE_H
#define FAMILIES_STENCIL_SHAPE_H

#include <evoscheme/status.h>
#include <stdbool.h>
#include <stddef.h>

enum { SHAPE_TEXT_SIZE = 96 };

/* One of the three is the order of accuracy, and the others are 0. */
typedef struct stencil_shape {
    size_t central, forward, backward;
    bool with_center;
} stencil_shape;

/* The offsets of the narrowest stencil of that shape and order. */
evs_status shape_offsets(stencil_shape shape, size_t derivative, char offsets[SHAPE_TEXT_SIZE],
                         evs_error *error);

#endif

#include "families/stencil/shape.h"

#include "base/error.h"

#include <stdio.h>

evs_status shape_offsets(stencil_shape shape, size_t derivative, char offsets[SHAPE_TEXT_SIZE],
                         evs_error *error) {
    if (shape.central % 2)
        return REFUSE(error,
                      "--central %zu is odd, and a central stencil has an even order: try --central %zu",
                      shape.central, shape.central + 1);
    const size_t reach = shape.central ? shape.central / 2 + (derivative - 1) / 2
                                       : shape.forward + shape.backward + derivative - 1;
    if (shape.forward)
        snprintf(offsets, SHAPE_TEXT_SIZE, "0:%zu", reach);
    else if (shape.backward)
        snprintf(offsets, SHAPE_TEXT_SIZE, "-%zu:0", reach);
    else if (derivative % 2 == 0 || shape.with_center)
        snprintf(offsets, SHAPE_TEXT_SIZE, "-%zu:%zu", reach, reach);
    else if (reach == 1)
        snprintf(offsets, SHAPE_TEXT_SIZE, "-1,1");
    else
        snprintf(offsets, SHAPE_TEXT_SIZE, "-%zu:-1,1:%zu", reach, reach);
    return EVS_OK;
}

#include "families/stencil/shape.h"

#include "base/error.h"
#include "families/stencil/stencil.h"

const number *offsets_repeated(const numbers *offsets) {
    for (size_t i = 0; i < offsets->count; i++)
        for (size_t j = 0; j < i; j++)
            if (mpq_equal(offsets->at[i].value, offsets->at[j].value))
                return &offsets->at[i];
    return NULL;
}

evs_status offsets_parse(numbers *offsets, const char *list, const char *name, evs_error *error) {
    if (!list)
        return REFUSE(error, "%s are missing", name);
    const evs_status status = numbers_parse_list(offsets, list, MAX_OFFSETS, error);
    if (status != EVS_OK)
        return FAIL(error, status, "%s: %s", name, error ? error->message : "");
    if (!offsets_repeated(offsets))
        return EVS_OK;
    text offset = {0};
    number_format(&offset, offsets_repeated(offsets));
    error_format(error, "%s: the offset %.60s is repeated", name, text_string(&offset));
    text_free(&offset);
    return EVS_BAD_INPUT;
}

evs_status offsets_check_derivative(const numbers *offsets, size_t derivative, evs_error *error) {
    if (derivative < 1 || derivative >= MAX_OFFSETS)
        return REFUSE(error, "the derivative must be from 1 to %d, not %zu", MAX_OFFSETS - 1, derivative);
    if (offsets->count <= derivative)
        return REFUSE(error, "too few offsets: derivative %zu needs at least %zu, and there %s %zu",
                      derivative, derivative + 1, offsets->count == 1 ? "is" : "are", offsets->count);
    return EVS_OK;
}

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

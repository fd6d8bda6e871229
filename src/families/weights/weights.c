#include "families/weights/weights.h"

#include "jobs/session.h"
#include "scheme/layout.h"

void weights_position(text *out, const evs_scheme *scheme, size_t i) {
    if (scheme->family == &stencil_family)
        layout_number(out, &offsets_of(scheme)->at[i]);
    else
        text_printf(out, "n-%zu", i + 1);
}

void weights_describe(session *s, const evs_scheme *pattern) {
    if (is_adams(pattern)) {
        session_describe(s, "steps", "%zu", weights_of(pattern)->count);
        return;
    }
    for (int left = 0; left < 2; left++) {
        const numbers *offsets = left ? lhs_offsets_of(pattern) : offsets_of(pattern);
        text list = {0};
        for (size_t j = 0; j < offsets->count; j++) {
            text_add(&list, j ? "," : "");
            number_format(&list, &offsets->at[j]);
        }
        session_describe(s, left ? "lhs-offsets" : "offsets", "%s", text_string(&list));
        text_free(&list);
    }
    session_describe(s, "derivative", "%zu", stencil_derivative(pattern));
}

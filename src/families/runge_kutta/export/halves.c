#include "families/runge_kutta/export/halves.h"

#include "base/error.h"
#include "families/runge_kutta/imex/imex.h"

solver_halves halves_of(const export_job *job) {
    const evs_scheme *scheme = job->scheme;
    solver_halves h = {0};
    if (scheme->family == &imex_family) {
        h.nonstiff = &scheme->array[imex_index(IMEX_EXPLICIT, RK_A)];
        h.stiff = &scheme->array[imex_index(IMEX_IMPLICIT, RK_A)];
    } else {
        *(tableau_is_explicit(scheme) ? &h.nonstiff : &h.stiff) = scheme->array;
    }
    const numbers *either = h.stiff ? h.stiff : h.nonstiff;
    h.stages = either[RK_B].count;
    h.has_estimate = either[RK_BHAT].count;
    return h;
}

evs_status halves_require_diagonal(const solver_halves *h, const char *format, evs_error *error) {
    for (size_t i = 0; h->stiff && i < h->stages; i++)
        for (size_t j = i + 1; j < h->stages; j++)
            if (!number_is_zero(half_entry(h->stiff, i, j)))
                return REFUSE(
                    error,
                    "%s cannot hold a fully implicit Runge-Kutta method: it solves one stage at a time, "
                    "and a[%zu,%zu] is not 0",
                    format, i + 1, j + 1);
    return EVS_OK;
}

void half_declare(text *out, const numbers *half, const char *type, const char *suffix,
                  literal_writer *literal) {
    const list_style style = {.literal = literal, .open = "{", .close = "}", .indent = 4};
    for (size_t part = RK_A; part <= RK_BHAT; part++) {
        if (!half[part].count)
            continue;
        text_printf(out, "    static %s %s%s", type, tableau_family.arrays[part].name, suffix);
        literal_line(out, "[] = ", &half[part], style, ";\n");
    }
}

/* A Diffrax solver. Its tableau leaves out c[1] and the first row of A, and takes b - bhat. */
#include "base/error.h"
#include "families/runge_kutta/export/closed.h"
#include "families/runge_kutta/export/formats.h"
#include "formats/export/identifier.h"
#include "formats/export/literals.h"

#include <math.h>

/* The test of numpy.allclose, which Diffrax asserts without a message. */
static bool is_close(double value, double wanted) {
    return fabs(value - wanted) <= 1e-8 + 1e-5 * fabs(wanted);
}

static evs_status accepts(const export_job *job, evs_error *error) {
    const evs_scheme *tableau = job->scheme;
    TRY(tableau_require_explicit(tableau, "diffrax", error));
    const size_t stages = tableau_stages(tableau);
    for (size_t i = 0; i < stages; i++) {
        const double sum = numbers_sum(tableau_entry(tableau, i, 0), i);
        if (!is_close(sum, number_to_double(&tableau->array[RK_C].at[i])))
            return REFUSE(error, "Diffrax rejects this tableau: c[%zu] is not its row's sum, %.10g", i + 1,
                          sum);
    }
    const double sum = numbers_sum(tableau->array[RK_B].at, stages);
    if (!is_close(sum, 1))
        return REFUSE(error, "Diffrax rejects this tableau: b sums to %.10g, not 1", sum);
    const double difference =
        tableau_is_pair(tableau) ? sum - numbers_sum(tableau->array[RK_BHAT].at, stages) : 0;
    if (!is_close(difference, 0))
        return REFUSE(error,
                      "Diffrax rejects this tableau: b - bhat sums to %.2g, and must be within 1e-8 of 0; "
                      "look for a typo, or give more digits",
                      difference);
    return EVS_OK;
}

/* An estimate of zero would let an adaptive controller take any step, where None makes it refuse. */
static const char no_estimate[] =
    "\n    def step(self, *args, **kwargs):\n"
    "        # There is no error estimate, so adaptive controllers must refuse this solver.\n"
    "        y1, _, *rest = super().step(*args, **kwargs)\n"
    "        return y1, None, *rest\n";

static void write_diffrax(text *out, const export_job *job) {
    evs_scheme *closed = closed_tableau_with_differences(job->scheme);
    if (!closed) {
        out->failed = true;
        return;
    }
    const char *id = job->identifier;
    const size_t stages = tableau_stages(closed);
    const list_style style = {.literal = literal_double, .open = "np.array([", .close = "])", .indent = 4};
    const list_style row_style = {
        .literal = literal_double, .open = "        np.array([", .close = "]),\n", .indent = 8};
    literal_summary(out, "# ", job);
    text_printf(out,
                "from typing import ClassVar\n\nimport diffrax\nimport numpy as np\n\n"
                "# The last stage is the slope at the end of the step, which the next step reuses.\n"
                "%s_tableau = diffrax.ButcherTableau(\n    a_lower=(\n",
                id);
    for (size_t i = 1; i < stages; i++)
        literal_list(out, tableau_entry(closed, i, 0), i, row_style);
    literal_line(out, "    ),\n    b_sol=", &closed->array[RK_B], style, ",\n");
    literal_line(out, "    b_error=", &closed->array[RK_BHAT], style, ",\n    c=");
    literal_list(out, closed->array[RK_C].at + 1, stages - 1, style);
    text_printf(
        out,
        ",\n)\n\n\nclass %s(diffrax.AbstractERK):\n"
        "    \"\"\"Use as diffeqsolve(terms, %s(), ...), with jax_enable_x64 for all digits.\"\"\"\n\n"
        "    tableau: ClassVar = %s_tableau\n"
        "    interpolation_cls: ClassVar = diffrax.ThirdOrderHermitePolynomialInterpolation.from_k\n\n"
        "    def order(self, terms):\n        return %zu\n",
        id, id, id, job->about.order);
    if (tableau_is_pair(job->scheme))
        text_printf(
            out, "\n    def error_order(self, terms):\n        return %zu\n",
            (job->about.embedded_order < job->about.order ? job->about.embedded_order : job->about.order) +
                1);
    else
        text_add(out, no_estimate);
    evs_scheme_free(closed);
}

const export_format tableau_diffrax_format = {.name = "diffrax",
                                              .keywords = python_keywords,
                                              .taken = "np diffrax ClassVar super",
                                              .accepts = accepts,
                                              .write = write_diffrax};

/* A Diffrax solver. Its tableau holds c[1] and the diagonal apart from the rest, and takes b - bhat. */
#include "base/error.h"
#include "families/runge_kutta/dense/python.h"
#include "families/runge_kutta/dense/solvers.h"
#include "families/runge_kutta/export/closed.h"
#include "families/runge_kutta/export/formats.h"
#include "families/runge_kutta/export/halves.h"
#include "formats/export/identifier.h"

#include <math.h>

/* The test of numpy.allclose, which Diffrax asserts without a message. */
static bool is_close(double value, double wanted) {
    return fabs(value - wanted) <= 1e-8 + 1e-5 * fabs(wanted);
}

static evs_status check_sums(const numbers *half, evs_error *error) {
    const size_t stages = half[RK_B].count;
    for (size_t i = 0; i < stages; i++) {
        const double sum = numbers_sum(half_entry(half, i, 0), stages);
        if (!is_close(sum, number_to_double(&half[RK_C].at[i])))
            return REFUSE(error, "Diffrax rejects this tableau: c[%zu] is not its row's sum, %.10g", i + 1,
                          sum);
    }
    const double sum = numbers_sum(half[RK_B].at, stages);
    if (!is_close(sum, 1))
        return REFUSE(error, "Diffrax rejects this tableau: b sums to %.10g, not 1", sum);
    const double difference = half[RK_BHAT].count ? sum - numbers_sum(half[RK_BHAT].at, stages) : 0;
    if (!is_close(difference, 0))
        return REFUSE(error,
                      "Diffrax rejects this tableau: b - bhat sums to %.2g, and must be within 1e-8 of 0; "
                      "look for a typo, or give more digits",
                      difference);
    return EVS_OK;
}

static evs_status accepts(const export_job *job, evs_error *error) {
    const solver_halves h = halves_of(job);
    TRY(halves_require_diagonal(&h, "diffrax", error));
    if (h.nonstiff)
        TRY(check_sums(h.nonstiff, error));
    return h.stiff ? check_sums(h.stiff, error) : EVS_OK;
}

/* An estimate of zero would let an adaptive controller take any step, where None makes it refuse. */
static const char no_estimate[] =
    "\n    def step(self, *args, **kwargs):\n"
    "        # There is no error estimate, so adaptive controllers must refuse this solver.\n"
    "        y1, _, *rest = super().step(*args, **kwargs)\n"
    "        return y1, None, *rest\n";

static const list_style array_style = {
    .literal = literal_double, .open = "np.array([", .close = "])", .indent = 4};

/* Each stage's solve starts from the slope of the stage before. */
static void add_diagonal(text *out, const evs_scheme *tableau) {
    const size_t stages = tableau_stages(tableau);
    numbers diagonal = {0};
    out->failed |= !numbers_resize(&diagonal, stages);
    for (size_t i = 0; i < diagonal.count; i++)
        number_set(&diagonal.at[i], tableau_entry(tableau, i, i));
    literal_line(out, "    a_diagonal=", &diagonal, array_style, ",\n");
    numbers_free(&diagonal);
    text_printf(out, "    a_predictor=tuple(np.eye(i)[-1] for i in range(1, %zu)),\n    c1=", stages);
    literal_double(out, tableau->array[RK_C].at);
    text_add(out, ",\n");
}

/* Takes over a tableau whose bhat holds b - bhat, or NULL if memory ran out. */
static void add_tableau(text *out, const char *id, const char *name, evs_scheme *tableau, bool stiff) {
    if (!tableau) {
        out->failed = true;
        return;
    }
    const size_t stages = tableau_stages(tableau);
    const list_style row_style = {
        .literal = literal_double, .open = "        np.array([", .close = "]),\n", .indent = 8};
    text_printf(out, "%s_%s = diffrax.ButcherTableau(\n    a_lower=(\n", id, name);
    for (size_t i = 1; i < stages; i++)
        literal_list(out, tableau_entry(tableau, i, 0), i, row_style);
    literal_line(out, "    ),\n    b_sol=", &tableau->array[RK_B], array_style, ",\n");
    literal_line(out, "    b_error=", &tableau->array[RK_BHAT], array_style, ",\n    c=");
    literal_list(out, tableau->array[RK_C].at + 1, stages - 1, array_style);
    text_add(out, ",\n");
    if (stiff)
        add_diagonal(out, tableau);
    text_add(out, ")\n");
    evs_scheme_free(tableau);
}

/* Diffrax needs two stages, so a lone one follows a stage of weight 0. NULL when memory ran out. */
static evs_scheme *half_with_differences(const numbers *half) {
    const size_t given = half[RK_B].count, first = given == 1;
    evs_scheme *tableau = tableau_new(first + given);
    if (!tableau || !numbers_resize(&tableau->array[RK_BHAT], first + given)) {
        evs_scheme_free(tableau);
        return NULL;
    }
    for (size_t i = 0; i < given; i++) {
        for (size_t j = 0; j <= i; j++)
            number_set(tableau_entry(tableau, first + i, first + j), half_entry(half, i, j));
        number_set(&tableau->array[RK_B].at[first + i], &half[RK_B].at[i]);
        number_set(&tableau->array[RK_C].at[first + i], &half[RK_C].at[i]);
        if (half[RK_BHAT].count)
            mpq_sub(tableau->array[RK_BHAT].at[first + i].value, half[RK_B].at[i].value,
                    half[RK_BHAT].at[i].value);
    }
    return tableau;
}

static void add_explicit(text *out, const export_job *job) {
    const char *id = job->identifier;
    evs_scheme *closed = closed_tableau_with_differences(job->scheme);
    if (!closed || !dense_copy_to_closed(closed, job->scheme)) {
        evs_scheme_free(closed);
        out->failed = true;
        return;
    }
    text_add(out, "# The last stage is the slope at the end of the step, which the next step reuses.\n");
    add_tableau(out, id, "tableau", scheme_copy(closed), false);
    const bool dense = tableau_has_interpolant(closed);
    if (dense)
        dense_write_diffrax(out, closed, job->about.dense_order);
    text_printf(
        out,
        "\n\nclass %s(%s):\n"
        "    \"\"\"Use as diffeqsolve(terms, %s(), ...), with jax_enable_x64 for all digits.\"\"\"\n\n"
        "    tableau: ClassVar = %s_tableau\n"
        "    interpolation_cls: ClassVar = %s\n",
        id, closed->array[RK_A_DENSE].count ? "_WithExtraStages" : "diffrax.AbstractERK", id, id,
        dense ? "_Interpolant" : "diffrax.ThirdOrderHermitePolynomialInterpolation.from_k");
    evs_scheme_free(closed);
}

/* Stages with the same diagonal entry share a Jacobian. */
static const char *jacobian_stage(const solver_halves *h) {
    const size_t first = h->stages > 1 && number_is_zero(half_entry(h->stiff, 0, 0));
    for (size_t i = first + 1; i < h->stages; i++)
        if (number_to_double(half_entry(h->stiff, i, i)) !=
            number_to_double(half_entry(h->stiff, first, first)))
            return "every_stage";
    return first || h->stages == 1 ? "second_stage" : "first_stage";
}

/* Whether the first and last stages give the slopes at the ends of a step. */
static bool spans_step(const numbers *half) {
    return !half || (number_is_zero(half_entry(half, 0, 0)) &&
                     is_close(number_to_double(&half[RK_C].at[half[RK_C].count - 1]), 1));
}

static completed adapt(evs_result *result, description *about) {
    const solver_halves h = halves_of(&(export_job){.scheme = result->scheme});
    return dense_adapt_to_every_step(result, about, spans_step(h.stiff) && spans_step(h.nonstiff) ? 3 : 1);
}

static void add_interpolation(text *out, const solver_halves *h) {
    text_add(out, "\n    @staticmethod\n    def interpolation_cls(t0, t1, y0, y1, k):\n");
    if (!spans_step(h->stiff) || !spans_step(h->nonstiff)) {
        text_add(out, "        return diffrax.LocalLinearInterpolation(t0=t0, t1=t1, y0=y0, y1=y1)\n");
        return;
    }
    if (h->nonstiff)
        text_add(out, "        k = jax.tree_util.tree_map(jax.numpy.add, *k)\n");
    text_add(out, "        return diffrax.ThirdOrderHermitePolynomialInterpolation.from_k(\n"
                  "            t0=t0, t1=t1, y0=y0, y1=y1, k=k\n        )\n");
}

/* Diffrax's usual root finder, VeryChord, takes rounding noise for divergence, and so can cost forty times
 * the steps. */
static void add_stiff(text *out, const export_job *job, const solver_halves *h) {
    const char *id = job->identifier;
    if (h->nonstiff) {
        add_tableau(out, id, "explicit", half_with_differences(h->nonstiff), false);
        add_tableau(out, id, "implicit", half_with_differences(h->stiff), true);
        text_printf(out, "%s_tableau = diffrax.MultiButcherTableau(%s_explicit, %s_implicit)\n", id, id, id);
    } else {
        add_tableau(out, id, "tableau", half_with_differences(h->stiff), true);
    }
    text_printf(out,
                "\n\nclass %s(diffrax.AbstractRungeKutta, diffrax.AbstractImplicitSolver):\n"
                "    \"\"\"Use as diffeqsolve(%s, %s(), ...), with jax_enable_x64.\"\"\"\n\n"
                "    tableau: ClassVar = %s_tableau\n"
                "    calculate_jacobian: ClassVar = diffrax.CalculateJacobian.%s\n"
                "    root_finder: optimistix.AbstractRootFinder = %s\n"
                "    root_find_max_steps: int = 10\n",
                id, h->nonstiff ? "MultiTerm(explicit_term, implicit_term)" : "terms", id, id,
                jacobian_stage(h),
                h->has_estimate ? "diffrax.with_stepsize_controller_tols(optimistix.Chord)()"
                                : "optimistix.Chord(rtol=1e-8, atol=1e-8)");
    add_interpolation(out, h);
}

static void write_diffrax(text *out, const export_job *job) {
    const solver_halves h = halves_of(job);
    const size_t order = job->about.order, embedded = job->about.embedded_order;
    literal_summary(out, "# ", job);
    text_printf(out, "from typing import ClassVar\n\nimport diffrax\n%simport numpy as np\n%s\n",
                h.nonstiff ? "import jax\n" : "", h.stiff ? "import optimistix\n" : "");
    if (h.stiff)
        add_stiff(out, job, &h);
    else
        add_explicit(out, job);
    text_printf(out, "\n    def order(self, terms):\n        return %zu\n", order);
    if (h.has_estimate)
        text_printf(out, "\n    def error_order(self, terms):\n        return %zu\n",
                    (embedded < order ? embedded : order) + 1);
    else
        text_add(out, no_estimate);
}

const export_format tableau_diffrax_format = {
    .name = "diffrax",
    .keywords = python_keywords,
    .taken = "np diffrax ClassVar super jax optimistix tuple range int staticmethod object len zip",
    .holds_accessories = true,
    .accepts = accepts,
    .adapt = adapt,
    .write = write_diffrax};

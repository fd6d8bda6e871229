/* A method for solve_ivp. SciPy evaluates the slope at the end of a step itself: A, B and C leave that stage
 * out, while the error weights E and the interpolant P include it. */
#include "base/error.h"
#include "families/runge_kutta/dense/python.h"
#include "families/runge_kutta/dense/solvers.h"
#include "families/runge_kutta/export/closed.h"
#include "families/runge_kutta/export/formats.h"
#include "formats/export/identifier.h"
#include "formats/export/literals.h"

/* For a tableau that has no order, or no room for another stage. */
static const char interpolant[] =
    "\n    # Dense output is the cubic through the values and slopes at both ends of a step.\n"
    "    P = np.outer(np.append(B, 0.0), [0.0, 3.0, -2.0])\n"
    "    P[0] += [1.0, -2.0, 1.0]\n"
    "    P[-1] += [0.0, -1.0, 1.0]\n";

/* With E zero, SciPy accepts every step and goes on at max_step. */
static const char fixed_steps[] =
    "\n    def __init__(self, fun, t0, y0, t_bound, max_step=np.inf, **options):\n"
    "        if not np.isfinite(max_step):\n"
    "            raise ValueError(\"this method has no error estimate: give its fixed step as max_step\")\n"
    "        options.setdefault(\"first_step\", min(max_step, abs(t_bound - t0)) or None)\n"
    "        super().__init__(fun, t0, y0, t_bound, max_step=max_step, **options)\n";

static evs_status accepts(const export_job *job, evs_error *error) {
    if (tableau_is_explicit(job->scheme))
        return EVS_OK;
    const bool full = tableau_structure(job->scheme) == RK_FULLY_IMPLICIT;
    return REFUSE(
        error,
        "scipy cannot hold a %s implicit Runge-Kutta method; choose from c, fortran, python, latex, csv, "
        "nodepy%s",
        full ? "fully" : "diagonally", full ? "" : ", sundials, petsc, diffrax");
}

static void write_scipy(text *out, const export_job *job) {
    evs_scheme *closed = closed_tableau_with_differences(job->scheme);
    if (!closed || !dense_copy_to_closed(closed, job->scheme)) {
        evs_scheme_free(closed);
        out->failed = true;
        return;
    }
    const bool pair = job->scheme->array[RK_BHAT].count;
    const size_t stages = tableau_stages(closed) - 1;
    const list_style style = {.literal = literal_double, .open = "[", .close = "]", .indent = 4};
    literal_summary(out, "# ", job);
    text_printf(out,
                "import numpy as np\nfrom scipy.integrate import DenseOutput as _DenseOutput\nfrom "
                "scipy.integrate import RK45 as _RungeKutta\n\n\n"
                "class %s(_RungeKutta):\n"
                "    \"\"\"Use as solve_ivp(f, t_span, y0, method=%s%s).\"\"\"\n\n"
                "    order = %zu\n    error_estimator_order = %zu\n    n_stages = %zu\n    A = np.array(",
                job->identifier, job->identifier, pair ? "" : ", max_step=h", job->about.order,
                pair && job->about.embedded_order < job->about.order ? job->about.embedded_order
                                                                     : job->about.order,
                stages);
    literal_matrix(out, &closed->array[RK_A], stages, stages, style);
    text_add(out, ")\n    B = np.array(");
    literal_list(out, closed->array[RK_B].at, stages, style);
    text_add(out, ")\n    C = np.array(");
    literal_list(out, closed->array[RK_C].at, stages, style);
    /* SciPy's own E is bhat - b. */
    literal_line(out, ")\n    E = -np.array(", &closed->array[RK_BHAT], style, ")\n");
    if (tableau_has_interpolant(closed))
        dense_write_scipy(out, closed, job->about.dense_order);
    else
        text_add(out, interpolant);
    text_add(out, pair ? "" : fixed_steps);
    evs_scheme_free(closed);
}

const export_format tableau_scipy_format = {.name = "scipy",
                                            .keywords = python_keywords,
                                            .taken = "np abs min super ValueError len enumerate zip",
                                            .holds_accessories = true,
                                            .accepts = accepts,
                                            .adapt = dense_adapt_to_scipy,
                                            .write = write_scipy};

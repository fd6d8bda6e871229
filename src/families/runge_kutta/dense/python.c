#include "families/runge_kutta/dense/python.h"

#include "formats/export/literals.h"

static const list_style style = {.literal = literal_double, .open = "[", .close = "]", .indent = 4};

/* Up to this degree, powers of theta lose no more than two digits or so to cancellation. */
enum { PLAIN_DEGREE = 5 };

/* The coefficients of b_i(theta) / theta in powers of x = 2 theta - 1, which are far smaller than those in
 * theta. By Horner's rule, exactly: theta = (1 + x) / 2. */
static completed centre(numbers *centred, const numbers *weights) {
    const size_t degree = weights->columns;
    if (!numbers_make_matrix(centred, numbers_rows(weights), degree))
        return false;
    for (size_t i = 0; i < numbers_rows(weights); i++) {
        number *sum = numbers_row(centred, i);
        for (size_t power = degree; power--;) {
            for (size_t k = degree; k--;) {
                if (k)
                    mpq_add(sum[k].value, sum[k].value, sum[k - 1].value);
                mpq_div_2exp(sum[k].value, sum[k].value, 1);
            }
            mpq_add(sum->value, sum->value, numbers_row(weights, i)[power].value);
        }
    }
    return true;
}

static void add_matrix(text *out, const char *lead, const numbers *matrix) {
    text_add(out, lead);
    literal_matrix(out, matrix, numbers_rows(matrix), matrix->columns, style);
    text_add(out, ")\n");
}

static void add_centred(text *out, const char *lead, const evs_scheme *closed) {
    text_add(
        out,
        "    # Stage i has the weight theta * sum of W[i, k] (2 theta - 1)^k, which loses fewer digits than\n"
        "    # powers of theta do.\n");
    numbers centred = {0};
    if (centre(&centred, &closed->array[RK_B_THETA]))
        add_matrix(out, lead, &centred);
    else
        out->failed = true;
    numbers_free(&centred);
}

/* solve_ivp calls this only for a step that holds a point of t_eval or an event, unless dense_output is set.
 */
static const char scipy_methods[] =
    "\n    class _Interpolant(_DenseOutput):\n"
    "        def __init__(self, t_old, t, y_old, Q):\n"
    "            super().__init__(t_old, t)\n"
    "            self.y_old, self.Q = y_old, Q\n\n"
    "        def _call_impl(self, t):\n"
    "            theta = (t - self.t_old) / (self.t - self.t_old)\n"
    "            slope = np.polynomial.polynomial.polyval(2 * theta - 1, self.Q)\n"
    "            return (self.y_old + ((t - self.t_old) * slope).T).T\n\n"
    "    def _dense_output_impl(self):\n"
    "        h = self.t - self.t_old\n"
    "        K = np.empty((len(self.W), self.n), dtype=self.K.dtype)\n"
    "        K[: len(self.K)] = self.K\n"
    "        for i, (a, c) in enumerate(zip(self.A_EXTRA, self.C_EXTRA), start=len(self.K)):\n"
    "            K[i] = self.fun(self.t_old + c * h, self.y_old + h * a[:i].dot(K[:i]))\n"
    "        return self._Interpolant(self.t_old, self.t, self.y_old, self.W.T.dot(K))\n";

void dense_write_scipy(text *out, const evs_scheme *closed, size_t order) {
    text_printf(out, "\n    # Dense output has order %zu.\n", order);
    const numbers *extra = &closed->array[RK_A_DENSE];
    if (!extra->count && dense_degree(closed) <= PLAIN_DEGREE) {
        add_matrix(out, "    P = np.array(", &closed->array[RK_B_THETA]);
        return;
    }
    text_add(out, "    # These stages are evaluated only on steps whose interpolant is used.\n");
    add_matrix(out, "    A_EXTRA = np.array(", extra);
    literal_line(out, "    C_EXTRA = np.array(", &closed->array[RK_C_DENSE], style, ")\n");
    add_centred(out, "    W = np.array(", closed);
    text_add(out, "    P = None\n");
    text_add(out, scipy_methods);
}

/* Diffrax's k are the slopes times the step. */
static const char diffrax_evaluate[] =
    "\n    def evaluate(self, t0, t1=None, left=True):\n"
    "        if t1 is not None:\n"
    "            return jax.tree.map(jax.numpy.subtract, self.evaluate(t1), self.evaluate(t0))\n"
    "        h = self.t1 - self.t0\n"
    "        theta = (t0 - self.t0) / jax.numpy.where(h == 0, 1, h)\n"
    "        with jax.numpy_dtype_promotion(\"standard\"):\n"
    "            weights = theta * jax.numpy.polyval(self.W.T[::-1], 2 * theta - 1)\n"
    "        return _advance(self.y0, weights, self.k)\n";

static const char diffrax_step[] =
    "\n    def step(self, terms, t0, t1, y0, args, solver_state, made_jump):\n"
    "        y1, error, dense, *rest = super().step(terms, t0, t1, y0, args, solver_state, made_jump)\n"
    "        k, control = dense[\"k\"], terms.contr(t0, t1)\n"
    "        for a, c in zip(self.A_EXTRA, self.C_EXTRA):\n"
    "            new = terms.vf_prod(t0 + c * (t1 - t0), _advance(y0, a, k), args, control)\n"
    "            k = jax.tree.map(lambda k, new: jax.numpy.concatenate([k, new[None]]), k, new)\n"
    "        return y1, error, {**dense, \"k\": k}, *rest\n";

void dense_write_diffrax(text *out, const evs_scheme *closed, size_t order) {
    text_printf(out,
                "\n\ndef _advance(y0, weights, k):\n"
                "    def leaf(y, k):\n"
                "        with jax.numpy_dtype_promotion(\"standard\"):\n"
                "            return y + jax.numpy.tensordot(weights[: len(k)], k, axes=1).astype(k.dtype)\n\n"
                "    return jax.tree.map(leaf, y0, k)\n"
                "\n\nclass _Interpolant(diffrax.AbstractLocalInterpolation):\n"
                "    \"\"\"Dense output of order %zu.\"\"\"\n\n"
                "    t0: object\n    t1: object\n    y0: object\n    y1: object\n    k: object\n",
                order);
    add_centred(out, "    W: ClassVar = np.array(", closed);
    text_add(out, diffrax_evaluate);
    if (!closed->array[RK_A_DENSE].count)
        return;
    text_add(out, "\n\nclass _WithExtraStages(diffrax.AbstractERK):\n"
                  "    \"\"\"Evaluates the interpolant's own stages too, on every step.\"\"\"\n\n");
    add_matrix(out, "    A_EXTRA: ClassVar = np.array(", &closed->array[RK_A_DENSE]);
    literal_line(out, "    C_EXTRA: ClassVar = ", &closed->array[RK_C_DENSE], style, "\n");
    text_add(out, diffrax_step);
}

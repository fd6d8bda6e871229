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
    "            K[i] = self.fun(self.t_old + c * h, self.y_old + h * (a[:i] @ K[:i]))\n"
    "        return self._Interpolant(self.t_old, self.t, self.y_old, self.W.T @ K)\n";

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
    text_add(
        out,
        "    # Stage i has the weight theta * sum of W[i, k] (2 theta - 1)^k, which loses fewer digits than\n"
        "    # powers of theta do.\n");
    add_centred(out, "    W = np.array(", closed);
    text_add(out, "    P = None\n");
    text_add(out, scipy_methods);
}

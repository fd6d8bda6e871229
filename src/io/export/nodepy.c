/* A NodePy method: in SymPy rationals when every coefficient is a fraction, and otherwise in doubles. */
#include "io/export/identifier.h"
#include "io/export/literals.h"

static void literal_rational(text *out, const number *n) {
    text_add(out, "Rational(\"");
    number_format(out, n);
    text_add(out, "\")");
}

/* NodePy works c out for itself. */
static bool has_only_fractions(const evs_scheme *scheme) {
    for (const numbers *array = scheme->arrays; array < scheme->arrays + SCHEME_ARRAYS; array++)
        for (size_t i = 0; array != &scheme->c && i < array->count; i++)
            if (array->at[i].form != NUMBER_FRACTION && !number_is_zero(&array->at[i]))
                return false;
    return true;
}

static void add_tableau(text *out, const export_job *job, list_style style) {
    const evs_scheme *tableau = job->scheme;
    text_printf(out, "%s = runge_kutta_method.ExplicitRungeKutta%s(\n    A=np.array(", job->identifier,
                tableau->bhat.count ? "Pair" : "Method");
    literal_matrix(out, tableau, tableau->b.count, style);
    literal_line(out, "),\n    b=np.array(", &tableau->b, style, "),\n");
    if (tableau->bhat.count) {
        literal_line(out, "    bhat=np.array(", &tableau->bhat, style, "),\n");
        text_printf(out, "    order=(%zu, %zu),\n", job->order, job->embedded_order);
    } else {
        text_printf(out, "    order=%zu,\n", job->order);
    }
}

/* NodePy lists both sides from the oldest value to the one being computed. */
static void add_multistep(text *out, const export_job *job, list_style style) {
    const numbers *weights = &job->scheme->weights;
    const size_t steps = weights->count;
    numbers alpha = {0};
    numbers beta = {0};
    if (numbers_resize(&alpha, steps + 1) && numbers_resize(&beta, steps + 1)) {
        mpq_set_si(alpha.at[steps - 1].value, -1, 1);
        mpq_set_si(alpha.at[steps].value, 1, 1);
        for (size_t i = 0; i < steps; i++)
            number_set(&beta.at[steps - 1 - i], &weights->at[i]);
        text_printf(out, "%s = linear_multistep_method.LinearMultistepMethod(\n", job->identifier);
        literal_line(out, "    alpha=np.array(", &alpha, style, "),\n");
        literal_line(out, "    beta=np.array(", &beta, style, "),\n");
    } else {
        out->failed = true;
    }
    numbers_free(&alpha);
    numbers_free(&beta);
}

static void write_nodepy(text *out, const export_job *job) {
    const bool exact = has_only_fractions(job->scheme);
    const bool tableau = job->scheme->kind == SCHEME_RK;
    const list_style style = {exact ? literal_rational : literal_double, "[", "]", .indent = 4};
    literal_comment(out, "# ", job->summary);
    text_printf(out, "import numpy as np\nfrom nodepy import %s_method\n%s\n",
                tableau ? "runge_kutta" : "linear_multistep", exact ? "from sympy import Rational\n" : "");
    (tableau ? add_tableau : add_multistep)(out, job, style);
    text_printf(out, "    name=\"%s\",\n    shortname=\"%s\",\n)\n", job->identifier, job->identifier);
}

const export_format nodepy_format = {"nodepy", HOLDS_RK | HOLDS_AB, python_keywords,
                                     "np Rational runge_kutta_method linear_multistep_method",
                                     .write = write_nodepy};

/* A Runge-Kutta method or pair for NodePy. */
#include "formats/export/nodepy.h"
#include "families/runge_kutta/export/formats.h"
#include "families/runge_kutta/storage/export.h"

static void add_embedded_method(text *out, const export_job *job, list_style style) {
    const char *id = job->identifier;
    text_printf(out, "\n# NodePy's pairs are explicit, so the second row is a method of its own.\n%s.bhat",
                id);
    literal_line(out, " = np.array(", &job->scheme->array[RK_BHAT], style, ")\n");
    text_printf(
        out,
        "%s.embedded_method = runge_kutta_method.RungeKuttaMethod(\n    A=%s.A, b=%s.bhat, order=%zu\n)\n",
        id, id, id, job->about.embedded_order);
}

static void write_nodepy(text *out, const export_job *job) {
    const evs_scheme *tableau = job->scheme;
    if (tableau->form && storage_write_nodepy(out, job))
        return;
    const bool implicit = !tableau_is_explicit(tableau), as_pair = tableau_is_pair(tableau) && !implicit;
    const char *single = implicit ? "RungeKuttaMethod" : "ExplicitRungeKuttaMethod";
    const list_style style =
        nodepy_begin(out, job, "runge_kutta_method", as_pair ? "ExplicitRungeKuttaPair" : single);
    text_add(out, "    A=np.array(");
    literal_matrix(out, &tableau->array[RK_A], tableau_stages(tableau), tableau_stages(tableau), style);
    literal_line(out, "),\n    b=np.array(", &tableau->array[RK_B], style, "),\n");
    if (as_pair) {
        literal_line(out, "    bhat=np.array(", &tableau->array[RK_BHAT], style, "),\n");
        text_printf(out, "    order=(%zu, %zu),\n", job->about.order, job->about.embedded_order);
    } else {
        text_printf(out, "    order=%zu,\n", job->about.order);
    }
    nodepy_end(out, job);
    if (implicit && tableau_is_pair(tableau))
        add_embedded_method(out, job, style);
}

const export_format tableau_nodepy_format = NODEPY_FORMAT(write_nodepy);

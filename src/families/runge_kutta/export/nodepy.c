/* A Runge-Kutta method or pair for NodePy. */
#include "formats/export/nodepy.h"
#include "families/runge_kutta/export/formats.h"

static void write_nodepy(text *out, const export_job *job) {
    const evs_scheme *tableau = job->scheme;
    const list_style style =
        nodepy_begin(out, job, "runge_kutta_method",
                     tableau_is_pair(tableau) ? "ExplicitRungeKuttaPair" : "ExplicitRungeKuttaMethod");
    text_add(out, "    A=np.array(");
    literal_matrix(out, &tableau->array[RK_A], tableau_stages(tableau), tableau_stages(tableau), style);
    literal_line(out, "),\n    b=np.array(", &tableau->array[RK_B], style, "),\n");
    if (tableau_is_pair(tableau)) {
        literal_line(out, "    bhat=np.array(", &tableau->array[RK_BHAT], style, "),\n");
        text_printf(out, "    order=(%zu, %zu),\n", job->about.order, job->about.embedded_order);
    } else {
        text_printf(out, "    order=%zu,\n", job->about.order);
    }
    nodepy_end(out, job);
}

const export_format tableau_nodepy_format = NODEPY_FORMAT(write_nodepy);

/* A storage form in NodePy's own class for it. In NodePy 1.1.1 the classes for the 2R and 3S* forms fail when
 * they take a step, or adapt one, so those methods go as tableaux, as do all pairs. */
#include "formats/export/nodepy.h"
#include "families/runge_kutta/storage/export.h"

static void write_2n(text *out, const export_job *job) {
    const list_style style = nodepy_begin(out, job, "low_storage_rk", "TwoNRungeKuttaMethod");
    literal_line(out, "    coef_a=np.array(", &job->scheme->array[RK_2N_A], style, "),\n");
    literal_line(out, "    coef_b=np.array(", &job->scheme->array[RK_2N_B], style, "),\n");
}

/* NodePy's matrices start with a row for u_0. */
static void write_matrices(text *out, const export_job *job) {
    const list_style style = nodepy_begin(out, job, "runge_kutta_method", "ExplicitRungeKuttaMethod");
    const size_t stages = storage_stages(job->scheme);
    for (size_t array = RK_SHU_OSHER_ALPHA; array <= RK_SHU_OSHER_BETA; array++) {
        numbers padded = {0};
        const completed made = numbers_make_matrix(&padded, stages + 1, stages);
        for (size_t k = 0; made && k < stages * stages; k++)
            number_set(&padded.at[stages + k], &job->scheme->array[array].at[k]);
        text_printf(out, "    %s=np.array(", storage_short_name(array));
        literal_matrix(out, &padded, made ? stages + 1 : 0, stages, style);
        text_add(out, "),\n");
        out->failed |= !made;
        numbers_free(&padded);
    }
}

/* NodePy divides by them. */
static bool has_no_zero(const numbers *list) {
    for (size_t k = 0; k < list->count; k++)
        if (number_is_zero(&list->at[k]))
            return false;
    return true;
}

bool storage_write_nodepy(text *out, const export_job *job) {
    const evs_scheme *scheme = job->scheme;
    const storage_form form = storage_form_named(scheme->form);
    if (tableau_is_pair(scheme))
        return false;
    if (form == FORM_2N && has_no_zero(&scheme->array[RK_2N_B]))
        write_2n(out, job);
    else if (form == FORM_SHU_OSHER)
        write_matrices(out, job);
    else
        return false;
    text_printf(out, "    order=%zu,\n", job->about.order);
    nodepy_end(out, job);
    return true;
}

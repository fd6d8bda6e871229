#include "families/multistep/adams.h"

#include "families/weights/moments.h"
#include "formats/export/nodepy.h"
#include "scheme/layout.h"

recognition adams_recognise(const draft *d) {
    return draft_list(d, "weights")->count ? POSSIBLE : NOT_RECOGNISED;
}

size_t adams_size(const evs_scheme *method) {
    return weights_of(method)->count;
}

evs_status adams_validate(const draft *d, evs_scheme *method) {
    if (!adams_size(method))
        return REFUSE_AT(d->from, 0, "the weights are missing");
    if (adams_size(method) > MAX_AB_STEPS)
        return REFUSE_ARRAY(d, "weights", "the limit is %d steps", MAX_AB_STEPS);
    return EVS_OK;
}

completed adams_analyse(const evs_scheme *method, const rounding *r, analysis *found) {
    const size_t steps = adams_size(method);
    analysis_show(found, "Scheme", "%zu step%s", steps, steps == 1 ? "" : "s");
    if (stop_asked(r->rules.stop) || !moments_analyse(method, r, found) || !adams_stability(method, r, found))
        return false;
    analysis_add_figure(found, "max_coefficient", "Largest coefficient", numbers_largest(weights_of(method)));
    return true;
}

completed adams_find_typos(const evs_scheme *method, const rounding *r, analysis *found) {
    return moments_find_typos(method, r, found);
}

void adams_print(text *out, const evs_scheme *method) {
    table t = {0};
    text_add(table_right(&t), "f at");
    text_add(table_left(&t), " weight");
    table_end_row(&t);
    for (size_t i = 0; i < adams_size(method); i++) {
        weights_position(table_right(&t), method, i);
        layout_weight(&t, &weights_of(method)->at[i]);
    }
    table_finish(&t, out);
}

completed adams_describe(evs_result *result, description *out) {
    out->facts[0] = (struct fact){.name = "steps", .value = adams_size(result->scheme)};
    text_add(&out->summary,
             "An Adams-Bashforth method: y[n+1] = y[n] + h * (a weighted sum of f[n], f[n-1], ...).");
    return true;
}

/* NodePy lists both sides from the oldest value to the one being computed. */
static void write_nodepy(text *out, const export_job *job) {
    const numbers *weights = weights_of(job->scheme);
    const size_t steps = weights->count;
    numbers alpha = {0};
    numbers beta = {0};
    if (numbers_resize(&alpha, steps + 1) && numbers_resize(&beta, steps + 1)) {
        mpq_set_si(alpha.at[steps - 1].value, -1, 1);
        mpq_set_si(alpha.at[steps].value, 1, 1);
        for (size_t i = 0; i < steps; i++)
            number_set(&beta.at[steps - 1 - i], &weights->at[i]);
        const list_style style = nodepy_begin(out, job, "linear_multistep_method", "LinearMultistepMethod");
        literal_line(out, "    alpha=np.array(", &alpha, style, "),\n");
        literal_line(out, "    beta=np.array(", &beta, style, "),\n");
        nodepy_end(out, job);
    } else {
        out->failed = true;
    }
    numbers_free(&alpha);
    numbers_free(&beta);
}

static const export_format nodepy_format = NODEPY_FORMAT(write_nodepy);
static const export_format *const formats[] = {
    &c_format, &fortran_format, &python_format, &latex_format, &csv_format, &nodepy_format, NULL};
static const array_spec arrays[AB_ARRAYS] = {
    [AB_WEIGHTS] = {.name = "weights",
                    .aliases = "weight? w? coefficients? coefficient? beta? adams_bashforth?"}};

const family adams_family = {
    .kind = "ab",
    .noun = "Adams-Bashforth weights",
    .unit = "step",
    .arrays = arrays,
    .array_count = AB_ARRAYS,
    .formats = formats,
    OPERATIONS(adams),
};

#include "families/multistep/adams.h"

#include "families/weights/moments.h"
#include "formats/export/nodepy.h"
#include "jobs/session.h"
#include "numerics/lagrange.h"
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

/* Weight i is the integral over [0, 1] of Lagrange's polynomial for node -i. */
evs_scheme *classical_adams_bashforth(size_t steps) {
    evs_scheme *method = scheme_new(&adams_family);
    numbers nodes = {0};
    numbers integrals = {0};
    completed made = method && numbers_resize(&nodes, steps) && numbers_resize(&integrals, steps);
    for (size_t k = 0; made && k < steps; k++) {
        mpq_set_si(nodes.at[k].value, -(long)k, 1);
        mpq_set_ui(integrals.at[k].value, 1, k + 1);
    }
    made = made && lagrange_weights(&nodes, &integrals, &method->array[AB_WEIGHTS], NULL);
    numbers_free(&nodes);
    numbers_free(&integrals);
    if (made)
        return method;
    evs_scheme_free(method);
    return NULL;
}

static relation relate(const evs_scheme *method) {
    relation r = {.scheme = method,
                  .derivative = 1,
                  .right = 2,
                  .count = 2,
                  .terms = {{.held = -1}, {.held = 1, .step = 1}}};
    for (size_t i = 0; i < adams_size(method); i++)
        r.terms[r.count++] = (relation_term){.weight = &weights_of(method)->at[i], .step = -(long)i};
    return r;
}

completed adams_analyse(const evs_scheme *method, const rounding *r, analysis *found) {
    const size_t steps = adams_size(method);
    analysis_show(found, "Scheme", "%zu step%s", steps, steps == 1 ? "" : "s");
    const relation given = relate(method);
    if (stop_asked(r->rules.stop) || !moments_analyse(&given, steps, r, found) ||
        !adams_stability(method, r, found))
        return false;
    analysis_add_figure(found, "max_coefficient", "Largest coefficient", numbers_largest(weights_of(method)));
    return true;
}

completed adams_find_typos(const evs_scheme *method, const rounding *r, analysis *found) {
    const relation given = relate(method);
    return moments_find_typos(&given, adams_size(method), r, found);
}

static void add_position(text *out, const evs_scheme *method, size_t weight) {
    (void)method;
    text_printf(out, "n-%zu", weight + 1);
}

void adams_print(text *out, const evs_scheme *method) {
    table t = {0};
    text_add(table_right(&t), "f at");
    text_add(table_left(&t), " weight");
    table_end_row(&t);
    for (size_t i = 0; i < adams_size(method); i++) {
        add_position(table_right(&t), method, i);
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

static void add_title(text *out, const evs_scheme *method) {
    text_printf(out, "Adams-Bashforth method of %zu step%s", adams_size(method),
                adams_size(method) == 1 ? "" : "s");
}

static void describe_steps(session *s, const evs_scheme *method) {
    session_describe(s, "steps", "%zu", adams_size(method));
}

static void set_settings(evs_result *result, const evs_scheme *method) {
    result_set(result, "settings", "steps", json_count(adams_size(method)));
}

const weights_kind adams_kind = {.relate = relate,
                                 .classical = "classical",
                                 .points = "steps",
                                 .heading = "f at",
                                 .position = add_position,
                                 .title = add_title,
                                 .describe = describe_steps,
                                 .set_settings = set_settings};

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

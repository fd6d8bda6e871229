#include "families/multistep/adams.h"

#include "families/multistep/lmm.h"
#include "families/weights/moments.h"
#include "formats/export/nodepy.h"
#include "jobs/session.h"
#include "numerics/lagrange.h"
#include "scheme/layout.h"

#include <string.h>
#include <strings.h>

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
    const char *label = draft_find(d, "weights")->label;
    method->kind_is_assumed = !d->stated && strncasecmp(label, "adams", strlen("adams")) != 0;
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
                  .scales_left = true,
                  .right = 2,
                  .count = 2,
                  .terms = {{.held = -1}, {.held = 1, .step = 1}}};
    for (size_t i = 0; i < adams_size(method); i++)
        r.terms[r.count++] = (relation_term){.weight = &weights_of(method)->at[i], .step = -(long)i};
    return r;
}

/* Other ways to list the weights of an Adams method. */
static const struct convention {
    bool implicit, oldest_first;
    const char *reading, *remedy;
} conventions[] = {
    {.implicit = true,
     .reading = "Adams-Moulton weights, from that of f[n+1] back,",
     .remedy = "give alpha and beta"},
    {.oldest_first = true, .reading = "Adams-Bashforth weights, oldest first,", .remedy = "reverse them"},
    {.implicit = true,
     .oldest_first = true,
     .reading = "Adams-Moulton weights, ending with that of f[n+1],",
     .remedy = "give alpha and beta"}};

/* A higher order by another convention accounts for the low one, which then has no typo. */
static completed warn_of_convention(const evs_scheme *method, const rounding *r, analysis *found) {
    static const char taken[] = "The weights are taken for those of an Adams-Bashforth method, newest first";
    const size_t steps = adams_size(method);
    const struct convention *best = NULL;
    size_t best_order = found->main.order;
    for (const struct convention *c = conventions;
         c < conventions + COUNT_OF(conventions) && found->main.order == 1; c++) {
        relation other = relate(method);
        for (size_t i = 0; i < steps; i++)
            other.terms[other.right + i].step =
                (long)c->implicit - (long)(c->oldest_first ? steps - 1 - i : i);
        size_t order;
        if (!moments_order(&other, steps + 1, r, &order))
            return false;
        /* One more order may be chance, unless no weights could do better. */
        if (order > best_order && (order > 2 || order == steps)) {
            best = c;
            best_order = order;
        }
    }
    if (best) {
        found->suspects_are_known = true;
        analysis_warn(found, "%s. As %s they have order %zu: to check that method, %s.", taken, best->reading,
                      best_order, best->remedy);
    } else if (method->kind_is_assumed) {
        analysis_warn(found, "%s; --kind ab confirms that.", taken);
    }
    return true;
}

completed adams_analyse(const evs_scheme *method, const rounding *r, analysis *found) {
    const size_t steps = adams_size(method);
    analysis_show(found, "Scheme", "%zu step%s", steps, steps == 1 ? "" : "s");
    const relation given = relate(method);
    if (stop_asked(r->rules.stop) || !moments_analyse(&given, steps, r, found))
        return false;
    const rounding observed = rounding_observed(r, &found->main);
    if (!adams_stability(method, &observed, found))
        return false;
    analysis_add_figure(found, "max_coefficient", "Largest coefficient", numbers_largest(weights_of(method)));
    return !r->rules.find_suspects || warn_of_convention(method, r, found);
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

/* The same method by alpha and beta. NULL when memory ran out. */
static evs_scheme *as_lmm(const evs_scheme *method) {
    const size_t steps = adams_size(method);
    evs_scheme *general = scheme_new(&lmm_family);
    if (!general || !numbers_resize(&general->array[LMM_ALPHA], steps + 1) ||
        !numbers_resize(&general->array[LMM_BETA], steps + 1)) {
        evs_scheme_free(general);
        return NULL;
    }
    mpq_set_si(general->array[LMM_ALPHA].at[steps - 1].value, -1, 1);
    mpq_set_si(general->array[LMM_ALPHA].at[steps].value, 1, 1);
    for (size_t i = 0; i < steps; i++)
        number_set(&general->array[LMM_BETA].at[steps - 1 - i], &weights_of(method)->at[i]);
    return general;
}

completed adams_portray(const evs_scheme *method, portrait *out) {
    evs_scheme *general = as_lmm(method);
    const completed done = general && lmm_portray(general, out);
    evs_scheme_free(general);
    return done;
}

static completed amplify(const evs_scheme *method, const rounding *r, const analysis *found,
                         amplification *out) {
    evs_scheme *general = as_lmm(method);
    const completed done = general && lmm_amplify(general, r, found, out);
    evs_scheme_free(general);
    return done;
}

static void write_nodepy(text *out, const export_job *job) {
    evs_scheme *general = as_lmm(job->scheme);
    export_job as_general = *job;
    as_general.scheme = general;
    if (general)
        lmm_write_nodepy(out, &as_general);
    out->failed |= !general;
    evs_scheme_free(general);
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
    .amplify = amplify,
    OPERATIONS(adams),
};

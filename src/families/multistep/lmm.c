#include "families/multistep/lmm.h"

#include "families/weights/moments.h"
#include "formats/export/nodepy.h"
#include "scheme/layout.h"

#include <math.h>

size_t lmm_size(const evs_scheme *method) {
    return method->array[LMM_ALPHA].count - 1;
}

static bool is_implicit(const evs_scheme *method) {
    return !number_is_zero(lmm_coefficient(method, LMM_BETA, lmm_size(method)));
}

/* The first term of the error is the same about any point. About the middle, rounding blurs it least. */
static relation relate(const evs_scheme *method) {
    const long steps = (long)lmm_size(method);
    const bool reversed = lmm_is_newest_first(&method->array[LMM_ALPHA], &method->array[LMM_BETA]);
    relation r = {.scheme = method, .derivative = 1, .scales_left = true, .right = lmm_size(method) + 1};
    for (size_t array = 0; array < LMM_ARRAYS; array++)
        for (long j = 0; j <= steps; j++)
            r.terms[r.count++] = (relation_term){.weight = &method->array[array].at[j],
                                                 .step = (reversed ? steps - j : j) - (steps + 1) / 2};
    return r;
}

/* Hairer, Norsett and Wanner, Solving ODEs I, section III.3. */
static size_t highest_order(const evs_scheme *method) {
    return 2 * lmm_size(method);
}

completed lmm_analyse(const evs_scheme *method, const rounding *r, analysis *found) {
    const size_t steps = lmm_size(method);
    analysis_show(found, "Scheme", "%zu step%s, %s", steps, steps == 1 ? "" : "s",
                  is_implicit(method) ? "implicit" : "explicit");
    const relation given = relate(method);
    if (!moments_analyse(&given, highest_order(method), r, found))
        return false;
    if (!scheme_illegible_entries(method) && lmm_is_for_second_derivative(method)) {
        found->suspects_are_known = true;
        analysis_warn(
            found,
            "rho has a double root at 1, as in a method for y'' = f. It is checked as one for y' = f.");
    }
    const rounding observed = rounding_observed(r, &found->main);
    if (!scheme_illegible_entries(method) && !lmm_stability(method, &observed, found))
        return false;
    analysis_add_figure(
        found, "max_coefficient", "Largest coefficient",
        fmax(numbers_largest(&method->array[LMM_ALPHA]), numbers_largest(&method->array[LMM_BETA])));
    return true;
}

completed lmm_find_typos(const evs_scheme *method, const rounding *r, analysis *found) {
    const relation given = relate(method);
    return moments_find_typos(&given, highest_order(method), r, found);
}

static const char *put_oldest_first(evs_scheme *method) {
    if (!lmm_is_newest_first(&method->array[LMM_ALPHA], &method->array[LMM_BETA]))
        return NULL;
    for (size_t array = 0; array < LMM_ARRAYS; array++)
        for (number *low = method->array[array].at, *high = low + lmm_size(method); low < high;
             low++, high--) {
            const number moved = *low;
            *low = *high;
            *high = moved;
        }
    return "alpha and beta run from the newest value to the oldest, so they are taken in reverse: the "
           "convention here is oldest first.";
}

void lmm_print(text *out, const evs_scheme *method) {
    table t = {0};
    text_add(table_right(&t), "at");
    text_add(table_left(&t), " alpha");
    text_add(table_left(&t), " beta");
    table_end_row(&t);
    for (size_t j = 0; j <= lmm_size(method); j++) {
        text_printf(table_right(&t), "n+%zu", j);
        for (size_t array = 0; array < LMM_ARRAYS; array++) {
            const number *entry = lmm_coefficient(method, array, j);
            layout_number(layout_signed_cell(&t, entry), entry);
        }
        table_end_row(&t);
    }
    table_finish(&t, out);
}

completed lmm_describe(evs_result *result, description *out) {
    analysis found;
    const completed done =
        analysis_run(&found, result->scheme, &(analysis_rules){.find_suspects = true}, NULL) == EVS_OK;
    out->order = found.main.order;
    out->facts[0] = (struct fact){.name = "steps", .value = lmm_size(result->scheme)};
    out->facts[1] = (struct fact){.name = "order", .value = out->order};
    text_add(&out->summary, "A linear multistep method, oldest value first:\n"
                            "the sum of alpha[j] * y[n+j] is h times the sum of beta[j] * f[n+j].");
    if (done && (!out->order || analysis_number(&found, "zero_stable") == 0))
        result_warn(result, "The method %s, so it does not converge: run check on it.",
                    out->order ? "is not zero-stable" : "has order 0");
    analysis_free(&found);
    return done;
}

/* NodePy's order is ours, and it divides both arrays by the last alpha. */
void lmm_write_nodepy(text *out, const export_job *job) {
    const list_style style = nodepy_begin(out, job, "linear_multistep_method", "LinearMultistepMethod");
    literal_line(out, "    alpha=np.array(", &job->scheme->array[LMM_ALPHA], style, "),\n");
    literal_line(out, "    beta=np.array(", &job->scheme->array[LMM_BETA], style, "),\n");
    nodepy_end(out, job);
}

static const export_format nodepy_format = NODEPY_FORMAT(lmm_write_nodepy);
static const export_format *const formats[] = {
    &c_format, &fortran_format, &python_format, &latex_format, &csv_format, &nodepy_format, NULL};
static const array_spec arrays[LMM_ARRAYS] = {
    [LMM_ALPHA] = {.name = "alpha", .aliases = "alphas"}, [LMM_BETA] = {.name = "beta", .aliases = "betas"}};

const family lmm_family = {
    .kind = "lmm",
    .noun = "a linear multistep method",
    .unit = "step",
    .arrays = arrays,
    .array_count = LMM_ARRAYS,
    .formats = formats,
    .normalise = put_oldest_first,
    .amplify = lmm_amplify,
    OPERATIONS(lmm),
};

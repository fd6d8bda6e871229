#include "families/runge_kutta/storage/recurrence.h"

#include <stdlib.h>

/* The first values are given: the slopes, and then u. */
static size_t slope(size_t stage) {
    return stage;
}

static size_t start(const recurrence *r) {
    return r->stages;
}

/* Terms go to the value that was opened last. */
static size_t open_value(recurrence *r) {
    return r->value_count++;
}

static void add_value(recurrence *r, size_t from) {
    r->terms[r->term_count++] = (term){.to = r->value_count - 1, .from = from};
}

static term *add_multiple(recurrence *r, size_t array, size_t index, size_t from) {
    const entry_place place = {.array = array, .index = index};
    r->terms[r->term_count] = (term){.to = r->value_count - 1,
                                     .from = from,
                                     .factor = entry_at(r->scheme, place),
                                     .place = place,
                                     .may_be_wrong = true};
    return &r->terms[r->term_count++];
}

static void trust_if_zero(term *t) {
    t->may_be_wrong = !number_is_zero(t->factor) || t->factor->illegible;
}

/* Williamson (1980):  d = A_i d + k_i;  u = u + B_i d. */
static void list_2n(recurrence *r) {
    for (size_t i = 0, d = 0; i < r->stages; i++) {
        const size_t before = d;
        d = open_value(r);
        if (i)
            add_multiple(r, RK_2N_A, i, before);
        add_value(r, slope(i));
        r->outputs[i + 1] = open_value(r);
        add_value(r, r->outputs[i]);
        add_multiple(r, RK_2N_B, i, d);
    }
}

/* Van der Houwen's, as in Kennedy, Carpenter and Lewis (2000):  v = u + a_i k_i;  u = u + b_i k_i. */
static void list_2r(recurrence *r) {
    size_t u = start(r);
    for (size_t i = 0; i < r->stages; i++) {
        const size_t before = u;
        if (i + 1 < r->stages) {
            r->outputs[i + 1] = open_value(r);
            add_value(r, before);
            add_multiple(r, RK_2R_A, i, slope(i));
        }
        u = open_value(r);
        add_value(r, before);
        add_multiple(r, RK_2R_B, i, slope(i));
    }
    r->outputs[r->stages] = u;
}

/* Ketcheson (2010):  S2 = S2 + delta_i S1;  S1 = gamma1_i S1 + gamma2_i S2 + gamma3_i u + beta_i k_i.
 * With more deltas than stages, (S2 + delta_(s+1) S1 + delta_(s+2) u) / sum(delta) is an embedded solution.
 */
static void list_3s(recurrence *r) {
    const size_t deltas = r->scheme->array[RK_3S_DELTA].count;
    r->may_lose_u = true;
    size_t sum = 0;
    for (size_t i = 0; i <= r->stages && i < deltas; i++) {
        const size_t before = sum;
        sum = open_value(r);
        if (i)
            add_value(r, before);
        add_multiple(r, RK_3S_DELTA, i, r->outputs[i]);
        if (i == r->stages)
            break;
        r->outputs[i + 1] = open_value(r);
        const size_t registers[] = {r->outputs[i], sum, start(r)};
        for (size_t k = 0; k < COUNT_OF(registers); k++) {
            term *t = add_multiple(r, RK_3S_GAMMA1 + k, i, registers[k]);
            /* At first all three hold u, so any of them could make up for another. */
            if (!i)
                trust_if_zero(t);
        }
        add_multiple(r, RK_3S_BETA, i, slope(i));
    }
    if (deltas > r->stages + 1)
        add_multiple(r, RK_3S_DELTA, r->stages + 1, start(r));
    if (deltas > r->stages)
        r->outputs[r->output_count++] = sum;
}

/* With more stages, trying every zero of two matrices as a typo takes over a second. */
enum { MOST_STAGES_WITH_UNCERTAIN_ZEROS = 16 };

/* Shu and Osher (1988):  u_i = the sum over j < i of alpha_ij u_j + beta_ij k_j. */
static void list_shu_osher(recurrence *r) {
    /* Otherwise the first column of alpha is whatever makes each row sum to 1. */
    r->may_lose_u = entry_was_typed(r->scheme->array[RK_SHU_OSHER_ALPHA].at);
    for (size_t i = 0; i < r->stages; i++) {
        r->outputs[i + 1] = open_value(r);
        for (size_t j = 0; j <= i; j++) {
            term *alpha = add_multiple(r, RK_SHU_OSHER_ALPHA, i * r->stages + j, r->outputs[j]);
            term *beta = add_multiple(r, RK_SHU_OSHER_BETA, i * r->stages + j, slope(j));
            if (r->stages > MOST_STAGES_WITH_UNCERTAIN_ZEROS) {
                trust_if_zero(alpha);
                trust_if_zero(beta);
            }
            alpha->may_be_wrong &= j || r->may_lose_u;
        }
    }
}

static void evaluate(recurrence *r) {
    const size_t width = r->stages + 1;
    for (size_t k = 0; k < width; k++)
        mpq_set_ui(numbers_row(&r->values, k)[k].value, 1, 1);
    mpq_t product;
    mpq_init(product);
    for (const term *t = r->terms; t < r->terms + r->term_count; t++) {
        number *to = numbers_row(&r->values, t->to);
        const number *from = numbers_row(&r->values, t->from);
        for (size_t k = 0; k < width && !(t->factor && number_is_zero(t->factor)); k++) {
            if (number_is_zero(&from[k]))
                continue;
            if (t->factor)
                mpq_mul(product, t->factor->value, from[k].value);
            mpq_add(to[k].value, to[k].value, t->factor ? product : from[k].value);
        }
    }
    mpq_clear(product);
}

static void divide_embedded(recurrence *r) {
    const numbers *delta = &r->scheme->array[RK_3S_DELTA];
    mpq_t sum;
    mpq_init(sum);
    for (size_t i = 0; i < delta->count; i++)
        mpq_add(sum, sum, delta->at[i].value);
    number *row = numbers_row(&r->values, r->outputs[r->stages + 1]);
    for (size_t k = 0; k <= r->stages && mpq_sgn(sum); k++)
        mpq_div(row[k].value, row[k].value, sum);
    mpq_clear(sum);
}

completed recurrence_run(recurrence *r, const evs_scheme *scheme) {
    static void (*const list[STORAGE_FORMS])(recurrence *) = {list_2n, list_2r, list_3s, list_shu_osher};
    const size_t stages = storage_stages(scheme);
    assert(stages && stages <= MAX_CHECK_STAGES);
    *r = (recurrence){.scheme = scheme,
                      .stages = stages,
                      .terms = malloc((stages + 1) * (stages + 6) * sizeof *r->terms),
                      .value_count = stages + 1,
                      .output_count = stages + 1};
    if (!r->terms)
        return false;
    r->outputs[0] = start(r);
    list[storage_form_named(scheme->form)](r);
    if (!numbers_make_matrix(&r->values, r->value_count, stages + 1))
        return false;
    evaluate(r);
    if (recurrence_has_embedded(r))
        divide_embedded(r);
    return true;
}

void recurrence_free(recurrence *r) {
    free(r->terms);
    numbers_free(&r->values);
}

/* How much of each value reaches each output, by reverse differentiation. */
static void find_reach(const recurrence *r, double *reach) {
    const size_t outputs = r->output_count;
    for (size_t o = 0; o < outputs; o++)
        reach[r->outputs[o] * outputs + o] = 1;
    for (size_t k = r->term_count; k--;) {
        const term *t = &r->terms[k];
        const double factor = t->factor ? number_to_double(t->factor) : 1;
        for (size_t o = 0; o < outputs; o++)
            reach[t->from * outputs + o] += factor * reach[t->to * outputs + o];
    }
}

/* The quotient rule, for the embedded solution. */
static void divide_derivatives(const recurrence *r, entry_place place, const double *quotient, double *row) {
    const numbers *delta = &r->scheme->array[RK_3S_DELTA];
    const double sum = numbers_sum(delta->at, delta->count);
    for (size_t k = 0; k <= r->stages && sum != 0; k++)
        row[k] = (row[k] - (place.array == RK_3S_DELTA ? quotient[k] : 0)) / sum;
}

/* An entry is the factor of one term, so its derivative is that term's value times the term's reach. */
completed recurrence_differentiate(const recurrence *r, derivative_visitor *visit, void *context) {
    const size_t width = r->stages + 1, outputs = r->output_count;
    double *values = calloc(r->value_count * (width + outputs) + outputs * width, sizeof *values);
    if (!values)
        return false;
    double *reach = values + r->value_count * width, *derivatives = reach + r->value_count * outputs;
    numbers_to_doubles(&r->values, values);
    find_reach(r, reach);
    for (const term *t = r->terms; t < r->terms + r->term_count; t++) {
        if (!t->may_be_wrong)
            continue;
        for (size_t o = 0; o < outputs; o++)
            for (size_t k = 0; k < width; k++)
                derivatives[o * width + k] = reach[t->to * outputs + o] * values[t->from * width + k];
        if (recurrence_has_embedded(r))
            divide_derivatives(r, t->place, values + r->outputs[width] * width, derivatives + width * width);
        visit(context, t->place, derivatives);
    }
    free(values);
    return true;
}

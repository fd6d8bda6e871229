#include "formats/read/lone_lists.h"

#include "formats/read/offer.h"

#include <math.h>

enum { SHORTEST = 3, LONGEST = 25 };

/* Room for the rounding of seven digits; optimised centred stencils miss by far more. */
static const double closely = 1e-5, roughly = 0.02;

typedef struct list {
    double w[LONGEST];
    size_t count;
} list;

typedef struct positions {
    bool adams;
    double first, step; /* of a stencil's offsets */
    size_t derivative;
} positions;

/* What the weights give for x^power / power!. */
static double moment(const list *l, positions at, size_t power) {
    double sum = 0;
    for (size_t j = 0; j < l->count; j++)
        sum += l->w[j] * pow(at.first + at.step * (double)j, (double)power);
    return sum / tgamma((double)power + 1);
}

/* The first power that the weights do not annul, if they give 1 for it. Otherwise 0. */
static size_t derivative_of(const list *l, positions at) {
    size_t power = 0;
    while (power < l->count && fabs(moment(l, at, power)) < roughly)
        power++;
    return power < l->count && fabs(moment(l, at, power) - 1) < roughly ? power : 0;
}

/* Mirrored pairs have one size. One that has not is a typo, if the stencil is right with either of the two.
 */
static bool is_centred(const list *l, positions *at) {
    for (int sign = -1; sign <= 1; sign += 2) {
        list mended[2] = {*l, *l};
        size_t slips = 0;
        for (size_t j = 0, k = l->count - 1; j < k; j++, k--) {
            slips += l->w[j] != sign * l->w[k];
            mended[0].w[j] = sign * l->w[k];
            mended[1].w[k] = sign * l->w[j];
        }
        for (size_t k = 0; k < 2 && slips <= (l->count > 4); k++)
            if ((at->derivative = derivative_of(&mended[k], *at)))
                return true;
    }
    return false;
}

static bool find_positions(const list *l, positions *at) {
    *at = (positions){.adams = true, .step = -1};
    if (fabs(moment(l, *at, 0) - 1) < closely && fabs(moment(l, *at, 1) - 0.5) < closely &&
        fabs(moment(l, *at, 2) - 1.0 / 6) < closely)
        return true;
    const double reach = (double)(l->count - 1) / 2;
    *at = (positions){.first = -reach, .step = 1};
    if (is_centred(l, at))
        return true;
    /* Moving the offsets by x adds x to the next moment. */
    const size_t derivative = at->derivative = derivative_of(l, *at);
    const double shift = moment(l, *at, derivative + 1);
    at->first -= round(2 * shift) / 2;
    if (derivative && derivative + 1 < l->count && fabs(shift) <= reach + closely &&
        fabs(moment(l, *at, derivative + 1)) < closely)
        return true;
    /* The kernel of a convolution runs backwards. */
    *at = (positions){.first = reach, .step = -1};
    return is_centred(l, at);
}

/* False unless it is a named list of numbers, of which some could be coefficients. */
static bool read_list(const assignment *a, list *l) {
    const value *v = a->value;
    if (!*a->name || a->stray || value_depth(v) != 1 || v->count < SHORTEST || v->count > LONGEST ||
        value_fault(v) || a->end[-2].kind == '=')
        return false;
    bool negative = false;
    l->count = v->count;
    for (size_t j = 0; j < v->count; j++) {
        l->w[j] = number_to_double(&v->items[j]->number);
        negative |= l->w[j] < 0;
    }
    return negative;
}

static numbers *add_list(inventory *to, const char *label, const assignment *a) {
    item *it = inventory_add(to, label, strlen(label), a->target->line);
    numbers *row = it ? draft_add_row(&it->array, a->target->line) : NULL;
    return row && numbers_resize(row, a->value->count) ? row : NULL;
}

static evs_status offer(const program *p, const assignment *a, positions at, inventory *offered,
                        evs_scheme **scheme) {
    numbers *row = add_list(offered, at.adams ? "adams_bashforth" : "weights", a);
    for (size_t j = 0; row && j < row->count; j++) {
        value_to_number(a->value->items[j], &row->at[j]);
        const bool round = p->dialect.language == FORTRAN || p->dialect.language == MATLAB;
        if (!*row->at[j].origin.name)
            snprintf(row->at[j].origin.name, ORIGIN_NAME_BYTES, round ? "%.32s(%u)" : "%.32s[%u]", a->name,
                     (uint8_t)(j + p->dialect.first_index));
    }
    if (row && !at.adams)
        row = add_list(offered, "offsets", a);
    if (!row)
        return OUT_OF_MEMORY(offered->from->error);
    for (size_t j = 0; !at.adams && j < row->count; j++)
        mpq_set_d(row->at[j].value, at.first + at.step * (double)j);
    if (!at.adams) {
        row = add_list(offered, "derivative", a);
        if (!row || !numbers_resize(row, 1))
            return OUT_OF_MEMORY(offered->from->error);
        mpq_set_ui(row->at->value, at.derivative, 1);
    }
    TRY(offer_to_families(offered, scheme));
    if (at.adams)
        scheme_remark(*scheme, "%s was read as Adams-Bashforth weights, newest first.", a->name);
    else
        scheme_remark(*scheme, "%s was read as a stencil on the offsets from %g to %g.", a->name, at.first,
                      at.first + at.step * (double)(a->value->count - 1));
    return EVS_OK;
}

evs_status lone_lists_find(candidates *found, program *p) {
    list l;
    positions at;
    const assignment *shown = p->assignments, *end = p->assignments + p->count;
    while (shown < end && !(read_list(shown, &l) && find_positions(&l, &at)))
        shown++;
    for (const assignment *a = p->assignments; shown < end && a < end; a++) {
        if (!read_list(a, &l))
            continue;
        candidate c = {.line = a->target->line,
                       .scope = a->scope,
                       .standing = BORNE_OUT,
                       .named_by_affix = true,
                       .beyond_sheets = true};
        snprintf(c.affix, sizeof c.affix, "%s", a->name);
        const size_t place = (size_t)(a - p->assignments);
        text_add_bytes(&c.assignments, &place, sizeof place);
        source from = *p->from;
        from.error = &c.refusal;
        inventory offered = {.from = &from};
        if (found->kind)
            inventory_state_kind(&offered, found->kind, strlen(found->kind));
        const evs_status status =
            find_positions(&l, &at)
                ? offer(p, a, at, &offered, &c.scheme)
                : REFUSE_AT(
                      &from, c.line,
                      "the numbers of %s do not show where they apply: expected lists named offsets and "
                      "weights",
                      a->name);
        inventory_free(&offered);
        TRY(candidates_add(found, &c, status, p->from));
    }
    return EVS_OK;
}

/* Which of the sums that follow a routine's stages are its weights and its estimator. */
#include "formats/read/butcher.h"
#include "formats/read/labels.h"
#include "formats/read/offer.h"
#include "formats/read/stages.h"

#include <math.h>
#include <stdlib.h>

/* So that a typo in a late digit does not change which row has the higher order. */
static const double roughly = 0.002;

typedef struct outcome outcome;

static stage_list as_list(const term *t) {
    stage_list list = {0};
    for (size_t j = 0; j < MOST_WRITTEN_STAGES; j++)
        if (t->slopes[j]) {
            list.x[j] = number_to_double(&t->slopes[j]->number);
            list.count = j + 1;
        }
    return list;
}

static size_t reach(const outcome *o) {
    return o ? as_list(&o->term).count : 0;
}

static size_t order_of(const stage_matrix *m, const outcome *o) {
    const stage_list list = as_list(&o->term);
    return weights_order(m, &list, roughly);
}

static bool agree(const outcome *a, const outcome *b) {
    const stage_list ours = as_list(&a->term), theirs = as_list(&b->term);
    return lists_agree(&ours, &theirs, 1);
}

static bool gives_state(const chain *c, const outcome *o) {
    return o->term.factor && o->term.power == 1 && tokens_alike(o->term.step, c->rows[1].step) &&
           fabs(number_to_double(&o->term.factor->number) - 1) < 1e-6;
}

/* A multiple of one slope, or a sum that stops short, is only a step on the way. */
static bool is_final(const chain *c, const outcome *o) {
    size_t count = 0;
    for (size_t j = 0; j < MOST_WRITTEN_STAGES; j++)
        count += o->term.slopes[j] != NULL;
    return (o->term.factor || count > 1) && reach(o) + (c->count > 10 ? 2 : 1) >= c->count;
}

/* Whether every stage is needed, as those of two branches are not. */
static bool needs_all(const chain *c, const outcome *o) {
    stage_list needed = as_list(&o->term);
    for (size_t i = c->count; i--;) {
        if (needed.x[i] == 0 && !(c->count > 10 && i + 3 == c->count))
            return false;
        for (size_t j = 0; j < i; j++)
            needed.x[j] = c->rows[i].slopes[j] ? 1 : needed.x[j];
    }
    return true;
}

typedef struct pair {
    const outcome *weights, *estimator; /* may be NULL */
    bool reversed;                      /* the estimator is bhat - b */
} pair;

static const outcome *find_differences(const chain *c) {
    for (const outcome *o = c->outcomes; o < c->outcomes + c->outcome_count; o++) {
        const stage_list list = as_list(&o->term);
        const bool named = strstr(o->name, "err") || strstr(o->name, "Err");
        if (!o->term.factor && is_final(c, o) && list.count == c->count && (named || list_sums_to(&list, 0)))
            return o;
    }
    return NULL;
}

static size_t order_with(const stage_matrix *m, pair rows, double sign) {
    stage_list sum = as_list(&rows.weights->term);
    const stage_list differences = as_list(&rows.estimator->term);
    for (sum.count = 0; sum.count < m->stages; sum.count++)
        sum.x[sum.count] += sign * differences.x[sum.count];
    return weights_order(m, &sum, roughly);
}

/* A further step starts from a stage that has ended one. */
static bool takes_several_steps(const stage_matrix *m, const outcome *weights) {
    const stage_list list = as_list(&weights->term);
    bool ended = false;
    for (size_t i = 1; i + 1 < m->stages; i++)
        ended |= weights_order(m, &m->rows[i], roughly) > 1;
    return ended && list_sum(&list) > 1.5;
}

/* The weights give the new state. Of two such sums, they are the one that overwrites it, or else has the
 * higher order. The argument of the last stage counts if its order is the higher, or if only differences
 * follow. */
static pair find_pair(const chain *c, const stage_matrix *m) {
    pair found = {0};
    const outcome *argument = NULL, *increment = NULL, *differences = find_differences(c);
    for (const outcome *o = c->outcomes; o < c->outcomes + c->outcome_count; o++) {
        if (!is_final(c, o))
            continue;
        increment =
            !o->term.factor && o != differences && reach(o) == c->count && order_of(m, o) > 1 ? o : increment;
        if (!gives_state(c, o))
            continue;
        if (o->stage && !o->in_place)
            argument = o->stage + 1 == c->count ? o : argument;
        else if (!found.weights || agree(o, found.weights))
            found.weights = found.weights && !o->in_place ? found.weights : o;
        else if (!found.estimator || agree(o, found.estimator))
            found.estimator = found.estimator && !o->in_place ? found.estimator : o;
        else
            return (pair){0};
    }
    if (argument &&
        (found.weights ? !found.estimator && order_of(m, argument) > 2 && !agree(argument, found.weights)
                       : differences && !increment))
        found = (pair){.weights = argument, .estimator = found.weights};
    if (found.estimator && !found.weights->in_place &&
        (found.estimator->in_place || (order_of(m, found.estimator) > order_of(m, found.weights) &&
                                       order_of(m, found.weights) + 1 >= order_of(m, found.estimator))))
        found = (pair){.weights = found.estimator, .estimator = found.weights};
    found.weights = found.weights ? found.weights : increment;
    found.estimator = found.estimator ? found.estimator : differences;
    const outcome *longer = reach(found.estimator) > reach(found.weights) ? found.estimator : found.weights;
    const bool whole = reach(longer) == c->count && (!found.estimator || needs_all(c, longer));
    if (!whole || !found.weights || takes_several_steps(m, found.weights))
        return (pair){0};
    found.reversed =
        differences && found.estimator == differences && order_with(m, found, 1) > order_with(m, found, -1);
    return found;
}

static completed add_row(item *to, const term *t, size_t count) {
    numbers *row = to ? draft_add_row(&to->array, to->array.line) : NULL;
    if (!row || !numbers_resize(row, count))
        return false;
    for (size_t j = 0; j < count; j++) {
        number *n = &row->at[j];
        if (t->slopes[j])
            value_to_number(t->slopes[j], n);
        if (t->slopes[j] && !*n->origin.name) {
            n->origin.line = t->places[j]->line;
            snprintf(n->origin.name, ORIGIN_NAME_BYTES, "factor of %.*s",
                     (int)(t->places[j]->length < 24 ? t->places[j]->length : 24), t->places[j]->at);
        }
    }
    return true;
}

/* A time that cannot be told is taken for its row's sum, so that the others are still checked. */
static completed add_nodes(const chain *c, inventory *to, size_t line) {
    if (!c->time_place)
        return true;
    item *it = inventory_add(to, "c", 1, line);
    numbers *row = it ? draft_add_row(&it->array, line) : NULL;
    if (!row || !numbers_resize(row, c->count))
        return false;
    for (size_t i = 1; i < c->count; i++) {
        number *node = &row->at[i];
        const timing told = chain_timing(c, i);
        if (told == AT_NODE)
            value_to_number(c->nodes[i], node);
        for (size_t j = 0; told == UNTOLD && j < i; j++)
            if (c->rows[i].slopes[j])
                mpq_add(node->value, node->value, c->rows[i].slopes[j]->number.value);
        node->origin.line = *node->origin.name ? node->origin.line : c->calls[i]->line;
    }
    return true;
}

static void remark_on_times(const chain *c, evs_scheme *scheme) {
    for (size_t i = 1; c->time_place && i < c->count; i++)
        if (chain_timing(c, i) == UNTOLD)
            scheme_remark(scheme,
                          "The time of the stage on line %u is not the start plus a multiple of the step, "
                          "and was not checked.",
                          c->calls[i]->line);
}

static evs_status offer(const chain *c, pair rows, calculator *arithmetic, inventory *to, candidate *made) {
    term estimator = rows.estimator ? rows.estimator->term : (term){0};
    for (size_t j = 0; rows.reversed && j < c->count; j++)
        if (estimator.slopes[j])
            estimator.slopes[j] = arithmetic_negate(arithmetic, estimator.places[j], estimator.slopes[j]);
    item *a = inventory_add(to, "A", 1, made->line);
    completed added = true;
    for (size_t i = 0; added && i < c->count; i++)
        added = add_row(a, &c->rows[i], c->count);
    if (!added || !add_row(inventory_add(to, "b", 1, made->line), &rows.weights->term, c->count) ||
        (rows.estimator && !add_row(inventory_add(to, "bhat", 4, made->line), &estimator, c->count)) ||
        !add_nodes(c, to, made->line))
        return OUT_OF_MEMORY(to->from->error);
    return offer_to_families(to, &made->scheme);
}

evs_status chain_offer(const chain *c, program *p, candidates *found) {
    stage_matrix *m = pool_spend(&p->pool, COST_OF_AN_OFFER) ? calloc(1, sizeof *m) : NULL;
    if (!m || c->assignments.failed) {
        free(m);
        return p->pool.exhausted ? program_status(p) : OUT_OF_MEMORY(p->from->error);
    }
    for (m->stages = 0; m->stages < c->count; m->stages++) {
        m->rows[m->stages] = as_list(&c->rows[m->stages]);
        m->sums[m->stages] = list_sum(&m->rows[m->stages]);
    }
    const pair rows = find_pair(c, m);
    free(m);
    if (!rows.weights)
        return EVS_OK;
    candidate made = {
        .line = c->rows[1].origin->line, .scope = c->scope, .standing = BORNE_OUT, .beyond_sheets = true};
    text_add_bytes(&made.assignments, c->assignments.data, c->assignments.length);
    text_add_bytes(&made.assignments, &rows.weights->assignment, sizeof(size_t));
    if (rows.estimator)
        text_add_bytes(&made.assignments, &rows.estimator->assignment, sizeof(size_t));
    source from = *p->from;
    from.error = &made.refusal;
    inventory offered = {.from = &from};
    if (found->kind)
        inventory_state_kind(&offered, found->kind, strlen(found->kind));
    const token *state = c->rows[1].name;
    const bool drops_state =
        !rows.weights->term.factor && state &&
        labels_alike(rows.weights->name, strlen(rows.weights->name), state->at, state->length);
    const evs_status status =
        drops_state
            ? REFUSE_AT(
                  &from, p->assignments[rows.weights->assignment].target->line,
                  "'%.*s' is overwritten by the step's increment alone: expected its old value plus that",
                  QUOTE_TOKEN(state))
            : offer(c, rows, &p->parser.calculator, &offered, &made);
    inventory_free(&offered);
    if (made.scheme) {
        scheme_remark(
            made.scheme, "The stages were read from the calls of %.*s from line %zu on, and b from line %u.",
            QUOTE_TOKEN(c->rows[1].origin), made.line, p->assignments[rows.weights->assignment].target->line);
        remark_on_times(c, made.scheme);
    }
    return candidates_add(found, &made, status, p->from);
}

/* An interpolant has uniform order q if sum of b_i(theta) g_i(t) = theta^|t| / gamma(t) for all theta and all
 * trees t up to that order. So each power of theta is a row of weights. */
#include "families/runge_kutta/dense/conditions.h"

#include <math.h>

size_t dense_slope_stage(const evs_scheme *tableau, dense_joint joint) {
    size_t stage = 0;
    double largest = -INFINITY;
    for (size_t i = 0; i < dense_stages(tableau); i++) {
        const number *row = numbers_row(&tableau->array[RK_B_THETA], i);
        double weight = 0;
        for (size_t power = 1; power <= dense_degree(tableau); power++)
            weight += (double)dense_joint_factor(joint, power) * number_to_double(&row[power - 1]);
        stage = weight > largest ? i : stage;
        largest = fmax(largest, weight);
    }
    return stage;
}

enum { MOST_PLACES = 3 };

/* Where a coefficient of the tableau's own system stands in the wider one. b also stands in the implied
 * stage, and in the value at the end. */
static size_t places_of(const tree_system *own, const tree_system *s, size_t coefficient,
                        size_t places[MOST_PLACES]) {
    const size_t row = coefficient / own->stages, column = coefficient % own->stages;
    size_t count = 0;
    if (coefficient >= system_gap(own, 0))
        places[count++] = system_gap(s, coefficient - system_gap(own, 0));
    else if (row < own->stages)
        places[count++] = system_matrix(s, 0, row) + column;
    else
        places[count++] = system_weights(s, row - own->stages, 0) + column;
    if (row == own->stages && dense_has_implied_stage(s->scheme))
        places[count++] = system_matrix(s, 0, row) + column;
    if (row == own->stages)
        places[count++] = system_gap(s, dense_joint_identities(s, VALUE_AT_END) + column);
    return count;
}

static void carry_over(const tree_system *own, tree_system *s) {
    size_t places[MOST_PLACES];
    for (size_t k = 0; k < own->coefficients.count; k++)
        for (size_t count = places_of(own, s, k, places); count--;)
            number_set(&s->coefficients.at[places[count]], &own->coefficients.at[k]);
    for (const entry_link *link = own->links; link < own->links + own->link_count; link++)
        for (size_t count = places_of(own, s, link->coefficient, places); count--;)
            system_link(s, places[count], link->derivative, system_place(s, link->entry));
}

static void add_extra_stages(tree_system *s) {
    const size_t first = dense_first_extra(s->scheme);
    for (size_t i = 0; first + i < s->stages; i++) {
        const size_t node = dense_node_identities(s) + i;
        s->identities[node] =
            (identity){.blamed = {.array = RK_C_DENSE, .index = i}, .reason = "is the sum of its row"};
        system_add(s, system_gap(s, node), 1, s->identities[node].blamed);
        for (size_t j = 0; j < first + i; j++) {
            const entry_place a = {.array = RK_A_DENSE, .index = i * s->stages + j};
            system_add(s, system_matrix(s, 0, first + i) + j, 1, a);
            system_add(s, system_gap(s, node), -1, a);
        }
    }
}

/* A joint's gap is the weight that the stage should have there, less the one that it has. */
static void add_weight(tree_system *s, size_t stage, size_t power, mpq_ptr work) {
    const entry_place place = {.array = RK_B_THETA, .index = stage * dense_degree(s->scheme) + power - 1};
    system_add(s, system_weights(s, dense_power_row(s, power), 0) + stage, 1, place);
    for (dense_joint joint = VALUE_AT_END; joint < DENSE_JOINTS; joint++) {
        const size_t factor = dense_joint_factor(joint, power);
        const size_t gap = system_gap(s, dense_joint_identities(s, joint) + stage);
        if (!factor)
            continue;
        mpq_set_ui(work, factor, 1);
        mpq_mul(work, work, entry_at(s->scheme, place)->value);
        mpq_sub(s->coefficients.at[gap].value, s->coefficients.at[gap].value, work);
        system_link(s, gap, -(double)factor, place);
    }
}

static void add_weights(tree_system *s) {
    for (dense_joint joint = SLOPE_AT_START; joint <= SLOPE_AT_END; joint++) {
        const size_t whole = dense_joint_identities(s, joint) + dense_slope_stage(s->scheme, joint);
        mpq_set_ui(s->coefficients.at[system_gap(s, whole)].value, 1, 1);
    }
    mpq_t work;
    mpq_init(work);
    for (size_t i = 0; i < s->stages; i++)
        for (size_t power = 1; power <= dense_degree(s->scheme); power++)
            add_weight(s, i, power, work);
    mpq_clear(work);
}

completed dense_pose(tree_system *s) {
    const evs_scheme *tableau = s->scheme;
    if (!tableau_has_interpolant(tableau))
        return true;
    assert(s->stages == tableau_stages(tableau) && !s->solutions[DENSE_SOLUTION].order_limit);
    tree_system own = *s;
    s->coefficients = (numbers){0};
    s->links = NULL;
    s->link_count = s->link_capacity = 0;
    s->stages = dense_stages(tableau);
    s->identity_count += tableau->array[RK_C_DENSE].count + DENSE_JOINTS * s->stages;
    const size_t degree = dense_degree(tableau);
    for (size_t power = 1; power <= degree; power++)
        s->rows[s->row_count++] = (weight_row){.solution = DENSE_SOLUTION, .only_order = power};
    s->solutions[DENSE_SOLUTION] =
        (solution){.order_limit = degree < MAX_CHECK_ORDER ? degree : MAX_CHECK_ORDER, .name = "dense order"};
    const completed started = system_start(s);
    if (started) {
        carry_over(&own, s);
        add_extra_stages(s);
        add_weights(s);
    }
    system_free(&own);
    return started;
}

#include "formats/read/roles.h"

#include "formats/read/labels.h"

#include <math.h>
#include <stdlib.h>

/* A typo or two leaves most nodes right, and a wrong late digit leaves the conditions roughly met. */
static const double most = 0.6, roughly = 0.02, finely = 1e-11;

typedef struct search {
    const tables *all;
    const table *const *lists;
    size_t count;
    const char *wanted;
    bool plain;
    bool fehlberg; /* the matrix is b or beta, so a is the nodes and c the weights */
    roles *r;
} search;

bool table_is_estimator(const table *t) {
    const letter l = t->name.letter;
    return l == LETTER_ERROR || (t->name.marked && l != LETTER_A && l != LETTER_OTHER) ||
           (l == LETTER_B && word_in(t->name.stem, strlen(t->name.stem), " b2 "));
}

static bool names_nodes(const search *s, const table *t) {
    const letter l = t->name.letter;
    return !t->name.marked &&
           (l == LETTER_NODES || (s->fehlberg ? l == LETTER_A || l == LETTER_ALPHA : l == LETTER_C));
}

static bool names_weights(const search *s, const table *t) {
    const letter l = t->name.letter;
    return !table_is_estimator(t) &&
           (l == LETTER_B || l == LETTER_WEIGHTS || (s->fehlberg && (l == LETTER_C || l == LETTER_GAMMA)));
}

static bool is_taken(const roles *r, const table *t) {
    return t == r->nodes.table || t == r->weights.table || t == r->estimators[0].table;
}

static bool is_open(const table *t) {
    return t->notation != LISTED || t->zeroed;
}

/* Entries that are numbered as the matrix's are share its first index. */
static long usual_shift(const search *s, const table *t) {
    const table *m = s->r->matrix.table;
    if (t->notation == LISTED)
        return 0;
    if (t->notation == m->notation && m->is_matrix && (s->plain || !t->from_zero))
        return -(long)table_base(m);
    return t->from_zero ? 0 : t->notation == NUMBERED ? -1 : -(long)s->all->program->dialect.first_index;
}

static size_t extent(const stage_list *list) {
    size_t count = list->count;
    while (count && list->x[count - 1] == 0 &&
           !(list->at[count - 1] && list->at[count - 1]->value->number.illegible))
        count--;
    return count;
}

/* Of weights, or of the weights that these differences leave. */
static size_t order_of(const search *s, const stage_list *list, double tolerance) {
    const roles *r = s->r;
    if (!r->weights.table || !list_sums_to(list, 0))
        return weights_order(&r->matrix, list, tolerance);
    stage_list left = r->weights;
    for (size_t i = 0; i < list->count; i++)
        left.x[i] -= list->x[i];
    left.count = list->count > left.count ? list->count : left.count;
    return weights_order(&r->matrix, &left, tolerance);
}

/* In the usual way, unless the conditions show that its entries are numbered from elsewhere. */
static bool place_weights(const search *s, const table *t, stage_list *list) {
    const long usual = usual_shift(s, t);
    bool placed = list_place(list, t, usual);
    size_t order = placed ? order_of(s, list, s->r->matrix.tolerance) : 0;
    /* Under a first column of nodes, a row of weights has a filler. */
    if (s->r->matrix.placement.noded && t->notation == LISTED && t->count == s->r->matrix.stages + 1 &&
        list_place(list, t, -1))
        return true;
    placed = list_place(list, t, usual);
    /* Hairer's bhh1, bhh2 and bhh3 are numbered as they come, and belong to stages 1, 9 and 12. */
    const size_t stages = s->r->matrix.stages;
    if (placed && order == 1 && s->r->weights.table && t->count == 3 && list->count == 3 && !t->fault &&
        stages > 6 && pool_spend(&s->all->program->pool, stages * stages * stages / 8) &&
        list_spread(list, &s->r->matrix))
        return true;
    for (long shift = usual - 1; !s->plain && shift <= usual + (t->notation != LISTED); shift += 2) {
        stage_list moved;
        if (order < 2 && list_place(&moved, t, shift) && moved.count <= s->r->matrix.stages &&
            order_of(s, &moved, s->r->matrix.tolerance) >
                (s->r->weights.table && list_sums_to(&moved, 0) ? 1 : 2)) {
            *list = moved;
            return true;
        }
    }
    return placed;
}

/* The share of matches, at the best of three alignments. Programs often number the nodes from the second
 * stage. */
static double place_nodes(const search *s, const table *t, stage_list *list, size_t *matches) {
    const stage_matrix *m = &s->r->matrix;
    long usual = usual_shift(s, t);
    bool placed = list_place(list, t, usual);
    if (placed && t->notation == LISTED && list->count < m->stages &&
        fabs(list->x[0] - m->sums[0]) > roughly / 10)
        placed = list_place(list, t, ++usual);
    *matches = 0;
    double share = placed ? nodes_share(m, list, matches) : -1;
    for (long shift = usual - 1; shift <= usual + 1 && share < most && !(s->plain && t->notation == LISTED);
         shift += 2) {
        stage_list moved;
        size_t found = 0;
        if (list_place(&moved, t, shift) && nodes_share(m, &moved, &found) >= most && found > 1) {
            *list = moved;
            share = nodes_share(m, &moved, matches);
        }
    }
    return share;
}

static double find_nodes(search *s) {
    roles *r = s->r;
    const size_t stages = r->matrix.stages;
    double best = 0, found = 0;
    if (r->matrix.placement.noded) {
        r->nodes = r->matrix.first_column;
        return nodes_share(&r->matrix, &r->nodes, &(size_t){0});
    }
    for (size_t k = 0; k < s->count; k++) {
        const table *t = s->lists[k];
        stage_list list;
        size_t matches = 0;
        const double share = place_nodes(s, t, &list, &matches);
        const bool named = names_nodes(s, t), weighs = list_sums_to(&list, 1);
        if (share < 0 || t->name.letter == LETTER_ERROR ||
            (weighs && (names_weights(s, t) || table_is_estimator(t))))
            continue;
        const bool fits = is_open(t) || (list.count + 1 >= stages && list.count <= stages + 1);
        const bool shown =
            share >= most && (named || matches > 4 ||
                              (fits && 2 * matches + 1 >= stages && (matches > 1 || !names_weights(s, t))));
        const bool meant =
            named && (s->plain || (fits && (share > 0 || t->scope == r->matrix.table->scope))) &&
            !(weighs && (stages > 4 || weights_order(&r->matrix, &list, r->matrix.tolerance) > 1));
        /* A named list with a typo goes before a copy of it that has none. */
        const double merit = shown ? 1 + share + named : meant ? 0.5 + share / 4 : 0;
        if (merit > best) {
            best = merit;
            found = share;
            r->nodes = list;
        }
    }
    return found;
}

static bool ends_with(const stage_matrix *m, const stage_list *weights) {
    return m->stages && lists_agree(&m->rows[m->stages - 1], weights, 1);
}

static bool weights_fit(const search *s, const stage_list *list) {
    const stage_matrix *m = &s->r->matrix;
    if (list->count > m->stages)
        return extent(list) <= m->stages ? !s->plain || is_open(list->table)
                                         : m->table->zeroed && list->table->notation != LISTED;
    if (list->count == m->stages || is_open(list->table) ||
        (list->count + 1 == m->stages && ends_with(m, list)))
        return true;
    /* The further stages serve an estimator or an interpolant. */
    return !s->plain && (m->table->zeroed || weights_order(m, list, m->tolerance) > 2);
}

/* The order in a name such as b5. */
static unsigned long labelled_order(const table *t) {
    const char *digits = t->name.affix + strlen(t->name.affix);
    while (digits > t->name.affix && is_digit(digits[-1]))
        digits--;
    return strtoul(digits, NULL, 10);
}

enum { NO_CLAIM, BY_SUMS, BY_SOME_LETTER, BY_NAME, BY_VERY_NAME, ON_REQUEST };

static int claim_to_weights(const search *s, const stage_list *list) {
    const roles *r = s->r;
    const table *t = list->table;
    const letter l = t->name.letter;
    const bool own = labels_alike(t->name.affix, strlen(t->name.affix), r->matrix.table->name.affix,
                                  strlen(r->matrix.table->name.affix));
    const bool fits = weights_fit(s, list), weighs = list_sums_to(list, 1);
    if (s->wanted && fits && strcmp(s->wanted, t->label) == 0)
        return ON_REQUEST;
    if (table_is_estimator(t) || l == LETTER_OTHER)
        return NO_CLAIM;
    /* A few constants that only share the letter. */
    if (!s->plain && !weighs && t->notation != LISTED && 3 * t->count < r->matrix.stages)
        return NO_CLAIM;
    const bool near = t->scope == r->matrix.table->scope;
    if ((names_weights(s, t) || (l == LETTER_C && r->nodes.table && !names_nodes(s, r->nodes.table))) &&
        (t->fault || (own && near) || (fits && (weighs || near || own))))
        return !fits && !t->fault ? BY_SUMS : own ? BY_VERY_NAME : BY_NAME;
    if (l && l != LETTER_NODES && l != LETTER_A &&
        (t->fault ? l == LETTER_ALPHA && near : fits && (weighs || (l == LETTER_ALPHA && near))))
        return BY_SOME_LETTER;
    return fits && (weights_order(&r->matrix, list, r->matrix.tolerance) > 1 ||
                    (near && !s->plain && list_has_one_slip(&r->matrix, list, 1)))
               ? BY_SUMS
               : NO_CLAIM;
}

/* Positive if `list` should replace the weights that have the same claim; 0 if nothing tells. */
static int compare_weights(const search *s, const stage_list *list) {
    const roles *r = s->r;
    const unsigned long ours = labelled_order(list->table), theirs = labelled_order(r->weights.table);
    if (lists_agree(list, &r->weights, 1))
        return -1;
    /* 1 and 2 may only count the rows. */
    if (ours != theirs && ours && theirs && ours + theirs > 3)
        return ours > theirs ? 1 : -1;
    if (!list_sums_to(&r->weights, 1))
        return weights_fit(s, &r->weights) ? -1 : 1;
    const int lead = (int)weights_order(&r->matrix, list, r->matrix.tolerance) -
                     (int)weights_order(&r->matrix, &r->weights, r->matrix.tolerance);
    return lead ? lead
                : (int)weights_order(&r->matrix, list, finely) -
                      (int)weights_order(&r->matrix, &r->weights, finely);
}

static int find_weights(search *s) {
    roles *r = s->r;
    int best = NO_CLAIM;
    for (size_t k = 0; k < s->count; k++) {
        stage_list list;
        if (s->lists[k] == r->nodes.table || !place_weights(s, s->lists[k], &list))
            continue;
        const int claim = claim_to_weights(s, &list);
        const int lead = !claim ? -1 : claim != best ? claim - best : compare_weights(s, &list);
        if (lead >= 0)
            r->rival = lead || (list.table->source && list.table->source == r->weights.table->source)
                           ? NULL
                           : list.table;
        if (lead > 0) {
            best = claim;
            r->weights = list;
        }
    }
    return best;
}

static bool is_mistyped_estimator(const roles *r, const stage_list *list) {
    return list->table->scope == r->matrix.table->scope && r->matrix.stages > 4 &&
           (list_has_one_slip(&r->matrix, list, 1) || list_has_one_slip(&r->matrix, list, 0));
}

static int claim_to_estimate(const search *s, const stage_list *list) {
    const roles *r = s->r;
    const table *t = list->table;
    const size_t stages = r->matrix.stages;
    const bool named = table_is_estimator(t), near = t->scope == r->matrix.table->scope;
    const bool vague = word_in(t->name.stem, strlen(t->name.stem), " d ");
    const bool labelled = named && !vague && label_is_known(t->name.stem, !s->plain);
    if (t->name.letter == LETTER_OTHER || (t->fault && !t->count && !labelled))
        return NO_CLAIM;
    if ((labelled && s->plain) || (t->fault && named && near && !vague))
        return BY_VERY_NAME;
    const bool fits = is_open(t) ? extent(list) <= stages + 1 && (t->count > 1 || stages < 3)
                                 : (list->count >= r->weights.count || list->count == stages ||
                                    order_of(s, list, r->matrix.tolerance) > 2) &&
                                       list->count <= stages + 1;
    const bool sums = list_sums_to(list, 1) || (list_sums_to(list, 0) && extent(list));
    /* A program's running errors start from some tiny number. */
    const bool tiny = !s->plain && !labelled && lists_distance(list, list, 0) < 1e-9;
    if (!fits || !extent(list) || tiny || lists_agree(list, &r->weights, 1) || (t->changed && !sums))
        return NO_CLAIM;
    const bool alike = t->name.letter && t->name.letter == r->weights.table->name.letter && near;
    if ((named || alike) && (sums || (labelled && extent(list)) ||
                             (near && !vague && fmin(fabs(list_sum(list)), fabs(list_sum(list) - 1)) < 0.4)))
        return vague && !list_sums_to(list, 1) ? BY_SOME_LETTER : labelled ? BY_VERY_NAME : BY_NAME;
    if (is_mistyped_estimator(r, list))
        return alike || (named && !vague) ? BY_NAME : BY_SUMS;
    return sums && (near || t->name.letter) && order_of(s, list, r->matrix.tolerance) > (stages > 3)
               ? BY_SUMS
               : NO_CLAIM;
}

/* The same estimator again, perhaps as the differences from the weights. */
static bool repeats(const roles *r, const stage_list *list) {
    stage_list differences = r->weights;
    for (size_t i = 0; i < SIDE; i++)
        differences.x[i] -= r->estimators->x[i];
    stage_list sum = r->weights;
    for (size_t i = 0; i < SIDE; i++)
        sum.x[i] += r->estimators->x[i];
    return fmin(fmin(lists_distance(list, r->estimators, 1), lists_distance(list, r->estimators, -1)),
                fmin(fmin(lists_distance(list, &differences, 1), lists_distance(list, &differences, -1)),
                     lists_distance(list, &sum, 1))) < r->matrix.tolerance;
}

static void find_estimators(search *s) {
    roles *r = s->r;
    for (size_t place = 0; place < MOST_ESTIMATORS && (!place || r->estimators->table); place++) {
        int best = NO_CLAIM;
        for (size_t k = 0; k < s->count; k++) {
            const table *t = s->lists[k];
            stage_list list;
            if (is_taken(r, t) || !place_weights(s, t, &list) || (place && repeats(r, &list)))
                continue;
            int claim = claim_to_estimate(s, &list);
            /* An interpolant's coefficients sum to 0 too, so a further row must be named, and be an
             * estimator. */
            if (place &&
                (claim < BY_NAME || (t->fault && !s->plain) ||
                 (!s->plain && !order_of(s, &list, r->matrix.tolerance) && !is_mistyped_estimator(r, &list))))
                claim = NO_CLAIM;
            if (claim > best) {
                best = claim;
                r->estimators[place] = list;
            }
        }
    }
    stage_list *second = &r->estimators[1];
    if (second->table && !s->plain &&
        order_of(s, second, r->matrix.tolerance) > order_of(s, r->estimators, r->matrix.tolerance) &&
        order_of(s, r->estimators, r->matrix.tolerance) > 1) {
        const stage_list first = *second;
        *second = *r->estimators;
        *r->estimators = first;
    }
}

/* Whether the nodes stop short of the last row, which then holds the weights and is no stage. */
static bool is_extended(const roles *r) {
    const stage_matrix *m = &r->matrix;
    return m->stages > 2 && !m->on_diagonal && r->nodes.table && !is_open(r->nodes.table) &&
           r->nodes.count + 1 == m->stages && nodes_share(m, &r->nodes, &(size_t){0}) >= most;
}

/* A program whose last stage is the step's end needs no weights but that row. A row that only happens to sum
 * to 1 would give a lower order than any such method has, and no estimator would reach its stage. */
static void take_last_row(search *s) {
    roles *r = s->r;
    const stage_matrix *m = &r->matrix;
    const stage_list before = r->weights;
    r->weights = m->rows[m->stages - 1];
    r->weights.table = m->table;
    find_estimators(s);
    const size_t order = weights_order(m, &r->weights, m->tolerance);
    const stage_list *e = r->estimators;
    const bool slipped = m->stages > 4 && list_has_one_slip(m, &r->weights, 1);
    const bool ends_step =
        slipped || list_sums_to(&r->weights, 1) || (r->nodes.table && r->nodes.x[m->stages - 1] == 1);
    const bool estimated =
        e->table && extent(e) == m->stages && (list_sums_to(e, 0) || order > order_of(s, e, m->tolerance));
    const bool implicit = m->rows[m->stages - 1].x[m->stages - 1] != 0;
    const bool outdone = e->table && list_sums_to(e, 1) && order_of(s, e, m->tolerance) >= order;
    const bool by_order = !outdone && (order > 3 || (order > 1 && is_extended(r)) ||
                                       (implicit && order > 1 && m->table->name.letter && !s->plain));
    r->weights_in_matrix =
        !before.table
            ? (estimated && ends_step && (order > 2 || m->stages > 6 || order < 2)) || by_order
            : order > weights_order(m, &before, m->tolerance) && list_sums_to(&before, 1) && estimated;
    if (!r->weights_in_matrix)
        r->weights = before;
    memset(r->estimators, 0, sizeof r->estimators);
}

/* Where both rows of weights have a mark, as bt and bhat do, b is the one of higher order. */
static void take_marked_weights(search *s) {
    roles *r = s->r;
    stage_list best = {0};
    size_t highest = 0, second = 0;
    for (size_t k = 0; k < s->count; k++) {
        const table *t = s->lists[k];
        stage_list list;
        if (t->name.letter == LETTER_B && !t->name.marked && t != r->nodes.table)
            return;
        if (t->name.letter != LETTER_B || !place_weights(s, t, &list) || !weights_fit(s, &list))
            continue;
        const size_t order = weights_order(&r->matrix, &list, r->matrix.tolerance);
        second = order > highest ? highest : order > second ? order : second;
        best = order > highest ? list : best;
        highest = order > highest ? order : highest;
    }
    if (second && highest > second)
        r->weights = best;
}

/* Stages that no weight reaches are kept while there is at most one. */
static size_t count_stages(const roles *r) {
    const stage_matrix *m = &r->matrix;
    size_t reached = extent(&r->weights);
    for (size_t k = 0; k < MOST_ESTIMATORS; k++)
        reached = extent(&r->estimators[k]) > reached ? extent(&r->estimators[k]) : reached;
    if (is_extended(r) && ends_with(m, &r->weights) && reached < m->stages)
        return m->stages - 1;
    const bool listed = !is_open(r->weights.table) && !r->weights_in_matrix;
    if (listed && r->weights.count > reached)
        reached = r->weights.count;
    if (reached >= m->stages)
        return m->table->zeroed && extent(&r->weights) > m->stages ? extent(&r->weights) : m->stages;
    for (size_t i = 0; i < reached; i++)
        if (extent(&m->rows[i]) > reached)
            return m->stages;
    return reached + 1 == m->stages && extent(&m->rows[reached]) && (!listed || ends_with(m, &r->weights))
               ? m->stages
           : reached ? reached
                     : m->stages;
}

/* Weights that were found by their sums alone may be the estimator of other weights, which have a typo. */
static const table *find_doubter(const search *s) {
    for (size_t k = 0; k < s->count; k++) {
        stage_list list;
        const table *t = s->lists[k];
        if (!is_taken(s->r, t) && t != s->r->estimators[1].table && !t->name.letter &&
            t->scope == s->r->weights.table->scope && list_place(&list, t, usual_shift(s, t)) &&
            list.count == s->r->weights.count && !list_sums_to(&list, 0) && !list_sums_to(&list, 0.5) &&
            !lists_agree(&list, &s->r->weights, 1) && !lists_agree(&list, &s->r->nodes, 1))
            return t;
    }
    return NULL;
}

/* The sign of differences matters where b is the row of lower order. */
static bool is_reversed(const search *s) {
    stage_list negative = *s->r->estimators;
    for (size_t i = 0; i < negative.count; i++)
        negative.x[i] = -negative.x[i];
    const double tolerance = s->r->matrix.tolerance;
    return negative.table && list_sums_to(&negative, 0) &&
           order_of(s, &negative, tolerance) > order_of(s, s->r->estimators, tolerance) &&
           order_of(s, &negative, tolerance) > weights_order(&s->r->matrix, &s->r->weights, tolerance);
}

static bool is_of_second_order(const roles *r) {
    stage_list halved_squares = r->nodes;
    for (size_t i = 0; i < halved_squares.count; i++)
        halved_squares.x[i] *= halved_squares.x[i] / 2;
    return list_sums_to(&r->weights, 0.5) && nodes_share(&r->matrix, &halved_squares, &(size_t){0}) >= most;
}

static bool has_even_diagonal(const stage_matrix *m) {
    for (size_t i = 2; i < m->stages; i++)
        if (m->rows[i].x[i - 1] != m->rows[1].x[0])
            return false;
    return true;
}

static void assign_roles(search *s) {
    roles *r = s->r;
    const stage_matrix *m = &r->matrix;
    const double share = find_nodes(s);
    const int claim = find_weights(s);
    if (claim <= BY_SUMS && m->stages > 1 && !(r->weights.table && names_weights(s, r->weights.table)))
        take_last_row(s);
    if (!r->weights.table && !s->plain)
        take_marked_weights(s);
    r->borne_out = share >= most;
    r->merit = share - 100;
    if (!r->weights.table)
        return;
    find_estimators(s);
    if (claim == BY_SUMS && !r->weights_in_matrix && !r->rival && !r->weights.table->name.letter)
        r->rival = find_doubter(s);
    r->fits = r->weights_in_matrix || weights_fit(s, &r->weights);
    r->stages = count_stages(r);
    r->reversed = is_reversed(s);
    r->order = weights_order(m, &r->weights, m->tolerance);
    r->second_order = r->fits && is_of_second_order(r);
    if (r->second_order)
        memset(r->estimators, 0, sizeof r->estimators);
    r->order = r->second_order ? 2 : r->order;
    r->borne_out = r->fits && (r->borne_out || r->order > 0);
    /* The plainer placement wins, unless another meets more conditions or is the explicit one. */
    const placement *p = &m->placement;
    const bool idle_last_stage = p->lowered && extent(&r->weights) < m->stages &&
                                 r->weights.count < m->stages && !ends_with(m, &r->weights);
    r->merit =
        (double)(r->order + weights_order(m, &r->weights, roughly)) + 3 * share - 50 * !r->fits -
        0.05 * (double)idle_last_stage - 0.3 * (r->weights.count > m->stages) +
        (p->transposed || p->noded ? -0.1 : 0) + (m->above > 1 || (m->above && !s->plain) ? -0.5 : 0) +
        (p->lowered ? (m->stages > 3 && !has_even_diagonal(m) && ends_with(m, &r->weights) ? 0.5 : -0.2) : 0);
}

void roles_find(roles *best, roles *trial, const tables *all, const table *matrix, const table *const *lists,
                size_t count, const char *wanted) {
    search s = {.all = all,
                .lists = lists,
                .count = count,
                .wanted = wanted,
                .r = trial,
                .plain = all->program->dialect.language == PLAIN,
                .fehlberg = matrix->name.letter == LETTER_B || matrix->name.letter == LETTER_BETA};
    best->matrix.table = best->weights.table = NULL;
    for (size_t k = 0; k < 8 * FOLDINGS; k++) {
        const placement p = {
            .folding = (folding)(k / 8), .noded = k / 4 % 2, .transposed = k / 2 % 2, .lowered = k % 2};
        if ((p.noded && (p.folding || p.transposed || (s.plain && matrix->name.letter))) ||
            (p.folding == LOWER_TRIANGLE && p.transposed) || !matrix_place(&trial->matrix, matrix, p) ||
            !pool_spend(&all->program->pool, (count + 1) * (SIDE + matrix->count)))
            continue;
        memset(&trial->nodes, 0, sizeof *trial - offsetof(roles, nodes));
        assign_roles(&s);
        if (!best->matrix.table || trial->merit > best->merit)
            *best = *trial;
    }
}

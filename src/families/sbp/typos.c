/* A wrong entry breaks the identity. Each entry of a broken condition is solved for in turn, and the one that
 * mends the most conditions is taken; that is repeated until all hold. Tables often list Q above its
 * diagonal, or one side of the stencil, so one slip may also show as an entry and its mirror image. */
#include "families/sbp/conditions.h"

#include <math.h>

/* An entry takes part in at most a row of the identity, so more broken conditions are not a few typos. */
enum { MOST_BROKEN = 2 * SBP_MOST_COLUMNS };

/* One or two entries, each solved from a condition. */
typedef struct remedy {
    size_t count;
    sbp_entry entries[2];
    sbp_condition from[2];
    size_t rows[2];     /* whose conditions the entries take part in */
    long gain;          /* in conditions that hold */
    double uncertainty; /* of the first entry's new value */
} remedy;

typedef struct search {
    sbp_judge judge;
    const evs_scheme *typed;
    analysis *found;
    mpq_t saved[2], at_zero;
    remedy best[MOST_SUSPECTS]; /* of equal gain */
    size_t best_count;
} search;

static sbp_condition identity_at(size_t i, size_t j) {
    return (sbp_condition){.kind = SBP_IDENTITY, .i = i, .j = j};
}

static sbp_condition moment_of(size_t row, size_t power) {
    return (sbp_condition){.kind = SBP_MOMENT, .i = row, .j = power};
}

static double *uncertainty_of(const sbp_judge *j, sbp_entry e) {
    return &j->uncertainties[e.array][e.index];
}

/* Gives an entry the value that meets a condition, and that value's uncertainty. False if the condition does
 * not fix it, which leaves the entry spoilt. */
static bool solve(search *s, sbp_entry e, sbp_condition c) {
    sbp_judge *j = &s->judge;
    mpq_ptr value = sbp_number(j, e)->value;
    *uncertainty_of(j, e) = 0;
    mpq_set_ui(value, 0, 1);
    sbp_holds(j, c);
    mpq_set(s->at_zero, j->residual);
    mpq_set_ui(value, 1, 1);
    sbp_holds(j, c);
    mpq_sub(j->residual, s->at_zero, j->residual);
    const double slope = fabs(mpq_get_d(j->residual));
    if (slope == 0)
        return false;
    mpq_div(value, s->at_zero, j->residual);
    sbp_holds(j, c);
    *uncertainty_of(j, e) = j->uncertainty / slope;
    return isfinite(*uncertainty_of(j, e)) && isfinite(rational_to_double(value));
}

/* How many of the conditions fail in which a row's entries take part. The interior's are in every row. */
static long failures_of_row(sbp_judge *j, size_t row) {
    const bool inside = row >= j->rows;
    long failures = 0;
    for (size_t i = inside ? j->rows - j->reach : row; i <= (inside ? j->rows : row); i++)
        for (size_t k = inside ? j->rows : 0; k < (inside ? i + j->reach + 1 : j->width); k++)
            failures += !sbp_holds(j, identity_at(i, k));
    /* The next power is left out once one fails: holding by chance, it would say nothing. */
    const size_t powers = (inside ? 2 : 1) * j->reach + 1;
    size_t power = 0;
    while (power < powers && sbp_holds(j, moment_of(inside ? j->rows : row, power)))
        power++;
    return failures + (long)(powers - power);
}

static long failures_of(sbp_judge *j, const remedy *r) {
    return failures_of_row(j, r->rows[0]) + (r->rows[1] != r->rows[0] ? failures_of_row(j, r->rows[1]) : 0);
}

static bool apply(search *s, const remedy *r) {
    bool solved = true;
    for (size_t k = 0; solved && k < r->count; k++)
        solved = solve(s, r->entries[k], r->from[k]);
    return solved;
}

static bool is_same(sbp_entry a, sbp_entry b) {
    return a.array == b.array && a.index == b.index;
}

static void keep_if_best(search *s, const remedy *r) {
    const remedy *best = s->best;
    if (s->best_count && (r->gain < best->gain || (r->gain == best->gain && r->count > best->count)))
        return;
    if (s->best_count && (r->gain > best->gain || r->count < best->count))
        s->best_count = 0;
    for (remedy *other = s->best; other < s->best + s->best_count; other++)
        if (is_same(other->entries[0], r->entries[0])) {
            *other = r->uncertainty < other->uncertainty ? *r : *other;
            return;
        }
    if (s->best_count < MOST_SUSPECTS)
        s->best[s->best_count++] = *r;
}

static void save(search *s, const remedy *r, double uncertainties[2]) {
    for (size_t k = 0; k < r->count; k++) {
        mpq_set(s->saved[k], sbp_number(&s->judge, r->entries[k])->value);
        uncertainties[k] = *uncertainty_of(&s->judge, r->entries[k]);
    }
}

static void restore(search *s, const remedy *r, const double uncertainties[2]) {
    for (size_t k = 0; k < r->count; k++) {
        mpq_set(sbp_number(&s->judge, r->entries[k])->value, s->saved[k]);
        *uncertainty_of(&s->judge, r->entries[k]) = uncertainties[k];
    }
}

static void try_remedy(search *s, remedy r) {
    sbp_judge *j = &s->judge;
    for (size_t k = 0; k < r.count; k++)
        if (r.entries[k].array == SBP_ARRAYS)
            return;
    double uncertainties[2] = {0};
    save(s, &r, uncertainties);
    const long before = failures_of(j, &r);
    /* A second entry has to earn its place. */
    if (apply(s, &r) && (r.entries[0].array != SBP_NORM || mpq_sgn(sbp_number(j, r.entries[0])->value) > 0)) {
        r.gain = before - failures_of(j, &r) - (long)(r.count - 1);
        r.uncertainty = *uncertainty_of(j, r.entries[0]);
        if (r.gain > 0)
            keep_if_best(s, &r);
    }
    restore(s, &r, uncertainties);
}

static void try_entries_of(search *s, sbp_condition c) {
    const sbp_judge *j = &s->judge;
    for (size_t side = 0; side < (c.i == c.j ? 1U : 2U); side++) {
        const size_t i = side ? c.j : c.i, k = side ? c.i : c.j, row = i < j->rows ? i : j->rows;
        remedy r = {.count = 1, .entries = {sbp_matrix_entry(j, i, k)}, .from = {c}, .rows = {row, row}};
        try_remedy(s, r);
        if (i >= j->rows && k < j->rows && i - k <= j->reach) {
            r.count = 2;
            r.entries[1] = sbp_matrix_entry(j, j->rows, j->rows + i - k);
            r.from[1] = identity_at(j->rows, j->rows + i - k);
            try_remedy(s, r);
        }
        try_remedy(s,
                   (remedy){.count = 1, .entries = {sbp_norm_entry(j, i)}, .from = {c}, .rows = {row, row}});
    }
}

/* Fills s->best, and returns how many conditions are broken among the identity and the sums of the rows. */
static size_t find_remedies(search *s) {
    sbp_judge *j = &s->judge;
    sbp_condition broken[MOST_BROKEN];
    size_t count = 0, rows[SBP_MOST_ROWS], row_count = 0;
    s->best_count = 0;
    for (size_t i = 0; i <= j->rows; i++)
        for (size_t k = i; k < j->width; k++)
            if (!sbp_holds(j, identity_at(i, k))) {
                if (count == MOST_BROKEN)
                    return count;
                broken[count++] = identity_at(i, k);
            }
    for (size_t k = 0; k < count && !stop_asked(j->rounding->rules.stop); k++)
        try_entries_of(s, broken[k]);
    for (size_t i = 0; i < j->rows; i++)
        if (!sbp_holds(j, moment_of(i, 0)))
            rows[row_count++] = i;
    for (size_t a = 0; a < row_count && row_count <= MOST_SUSPECTS; a++)
        for (size_t b = 0; b < a; b++)
            try_remedy(s, (remedy){.count = 2,
                                   .entries = {sbp_matrix_entry(j, rows[b], rows[a]),
                                               sbp_matrix_entry(j, rows[a], rows[b])},
                                   .from = {moment_of(rows[b], 0), identity_at(rows[b], rows[a])},
                                   .rows = {rows[b], rows[a]}});
    return count + row_count;
}

/* Lists an entry with the value that it has now. */
static void add_suspect(search *s, sbp_entry e) {
    const sbp_judge *j = &s->judge;
    suspect *added = suspects_add(s->found, s->typed, e.array, e.index);
    if (!added)
        return;
    if (j->rounding->all_fractions && s->found->main.accuracy == 0) {
        number_set_fraction(&added->suggested, sbp_number(j, e)->value);
        return;
    }
    MPFR_DECL_INIT(value, USUAL_BITS);
    mpfr_set_q(value, sbp_number(j, e)->value, MPFR_RNDN);
    rounding_suggest(j->rounding, &added->value, value, *uncertainty_of(j, e), &added->suggested);
}

static void take(search *s, const remedy *r) {
    apply(s, r);
    for (size_t k = 0; k < r->count; k++)
        add_suspect(s, r->entries[k]);
}

/* If the operator is sound now, completes the suspects from `first` on. Otherwise it drops them. */
static void conclude(search *s, size_t first) {
    const sbp_verdicts v = sbp_judge_all(&s->judge);
    analysis *found = s->found;
    if (!v.identity || !v.positive || !v.boundary.order)
        found->suspect_count = first;
    for (suspect *one = found->suspects + first; one < found->suspects + found->suspect_count; one++) {
        one->order = v.interior.order;
        one->jointly = found->suspect_count > first + 1;
        snprintf(one->reason, sizeof one->reason, "gives summation by parts, with orders %zu and %zu",
                 v.interior.order, v.boundary.order);
    }
}

static void find_wrong_entries(search *s) {
    size_t broken = find_remedies(s);
    const size_t alternatives = s->best_count;
    for (size_t k = 0; k < alternatives && (!k || s->best[k].count == 1); k++) {
        double uncertainties[2] = {0};
        const size_t first = s->found->suspect_count;
        save(s, &s->best[k], uncertainties);
        take(s, &s->best[k]);
        conclude(s, first);
        restore(s, &s->best[k], uncertainties);
    }
    if (s->found->suspect_count)
        return;
    while (broken && s->best_count && s->found->suspect_count + s->best->count <= MOST_SUSPECTS) {
        take(s, s->best);
        broken = find_remedies(s);
    }
    conclude(s, 0);
}

/* Solves a condition for each illegible entry that it holds alone. Says whether there was one. */
static bool recover_from(search *s, sbp_condition c, sbp_entry e) {
    sbp_judge *j = &s->judge;
    if (e.array == SBP_ARRAYS || !isinf(*uncertainty_of(j, e)))
        return false;
    if (solve(s, e, c)) {
        add_suspect(s, e);
        return true;
    }
    mpq_set_ui(sbp_number(j, e)->value, 0, 1);
    *uncertainty_of(j, e) = INFINITY;
    return false;
}

/* A row's largest entries fix its norm best, and are its neighbours' as a rule. */
static bool recover_some(search *s) {
    const sbp_judge *j = &s->judge;
    bool recovered = false;
    for (size_t i = 0; i <= j->rows; i++)
        for (size_t step = 0; step < j->width; step++) {
            const size_t k = (i + (i > 0) + step) % j->width;
            const sbp_entry d = sbp_matrix_entry(j, i, k);
            recovered |= recover_from(s, identity_at(i, k), sbp_norm_entry(j, i));
            recovered |= recover_from(s, identity_at(i, k), d) || recover_from(s, moment_of(i, 0), d) ||
                         recover_from(s, moment_of(i, 1), d);
        }
    return recovered;
}

completed sbp_find_typos(const evs_scheme *op, const rounding *r, analysis *found) {
    const bool illegible = scheme_illegible_entries(op) > 0;
    if (!found->defect && !illegible)
        return true;
    search s = {.typed = op, .found = found};
    mpq_inits(s.saved[0], s.saved[1], s.at_zero, NULL);
    const completed started = sbp_judge_start(&s.judge, op, r);
    for (bool more = started && illegible; more;)
        more = recover_some(&s);
    if (started && !illegible)
        find_wrong_entries(&s);
    sbp_judge_free(&s.judge);
    mpq_clears(s.saved[0], s.saved[1], s.at_zero, NULL);
    return started;
}

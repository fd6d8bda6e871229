/* Methods such as the classical RK4, in which each stage uses only the one before, are often kept as two
 * lists. */
#include "formats/read/butcher.h"

#include <math.h>

static bool is_plain_list(const table *t) {
    return !t->is_matrix && !t->dropped && !t->fault && !t->source && t->notation == LISTED && t->count > 1;
}

/* Here a is the nodes too. */
static bool has_third_order(const stage_list *a, const stage_list *b) {
    double residuals[] = {-1, -1.0 / 2, -1.0 / 3, -1.0 / 6}, worst = 0;
    for (size_t i = 0; i < b->count; i++) {
        residuals[0] += b->x[i];
        residuals[1] += b->x[i] * a->x[i];
        residuals[2] += b->x[i] * a->x[i] * a->x[i];
        residuals[3] += i ? b->x[i] * a->x[i] * a->x[i - 1] : 0;
    }
    for (size_t k = 0; k < COUNT_OF(residuals); k++)
        worst = fmax(worst, fabs(residuals[k]));
    return a->x[0] == 0 && worst < 1e-4;
}

/* The first list with which `a` has order 3, or NULL. */
static table *find_weights(const tables *all, const table *a) {
    stage_list nodes, weights;
    for (table *b = all->at; b < all->at + all->count; b++)
        if (is_plain_list(b) && b->name.letter && b->scope == a->scope && b->count - a->count < 2 &&
            pool_spend(&all->program->pool, SIDE) && list_place(&weights, b, 0) &&
            list_place(&nodes, a, (long)(b->count - a->count)) && has_third_order(&nodes, &weights))
            return b;
    return NULL;
}

static void rename_as(table *t, const char *stem, const table *a) {
    name_parts name = name_split(stem);
    memcpy(name.affix, a->name.affix, NAME_BYTES);
    t->name = name;
}

static void unfold(const tables *all, table *a, table *b) {
    const size_t shift = b->count - a->count;
    for (size_t k = 0; k < a->count; k++) {
        a->entries[k].row = k + shift;
        a->entries[k].column = k + shift ? k + shift - 1 : 0;
    }
    a->is_matrix = a->zeroed = a->subdiagonal = true;
    a->columns = 0;
    table_settle(all, a);
    rename_as(a, "a", a);
    rename_as(b, "b", a);
}

void tables_unfold_subdiagonals(tables *all) {
    /* Beside a matrix, such a list is its nodes, and must not stand in for a matrix that has a typo. */
    for (const table *t = all->at; t < all->at + all->count; t++)
        if (t->is_matrix && t->count && !table_is_zero(t))
            return;
    for (table *a = all->at; a < all->at + all->count; a++) {
        const bool lettered = a->name.letter == LETTER_A || a->name.letter == LETTER_ALPHA;
        table *b = lettered && is_plain_list(a) ? find_weights(all, a) : NULL;
        if (b)
            unfold(all, a, b);
    }
}

/* Williamson's A and B under other names. */
#include "formats/read/butcher.h"
#include "formats/read/labels.h"

#include <math.h>

static bool is_list(const table *t) {
    return !t->is_matrix && !t->dropped && !t->fault && !t->source && !t->renamed && t->count > 2 &&
           *t->label;
}

/* A starts with 0, and most of the rest is negative. */
static bool may_be_a(const stage_list *a) {
    size_t negative = 0;
    for (size_t i = 0; i < a->count; i++)
        negative += a->x[i] < 0;
    return a->x[0] == 0 && 2 * negative > a->count;
}

/* Whether a step is exact for u' = 1 and, with v' = u, for v. */
static bool has_second_order(const stage_list *a, const stage_list *b) {
    double u = 0, v = 0, du = 0, dv = 0;
    for (size_t i = 0; i < a->count; i++) {
        du = a->x[i] * du + 1;
        dv = a->x[i] * dv + u;
        u += b->x[i] * du;
        v += b->x[i] * dv;
    }
    return fabs(u - 1) + fabs(v - 0.5) < 1e-4;
}

/* Whether the labels differ only in that one has that letter for the other's a, as Bn and An do. */
static bool follows(const table *a, const table *other, char initial) {
    size_t i = 0;
    while (a->label[i] && a->label[i] == other->label[i])
        i++;
    return to_lower(a->label[i]) == 'a' && to_lower(other->label[i]) == initial &&
           strcmp(a->label + i + 1, other->label + i + 1) == 0;
}

static void rename_as(table *t, const char *stem, const table *a) {
    t->renamed = true;
    t->name = name_split(stem);
    snprintf(t->name.affix, NAME_BYTES, "%s", a->label);
}

static bool place(stage_list *list, const table *t) {
    return is_list(t) && list_place(list, t, -(long)table_base(t));
}

void tables_name_registers(tables *all) {
    stage_list a, other;
    for (table *t = all->at; all->program->dialect.language != PLAIN && t < all->at + all->count; t++) {
        if (!place(&a, t) || !may_be_a(&a) || !pool_spend(&all->program->pool, SIDE * all->count))
            continue;
        table *b = NULL, *c = NULL;
        bool named = false;
        for (table *u = all->at; u < all->at + all->count; u++) {
            if (u == t || u->scope != t->scope || !place(&other, u) || other.count < a.count)
                continue;
            if (other.count == a.count && (follows(t, u, 'b') || (!b && has_second_order(&a, &other))))
                b = u;
            if (other.count <= a.count + 1 && follows(t, u, 'c'))
                c = u;
            named |= b == u && label_is_known(t->name.stem, false) && label_is_known(u->name.stem, false) &&
                     strcmp(t->name.affix, u->name.affix) == 0;
        }
        if (!b || named)
            continue;
        rename_as(t, "rka", t);
        rename_as(b, "rkb", t);
        if (c)
            rename_as(c, "rkc", t);
    }
}

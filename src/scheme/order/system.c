#include "scheme/order/system.h"

#include "scheme/family.h"

#include <assert.h>
#include <stdlib.h>

completed system_start(tree_system *s) {
    assert(s->stages <= MOST_SYSTEM_STAGES && s->row_count <= MOST_WEIGHT_ROWS &&
           s->identity_count <= MOST_IDENTITIES);
    return numbers_resize(&s->coefficients, system_gap(s, s->identity_count));
}

void system_free(tree_system *s) {
    numbers_free(&s->coefficients);
    free(s->links);
}

void system_link(tree_system *s, size_t coefficient, double derivative, entry_place place) {
    assert(coefficient < s->coefficients.count && place.index < s->scheme->array[place.array].count);
    if (s->link_count == s->link_capacity) {
        const size_t capacity = 2 * s->link_capacity + s->coefficients.count;
        entry_link *grown = realloc(s->links, capacity * sizeof *grown);
        s->failed |= !grown;
        if (!grown)
            return;
        s->links = grown;
        s->link_capacity = capacity;
    }
    s->links[s->link_count++] =
        (entry_link){.entry = system_entry(s, place), .coefficient = coefficient, .derivative = derivative};
}

void system_add(tree_system *s, size_t coefficient, int sign, entry_place place) {
    mpq_ptr sum = s->coefficients.at[coefficient].value;
    (sign > 0 ? mpq_add : mpq_sub)(sum, sum, entry_at(s->scheme, place)->value);
    system_link(s, coefficient, sign, place);
}

size_t system_entry(const tree_system *s, entry_place place) {
    for (size_t array = 0; array < place.array; array++)
        place.index += s->scheme->array[array].count;
    return place.index;
}

size_t system_entry_count(const tree_system *s) {
    return system_entry(s, (entry_place){.array = s->scheme->family->array_count});
}

entry_place system_place(const tree_system *s, size_t entry) {
    entry_place place = {.index = entry};
    while (place.index >= s->scheme->array[place.array].count)
        place.index -= s->scheme->array[place.array++].count;
    return place;
}

double condition_density(const tree_system *s, const forest *f, condition c) {
    return c.row == IDENTITY_ROW
               ? 1
               : (double)tree_integrated_density(&f->trees[c.index], s->rows[c.row].integrations);
}

bool condition_has_target(const tree_system *s, const forest *f, condition c) {
    return c.row != IDENTITY_ROW &&
           (!s->rows[c.row].only_order || s->rows[c.row].only_order == f->trees[c.index].order);
}

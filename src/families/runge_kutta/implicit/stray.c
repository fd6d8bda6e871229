/* One stray entry on or above the diagonal turns a table into another kind of method. */
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/implicit/implicit.h"

/* Below this order, too many tables do as well without an entry that was meant: backward Euler does. */
enum { TELLING_ORDER = 2 };

/* Counts the entries that the next simpler structure lacks, and gives the index of the last. */
static size_t count_strays(const evs_scheme *tableau, size_t *index) {
    const size_t stages = tableau_stages(tableau);
    const size_t above = tableau_structure(tableau) == RK_FULLY_IMPLICIT;
    size_t count = 0;
    for (size_t i = 0; i < stages; i++)
        for (size_t j = i + above; j < stages; j++)
            if (!number_is_zero(tableau_entry(tableau, i, j))) {
                *index = i * stages + j;
                count++;
            }
    return count;
}

static void put_first(const evs_scheme *tableau, size_t index, const size_t *orders, const char *kind,
                      analysis *found) {
    found->suspect_count = 0;
    suspect *s = suspects_add(found, tableau, RK_A, index);
    number_set(&s->suggested, &s->value);
    mpq_set_ui(s->suggested.value, 0, 1);
    s->suggested.form = NUMBER_FRACTION;
    s->order = orders[0];
    s->embedded_order = orders[1];
    s->jointly = false;
    snprintf(s->reason, sizeof s->reason, "makes the method %s, of order %zu", kind, orders[0]);
}

static void weigh(const evs_scheme *tableau, size_t index, const size_t *orders, bool mends_node,
                  const char *kind, analysis *found) {
    if (orders[0] < TELLING_ORDER || orders[0] < found->main.order || orders[1] < found->embedded.order)
        return;
    for (const suspect *s = found->suspects; s < found->suspects + found->suspect_count; s++)
        if (s->array == RK_A && s->index == index && s->order + s->embedded_order > orders[0] + orders[1])
            return;
    if (mends_node || orders[0] + orders[1] > found->main.order + found->embedded.order) {
        put_first(tableau, index, orders, kind, found);
        return;
    }
    const size_t stages = tableau_stages(tableau);
    analysis_warn(found,
                  "Only a[%zu,%zu] keeps the method from being %s, and with 0 there it has the same order.",
                  index / stages + 1, index % stages + 1, kind);
}

completed implicit_find_stray_entry(const evs_scheme *tableau, const rounding *r, analysis *found) {
    size_t index = 0;
    if (tableau->form || scheme_illegible_entries(tableau) || count_strays(tableau, &index) != 1)
        return true;
    evs_scheme *without = scheme_copy(tableau);
    if (!without)
        return false;
    mpq_set_ui(without->array[RK_A].at[index].value, 0, 1);
    judge *j = judge_new(without, tableau_pose, r);
    size_t orders[MOST_SOLUTIONS];
    const completed done = j && system_orders(j, orders);
    const size_t row = index / tableau_stages(tableau);
    if (done)
        weigh(tableau, index, orders,
              found->wrong_node == row + 1 && !judge_first_failure(j, 0, tableau_stages(tableau)),
              tableau_is_explicit(without) ? "explicit" : "diagonally implicit", found);
    judge_free(j);
    evs_scheme_free(without);
    return done;
}

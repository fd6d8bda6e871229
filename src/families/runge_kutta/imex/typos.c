/* The typos of a pair. Two sound halves that do not belong together have none, although changing one entry
 * may couple them to a higher order. Such a change spoils its own half, which mending a typo never does. */
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/imex/imex.h"

typedef struct half_orders {
    size_t of[IMEX_HALVES][MOST_SOLUTIONS];
} half_orders;

static completed find_half_orders(const evs_scheme *pair, const rounding *r, half_orders *orders) {
    completed done = true;
    for (imex_group half = 0; done && half < IMEX_HALVES; half++) {
        evs_scheme *tableau = imex_half(pair, half);
        judge *j = tableau ? judge_new(tableau, tableau_pose, r) : NULL;
        done = j && system_orders(j, orders->of[half]);
        judge_free(j);
        evs_scheme_free(tableau);
    }
    return done;
}

static completed try_suspect(const evs_scheme *pair, const rounding *r, const analysis *found,
                             const suspect *tried, half_orders *orders) {
    evs_scheme *mended = scheme_copy(pair);
    for (const suspect *s = found->suspects; mended && s < found->suspects + found->suspect_count; s++)
        if (s == tried || (s->jointly && tried->jointly))
            number_set(&mended->array[s->array].at[s->index], &s->suggested);
    const completed done = mended && find_half_orders(mended, r, orders);
    evs_scheme_free(mended);
    return done;
}

static completed drop_spoilers(const evs_scheme *pair, const rounding *r, analysis *found) {
    half_orders typed, mended;
    if (!find_half_orders(pair, r, &typed))
        return false;
    bool spoils[SUSPECT_PLACES] = {0};
    const size_t count = found->suspect_count;
    for (size_t k = 0; k < count; k++) {
        if (!try_suspect(pair, r, found, &found->suspects[k], &mended))
            return false;
        for (imex_group half = 0; half < IMEX_HALVES; half++)
            spoils[k] |= mended.of[half][0] < typed.of[half][0];
    }
    found->suspect_count = 0;
    for (size_t k = 0; k < count; k++)
        if (!spoils[k])
            suspects_take(found, &found->suspects[k]);
    return true;
}

completed imex_find_typos(const evs_scheme *pair, const rounding *r, analysis *found) {
    return system_find_typos(pair, imex_pose, r, found) &&
           (!found->suspect_count || scheme_illegible_entries(pair) || drop_spoilers(pair, r, found));
}

#include "families/runge_kutta/blind_spots.h"

#include "families/runge_kutta/estimators.h"
#include "families/runge_kutta/tableau.h"

#include <math.h>

/* A shortfall beyond this is a blind spot: at a tolerance of 1e-2, a stage that is seen so little can
 * explode unnoticed. Sound published pairs have up to 11. */
static const double blind_shortfall = 50;

/* Bogacki and Shampine's 5(4) pair has 52 there. A zero on the real axis inside it is no blind spot, since
 * such a step is still stable: that pair has one, and so has the 8(7) of Tsitouras and Papakostas. */
static const double blind_on_boundary = 200;

/* Step control often swings this far beyond the stable interval. A zero further out is seldom met, and
 * the 4(3) pair of Kennedy, Carpenter and Lewis has one at 1.22. */
static const double usual_overshoot = 1.15;

/* A blind estimate that falls short by this on every kind of problem, and by much the same, is just too
 * small. */
static const double general_shortfall = 3, general_spread = 1000;

/* A shortfall beyond this is that of an estimate which is 0 but for rounding. */
static const double total_shortfall = 1e6;

typedef struct blind_spot {
    const char *key;
    char sentence[256];
} blind_spot;

pair_sight tableau_sight(const evs_scheme *tableau, size_t order, size_t embedded_order) {
    const size_t stages = tableau_stages(tableau);
    double rows[MAX_CHECK_STAGES * (MAX_CHECK_STAGES + 1) / 2], e[MAX_CHECK_STAGES];
    tableau_to_vector(tableau, rows);
    const numbers *second = &tableau->array[RK_BHAT];
    const bool differences = tableau_holds_differences(tableau, second);
    for (size_t j = 0; j < stages; j++)
        e[j] = number_to_double(&second->at[j]) - (differences ? 0 : rows[tableau_index(stages, j)]);
    return pair_sight_of(&(plain_pair){.stages = stages,
                                       .order = order,
                                       .estimator_order = embedded_order < order ? embedded_order : order,
                                       .rows = rows,
                                       .e = e});
}

static blind_spot spot_of(const char *key, const char *lead, double shortfall, const char *consequence) {
    blind_spot spot = {.key = key};
    char amount[64] = "it is 0 where the error is not";
    if (shortfall < total_shortfall)
        snprintf(amount, sizeof amount, "the error can be %.0f times as large", shortfall);
    snprintf(spot.sentence, sizeof spot.sentence, "The error estimate is %s: %s. A solver may %s.", lead,
             amount, consequence);
    return spot;
}

static size_t list_blind_spots(const pair_sight *sight, blind_spot spots[SIGHT_TRIALS]) {
    const double *shortfall = sight->shortfall;
    size_t count = 0;
    if (shortfall[SIGHT_STAGE] > blind_shortfall && !sight->stage_has_twin) {
        char lead[48];
        snprintf(lead, sizeof lead, "blind to stage %zu", sight->stage + 1);
        spots[count++] = spot_of("stage", lead, shortfall[SIGHT_STAGE], "accept a step that blew up there");
    }
    if (shortfall[SIGHT_QUADRATURE] > blind_shortfall)
        spots[count++] = spot_of("quadrature", "blind to quadrature problems, y' = f(t)",
                                 shortfall[SIGHT_QUADRATURE], "take far too long steps on them");
    if (shortfall[SIGHT_LINEAR] > blind_shortfall)
        spots[count++] = spot_of("linear", "blind to linear problems", shortfall[SIGHT_LINEAR],
                                 "take far too long steps on them");
    if (shortfall[SIGHT_BOUNDARY] > blind_on_boundary)
        spots[count++] =
            spot_of("boundary", "blind on the edge of the stability region", shortfall[SIGHT_BOUNDARY],
                    "accept unstable steps on a mildly stiff problem");
    else if (sight->unstable_zero < 0 && sight->unstable_zero > usual_overshoot * sight->real_edge) {
        char lead[64];
        snprintf(lead, sizeof lead, "blind to an unstable step, near h lambda = %.2g", sight->unstable_zero);
        spots[count++] = spot_of("boundary", lead, INFINITY, "accept it on a mildly stiff problem");
    }
    const double least =
        fmin(shortfall[SIGHT_BOUNDARY], fmin(shortfall[SIGHT_LINEAR], shortfall[SIGHT_QUADRATURE]));
    double worst =
        fmax(shortfall[SIGHT_BOUNDARY], fmax(shortfall[SIGHT_LINEAR], shortfall[SIGHT_QUADRATURE]));
    worst = fmax(worst, sight->stage_has_twin ? 0 : shortfall[SIGHT_STAGE]);
    if (!count || least < general_shortfall || worst > general_spread * least)
        return count;
    spots[0] = spot_of("size", "too small, since bhat is too close to b", worst, "miss its tolerance by far");
    return 1;
}

static bool can_be_judged(const evs_scheme *tableau, size_t order, size_t embedded_order) {
    return tableau_is_pair(tableau) && order && embedded_order && tableau_is_explicit(tableau);
}

void tableau_add_blind_spots(const evs_scheme *tableau, analysis *found) {
    if (!can_be_judged(tableau, found->main.order, found->embedded.order)) {
        analysis_set(found, "blind_spots", json_null());
        return;
    }
    const pair_sight sight = tableau_sight(tableau, found->main.order, found->embedded.order);
    blind_spot spots[SIGHT_TRIALS];
    const size_t count = list_blind_spots(&sight, spots);
    json_t *keys = json_array();
    for (size_t i = 0; i < count; i++) {
        found->failed |= json_array_append_new(keys, json_string(spots[i].key)) != 0;
        analysis_warn(found, "%s", spots[i].sentence);
    }
    analysis_set(found, "blind_spots", keys);
}

void tableau_warn_of_blind_spots(evs_result *result, size_t order, size_t embedded_order) {
    if (!can_be_judged(result->scheme, order, embedded_order))
        return;
    const pair_sight sight = tableau_sight(result->scheme, order, embedded_order);
    blind_spot spots[SIGHT_TRIALS];
    const size_t count = list_blind_spots(&sight, spots);
    for (size_t i = 0; i < count; i++)
        result_warn(result, "%s", spots[i].sentence);
}

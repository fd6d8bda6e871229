/* The problems of ./run precision, and their reference solutions. */
#include "bench/precision/reference.h"

#include <criterion/criterion.h>
#include <math.h>

/* The first component at t = 20, from Enright and Pryce's test set as Burkardt's TEST_ODE gives it. */
Test(bench_precision, detest_ends_at_its_published_values) {
    static const struct {
        const char *name;
        double first;
    } ends[] = {{"A1", 2.061153353012535e-9}, {"A2", 0.2182178902359887},   {"A3", 2.491650271850414},
                {"A4", 17.73016648131483},    {"A5", -0.788782668896419},   {"B1", 0.6761876008576667},
                {"B2", 1.000000001030576},    {"B3", 2.061153488557776e-9}, {"B4", 0.9826950928005993},
                {"B5", -0.9396570798729192},  {"C1", 2.061153622240064e-9}, {"C2", 2.061153577984930e-9},
                {"C3", 2.948119211022058e-3}, {"C4", 3.124111453721466e-3}, {"C5", -4.792730224323733},
                {"D1", 0.2198835352008397},   {"D2", -0.1777027357140412},  {"D3", -0.5780432953035361},
                {"D4", -0.9538990293416394},  {"D5", -1.295266250987574},   {"E1", 0.1456723600728308},
                {"E2", 2.008149762174948},    {"E3", -0.1004178858647128},  {"E4", 33.95091444646555},
                {"E5", 14.11797390542629}};
    for (size_t i = 0; i < sizeof ends / sizeof *ends; i++) {
        reference *truth = reference_make(ivp_named(ends[i].name));
        double y[IVP_MOST_EQUATIONS];
        reference_state(truth, 20, y);
        cr_expect(fabs(y[0] - ends[i].first) < 2e-13, "%s ends at %.16g", ends[i].name, y[0]);
        reference_free(truth);
    }
}

/* Kepler's equation gives the orbit at any time. The start's rounding alone moves it by 1e-12. */
Test(bench_precision, the_reference_holds_between_its_steps) {
    reference *truth = reference_make(ivp_named("D5"));
    for (int k = 0; k < 1900; k++) {
        const double anomaly = 0.01 * k, t = anomaly - 0.9 * sin(anomaly), radius = 1 - 0.9 * cos(anomaly);
        const double y[] = {cos(anomaly) - 0.9, sqrt(0.19) * sin(anomaly), -sin(anomaly) / radius,
                            sqrt(0.19) * cos(anomaly) / radius};
        cr_assert(reference_error(truth, 1, &t, y) < 1e-10, "at %g", t);
    }
    reference_free(truth);
}

Test(bench_precision, the_arenstorf_orbit_closes) {
    const ivp *orbit = ivp_named("Arenstorf");
    reference *truth = reference_make(orbit);
    cr_assert(reference_error(truth, 1, &orbit->end, orbit->start) < 1e-9);
    reference_free(truth);
}

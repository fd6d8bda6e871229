/* Designs with known targets, from start to exit at default budgets. A miss fails the whole run. */
#include "base/error.h"
#include "bench/program.h"
#include "bench/suites.h"

#include <string.h>

typedef struct goal {
    const char *name;
    const char *options;
    const char *key;
    double target;
} goal;

/* The radii are the published optima, whose sources are in docs/designs.md. */
static const goal goals[] = {
    {"error-4-4", "--order 4 --stages 4 --minimize error", "error_norm", 1.1980e-2},
    {"error-5-6", "--order 5 --stages 6 --minimize error --max-coefficient 13", "error_norm", 3.1e-5},
    {"error-6-7", "--order 6 --stages 7 --minimize error --max-coefficient 5", "error_norm", 2.3e-4},
    {"pair-5-7",
     "--order 5 --stages 7 --embedded --fsal --minimize error --max-coefficient 12.9 --min-real-stability "
     "3.5",
     "error_norm", 7e-5},
    {"ssp-3-3", "--order 3 --stages 3 --maximize ssp", "ssp", 1},
    {"ssp-3-4", "--order 3 --stages 4 --maximize ssp", "ssp", 2},
    {"ssp-4-5", "--order 4 --stages 5 --maximize ssp", "ssp", 1.508},
    {"ssp-4-10", "--order 4 --stages 10 --maximize ssp", "ssp", 6},
    {"real-2-4", "--order 2 --stages 4 --maximize real-stability", "real_stability", 12.047},
    {"real-4-5", "--order 4 --stages 5 --maximize real-stability", "real_stability", 6.061},
    {"real-4-6", "--order 4 --stages 6 --maximize real-stability", "real_stability", 9.972},
    {"imaginary-1-5", "--order 1 --stages 5 --maximize imaginary-stability", "imaginary_stability", 4},
    {"imaginary-4-6", "--order 4 --stages 6 --maximize imaginary-stability", "imaginary_stability", 4.899},
};

/* An optimum that is passed is as wrong as one that is missed. */
static bool is_met(const goal *g, double reached) {
    if (strcmp(g->key, "error_norm") == 0)
        return reached > 0 && reached <= g->target;
    return reached >= 0.998 * g->target && reached <= 1.002 * g->target;
}

static double sample_goal(bench *b, void *data) {
    const goal *g = data;
    const size_t seed = 2 + b->round;
    json_t *document = NULL;
    const double seconds = program_time(b, &document, "design rk %s --seed %zu --quiet%s", g->options, seed,
                                        b->quick ? " --runs 32" : "");
    const double reached = json_number_value(json_object_get(json_object_get(document, "analysis"), g->key));
    json_decref(document);
    if (b->status == EVS_OK && !b->quick && !is_met(g, reached))
        bench_check(b,
                    FAIL(&b->error, EVS_GOAL_NOT_MET, "goals/%s at seed %zu: %s is %g, and the target is %g",
                         g->name, seed, g->key, reached, g->target));
    return seconds;
}

void suite_goals(bench *b) {
    for (size_t i = 0; i < sizeof goals / sizeof *goals; i++) {
        goal *kept = bench_keep(b, sizeof *kept, NULL);
        *kept = goals[i];
        bench_add(b, (bench_case){.unit = "s", .sample = sample_goal, .data = kept}, "goals/%s", kept->name);
    }
}

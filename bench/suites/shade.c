/* How often --strategy shade arrives, at its default sizes. Only the times depend on the machine. */
#include "base/bounds.h"
#include "base/system.h"
#include "bench/program.h"
#include "bench/suites.h"

#include <math.h>
#include <string.h>

/* Not the default seed, which the tests and examples use. */
enum { SEED = 1405 };

/* The paper's training sums, with their exact minima, from linear programming on samples of 50 digits. */
static const struct optimum {
    const char *problem;
    double minimum;
} optima[] = {
    {"fd --offsets -1,1", 6.903510e-03},      {"fd --offsets -1:1", 6.903510e-03},
    {"fd --offsets -2:-1,1:2", 3.258659e-07}, {"fd --offsets -2:2", 3.258659e-07},
    {"fd --offsets -3:-1,1:3", 2.218647e-11}, {"fd --offsets -3:3", 2.218647e-11},
    {"fd --offsets -4:-1,1:4", 1.824914e-15}, {"fd --offsets -4:4", 1.824911e-15},
    {"fd --offsets 0:1", 1.609680e+00},       {"fd --offsets 0:2", 1.380671e-02},
    {"fd --offsets 0:3", 1.515533e-04},       {"fd --offsets 0:4", 1.954987e-06},
    {"fd --offsets 0:5", 2.826549e-08},       {"fd --offsets 0:6", 4.435989e-10},
    {"fd --offsets -3,-1,1,3", 7.332027e-07}, {"fd --offsets -3:-1,1", 1.262875e-04},
    {"ab --steps 1", 1.499494e+00},           {"ab --steps 2", 1.655110e-03},
    {"ab --steps 3", 2.426960e-06},           {"ab --steps 4", 3.856165e-09},
    {"ab --steps 5", 7.870649e-12},
};

typedef struct batch {
    const char *name, *options;
    size_t runs;
    double residual; /* under which a run has arrived */
    double target;   /* of such runs; 0 for none */
} batch;

/* Order 7 has no target, and a budget of a few seconds: its row of digits shows how far that goes. */
static const batch batches[] = {
    {"order5-in-6", "rk --stages 6 --order 5", 100, 1e-13, 90},
    {"order6-in-7", "rk --stages 7 --order 6", 20, 1e-13, 10},
    {"order7-in-9", "rk --stages 9 --order 7 --max-generations 10000", 2, 1e-13, 0},
    {"central8-with-center", "fd --offsets -4:4", 10, 1e-11, 6},
};

/* The first figure of an experiment runs it, and the others read what it left here. */
typedef struct outcome {
    const batch *batch;
    size_t runs;
    double arrived, seconds, digits, evaluations, published_evaluations;
} outcome;

static double number_at(const json_t *document, const char *section, const char *key) {
    const json_t *value = json_object_get(section ? json_object_get(document, section) : document, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static json_t *evolve(bench *b, const char *options, const char *strategy, size_t runs) {
    json_t *document = NULL;
    program_time(b, &document, "evolve %s --strategy %s --runs %zu --seed %zu --quiet%s", options, strategy,
                 runs, SEED + b->round,
                 b->quick && !strstr(options, "--max-generations") ? " --max-generations 300" : "");
    return document;
}

static double sample_batch(bench *b, void *data) {
    outcome *o = data;
    json_t *document = evolve(b, o->batch->options, "shade", o->runs);
    const json_t *runs = json_object_get(document, "runs");
    o->arrived = 0;
    for (size_t i = 0; i < json_array_size(runs); i++)
        o->arrived += number_at(json_array_get(runs, i), NULL, "residual") < o->batch->residual;
    o->seconds = number_at(document, "performance", "seconds");
    /* A tableau's residual is taken from the analysis, which works it out again in many digits. */
    const double exact = number_at(document, "analysis", "exact_residual");
    o->digits = fmax(0, -log10(isnan(exact) ? number_at(document, NULL, "residual") : exact));
    json_decref(document);
    return o->arrived;
}

static double sample_optima(bench *b, void *data) {
    enum { RUNS = 10 }; /* the default of `evolve` */
    outcome *o = data;
    *o = (outcome){0};
    for (size_t i = 0; i < COUNT_OF(optima) && b->status == EVS_OK; i++) {
        json_t *shade = evolve(b, optima[i].problem, "shade", b->quick ? 1 : RUNS);
        json_t *published = evolve(b, optima[i].problem, "published", b->quick ? 1 : RUNS);
        o->arrived += number_at(shade, NULL, "residual") <= 1.02 * optima[i].minimum + 2e-11;
        o->evaluations += number_at(shade, "performance", "evaluations");
        o->published_evaluations += number_at(published, "performance", "evaluations");
        json_decref(shade);
        json_decref(published);
    }
    return o->arrived;
}

static double sample_kept(bench *b, void *data) {
    (void)b;
    return *(const double *)data;
}

static double sample_saving(bench *b, void *data) {
    (void)b;
    const outcome *o = data;
    return o->published_evaluations / o->evaluations;
}

static bench_case tally(const bench *b, const char *unit, sampler sample, void *data, double target) {
    return (bench_case){
        .unit = unit, .sample = sample, .data = data, .target = b->quick ? 0 : target, .is_tally = true};
}

void suite_shade(bench *b) {
    for (const batch *each = batches; each < batches + COUNT_OF(batches); each++) {
        outcome *o = bench_keep(b, sizeof *o, NULL);
        o->batch = each;
        o->runs = b->quick ? 1 : each->runs;
        const double digits = each->target > 0 ? -log10(each->residual) : 0;
        bench_add(b, tally(b, "runs", sample_batch, o, each->target), "shade/%s/arrived-of-%zu", each->name,
                  o->runs);
        bench_add(b, tally(b, "digits", sample_kept, &o->digits, digits), "shade/%s/best", each->name);
        bench_add(b, tally(b, "s", sample_kept, &o->seconds, 0), "shade/%s/time", each->name);
    }
    outcome *o = bench_keep(b, sizeof *o, NULL);
    const size_t rows = COUNT_OF(optima);
    bench_add(b, tally(b, "problems", sample_optima, o, (double)rows), "shade/optima/arrived-of-%zu", rows);
    bench_add(b, tally(b, "times", sample_saving, o, 2), "shade/optima/fewer-evaluations");
}

/* From settings by name to the experiment that `evolve` would run. */
#include "study/setting.h"

#include "base/error.h"
#include "families/runge_kutta/tableau.h"
#include "families/stencil/shape.h"

static bool has(const json_t *settings, const char *name) {
    return json_object_get(settings, name) != NULL;
}

static size_t count_of(const json_t *settings, const char *name, size_t absent) {
    return has(settings, name) ? (size_t)json_integer_value(json_object_get(settings, name)) : absent;
}

static double real_of(const json_t *settings, const char *name) {
    return json_number_value(json_object_get(settings, name));
}

static const char *words_of(const json_t *settings, const char *name) {
    return json_string_value(json_object_get(settings, name));
}

static bool flag_of(const json_t *settings, const char *name) {
    return json_is_true(json_object_get(settings, name));
}

static evs_status pose_stencil(json_t *settings, experiment *e, evs_error *error) {
    const stencil_shape shape = {.central = count_of(settings, "central", 0),
                                 .forward = count_of(settings, "forward", 0),
                                 .backward = count_of(settings, "backward", 0),
                                 .with_center = flag_of(settings, "with-center")};
    if ((shape.central > 0) + (shape.forward > 0) + (shape.backward > 0) + has(settings, "offsets") != 1)
        return REFUSE(error, "set or vary exactly one of --central, --forward, --backward and --offsets");
    if (shape.with_center && !shape.central)
        return REFUSE(error, "--with-center goes only with --central");
    e->derivative = count_of(settings, "derivative", 1);
    if (!has(settings, "offsets")) {
        char offsets[SHAPE_TEXT_SIZE];
        TRY(shape_offsets(shape, e->derivative, offsets, error));
        if (json_object_set_new(settings, "offsets", json_string(offsets)) != 0)
            return OUT_OF_MEMORY(error);
    }
    e->offsets = words_of(settings, "offsets");
    return EVS_OK;
}

static evs_status pose_adams(const json_t *settings, experiment *e, evs_error *error) {
    e->order = count_of(settings, "steps", count_of(settings, "order", 0));
    if (has(settings, "steps") == has(settings, "order"))
        return REFUSE(error, "set or vary exactly one of --steps and --order");
    return EVS_OK;
}

static evs_status pose_samples(const json_t *settings, experiment *e, evs_error *error) {
    e->samples_path = words_of(settings, "samples");
    if (e->samples_path && (has(settings, "function") || has(settings, "points") || has(settings, "step")))
        return REFUSE(error,
                      "--samples brings its own points, so it cannot go with --function, --points or --step");
    e->sampling.points = count_of(settings, "points", e->offsets ? STENCIL_POINTS : ADAMS_POINTS);
    e->sampling.step = real_of(settings, "step");
    return target_find(words_of(settings, "function"), &e->sampling.function, error);
}

static evs_status pose_tableau(const json_t *settings, experiment *e, evs_error *error) {
    e->stages = count_of(settings, "stages", 0);
    if (!e->stages)
        return REFUSE(error, "set or vary --stages");
    e->order = count_of(settings, "order", tableau_best_known_order(e->stages));
    e->refines = flag_of(settings, "refine");
    return EVS_OK;
}

static evs_evolution evolution_of(const json_t *settings) {
    evs_evolution asked = EVS_EVOLUTION_DEFAULTS;
    asked.strategy = words_of(settings, "strategy");
    asked.population = count_of(settings, "population", 0);
    asked.max_generations = count_of(settings, "max-generations", 0);
    asked.stall = count_of(settings, "stall", 0);
    asked.keep_history = flag_of(settings, "history");
    asked.target = real_of(settings, "target");
    asked.f0 = real_of(settings, "f0");
    asked.cr0 = real_of(settings, "cr0");
    if (has(settings, "cr0") && asked.cr0 == 0)
        asked.cr0 = EVS_CR_ZERO;
    asked.reseed = count_of(settings, "reseed", 0);
    if (has(settings, "reseed") && asked.reseed == 0)
        asked.reseed = EVS_RESEED_NONE;
    return asked;
}

evs_status settings_pose(problem_kind kind, json_t *settings, const experiment *base, experiment_list *list,
                         evs_error *error) {
    experiment e = *base;
    if (kind == PROBLEM_RK) {
        TRY(pose_tableau(settings, &e, error));
    } else {
        TRY(kind == PROBLEM_FD ? pose_stencil(settings, &e, error) : pose_adams(settings, &e, error));
        TRY(pose_samples(settings, &e, error));
    }
    const size_t usual_runs = kind == PROBLEM_RK ? ORDER_RUNS : TRAINING_RUNS;
    e.evolution.seed = count_of(settings, "seed", e.evolution.seed);
    e.evolution.runs = count_of(settings, "runs", e.evolution.runs ? e.evolution.runs : usual_runs);
    const evs_evolution asked = evolution_of(settings);
    return experiments_add(list, &e, &asked, error);
}

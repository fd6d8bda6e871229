#include "study/experiments.h"

#include "base/error.h"
#include "base/system.h"
#include "families/runge_kutta/design/refine.h"
#include "families/weights/classical.h"
#include "families/weights/trust.h"

#include <math.h>
#include <stdlib.h>

static evs_status prepare(experiment *e, evs_error *error) {
    if (e->stages)
        return order_problem_start(&e->conditions, e->stages, e->order, error);
    numbers offsets = {0};
    const evs_status status = e->offsets ? offsets_parse(&offsets, e->offsets, "offsets", error) : EVS_OK;
    if (status == EVS_OK)
        e->classical = e->offsets ? classical_stencil(&offsets, 1) : classical_adams_bashforth(e->order);
    numbers_free(&offsets);
    if (!e->classical)
        return OUT_OF_MEMORY(error);
    e->training.problem = training_problem(e->sampling.points, weights_of(e->classical)->count);
    return EVS_OK;
}

static void describe(const experiments *x, session *s) {
    static const char *const names[] = {"points", "steps", "populations", "rk-populations"};
    const grid_values *grids[] = {&x->points, &x->steps, &x->populations, &x->rk_populations};
    session_describe(s, "command", "study");
    /* Training and validation have the same runs. */
    session_describe(s, "part", "%s",
                     x->parts == PART_SENSITIVITY  ? "sensitivity"
                     : x->parts & PART_SENSITIVITY ? "all"
                                                   : "training");
    session_describe(s, "max-generations", "%zu", x->max_generations);
    for (size_t i = 0; i < 4; i++) {
        text list = {0};
        for (size_t k = 0; k < grids[i]->count; k++) {
            text_add(&list, k ? "," : "");
            text_add_double(&list, grids[i]->at[k]);
        }
        session_describe(s, names[i], "%s", text_string(&list));
        text_free(&list);
    }
}

evs_status experiments_run(experiments *x, session *s, evs_error *error) {
    describe(x, s);
    double bytes = 0;
    for (experiment *e = x->all; e < x->all + x->count; e++) {
        TRY(prepare(e, error));
        bytes += evolution_bytes(s, e->evolution) +
                 training_bytes(e->sampling.points, e->training.problem.dimensions);
    }
    TRY(system_check_memory(bytes, error));
    for (experiment *e = x->all; e < x->all + x->count; e++)
        if (e->offsets)
            TRY(training_for_stencil(&e->training, s, &e->sampling, offsets_of(e->classical), 1, error));
        else if (!e->stages)
            TRY(training_for_adams(&e->training, s, &e->sampling, e->order, error));
    TRY(evolution_run(s, x->evolutions, x->count, error));
    for (experiment *e = x->all; e < x->all + x->count && !session_stopped(s); e++)
        if (e->group == GROUP_TABLEAUX && x->parts != PART_SENSITIVITY)
            TRY(rk_refine_runs(s, e->evolution, e->stages, e->order, &e->refined, error));
    return session_status(s, error);
}

void experiments_free(experiments *x) {
    for (size_t i = 0; i < x->count; i++) {
        evolution_free(x->all[i].evolution);
        evolution_free(&x->all[i].refined);
        training_free(&x->all[i].training);
        order_problem_free(&x->all[i].conditions);
        evs_scheme_free(x->all[i].classical);
    }
    free(x->all);
    free(x->evolutions);
}

const experiment *experiments_next(const experiments *x, experiment_group group, const experiment *after) {
    for (const experiment *e = after ? after + 1 : x->all; e < x->all + x->count; e++)
        if (e->group == group)
            return e;
    return NULL;
}

double experiment_error(const experiment *e, size_t run) {
    const run_record *record = evolution_record(e->evolution, run);
    return e->classical ? distance_from_classical(record->values, e->classical) : record->residual;
}

double experiment_point_evaluations(const experiment *e, size_t run) {
    return (double)evolution_record(e->evolution, run)->evaluations *
           (double)e->evolution->plan.problem->points;
}

double experiment_generations(const experiment *e, size_t run) {
    return (double)evolution_record(e->evolution, run)->generations;
}

quartiles experiment_spread(const experiment *e, double (*measure)(const experiment *, size_t)) {
    const size_t runs = e->evolution->runs;
    double *values = malloc(runs * sizeof *values);
    if (!values)
        return (quartiles){NAN, NAN, NAN, NAN, NAN};
    for (size_t run = 0; run < runs; run++)
        values[run] = measure(e, run);
    const quartiles spread = quartiles_of(values, runs);
    free(values);
    return spread;
}

size_t experiment_ranked_run(const experiment *e, size_t rank) {
    for (size_t run = 0; run < e->evolution->runs; run++) {
        const double own = evolution_record(e->evolution, run)->residual;
        size_t better = 0;
        for (size_t other = 0; other < e->evolution->runs && better <= rank; other++) {
            const double residual = evolution_record(e->evolution, other)->residual;
            better += residual < own || (residual == own && other < run);
        }
        if (better == rank)
            return run;
    }
    return 0;
}

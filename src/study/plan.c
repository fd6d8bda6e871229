/* The study's experiments. */
#include "study/plan.h"
#include "study/parts.h"

#include "base/bounds.h"
#include "base/error.h"

#include <assert.h>
#include <string.h>

enum { POPULATION_POINTS = 200, MOST_TARGETS = 16 };

/* A share of successes needs more runs than a median does, and most where one pair of shares decides a claim.
 */
enum { CONTROL_RUNS_PER_REPEAT = 4, RESEED_RUNS_PER_REPEAT = 12 };

/* Series are part of the checkpoint format. Those of the paper's experiments count up from 0. */
enum { CONTROLS_SERIES = 1000, RESEED_SERIES = 2000, SHADE_SERIES = 3000 };

/* The paper's sensitivity runs on six stages were shorter than those of its Table 3. */
enum { SENSITIVITY_GENERATIONS = 75000, SENSITIVITY_STALL = 7500 };

static const char central_6[] = "-3:-1,1:3";
static const double amplitudes[] = {0.1, 1, 10, 100, 1000};

static const struct trained {
    experiment_group group;
    const char *label;
    size_t order;
    const char *offsets;
} trained[] = {
    {GROUP_ADAMS, "Adams-Bashforth 1", 1, NULL},
    {GROUP_ADAMS, "Adams-Bashforth 2", 2, NULL},
    {GROUP_ADAMS, "Adams-Bashforth 3", 3, NULL},
    {GROUP_ADAMS, "Adams-Bashforth 4", 4, NULL},
    {GROUP_ADAMS, "Adams-Bashforth 5", 5, NULL},
    {GROUP_CENTRAL, "central 2", 2, "-1,1"},
    {GROUP_CENTRAL, "central 2 with centre", 2, "-1:1"},
    {GROUP_CENTRAL, "central 4", 4, "-2,-1,1,2"},
    {GROUP_CENTRAL, "central 4 with centre", 4, "-2:2"},
    {GROUP_CENTRAL, "central 6", 6, central_6},
    {GROUP_CENTRAL, "central 6 with centre", 6, "-3:3"},
    {GROUP_CENTRAL, "central 8", 8, "-4:-1,1:4"},
    {GROUP_CENTRAL, "central 8 with centre", 8, "-4:4"},
    {GROUP_FORWARD, "forward 1", 1, "0:1"},
    {GROUP_FORWARD, "forward 2", 2, "0:2"},
    {GROUP_FORWARD, "forward 3", 3, "0:3"},
    {GROUP_FORWARD, "forward 4", 4, "0:4"},
    {GROUP_FORWARD, "forward 5", 5, "0:5"},
    {GROUP_FORWARD, "forward 6", 6, "0:6"},
    {GROUP_UNUSUAL, "offsets -3,-1,1,3", 4, "-3,-1,1,3"},
    {GROUP_UNUSUAL, "offsets -3,-2,-1,1", 3, "-3,-2,-1,1"},
};

typedef struct planner {
    experiments *x;
    uint64_t seed;
    uint64_t series; /* of the next experiment */
    bool trains_tableaux;
    evs_status status; /* the first failure sticks */
    evs_error *error;
} planner;

static void cut_short(const experiments *x, experiment *e) {
    if (x->max_generations && x->max_generations < e->evolution.plan.max_generations)
        e->evolution.plan.max_generations = x->max_generations;
}

/* Every experiment uses the seed as it is, so `evolve` with the same settings repeats any of them. One that
 * is not needed still takes up its series, so that the others keep theirs in a checkpoint. */
static void add(planner *p, experiment e, evs_evolution settings, size_t runs) {
    experiment_list *list = &p->x->list;
    e.derivative = 1;
    e.evolution = (evolution){.seed = p->seed, .runs = runs, .series = p->series++};
    settings.size = sizeof settings;
    if (p->status != EVS_OK || !(p->x->groups & GROUP_BIT(e.group)) ||
        (e.stages && e.stages < 6 && !p->trains_tableaux))
        return;
    p->status = experiments_add(list, &e, &settings, p->error);
    cut_short(p->x, &list->all[list->count - 1]);
}

static void add_tableau(planner *p, experiment_group group, size_t stages) {
    const bool published = group == GROUP_TABLEAUX;
    add(p,
        (experiment){.group = group,
                     .label = stages == 6   ? "6 stages"
                              : stages == 4 ? "4 stages"
                                            : "3 stages",
                     .order = stages == 6 ? 5 : stages,
                     .stages = stages,
                     .refines = published && p->trains_tableaux},
        (evs_evolution){.strategy = published ? NULL : "shade",
                        .keep_history = published && stages == 6 && p->x->parts & PART_SENSITIVITY},
        p->x->runs ? p->x->runs : ORDER_RUNS);
}

static void add_central_6(planner *p, experiment_group group, sampling where, size_t population) {
    where.function = where.function ? where.function : target_at(0);
    add(p,
        (experiment){
            .group = group, .label = "central 6", .order = 6, .offsets = central_6, .sampling = where},
        (evs_evolution){.population = population}, p->x->repeats);
}

static void add_tableau_populations(planner *p) {
    for (size_t i = 0; i < p->x->rk_populations.count; i++)
        add(p, (experiment){.group = GROUP_TABLEAU_POPULATION, .label = "6 stages", .order = 5, .stages = 6},
            (evs_evolution){.population = (size_t)p->x->rk_populations.at[i],
                            .max_generations = SENSITIVITY_GENERATIONS,
                            .stall = SENSITIVITY_STALL},
            p->x->repeats);
}

static void add_stencil_sensitivity(planner *p) {
    const experiments *x = p->x;
    for (size_t i = 0; target_at(i) && i < MOST_TARGETS; i++)
        add_central_6(p, GROUP_SHAPE, (sampling){.function = target_at(i), .points = STENCIL_POINTS}, 0);
    for (size_t i = 0; i < COUNT_OF(amplitudes); i++)
        add_central_6(p, GROUP_AMPLITUDE,
                      (sampling){.points = STENCIL_POINTS, .amplitude = amplitudes[i] / target_at(0)->height},
                      0);
    for (size_t i = 0; i < x->populations.count; i++)
        add_central_6(p, GROUP_STENCIL_POPULATION, (sampling){.points = POPULATION_POINTS},
                      (size_t)x->populations.at[i]);
    for (size_t h = 0; h < x->steps.count; h++)
        for (size_t n = 0; n < x->points.count; n++) {
            sampling where = {.points = (size_t)x->points.at[n], .step = x->steps.at[h]};
            add_central_6(p, GROUP_STRETCHED, where, 0);
            where.unstretched = true;
            add_central_6(p, GROUP_UNSTRETCHED, where, 0);
        }
}

static void add_training(planner *p, bool shade) {
    add_tableau(p, shade ? GROUP_SHADE_TABLEAUX : GROUP_TABLEAUX, 4);
    add_tableau(p, shade ? GROUP_SHADE_TABLEAUX : GROUP_TABLEAUX, 3);
    for (const struct trained *row = trained; row < trained + COUNT_OF(trained); row++)
        add(p,
            (experiment){.group = shade ? GROUP_SHADE_WEIGHTS : row->group,
                         .label = row->label,
                         .order = row->order,
                         .offsets = row->offsets,
                         .centre_added = strstr(row->label, "centre"),
                         .sampling = {.function = target_at(0),
                                      .points = row->offsets ? STENCIL_POINTS : ADAMS_POINTS}},
            (evs_evolution){.strategy = shade ? "shade" : NULL}, p->x->runs ? p->x->runs : TRAINING_RUNS);
}

/* The same sweep of a stencil and of a tableau. */
static evs_status read_sweeps(cell_grid grids[TRIED_PROBLEMS], const char *const *varied, evs_error *error) {
    TRY(grid_from_lists(&grids[0], "fd", (const char *const[]){"central=6", "points=200", NULL}, varied,
                        error));
    return grid_from_lists(&grids[1], "rk", (const char *const[]){"stages=4", NULL}, varied, error);
}

static void add_sweeps(planner *p, cell_grid grids[TRIED_PROBLEMS], experiment_group group, uint64_t series) {
    experiments *x = p->x;
    const size_t runs =
        x->repeats * (group == GROUP_RESEED ? RESEED_RUNS_PER_REPEAT : CONTROL_RUNS_PER_REPEAT);
    for (size_t i = 0; i < TRIED_PROBLEMS && p->status == EVS_OK && x->groups & GROUP_BIT(group); i++) {
        const size_t first = x->list.count;
        const experiment base = {
            .group = group,
            .label = i ? "4 stages" : "central 6",
            .evolution = {.seed = p->seed, .runs = runs, .series = series + i * grids[0].count}};
        p->status = grid_pose(&grids[i], &base, &x->list, p->error);
        for (size_t k = first; k < x->list.count; k++)
            cut_short(x, &x->list.all[k]);
    }
}

evs_status experiments_plan(experiments *x, uint64_t seed, evs_error *error) {
    TRY(read_sweeps(x->controls, (const char *const[]){"f0=0.1,0.6,1", "cr0=0,0.25,1", NULL}, error));
    TRY(read_sweeps(x->reseeding, (const char *const[]){"reseed=0,5,10,20", NULL}, error));
    TRY(experiments_reserve(&x->list,
                            2 * (3 + COUNT_OF(trained)) + MOST_TARGETS + COUNT_OF(amplitudes) +
                                x->populations.count + x->rk_populations.count +
                                2 * x->steps.count * x->points.count +
                                TRIED_PROBLEMS * (x->controls->count + x->reseeding->count),
                            error));
    planner p = {.x = x, .seed = seed, .error = error};
    const section *each;
    for (size_t i = 0; (each = section_at(i)); i++)
        p.trains_tableaux |= section_is_wanted(each, x) && each->part != PART_SENSITIVITY &&
                             each->groups & GROUP_BIT(GROUP_TABLEAUX);

    add_tableau(&p, GROUP_TABLEAUX, 6);
    if (x->parts & PART_SENSITIVITY)
        add_tableau_populations(&p);
    if (x->parts & (PART_TRAINING | PART_VALIDATION))
        add_training(&p, false);
    if (x->parts & PART_SENSITIVITY)
        add_stencil_sensitivity(&p);
    assert(p.series <= CONTROLS_SERIES);
    add_sweeps(&p, x->controls, GROUP_CONTROLS, CONTROLS_SERIES);
    add_sweeps(&p, x->reseeding, GROUP_RESEED, RESEED_SERIES);
    p.series = SHADE_SERIES;
    add_tableau(&p, GROUP_SHADE_TABLEAUX, 6);
    add_training(&p, true);
    return p.status;
}

void experiments_release(experiments *x) {
    experiments_free(&x->list);
    for (size_t i = 0; i < TRIED_PROBLEMS; i++) {
        grid_free(&x->controls[i]);
        grid_free(&x->reseeding[i]);
    }
}

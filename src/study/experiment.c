#include "study/experiment.h"

#include "base/bounds.h"
#include "base/error.h"
#include "base/settings.h"
#include "base/system.h"
#include "families/multistep/adams.h"
#include "families/runge_kutta/design/refine.h"
#include "families/stencil/stencil.h"
#include "families/weights/trust.h"
#include "search/outcome.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* As `evolve` judges weights: a run that the classical ones beat by more has not found the minimum. */
static const double classical_margin = 1.1;

evs_status experiments_reserve(experiment_list *list, size_t capacity, evs_error *error) {
    *list = (experiment_list){.all = calloc(capacity, sizeof *list->all), .capacity = capacity};
    return list->all ? EVS_OK : OUT_OF_MEMORY(error);
}

void experiments_free(experiment_list *list) {
    for (experiment *e = list->all; e < list->all + list->count; e++) {
        evolution_free(&e->evolution);
        evolution_free(&e->refined);
        if (!e->borrows_training)
            training_free(&e->training);
        order_problem_free(&e->conditions);
        samples_free(&e->own_samples);
        evs_scheme_free(e->classical);
    }
    free(list->all);
}

static bool same_words(const char *first, const char *second) {
    return first && second ? strcmp(first, second) == 0 : first == second;
}

/* A file is read once, as it may be a pipe. */
static evs_status load_samples(const experiment_list *list, experiment *e, evs_error *error) {
    const experiment *first = list->all;
    while (!same_words(first->samples_path, e->samples_path))
        first++;
    if (first == e)
        TRY(samples_load(e->samples_path, &e->own_samples, error));
    e->measured = &first->own_samples;
    e->sampling.points = e->measured->count;
    e->sampling.step = e->measured->step;
    return EVS_OK;
}

static evs_status find_classical(experiment *e, evs_error *error) {
    if (e->offsets) {
        numbers offsets = {0};
        evs_status status = offsets_parse(&offsets, e->offsets, "offsets", error);
        if (status == EVS_OK)
            status = offsets_check_derivative(&offsets, e->derivative, error);
        if (status == EVS_OK)
            e->classical = classical_stencil(&offsets, NULL, e->derivative, NULL);
        numbers_free(&offsets);
        TRY(status);
    } else {
        TRY(settings_check("steps", e->order, 1, MAX_AB_STEPS, error));
        e->classical = classical_adams_bashforth(e->order);
    }
    return e->classical ? EVS_OK : OUT_OF_MEMORY(error);
}

evs_status experiments_add(experiment_list *list, const experiment *asked, const evs_evolution *settings,
                           evs_error *error) {
    assert(list->count < list->capacity);
    experiment *e = &list->all[list->count++];
    *e = *asked;
    if (e->stages) {
        TRY(order_problem_start(&e->conditions, e->stages, e->order, error));
        return plan_read(&e->evolution.plan, &e->conditions.problem, order_problem_sizes(e->order), settings,
                         error);
    }
    TRY(find_classical(e, error));
    if (e->samples_path)
        TRY(load_samples(list, e, error));
    const size_t weights = weights_of(e->classical)->count;
    e->training.problem = training_problem(e->sampling.points, weights);
    return plan_read(&e->evolution.plan, &e->training.problem, training_sizes(weights), settings, error);
}

static bool same_training(const experiment *a, const experiment *b) {
    const sampling *here = &a->sampling, *there = &b->sampling;
    return here->points == there->points && here->step == there->step && here->function == there->function &&
           here->amplitude == there->amplitude && here->unstretched == there->unstretched &&
           a->measured == b->measured && a->derivative == b->derivative && a->stages == b->stages &&
           (a->offsets || a->order == b->order) && same_words(a->offsets, b->offsets);
}

static const experiment *first_on_problem(const experiment_list *list, const experiment *e) {
    const experiment *first = list->all;
    while (!same_training(first, e))
        first++;
    return first;
}

static evs_status make_training(const experiment_list *list, experiment *e, session *s, evs_error *error) {
    training *t = &e->training;
    if (e->borrows_training) {
        *t = first_on_problem(list, e)->training;
        return EVS_OK;
    }
    const numbers *offsets = offsets_of(e->classical);
    if (e->measured)
        return e->offsets ? measured_stencil(t, e->measured, offsets, e->derivative)
                          : measured_adams(t, e->measured, e->order);
    return e->offsets ? training_for_stencil(t, s, &e->sampling, offsets, e->derivative, error)
                      : training_for_adams(t, s, &e->sampling, e->order, error);
}

evs_status experiments_prepare(experiment_list *list, session *s, const experiment **refused,
                               evs_error *error) {
    /* Tables and records are all kept at once, while populations come and go. */
    double kept = 0, passing = 0;
    for (experiment *e = list->all; e < list->all + list->count; e++) {
        e->borrows_training = e->classical && first_on_problem(list, e) != e;
        if (e->classical && !e->borrows_training)
            kept += training_bytes(e->sampling.points, weights_of(e->classical)->count);
        kept += (e->refines ? 2.0 : 1.0) * (double)e->evolution.runs *
                (double)run_record_bytes(&e->evolution.plan);
        evolution on_all_threads = e->evolution;
        on_all_threads.runs = list->count > 1 ? s->threads_allowed : e->evolution.runs;
        passing = fmax(passing, evolution_bytes(s, &on_all_threads));
    }
    TRY(system_check_memory(kept + passing, error));
    for (experiment *e = list->all; e < list->all + list->count; e++) {
        const evs_status status = e->classical ? make_training(list, e, s, error) : EVS_OK;
        if (status == EVS_BAD_INPUT && refused)
            *refused = e;
        TRY(status);
    }
    for (experiment *e = list->all; e < list->all + list->count; e++)
        TRY(evolution_expect(s, &e->evolution, error));
    return EVS_OK;
}

static double longest_run(const evolution *e) {
    return run_generation_cost(&e->plan) * (double)e->plan.max_generations;
}

static int by_length(const void *first, const void *second) {
    const evolution *a = first, *b = second;
    if (longest_run(a) != longest_run(b))
        return longest_run(a) > longest_run(b) ? -1 : 1;
    return (a->series > b->series) - (a->series < b->series);
}

double experiments_work(const experiment_list *list, unsigned groups) {
    double work = 0;
    for (const experiment *e = list->all; e < list->all + list->count; e++)
        if (groups & GROUP_BIT(e->group))
            work += (double)e->evolution.runs * longest_run(&e->evolution);
    return work;
}

static evs_status conclude(experiment *e, session *s, evs_error *error) {
    for (size_t run = 0; run < e->evolution.runs; run++) {
        const uint64_t stop = evolution_record(&e->evolution, run)->stop;
        if (stop == STOP_NOT_STARTED || stop == STOP_INTERRUPTED)
            return EVS_OK;
    }
    if (e->refines && !session_stopped(s))
        TRY(rk_refine_runs(s, &e->evolution, e->stages, e->order, &e->refined, error));
    e->finished = !e->refines || !session_stopped(s);
    if (e->evolution.plan.target > 0)
        e->success_level = e->evolution.plan.target;
    else if (e->stages)
        e->success_level = ROUNDING_LEVEL;
    else
        e->success_level = classical_margin *
                           trust_of_best_run(&e->training, &e->evolution, e->classical).classical_residual;
    return EVS_OK;
}

evs_status experiments_run(experiment_list *list, session *s, unsigned groups, evs_error *error) {
    /* The copies share their records with the originals. */
    evolution *queue = calloc(list->count + 1, sizeof *queue);
    if (!queue)
        return OUT_OF_MEMORY(error);
    size_t count = 0;
    for (const experiment *e = list->all; e < list->all + list->count; e++)
        if (groups & GROUP_BIT(e->group))
            queue[count++] = e->evolution;
    qsort(queue, count, sizeof *queue, by_length);
    evs_status status = count ? evolution_work(s, queue, count, error) : EVS_OK;
    free(queue);
    for (experiment *e = list->all; status == EVS_OK && e < list->all + list->count; e++)
        if (groups & GROUP_BIT(e->group))
            status = conclude(e, s, error);
    return status;
}

void experiments_add_performance(const experiment_list *list, const session *s, evs_result *result) {
    double evaluations = 0, point_evaluations = 0;
    for (const experiment *e = list->all; e < list->all + list->count; e++)
        for (size_t run = 0; run < e->evolution.runs; run++) {
            const double own = (double)evolution_record(&e->evolution, run)->evaluations;
            evaluations += own;
            point_evaluations += own * (double)e->evolution.plan.problem->points;
        }
    outcome_add_performance(result, s, evaluations, point_evaluations);
}

const experiment *experiments_next(const experiment_list *list, unsigned group, const experiment *after) {
    for (const experiment *e = after ? after + 1 : list->all; e < list->all + list->count; e++)
        if (e->group == group)
            return e;
    return NULL;
}

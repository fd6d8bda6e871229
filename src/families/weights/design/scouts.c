#include "families/weights/design/scouts.h"

evs_status scouts_run(scouts *all, session *s, strategy_sizes sizes, evs_error *error) {
    const size_t runs = s->settings.runs;
    all->parties[SCOUTS_PUBLISHED] =
        (evolution){.plan = plan_of(&all->problem, &published_strategy, sizes.published),
                    .seed = s->settings.seed,
                    .runs = runs,
                    .series = SCOUTS_PUBLISHED};
    all->parties[SCOUTS_SHADE] = (evolution){.plan = plan_of(&all->problem, &shade_strategy, sizes.shade),
                                             .seed = s->settings.seed,
                                             .runs = (runs + 1) / 2,
                                             .series = SCOUTS_SHADE};
    /* SHADE's plan has no lines, so that a checkpoint with published runs alone resumes too. */
    plan_describe(&all->parties[SCOUTS_PUBLISHED].plan, s);
    const evs_status status = evolution_run(s, all->parties, SCOUT_PARTIES, error);
    all->problem.data = NULL;
    return status;
}

const run_record *scouts_record(const scouts *all, size_t run) {
    for (const evolution *e = all->parties; e < all->parties + SCOUT_PARTIES && e->records; e++) {
        if (run < e->runs)
            return evolution_record(e, run);
        run -= e->runs;
    }
    return NULL;
}

void scouts_free(scouts *all) {
    for (size_t party = 0; party < SCOUT_PARTIES; party++)
        evolution_free(&all->parties[party]);
}

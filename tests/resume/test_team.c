/* The team's protocol, with threads for processes and queues for MPI. */
#include <criterion/criterion.h>
#include <evoscheme/evoscheme.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { RANKS = 3 };

typedef struct letter {
    struct letter *next;
    size_t from, size;
    void *bytes;
} letter;

typedef struct member {
    evs_team team;
    struct member *all;
    pthread_mutex_t lock;
    letter *inbox;
    const char *checkpoint;
    uint64_t seed;
    size_t sent;
    evs_error error;
    evs_status status;
    evs_result *result;
} member;

static int post(void *user, size_t to, const void *bytes, size_t size) {
    member *self = user, *other = &self->all[to];
    letter *l = malloc(sizeof *l);
    *l = (letter){NULL, self->team.rank, size, memcpy(malloc(size), bytes, size)};
    pthread_mutex_lock(&other->lock);
    letter **end = &other->inbox;
    while (*end)
        end = &(*end)->next;
    *end = l;
    pthread_mutex_unlock(&other->lock);
    self->sent++;
    return 0;
}

static void *fetch(void *user, size_t *from, size_t *size) {
    member *self = user;
    pthread_mutex_lock(&self->lock);
    letter *l = self->inbox;
    self->inbox = l ? l->next : NULL;
    pthread_mutex_unlock(&self->lock);
    if (!l)
        return NULL;
    void *bytes = l->bytes;
    *from = l->from;
    *size = l->size;
    free(l);
    return bytes;
}

static void *design(void *user) {
    member *self = user;
    evs_rk_goal goal = EVS_RK_GOAL_DEFAULTS;
    goal.order = 4;
    goal.objective = "error";
    goal.method = "combined";
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.runs = 200;
    search.threads = 2;
    search.seed = self->seed;
    search.checkpoint = self->checkpoint;
    search.team = self->all ? &self->team : NULL;
    self->status = evs_design_rk(&goal, NULL, &search, &self->result, &self->error);
    return NULL;
}

static void design_together(member members[RANKS]) {
    pthread_t threads[RANKS];
    for (size_t i = 0; i < RANKS; i++) {
        members[i].team = (evs_team){.size = sizeof(evs_team),
                                     .rank = i,
                                     .ranks = RANKS,
                                     .send = post,
                                     .receive = fetch,
                                     .user = &members[i]};
        members[i].all = members;
        pthread_mutex_init(&members[i].lock, NULL);
    }
    for (size_t i = 0; i < RANKS; i++)
        cr_assert(pthread_create(&threads[i], NULL, design, &members[i]) == 0);
    for (size_t i = 0; i < RANKS; i++)
        pthread_join(threads[i], NULL);
}

static void expect_all_refused(member members[RANKS], const char *cause) {
    design_together(members);
    for (const member *m = members; m < members + RANKS; m++)
        cr_assert(m->status == EVS_BAD_INPUT && strstr(m->error.message, cause) && !m->result && !m->inbox,
                  "%s", m->error.message);
}

Test(resume_team, what_keeps_one_member_from_starting_is_told_to_all, .timeout = 60) {
    expect_all_refused((member[RANKS]){[2].seed = 7}, "rank 2 differs");
    const member saving = {.checkpoint = "/dev/null"};
    expect_all_refused((member[RANKS]){saving, saving, saving}, "not a regular file");
}

Test(resume_team, every_member_gets_the_result_of_one_process) {
    member alone = {0}, members[RANKS] = {0};
    design(&alone);
    design_together(members);
    const char *expected = evs_result_json(alone.result);
    for (size_t i = 0; i < RANKS; i++) {
        cr_assert(members[i].status == EVS_OK && members[i].sent > 0 && !members[i].inbox);
        cr_assert(strncmp(evs_result_json(members[i].result), expected,
                          (size_t)(strstr(expected, "\"performance\"") - expected)) == 0);
        evs_result_free(members[i].result);
    }
    evs_result_free(alone.result);
}

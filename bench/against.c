#include "bench/against.h"

#include "base/error.h"
#include "base/process.h"
#include "base/statistics.h"
#include "bench/interval.h"
#include "bench/turns.h"

#include <string.h>
#include <unistd.h>

/* A command whose interval leaves the verdict open gets more rounds, a set at a time. */
enum { ROUNDS_A_SET = 12, MOST_ROUNDS = 4 * ROUNDS_A_SET, LINE_BYTES = 4096 };
enum { THEN, NOW };

/* Each takes a tenth of a second or two. A command with `generations` is a whole run of fixed length, and its
 * start-up, as measured by a run of one generation, is taken off. */
static const struct command {
    const char *name, *arguments;
    size_t generations;
} commands[] = {
    {"central6", "evolve fd --central 6", 4000},
    {"ab5", "evolve ab --steps 5", 800},
    {"rk6", "evolve rk --stages 6 --order 5", 8000},
    {"order4-in-6", "evolve rk --stages 6 --order 4", 8000},
    {"order6-in-7", "evolve rk --stages 7 --order 6", 4000},
    {"order6-in-7-shade", "evolve rk --stages 7 --order 6 --strategy shade --population 480", 3000},
    {"design-rk", "design rk --order 7 --stages 9 --threads 1", 0},
    {"design-fd", "design fd --offsets -20:20 --band 2.5 --threads 1", 0},
    {"check", "check feagin10 hairer10 zhang10", 0},
};

enum { COMMANDS = sizeof commands / sizeof *commands };

typedef struct samples {
    double seconds[MOST_ROUNDS], speeds[MOST_ROUNDS];
    size_t count;
    bool closed;
} samples;

static evs_status find_commit(const char *commit, char hash[NAME_BYTES], evs_error *error) {
    text name = {0}, said = {0};
    text_printf(&name, "%s^{commit}", commit);
    process git = {.arguments = (const char *const[]){"git", "rev-parse", "--verify", "--quiet", "--short=12",
                                                      "--end-of-options", text_string(&name), NULL},
                   .folder = EVS_SOURCE_DIR};
    const evs_status status = process_run(&git, &said, error);
    const char *answer = text_string(&said);
    const bool found = status == EVS_OK && answer[strspn(answer, "0123456789abcdef")] == '\n';
    snprintf(hash, NAME_BYTES, "%.*s", (int)strcspn(answer, "\n"), answer);
    text_free(&name);
    text_free(&said);
    if (git.missing)
        return status;
    return found ? EVS_OK : REFUSE(error, "--against: git finds no commit \"%s\" in " EVS_SOURCE_DIR, commit);
}

static evs_status build_commit(const char *hash, char program[LINE_BYTES], evs_error *error) {
    snprintf(program, LINE_BYTES, "%s/against/%s/build/evoscheme", EVS_BUILD_DIR, hash);
    if (access(program, X_OK) != 0)
        fprintf(stderr, "evoscheme-bench: building %s\n", hash);
    const char *const script = EVS_SOURCE_DIR "/bench/build_commit.sh";
    const char *const arguments[] = {script, hash, EVS_BUILD_DIR, EVS_COMPILER_PATH, EVS_C_FLAGS, NULL};
    return process_run(&(process){.arguments = arguments}, NULL, error);
}

/* Leaves exit code 2 of the older program to the caller: that commit lacks the command or an option. */
static evs_status run_both(turn sides[SIDES], const struct command *c, size_t generations, size_t round,
                           evs_error *error) {
    char line[LINE_BYTES];
    if (generations)
        snprintf(line, sizeof line, "%s --runs 1 --threads 1 --max-generations %zu --stall %zu", c->arguments,
                 generations, generations);
    else
        snprintf(line, sizeof line, "%s", c->arguments);
    TRY(turns_take(sides, line, round, error));
    for (size_t side = 0; side < SIDES; side++)
        if (sides[side].exit_code != EVS_OK && (side == NOW || sides[side].exit_code != EVS_BAD_INPUT))
            return FAIL(error, EVS_SYSTEM_ERROR, "exit code %d from %s %s", sides[side].exit_code,
                        sides[side].program, line);
    return EVS_OK;
}

static evs_status add_sample(samples *s, const struct command *c, const char *older, evs_error *error) {
    turn whole[SIDES] = {[THEN] = {.program = older}, [NOW] = {.program = EVS_PROGRAM}};
    turn start_up[SIDES] = {whole[THEN], whole[NOW]};
    TRY(run_both(whole, c, c->generations, s->count, error));
    if (whole[THEN].exit_code == EVS_BAD_INPUT) {
        fprintf(stderr, "evoscheme-bench: left out, since that commit refuses it: %s\n", c->arguments);
        *s = (samples){.closed = true};
        return EVS_OK;
    }
    if (c->generations)
        TRY(run_both(start_up, c, 1, s->count, error));
    const double then = whole[THEN].seconds - start_up[THEN].seconds;
    const double now = whole[NOW].seconds - start_up[NOW].seconds;
    if (!(then > 0 && now > 0))
        return FAIL(error, EVS_SYSTEM_ERROR, "%s took no longer than its start-up", c->arguments);
    s->seconds[s->count] = now;
    s->speeds[s->count++] = then / now;
    if (s->count % ROUNDS_A_SET == 0)
        s->closed = interval_verdict(interval_of_median(s->speeds, s->count)) != VERDICT_UNCLEAR;
    return EVS_OK;
}

static figure summarise(samples *s, const char *name, const char *hash) {
    const quartiles seconds = quartiles_of(s->seconds, s->count);
    const interval speed = interval_of_median(s->speeds, s->count);
    figure f = {.unit = "s",
                .median = seconds.median,
                .spread = (seconds.upper - seconds.lower) / seconds.median,
                .ratio = speed.median,
                .ratio_low = speed.low,
                .ratio_high = speed.high,
                .samples = s->count};
    snprintf(f.name, sizeof f.name, "against/%s", name);
    snprintf(f.yardstick, sizeof f.yardstick, "%s", hash);
    return f;
}

evs_status against_measure(bench *b, const char *commit, report *r) {
    char hash[NAME_BYTES], older[LINE_BYTES];
    TRY(find_commit(commit, hash, &b->error));
    TRY(build_commit(hash, older, &b->error));
    samples *all = bench_keep(b, COMMANDS * sizeof *all, NULL);
    for (size_t round = 0; round < MOST_ROUNDS; round++)
        for (size_t i = 0; i < COMMANDS; i++)
            if (!all[i].closed)
                TRY(add_sample(&all[i], &commands[i], older, &b->error));
    r->machine = b->machine;
    r->machine.threads = 1;
    for (size_t i = 0; i < COMMANDS; i++)
        if (all[i].count) {
            const figure f = summarise(&all[i], commands[i].name, hash);
            TRY(report_add(r, &f, &b->error));
        }
    return r->count ? EVS_OK : REFUSE(&b->error, "commit %s has none of the commands that are timed", hash);
}

evs_status against_judge(const report *r, evs_error *error) {
    const figure *worst = NULL;
    size_t slower = 0;
    for (const figure *f = r->figures; f < r->figures + r->count; f++)
        if (interval_verdict(interval_of_figure(f)) == VERDICT_WORSE) {
            slower++;
            worst = worst && worst->ratio < f->ratio ? worst : f;
        }
    if (!worst)
        return EVS_OK;
    return FAIL(error, EVS_GOAL_NOT_MET, "%s takes %.1f%% longer than at %s; commands that are slower: %zu",
                worst->name, 100 * (1 / worst->ratio - 1), worst->yardstick, slower);
}

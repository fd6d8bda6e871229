#include "bench/runner.h"

#include "base/error.h"
#include "base/statistics.h"
#include "base/system.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct holding {
    void *memory;
    void (*release)(void *);
    struct holding *next;
};

static void *or_exit(void *memory) {
    if (!memory) {
        fputs("evoscheme-bench: memory ran out\n", stderr);
        exit(EVS_SYSTEM_ERROR);
    }
    return memory;
}

void *bench_keep(bench *b, size_t bytes, void (*release)(void *)) {
    struct holding *h = or_exit(malloc(sizeof *h));
    *h = (struct holding){or_exit(system_aligned(bytes)), release, b->holdings};
    b->holdings = h;
    return h->memory;
}

bench_case *bench_add(bench *b, bench_case c, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(c.name, sizeof c.name, format, arguments);
    va_end(arguments);
    c.repeats = b->repeats;
    c.wanted = true;
    if (c.yardstick)
        c.yardstick->is_yardstick = true;
    bench_case **end = &b->cases;
    while (*end)
        end = &(*end)->next;
    *end = bench_keep(b, sizeof c, NULL);
    **end = c;
    return *end;
}

bool bench_check(bench *b, evs_status status) {
    if (b->status == EVS_OK)
        b->status = status;
    return b->status == EVS_OK;
}

static void append(struct series *s, double value) {
    s->at = or_exit(realloc(s->at, (s->count + 1) * sizeof *s->at));
    s->at[s->count++] = value;
}

static double take(bench *b, bench_case *c, bool keep) {
    b->gave_up = false;
    const double value = b->status == EVS_OK ? c->sample(b, c->data) : NAN;
    if (b->status == EVS_OK && !((value > 0 || (value == 0 && c->is_tally)) && isfinite(value)))
        b->status = FAIL(&b->error, EVS_SYSTEM_ERROR, "%s gave the sample %g", c->name, value);
    if (keep) {
        append(&c->values, value);
        c->gave_up += b->gave_up;
    }
    return value;
}

/* A plain yardstick gets its samples from the cases that use it. The two take turns to go first, so that
 * neither always finds the caches cold. */
static void take_pair(bench *b, bench_case *c) {
    b->round = c->values.count;
    bench_case *y = c->yardstick;
    if (!y) {
        if (!c->is_yardstick)
            take(b, c, true);
        return;
    }
    const bool yardstick_first = b->round % 2 == 0;
    const double early = yardstick_first ? take(b, y, !y->yardstick) : 0;
    const double value = take(b, c, true);
    const double measure = yardstick_first ? early : take(b, y, !y->yardstick);
    const double ratio = strcmp(c->unit, "s") == 0 ? measure / value : value / measure;
    append(&c->ratios, ratio * (c->ratio_scale > 0 ? c->ratio_scale : 1));
}

evs_status bench_measure(bench *b) {
    const bool watched = isatty(STDERR_FILENO);
    size_t rounds = 0;
    for (const bench_case *c = b->cases; c; c = c->next)
        if (c->wanted && c->repeats > rounds)
            rounds = c->repeats;
    for (size_t round = 0; round < rounds && b->status == EVS_OK; round++) {
        if (watched)
            fprintf(stderr, "\rround %zu of %zu", round + 1, rounds);
        take(b, &b->gauge, true);
        /* Cases with fewer repeats are spread over the whole time. */
        for (bench_case *c = b->cases; c; c = c->next)
            if (c->wanted && (round + 1) * c->repeats / rounds > round * c->repeats / rounds)
                take_pair(b, c);
    }
    if (watched)
        fputs("\r\033[K", stderr);
    return b->status;
}

static double median_of(const struct series *s, double *spread) {
    const quartiles q = quartiles_of(s->at, s->count);
    *spread = q.median > 0 ? (q.upper - q.lower) / q.median : 0;
    return q.median;
}

static figure summarise(const bench_case *c) {
    /* For normal noise, the standard error of a median is this times the interquartile range over root n. */
    const double error_of_median = 0.93;
    figure f = {.ratio = 1,
                .target = c->target,
                .samples = c->values.count,
                .gave_up = c->gave_up,
                .own_kernels = c->own_kernels,
                .tolerance = c->tolerance};
    snprintf(f.name, sizeof f.name, "%s", c->name);
    snprintf(f.unit, sizeof f.unit, "%s", c->unit);
    f.median = median_of(&c->values, &f.spread);
    double spread;
    if (c->yardstick) {
        snprintf(f.yardstick, sizeof f.yardstick, "%s", c->yardstick->name);
        f.ratio = median_of(&c->ratios, &spread);
        f.ratio_error = error_of_median * spread / sqrt((double)c->ratios.count);
    }
    f.disturbed = c->control && median_of(&c->control->ratios, &spread) < c->control->target;
    return f;
}

evs_status bench_report(bench *b, report *r) {
    report_free(r);
    if (!b->cases)
        return REFUSE(&b->error, "nothing to measure; ./run bench --peers installs the peers");
    r->machine = b->machine;
    r->machine.core_gauge = summarise(&b->gauge).median;
    for (const bench_case *c = b->cases; c; c = c->next) {
        const figure f = summarise(c);
        TRY(report_add(r, &f, &b->error));
    }
    return EVS_OK;
}

void bench_free(bench *b) {
    free(b->gauge.values.at);
    for (bench_case *c = b->cases; c; c = c->next) {
        free(c->values.at);
        free(c->ratios.at);
    }
    for (struct holding *h = b->holdings, *next; h; h = next) {
        next = h->next;
        if (h->release)
            h->release(h->memory);
        free(h->memory);
        free(h);
    }
}

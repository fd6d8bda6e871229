#include "bench/program.h"

#include "base/error.h"
#include "base/process.h"
#include "base/system.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_WORDS = 64, LINE_BYTES = 4096 };

static bool run_line(bench *b, const char *program, char *line, text *output) {
    const char *words[MOST_WORDS + 1] = {program};
    size_t count = 1;
    char *rest = NULL;
    for (char *word = strtok_r(line, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        if (count == MOST_WORDS)
            return bench_check(b, REFUSE(&b->error, "too many arguments for %s", program));
        words[count++] = word;
    }
    return bench_check(
        b, process_run(&(process){.arguments = words, .folder = EVS_BUILD_DIR}, output, &b->error));
}

double program_time(bench *b, json_t **document, const char *format, ...) {
    char given[LINE_BYTES];
    char line[LINE_BYTES + sizeof " --json"];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(given, sizeof given, format, arguments);
    va_end(arguments);
    snprintf(line, sizeof line, "%s --json", given);
    text output = {0};
    const double start = system_seconds();
    const bool ran = run_line(b, EVS_PROGRAM, line, &output);
    const double seconds = system_seconds() - start;
    if (document) {
        *document = json_loads(text_string(&output), 0, NULL);
        if (ran && !*document)
            bench_check(b, FAIL(&b->error, EVS_SYSTEM_ERROR, "evoscheme %s printed no JSON", given));
    }
    text_free(&output);
    return seconds;
}

static const char *peer_path(const char *program, char path[LINE_BYTES]) {
    snprintf(path, LINE_BYTES, "%s/peers/%s", EVS_BUILD_DIR, program);
    return path;
}

bool peer_is_installed(const char *program) {
    char path[LINE_BYTES];
    return access(peer_path(program, path), X_OK) == 0;
}

const peer *peer_at(size_t index) {
    static const peer peers[] = {{"pagmo", "de"}, {"pagmo", "sade"}, {"scipy", "vectorized"}};
    for (size_t i = 0; i < sizeof peers / sizeof *peers; i++)
        if (peer_is_installed(peers[i].program) && index-- == 0)
            return &peers[i];
    return NULL;
}

timed_run peer_time(bench *b, const char *program, const char *format, ...) {
    char path[LINE_BYTES];
    char line[LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    text output = {0};
    double fields[3] = {NAN, NAN, NAN};
    run_line(b, peer_path(program, path), line, &output);
    const char *next = text_string(&output);
    for (size_t i = 0; i < 3 && b->status == EVS_OK; i++) {
        char *end;
        fields[i] = strtod(next, &end);
        if (end == next || (i == 0 && !(fields[0] > 0)))
            bench_check(b,
                        FAIL(&b->error, EVS_SYSTEM_ERROR, "%s did not print its time and two counts", path));
        next = end;
    }
    text_free(&output);
    return (timed_run){fields[0], fields[1], fields[2]};
}

timed_run peer_run(bench *b, const peer *p, const workload *w, uint64_t seed) {
    return peer_time(b, p->program, "%s %s %zu %zu %llu %.17g", p->algorithm, w->name, w->population,
                     w->generations, (unsigned long long)seed, w->problem.target);
}

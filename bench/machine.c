#include "bench/machine.h"

#include "base/process.h"
#include "kernels/kernels.h"

#include <omp.h>
#include <string.h>

/* The first value under that key in /proc/cpuinfo, or an empty string. */
static const char *cpu_fact(const char *key, char value[NAME_BYTES]) {
    value[0] = '\0';
    FILE *file = fopen("/proc/cpuinfo", "r");
    if (!file)
        return value;
    char line[4096];
    while (!value[0] && fgets(line, sizeof line, file))
        if (strncmp(line, key, strlen(key)) == 0)
            sscanf(line + strlen(key), " : %127[^\n]", value);
    fclose(file);
    return value;
}

/* Virtual machines give many generations one name, so the family and model are part of it. */
static void describe_cpu(machine *m) {
    char name[NAME_BYTES], family[NAME_BYTES], model[NAME_BYTES];
    if (cpu_fact("cpu family", family)[0])
        snprintf(m->cpu, sizeof m->cpu, "%.80s (family %.8s, model %.8s)", cpu_fact("model name", name),
                 family, cpu_fact("model", model));
    else if (cpu_fact("CPU part", model)[0])
        snprintf(m->cpu, sizeof m->cpu, "Arm (implementer %.8s, part %.8s)",
                 cpu_fact("CPU implementer", family), model);
    m->intel = strcmp(cpu_fact("vendor_id", name), "GenuineIntel") == 0;
}

static void ask_git(const char *const *arguments, char answer[NAME_BYTES]) {
    text output = {0};
    process_run(&(process){.arguments = arguments, .folder = EVS_SOURCE_DIR}, &output, NULL);
    const char *said = text_string(&output);
    snprintf(answer, NAME_BYTES, "%.*s", (int)strcspn(said, "\n"), said);
    text_free(&output);
}

machine machine_describe(void) {
    machine m = {.compiler = EVS_COMPILER, .threads = (size_t)omp_get_max_threads()};
    snprintf(m.kernels, sizeof m.kernels, "%s", kernels_find(NULL)->name);
    describe_cpu(&m);
    char changes[NAME_BYTES];
    ask_git((const char *const[]){"git", "rev-parse", "--short=12", "HEAD", NULL}, m.commit);
    ask_git((const char *const[]){"git", "--no-optional-locks", "status", "--porcelain", "-uno", NULL},
            changes);
    m.dirty = changes[0];
    return m;
}

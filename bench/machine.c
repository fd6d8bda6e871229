#include "bench/machine.h"

#include "base/process.h"
#include "base/system.h"
#include "kernels/kernels.h"

#include <omp.h>
#include <string.h>

/* Virtual machines give many generations one name, so the family and model are part of it. */
static void describe_cpu(machine *m) {
    char name[SYSTEM_FACT_BYTES], family[SYSTEM_FACT_BYTES], model[SYSTEM_FACT_BYTES];
    system_processor(name);
    if (system_processor_fact("cpu family", family) && system_processor_fact("model", model))
        snprintf(m->cpu, sizeof m->cpu, "%.80s (family %.8s, model %.8s)", name, family, model);
    else if (system_processor_fact("CPU implementer", family) && system_processor_fact("CPU part", model))
        snprintf(m->cpu, sizeof m->cpu, "Arm (implementer %.8s, part %.8s)", family, model);
    m->intel = system_processor_fact("vendor_id", name) && strcmp(name, "GenuineIntel") == 0;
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

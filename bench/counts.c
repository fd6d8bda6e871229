#include "bench/counts.h"

#include "base/error.h"
#include "base/file.h"
#include "base/process.h"
#include "kernels/kernels.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PATH_BYTES = 4096 };

/* These keep the cost of memory from hanging on the state of the heap. Fast bins are emptied now and then at
 * a cost, and Valgrind counts a `rep` instruction once for each byte. */
static const char glibc_settings[] = "GLIBC_TUNABLES=glibc.malloc.mxfast=0"
                                     ":glibc.cpu.x86_rep_stosb_threshold=0x7fffffff"
                                     ":glibc.cpu.x86_rep_movsb_threshold=0x7fffffff";

/* The build that ./run installs, whichever one the system prefers. */
static const char openblas_folder[] = "LD_LIBRARY_PATH=/usr/lib/x86_64-linux-gnu/openblas-openmp";

/* Valgrind shows a program the same Haswell, with the same caches, on any processor that has AVX2. So glibc,
 * GMP and OpenBLAS choose the same code everywhere. The environment is replaced, since it could still change
 * that choice or the number of threads, and symbols are bound before anything is counted. Reading the
 * memory limit is left out, since it costs more on a machine with more mounts. */
static evs_status run_counted_copy(const char *folder, text *names, evs_error *error) {
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "PATH=%s", getenv("PATH") ? getenv("PATH") : "/usr/bin");
    const char *const program = EVS_BUILD_DIR "/evoscheme-bench";
    const char *const arguments[] = {"env",
                                     "-i",
                                     path,
                                     glibc_settings,
                                     openblas_folder,
                                     "LD_BIND_NOW=1",
                                     "OMP_NUM_THREADS=1",
                                     "OPENBLAS_NUM_THREADS=1",
                                     "OPENBLAS_CORETYPE=Haswell",
                                     "valgrind",
                                     "--quiet",
                                     "--tool=callgrind",
                                     "--vgdb=no",
                                     "--dump-before=counts_mark",
                                     "--toggle-collect=system_cgroup_memory",
                                     "--collect-atstart=yes",
                                     "--callgrind-out-file=count",
                                     program,
                                     COUNTED_ARGUMENT,
                                     NULL};
    return process_run(&(process){.arguments = arguments, .folder = folder}, names, error);
}

/* Callgrind numbers its files from 1. */
static const char *dump_path(const char *folder, size_t number, char path[PATH_BYTES]) {
    snprintf(path, PATH_BYTES, "%s/count.%zu", folder, number);
    return path;
}

static evs_status read_count(const char *path, double *count, evs_error *error) {
    static const char key[] = "\nsummary: ";
    text dump = {0};
    const evs_status status = file_read(path, MOST_REPORT_BYTES, &dump, error);
    const char *line = strstr(text_string(&dump), key);
    *count = line ? strtod(line + strlen(key), NULL) : 0;
    text_free(&dump);
    if (status != EVS_OK || !(*count > 0))
        return FAIL(error, EVS_SYSTEM_ERROR, "Valgrind left no count in %s", path);
    return EVS_OK;
}

static evs_status read_counts(report *r, const char *folder, const char *names, evs_error *error) {
    for (const char *end; (end = strchr(names, '\n')); names = end + 1) {
        figure f = {.unit = COUNT_UNIT, .ratio = 1, .samples = 1};
        snprintf(f.name, sizeof f.name, "%.*s", (int)(end - names), names);
        /* The odd files hold what was done between the pieces of work. */
        char path[PATH_BYTES];
        TRY(read_count(dump_path(folder, 2 * r->count + 2, path), &f.median, error));
        TRY(report_add(r, &f, error));
    }
    return EVS_OK;
}

static void remove_dumps(const char *folder) {
    char path[PATH_BYTES];
    for (size_t number = 1; unlink(dump_path(folder, number, path)) == 0;)
        number++;
    snprintf(path, sizeof path, "%s/count", folder);
    unlink(path);
    rmdir(folder);
}

evs_status counts_measure(bench *b, report *r) {
    if (!kernels_find("avx2"))
        return FAIL(&b->error, EVS_SYSTEM_ERROR, "--counts needs a processor with AVX2 and FMA");
    char folder[] = EVS_BUILD_DIR "/bench-counts-XXXXXX";
    if (!mkdtemp(folder))
        return FAIL(&b->error, EVS_SYSTEM_ERROR, "cannot create %s: %s", folder, strerror(errno));
    r->machine = b->machine;
    r->machine.threads = 1;
    snprintf(r->machine.kernels, sizeof r->machine.kernels, "avx2");
    text names = {0};
    evs_status status = run_counted_copy(folder, &names, &b->error);
    if (status == EVS_OK)
        status = read_counts(r, folder, text_string(&names), &b->error);
    text_free(&names);
    remove_dumps(folder);
    return status;
}

__attribute__((noinline)) void counts_mark(void) {
    __asm__ volatile("" ::: "memory");
}

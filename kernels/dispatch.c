/* Chooses a kernel set at run time. This file is compiled for the plainest processor. */
#include "kernels.h"

#include <string.h>

extern const kernel_set kernel_table_avx512, kernel_table_avx2, kernel_table_neon, kernel_table_portable;

static bool always(void) {
    return true;
}

#if defined(__x86_64__)
static bool has_avx2(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

static bool has_avx512(void) {
    return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
}
#endif

static const struct {
    const kernel_set *set;
    bool (*supported)(void);
} candidates[] = {
#if defined(__x86_64__)
    {&kernel_table_avx512, has_avx512},
    {&kernel_table_avx2, has_avx2},
#elif defined(__aarch64__)
    {&kernel_table_neon, always},
#endif
    {&kernel_table_portable, always},
};

const kernel_set *kernels_available(size_t index) {
    for (size_t i = 0; i < sizeof candidates / sizeof candidates[0]; i++)
        if (candidates[i].supported() && index-- == 0)
            return candidates[i].set;
    return NULL;
}

bool kernels_emulate_fma(const kernel_set *set) {
#if defined(__x86_64__)
    return set == &kernel_table_portable && !__builtin_cpu_supports("fma");
#else
    (void)set;
    return false;
#endif
}

const kernel_set *kernels_find(const char *name) {
    bool fastest = !name || strcmp(name, "auto") == 0;
    const kernel_set *set = NULL;
    for (size_t i = 0; (set = kernels_available(i)) != NULL; i++)
        if (fastest || strcmp(set->name, name) == 0)
            break;
    return set;
}

#include "base/host.h"

#include <mpfr.h>

host_state host_enter(void) {
    const host_state saved = {
        .least_exponent = mpfr_get_emin(), .most_exponent = mpfr_get_emax(), .flags = mpfr_flags_save()};
    mpfr_set_emin(MPFR_EMIN_DEFAULT);
    mpfr_set_emax(MPFR_EMAX_DEFAULT);
    return saved;
}

void host_leave(const host_state *saved) {
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    mpfr_set_emin(saved->least_exponent);
    mpfr_set_emax(saved->most_exponent);
    mpfr_flags_restore(saved->flags, MPFR_FLAGS_ALL);
}

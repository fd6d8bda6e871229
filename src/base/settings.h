/* Reading the callers' settings structs, which may come from an older or a newer release. */
#ifndef BASE_SETTINGS_H
#define BASE_SETTINGS_H

#include "base/error.h"

#include <stddef.h>

/* Lays the members that the caller knows over `settings`, which holds the defaults. `given` may be NULL. */
evs_status settings_read(void *settings, const void *given, evs_error *error);

/* Refuses a value outside [least, most], naming it. Inline, so that static analysis learns the range. */
static inline evs_status settings_check(const char *name, size_t value, size_t least, size_t most,
                                        evs_error *error) {
    if (value < least || value > most)
        return REFUSE(error, "%s must be from %zu to %zu, not %zu", name, least, most, value);
    return EVS_OK;
}

#endif

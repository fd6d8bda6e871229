/* Reading the callers' settings structs, which may come from an older or a newer release. */
#ifndef BASE_SETTINGS_H
#define BASE_SETTINGS_H

#include <evoscheme/status.h>
#include <stddef.h>

/* Lays the members that the caller knows over `settings`, which holds the defaults. `given` may be NULL. */
evs_status settings_read(void *settings, const void *given, evs_error *error);

/* Refuses a value outside [least, most], naming it. */
evs_status settings_check(const char *name, size_t value, size_t least, size_t most, evs_error *error);

#endif

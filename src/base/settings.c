#include "base/settings.h"

#include "base/error.h"

#include <string.h>

evs_status settings_read(void *settings, const void *given, evs_error *error) {
    if (!given)
        return EVS_OK;
    const size_t ours = *(size_t *)settings;
    const size_t theirs = *(const size_t *)given;
    if (theirs <= sizeof theirs)
        return REFUSE(error, "a settings struct has no size: start it from its EVS_..._DEFAULTS initialiser");
    if (theirs > ours)
        return REFUSE(error, "a settings struct comes from a newer release than this library, %s",
                      evs_version());
    memcpy(settings, given, theirs);
    *(size_t *)settings = ours;
    return EVS_OK;
}

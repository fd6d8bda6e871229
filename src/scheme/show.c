/* A scheme on its own, as a result. */
#include "base/host.h"
#include "scheme/family.h"

evs_status evs_scheme_show(const evs_scheme *scheme, evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    if (!scheme)
        return REFUSE(error, "there is no scheme to show");
    evs_scheme *copy = scheme_copy(scheme);
    evs_result *shown = copy ? result_new(copy) : NULL;
    if (shown)
        scheme->family->print(&shown->report, scheme);
    return result_finish(shown, EVS_OK, result, error);
}

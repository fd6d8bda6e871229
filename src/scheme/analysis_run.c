/* The passes of an analysis, in their order. Each adds its findings through analysis.h. */
#include "scheme/analysis.h"

#include "scheme/family.h"
#include "scheme/spectrum/step.h"

evs_status analysis_run(analysis *found, const evs_scheme *scheme, const analysis_rules *rules,
                        evs_error *error) {
    analysis_start(found);
    const rounding r = rounding_of(scheme, rules);
    const completed done =
        scheme->family->analyse(scheme, &r, found) &&
        (!r.rules.spectrum || !scheme->family->amplify || step_analyse(scheme, &r, found)) &&
        (!r.rules.find_suspects || found->suspects_are_known ||
         scheme->family->find_typos(scheme, &r, found));
    if (stop_happened(r.rules.stop))
        return FAIL(error, EVS_INTERRUPTED, "interrupted");
    return done && !found->failed && !found->details.failed ? EVS_OK : OUT_OF_MEMORY(error);
}

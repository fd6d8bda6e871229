/* From a successful attempt to printed digits that the separate code of `check` confirms. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_CERTIFICATE_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_CERTIFICATE_H

#include "families/runge_kutta/design/attempt.h"
#include "scheme/analysis.h"

/* Sets *tableau, with its analysis in *found, or to NULL if the printed digits would miss any part of the
 * goal or the hook stops it. The caller frees the analysis along with the tableau. */
completed rk_certify(const rk_task *task, const rk_attempt *a, stop_hook *stop, evs_scheme **tableau,
                     analysis *found);

#endif

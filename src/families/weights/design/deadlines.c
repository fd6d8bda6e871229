#include "families/weights/design/deadlines.h"

#include <math.h>

static const double step_grace = 0.25, all_digits_grace = 0.5, any_result_grace = 1;

static bool has_passed(void *context) {
    const deadline *one = context;
    deadlines *d = one->all;
    if (!session_poll(d->session))
        return false;
    const double now = session_seconds(d->session);
    d->stopped_at = fmin(d->stopped_at, now);
    return now >= d->stopped_at + one->grace;
}

static void start(deadline *one, deadlines *all, double grace) {
    *one = (deadline){.hook = {.ask = has_passed, .context = one}, .all = all, .grace = grace};
}

void deadlines_start(deadlines *d, session *s) {
    *d = (deadlines){.session = s, .stopped_at = NAN};
    start(&d->search, d, 0);
    start(&d->step, d, step_grace);
    start(&d->all_digits, d, all_digits_grace);
    start(&d->any_result, d, any_result_grace);
}

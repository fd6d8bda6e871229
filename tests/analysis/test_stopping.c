#include "families/runge_kutta/tableau.h"
#include "families/weights/relation.h"
#include "formats/catalogue.h"
#include "scheme/analysis.h"

#include <criterion/criterion.h>

static bool count_down(void *questions_left) {
    return (*(long *)questions_left)-- == 0;
}

/* A stop must never pass for a verdict, wherever it lands: in the conditions, or in the hunt for a typo. */
Test(analysis_stopping, a_stop_at_any_point_is_reported) {
    static const char *const names[] = {"dp5", "central6", "ab4"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        evs_scheme *scheme = NULL;
        cr_assert(catalogue_load(names[i], &scheme, NULL) == EVS_OK);
        number *entry =
            scheme->family == &tableau_family ? &scheme->array[RK_B].at[2] : &weights_of(scheme)->at[1];
        mpq_neg(entry->value, entry->value);
        evs_status status = EVS_INTERRUPTED;
        long allowed = 0;
        for (; status != EVS_OK; allowed += 1 + allowed / 8) {
            long left = allowed;
            stop_hook stop = {.ask = count_down, .context = &left};
            analysis found;
            status =
                analysis_run(&found, scheme, &(analysis_rules){.find_suspects = true, .stop = &stop}, NULL);
            cr_assert(status == (left < 0 ? EVS_INTERRUPTED : EVS_OK), "%s after %ld", names[i], allowed);
            cr_assert(left >= -1 && (status != EVS_OK || found.suspect_count));
            analysis_free(&found);
        }
        cr_assert(allowed > 5);
        evs_scheme_free(scheme);
    }
}

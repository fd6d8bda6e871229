#include "formats/read/guess.h"

#include "formats/read/offer.h"
#include "scheme/analysis.h"

size_t order_of_scheme(const evs_scheme *scheme) {
    analysis found = {0};
    const size_t order = analysis_run(&found, scheme, NULL, NULL) == EVS_OK ? found.main.order : 0;
    analysis_free(&found);
    return order;
}

bool guess_is_borne_out(const evs_scheme *scheme, size_t order, pool *budget) {
    if (order_of_scheme(scheme) >= order)
        return true;
    analysis found = {0};
    const bool explained =
        pool_spend(budget, 10 * COST_OF_AN_OFFER) &&
        analysis_run(&found, scheme, &(analysis_rules){.find_suspects = true}, NULL) == EVS_OK &&
        found.suspect_count;
    analysis_free(&found);
    return explained;
}

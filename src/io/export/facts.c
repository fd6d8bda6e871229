#include "io/export/facts.h"

size_t facts_of(const export_job *job, fact facts[MOST_FACTS]) {
    const evs_scheme *scheme = job->scheme;
    if (scheme->kind == SCHEME_RK) {
        facts[0] = (fact){"stages", scheme->b.count};
        facts[1] = (fact){"order", job->order};
        facts[2] = (fact){"embedded_order", job->embedded_order};
        return scheme->bhat.count ? 3 : 2;
    }
    if (scheme->kind == SCHEME_FD) {
        facts[0] = (fact){"derivative", scheme->derivative};
        facts[1] = (fact){"points", scheme->weights.count};
        facts[2] = (fact){"lhs_points", scheme->lhs_weights.count};
        return scheme->lhs_weights.count ? 3 : 2;
    }
    facts[0] = (fact){"steps", scheme->weights.count};
    return 1;
}

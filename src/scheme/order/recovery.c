/* Illegible entries are fitted to the order conditions, one solution after another. What those leave open,
 * the identities may fix. */
#include "scheme/order/suggestion.h"
#include "scheme/order/typos.h"

#include <math.h>

/* An entry that the conditions fix no better than this has not been recovered. */
static const double loosest_uncertainty = 0.02;

static bool affects(const judge *j, size_t entry, size_t solution_index) {
    const tree_system *s = &j->system;
    size_t count = 0;
    const entry_link *links = probe_links(&j->probe, entry, &count);
    for (const entry_link *link = links; link < links + count; link++) {
        if (link->coefficient < system_weights(s, 0, 0))
            return true;
        for (size_t row = 0; row < s->row_count; row++)
            if (s->rows[row].solution == solution_index && link->coefficient >= system_weights(s, row, 0) &&
                link->coefficient < system_weights(s, row + 1, 0))
                return true;
    }
    return false;
}

static completed recover_from_conditions(judge *j, size_t solution_index, analysis *found) {
    mending m = {0};
    for (size_t k = 0; k < j->probe.entries && m.count < MOST_UNKNOWNS; k++)
        if (judge_entry(j, k)->illegible && affects(j, k, solution_index))
            m.entries[m.count++] = k;
    if (!m.count || !j->system.solutions[solution_index].order_limit)
        return true;
    condition_sample sample;
    if (!sample_conditions(&sample, j, solution_index, 0))
        return false;
    mending_fit(&sample, &m);
    if (!m.order)
        return true;
    mended outcome;
    const completed done = mended_start(&outcome, &sample, &m);
    for (size_t k = 0; done && k < m.count; k++)
        if (m.uncertainties[k] < loosest_uncertainty)
            mended_add_suspect(&outcome, j, k, found);
    mended_free(&outcome);
    return done;
}

/* An identity with just one illegible entry gives it. */
static void recover_from_identity(judge *j, size_t identity_index, analysis *found) {
    size_t unknowns = 0;
    for (const entry_link *link = j->system.links; link < j->system.links + j->system.link_count; link++)
        if (link->coefficient == system_gap(&j->system, identity_index) &&
            judge_entry(j, link->entry)->illegible) {
            unknowns++;
            j->system.identities[identity_index].blamed = system_place(&j->system, link->entry);
        }
    suspect *s = unknowns == 1 ? identity_add_suspect(j, identity_index, found) : NULL;
    if (s)
        s->reason[0] = '\0';
}

completed typos_recover(judge *j, analysis *found) {
    completed done = true;
    for (size_t step = 0; done && step <= MOST_SOLUTIONS; step++) {
        for (size_t k = 0; k < found->suspect_count; k++)
            found->suspects[k].jointly = true;
        evs_scheme *scheme = scheme_with_suggestions(j, found);
        judge *so_far = scheme ? judge_new(scheme, j->pose, &j->rounding) : NULL;
        done = so_far && (step == MOST_SOLUTIONS || recover_from_conditions(so_far, step, found));
        for (size_t k = 0; done && step == MOST_SOLUTIONS && k < so_far->system.identity_count; k++)
            recover_from_identity(so_far, k, found);
        judge_free(so_far);
        evs_scheme_free(scheme);
    }
    return done;
}

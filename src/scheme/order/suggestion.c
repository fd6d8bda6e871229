#include "scheme/order/suggestion.h"

#include <math.h>

completed mended_start(mended *out, const condition_sample *sample, const mending *m) {
    const judge *j = sample->judge;
    *out = (mended){.mending = *m, .scheme = scheme_copy(j->system.scheme)};
    judge *trial = out->scheme && mending_polish(sample, m, out->scheme)
                       ? judge_new(out->scheme, j->pose, &j->rounding)
                       : NULL;
    completed done = trial;
    for (size_t k = 0; done && k < m->count; k++)
        trial->uncertainty[m->entries[k]] = isfinite(m->uncertainties[k]) ? m->uncertainties[k] : 0;
    for (size_t s = 0; done && s < MOST_SOLUTIONS; s++) {
        order_verdict verdict;
        done = judge_order(trial, (verdict_request){.solution = s, .order_only = true}, &verdict);
        out->orders[s] = verdict.order;
    }
    for (size_t k = 0; done && k < j->system.identity_count; k++) {
        const bool fails = judge_identity_fails(trial, k);
        out->identities_closed += sample->identity_fails[k] && !fails;
        out->identities_opened += fails && !sample->identity_fails[k];
    }
    judge_free(trial);
    return done;
}

void mended_free(mended *m) {
    evs_scheme_free(m->scheme);
}

static suspect *add_suspect(const judge *j, entry_place place, mpq_srcptr value, double uncertainty,
                            analysis *found) {
    suspect *s = suspects_add(found, j->system.scheme, place.array, place.index);
    if (s) {
        MPFR_DECL_INIT(real, USUAL_BITS);
        mpfr_set_q(real, value, MPFR_RNDN);
        const rounding own = rounding_of_array(&j->rounding, j->system.scheme, place.array);
        rounding_suggest(&own, &s->value, real, uncertainty, &s->suggested);
        s->suggested.illegible = false;
    }
    return s;
}

suspect *mended_add_suspect(const mended *m, const judge *j, size_t unknown, analysis *found) {
    const entry_place place = system_place(&j->system, m->mending.entries[unknown]);
    suspect *s =
        add_suspect(j, place, entry_at(m->scheme, place)->value, m->mending.uncertainties[unknown], found);
    if (s) {
        s->order = m->orders[0];
        s->embedded_order = m->orders[1];
        s->jointly = m->mending.count > 1;
    }
    return s;
}

evs_scheme *scheme_with_suggestions(const judge *j, const analysis *found) {
    evs_scheme *copy = scheme_copy(j->system.scheme);
    for (const suspect *s = found->suspects; copy && s < found->suspects + found->suspect_count; s++)
        if (s == found->suspects || s->jointly)
            number_set(&copy->array[s->array].at[s->index], &s->suggested);
    return copy;
}

suspect *identity_add_suspect(judge *j, size_t identity_index, analysis *found) {
    const identity *broken = &j->system.identities[identity_index];
    const condition c = {.row = IDENTITY_ROW, .index = (uint32_t)identity_index};
    probe_change(&j->probe, NULL, NULL, 0);
    probe_condition(&j->probe, c);
    double *derivative = &j->probe.gradient[system_entry(&j->system, broken->blamed)];
    mpq_t value;
    mpq_init(value);
    mpq_set_d(value, *derivative);
    mpq_div(value, j->system.coefficients.at[system_gap(&j->system, identity_index)].value, value);
    mpq_sub(value, entry_at(j->system.scheme, broken->blamed)->value, value);
    *derivative = 0; /* how it was typed no longer matters */
    suspect *s = add_suspect(j, broken->blamed, value, judge_tolerance(j, c), found);
    mpq_clear(value);
    if (s) {
        s->order = found->main.order;
        s->embedded_order = found->embedded.order;
        snprintf(s->reason, sizeof s->reason, "%s", broken->reason);
    }
    return s;
}

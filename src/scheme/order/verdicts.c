#include "scheme/order/verdicts.h"

#include "scheme/order/typos.h"

#include <math.h>
#include <stdlib.h>

/* An error this many times the largest so far is of the same noise. */
static const double noise_spread = 30;

/* As a share of its condition, noise grows by less than this from one order to the next. */
static const double noise_growth = 300;

/* No true error term is as small a share of its condition as this: the least known are near 1e-4. */
static const double negligible_share = 1e-6;

/* Beyond this share, printed digits excuse nothing. */
static const double excusable_share = 0.01;

/* Noise shows in the first conditions. A table that fails there has no order by design, so its noise may be
 * that of four digits. One that meets them to all its digits must do better to be given more. */
enum { LOW_ORDER = 2 };
static double noise_bound(size_t strict_order) {
    return strict_order == 0 ? 1e-3 : strict_order <= LOW_ORDER ? 1e-5 : 1e-8;
}

/* The listed conditions, against the errors in the entries that would account for them. */
typedef struct misfit {
    double share;    /* the largest residual, as a share of its condition */
    double relative; /* the least relative error of the entries that could cause every residual */
    bool as_printed; /* the rounding of short or padded decimals could */
} misfit;

static double largest_share(judge *j) {
    double share = 0;
    for (size_t k = 0; k < j->listed_count && !stop_asked(j->exact.stop); k++)
        share = fmax(share, fabs(judge_residual(j, j->listed[k])) * judge_density(j, j->listed[k]));
    return share;
}

/* With `until_unexcused` it ends at the first residual that the printed digits do not account for. */
static misfit measure(judge *j, const double *sizes, const double *printed, bool until_unexcused) {
    misfit m = {.as_printed = true};
    for (size_t k = 0;
         k < j->listed_count && (m.as_printed || !until_unexcused) && !stop_asked(j->exact.stop); k++) {
        const condition c = j->listed[k];
        const double residual = fabs(judge_residual(j, c));
        probe_condition(&j->probe, c);
        m.share = fmax(m.share, residual * judge_density(j, c));
        m.relative = fmax(m.relative, residual / probe_carry(&j->probe, sizes));
        m.as_printed &= residual <= judge_tolerance(j, c) + probe_carry(&j->probe, printed);
    }
    m.as_printed &= m.share <= excusable_share;
    return m;
}

typedef struct plain_order {
    size_t order;
    bool doubtful; /* the next order could be hidden in the noise */
} plain_order;

static completed climb(judge *j, size_t solution_index, const double *sizes, const double *printed,
                       plain_order *plain) {
    const size_t strict = plain->order;
    misfit noise = {0};
    for (size_t order = strict + 1; order <= j->system.solutions[solution_index].order_limit; order++) {
        if (!judge_list(j, solution_index, order))
            return false;
        const bool first = order == strict + 1;
        const double bound = first || order <= LOW_ORDER + 1 ? noise_bound(strict) : negligible_share;
        if (first && !measure(j, sizes, printed, true).as_printed && !(largest_share(j) <= bound))
            break;
        const misfit m = measure(j, sizes, printed, false);
        const bool like_noise = m.relative <= noise_spread * noise.relative;
        const double most_share = fmin(noise_growth * noise.share, excusable_share);
        if (!(first || m.share <= bound || (like_noise && m.share <= most_share))) {
            plain->doubtful = like_noise;
            break;
        }
        plain->order = order;
        noise = (misfit){.share = fmax(noise.share, m.share), .relative = fmax(noise.relative, m.relative)};
    }
    return !stop_happened(j->exact.stop);
}

static completed find_plain_order(judge *j, size_t solution_index, const order_verdict *strict,
                                  plain_order *plain) {
    *plain = (plain_order){.order = strict->order};
    if (!j->rounding.rules.find_suspects || !rounding_follows_digits(&j->rounding) ||
        strict->near_order == strict->order)
        return true;
    const size_t entries = j->probe.entries;
    double *sizes = calloc(2 * entries, sizeof *sizes);
    for (size_t k = 0; sizes && k < entries; k++) {
        sizes[k] = fabs(number_to_double(judge_entry(j, k)));
        sizes[entries + k] = rounding_as_printed(judge_entry(j, k),
                                                 strict->order <= LOW_ORDER ? ALWAYS_SHORT + 1 : NEVER_SHORT);
    }
    const completed done = sizes && climb(j, solution_index, sizes, sizes + entries, plain);
    free(sizes);
    return done;
}

completed system_verdicts(judge *j, analysis *found, order_verdict verdicts[MOST_SOLUTIONS]) {
    plain_order plain[MOST_SOLUTIONS];
    size_t plain_orders[MOST_SOLUTIONS], mended_orders[MOST_SOLUTIONS] = {0};
    bool has_gap = false;
    for (size_t s = 0; s < MOST_SOLUTIONS; s++) {
        if (!judge_order(j, (verdict_request){.solution = s}, &verdicts[s]) ||
            !find_plain_order(j, s, &verdicts[s], &plain[s]))
            return false;
        plain_orders[s] = plain[s].order;
        has_gap |= plain[s].order > verdicts[s].order;
    }
    /* An estimator is meant to be short of its method's order, and a typo can hide by how little. */
    if (plain_orders[1] == plain_orders[0] && plain_orders[1] > verdicts[1].order + 1)
        plain_orders[1]--;
    if (has_gap && !typos_in_conditions(j, plain_orders, found, mended_orders))
        return false;
    for (size_t s = 0; s < MOST_SOLUTIONS; s++) {
        if (plain[s].order == verdicts[s].order ||
            mended_orders[s] >= explaining_order(verdicts[s].order, plain_orders[s]))
            continue;
        if (!judge_order(j, (verdict_request){.solution = s, .granted = plain[s].order}, &verdicts[s]))
            return false;
        verdicts[s].doubtful |= plain[s].doubtful;
        if (s == 0)
            j->gap_allowance = noise_spread * verdicts[s].accuracy;
    }
    found->main = verdicts[0];
    found->embedded = verdicts[1];
    found->has_embedded = j->system.solutions[1].order_limit;
    found->suspects_are_known = has_gap;
    return !has_gap || typos_in_identities(j, found);
}

completed system_orders(judge *j, size_t orders[MOST_SOLUTIONS]) {
    analysis unused;
    analysis_start(&unused);
    order_verdict verdicts[MOST_SOLUTIONS] = {{0}};
    j->rounding.rules.find_suspects = true;
    const completed done = system_verdicts(j, &unused, verdicts);
    for (size_t s = 0; s < MOST_SOLUTIONS; s++)
        orders[s] = verdicts[s].order;
    analysis_free(&unused);
    return done;
}

completed system_find_typos(const evs_scheme *scheme, system_poser *pose, const rounding *r,
                            analysis *found) {
    judge *j = judge_new(scheme, pose, r);
    size_t mended_orders[MOST_SOLUTIONS];
    const completed done =
        j && typos_in_conditions(j, NULL, found, mended_orders) && typos_in_identities(j, found);
    judge_free(j);
    return done;
}

/* A generation's random choices, each individual drawing from its own xoshiro256++ stream.
 *
 * In order, an individual takes one word for F and CR, two for its donors and its forced coordinate, and one
 * for every four coordinates of its crossover mask. */
#include "set.h"

typedef struct streams {
    vu word[4];
} streams;

/* The four bounded integers of a trial: three donors and the coordinate that always crosses over. */
enum { FORCED = KERNEL_DONORS, CHOICES };

typedef struct choice_ranges {
    vu size[CHOICES];
    vu excess[CHOICES]; /* 2^32 mod size: this many draws would make some values likelier than others */
} choice_ranges;

/* xoshiro256++ (Blackman and Vigna, 2021), with the state update written out for three-input xor. */
INLINE vu next_word(streams *s) {
    vu s0 = s->word[0];
    vu s1 = s->word[1];
    vu s2 = s->word[2];
    vu s31 = vu_xor(s->word[3], s1);
    vu result = vu_add(vu_rotate(vu_add(s0, s->word[3]), 23), s0);
    s->word[0] = vu_xor(s0, s31);
    s->word[1] = vu_xor3(s1, s2, s0);
    s->word[2] = vu_xor3(s2, s0, vu_left(s1, 17));
    s->word[3] = vu_rotate(s31, 45);
    return result;
}

/* A standard Cauchy variate from the top 32 bits of a mantissa. The tangent is a convergent of Lambert's
 * continued fraction: the error in its angle is below the spacing of the 2^32 angles. */
INLINE vd cauchy(vu mantissa) {
    vd one_to_two =
        vd_from_bits(vu_or(vu_and(mantissa, vu_all(0x000ffffffff00000)), vu_from_bits(vd_all(1))));
    vd angle = vd_mul(vd_sub(one_to_two, vd_all(1.5 - 0x1p-33)), vd_all(M_PI));
    vd square = vd_mul(angle, angle);
    vd above = vd_fma(square, vd_all(-36), vd_all(6930));
    above = vd_fma(square, above, vd_all(-270270));
    above = vd_fma(square, above, vd_all(2027025));
    vd below = vd_add(square, vd_all(-630));
    below = vd_fma(square, below, vd_all(51975));
    below = vd_fma(square, below, vd_all(-945945));
    below = vd_fma(square, below, vd_all(2027025));
    return vd_div(vd_mul(angle, above), below);
}

/* Nearly a standard normal variate: the sum of the four low bytes, centred and scaled. */
INLINE vd bell(vu word) {
    const vu bytes = vu_all(0x00ff00ff);
    const vu pairs = vu_add(vu_and(word, bytes), vu_and(vu_right(word, 8), bytes));
    const vu sum = vu_and(vu_add(pairs, vu_right(pairs, 16)), vu_all(UINT16_MAX));
    const vd centred = vd_sub(vd_from_bits(vu_or(sum, vu_from_bits(vd_all(0x1p52)))), vd_all(0x1p52 + 510));
    return vd_mul(centred, vd_all(1 / 147.8)); /* the deviation is sqrt((256^2 - 1) / 3) */
}

/* Lemire's multiply-and-shift. Returns a word whose top bit is set in the lanes that must draw again. */
INLINE vu try_choices(streams *s, const choice_ranges *ranges, vu choice[CHOICES]) {
    vu rejected = vu_all(0);
    vu word = rejected;
    UNROLL
    for (size_t i = 0; i < CHOICES; i++) {
        word = i % 2 ? vu_right(word, 32) : next_word(s);
        vu product = vu_mul32(word, ranges->size[i]);
        choice[i] = vu_right(product, 32);
        rejected = vu_or(rejected, vu_sub(vu_and(product, vu_all(UINT32_MAX)), ranges->excess[i]));
    }
    return rejected;
}

INLINE vu replace_where(vu mask, vu fresh, vu old) {
    return vu_xor(old, vu_and(vu_xor(old, fresh), mask));
}

INLINE void draw_choices(streams *s, const choice_ranges *ranges, vu choice[CHOICES]) {
    vu rejected = try_choices(s, ranges, choice);
    /* Only the rejected lanes advance, so that no lane depends on its neighbours. */
    while (__builtin_expect(vu_any_top_bit(rejected), 0)) {
        vu again = vu_sub(vu_all(0), vu_right(rejected, 63));
        streams advanced = *s;
        vu fresh[CHOICES];
        rejected = vu_and(rejected, try_choices(&advanced, ranges, fresh));
        UNROLL
        for (size_t i = 0; i < CHOICES; i++)
            choice[i] = replace_where(again, fresh[i], choice[i]);
        UNROLL
        for (size_t i = 0; i < 4; i++)
            s->word[i] = replace_where(again, advanced.word[i], s->word[i]);
    }
}

/* Each donor was drawn among the individuals left: step over those already taken, lowest first. */
INLINE void make_distinct(mutation kind, vu parent, vu donor[KERNEL_DONORS]) {
    vu *next = kind == MUTATION_RAND ? donor : donor + 1; /* an elite donor may be anyone */
    next[0] = vu_skip(next[0], parent);
    vu low = vu_min(parent, next[0]);
    vu high = vu_max(parent, next[0]);
    next[1] = vu_skip(vu_skip(next[1], low), high);
    if (kind != MUTATION_RAND)
        return;
    vu middle = vu_max(low, vu_min(high, donor[1]));
    donor[2] = vu_skip(vu_skip(vu_skip(donor[2], vu_min(low, donor[1])), middle), vu_max(high, donor[1]));
}

/* CR in units of 2^-15, repeated in the four 16-bit fields of a word. */
INLINE vu rate_fields(vd rate) {
    vu units = vu_from_bits(vd_fma(rate, vd_all(0x1p15), vd_all(0x1p52)));
    vu pair = vu_mul32(units, vu_all(0x00010001));
    return vu_or(pair, vu_left(pair, 32));
}

/* 4 * words mask bits. Fifteen random bits plus the rate carry into a field's top bit with probability CR. */
INLINE vu draw_mask(streams *s, vu rates, unsigned words) {
    vu fields = vu_all(0);
    for (unsigned i = 0; i < words; i++)
        fields = vu_push_carry(fields, next_word(s), rates);
    vu mask = vu_all(0);
    UNROLL
    for (unsigned field = 0; field < 4; field++) {
        uint64_t place = (((uint64_t)1 << words) - 1) << (field * words);
        mask = vu_or(mask, vu_and(vu_right(fields, (16 - words) * (field + 1) % 64), vu_all(place)));
    }
    return mask;
}

INLINE choice_ranges ranges_of(mutation kind, const draw_settings *settings, size_t dimensions) {
    const size_t n = settings->population;
    const size_t sizes[2][CHOICES] = {{n - 1, n - 2, n - 3, dimensions},
                                      {settings->elite_count, n - 1, n + settings->archived - 2, dimensions}};
    choice_ranges ranges;
    UNROLL
    for (size_t i = 0; i < CHOICES; i++) {
        const uint32_t size = (uint32_t)sizes[kind][i];
        ranges.size[i] = vu_all(size);
        ranges.excess[i] = vu_all((0 - size) % size);
    }
    return ranges;
}

/* The paper clamps Cauchy noise on both. SHADE puts bell-shaped noise on CR, and folds a negative F over
 * where it would draw again, so that no lane has to wait for another. */
INLINE void draw_controls(mutation kind, vu noise, control_means means, vd spread, vd *scale, vd *rate) {
    const vd wide = vd_fma(cauchy(vu_right(noise, 12)), spread, vd_all(means.scale));
    *scale = kind == MUTATION_RAND ? vd_clamp(wide, vd_all(0.1), vd_all(1))
                                   : vd_clamp(vd_abs(wide), vd_all(0), vd_all(1));
    const vd variate = kind == MUTATION_RAND ? cauchy(vu_left(noise, 20)) : bell(noise);
    *rate = vd_clamp(vd_fma(variate, spread, vd_all(means.rate)), vd_all(0), vd_all(1));
}

INLINE streams load_streams(const stream_group *groups, size_t lane) {
    streams s;
    UNROLL
    for (size_t i = 0; i < 4; i++)
        s.word[i] = vu_load(&groups[lane / KERNEL_GROUP].word[i][lane % KERNEL_GROUP]);
    return s;
}

INLINE void store_streams(stream_group *groups, size_t lane, const streams *s) {
    UNROLL
    for (size_t i = 0; i < 4; i++)
        vu_store(&groups[lane / KERNEL_GROUP].word[i][lane % KERNEL_GROUP], s->word[i]);
}

/* All but the masks, whose first word is left holding the coordinate that always crosses over. */
INLINE void draw_donors(mutation kind, draw_settings settings, size_t first, const stream_group *before,
                        stream_group *after, trial_plan plan) {
    static const _Alignas(KERNEL_ALIGNMENT) uint64_t lane_numbers[KERNEL_GROUP] = {0, 1, 2, 3, 4, 5, 6, 7};
    const choice_ranges ranges = ranges_of(kind, &settings, plan.dimensions);
    const size_t row_length = kernel_round_up(plan.dimensions);
    const control_means only_means = *settings.means;
    for (size_t lane = 0; lane < plan.count; lane += LANES) {
        streams s = load_streams(before, lane);
        const size_t memory = ((first + lane) / KERNEL_GROUP + settings.turn) % KERNEL_MEMORIES;
        vd scale, rate;
        draw_controls(kind, next_word(&s), kind == MUTATION_RAND ? only_means : settings.means[memory],
                      vd_all(settings.spread), &scale, &rate);
        vd_store(plan.scale + lane, scale);
        vd_store(plan.rate + lane, rate);

        vu choice[CHOICES];
        draw_choices(&s, &ranges, choice);
        make_distinct(kind, vu_add(vu_all(first + lane), vu_load(lane_numbers)), choice);
        UNROLL
        for (size_t i = 0; i < KERNEL_DONORS; i++)
            vu_store(plan.donors + i * plan.stride + lane,
                     i || kind == MUTATION_RAND ? vu_mul32(choice[i], vu_all(row_length)) : choice[i]);
        vu_store(plan.masks + lane, choice[FORCED]);
        store_streams(after, lane, &s);
    }
    for (size_t lane = 0; kind != MUTATION_RAND && lane < plan.count; lane++)
        plan.donors[lane] = settings.elite[plan.donors[lane]] * row_length;
}

/* A loop of its own, since the two halves together need more registers than AVX2 has. */
INLINE void draw_masks(stream_group *groups, trial_plan plan, size_t dimensions) {
    const size_t width = (dimensions + 3) / 4 * 4;
    for (size_t lane = 0; lane < plan.count; lane += LANES) {
        streams s = load_streams(groups, lane);
        const vu rates = rate_fields(vd_load(plan.rate + lane)), forced = vu_load(plan.masks + lane);
        for (size_t start = 0; start < width; start += KERNEL_MASK_BITS) {
            const size_t bits = width - start < KERNEL_MASK_BITS ? width - start : KERNEL_MASK_BITS;
            vu_store(plan.masks + start / KERNEL_MASK_BITS * plan.stride + lane,
                     vu_or(draw_mask(&s, rates, (unsigned)bits / 4), vu_bit(vu_sub(forced, vu_all(start)))));
        }
        store_streams(groups, lane, &s);
    }
}

#define DRAW_SMALL(stages)                                                                                   \
    case TABLEAU_DIMENSIONS(stages):                                                                         \
        draw_masks(after, *plan, TABLEAU_DIMENSIONS(stages));                                                \
        break;

void KERNEL(draw)(const draw_settings *settings, size_t first, const stream_group *before,
                  stream_group *after, const trial_plan *plan) {
    if (plan->mutation == MUTATION_RAND)
        draw_donors(MUTATION_RAND, *settings, first, before, after, *plan);
    else
        draw_donors(MUTATION_CURRENT_TO_PBEST, *settings, first, before, after, *plan);
    switch (plan->dimensions) {
        FOR_SMALL_STAGES(DRAW_SMALL)
    default:
        draw_masks(after, *plan, plan->dimensions);
    }
}

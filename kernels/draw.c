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

/* Donor k was drawn among the N - 1 - k individuals left: step over those already taken, lowest first. */
INLINE void make_distinct(vu parent, vu donor[KERNEL_DONORS]) {
    donor[0] = vu_skip(donor[0], parent);
    vu low = vu_min(parent, donor[0]);
    vu high = vu_max(parent, donor[0]);
    donor[1] = vu_skip(vu_skip(donor[1], low), high);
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
    const uint64_t tops = 0x8000800080008000;
    vu fields = vu_all(0);
    for (unsigned i = 0; i < words; i++) {
        vu carries = vu_add(vu_and(next_word(s), vu_all(~tops)), rates);
        fields = vu_or(vu_right(fields, 1), vu_and(carries, vu_all(tops)));
    }
    vu mask = vu_all(0);
    UNROLL
    for (unsigned field = 0; field < 4; field++) {
        uint64_t place = (((uint64_t)1 << words) - 1) << (field * words);
        mask = vu_or(mask, vu_and(vu_right(fields, (16 - words) * (field + 1) % 64), vu_all(place)));
    }
    return mask;
}

INLINE void draw_batch(const draw_settings *settings, size_t first, const stream_group *before,
                       stream_group *after, trial_plan plan, size_t mask_width) {
    static const _Alignas(KERNEL_ALIGNMENT) uint64_t lane_numbers[KERNEL_GROUP] = {0, 1, 2, 3, 4, 5, 6, 7};
    choice_ranges ranges;
    UNROLL
    for (size_t i = 0; i < CHOICES; i++) {
        uint32_t size = (uint32_t)(i == FORCED ? plan.dimensions : settings->population - 1 - i);
        ranges.size[i] = vu_all(size);
        ranges.excess[i] = vu_all((0 - size) % size);
    }
    const vd spread = vd_all(settings->spread);
    const vd mean_scale = vd_all(settings->mean_scale);
    const vd mean_rate = vd_all(settings->mean_rate);
    const vu row_length = vu_all(kernel_round_up(plan.dimensions));

    for (size_t lane = 0; lane < plan.count; lane += LANES) {
        streams s;
        UNROLL
        for (size_t i = 0; i < 4; i++)
            s.word[i] = vu_load(&before[lane / KERNEL_GROUP].word[i][lane % KERNEL_GROUP]);

        vu noise = next_word(&s);
        vd scale = vd_clamp(vd_fma(cauchy(vu_right(noise, 12)), spread, mean_scale), vd_all(0.1), vd_all(1));
        vd rate = vd_clamp(vd_fma(cauchy(vu_left(noise, 20)), spread, mean_rate), vd_all(0), vd_all(1));
        vd_store(plan.scale + lane, scale);
        vd_store(plan.rate + lane, rate);

        vu choice[CHOICES];
        draw_choices(&s, &ranges, choice);
        make_distinct(vu_add(vu_all(first + lane), vu_load(lane_numbers)), choice);
        UNROLL
        for (size_t i = 0; i < KERNEL_DONORS; i++)
            vu_store(plan.donors + i * plan.stride + lane, vu_mul32(choice[i], row_length));

        vu rates = rate_fields(rate);
        for (size_t start = 0; start < mask_width; start += KERNEL_MASK_BITS) {
            size_t bits = mask_width - start < KERNEL_MASK_BITS ? mask_width - start : KERNEL_MASK_BITS;
            vu forced = vu_bit(vu_sub(choice[FORCED], vu_all(start)));
            vu_store(plan.masks + start / KERNEL_MASK_BITS * plan.stride + lane,
                     vu_or(draw_mask(&s, rates, (unsigned)bits / 4), forced));
        }

        UNROLL
        for (size_t i = 0; i < 4; i++)
            vu_store(&after[lane / KERNEL_GROUP].word[i][lane % KERNEL_GROUP], s.word[i]);
    }
}

void KERNEL(draw)(const draw_settings *settings, size_t first, const stream_group *before,
                  stream_group *after, const trial_plan *plan) {
    /* A constant width unrolls the mask; these are the widths of four and six stages. */
    size_t mask_width = (plan->dimensions + 3) / 4 * 4;
    if (mask_width == 24)
        draw_batch(settings, first, before, after, *plan, 24);
    else if (mask_width == 12)
        draw_batch(settings, first, before, after, *plan, 12);
    else
        draw_batch(settings, first, before, after, *plan, mask_width);
}

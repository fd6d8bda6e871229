/* Vector operations. AArch64 NEON. */
#ifndef KERNELS_VECTOR_NEON_H
#define KERNELS_VECTOR_NEON_H

#include <arm_neon.h>
#include <math.h>

enum { LANES = 2, REGISTERS = 32 };
typedef float64x2_t vd;
typedef uint64x2_t vu;

INLINE vd vd_load(const double *from) {
    return vld1q_f64(from);
}

INLINE void vd_store(double *to, vd a) {
    vst1q_f64(to, a);
}

INLINE vd vd_all(double value) {
    return vdupq_n_f64(value);
}

INLINE vd vd_add(vd a, vd b) {
    return vaddq_f64(a, b);
}

INLINE vd vd_sub(vd a, vd b) {
    return vsubq_f64(a, b);
}

INLINE vd vd_mul(vd a, vd b) {
    return vmulq_f64(a, b);
}

INLINE vd vd_div(vd a, vd b) {
    return vdivq_f64(a, b);
}

INLINE vd vd_sqrt(vd a) {
    return vsqrtq_f64(a);
}

INLINE vd vd_fma(vd a, vd b, vd c) {
    return vfmaq_f64(c, a, b);
}

INLINE vd vd_abs(vd a) {
    return vabsq_f64(a);
}

INLINE vd vd_clamp(vd a, vd low, vd high) {
    return vmaxq_f64(vminq_f64(a, high), low);
}

INLINE vd vd_finite_or(vd a, vd fallback) {
    return vbslq_f64(vcaltq_f64(a, vd_all(INFINITY)), a, fallback);
}

INLINE unsigned vd_at_most(vd a, vd b) {
    uint64x2_t holds = vcleq_f64(a, b);
    return (unsigned)((vgetq_lane_u64(holds, 0) & 1) | (vgetq_lane_u64(holds, 1) & 2));
}

INLINE vd vd_pick(const uint64_t *mask, size_t bit, vd set, vd clear) {
    const uint64_t lane_bits[LANES] = {1, 2};
    return vbslq_f64(vtstq_u64(vdupq_n_u64(*mask >> bit), vld1q_u64(lane_bits)), set, clear);
}

INLINE vd vd_where_less(vd a, vd b, vd below, vd otherwise) {
    return vbslq_f64(vcltq_f64(a, b), below, otherwise);
}

INLINE void vd_store_columns(const vd rows[LANES], size_t count, double *to, size_t stride) {
    vd_store(to, vzip1q_f64(rows[0], rows[1]));
    if (count > 1)
        vd_store(to + stride, vzip2q_f64(rows[0], rows[1]));
}

INLINE vd vd_from_bits(vu a) {
    return vreinterpretq_f64_u64(a);
}

INLINE vu vu_from_bits(vd a) {
    return vreinterpretq_u64_f64(a);
}

INLINE vu vu_load(const uint64_t *from) {
    return vld1q_u64(from);
}

INLINE void vu_store(uint64_t *to, vu a) {
    vst1q_u64(to, a);
}

INLINE vu vu_all(uint64_t value) {
    return vdupq_n_u64(value);
}

INLINE vu vu_add(vu a, vu b) {
    return vaddq_u64(a, b);
}

INLINE vu vu_sub(vu a, vu b) {
    return vsubq_u64(a, b);
}

INLINE vu vu_and(vu a, vu b) {
    return vandq_u64(a, b);
}

INLINE vu vu_or(vu a, vu b) {
    return vorrq_u64(a, b);
}

INLINE vu vu_xor(vu a, vu b) {
    return veorq_u64(a, b);
}

INLINE vu vu_xor3(vu a, vu b, vu c) {
    return vu_xor(vu_xor(a, b), c);
}

INLINE vu vu_left(vu a, unsigned bits) {
    return vshlq_u64(a, vdupq_n_s64(bits));
}

INLINE vu vu_right(vu a, unsigned bits) {
    return vshlq_u64(a, vdupq_n_s64(-(int64_t)bits));
}

INLINE vu vu_rotate(vu a, unsigned bits) {
    return vu_or(vu_left(a, bits), vu_right(a, 64 - bits));
}

INLINE vu vu_mul32(vu a, vu b) {
    return vmull_u32(vmovn_u64(a), vmovn_u64(b));
}

INLINE vu vu_bit(vu position) {
    return vandq_u64(vshlq_u64(vu_all(1), vreinterpretq_s64_u64(position)), vcltq_u64(position, vu_all(64)));
}

INLINE vu vu_min(vu a, vu b) {
    return vbslq_u64(vcltq_u64(a, b), a, b);
}

INLINE vu vu_max(vu a, vu b) {
    return vbslq_u64(vcltq_u64(a, b), b, a);
}

INLINE vu vu_skip(vu a, vu taken) {
    return vsubq_u64(a, vcgeq_u64(a, taken));
}

INLINE vu vu_push_carry(vu bits, vu random, vu rate) {
    const uint64_t tops = 0x8000800080008000;
    return vu_or(vu_right(bits, 1), vu_and(vu_add(vu_and(random, vu_all(~tops)), rate), vu_all(tops)));
}

INLINE bool vu_any_top_bit(vu a) {
    return (vgetq_lane_u64(a, 0) | vgetq_lane_u64(a, 1)) >> 63 != 0;
}

#endif

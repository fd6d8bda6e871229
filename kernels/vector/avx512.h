/* Vector operations. AVX-512 F and DQ. */
#ifndef KERNELS_VECTOR_AVX512_H
#define KERNELS_VECTOR_AVX512_H

#include <immintrin.h>
#include <math.h>

enum { LANES = 8, REGISTERS = 32 };
typedef __m512d vd;
typedef __m512i vu;

INLINE vd vd_load(const double *from) {
    return _mm512_load_pd(from);
}

INLINE void vd_store(double *to, vd a) {
    _mm512_store_pd(to, a);
}

INLINE vd vd_all(double value) {
    return _mm512_set1_pd(value);
}

INLINE vd vd_add(vd a, vd b) {
    return _mm512_add_pd(a, b);
}

INLINE vd vd_sub(vd a, vd b) {
    return _mm512_sub_pd(a, b);
}

INLINE vd vd_mul(vd a, vd b) {
    return _mm512_mul_pd(a, b);
}

INLINE vd vd_div(vd a, vd b) {
    return _mm512_div_pd(a, b);
}

INLINE vd vd_sqrt(vd a) {
    return _mm512_sqrt_pd(a);
}

INLINE vd vd_fma(vd a, vd b, vd c) {
    return _mm512_fmadd_pd(a, b, c);
}

INLINE vd vd_abs(vd a) {
    return _mm512_abs_pd(a);
}

INLINE vd vd_clamp(vd a, vd low, vd high) {
    return _mm512_max_pd(_mm512_min_pd(a, high), low);
}

INLINE vd vd_finite_or(vd a, vd fallback) {
    return _mm512_mask_mov_pd(fallback, _mm512_cmp_pd_mask(vd_abs(a), vd_all(INFINITY), _CMP_LT_OQ), a);
}

INLINE unsigned vd_at_most(vd a, vd b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ);
}

INLINE vd vd_pick(const uint64_t *mask, size_t bit, vd set, vd clear) {
    return _mm512_mask_mov_pd(clear, ((const uint8_t *)mask)[bit / 8], set);
}

INLINE vd vd_where_less(vd a, vd b, vd below, vd otherwise) {
    return _mm512_mask_mov_pd(otherwise, _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), below);
}

INLINE void vd_store_columns(const vd rows[LANES], size_t count, double *to, size_t stride) {
    const vu pairs[2] = {_mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13),
                         _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15)};
    UNROLL
    for (size_t half = 0; half < LANES; half += 4) {
        vd joined[4];
        UNROLL
        for (size_t i = 0; i < 4; i++)
            joined[i] = half ? _mm512_shuffle_f64x2(rows[i], rows[i + 4], 0xee)
                             : _mm512_shuffle_f64x2(rows[i], rows[i + 4], 0x44);
        const vd upper[2] = {_mm512_unpacklo_pd(joined[0], joined[1]),
                             _mm512_unpackhi_pd(joined[0], joined[1])};
        const vd lower[2] = {_mm512_unpacklo_pd(joined[2], joined[3]),
                             _mm512_unpackhi_pd(joined[2], joined[3])};
        UNROLL
        for (size_t i = 0; i < 4; i++)
            if (half + i < count)
                vd_store(to + (half + i) * stride,
                         _mm512_permutex2var_pd(upper[i % 2], pairs[i / 2], lower[i % 2]));
    }
}

INLINE vd vd_from_bits(vu a) {
    return _mm512_castsi512_pd(a);
}

INLINE vu vu_from_bits(vd a) {
    return _mm512_castpd_si512(a);
}

INLINE vu vu_load(const uint64_t *from) {
    return _mm512_load_si512(from);
}

INLINE void vu_store(uint64_t *to, vu a) {
    _mm512_store_si512(to, a);
}

INLINE vu vu_all(uint64_t value) {
    return _mm512_set1_epi64((long long)value);
}

INLINE vu vu_add(vu a, vu b) {
    return _mm512_add_epi64(a, b);
}

INLINE vu vu_sub(vu a, vu b) {
    return _mm512_sub_epi64(a, b);
}

INLINE vu vu_and(vu a, vu b) {
    return _mm512_and_epi64(a, b);
}

INLINE vu vu_or(vu a, vu b) {
    return _mm512_or_epi64(a, b);
}

INLINE vu vu_xor(vu a, vu b) {
    return _mm512_xor_epi64(a, b);
}

INLINE vu vu_xor3(vu a, vu b, vu c) {
    return _mm512_ternarylogic_epi64(a, b, c, 0x96);
}

INLINE vu vu_left(vu a, unsigned bits) {
    return _mm512_slli_epi64(a, bits);
}

INLINE vu vu_right(vu a, unsigned bits) {
    return _mm512_srli_epi64(a, bits);
}

INLINE vu vu_rotate(vu a, unsigned bits) {
    return _mm512_rolv_epi64(a, vu_all(bits));
}

INLINE vu vu_mul32(vu a, vu b) {
    return _mm512_mul_epu32(a, b);
}

INLINE vu vu_bit(vu position) {
    return _mm512_sllv_epi64(vu_all(1), position);
}

INLINE vu vu_min(vu a, vu b) {
    return _mm512_min_epu32(a, b);
}

INLINE vu vu_max(vu a, vu b) {
    return _mm512_max_epu32(a, b);
}

INLINE vu vu_skip(vu a, vu taken) {
    return _mm512_mask_add_epi64(a, _mm512_cmpge_epu64_mask(a, taken), a, vu_all(1));
}

INLINE vu vu_push_carry(vu bits, vu random, vu rate) {
    const uint64_t tops = 0x8000800080008000;
    return vu_or(vu_right(bits, 1), vu_and(vu_add(vu_and(random, vu_all(~tops)), rate), vu_all(tops)));
}

INLINE bool vu_any_top_bit(vu a) {
    return _mm512_movepi64_mask(a) != 0;
}

#endif

/* Vector operations. AVX2 and FMA. */
#ifndef KERNELS_VECTOR_AVX2_H
#define KERNELS_VECTOR_AVX2_H

#include <immintrin.h>
#include <math.h>

enum { LANES = 4, REGISTERS = 16 };
typedef __m256d vd;
typedef __m256i vu;

INLINE vd vd_load(const double *from) {
    return _mm256_load_pd(from);
}

INLINE void vd_store(double *to, vd a) {
    _mm256_store_pd(to, a);
}

INLINE vd vd_all(double value) {
    return _mm256_set1_pd(value);
}

INLINE vd vd_add(vd a, vd b) {
    return _mm256_add_pd(a, b);
}

INLINE vd vd_sub(vd a, vd b) {
    return _mm256_sub_pd(a, b);
}

INLINE vd vd_mul(vd a, vd b) {
    return _mm256_mul_pd(a, b);
}

INLINE vd vd_div(vd a, vd b) {
    return _mm256_div_pd(a, b);
}

INLINE vd vd_sqrt(vd a) {
    return _mm256_sqrt_pd(a);
}

INLINE vd vd_fma(vd a, vd b, vd c) {
    return _mm256_fmadd_pd(a, b, c);
}

INLINE vd vd_abs(vd a) {
    return _mm256_andnot_pd(_mm256_set1_pd(-0.0), a);
}

INLINE vd vd_clamp(vd a, vd low, vd high) {
    return _mm256_max_pd(_mm256_min_pd(a, high), low);
}

INLINE vd vd_finite_or(vd a, vd fallback) {
    return _mm256_blendv_pd(fallback, a, _mm256_cmp_pd(vd_abs(a), vd_all(INFINITY), _CMP_LT_OQ));
}

INLINE unsigned vd_at_most(vd a, vd b) {
    return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LE_OQ));
}

/* The first shift is the same for a whole row, and the second needs no constant from memory. */
INLINE vd vd_pick(const uint64_t *mask, size_t bit, vd set, vd clear) {
    vu staggered = _mm256_sllv_epi64(_mm256_set1_epi64x((long long)*mask), _mm256_setr_epi64x(3, 2, 1, 0));
    return _mm256_blendv_pd(clear, set, _mm256_castsi256_pd(_mm256_slli_epi64(staggered, 60 - (int)bit)));
}

INLINE vd vd_where_less(vd a, vd b, vd below, vd otherwise) {
    return _mm256_blendv_pd(otherwise, below, _mm256_cmp_pd(a, b, _CMP_LT_OQ));
}

INLINE void vd_store_columns(const vd rows[LANES], size_t count, double *to, size_t stride) {
    const vd upper[2] = {_mm256_unpacklo_pd(rows[0], rows[1]), _mm256_unpackhi_pd(rows[0], rows[1])};
    const vd lower[2] = {_mm256_unpacklo_pd(rows[2], rows[3]), _mm256_unpackhi_pd(rows[2], rows[3])};
    UNROLL
    for (size_t i = 0; i < LANES; i++)
        if (i < count)
            vd_store(to + i * stride,
                     i < 2 ? _mm256_insertf128_pd(upper[i], _mm256_castpd256_pd128(lower[i]), 1)
                           : _mm256_permute2f128_pd(upper[i - 2], lower[i - 2], 0x31));
}

INLINE vd vd_from_bits(vu a) {
    return _mm256_castsi256_pd(a);
}

INLINE vu vu_from_bits(vd a) {
    return _mm256_castpd_si256(a);
}

INLINE vu vu_load(const uint64_t *from) {
    return _mm256_load_si256((const vu *)from);
}

INLINE void vu_store(uint64_t *to, vu a) {
    _mm256_store_si256((vu *)to, a);
}

INLINE vu vu_all(uint64_t value) {
    return _mm256_set1_epi64x((long long)value);
}

INLINE vu vu_add(vu a, vu b) {
    return _mm256_add_epi64(a, b);
}

INLINE vu vu_sub(vu a, vu b) {
    return _mm256_sub_epi64(a, b);
}

INLINE vu vu_and(vu a, vu b) {
    return _mm256_and_si256(a, b);
}

INLINE vu vu_or(vu a, vu b) {
    return _mm256_or_si256(a, b);
}

INLINE vu vu_xor(vu a, vu b) {
    return _mm256_xor_si256(a, b);
}

INLINE vu vu_xor3(vu a, vu b, vu c) {
    return vu_xor(vu_xor(a, b), c);
}

INLINE vu vu_left(vu a, unsigned bits) {
    return _mm256_slli_epi64(a, (int)bits);
}

INLINE vu vu_right(vu a, unsigned bits) {
    return _mm256_srli_epi64(a, (int)bits);
}

INLINE vu vu_rotate(vu a, unsigned bits) {
    return vu_or(vu_left(a, bits), vu_right(a, 64 - bits));
}

INLINE vu vu_mul32(vu a, vu b) {
    return _mm256_mul_epu32(a, b);
}

INLINE vu vu_bit(vu position) {
    return _mm256_sllv_epi64(vu_all(1), position);
}

INLINE vu vu_min(vu a, vu b) {
    return _mm256_min_epu32(a, b);
}

INLINE vu vu_max(vu a, vu b) {
    return _mm256_max_epu32(a, b);
}

INLINE vu vu_skip(vu a, vu taken) {
    return vu_add(vu_add(a, vu_all(1)), _mm256_cmpgt_epi64(taken, a));
}

/* The mean of an even field and all ones is that field shifted right, under a set bit. */
INLINE vu vu_push_carry(vu bits, vu random, vu rate) {
    const vu low_bits = _mm256_set1_epi16(INT16_MAX);
    return _mm256_avg_epu16(bits,
                            _mm256_cmpgt_epi16(vu_and(random, low_bits), _mm256_sub_epi16(low_bits, rate)));
}

INLINE bool vu_any_top_bit(vu a) {
    return _mm256_movemask_pd(vd_from_bits(a)) != 0;
}

#endif

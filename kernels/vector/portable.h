/* Vector operations. Plain C, one lane wide: the definition of each operation. */
#ifndef KERNELS_VECTOR_PORTABLE_H
#define KERNELS_VECTOR_PORTABLE_H

#include <math.h>
#include <string.h>

enum { LANES = 1, REGISTERS = 16 };
typedef double vd;
typedef uint64_t vu;

INLINE vd vd_load(const double *from) {
    return *from;
}

INLINE void vd_store(double *to, vd a) {
    *to = a;
}

INLINE vd vd_all(double value) {
    return value;
}

INLINE vd vd_add(vd a, vd b) {
    return a + b;
}

INLINE vd vd_sub(vd a, vd b) {
    return a - b;
}

INLINE vd vd_mul(vd a, vd b) {
    return a * b;
}

INLINE vd vd_div(vd a, vd b) {
    return a / b;
}

INLINE vd vd_sqrt(vd a) {
    return sqrt(a);
}

/* a * b + c, rounded once. */
INLINE vd vd_fma(vd a, vd b, vd c) {
    return fma(a, b, c);
}

INLINE vd vd_abs(vd a) {
    return fabs(a);
}

/* Never given NaN. */
INLINE vd vd_clamp(vd a, vd low, vd high) {
    vd capped = a < high ? a : high;
    return capped > low ? capped : low;
}

INLINE vd vd_finite_or(vd a, vd fallback) {
    return isfinite(a) ? a : fallback;
}

/* Bit i is set where lane i has a <= b. */
INLINE unsigned vd_at_most(vd a, vd b) {
    return a <= b;
}

/* Lane i comes from `set` where bit number `bit + i` of the mask is set. */
INLINE vd vd_pick(const uint64_t *mask, size_t bit, vd set, vd clear) {
    return (*mask >> bit & 1) ? set : clear;
}

/* Lane i comes from `below` where it has a < b, which NaN never has. */
INLINE vd vd_where_less(vd a, vd b, vd below, vd otherwise) {
    return a < b ? below : otherwise;
}

/* Transposes a block of LANES by LANES, and stores its first `count` columns. */
INLINE void vd_store_columns(const vd rows[LANES], size_t count, double *to, size_t stride) {
    (void)count;
    (void)stride;
    *to = rows[0];
}

INLINE vd vd_from_bits(vu a) {
    vd value;
    memcpy(&value, &a, sizeof value);
    return value;
}

INLINE vu vu_from_bits(vd a) {
    vu bits;
    memcpy(&bits, &a, sizeof bits);
    return bits;
}

INLINE vu vu_load(const uint64_t *from) {
    return *from;
}

INLINE void vu_store(uint64_t *to, vu a) {
    *to = a;
}

INLINE vu vu_all(uint64_t value) {
    return value;
}

INLINE vu vu_add(vu a, vu b) {
    return a + b;
}

INLINE vu vu_sub(vu a, vu b) {
    return a - b;
}

INLINE vu vu_and(vu a, vu b) {
    return a & b;
}

INLINE vu vu_or(vu a, vu b) {
    return a | b;
}

INLINE vu vu_xor(vu a, vu b) {
    return a ^ b;
}

INLINE vu vu_xor3(vu a, vu b, vu c) {
    return a ^ b ^ c;
}

INLINE vu vu_left(vu a, unsigned bits) {
    return a << bits;
}

INLINE vu vu_right(vu a, unsigned bits) {
    return a >> bits;
}

/* To the left. */
INLINE vu vu_rotate(vu a, unsigned bits) {
    return a << bits | a >> (64 - bits) % 64;
}

/* The full product of the low 32 bits of each. */
INLINE vu vu_mul32(vu a, vu b) {
    return (a & UINT32_MAX) * (b & UINT32_MAX);
}

/* 1 << position, and 0 from 64 up. */
INLINE vu vu_bit(vu position) {
    return position < 64 ? (vu)1 << position : 0;
}

/* This and the next two take values below 2^31. */
INLINE vu vu_min(vu a, vu b) {
    return a < b ? a : b;
}

INLINE vu vu_max(vu a, vu b) {
    return a > b ? a : b;
}

/* a + 1 where a >= taken, else a. */
INLINE vu vu_skip(vu a, vu taken) {
    return a + (a >= taken);
}

/* In each of the four 16-bit fields: shifts `bits` right, and sets the top one if the low 15 bits of `random`
 * and `rate`, which is at most 2^15, carry into it. No set bit is shifted out. */
INLINE vu vu_push_carry(vu bits, vu random, vu rate) {
    const uint64_t tops = 0x8000800080008000;
    return bits >> 1 | (((random & ~tops) + rate) & tops);
}

INLINE bool vu_any_top_bit(vu a) {
    return a >> 63 != 0;
}

#endif

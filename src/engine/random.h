/* xoshiro256++ (Blackman and Vigna, 2021), one stream at a time. The kernels advance many at once. */
#ifndef ENGINE_RANDOM_H
#define ENGINE_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct random_stream {
    uint64_t word[4];
} random_stream;

uint64_t random_splitmix(uint64_t *state);

/* The stream of one run, which depends on nothing but these two numbers. */
random_stream random_for_run(uint64_t seed, uint64_t run);

/* Advances by 2^128 steps, to a stream that never overlaps this one. */
void random_jump(random_stream *stream);

/* Uniform on 0 ... count - 1, without bias. `count` is below 2^32. */
size_t random_below(random_stream *stream, size_t count);

static inline uint64_t random_next(random_stream *stream) {
    uint64_t *s = stream->word;
    const uint64_t sum = s[0] + s[3];
    const uint64_t result = (sum << 23 | sum >> 41) + s[0];
    const uint64_t shifted = s[1] << 17;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = s[3] << 45 | s[3] >> 19;
    return result;
}

/* Uniform on [low, high). */
static inline double random_between(random_stream *stream, double low, double high) {
    return low + (high - low) * ((double)(int64_t)(random_next(stream) >> 11) * 0x1p-53);
}

#endif

#include "engine/random.h"

#include <assert.h>

uint64_t random_splitmix(uint64_t *state) {
    uint64_t mixed = *state += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
    return mixed ^ mixed >> 31;
}

random_stream random_for_run(uint64_t seed, uint64_t run) {
    /* Mixing before and after the run is added keeps (seed, run + 1) unrelated to (seed + 1, run). */
    uint64_t key = random_splitmix(&seed) + run;
    uint64_t state = random_splitmix(&key);
    random_stream stream;
    for (size_t i = 0; i < 4; i++)
        stream.word[i] = random_splitmix(&state);
    return stream;
}

void random_jump(random_stream *stream) {
    static const uint64_t polynomial[4] = {0x180ec6d33cfd0aba, 0xd5a61266f0c9392c, 0xa9582618e03fc9aa,
                                           0x39abdc4529b1661c};
    random_stream walker = *stream;
    random_stream sum = {{0}};
    for (size_t bit = 0; bit < 256; bit++) {
        const uint64_t present = 0 - (polynomial[bit / 64] >> bit % 64 & 1);
        for (size_t i = 0; i < 4; i++)
            sum.word[i] ^= walker.word[i] & present;
        random_next(&walker);
    }
    *stream = sum;
}

size_t random_below(random_stream *stream, size_t count) {
    assert(count > 0 && count <= UINT32_MAX);
    const uint32_t size = (uint32_t)count;
    for (;;) {
        uint64_t product = (random_next(stream) >> 32) * size;
        if ((uint32_t)product >= size || (uint32_t)product >= (0 - size) % size)
            return (size_t)(product >> 32);
    }
}

#include "base/checksum.h"

uint64_t checksum_add(uint64_t sum, const void *bytes, size_t count) {
    uint64_t table[256];
    for (uint64_t byte = 0; byte < 256; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xc96c5795d7870f42 : 0);
    }
    sum = ~sum;
    for (size_t i = 0; i < count; i++)
        sum = sum >> 8 ^ table[(sum ^ ((const uint8_t *)bytes)[i]) & 0xff];
    return ~sum;
}

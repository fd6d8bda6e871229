/* CRC-64/XZ, to tell whether a file is still as it was written. */
#ifndef BASE_CHECKSUM_H
#define BASE_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

/* Continues a checksum, which starts from 0. */
uint64_t checksum_add(uint64_t sum, const void *bytes, size_t count);

#endif

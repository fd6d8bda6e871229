/* Reading UTF-8. */
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

#include <stddef.h>
#include <stdint.h>

/* The length of the character at `at`, or 0 if its `left` bytes hold none. */
size_t utf8_read(const unsigned char *at, size_t left, uint32_t *code);

#endif

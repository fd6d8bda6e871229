/* A growing string. A failed allocation sticks, so that callers check once, at the end. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

/* Start from {0}. `data` is NULL until something is added, and NUL-terminated afterwards. */
typedef struct text {
    char *data;
    size_t length;
    size_t capacity;
    bool failed;
} text;

void text_add_bytes(text *out, const void *bytes, size_t count);
void text_add(text *out, const char *string);
void text_repeat(text *out, char character, size_t count);

/* printf, with a decimal point whatever the program's locale. */
void text_printf(text *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_vprintf(text *out, const char *format, va_list arguments) __attribute__((format(printf, 2, 0)));

/* Likewise into a fixed buffer, which cuts it short. It works when memory has run out. */
void text_vformat(char *buffer, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

/* The shortest decimal that reads back as the same double. */
void text_add_double(text *out, double value);

/* A count with thousands separators: 6,400. */
void text_add_count(text *out, unsigned long long count);

/* Adds words as one paragraph of at most 100 columns, later lines indented under the end of `lead`. */
void text_add_paragraph(text *out, const char *lead, const char *words);

/* The contents so far, never NULL. */
const char *text_string(const text *in);

/* Hands the string to the caller, who frees it, and empties the buffer. NULL if memory ran out. */
char *text_take(text *in);

void text_free(text *in);

#endif

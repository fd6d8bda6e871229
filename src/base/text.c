#include "base/text.h"

#include "base/completed.h"

#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PARAGRAPH_COLUMNS = 100 };

static completed reserve(text *out, size_t extra) {
    if (out->failed)
        return false;
    if (out->data && extra < out->capacity - out->length)
        return true;
    size_t capacity = 2 * out->capacity + extra + 64;
    char *data = realloc(out->data, capacity);
    if (!data) {
        out->failed = true;
        return false;
    }
    out->data = data;
    out->capacity = capacity;
    return true;
}

void text_add_bytes(text *out, const void *bytes, size_t count) {
    if (!reserve(out, count))
        return;
    if (count)
        memcpy(out->data + out->length, bytes, count);
    out->length += count;
    out->data[out->length] = '\0';
}

void text_add(text *out, const char *string) {
    text_add_bytes(out, string, strlen(string));
}

void text_repeat(text *out, char character, size_t count) {
    for (size_t i = 0; i < count; i++)
        text_add_bytes(out, &character, 1);
}

/* Switches this thread to the C locale, and returns what leave_c_locale needs. */
static locale_t enter_c_locale(void) {
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous) {
    locale_t plain = uselocale(previous);
    if (plain != previous)
        freelocale(plain);
}

void text_vprintf(text *out, const char *format, va_list arguments) {
    locale_t previous = enter_c_locale();
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length >= 0 && reserve(out, (size_t)length)) {
        vsnprintf(out->data + out->length, (size_t)length + 1, format, arguments);
        out->length += (size_t)length;
    }
    leave_c_locale(previous);
}

void text_printf(text *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(out, format, arguments);
    va_end(arguments);
}

void text_vformat(char *buffer, size_t size, const char *format, va_list arguments) {
    locale_t previous = enter_c_locale();
    vsnprintf(buffer, size, format, arguments);
    leave_c_locale(previous);
}

void text_add_double(text *out, double value) {
    locale_t previous = enter_c_locale();
    char digits[32];
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, value);
        if (!isfinite(value) || strtod(digits, NULL) == value)
            break;
    }
    leave_c_locale(previous);
    text_add(out, digits);
}

void text_add_count(text *out, unsigned long long count) {
    unsigned long long unit = 1;
    while (count / unit >= 1000)
        unit *= 1000;
    text_printf(out, "%llu", count / unit);
    for (unit /= 1000; unit; unit /= 1000)
        text_printf(out, ",%03llu", count / unit % 1000);
}

void text_add_paragraph(text *out, const char *lead, const char *words) {
    size_t indent = strlen(lead);
    size_t column = indent;
    text_add(out, lead);
    while (*words) {
        size_t length = strcspn(words, " ");
        if (column > indent && column + 1 + length > PARAGRAPH_COLUMNS) {
            text_add(out, "\n");
            text_repeat(out, ' ', indent);
            column = indent;
        } else if (column > indent) {
            text_add(out, " ");
            column++;
        }
        text_add_bytes(out, words, length);
        column += length;
        words += length + strspn(words + length, " ");
    }
    text_add(out, "\n");
}

const char *text_string(const text *in) {
    return in->data ? in->data : "";
}

char *text_take(text *in) {
    text_add(in, "");
    char *data = in->failed ? NULL : in->data;
    if (!data)
        free(in->data);
    *in = (text){0};
    return data;
}

void text_free(text *in) {
    free(in->data);
    *in = (text){0};
}

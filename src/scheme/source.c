#include "scheme/source.h"

#include "base/bounds.h"
#include "base/utf8.h"

#include <string.h>

source source_named(const char *name, evs_error *error) {
    source named = {.error = error};
    const char *at = name ? name : "scheme";
    size_t left = strlen(at);
    char *to = named.name;
    if (left >= sizeof named.name) {
        at += left - (sizeof named.name - 4);
        left = sizeof named.name - 4;
        to = stpcpy(to, "...");
    }
    while (left) {
        uint32_t code = 0;
        size_t size = utf8_read((const unsigned char *)at, left, &code);
        if (size && code >= ' ' && (code < 0x7F || code >= 0xA0) && (code | 1) != 0xFFFF) {
            memcpy(to, at, size);
            to += size;
        } else {
            *to++ = '?';
            size += !size;
        }
        at += size;
        left -= size;
    }
    return named;
}

void source_complain(const source *from, size_t line, const char *format, ...) {
    text cause = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&cause, format, arguments);
    va_end(arguments);
    /* JSON escapes can smuggle in any byte. */
    for (size_t i = 0; i < cause.length; i++)
        if (cause.data[i] < ' ' || cause.data[i] > '~')
            cause.data[i] = '?';
    if (line)
        error_format(from->error, "%s:%zu: %s", from->name, line, text_string(&cause));
    else
        error_format(from->error, "%s: %s", from->name, text_string(&cause));
    text_free(&cause);
}

evs_status source_number(const source *from, size_t line, const char *word, size_t length, number *to) {
    to->origin.line = line;
    to->illegible = length == 1 && *word == '?';
    if (to->illegible) {
        mpq_set_ui(to->value, 0, 1);
        to->form = NUMBER_FRACTION;
        return EVS_OK;
    }
    size_t digits = 0;
    for (size_t i = 0; i < length && !strchr("eEdD", word[i]); i++) {
        digits = word[i] == '/' ? 0 : digits + (word[i] >= (digits ? '0' : '1') && word[i] <= '9');
        if (digits > MAX_DIGITS)
            return REFUSE_AT(from, line, "'%.20s...' has more than 10,000 digits", word);
    }
    evs_error cause;
    if (number_parse(to, word, length, &cause) != EVS_OK)
        return REFUSE_AT(from, line, "%s", cause.message);
    return EVS_OK;
}

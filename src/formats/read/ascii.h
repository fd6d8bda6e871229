/* Character tests that, unlike those of ctype.h, do not follow the caller's locale. */
#ifndef FORMATS_READ_ASCII_H
#define FORMATS_READ_ASCII_H

#include <stdbool.h>
#include <string.h>

/* In LaTeX, rows and lines end independently. A line feed ends both. */
enum { ROW_END = '\v', LINE_END = '\f' };

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static inline bool is_capital(char c) {
    return c >= 'A' && c <= 'Z';
}

static inline char to_lower(char c) {
    return (char)(is_capital(c) ? c | 0x20 : c);
}

static inline bool is_one_of(char c, const char *set) {
    return c && strchr(set, c);
}

static inline bool starts_with(const char *string, const char *start) {
    return strncmp(string, start, strlen(start)) == 0;
}

/* Whether the word is in a list of lower-case words between spaces. Its case, spaces and _ - ^ do not count.
 */
static inline bool word_in(const char *word, size_t length, const char *list) {
    char key[32] = " ";
    size_t size = 1;
    for (size_t i = 0; i < length; i++) {
        if (size == sizeof key - 2)
            return false;
        if (!is_one_of(word[i], "_-^ "))
            key[size++] = to_lower(word[i]);
    }
    key[size] = ' ';
    return size > 1 && strstr(list, key);
}

#endif

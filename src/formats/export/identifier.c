#include "formats/export/identifier.h"

#include "base/error.h"

#include <string.h>
#include <strings.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define ALPHANUMERIC LETTERS "0123456789"

const char c_keywords[] =
    "alignas alignof asm auto bool break case char const constexpr continue default do double else enum "
    "extern false float for goto if inline int long nullptr register restrict return short signed sizeof "
    "static static_assert struct switch thread_local true typedef typeof typeof_unqual union unsigned void "
    "volatile while";

const char python_keywords[] =
    "False None True and as assert async await break class continue def del elif else except finally for "
    "from global if import in is lambda nonlocal not or pass raise return try while with yield";

static bool is_listed(const char *word, const char *list, bool ignore_case) {
    while (list && *list) {
        const size_t length = strcspn(list, " ");
        if (length == strlen(word) && (ignore_case ? strncasecmp : strncmp)(word, list, length) == 0)
            return true;
        list += length + (list[length] == ' ');
    }
    return false;
}

evs_status identifier_check(const char *identifier, const export_format *format, evs_error *error) {
    const size_t length = strlen(identifier);
    if (!strspn(identifier, LETTERS) || strspn(identifier, ALPHANUMERIC "_") != length)
        return REFUSE(
            error,
            "the name '%.60s' is not an identifier: start with a letter, and use only ASCII letters, "
            "digits and underscores",
            identifier);
    if (length > IDENTIFIER_LENGTH)
        return REFUSE(error, "the name has %zu characters; the most is %d", length, IDENTIFIER_LENGTH);
    if (is_listed(identifier, format->keywords, format->ignores_case))
        return REFUSE(error, "the name '%s' is a keyword in the %s export; choose another", identifier,
                      format->name);
    if (is_listed(identifier, format->taken, format->ignores_case))
        return REFUSE(error, "the name '%s' already means something in the %s export; choose another",
                      identifier, format->name);
    return EVS_OK;
}

void identifier_from_name(char identifier[IDENTIFIER_LENGTH + 1], const char *name,
                          const export_format *format) {
    const char *slash = strrchr(name, '/');
    const char *start = slash ? slash + 1 : name;
    const char *dot = strrchr(start, '.');
    const char *end = dot && dot > start ? dot : start + strlen(start);

    char words[IDENTIFIER_LENGTH + 1 - sizeof "scheme"] = {0};
    size_t length = 0;
    for (const char *at = start; at < end && length + 1 < sizeof words; at++) {
        if (strchr(ALPHANUMERIC, *at))
            words[length++] = *at;
        else if (length && words[length - 1] != '_')
            words[length++] = '_';
    }
    if (length && words[length - 1] == '_')
        words[--length] = '\0';

    const char *prefix = length ? "scheme_" : "scheme";
    snprintf(identifier, IDENTIFIER_LENGTH + 1, "%s%s",
             identifier_check(words, format, NULL) == EVS_OK ? "" : prefix, words);
}

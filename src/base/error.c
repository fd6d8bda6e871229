#include "base/error.h"

#include "base/text.h"

void error_format(evs_error *error, const char *format, ...) {
    if (!error)
        return;
    /* The arguments may include the old message, to put context in front of it. */
    evs_error fresh = {{0}};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    /* Messages quote users' text, which must not steer a terminal. */
    for (char *at = fresh.message; *at; at++)
        if ((unsigned char)*at < ' ' || *at == 0x7f)
            *at = '?';
    *error = fresh;
}

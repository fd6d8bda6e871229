/* What an export format is. Each is defined in the file of its name, and has a row in export.c. */
#ifndef IO_EXPORT_FORMAT_H
#define IO_EXPORT_FORMAT_H

#include "schemes/scheme.h"

typedef struct export_job {
    const evs_scheme *scheme; /* bhat holds weights, not differences */
    const char *identifier;   /* checked, so it is safe in code, strings and comments */
    const char *summary;      /* short lines for a comment, with no text of the user's but the identifier */
    size_t order;             /* of a tableau */
    size_t embedded_order;    /* of a pair */
} export_job;

enum {
    HOLDS_RK = 1 << SCHEME_RK,
    HOLDS_FD = 1 << SCHEME_FD,
    HOLDS_AB = 1 << SCHEME_AB,
    HOLDS_ALL = HOLDS_RK | HOLDS_FD | HOLDS_AB
};

typedef struct export_format {
    const char *name;
    unsigned holds;
    const char *keywords; /* of its language, between spaces; may be NULL */
    const char *taken;    /* other names that the exported code uses, likewise */
    bool ignores_case;
    evs_status (*accepts)(const export_job *job, evs_error *error); /* NULL when any scheme will do */
    void (*write)(text *out, const export_job *job);
} export_format;

#endif

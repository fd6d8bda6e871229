/* What an export format is. A family lists those that can hold it. */
#ifndef FORMATS_EXPORT_FORMAT_H
#define FORMATS_EXPORT_FORMAT_H

#include "scheme/family.h"

typedef struct export_job {
    const evs_scheme *scheme; /* normalised */
    const char *identifier;   /* checked, so it is safe in code, strings and comments */
    description about;        /* its summary starts with the identifier */
} export_job;

typedef struct export_format {
    const char *name;
    const char *keywords; /* of its language, between spaces; may be NULL */
    const char *taken;    /* other names that the exported code uses, likewise */
    bool ignores_case;
    bool holds_accessories; /* otherwise they are left out, with a warning */
    evs_status (*accepts)(const export_job *job, evs_error *error); /* NULL when any scheme will do */
    /* May be NULL. Fits the result's scheme, and what is said of it, to a solver, and adds any warnings. */
    completed (*adapt)(evs_result *result, description *about);
    void (*write)(text *out, const export_job *job);
} export_format;

/* These write a scheme's arrays under their names, and so hold any family. */
extern const export_format c_format, fortran_format, python_format, csv_format, latex_format;

#endif

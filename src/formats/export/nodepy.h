/* What NodePy's methods share: SymPy rationals when every coefficient is a fraction, and otherwise doubles.
 */
#ifndef FORMATS_EXPORT_NODEPY_H
#define FORMATS_EXPORT_NODEPY_H

#include "formats/export/identifier.h"
#include "formats/export/literals.h"

#define NODEPY_FORMAT(writer)                                                                                \
    {                                                                                                        \
        .name = "nodepy", .keywords = python_keywords,                                                       \
        .taken = "np Rational low_storage_rk runge_kutta_method linear_multistep_method", .write = (writer)  \
    }

/* Adds the imports, and opens the call of a class in one of NodePy's modules. Returns the style of its
 * arrays. */
list_style nodepy_begin(text *out, const export_job *job, const char *module, const char *class_name);

/* Adds the names, and closes the call. */
void nodepy_end(text *out, const export_job *job);

#endif

#include "formats/export/nodepy.h"

static void literal_rational(text *out, const number *n) {
    text_add(out, "Rational(\"");
    number_format(out, n);
    text_add(out, "\")");
}

/* NodePy works out for itself what follows from the coefficients. */
static bool has_only_fractions(const evs_scheme *scheme) {
    for (size_t i = 0; i < scheme->family->array_count; i++) {
        const numbers *array = &scheme->array[i];
        for (size_t k = 0; scheme->family->arrays[i].role != ROLE_DERIVED && k < array->count; k++)
            if (array->at[k].form != NUMBER_FRACTION && !number_is_zero(&array->at[k]))
                return false;
    }
    return true;
}

list_style nodepy_begin(text *out, const export_job *job, const char *module, const char *class_name) {
    const bool exact = has_only_fractions(job->scheme);
    literal_summary(out, "# ", job);
    text_printf(out, "import numpy as np\nfrom nodepy import %s\n%s\n%s = %s.%s(\n", module,
                exact ? "from sympy import Rational\n" : "", job->identifier, module, class_name);
    return (list_style){
        .literal = exact ? literal_rational : literal_double, .open = "[", .close = "]", .indent = 4};
}

void nodepy_end(text *out, const export_job *job) {
    text_printf(out, "    name=\"%s\",\n    shortname=\"%s\",\n)\n", job->identifier, job->identifier);
}

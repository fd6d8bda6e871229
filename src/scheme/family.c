#include "scheme/family.h"

#include <string.h>

const family *family_of_kind(const char *kind) {
    const family *const *f = families;
    while (*f && strcmp((*f)->kind, kind) != 0)
        f++;
    return *f;
}

const array_spec *family_array(const family *f, const char *name) {
    for (size_t i = 0; i < f->array_count; i++)
        if (strcmp(f->arrays[i].name, name) == 0)
            return &f->arrays[i];
    return NULL;
}

bool array_in_form(const array_spec *spec, const char *form) {
    return !spec->form || (form && strcmp(spec->form, form) == 0);
}

const array_spec *family_array_in(const family *f, const char *form, const char *name) {
    for (size_t i = 0; i < f->array_count; i++)
        if (strcmp(f->arrays[i].name, name) == 0 && array_in_form(&f->arrays[i], form))
            return &f->arrays[i];
    return NULL;
}

const char *array_identifier(const array_spec *spec, char out[LABEL_BYTES]) {
    snprintf(out, LABEL_BYTES, "%s", spec->name);
    for (char *dot = out; (dot = strchr(dot, '.'));)
        *dot = '_';
    return out;
}

void family_list_kinds(text *out) {
    for (const family *const *f = families; *f; f++) {
        text_printf(out, "%s\"%s\"", f == families ? "" : f[1] ? ", " : " or ", (*f)->kind);
        for (const char *const *form = (*f)->forms; form && *form; form++)
            text_printf(out, ", \"%s\"", *form);
    }
}

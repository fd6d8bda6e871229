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

const array_spec *families_array(const char *name) {
    const array_spec *spec = NULL;
    for (const family *const *f = families; *f && !spec; f++)
        spec = family_array(*f, name);
    return spec;
}

void family_list_kinds(text *out) {
    for (const family *const *f = families; *f; f++)
        text_printf(out, "%s\"%s\"", f == families ? "" : f[1] ? ", " : " or ", (*f)->kind);
}

#include "formats/read/labels.h"

#include "formats/read/ascii.h"

size_t label_of(const char *word, size_t length) {
    static const char *const names[LABEL_NONE] = {
        [ARRAY_A] = " a ",
        [ARRAY_B] = " b b1 ",
        [ARRAY_C] = " c nodes ",
        [ARRAY_BHAT] = " bhat bh b* bstar b' bt btilde bbar b2 blow bembedded embedded e er err d ",
        [ARRAY_OFFSETS] = " offsets offset ",
        [ARRAY_WEIGHTS] = " weights weight w coefficients coefficient beta adamsbashforth ",
        [ARRAY_LHS_OFFSETS] = " lhsoffsets lhsoffset ",
        [ARRAY_LHS_WEIGHTS] = " lhsweights lhsweight ",
        [ARRAY_BHAT2] = " bhat2 ",
        [LABEL_DERIVATIVE] = " derivative ",
        [LABEL_INDEX] = " lag step index j ",
        [LABEL_REMARK] = " name kind order stages steps table source ",
    };
    size_t label = 0;
    while (label < LABEL_NONE && !word_in(word, length, names[label]))
        label++;
    return label;
}

bool labels_alike(const char *a, size_t a_length, const char *b, size_t b_length) {
    for (size_t i = 0, j = 0;; i++, j++) {
        while (i < a_length && is_one_of(a[i], " _-^."))
            i++;
        while (j < b_length && is_one_of(b[j], " _-^."))
            j++;
        if (i == a_length || j == b_length)
            return i == a_length && j == b_length;
        if (a[i] != b[j] && !(is_letter(a[i]) && (a[i] ^ b[j]) == 0x20))
            return false;
    }
}

size_t label_rank(const char *label, const array_spec *spec, bool is_key) {
    const size_t length = strlen(label);
    if (labels_alike(label, length, spec->name, strlen(spec->name)))
        return strcmp(label, spec->name) != 0 &&
               strcmp(label, array_identifier(spec, (char[LABEL_BYTES]){0})) != 0;
    size_t rank = 2;
    for (const char *alias = spec->aliases; alias && *alias; alias += strspn(alias, " "), rank++) {
        const size_t size = strcspn(alias, " ");
        const bool vague = alias[size - 1] == '?';
        if (!(vague && is_key) && labels_alike(label, length, alias, size - vague))
            return rank;
        alias += size;
    }
    return NO_MATCH;
}

static bool is_answered(const char *label, bool is_key, bool by_matrix) {
    for (const family *const *f = families; *f; f++)
        for (const array_spec *spec = (*f)->arrays; spec < (*f)->arrays + (*f)->array_count; spec++)
            if ((!by_matrix || (spec->shape == SHAPE_MATRIX && !spec->form)) &&
                label_rank(label, spec, is_key) < NO_MATCH)
                return true;
    return false;
}

bool label_is_known(const char *label, bool is_key) {
    return is_answered(label, is_key, false);
}

bool label_names_matrix(const char *label) {
    return is_answered(label, true, true); /* a vague alias may be a list of another family */
}

bool label_names_count(const char *label) {
    for (const family *const *f = families; *f; f++)
        for (const array_spec *spec = (*f)->arrays; spec < (*f)->arrays + (*f)->array_count; spec++)
            if (spec->shape == SHAPE_WHOLE_NUMBER && label_rank(label, spec, true) < NO_MATCH)
                return true;
    return false;
}

const family *label_family_of_part(const char *part) {
    const size_t length = strlen(part);
    for (const family *const *f = families; *f; f++)
        for (const array_spec *spec = (*f)->arrays; spec < (*f)->arrays + (*f)->array_count; spec++)
            if (strncmp(spec->name, part, length) == 0 && spec->name[length] == '.')
                return *f;
    return NULL;
}

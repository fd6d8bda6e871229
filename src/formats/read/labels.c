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
        [LABEL_DERIVATIVE] = " derivative ",
        [LABEL_INDEX] = " lag step index j ",
        [LABEL_REMARK] = " name kind order stages steps table source ",
    };
    size_t label = 0;
    while (label < LABEL_NONE && !word_in(word, length, names[label]))
        label++;
    return label;
}

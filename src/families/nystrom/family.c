#include "families/nystrom/nystrom.h"
#include "formats/export/format.h"
#include "scheme/layout.h"

static const array_spec arrays[RKN_ARRAYS] = {
    [RKN_A] = {.name = "A", .shape = SHAPE_MATRIX, .aliases = "abar"},
    [RKN_C] = {.name = "c", .aliases = "nodes"},
    [RKN_B] = {.name = "b", .aliases = "b1"},
    [RKN_BP] = {.name = "bp", .aliases = "b' bprime bdot"},
    [RKN_BHAT] = {.name = "bhat", .aliases = "bh b* bstar bt btilde bbar b2"},
    [RKN_BPHAT] = {.name = "bphat",
                   .aliases = "bhat' b'hat bhatp bhatprime bph bhp bp* b*' bpt bptilde btilde' bdothat"},
};

static const export_format *const formats[] = {&c_format,     &fortran_format, &python_format,
                                               &latex_format, &csv_format,     NULL};

size_t nystrom_size(const evs_scheme *method) {
    return nystrom_stages(method);
}

void nystrom_print(text *out, const evs_scheme *method) {
    static const char *const labels[RKN_ARRAYS] = {[RKN_B] = " b", " bp", " bhat", " bphat"};
    table t = {0};
    const size_t stages = nystrom_stages(method);
    for (size_t i = 0; i < stages; i++) {
        const number *row = numbers_row(&method->array[RKN_A], i);
        size_t length = stages;
        while (length > i && number_is_zero(&row[length - 1]))
            length--;
        layout_tableau_row(&t, &method->array[RKN_C].at[i], NULL, row, length);
    }
    table_rule(&t);
    for (size_t array = RKN_B; array < RKN_ARRAYS; array++)
        if (method->array[array].count)
            layout_tableau_row(&t, NULL, labels[array], method->array[array].at, stages);
    table_finish(&t, out);
}

const family nystrom_family = {
    .kind = "rkn",
    .noun = "a Nystrom method",
    .unit = "stage",
    .arrays = arrays,
    .array_count = RKN_ARRAYS,
    .formats = formats,
    .rounded_by_rows = true,
    .normalise = nystrom_undo_differences,
    OPERATIONS(nystrom),
};

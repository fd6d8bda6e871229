#include "base/bounds.h"
#include "jobs/fields.h"

#include <criterion/criterion.h>

static text saved_example(void) {
    text saved = {0};
    fields_write(
        &(field_list){{{FIELD_ARRAY("reals", ((double[]){0.5, -3}), 2)}, {FIELD("index", (uint32_t){7})}}},
        &saved);
    return saved;
}

Test(resume_fields, the_bytes_are_as_documented) {
    static const char expected[] = "reals\0f\10\2\0\0\0\0\0\0\0"
                                   "\0\0\0\0\0\0\xe0\x3f\0\0\0\0\0\0\x08\xc0"
                                   "index\0u\4\1\0\0\0\0\0\0\0\7\0\0\0";
    text saved = saved_example();
    cr_assert(saved.length == sizeof expected - 1 && memcmp(saved.data, expected, saved.length) == 0);
    text_free(&saved);
}

Test(resume_fields, a_release_may_reorder_add_drop_and_lengthen_fields) {
    text saved = saved_example();
    double reals[3] = {0, 0, 9}, added = 4;
    uint32_t index = 0;
    const field_list now = {{{FIELD("added", added)},
                             {FIELD("index", index), .below = 8},
                             {FIELD_ARRAY("reals", reals, 3), .padded = true}}};
    cr_assert(fields_read(&now, saved.data, saved.length));
    cr_assert(added == 4 && index == 7 && reals[0] == 0.5 && reals[1] == -3 && reals[2] == 9);
    index = 0;
    cr_assert(fields_read(&(field_list){{{FIELD("index", index)}}}, saved.data, saved.length) && index == 7);
    reals[0] = index = 0;
    cr_assert(fields_read(&now, saved.data, fields_remove(saved.data, saved.length, "reals")));
    cr_assert(index == 7 && reals[0] == 0);
    text_free(&saved);
}

Test(resume_fields, nothing_is_taken_unless_all_fits) {
    text saved = saved_example();
    double reals[3] = {0};
    uint64_t words[2] = {0};
    uint32_t index = 0;
    const field good_reals = {FIELD_ARRAY("reals", reals, 2)}, good_index = {FIELD("index", index)};
    const field_list misfits[] = {{{good_index, {FIELD_ARRAY("reals", reals, 3)}}},
                                  {{good_index, {FIELD_ARRAY("reals", reals, 1), .padded = true}}},
                                  {{good_index, {FIELD_ARRAY("reals", words, 2)}}},
                                  {{good_reals, {FIELD("index", words[0])}}},
                                  {{good_reals, {FIELD("index", index), .below = 7}}}};
    for (size_t i = 0; i < COUNT_OF(misfits); i++)
        cr_assert(!fields_read(&misfits[i], saved.data, saved.length), "%zu", i);
    enum { FIRST_FIELD_BYTES = 32 };
    for (size_t size = 0; size < saved.length; size++)
        cr_assert(size == FIRST_FIELD_BYTES ||
                      !fields_read(&(field_list){{good_reals, good_index}}, saved.data, size),
                  "%zu", size);
    cr_assert(reals[0] == 0 && words[0] == 0 && index == 0);
    text_free(&saved);
}

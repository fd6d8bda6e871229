#include "study/setting.h"

#include "base/bounds.h"
#include "base/error.h"
#include "base/suggest.h"
#include "formats/read/expression.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WEIGHTS = PROBLEM_FD | PROBLEM_AB, ANY = WEIGHTS | PROBLEM_RK, LONGEST_QUOTE = 60 };

static const setting settings_table[] = {
    {"central", PROBLEM_FD, SETTING_COUNT, .least = 1, .most = MAX_OFFSETS - 1},
    {"forward", PROBLEM_FD, SETTING_COUNT, .least = 1, .most = MAX_OFFSETS - 1},
    {"backward", PROBLEM_FD, SETTING_COUNT, .least = 1, .most = MAX_OFFSETS - 1},
    {"offsets", PROBLEM_FD, .type = SETTING_TEXT},
    {"with-center", PROBLEM_FD, .type = SETTING_FLAG},
    {"derivative", PROBLEM_FD, SETTING_COUNT, .least = 1, .most = MAX_OFFSETS - 1},
    {"steps", PROBLEM_AB, SETTING_COUNT, .least = 1, .most = MAX_AB_STEPS},
    {"order", PROBLEM_AB, SETTING_COUNT, .least = 1, .most = MAX_AB_STEPS},
    {"stages", PROBLEM_RK, SETTING_COUNT, .least = 1, .most = MAX_SEARCH_STAGES},
    {"order", PROBLEM_RK, SETTING_COUNT, .least = 1, .most = MAX_SEARCH_ORDER},
    {"refine", PROBLEM_RK, .type = SETTING_FLAG},
    {"points", WEIGHTS, SETTING_COUNT, .least = 1, .most = MAX_POINTS},
    {"step", WEIGHTS, .type = SETTING_POSITIVE},
    {"function", WEIGHTS, .type = SETTING_TEXT},
    {"samples", WEIGHTS, .type = SETTING_TEXT},
    {"strategy", ANY, .type = SETTING_TEXT},
    {"population", ANY, SETTING_COUNT, .least = MIN_POPULATION, .most = MAX_POPULATION},
    {"max-generations", ANY, SETTING_COUNT, .least = 1, .most = MAX_GENERATIONS},
    {"stall", ANY, SETTING_COUNT, .least = 1, .most = MAX_GENERATIONS},
    {"target", ANY, .type = SETTING_AMOUNT},
    {"f0", ANY, .type = SETTING_POSITIVE},
    {"cr0", ANY, .type = SETTING_AMOUNT},
    {"reseed", ANY, SETTING_COUNT, .least = 0, .most = MAX_POPULATION - 1},
    {"history", ANY, .type = SETTING_FLAG},
    {"seed", ANY, SETTING_COUNT, .least = 0, .most = INT64_MAX},
    {"runs", ANY, SETTING_COUNT, .least = 1, .most = MAX_RUNS},
};

const setting *setting_at(size_t index) {
    return index < COUNT_OF(settings_table) ? &settings_table[index] : NULL;
}

static bool spells(const char *word, size_t length, const char *name) {
    return strlen(name) == length && strncmp(word, name, length) == 0;
}

static int quoted(size_t length) {
    return length < LONGEST_QUOTE ? (int)length : LONGEST_QUOTE;
}

evs_status setting_find(problem_kind kind, const char *words, const setting **found, evs_error *error) {
    static const char *const inert[] = {"threads", "kernels", "checkpoint", "checkpoint-every",
                                        "json",    "out",     "quiet"};
    const size_t length = strcspn(words, "=");
    suggestion near = {.word = words, .length = length};
    bool elsewhere = false;
    for (size_t i = 0; (*found = setting_at(i)); i++) {
        const bool named = spells(words, length, (*found)->name);
        if (named && (*found)->problems & kind)
            return EVS_OK;
        elsewhere |= named;
        if ((*found)->problems & kind)
            suggestion_offer(&near, (*found)->name);
    }
    for (size_t i = 0; i < COUNT_OF(inert); i++)
        if (spells(words, length, inert[i]))
            return REFUSE(error, "%s changes no result, so it is not a setting of a sweep", inert[i]);
    if (elsewhere)
        return REFUSE(error, "'%.*s' is a setting of another kind of problem", quoted(length), words);
    if (near.best)
        return REFUSE(error, "unknown setting '%.*s'; did you mean %s?", quoted(length), words, near.best);
    return REFUSE(error, "unknown setting '%.*s': name an option of evolve, without its dashes",
                  quoted(length), words);
}

static evs_status append(const setting *row, json_t *values, json_t *value, evs_error *error) {
    if (json_array_append_new(values, value) != 0)
        return OUT_OF_MEMORY(error);
    if (json_array_size(values) > MAX_CELLS)
        return REFUSE(error, "%s has more than %d values, the most cells of a sweep", row->name, MAX_CELLS);
    for (size_t i = 0; i + 1 < json_array_size(values); i++)
        if (json_equal(json_array_get(values, i), value)) {
            text twice = {0};
            setting_add_value(&twice, value);
            error_format(error, "%s=%.60s is given twice", row->name, text_string(&twice));
            text_free(&twice);
            return EVS_BAD_INPUT;
        }
    return EVS_OK;
}

static evs_status read_count(const setting *row, const char *word, size_t length, uint64_t *count,
                             evs_error *error) {
    errno = 0;
    *count = strtoull(word, NULL, 10);
    if (length && strspn(word, "0123456789") == length && !errno && *count >= row->least &&
        *count <= row->most)
        return EVS_OK;
    return REFUSE(error, "%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%.*s'", row->name,
                  row->least, row->most, quoted(length), word);
}

static evs_status read_real(const setting *row, const char *word, size_t length, json_t *values,
                            evs_error *error) {
    const double value = expression_to_double(word, length);
    const bool allows_zero = row->type == SETTING_AMOUNT;
    if (value == 0 ? allows_zero : isnormal(value) && value > 0)
        return append(row, values, json_real(value), error);
    return REFUSE(error, "%s takes a finite number %s, not '%.*s'", row->name,
                  allows_zero ? "of 0 or more" : "above 0", quoted(length), word);
}

static evs_status read_flag(const setting *row, const char *word, size_t length, json_t *values,
                            evs_error *error) {
    static const char *const no_and_yes[] = {"no", "yes", "false", "true", "off", "on", "0", "1"};
    for (size_t i = 0; i < COUNT_OF(no_and_yes); i++)
        if (spells(word, length, no_and_yes[i]))
            return append(row, values, json_boolean(i % 2), error);
    return REFUSE(error, "%s takes no or yes, not '%.*s'", row->name, quoted(length), word);
}

evs_status setting_read(const setting *row, const char *word, size_t length, json_t *values,
                        evs_error *error) {
    if (!length)
        return REFUSE(error, "a value of %s is empty", row->name);
    if (row->type == SETTING_FLAG)
        return read_flag(row, word, length, values, error);
    if (row->type == SETTING_COUNT) {
        uint64_t count;
        TRY(read_count(row, word, length, &count, error));
        return append(row, values, json_count(count), error);
    }
    if (row->type != SETTING_TEXT)
        return read_real(row, word, length, values, error);
    json_t *words = json_stringn(word, length);
    return words ? append(row, values, words, error) : REFUSE(error, "a value of %s is not UTF-8", row->name);
}

static evs_status read_item(const setting *row, const char *word, size_t length, json_t *values,
                            evs_error *error) {
    for (; length && *word == ' '; length--)
        word++;
    while (length && word[length - 1] == ' ')
        length--;
    const char *colon = row->type == SETTING_COUNT ? memchr(word, ':', length) : NULL;
    if (!colon)
        return setting_read(row, word, length, values, error);
    const size_t before = (size_t)(colon - word);
    uint64_t first, last;
    TRY(read_count(row, word, before, &first, error));
    TRY(read_count(row, colon + 1, length - before - 1, &last, error));
    if (first > last)
        return REFUSE(error, "the range %.*s of %s runs backwards", quoted(length), word, row->name);
    for (uint64_t count = first; count <= last; count++)
        TRY(append(row, values, json_count(count), error));
    return EVS_OK;
}

evs_status setting_read_list(const setting *row, const char *list, json_t *values, evs_error *error) {
    /* Semicolons leave commas to the values, as offsets need. */
    const char *separator = strchr(list, ';') ? ";" : ",";
    for (;; list++) {
        const size_t length = strcspn(list, separator);
        TRY(read_item(row, list, length, values, error));
        list += length;
        if (!*list)
            return EVS_OK;
    }
}

void setting_add_value(text *out, const json_t *value) {
    if (json_is_string(value))
        text_add(out, json_string_value(value));
    else if (json_is_integer(value))
        text_printf(out, "%lld", (long long)json_integer_value(value));
    else if (json_is_real(value))
        text_add_double(out, json_real_value(value));
    else
        text_add(out, json_is_true(value) ? "yes" : "no");
}

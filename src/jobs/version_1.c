/* Every size here is a fact about old files. None may follow a struct or a constant of today's code. */
#include "jobs/version_1.h"

#include "jobs/fields.h"

#include <string.h>

#define REALS(name_, count_)                                                                                 \
    { .name = (name_), .count = (count_), .width = WORD, .is_real = true }
#define WORDS(name_, count_)                                                                                 \
    { .name = (name_), .count = (count_), .width = WORD }
#define BYTES(name_, count_)                                                                                 \
    { .name = (name_), .count = (count_), .width = 1 }

enum {
    WORD = 8,
    ATTEMPT_WORDS = 13, /* before the vector, which a loser lacks */
    RECORD_WORDS = 7,   /* before the best vector and the history */
    GENERATIONS_AT = 2, /* in a record */
    EVALUATIONS_AT = 4,
    STATE_WORDS = 13, /* of a population, before its rows */
    AGE_AT = 4,       /* among those */
    STREAM_WORDS = 4,
    NEWCOMERS = 5,
    GROUP = 8 /* lanes and rows were padded to a multiple of this */
};

/* Names the parts of a struct, which follow each other without gaps. Returns where it ends. */
static const char *name_parts(field_list parts, const char *bytes, text *out) {
    for (field *f = parts.at; f->name; bytes += f->count * f->width, f++)
        f->values = (char *)bytes;
    fields_write(&parts, out);
    return bytes;
}

static void migrate_attempt(const char *bytes, size_t words, text *out) {
    name_parts(
        (field_list){{REALS("score", 1), REALS("distance", 1), REALS("residual", 1), WORDS("missed", 1),
                      WORDS("steps", 1), WORDS("evaluations", 1), WORDS("holds-nodes", 1), WORDS("stop", 1),
                      BYTES("stage-orders", 36), BYTES("weighted-order", 1), BYTES("d1", 1)}},
        bytes, out);
    name_parts((field_list){{REALS("vector", words - ATTEMPT_WORDS)}}, bytes + (size_t)WORD * ATTEMPT_WORDS,
               out);
}

static const char *migrate_record(const char *bytes, size_t words, text *out) {
    return name_parts(
        (field_list){{REALS("residual", 1), WORDS("stop", 1), WORDS("generations", 1), WORDS("last-gain", 1),
                      WORDS("evaluations", 1), WORDS("history-stride", 1), WORDS("history-count", 1),
                      REALS("values", words - RECORD_WORDS)}},
        bytes, out);
}

/* A record and then a population, with no sizes. They follow from the counts: g generations of n individuals
 * took n (g + 1) + 5 (g - 1) evaluations, and the population, which starts where the right length of a row
 * puts it, has the age g + 1. At any other length that word is a double, and would have to be subnormal. */
static void migrate_state(const char *bytes, size_t words, text *out) {
    const uint64_t g = word_at(bytes + (size_t)WORD * GENERATIONS_AT);
    const uint64_t evaluations = word_at(bytes + (size_t)WORD * EVALUATIONS_AT);
    const uint64_t individuals =
        g < evaluations ? (evaluations - (g ? NEWCOMERS * (g - 1) : 0)) / (g + 1) : words;
    if (individuals >= words)
        return;
    const size_t lanes = (individuals + NEWCOMERS + GROUP - 1) / GROUP * GROUP;
    for (size_t row = GROUP;; row += GROUP) {
        const size_t population_words = STATE_WORDS + lanes * (row + 1 + STREAM_WORDS);
        if (RECORD_WORDS + population_words > words)
            return;
        if (word_at(bytes + WORD * (words - population_words + AGE_AT)) == g + 1) {
            name_parts(
                (field_list){{WORDS("stream", STREAM_WORDS), WORDS("age", 1), WORDS("best", 1),
                              WORDS("newcomers", NEWCOMERS), REALS("means", 2), REALS("rows", lanes * row),
                              REALS("fitness", lanes), WORDS("streams", lanes * STREAM_WORDS)}},
                migrate_record(bytes, words - population_words, out), out);
            return;
        }
    }
}

void version_1_migrate(const char *settings, bool under_way, const char *bytes, size_t size, text *out) {
    const bool is_attempt = strstr(settings, "\ncommand: design rk\n");
    const size_t words = size / WORD;
    if (words < (is_attempt ? ATTEMPT_WORDS : RECORD_WORDS))
        return;
    if (is_attempt)
        migrate_attempt(bytes, words, out);
    else if (under_way)
        migrate_state(bytes, words, out);
    else
        migrate_record(bytes, words, out);
}

/* Tableaux given entry by entry. An entry that is left out is 0. */
#include "formats/read/forms.h"

#include "formats/read/ascii.h"
#include "formats/read/labels.h"
#include "formats/read/markup.h"

#include <stdlib.h>

enum { SIDE = MAX_CHECK_STAGES + 1, LONGEST_NAME = 40 };

typedef struct entry {
    const char *name;
    int length;
    size_t label;
    size_t indices;
    size_t index[2];
    bool assigned; /* an equals sign follows */
    const char *value;
} entry;

/* Rows of A, then b, c and bhat, under the indices that the listing uses. */
typedef struct listing {
    reading *reading;
    numbers values;
    size_t lines[(SIDE + ARRAY_BHAT) * SIDE];
    bool zero_based;
    size_t last; /* the largest index of a stage */
} listing;

static size_t slot(size_t label, size_t i, size_t j) {
    return label == ARRAY_A ? i * SIDE + j : (SIDE + label - 1) * SIDE + i;
}

static void add_index(entry *e, const char *at, size_t digits) {
    size_t value = 0;
    for (size_t i = 0; i < digits && value < 100000; i++)
        value = 10 * value + (size_t)(at[i] - '0');
    if (e->indices < 2)
        e->index[e->indices] = value;
    e->indices++;
}

/* Reads "name indices =" at `at`. */
static bool match_entry(const char *at, entry *e) {
    *e = (entry){.name = at};
    const char *end = at;
    while (end - at < LONGEST_NAME && (is_letter(*end) || is_one_of(*end, "*'^_")))
        end++;
    if (is_one_of(*end, "12") && is_one_of(end[1], "[("))
        end++; /* b2[3] is of a second row, while b2 alone is an entry of b */
    e->label = label_of(at, (size_t)(end - at));
    const char *digits = NULL;
    size_t count = 0;
    for (; end - at < LONGEST_NAME && is_one_of(*end, "0123456789[](),_ *'"); end += count ? count : 1) {
        if (is_one_of(*end, "*'") && e->label == ARRAY_B)
            e->label = ARRAY_BHAT;
        if (*end == ' ' && !e->indices && is_digit(end[1]) && !is_one_of(end[-1], "[("))
            return false; /* "Table 3 = ..." */
        count = strspn(end, "0123456789");
        if (count)
            add_index(e, digits = end, count);
    }
    for (e->length = (int)(end - at); at[e->length - 1] == ' ';)
        e->length--;
    end += strspn(end, "\t");
    end += starts_with(end, ":=");
    e->assigned = *end == '=';
    if (!e->assigned || !digits)
        return false;
    e->value = end + 1 + strspn(end + 1, " \t");
    count = strspn(digits, "0123456789");
    if (e->label == ARRAY_A && e->indices == 1 && count >= 2 && count <= 4) {
        e->indices = 0;
        add_index(e, digits, (count + 1) / 2);
        add_index(e, digits + (count + 1) / 2, count / 2);
    }
    return !is_one_of(*e->value, "[{");
}

static bool starts_name(const char *bare, const char *at) {
    return is_letter(*at) && (at == bare || !(is_letter(at[-1]) || is_digit(at[-1]) || at[-1] == '_'));
}

bool listing_recognised(const char *bare) {
    entry e;
    for (const char *at = bare; *at; at++)
        if (starts_name(bare, at) && match_entry(at, &e) && e.label <= ARRAY_B && e.indices == 2 - e.label &&
            (e.label == ARRAY_A || is_one_of(at[1], "[(")))
            return true;
    return false;
}

/* Fortran's _dp or _8. Other digits there are the rest of a number, as in 0.333_333. */
static bool is_kind_suffix(const char *at, const char *end) {
    end -= end[-1] == '.';
    for (const char *c = at; c < end; c++)
        if (!is_letter(*c) && !is_digit(*c) && *c != '_')
            return false;
    return is_letter(at[1]) || word_in(at, (size_t)(end - at), " 4 8 10 16 ");
}

/* Reads the value, which must be all that there is before the next entry, and moves `at` past it. */
static evs_status read_value(const source *from, size_t line, const char **at, number *to) {
    text word = {0};
    const char *start = *at;
    if (is_one_of(*start, "+-")) {
        text_add_bytes(&word, start, 1);
        start += 1 + strspn(start + 1, " ");
    }
    size_t length = strcspn(start, " \t\n\v\f,;\"|&");
    *at = start + length;
    const char *kind = memchr(start, '_', length);
    if (kind && is_kind_suffix(kind, *at))
        length = (size_t)(kind - start);
    length -= length > 1 && start[length - 1] == '.' && memchr(start, '.', length - 1); /* a full stop */
    text_add_bytes(&word, start, length);
    const evs_status status =
        word.failed ? OUT_OF_MEMORY(from->error) : source_number(from, line, word.data, word.length, to);
    text_free(&word);
    TRY(status);
    const char *next = *at + strspn(*at, " \t,;\"|&");
    entry e;
    if (*next && !is_one_of(*next, "\n\v\f") && !(is_letter(*next) && match_entry(next, &e)))
        return REFUSE_AT(from, line, "a value must be one number or fraction, but '%.*s' follows it",
                         (int)strcspn(next, " \n\v\f"), next);
    return EVS_OK;
}

static evs_status add_entry(listing *l, const entry *e, size_t line, const char **at) {
    const source *from = l->reading->from;
    if (e->label > ARRAY_BHAT)
        return REFUSE_AT(from, line, "'%.*s' is not an entry of a, b, c or bhat: rename or remove it",
                         e->length, e->name);
    if (e->indices != (e->label == ARRAY_A ? 2 : 1))
        return REFUSE_AT(from, line, "'%.*s' has the wrong number of indices: write a[3,2] or b[3]",
                         e->length, e->name);
    if (e->index[0] >= SIDE || e->index[1] >= SIDE)
        return REFUSE_AT(from, line, "the limit is %d stages", MAX_CHECK_STAGES);
    const size_t k = slot(e->label, e->index[0], e->index[1]);
    if (l->lines[k])
        return REFUSE_AT(from, line, "'%.*s' sets the same entry as line %zu%s", e->length, e->name,
                         l->lines[k], e->label == ARRAY_BHAT ? ": keep one second row of weights" : "");
    l->lines[k] = l->reading->lines[e->label] = line;
    for (size_t i = 0; i < e->indices; i++) {
        l->zero_based |= e->index[i] == 0;
        if (e->index[i] > l->last)
            l->last = e->index[i];
    }
    *at = e->value;
    TRY(read_value(from, line, at, &l->values.at[k]));
    tally_use(l->reading->tally, e->name, (size_t)(*at - e->name));
    return EVS_OK;
}

static evs_status collect(listing *l, const char *bare) {
    size_t line = 1;
    bool started = false;
    bool line_start = true;
    for (const char *at = bare; *at;) {
        entry e;
        const bool name = starts_name(bare, at);
        if (name && match_entry(at, &e) && (started || e.label <= ARRAY_BHAT || e.indices > 1)) {
            TRY(add_entry(l, &e, line, &at));
            started = true;
            continue;
        }
        /* Passing over a damaged entry, or the rest of a wrapped number, would change a coefficient. */
        const bool stray =
            name ? e.label <= ARRAY_BHAT && (e.indices || e.assigned)
                 : line_start && started && (is_digit(*at) || (is_one_of(*at, "/+-.") && is_digit(at[1])));
        if (stray && (started || line_start))
            return REFUSE_AT(l->reading->from, line,
                             "expected an entry such as a[3,2] = 1/2, all on one line");
        line += *at == '\n' || *at == LINE_END;
        line_start = is_one_of(*at, "\n\v\f") || (line_start && is_one_of(*at, " \t"));
        at++;
    }
    return EVS_OK;
}

static size_t first_line(const listing *l, size_t first, size_t count, size_t stride) {
    for (size_t k = 0; k < count; k++)
        if (l->lines[first + k * stride])
            return l->lines[first + k * stride];
    return 0;
}

static evs_status fill_draft(const listing *l, reading *d) {
    const size_t base = !l->zero_based;
    const size_t stages = l->last + 1 - base;
    if (l->zero_based && stages > 1 && !first_line(l, 0, SIDE, SIDE))
        return REFUSE_AT(d->from, d->lines[ARRAY_A],
                         "some indices count from 0, but those of a count from 1");
    for (size_t i = base; i <= l->last; i++) {
        /* An entry that breaks explicitness is the one to blame. */
        size_t line = first_line(l, slot(ARRAY_A, i, i), SIDE - i, 1);
        for (size_t j = l->last + 1; j-- > i;)
            if (!number_is_zero(&l->values.at[slot(ARRAY_A, i, j)]))
                line = l->lines[slot(ARRAY_A, i, j)];
        if (i > base && !first_line(l, slot(ARRAY_A, i, 0), SIDE, 1))
            return REFUSE_AT(d->from, d->lines[ARRAY_B],
                             "the indices run to %zu, but row %zu of a has no entry", l->last, i);
        numbers *row = NULL;
        TRY(reading_add_row(d, line, &row));
        TRY(reading_copy(d, row, &l->values, slot(ARRAY_A, i, base), stages));
    }
    for (size_t label = ARRAY_B; label <= ARRAY_BHAT; label++)
        if (d->lines[label])
            TRY(reading_copy(d, &d->arrays[label], &l->values, slot(label, base, 0), stages));
    return EVS_OK;
}

/* Listings often leave out the nodes that are 0 or 1. Those become their row's sum. */
static evs_status fill_missing_nodes(const listing *l, reading *d) {
    numbers given = d->arrays[ARRAY_C];
    d->arrays[ARRAY_C] = (numbers){0};
    evs_scheme *summed = NULL;
    const evs_status status = reading_finish(d, &summed);
    for (size_t i = 0; summed && i < given.count; i++)
        if (!l->lines[slot(ARRAY_C, i + !l->zero_based, 0)])
            number_set(&given.at[i], &scheme_array(summed, "c")->at[i]);
    d->arrays[ARRAY_C] = given;
    evs_scheme_free(summed);
    return status;
}

evs_status listing_read(const char *bare, reading *d) {
    listing *l = calloc(1, sizeof *l);
    if (!l || !numbers_resize(&l->values, COUNT_OF(l->lines))) {
        free(l);
        return OUT_OF_MEMORY(d->from->error);
    }
    l->reading = d;
    evs_status status = collect(l, bare);
    if (status == EVS_OK)
        status = fill_draft(l, d);
    if (status == EVS_OK)
        status = fill_missing_nodes(l, d);
    numbers_free(&l->values);
    free(l);
    return status;
}

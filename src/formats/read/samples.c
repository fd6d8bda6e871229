#include "formats/read/samples.h"

#include "base/checksum.h"
#include "base/file.h"
#include "formats/read/ascii.h"
#include "formats/read/cells.h"
#include "formats/read/decode.h"
#include "formats/read/markup.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { COLUMNS = 3, MAX_SAMPLE_BYTES = 1 << 30 };

typedef struct sample_reader {
    samples *samples;
    tally tally;
    size_t capacity;
    size_t headed_width; /* 0 without a heading that names the columns */
    size_t cell_of[COLUMNS];
    number value;
    long finest_place; /* of any x */
    long most_digits;
} sample_reader;

/* A heading may put the columns in another order or among others, if all three names are known. */
static void read_heading(sample_reader *r, const cell_row *row) {
    static const char *const names[COLUMNS] = {" x t time ", " f y u f(x) value ",
                                               " derivative df dy du f' y' f'' f'(x) dfdx df/dx dy/dx "};
    size_t found[COLUMNS] = {0};
    size_t matches[COLUMNS] = {0};
    for (size_t k = 0; k < COLUMNS; k++)
        for (size_t i = 0; i < row->count; i++)
            if (word_in(row->cells[i].at, row->cells[i].length, names[k])) {
                found[k] = i;
                matches[k]++;
            }
    /* A title may hold the three names too, so only separators vouch for further columns. */
    if (row->count > COLUMNS && row->cells[row->count - 1].column + 1 < row->count)
        return;
    if (matches[0] != 1 || matches[1] != 1 || matches[2] != 1)
        return;
    memcpy(r->cell_of, found, sizeof found);
    r->headed_width = row->count;
}

static evs_status add_sample(sample_reader *r, const cell_row *row) {
    samples *s = r->samples;
    double values[COLUMNS];
    const size_t width = r->headed_width ? r->headed_width : COLUMNS;
    if (row->count != width)
        return REFUSE_AT(&s->from, row->line, "%s: expected x, f and the derivative, but found %zu cell%s",
                         row->count < width ? "a cell is missing" : "too many cells", row->count,
                         row->count == 1 ? "" : "s");
    for (size_t k = COLUMNS; k--;) {
        const cell *c = &row->cells[r->cell_of[k]];
        TRY(source_number(&s->from, row->line, c->at, c->length, &r->value));
        if (r->value.illegible)
            return REFUSE_AT(&s->from, row->line, "'?' is not a number");
        tally_use(&r->tally, c->at, c->length);
        values[k] = number_to_double(&r->value);
    }
    if (r->value.last_place < r->finest_place)
        r->finest_place = r->value.last_place;
    if (r->value.digits > r->most_digits)
        r->most_digits = r->value.digits;
    if (s->count == MAX_POINTS)
        return REFUSE_AT(&s->from, row->line, "the limit is 10,000,000 points");
    if (s->count == r->capacity) {
        r->capacity = 2 * r->capacity + 1024;
        sample *grown = realloc(s->at, r->capacity * sizeof *grown);
        if (!grown)
            return OUT_OF_MEMORY(s->from.error);
        s->at = grown;
    }
    s->at[s->count++] = (sample){values[0], values[1], values[2], row->line};
    return EVS_OK;
}

/* Programs drop trailing zeros, so the unit of an x's last digit is judged from the whole column. */
static double last_unit(const sample_reader *r, double x) {
    const double by_digits = x == 0 ? 0 : pow(10, floor(log10(fabs(x))) + 1 - (double)r->most_digits);
    return fmax(pow(10, (double)r->finest_place), by_digits);
}

static evs_status check_spacing(const sample_reader *r) {
    samples *s = r->samples;
    if (s->count < 2)
        return REFUSE_AT(&s->from, 0, "expected rows of x, f and the derivative, but found %zu", s->count);
    const sample *at = s->at;
    const size_t last = s->count - 1;
    s->step = (at[last].x - at[0].x) / (double)last;
    const double ends = fmax(last_unit(r, at[0].x), last_unit(r, at[last].x));
    /* An x may have been made by adding the step over and over. */
    const double noise = DBL_EPSILON * (double)(s->count + 4) * fmax(fabs(at[0].x), fabs(at[last].x));
    /* Neighbours first, since a missing row moves the even grid away from every other row too. */
    for (size_t i = 1; i <= last; i++) {
        const double gap = at[i].x - at[i - 1].x;
        const double before = i > 1 ? at[i - 1].x - at[i - 2].x : gap;
        if (!(gap > 0) || !isfinite(s->step))
            return REFUSE_AT(&s->from, at[i].line, "x must increase, but %.12g follows %.12g", at[i].x,
                             at[i - 1].x);
        const double rounding = 2 * fmax(last_unit(r, at[i].x), last_unit(r, at[i - 1].x - before)) + noise;
        if (fabs(gap - before) > fmin(rounding, 0.4 * fmax(gap, before))) {
            const size_t odd = i == 2 && fabs(before - s->step) > fabs(gap - s->step) ? 1 : i;
            return REFUSE_AT(&s->from, at[odd].line,
                             "uneven spacing: x moves by %.9g here, and by %.9g in the row %s",
                             odd == i ? gap : before, odd == i ? before : gap, odd == i ? "before" : "after");
        }
    }
    for (size_t i = 1; i < last; i++) {
        const double even = at[0].x + (double)i * s->step;
        if (fabs(at[i].x - even) > (ends + last_unit(r, at[i].x)) / 2 + noise)
            return REFUSE_AT(&s->from, at[i].line, "uneven spacing: x is %.12g, where even steps give %.12g",
                             at[i].x, even);
    }
    return EVS_OK;
}

static evs_status read_rows(sample_reader *r, char *bare) {
    TRY(cells_settle_commas(&r->samples->from, bare));
    tally_open(&r->tally, bare);
    cell_row row;
    for (cell_reader reader = cells_start(bare); cells_next(&reader, &row);) {
        const bool started = r->samples->count > 0;
        if (row.numbers == row.count || (row.numbers >= 2 && (row.count == COLUMNS || r->headed_width)) ||
            !cells_are_prose(&row, started))
            TRY(add_sample(r, &row));
        else if (!started)
            read_heading(r, &row);
    }
    if (!tally_report(&r->tally, &r->samples->passed_over))
        return OUT_OF_MEMORY(r->samples->from.error);
    return check_spacing(r);
}

evs_status samples_parse(const void *bytes, size_t length, const char *name, samples *s, evs_error *error) {
    *s = (samples){.from = source_named(name, error), .checksum = checksum_add(0, bytes, length)};
    sample_reader r = {.samples = s, .cell_of = {0, 1, 2}, .finest_place = DBL_MAX_10_EXP};
    text bare = {0};
    text plain = {0};
    evs_status status = source_decode(&s->from, bytes, length, &plain);
    if (status == EVS_OK)
        status = markup_strip(&s->from, plain.data, &bare, &r.tally);
    text_free(&plain);
    number_init(&r.value);
    if (status == EVS_OK)
        status = read_rows(&r, bare.data);
    number_clear(&r.value);
    tally_free(&r.tally);
    text_free(&bare);
    return status;
}

evs_status samples_load(const char *path, samples *s, evs_error *error) {
    text contents = {0};
    TRY(file_read(path, MAX_SAMPLE_BYTES, &contents, error));
    const evs_status status = samples_parse(contents.data, contents.length, path, s, error);
    text_free(&contents);
    return status;
}

void samples_free(samples *s) {
    free(s->at);
    text_free(&s->passed_over);
    *s = (samples){0};
}

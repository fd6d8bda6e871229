#include "formats/read/value.h"

#include <float.h>
#include <stdlib.h>

/* Dense lists of one-digit numbers take the most for each byte. */
enum { BUDGET_AT_LEAST = 32 << 20, BUDGET_A_BYTE = 600, BUDGET_AT_MOST = 1 << 30 };

static const char TOO_LONG[] = "starts more numbers than any scheme has";

pool pool_start(size_t text_bytes) {
    static const token nowhere = {.at = ""};
    const size_t budget = BUDGET_AT_LEAST + BUDGET_A_BYTE * text_bytes;
    return (pool){.budget = budget < BUDGET_AT_MOST ? budget : BUDGET_AT_MOST,
                  .spare = {.at = &nowhere, .why = "takes too much arithmetic"}};
}

void pool_free(pool *p) {
    while (p->newest) {
        value *v = p->newest;
        p->newest = v->older;
        if (v->kind == VALUE_NUMBER)
            number_clear(&v->number);
        free(v);
    }
}

bool pool_spend(pool *p, size_t cost) {
    p->exhausted |= cost > p->budget;
    p->budget -= p->exhausted ? p->budget : cost;
    return !p->exhausted;
}

static value *make(pool *p, value_kind kind, const token *at, size_t count) {
    const size_t size = sizeof(value) + count * sizeof(void *);
    if (!pool_spend(p, size))
        return &p->spare;
    value *v = calloc(1, size);
    if (!v) {
        p->exhausted = p->out_of_memory = true;
        return &p->spare;
    }
    *v =
        (value){.kind = kind, .at = at, .items = (const value **)(v + 1), .count = count, .older = p->newest};
    return p->newest = v;
}

const value *value_unknown(pool *p, const token *at, const char *why) {
    value *v = make(p, VALUE_UNKNOWN, at, 0);
    if (v != &p->spare)
        v->why = why;
    return v;
}

value *value_number(pool *p, const token *at) {
    value *v = make(p, VALUE_NUMBER, at, 0);
    if (v->kind == VALUE_NUMBER) {
        number_init(&v->number);
        v->number.origin.line = at->line;
    }
    return v;
}

value *value_list(pool *p, const token *at, size_t count) {
    if (count > LONGEST_LIST)
        return (value *)value_unknown(p, at, TOO_LONG);
    return make(p, VALUE_LIST, at, count);
}

value *value_copy(pool *p, const value *v) {
    value *copy = make(p, v->kind, v->at, v->count);
    if (copy == &p->spare)
        return copy;
    const value blank = *copy;
    *copy = *v;
    copy->older = blank.older;
    copy->items = blank.items;
    for (size_t i = 0; i < v->count; i++)
        copy->items[i] = v->items[i];
    if (v->kind == VALUE_NUMBER) {
        mpq_init(copy->number.value);
        mpq_set(copy->number.value, v->number.value);
        pool_spend(p, sizeof(mp_limb_t) *
                          (mpz_size(mpq_numref(v->number.value)) + mpz_size(mpq_denref(v->number.value))));
    }
    return copy;
}

const value *value_integer(pool *p, const token *at, long whole) {
    value *v = value_number(p, at);
    if (v->kind == VALUE_NUMBER)
        mpq_set_si(v->number.value, whole, 1);
    return v;
}

bool value_to_long(const value *v, long *whole) {
    if (v->kind != VALUE_NUMBER || v->number.illegible || mpz_cmp_ui(mpq_denref(v->number.value), 1) != 0 ||
        !mpz_fits_sint_p(mpq_numref(v->number.value)))
        return false;
    *whole = mpz_get_si(mpq_numref(v->number.value));
    return true;
}

size_t value_depth(const value *v) {
    size_t depth = v->kind == VALUE_LIST;
    for (size_t i = 0; i < v->count; i++) {
        const value *row = v->items[i];
        if (row->count && row->items[0]->kind == VALUE_LIST)
            return 3;
        depth = row->kind == VALUE_LIST ? 2 : depth;
    }
    return depth;
}

static bool is_unknown(const value *v) {
    return v->kind == VALUE_UNKNOWN;
}

static bool is_number(const value *v) {
    return v->kind == VALUE_NUMBER;
}

static bool is_nonzero(const value *v) {
    return is_number(v) && (!number_is_zero(&v->number) || v->number.illegible);
}

static const value *find(const value *v, bool (*wanted)(const value *)) {
    for (size_t i = 0; i < v->count; i++) {
        const value *row = v->items[i];
        if (wanted(row))
            return row;
        for (size_t j = 0; j < row->count; j++)
            if (wanted(row->items[j]))
                return row->items[j];
    }
    return wanted(v) ? v : NULL;
}

const value *value_fault(const value *v) {
    return find(v, is_unknown);
}

bool value_has_number(const value *v, bool nonzero) {
    return find(v, nonzero ? is_nonzero : is_number);
}

void value_to_number(const value *v, number *to) {
    number_set(to, &v->number);
    if (v->as_typed || v->number.form == NUMBER_DOUBLE)
        return;
    to->form = NUMBER_FRACTION;
    /* A program would carry a double's digits, however few were typed. */
    if (v->good_digits)
        number_as_decimal(to, (size_t)(v->good_digits > DBL_DECIMAL_DIG ? v->good_digits : DBL_DECIMAL_DIG));
}

const value *value_flatten(pool *p, const value *v) {
    size_t count = 0;
    for (size_t i = 0; i < v->count; i++)
        count += v->items[i]->kind == VALUE_LIST ? v->items[i]->count : 1;
    if (v->kind != VALUE_LIST)
        return v;
    value *flat = value_list(p, v->at, count);
    count = 0;
    for (size_t i = 0; flat->count && i < v->count; i++) {
        const value *row = v->items[i];
        if (row->kind != VALUE_LIST)
            flat->items[count++] = row;
        for (size_t j = 0; j < row->count; j++)
            flat->items[count++] = row->items[j];
    }
    return flat;
}

const value *value_transpose(pool *p, const value *v) {
    if (value_depth(v) < 2) {
        value *turned = value_copy(p, v);
        turned->is_row = !v->is_row;
        return turned;
    }
    for (size_t i = 0; i < v->count; i++)
        if (v->items[i]->kind != VALUE_LIST || v->items[i]->count != v->items[0]->count)
            return value_unknown(p, v->at, "starts rows of different lengths, which cannot be transposed");
    value *turned = value_list(p, v->at, v->items[0]->count);
    for (size_t j = 0; j < turned->count; j++) {
        value *row = value_list(p, v->at, v->count);
        for (size_t i = 0; i < row->count; i++)
            row->items[i] = v->items[i]->items[j];
        turned->items[j] = row;
    }
    return turned;
}

const value *value_repeat(pool *p, const value *item, long times) {
    if (times < 0 || times > MAX_OFFSETS)
        return value_unknown(p, item->at, TOO_LONG);
    value *list = value_list(p, item->at, (size_t)times);
    pool_spend(p, list->count * item->count);
    for (size_t i = 0; i < list->count; i++)
        list->items[i] = item;
    return list;
}

const value *value_fold(pool *p, const value *flat, long length) {
    if (flat->kind != VALUE_LIST)
        return flat;
    if (length < 1 || flat->count % (size_t)length)
        return value_unknown(p, flat->at, "starts a list that does not fill the shape given to it");
    value *rows = value_list(p, flat->at, flat->count / (size_t)length);
    for (size_t i = 0; i < rows->count; i++) {
        value *row = value_list(p, flat->at, (size_t)length);
        for (size_t j = 0; j < row->count; j++)
            row->items[j] = flat->items[i * row->count + j];
        rows->items[i] = row;
    }
    return rows;
}

#include "formats/read/offer.h"

#include "formats/read/labels.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ARRAYS = 32 };

/* A family in one form, and the item that each of its arrays would take. */
typedef struct offer {
    const family *family;
    const char *form;
    item *taken[MOST_ARRAYS];
    recognition claim;
    evs_status status;
    evs_error refusal;
    evs_scheme *scheme;
} offer;

static bool is_taken(const offer *o, const item *it) {
    for (size_t i = 0; i < o->family->array_count; i++)
        if (o->taken[i] == it)
            return true;
    return false;
}

static size_t count_taken(const offer *o) {
    size_t count = 0;
    for (size_t i = 0; i < o->family->array_count; i++)
        count += o->taken[i] != NULL;
    return count;
}

static bool is_table(const draft_array *array) {
    for (size_t i = 0; array->row_count > 1 && i < array->row_count; i++)
        if (array->rows[i].values.count > 1)
            return true;
    return false;
}

/* Several lines are one wrapped list, unless some family has a matrix of that name. */
static bool suits(const array_spec *spec, const draft_array *array) {
    return array->row_count &&
           (spec->shape == SHAPE_MATRIX || !is_table(array) || !label_names_matrix(array->label));
}

static void take(offer *o, const inventory *all, size_t index, bool by_alias) {
    const array_spec *spec = &o->family->arrays[index];
    size_t best = by_alias ? NO_MATCH : 1;
    for (item *it = all->items; it < all->items + all->count; it++) {
        const size_t rank = label_rank(it->array.label, spec, all->keyed);
        if (rank < best && !is_taken(o, it) && suits(spec, &it->array)) {
            best = rank;
            o->taken[index] = it;
        }
    }
}

/* The form's arrays choose first, and a name goes before an alias. */
static void match_labels(offer *o, const inventory *all) {
    for (size_t pass = 0; pass < 4; pass++)
        for (size_t i = 0; i < o->family->array_count; i++) {
            const array_spec *spec = &o->family->arrays[i];
            if (!o->taken[i] && array_in_form(spec, o->form) && (spec->form != NULL) == (pass < 2))
                take(o, all, i, pass % 2);
        }
}

static completed copy_array(draft *d, const array_spec *spec, const draft_array *from) {
    draft_array *to = draft_add(d, spec->name, from->line);
    if (!to)
        return false;
    memcpy(to->label, from->label, sizeof to->label);
    numbers *row = NULL;
    for (const draft_row *r = from->rows; r < from->rows + from->row_count; r++) {
        if (!row || spec->shape == SHAPE_MATRIX)
            row = draft_add_row(to, r->line);
        if (!row || !numbers_resize(row, row->count + r->values.count))
            return false;
        for (size_t k = 0; k < r->values.count; k++)
            number_set(&row->at[row->count - r->values.count + k], &r->values.at[k]);
    }
    return true;
}

static evs_status raise_fault(const offer *o, evs_error *error) {
    for (size_t i = 0; i < o->family->array_count; i++)
        if (o->taken[i] && o->taken[i]->fault)
            return REFUSE(error, "%s", o->taken[i]->fault);
    return EVS_OK;
}

static void submit(offer *o, const inventory *all) {
    source from = *all->from;
    from.error = &o->refusal;
    draft d = {.from = &from, .family = o->family, .form = o->form, .stated = all->family != NULL};
    o->status = EVS_OK;
    for (size_t i = 0; o->status == EVS_OK && i < o->family->array_count; i++)
        if (o->taken[i] && !copy_array(&d, &o->family->arrays[i], &o->taken[i]->array))
            o->status = OUT_OF_MEMORY(from.error);
    o->claim = o->status == EVS_OK ? o->family->recognise(&d) : CERTAIN;
    if (o->status == EVS_OK && !o->claim && !d.stated)
        o->status = EVS_BAD_INPUT;
    if (o->status == EVS_OK)
        o->status = raise_fault(o, from.error);
    if (o->status == EVS_OK)
        o->status = draft_finish(&d, &o->scheme);
    draft_free(&d);
}

static size_t length_of(const draft_array *array) {
    return array->row_count == 1 ? array->rows->values.count : array->row_count;
}

/* Whether no other array of the offer is as long. */
static bool is_odd_one(const offer *o, size_t index) {
    for (size_t i = 0; i < o->family->array_count; i++)
        if (i != index && o->taken[i] && length_of(&o->taken[i]->array) == length_of(&o->taken[index]->array))
            return false;
    return true;
}

/* An array that was taken by an alias may be something else. If the scheme stands only without it, it is
 * passed over. */
static void retry_without_a_guess(offer *o, const inventory *all) {
    for (size_t i = o->family->array_count; o->status == EVS_BAD_INPUT && o->claim && i--;) {
        const array_spec *spec = &o->family->arrays[i];
        if (!o->taken[i] || !label_rank(o->taken[i]->array.label, spec, all->keyed) || !is_odd_one(o, i))
            continue;
        offer fewer = *o;
        fewer.taken[i] = NULL;
        submit(&fewer, all);
        if (fewer.status == EVS_OK && fewer.claim >= o->claim)
            *o = fewer;
        else
            evs_scheme_free(fewer.scheme);
    }
}

/* Positive if `a` is the better. */
static int compare(const offer *a, const offer *b) {
    if (a->claim != b->claim)
        return a->claim > b->claim ? 1 : -1;
    if ((a->status == EVS_OK) != (b->status == EVS_OK))
        return a->status == EVS_OK ? 1 : -1;
    return (int)count_taken(a) - (int)count_taken(b);
}

static const char *kind_of(const offer *o) {
    return o->form ? o->form : o->family->kind;
}

/* A weak claim rests on there being nothing else, so a warning would not do. */
static evs_status check_alone(const offer *best, const inventory *all) {
    for (const item *it = all->items; best->claim == POSSIBLE && !all->family && it < all->items + all->count;
         it++)
        if (!is_taken(best, it) && strcmp(it->array.label, "alpha") == 0)
            return REFUSE_AT(all->from, it->array.line,
                             "alpha and beta give a general multistep, low-storage or Shu-Osher method, but "
                             "these fit none");
    return EVS_OK;
}

static evs_status conclude(const offer *best, const char *rival, const inventory *all) {
    if (!best->claim && !all->family)
        return REFUSE_AT(all->from, 0, "no scheme found: expected A and b, offsets and weights, or weights");
    if (best->status != EVS_OK) {
        error_format(all->from->error, "%s", best->refusal.message);
        return best->status;
    }
    if (rival)
        return REFUSE_AT(all->from, 0, "this can be read as %s or as %s: choose with --kind %s or --kind %s",
                         kind_of(best), rival, kind_of(best), rival);
    return check_alone(best, all);
}

evs_status offer_to_families(inventory *all, evs_scheme **scheme) {
    offer best = {0};
    const char *rival = NULL;
    for (const family *const *f = families; *f; f++)
        for (size_t k = 0; !k || ((*f)->forms && (*f)->forms[k - 1]); k++) {
            offer o = {.family = *f, .form = k ? (*f)->forms[k - 1] : NULL};
            if ((all->family && all->family != *f) || (all->form && all->form != o.form))
                continue;
            match_labels(&o, all);
            submit(&o, all);
            retry_without_a_guess(&o, all);
            const int lead = best.family ? compare(&o, &best) : 1;
            /* A family's plain form wins a tie with its others. */
            if (!lead && o.claim && o.status == EVS_OK && (best.family != *f || best.form))
                rival = kind_of(&o);
            evs_scheme_free(lead > 0 ? best.scheme : o.scheme);
            if (lead > 0) {
                best = o;
                rival = NULL;
            }
        }
    all->claim = best.claim;
    for (item *it = all->items; it < all->items + all->count; it++)
        it->used = NULL;
    for (size_t i = 0; best.family && i < best.family->array_count; i++)
        if (best.taken[i])
            best.taken[i]->used = &best.family->arrays[i];
    const evs_status status = conclude(&best, rival, all);
    if (status != EVS_OK) {
        evs_scheme_free(best.scheme);
        return status;
    }
    *scheme = best.scheme;
    return EVS_OK;
}

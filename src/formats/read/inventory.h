/* The arrays of a file under the file's own labels, before any family has been asked. Every reader fills one.
 */
#ifndef FORMATS_READ_INVENTORY_H
#define FORMATS_READ_INVENTORY_H

#include "scheme/family.h"

typedef struct item {
    draft_array array;      /* its `name` is NULL */
    char *fault;            /* may be NULL; a refusal that is due only if a scheme needs this array */
    const array_spec *used; /* what the scheme took it for; NULL if it did not */
} item;

/* Start from {.from}. */
typedef struct inventory {
    const source *from;
    const family *family; /* NULL unless the kind was stated */
    const char *form;     /* likewise; one of that family's */
    bool keyed;           /* the labels are JSON keys */
    recognition claim;    /* the best, once the families have been asked */
    item *items;
    size_t count;
} inventory;

void inventory_free(inventory *all);

/* NULL if there is none with just that label. */
item *inventory_find(const inventory *all, const char *label);

/* Starts an array with no rows, in place of any with that label. NULL when memory ran out. The item moves
 * when the next is added. */
item *inventory_add(inventory *all, const char *label, size_t length, size_t line);

/* Keeps the refusal that the source has just been given, unless the item has one. */
evs_status inventory_keep_fault(const inventory *all, item *faulty);

/* States a kind or a form. False if no family has it. */
bool inventory_state_kind(inventory *all, const char *word, size_t length);

#endif

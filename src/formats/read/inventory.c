#include "formats/read/inventory.h"

#include "formats/read/labels.h"

#include <stdlib.h>
#include <string.h>

static void free_item(item *it) {
    draft_array_free(&it->array);
    free(it->fault);
}

void inventory_free(inventory *all) {
    for (size_t i = 0; i < all->count; i++)
        free_item(&all->items[i]);
    free(all->items);
    all->items = NULL;
    all->count = 0;
}

item *inventory_find(const inventory *all, const char *label) {
    for (size_t i = 0; i < all->count; i++)
        if (strcmp(all->items[i].array.label, label) == 0)
            return &all->items[i];
    return NULL;
}

item *inventory_add(inventory *all, const char *label, size_t length, size_t line) {
    item added = {.array.line = line};
    memcpy(added.array.label, label, length < LABEL_BYTES ? length : LABEL_BYTES - 1);
    item *place = inventory_find(all, added.array.label);
    if (place) {
        free_item(place);
    } else {
        item *grown = realloc(all->items, (all->count + 1) * sizeof *grown);
        if (!grown)
            return NULL;
        all->items = grown;
        place = &grown[all->count++];
    }
    *place = added;
    return place;
}

evs_status inventory_keep_fault(const inventory *all, item *faulty) {
    if (!faulty->fault)
        faulty->fault = strdup(all->from->error->message);
    return faulty->fault ? EVS_OK : OUT_OF_MEMORY(all->from->error);
}

bool inventory_state_kind(inventory *all, const char *word, size_t length) {
    for (const family *const *f = families; *f; f++) {
        const char *const *form = (*f)->forms;
        while (form && *form && !labels_alike(word, length, *form, strlen(*form)))
            form++;
        const bool is_form = form && *form;
        if (is_form || labels_alike(word, length, (*f)->kind, strlen((*f)->kind))) {
            all->form = is_form ? *form : all->family == *f ? all->form : NULL;
            all->family = *f;
            return true;
        }
    }
    return false;
}

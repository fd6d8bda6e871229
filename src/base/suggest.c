#include "base/suggest.h"

#include <string.h>

enum { LONGEST_WORD = 40 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours each count one. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t replaced = cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]);
            cost[i][j] = least(replaced, least(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

void suggestion_offer(suggestion *self, const char *name) {
    size_t length = strlen(name);
    if (self->length > LONGEST_WORD || length > LONGEST_WORD)
        return;
    size_t distance = edit_distance(self->word, self->length, name, length);
    /* An abbreviation is as near as two slips. */
    if (self->length >= 4 && strncmp(self->word, name, self->length) == 0)
        distance = least(distance, 2);
    if (distance <= (length < 6 ? 1 : 2) && (!self->best || distance < self->distance)) {
        self->best = name;
        self->distance = distance;
    }
}

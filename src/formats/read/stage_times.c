/* What the time argument of a written-out stage says of its node. */
#include "formats/read/stages.h"

static const token *argument_at(const token *open, size_t place, const token **end) {
    const token *close = open + open->mate, *t = open + 1;
    for (; (*end = find_token(t, close, ',')) < close && place > 1; place--)
        t = *end + 1;
    return place == 1 ? t : *end;
}

/* Whether anything from `first` up to `end` sets a name that stands in the words. */
static bool sets_any(const token *first, const token *end, const token *words, const token *words_end) {
    for (const token *t = first; t < end; t++) {
        if (t->kind != TOKEN_NAME)
            continue;
        const token *after = t + 1;
        while (after < end && token_opens(after))
            after = token_after(after);
        if (!is_one_of(after->kind, "=u"))
            continue;
        for (const token *word = words; word < words_end; word++)
            if (tokens_alike(t, word))
                return true;
    }
    return false;
}

/* A stage is at the start if it is given the first one's time, word for word. Once the program has moved that
 * time, no later one can be told. */
timing chain_timing(const chain *c, size_t stage) {
    const token *origin = c->rows[1].origin, *open = origin[1].kind == '(' ? origin + 1 : origin - 1;
    const token *first_end = NULL, *end = NULL;
    if (!token_opens(open))
        return UNTOLD;
    const token *first = argument_at(open, c->time_place, &first_end);
    const token *given = argument_at(c->calls[stage], c->time_place, &end);
    if (sets_any(first_end, given, first, first_end))
        return UNTOLD;
    bool same = given < end && end - given == first_end - first;
    for (const token *t = given; same && t < end; t++)
        same = tokens_alike(t, first + (t - given));
    return c->nodes[stage] ? AT_NODE : same ? AT_START : UNTOLD;
}

/* The blocks of a program: functions, classes, branches and brackets. They bound the life of a name, part
 * one scheme from the next, and give each a name. */
#ifndef FORMATS_READ_SCOPES_H
#define FORMATS_READ_SCOPES_H

#include "base/completed.h"
#include "formats/read/tokens.h"

typedef struct scope {
    size_t parent, depth;
    const token *opening;
    const token *close;     /* NULL if no bracket ends it */
    const token *title;     /* what names it; may be NULL */
    const token *statement; /* that a brace belongs to; otherwise NULL */
    bool closed;
    bool lasting;  /* its names outlive it, as a module's do */
    bool indented; /* its body is */
} scope;

/* Scope 0 is the whole text. */
typedef struct scopes {
    const dialect *dialect;
    scope *at;
    size_t count, capacity;
    size_t current;
} scopes;

completed scopes_start(scopes *all, const dialect *d, const token *first);
void scopes_free(scopes *all);

/* Ends the scopes that end before `t`, and starts one if it is a heading such as "def". */
completed scopes_arrive(scopes *all, const token *t);

/* Starts the scope of a bracket. `statement` is where the words before it start, and `owner` may be NULL. */
completed scopes_enter(scopes *all, const token *bracket, const token *statement, const token *owner);

/* The innermost scope that holds both. */
size_t scopes_common(const scopes *all, size_t a, size_t b);

/* The word that opens it, such as "for" or "def", if any does. */
const token *scope_keyword(const scope *s);

bool token_starts_routine(const token *t);

#endif

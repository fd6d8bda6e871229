#include "formats/read/scopes.h"

#include <stdlib.h>

/* Deeper blocks count as part of the one around them. A heading is named within so many tokens. */
enum { DEEPEST = 100, LONGEST_HEADING = 60 };

static completed push(scopes *all, scope added) {
    if (all->count && all->at[all->current].depth == DEEPEST)
        return true;
    if (all->count == all->capacity) {
        scope *grown = realloc(all->at, (2 * all->capacity + 16) * sizeof *grown);
        if (!grown)
            return false;
        all->at = grown;
        all->capacity = 2 * all->capacity + 16;
    }
    added.parent = all->current;
    added.depth = all->count ? all->at[all->current].depth + 1 : 0;
    all->at[all->current = all->count++] = added;
    return true;
}

static void pop(scopes *all) {
    all->at[all->current].closed = true;
    all->current = all->at[all->current].parent;
}

completed scopes_start(scopes *all, const dialect *d, const token *first) {
    *all = (scopes){.dialect = d};
    return push(all, (scope){.opening = first, .lasting = true});
}

void scopes_free(scopes *all) {
    free(all->at);
}

bool token_starts_routine(const token *t) {
    return token_in(t, " def function subroutine fn func procedure ") && t[1].kind != '=';
}

static bool starts_branch(const token *t) {
    return token_in(t, " elif elseif else case otherwise default ");
}

static const token *line_end(const token *t) {
    const token *limit = t + LONGEST_HEADING;
    while (t < limit && !token_after(t)->starts_line)
        t = token_after(t);
    return token_after(t);
}

/* What a condition compares with, or else what a heading declares. */
static const token *find_title(const token *first, const token *end) {
    const token *title = NULL;
    const bool condition = token_in(first, " if ") || starts_branch(first);
    end = end - first > LONGEST_HEADING ? first + LONGEST_HEADING : end;
    for (const token *t = first; t < end; t = condition ? t + 1 : token_after(t)) {
        const bool word = t->kind == TOKEN_NAME &&
                          !token_in(t, " if then else elif elseif const where override static pub ");
        if (t->kind == TOKEN_STRING)
            return t;
        if (!condition && t + 1 < end && t[1].kind == TOKEN_NAME && t[-1].kind != '<' && t[-1].kind != ',' &&
            token_in(t, " class struct for module mod namespace "))
            return t + 1;
        if (!condition && word && t[1].kind == '(' && !token_starts_routine(t))
            return t;
        title = word || (condition && t->kind == TOKEN_NUMBER) ? t : title;
    }
    return title;
}

static bool ends_block(const token *t) {
    return token_in(t, " end endif endfor enddo endfunction endswitch endwhile endselect ");
}

/* The keyword of a line that opens a block, or NULL. */
static const token *heading_of(const scopes *all, const token *t) {
    const language l = all->dialect->language;
    if (all->dialect->has_braces)
        return token_in(t, " case ") ? t : NULL;
    if (l == PLAIN || l == MATHEMATICA || l == R_LANGUAGE)
        return NULL;
    t += t->kind == '@' && t[1].kind == TOKEN_NAME ? 2 : 0;
    for (size_t i = 0; i < 2 && (token_in(t, " pure elemental recursive mutable async ") ||
                                 (token_in(t, " module ") && token_starts_routine(t + 1)));
         i++)
        t++;
    if (t->kind != TOKEN_NAME || t[1].kind == '=')
        return NULL;
    if (l == FORTRAN && token_in(t, " if "))
        return token_in(line_end(t) - 1, " then ") ? t : NULL;
    if (l == FORTRAN && ((token_in(t, " do ") && t[1].kind == TOKEN_NUMBER) ||
                         (token_in(t, " procedure ") && t->starts_line)))
        return NULL;
    return token_starts_routine(t) || starts_branch(t) ||
                   token_in(t, " class struct module if for while do let begin try with switch select ")
               ? t
               : NULL;
}

/* By indentation where there is any, and otherwise by "end" or by the next heading of its kind. */
static void leave_blocks(scopes *all, const token *t, const token *heading) {
    for (bool ended = false; all->current && !all->at[all->current].close;) {
        scope *s = &all->at[all->current];
        const bool outside = t->indent <= s->opening->indent && t->kind != TOKEN_NUMBER;
        s->indented |= t->indent > s->opening->indent;
        const bool follows =
            heading && (starts_branch(heading) ? starts_branch(s->opening) || token_in(s->opening, " if ")
                                               : token_starts_routine(heading) && !s->lasting);
        const bool by_indent = !all->dialect->has_braces && (s->indented || all->dialect->language == PYTHON);
        if (all->dialect->has_braces ? !heading
                                     : !outside || !(by_indent || follows || (ends_block(t) && !ended)))
            break;
        ended |= t->indent == s->opening->indent;
        const bool sibling = follows && starts_branch(heading) && t->indent == s->opening->indent;
        pop(all);
        if (sibling)
            break;
    }
}

completed scopes_arrive(scopes *all, const token *t) {
    if (is_one_of(t->kind, ")]}") && t->mate)
        for (size_t s = all->current; s; s = all->at[s].parent)
            while (all->at[s].close == t && !all->at[s].closed)
                pop(all);
    if (!t->starts_line)
        return true;
    const token *heading = heading_of(all, t);
    leave_blocks(all, t, heading);
    if (!heading)
        return true;
    const token *end = line_end(heading);
    const token *colon = heading;
    while (colon < end && colon->kind != ':')
        colon = token_after(colon);
    return push(all,
                (scope){.opening = heading,
                        .title = token_in(heading, " for while do with try begin let switch select else ") &&
                                         !token_in(heading + 1, " if ")
                                     ? NULL
                                     : find_title(heading, colon),
                        .lasting = token_in(heading, " class struct module begin try with ")});
}

completed scopes_enter(scopes *all, const token *bracket, const token *statement, const token *owner) {
    scope added = {.opening = bracket,
                   .close = bracket + bracket->mate,
                   .title = owner,
                   .statement = bracket->kind == '{' ? statement : NULL};
    const bool block = bracket->kind == '{' && all->dialect->has_braces;
    if (!owner && block)
        added.title = bracket[-1].kind == ',' ? (bracket[-2].kind == TOKEN_NAME ? bracket - 2 : NULL)
                                              : find_title(statement, bracket);
    /* A block that only keeps its arrays to itself often ends by handing them over under a name. */
    if (!added.title && block && added.close[-1].kind == ';' && added.close[-2].mate < 0) {
        const token *t = added.close - 2 + added.close[-2].mate + 1;
        t += t->kind == TOKEN_NAME && t[1].kind == '(' ? 2 : 0;
        added.title = is_one_of(t->kind, "ws") ? t : NULL;
    }
    added.lasting = all->dialect->language == FORTRAN;
    for (const token *t = statement; block && t < bracket && t < statement + LONGEST_HEADING; t++)
        added.lasting |=
            token_in(t, " enum namespace struct mod extern ") && !is_one_of(bracket[-1].kind, ")=");
    return push(all, added);
}

const token *scope_keyword(const scope *s) {
    return s->statement ? s->statement : s->opening;
}

size_t scopes_common(const scopes *all, size_t a, size_t b) {
    while (a != b) {
        if (a > b)
            a = all->at[a].parent;
        else
            b = all->at[b].parent;
    }
    return a;
}

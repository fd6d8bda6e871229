/* Listings in columns of indices and values, under headings such as "k  j  beta[k,j]". */
#include "formats/read/program.h"

#include <stdlib.h>

static bool is_index_name(const token *t) {
    return token_in(t, " i j k l m n ");
}

static bool read_index(const token *t, long *index) {
    *index = strtol(t->at, NULL, 10);
    return t->kind == TOKEN_NUMBER && t->length <= 3 && strspn(t->at, "0123456789") == t->length &&
           t[1].spaced;
}

static const token *past_commas(const token *t) {
    while (is_one_of(t->kind, ",|;&") && !t->starts_line)
        t++;
    return t;
}

/* Returns the token after the heading, or NULL if there is none. */
static const token *read_heading(const token *t, char name[NAME_BYTES], size_t *indices) {
    const token *first = t;
    for (*indices = 0; *indices < 2 && is_index_name(t) && (t == first || !t->starts_line);
         t = past_commas(t + 1))
        ++*indices;
    if (!*indices || t->starts_line || !is_one_of(t->kind, "w?"))
        return NULL;
    /* Old listings have a beta from some code page. */
    snprintf(name, NAME_BYTES, "%.*s",
             t->kind == '?' ? 4 : (int)(t->length < NAME_BYTES ? t->length : NAME_BYTES),
             t->kind == '?' ? "beta" : t->at);
    const bool lettered = t->length == 1 && !token_in(t, " w ");
    for (t++; is_one_of(t->kind, "?*'") && !t->spaced && strlen(name) + 1 < NAME_BYTES; t++)
        if (t->kind != '?')
            strncat(name, t->at, 1);
    const bool subscripted = token_opens(t) && !t->starts_line && is_index_name(t + 1);
    t = subscripted ? token_after(t) : t;
    return t->starts_line && (subscripted || lettered || *indices == 2) ? t : NULL;
}

const token *columns_read(program *p, const token *heading) {
    assignment a = {0};
    subscripts s = {0};
    const token *t = read_heading(heading, a.name, &s.count);
    while (t && t < p->tokens.end &&
           (t->kind == TOKEN_NUMBER || (is_one_of(t->kind, "-=") && t[1].kind != TOKEN_NUMBER))) {
        a.first = a.target = t;
        for (a.end = t + 1; !a.end->starts_line;)
            a.end++;
        bool indexed = true;
        for (size_t k = 0; k < s.count && indexed; k++, t = past_commas(t + 1)) {
            indexed = t + 1 < a.end &&
                      (read_index(t, &s.at[k].first) || (t[1].kind == ',' && t->kind == TOKEN_NUMBER));
            s.at[k].has_first = true;
        }
        program_start_assignment(p, NULL);
        parser row = p->parser;
        row.at = t;
        row.end = a.end;
        row.in_row = true;
        a.value = indexed ? parse_expression(&row) : NULL;
        if (!indexed || (row.at < a.end && a.value->kind != VALUE_UNKNOWN))
            a.value = parser_unknown(&row, indexed ? row.at : a.first,
                                     "does not fit the heading, which has whole indices and then one value");
        if (a.first->kind == TOKEN_NUMBER)
            program_assign(p, a, &s);
        t = a.end;
    }
    return t;
}

/* The stage of f(t15,x15), or -1. */
static long stage_of(const token *t) {
    const token *argument = t + 2;
    if (!token_in(t, " f ") || t[1].kind != '(' || argument->kind != TOKEN_NAME || argument->length > 3 ||
        !is_digit(argument->at[1]))
        return -1;
    return strtol(argument->at + 1, NULL, 10);
}

const token *columns_read_estimate(program *p, const token *t) {
    const token *step = token_after(t), *open = step + 1;
    if (t->kind != '(' || !token_opens(t) || !token_in(step, " h ") || open->kind != '(' ||
        !token_opens(open) || stage_of(open + 1) < 0)
        return NULL;
    const token *minus = token_after(open + 2);
    if (minus->kind != '-' || stage_of(minus + 1) < 0 || token_after(minus + 2) != open + open->mate)
        return NULL;
    program_start_assignment(p, NULL);
    assignment a = {.name = "error",
                    .first = t,
                    .target = t,
                    .end = token_after(open),
                    .value = parse_between(&p->parser, t, step)};
    for (size_t k = 0; k < 2; k++) {
        program_assign(
            p, a,
            &(subscripts){.count = 1,
                          .at = {{.has_first = true, .first = stage_of(k ? minus + 1 : open + 1)}}});
        a.value = arithmetic_negate(&p->parser.calculator, t, a.value);
    }
    return a.end;
}

#include "formats/read/grammar.h"

#include <assert.h>
#include <stdlib.h>

/* NOLINTBEGIN(misc-no-recursion): parse_signed limits the depth */

static const char EXPECTED_VALUE[] = "stands where a number, a name or a bracket was expected";

static const value *parse_signed(parser *p);

static char peek(const parser *p) {
    return (char)(p->at < p->end ? p->at->kind : TOKEN_END);
}

/* Whether the next token can belong to the expression so far. */
static bool goes_on(const parser *p) {
    if (p->at >= p->end)
        return false;
    if (!p->at->starts_line || p->calculator.dialect->has_braces)
        return true;
    return !p->in_row && (p->enclosed || (parser_speaks(p, PLAIN) && is_one_of(peek(p), "/*")));
}

static bool touches(const parser *p) {
    return goes_on(p) && !(p->at->spaced && (p->in_row || parser_speaks(p, PLAIN)));
}

const token *find_token(const token *at, const token *end, char kind) {
    while (at < end && at->kind != kind)
        at = token_after(at);
    return at < end ? at : end;
}

char loosest_operator(const token *first, const token *end) {
    char loosest = 0;
    for (const token *t = first; t < end && loosest != '+'; t = token_after(t))
        if (t > first && is_one_of(t->kind, "+-*/") && is_one_of(t[-1].kind, "nw)]"))
            loosest = is_one_of(t->kind, "+-") ? '+' : '*';
    return loosest;
}

const token *parse_name(const parser *p, const token *first, char name[NAME_BYTES]) {
    size_t length = 0;
    const token *t = first;
    for (;; t += 2) {
        const bool owner = t + 2 < p->end && t[1].kind == '.' && t[2].kind == TOKEN_NAME &&
                           !(parser_speaks(p, PLAIN) && t[2].spaced) && t < first + 2 * MOST_ARGUMENTS;
        if (owner && token_in(t, " self this me cls obj "))
            continue;
        for (size_t i = 0; i < t->length && length + 2 < NAME_BYTES; i++)
            name[length++] = t->at[i];
        if (!owner)
            break;
        if (length + 2 < NAME_BYTES)
            name[length++] = '_';
    }
    /* A key in words is part of the name: a["rk4"] is a_rk4. */
    if (t + 3 < p->end && t[1].kind == '[' && !t[1].spaced && t[2].kind == TOKEN_STRING && t[3].kind == ']' &&
        t[2].length > 2 && length + t[2].length < NAME_BYTES) {
        name[length++] = '_';
        memcpy(name + length, t[2].at + 1, t[2].length - 2);
        length += t[2].length - 2;
        t += 3;
    }
    name[length] = '\0';
    return t + 1;
}

/* The <T> of static_cast<T>(x), the {T} of Julia's Vector{T}(x), and the marks of vec![x] and T.(x). */
static const token *past_type_arguments(const parser *p, const token *t) {
    enum { LONGEST = 24 };
    if (t->kind == '!' && parser_speaks(p, RUST))
        return t + 1;
    if (parser_speaks(p, JULIA)) {
        t = t->kind == '{' && !t->spaced ? token_after(t) : t;
        return t + (t->kind == '.' && t[1].kind == '(');
    }
    const token *open = t + (t->kind == '.');
    if (open->kind != '<' || !p->calculator.dialect->has_braces)
        return t;
    size_t depth = 0;
    for (const token *u = open; u < p->end && u < open + LONGEST && is_one_of(u->kind, "<>wn,.*"); u++) {
        depth += u->kind == '<';
        if (u->kind == '>' && !--depth)
            return u + 1;
    }
    return t;
}

static const value *constant(parser *p, const token *name) {
    calculator *c = &p->calculator;
    if (token_in(name, " pi mpi "))
        return arithmetic_pi(c, name);
    /* SymPy's S.Half. */
    if (name[-1].kind == '.' && token_in(name - 2, " s ") && token_in(name, " zero one half "))
        return arithmetic_combine(c, '/', name, value_integer(c->pool, name, !token_in(name, " zero ")),
                                  value_integer(c->pool, name, 1 + token_in(name, " half ")));
    /* The sign of a root is decoded as its name, and so joins the digits after it. */
    const size_t start = starts_with(name->at, "M_") ? 2 : 0, letters = start + strlen("sqrt");
    if (name->length > letters && name->length < letters + 10 && (start || c->dialect->has_rows) &&
        strspn(name->at + letters, "0123456789") == name->length - letters)
        return arithmetic_function(c, name->at + start, letters - start, name,
                                   value_integer(c->pool, name, strtol(name->at + letters, NULL, 10)));
    return NULL;
}

/* A number in a string, as in Rational("1/3") or big"0.1". */
static const value *parse_string(parser *p, const token *t) {
    const value *found = NULL;
    if (t->length > 2 && (is_one_of(t->at[1], "0123456789+-.( ") || starts_with(t->at + 1, "sqrt"))) {
        const dialect plain = dialect_of(PLAIN);
        text inside = {0};
        text_add_bytes(&inside, t->at + 1, t->length - 2);
        tokens list = {0};
        if (!inside.failed && tokens_read(&list, inside.data, t->line, &plain, NULL) == EVS_OK) {
            parser inner = {.calculator = {.pool = p->calculator.pool, .dialect = &plain}, .depth = p->depth};
            value *copy = value_copy(p->calculator.pool, parse_between(&inner, list.first, list.end));
            copy->at = t;
            found = copy->kind == VALUE_NUMBER ? copy : NULL;
        } else {
            p->calculator.pool->out_of_memory = true;
        }
        tokens_free(&list);
        text_free(&inside);
    }
    return found ? found : parser_unknown(p, t, "is not a number");
}

static const value *parse_bracket(parser *p) {
    const token *open = p->at;
    p->at = token_after(open);
    if (!token_opens(open) || p->at > p->end) {
        p->at = open + 1;
        return parser_unknown(p, open, "is not closed");
    }
    const token *close = p->at - 1;
    if (open->kind == '(' && close > open + 1 && find_token(open + 1, close, ',') == close)
        return parse_between(p, open + 1, close);
    return parse_list(p, open->kind, open + 1, close);
}

/* Java's new double[][] {...} and Go's [4]float64{...}: the brace after the type, or NULL. */
static const token *typed_list(const parser *p, const token *t) {
    if (!parser_speaks(p, C_LIKE) || !(token_in(t, " new ") || t->kind == '['))
        return NULL;
    const token *limit = t + 4 * MOST_ARGUMENTS;
    while (t < p->end && t < limit && is_one_of(t->kind, "w[<>"))
        t = token_after(t);
    return t < p->end && t->kind == '{' ? t : NULL;
}

static const value *parse_named(parser *p) {
    const token *first = p->at;
    char name[NAME_BYTES];
    const token *after = parse_name(p, first, name);
    /* The longest part of a path that has a value: b in b.copy(). */
    for (const token *end = after; p->look_up && end > first; end -= 2) {
        parser part = {.calculator = p->calculator, .end = end};
        parse_name(&part, first, name);
        p->at = end;
        const value *v = p->look_up(p, name, first);
        if (v)
            return v;
        if (end == first + 1)
            break;
    }
    const token *last = after - 1;
    p->at = past_type_arguments(p, after);
    if (peek(p) == '.' && p->at[1].kind == TOKEN_NAME && p->at > after) {
        last = p->at + 1;
        p->at += 2;
    }
    const bool macro = first[-1].kind == '@';
    if (peek(p) == TOKEN_STRING && !p->at->spaced && token_in(last, " big "))
        return parse_string(p, p->at++);
    const char call = parser_speaks(p, MATHEMATICA) ? '[' : '(';
    if (peek(p) == call && token_opens(p->at) && token_after(p->at) <= p->end && touches(p)) {
        const token *open = p->at;
        p->at = token_after(open);
        return parse_call(p, last, open, NULL);
    }
    const bool typed =
        (peek(p) == '[' && (macro || p->at[-1].kind == '!' ||
                            (parser_speaks(p, JULIA) && !p->at->spaced &&
                             (is_capital(*last->at) && (last->length > 1 || *last->at == 'T'))))) ||
        (peek(p) == '{' && parser_speaks(p, C_LIKE));
    if (peek(p) == '[' && parser_speaks(p, PYTHON) && last->length == 2 && starts_with(last->at, "r_"))
        return arithmetic_widen(&p->calculator, value_flatten(p->calculator.pool, parse_bracket(p)));
    if (typed)
        return arithmetic_widen(&p->calculator, parse_bracket(p));
    const value *v = constant(p, last);
    return v ? v : parser_unknown(p, last, "is not a number, nor a name that has been given one");
}

/* C's (double) x. */
static bool is_cast(const parser *p, const token *open) {
    if (!parser_speaks(p, C_LIKE) || !token_opens(open) || open->mate < 2)
        return false;
    const token *close = open + open->mate;
    for (const token *t = open + 1; t < close; t = token_after(t))
        if (!is_one_of(t->kind, "w.[") || token_in(t, " int size_t unsigned "))
            return false;
    return is_one_of(close[1].kind, "nw({") || token_in(close - 1, " double float ");
}

static const value *parse_primary(parser *p) {
    const token *t = p->at;
    const token *list = t < p->end ? typed_list(p, t) : NULL;
    p->at = list ? list : t;
    switch (peek(p)) {
    case TOKEN_NUMBER:
        return arithmetic_literal(&p->calculator, p->at++);
    case TOKEN_STRING:
        return parse_string(p, p->at++);
    case TOKEN_NAME:
        return parse_named(p);
    case '(':
        if (!is_cast(p, t))
            return parse_bracket(p);
        p->at = token_after(t);
        return arithmetic_widen(&p->calculator, parse_signed(p));
    case '[':
    case '{':
        return parse_bracket(p);
    case '?': {
        value *v = value_number(p->calculator.pool, p->at++);
        v->number.illegible = v->as_typed = v->kind == VALUE_NUMBER;
        return v;
    }
    case TOKEN_END:
        return parser_unknown(p, t - 1, "must be followed by a number, a name or a bracket");
    default:
        return parser_unknown(p, t, EXPECTED_VALUE);
    }
}

static const value *parse_postfix(parser *p) {
    const value *v = parse_primary(p);
    while (goes_on(p)) {
        const token *t = p->at;
        subscripts s;
        if (t->kind == '\'' && p->calculator.dialect->has_rows) {
            p->at++;
            v = value_transpose(p->calculator.pool, v);
        } else if (t->kind == '.' && t + 1 < p->end && t[1].kind == TOKEN_NAME && !t[1].spaced) {
            const token *open = past_type_arguments(p, t + 2);
            const bool called = open < p->end && open->kind == '(' && token_opens(open);
            p->at = called ? token_after(open) : t + 2;
            v = parse_call(p, t + 1, called ? open : NULL, v);
        } else if (token_in(t, " as ") && t + 1 < p->end && token_in(t + 1, " f64 f32 t const ")) {
            p->at += 2;
            v = arithmetic_widen(&p->calculator, v);
        } else if (v->kind != VALUE_NUMBER && touches(p) && t[-1].kind != ']' &&
                   (p->at = parse_subscripts(p, t, &s)) > t) {
            v = select_entries(p, v, &s, t - 1);
        } else {
            break;
        }
    }
    return v;
}

/* 2x, 2(x) and (x)(y), where the language takes those for products. */
static bool implies_product(const parser *p) {
    if (!goes_on(p) || !is_one_of(peek(p), "w(") || p->at->spaced)
        return false;
    return (parser_speaks(p, JULIA) || parser_speaks(p, PLAIN)) && is_one_of(p->at[-1].kind, "n)");
}

static const value *parse_power(parser *p) {
    const token *first = p->at;
    const value *v = parse_postfix(p);
    const token *t = p->at;
    if (goes_on(p) && peek(p) == '^') {
        p->at++;
        return arithmetic_combine(&p->calculator, '^', t, v, parse_signed(p));
    }
    if (!implies_product(p))
        return v;
    const value *factor = parse_signed(p);
    if (parser_speaks(p, PLAIN) && is_one_of(first[-1].kind, "/^") && factor->kind != VALUE_UNKNOWN)
        return parser_unknown(p, t, "may or may not belong to what stands before it: add brackets");
    return arithmetic_combine(&p->calculator, '*', t, v, factor);
}

static const value *parse_signed(parser *p) {
    assert(p->at);
    if (p->depth > MOST_NESTING && !p->too_deep)
        p->too_deep = p->at;
    if (p->too_deep || !pool_spend(p->calculator.pool, sizeof(token))) {
        p->at = p->end;
        return p->too_deep ? parser_unknown(p, p->too_deep, "is nested more than 100 deep")
                           : &p->calculator.pool->spare;
    }
    p->depth++;
    const token *t = p->at;
    const char sign = peek(p);
    const bool prefixed = is_one_of(sign, "+-@") || (sign == '&' && parser_speaks(p, RUST));
    p->at += prefixed;
    const value *v = prefixed ? parse_signed(p) : parse_power(p);
    p->depth--;
    return sign == '-' ? arithmetic_negate(&p->calculator, t, v) : v;
}

/* Julia's // binds more tightly than its /. */
static const value *parse_ratio(parser *p) {
    const value *v = parse_signed(p);
    while (goes_on(p) && peek(p) == TOKEN_RATIO) {
        const token *t = p->at++;
        v = arithmetic_combine(&p->calculator, TOKEN_RATIO, t, v, parse_signed(p));
    }
    return v;
}

static const value *parse_product(parser *p) {
    const value *v = parse_ratio(p);
    while (goes_on(p)) {
        const token *t = p->at;
        const bool implied = parser_speaks(p, MATHEMATICA) && is_one_of(t->kind, "nw(");
        if (!implied && !is_one_of(t->kind, "*/f"))
            break;
        p->at += !implied;
        v = arithmetic_combine(&p->calculator, (char)(implied ? '*' : t->kind), t, v, parse_ratio(p));
    }
    return v;
}

/* In a row, "1 -2" is two entries and "1 - 2" is one. Plain text may have a row without brackets. */
static bool starts_an_entry(const parser *p) {
    const token *sign = p->at;
    const bool bare_row = parser_speaks(p, PLAIN) && !p->enclosed && sign[-1].kind == TOKEN_NUMBER &&
                          sign[1].kind == TOKEN_NUMBER;
    return (p->in_row || bare_row) && sign->spaced && !sign[1].spaced;
}

const value *parse_expression(parser *p) {
    const value *v = parse_product(p);

    while (goes_on(p) && is_one_of(peek(p), "+-") && !starts_an_entry(p)) {
        const token *t = p->at++;
        v = arithmetic_combine(&p->calculator, t->kind, t, v, parse_product(p));
    }
    return v;
}

const value *parse_between(parser *p, const token *first, const token *end) {
    parser inner = *p;
    inner.at = first;
    inner.end = end;
    inner.enclosed = true;
    inner.in_row = false;
    const value *v = parse_expression(&inner);
    p->calculator = inner.calculator;
    p->too_deep = inner.too_deep;
    if (inner.at < end && v->kind != VALUE_UNKNOWN)
        return parser_unknown(p, inner.at, "stands where an operator was expected");
    return v;
}

/* NOLINTEND(misc-no-recursion) */

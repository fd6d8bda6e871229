/* The arithmetic of a stage's formula. */
#include "formats/read/stages.h"

#include "formats/read/labels.h"

/* NOLINTBEGIN(misc-no-recursion): term_read limits the depth */

enum { DEEPEST = 12 };

bool token_names_step(const token *t) {
    return token_in(t, " h dt dx ds dz step stepsize delta deltat deltax tau timestep ");
}

bool tokens_alike(const token *a, const token *b) {
    return a && b && labels_alike(a->at, a->length, b->at, b->length);
}

static bool is_one(const value *v) {
    return v && mpq_cmp_ui(v->number.value, 1, 1) == 0;
}

/* A factor of 1 leaves a coefficient its digits and its name. */
static const value *scale(calculator *c, char operation, const token *at, const value *v, const value *by) {
    if (!v || is_one(by))
        return v;
    return arithmetic_widen(c,
                            is_one(v) && operation == '*' ? by : arithmetic_combine(c, operation, at, v, by));
}

static term scaled(calculator *c, char operation, const token *at, term t, const value *by) {
    t.factor = scale(c, operation, at, t.factor, by);
    bool known = !t.factor || t.factor->kind == VALUE_NUMBER;
    for (size_t j = 0; j < MOST_WRITTEN_STAGES; j++) {
        t.slopes[j] = scale(c, operation, at, t.slopes[j], by);
        known &= !t.slopes[j] || t.slopes[j]->kind == VALUE_NUMBER;
    }
    return known && t.kind != TERM_TIME ? t : (term){0};
}

static term multiply(calculator *c, char operation, const token *at, term a, term b) {
    if (b.kind == TERM_CONSTANT)
        return scaled(c, operation, at, a, b.factor);
    if (operation == '*' && (a.kind == TERM_CONSTANT || (a.kind == TERM_SYMBOL && b.kind == TERM_SLOPES)))
        return multiply(c, operation, at, b, a);
    if (a.kind != TERM_SLOPES || b.kind != TERM_SYMBOL || a.factor ||
        (a.step && !tokens_alike(a.step, b.name)))
        return (term){0};
    a.step = b.name;
    a.power += operation == '*' ? 1 : -1;
    return scaled(c, operation, at, a, b.factor);
}

static const value *add_values(calculator *c, const token *at, const value *a, const value *b) {
    return a && b ? arithmetic_combine(c, '+', at, a, b) : a ? a : b;
}

/* The y(i) that seemed a call, and the y that was given a first value, are the state when slopes join them.
 */
static term as_symbol(calculator *c, term t, const term *other) {
    bool lone = t.kind == TERM_SLOPES && !t.power && !t.factor && t.name && t.origin != other->origin;
    for (size_t j = 1; j < MOST_WRITTEN_STAGES; j++)
        lone &= !t.slopes[j];
    if (lone)
        return (term){.kind = TERM_SYMBOL, .factor = t.slopes[0], .name = t.name};
    if (t.kind == TERM_CONSTANT && t.name)
        return (term){.kind = TERM_SYMBOL, .factor = value_integer(c->pool, t.name, 1), .name = t.name};
    return t;
}

static term add(calculator *c, const token *at, term first, term second) {
    term a = as_symbol(c, first, &second), b = as_symbol(c, second, &first);
    if (a.kind == TERM_SYMBOL && b.kind == TERM_SYMBOL && is_one(a.factor))
        return (term){.kind = TERM_TIME, .factor = b.factor, .step = b.name};
    if (a.kind == TERM_SYMBOL && b.kind == TERM_SLOPES)
        return add(c, at, b, a);
    const bool same_slopes = b.kind == TERM_SLOPES && a.origin == b.origin && a.power == b.power &&
                             (!a.step || !b.step || tokens_alike(a.step, b.step));
    if (a.kind != TERM_SLOPES || !(same_slopes || b.kind == TERM_SYMBOL) ||
        (a.factor && b.factor && !tokens_alike(a.name, b.name)))
        return (term){0};
    a.name = a.factor ? a.name : b.factor ? b.name : NULL;
    a.factor = add_values(c, at, a.factor, b.factor);
    if (a.factor && a.factor->kind == VALUE_NUMBER && !value_has_number(a.factor, true))
        a.factor = NULL;
    for (size_t j = 0; j < MOST_WRITTEN_STAGES; j++) {
        a.slopes[j] = add_values(c, at, a.slopes[j], b.slopes[j]);
        a.places[j] = b.places[j] ? b.places[j] : a.places[j];
    }
    return scaled(c, '*', at, a, value_integer(c->pool, at, 1));
}

static term negated(calculator *c, const token *at, term t) {
    t.factor = t.factor ? arithmetic_negate(c, at, t.factor) : NULL;
    t.name = t.kind == TERM_CONSTANT ? NULL : t.name;
    for (size_t j = 0; j < MOST_WRITTEN_STAGES; j++)
        t.slopes[j] = t.slopes[j] ? arithmetic_negate(c, at, t.slopes[j]) : NULL;
    return t.kind == TERM_TIME ? (term){0} : t;
}

static term combine(calculator *c, char operation, const token *at, term a, term b) {
    if (!a.kind || !b.kind || !pool_spend(c->pool, MOST_WRITTEN_STAGES))
        return (term){0};
    if (a.kind == TERM_CONSTANT && b.kind == TERM_CONSTANT) {
        const value *v = arithmetic_combine(c, operation, at, a.factor, b.factor);
        return v->kind == VALUE_NUMBER ? (term){.kind = TERM_CONSTANT, .factor = v} : (term){0};
    }
    if (is_one_of(operation, "*/"))
        return multiply(c, operation, at, a, b);
    return add(c, at, a, operation == '-' ? negated(c, at, b) : b);
}

term term_combine(const term_reader *r, const token *sign, term a, term b) {
    return combine(&r->parser->calculator, (char)(sign->kind == TOKEN_UPDATE ? *sign->at : sign->kind), sign,
                   a, b);
}

static term read_factor(const term_reader *r, const token *first, const token *end, size_t depth) {
    calculator *c = &r->parser->calculator;
    if (first >= end || depth > DEEPEST)
        return (term){0};
    if (is_one_of(first->kind, "+-&")) {
        const term t = read_factor(r, first + 1, end, depth + 1);
        return first->kind == '-' ? negated(c, first, t) : t;
    }
    end -= end[-1].kind == '\'' && end > first + 1;
    if (first->kind == '(' && token_after(first) == end && token_opens(first))
        return term_read(r, first + 1, end - 1, depth + 1);
    if (parser_speaks(r->parser, JULIA) && first->kind == TOKEN_NUMBER && first + 1 < end &&
        is_one_of(first[1].kind, "w("))
        return combine(c, '*', first, read_factor(r, first, first + 1, depth + 1),
                       read_factor(r, first + 1, end, depth + 1));
    const token *name = first, *t = first;
    while (name + 2 < end && name[1].kind == '.' && name[2].kind == TOKEN_NAME)
        name += 2;
    for (t = name + 1; t < end && token_opens(t);)
        t = token_after(t);
    const bool named = name->kind == TOKEN_NAME && t == end;
    term found;
    if (named && r->find(r->context, name, end, depth + 1, &found))
        return found;
    const value *v = named && token_names_step(name) ? NULL : parse_between(r->parser, first, end);
    if (v && v->kind == VALUE_NUMBER && !v->number.illegible)
        return (term){.kind = TERM_CONSTANT, .factor = v, .name = named ? name : NULL};
    const value *one = value_integer(c->pool, first, 1);
    return named && one->kind == VALUE_NUMBER ? (term){.kind = TERM_SYMBOL, .factor = one, .name = name}
                                              : (term){0};
}

/* The next of those operators that follows an operand, or `end`. */
static const token *next_operator(const token *first, const token *end, const char *operators) {
    const token *t = first;
    while (t < end && !(t > first && is_one_of(t->kind, operators) && is_one_of(t[-1].kind, "nw)]}'")))
        t = token_after(t);
    return t < end ? t : end;
}

static term read_product(const term_reader *r, const token *first, const token *end, size_t depth) {
    const token *sign = next_operator(first, end, "*/");
    term product = read_factor(r, first, sign, depth);
    for (const token *next; sign < end; sign = next) {
        next = next_operator(sign + 1, end, "*/");
        product = term_combine(r, sign, product, read_factor(r, sign + 1, next, depth));
    }
    return product;
}

term term_read(const term_reader *r, const token *first, const token *end, size_t depth) {
    const token *sign = next_operator(first, end, "+-");
    term sum = read_product(r, first, sign, depth);
    for (const token *next; sign < end; sign = next) {
        next = next_operator(sign + 1, end, "+-");
        sum = term_combine(r, sign, sum, read_product(r, sign + 1, next, depth));
    }
    return sum;
}

/* NOLINTEND(misc-no-recursion) */

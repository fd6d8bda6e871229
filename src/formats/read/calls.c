/* The functions that coefficients pass through: arithmetic, changes of type, and changes of shape. */
#include "formats/read/grammar.h"

#include <math.h>
#include <stdlib.h>

/* NOLINTBEGIN(misc-no-recursion): the grammar limits the depth */

typedef struct call {
    parser *parser;
    pool *pool;
    const token *name;
    const value *at[MOST_ARGUMENTS + 1]; /* the arguments without a keyword, but for those that name a type */
    size_t count;
    bool has_type;       /* one was left out */
    bool turned;         /* order=[2, 1], order="F" or byrow=TRUE */
    const value *shape;  /* given by keyword; may be NULL */
    const token *option; /* any other keyword that may change the numbers; may be NULL */
} call;

static bool holds(const token *t, const char *part) {
    char lower[NAME_BYTES] = "";
    for (size_t i = 0; i < t->length && i + 1 < NAME_BYTES; i++)
        lower[i] = to_lower(t->at[i]);
    return strstr(lower, part);
}

static bool names_type(const token *t) {
    static const char *const parts[] = {"real",  "float", "double", "const",  "cast",    "scalar", "type",
                                        "array", "vec",   "tensor", "matrix", "decimal", "literal"};
    for (size_t i = 0; t->kind == TOKEN_NAME && i < COUNT_OF(parts); i++)
        if (holds(t, parts[i]))
            return true;
    return token_in(t,
                    " t t1 t2 ft rt f32 f64 wp dp qp rk big mpf mpfr dble sym vpa rational fraction value ");
}

static void add_keyword(call *c, const token *key, const token *end) {
    const token *given = key + 2;
    if (token_in(key, " order byrow "))
        c->turned = given->kind == '[' ? given + 1 < end && *given[1].at == '2'
                                       : holds(given, token_in(key, " order ") ? "f" : "t");
    else if (token_in(key, " shape newshape nrow k "))
        c->shape = parse_between(c->parser, given, end);
    else if (token_in(key, " source data ") && !c->count)
        c->at[c->count++] = parse_between(c->parser, given, end);
    else if (token_in(key, " kind "))
        c->has_type = true;
    else if (!token_in(key, " dtype device requiresgrad copy ncol ndmin name "))
        c->option = key;
}

static void read_arguments(call *c, const token *open) {
    const token *close = open + open->mate;
    for (const token *t = open + 1, *end; t < close && c->count <= MOST_ARGUMENTS; t = end + 1) {
        end = find_token(t, close, ',');
        if (t->kind == TOKEN_NAME && t[1].kind == '=') {
            add_keyword(c, t, end);
            continue;
        }
        const value *v = parse_between(c->parser, t, end);
        if (v->kind == VALUE_UNKNOWN && t->kind == TOKEN_NAME && end <= t + 4 &&
            (names_type(t) || names_type(end - 1)) && !(t[1].kind == '(' && t[2].kind != TOKEN_NAME))
            c->has_type = true;
        else
            c->at[c->count++] = v;
    }
}

/* The sizes of a shape, given as a list or from the argument `first` on. 0 if they are not known. */
static size_t read_shape(const call *c, size_t first, long sizes[2]) {
    const value *list = c->shape ? c->shape : first < c->count ? c->at[first] : NULL;
    if (!list)
        return 0;
    const size_t count = list->kind == VALUE_LIST ? list->count : c->shape ? 1 : c->count - first;
    for (size_t i = 0; i < count; i++)
        if (i == 2 || !value_to_long(list->kind == VALUE_LIST ? list->items[i]
                                     : i                      ? c->at[first + i]
                                                              : list,
                                     &sizes[i]))
            return 0;
    return count;
}

static const value *fill(const call *c, long entry) {
    long sizes[2];
    size_t count = read_shape(c, 0, sizes);
    const value *v = value_integer(c->pool, c->name, entry);
    if (!count)
        return entry ? NULL : value_repeat(c->pool, v, 0);
    if (count == 1 && parser_speaks(c->parser, MATLAB))
        sizes[count++] = sizes[0];
    if (count == 2 && sizes[0] != 1 && sizes[1] != 1)
        return value_repeat(c->pool, value_repeat(c->pool, v, sizes[1]), sizes[0]);
    value *list = value_copy(c->pool, value_repeat(c->pool, v, count == 2 ? sizes[0] * sizes[1] : sizes[0]));
    list->is_row = count == 1 ? parser_speaks(c->parser, PLAIN) : sizes[0] == 1;
    return list;
}

/* Languages that count from 1 fill the columns first. */
static const value *reshape(const call *c) {
    long sizes[2];
    size_t count = read_shape(c, 1, sizes);
    const bool by_columns = c->parser->calculator.dialect->first_index == 1;
    const value *source = c->at[0];
    if (value_depth(source) > 1 && (by_columns || c->turned))
        source = value_transpose(c->pool, source);
    const value *flat = value_flatten(c->pool, source);
    /* In reshape(list, shape(a)), a is square if the list allows it. */
    const long side = lround(sqrt((double)flat->count));
    if (!count && parser_speaks(c->parser, FORTRAN) && (size_t)(side * side) == flat->count)
        for (; count < 2; count++)
            sizes[count] = side;
    if (count == 1 && parser_speaks(c->parser, R_LANGUAGE) && sizes[0] > 0)
        sizes[count++] = (long)flat->count / sizes[0];
    if (count < 2 || sizes[0] == 1 || sizes[1] == 1)
        return count ? flat : NULL;
    if (flat->kind == VALUE_LIST && sizes[0] > 0 && sizes[1] > 0 &&
        (size_t)(sizes[0] * sizes[1]) != flat->count)
        return value_unknown(c->pool, c->name, "is given a list that does not fill its shape");
    return by_columns != c->turned ? value_transpose(c->pool, value_fold(c->pool, flat, sizes[0]))
                                   : value_fold(c->pool, flat, sizes[1]);
}

static const value *sum(const call *c) {
    if (value_depth(c->at[0]) != 1)
        return NULL;
    const value *total = value_integer(c->pool, c->name, 0);
    for (size_t i = 0; i < c->at[0]->count; i++)
        total = arithmetic_combine(&c->parser->calculator, '+', c->name, total, c->at[0]->items[i]);
    return total;
}

/* The matrix that has the list on a diagonal. */
static const value *diagonal(const call *c) {
    const value *list = c->at[0], *place = c->shape ? c->shape : c->count > 1 ? c->at[1] : NULL;
    long above = 0;
    if (value_depth(list) != 1 || (place && !value_to_long(place, &above)) ||
        list->count + (size_t)labs(above) > MAX_CHECK_STAGES)
        return NULL;
    const long side = (long)list->count + labs(above), first = above < 0 ? -above * side : above;
    value *flat = value_copy(c->pool, value_repeat(c->pool, value_integer(c->pool, c->name, 0), side * side));
    for (size_t i = 0; flat->count && i < list->count; i++)
        flat->items[(size_t)first + i * (size_t)(side + 1)] = list->items[i];
    return value_fold(c->pool, flat, side);
}

/* Numbers and flat lists, end to end. */
static const value *join(const call *c) {
    value *parts = value_list(c->pool, c->name, c->count);
    for (size_t i = 0; i < parts->count; i++)
        parts->items[i] = c->at[i];
    const value *all = c->count == 1 ? c->at[0] : parts;
    return c->count <= MOST_ARGUMENTS && value_depth(all) < 3 ? value_flatten(c->pool, all) : NULL;
}

static const value *change_shape(const call *c) {
    long count = 0;
    if (token_in(c->name, " range ") && c->count == 1 && parser_speaks(c->parser, PYTHON) &&
        value_to_long(c->at[0], &count) && count > 0 && count <= MAX_CHECK_STAGES) {
        value *list = value_list(c->pool, c->name, (size_t)count);
        for (size_t i = 0; i < list->count; i++)
            list->items[i] = value_integer(c->pool, c->name, (long)i);
        return list;
    }
    if (token_in(c->name, " zeros ones "))
        return fill(c, token_in(c->name, " ones "));
    if (!c->count)
        return token_in(c->name, " zero one ") ? value_integer(c->pool, c->name, token_in(c->name, " one "))
                                               : NULL;
    if (token_in(c->name, " reshape ") ||
        (token_in(c->name, " matrix ") && parser_speaks(c->parser, R_LANGUAGE)))
        return reshape(c);
    if (c->count == 1 && token_in(c->name, " transpose permutedims adjoint "))
        return value_transpose(c->pool, c->at[0]);
    /* The sums tell which way a flat matrix runs. */
    if (token_in(c->name, " fromrowslice fromcolumnslice ") && value_depth(c->at[c->count - 1]) == 1)
        return c->at[c->count - 1];
    if (c->count < 3 && token_in(c->name, " diag "))
        return diagonal(c);
    if (parser_speaks(c->parser, PYTHON) &&
        token_in(c->name, c->count == 2 ? " append " : " concatenate hstack "))
        return join(c);
    if (c->count == 1 && token_in(c->name, " sum total "))
        return sum(c);
    return NULL;
}

static const value *calculate(const call *c) {
    calculator *arithmetic = &c->parser->calculator;
    const token *name = c->name;
    if (c->count == 1 && token_in(name, " inv recip "))
        return c->at[0]->kind == VALUE_LIST
                   ? NULL
                   : arithmetic_combine(arithmetic, '/', name, value_integer(c->pool, name, 1), c->at[0]);
    if (c->count == 1)
        return arithmetic_function(arithmetic, name->at, name->length, name, c->at[0]);
    const bool power = token_in(name, " pow power powi powf powl ");
    /* Python's Rational and Fraction are often imported under their initials. */
    const bool initial =
        parser_speaks(c->parser, PYTHON) && is_capital(*name->at) && token_in(name, " r f q ");
    if (c->count != 2 || !(power || initial || token_in(name, " rational fraction frac rat ratio mpq fr ")))
        return NULL;
    return arithmetic_combine(arithmetic, power ? '^' : '/', name, arithmetic_widen(arithmetic, c->at[0]),
                              c->at[1]);
}

/* A type or a macro, by its name. What else is written with a capital differs between languages. */
static bool only_wraps(const call *c) {
    const token *name = c->name;
    if (names_type(name) ||
        token_in(name,
                 " convert parse map from fromf64 fromf32 into unwrap copy clone list tuple collect "
                 "arr1 arr2 vstack astype tolist to of aslist listof new freeze sympify evalf setprecision "))
        return true;
    if (parser_speaks(c->parser, MATHEMATICA))
        return token_in(name, " n rationalize ");
    return is_capital(*name->at) && name->length <= 2 && !parser_speaks(c->parser, FORTRAN) &&
           !parser_speaks(c->parser, MATLAB) && !parser_speaks(c->parser, PLAIN) &&
           !token_in(name, " a b c d e ");
}

static const value *unwrap(const call *c, bool is_method) {
    calculator *arithmetic = &c->parser->calculator;
    if (!c->count || !only_wraps(c))
        return NULL;
    /* Sage names the field first. */
    if (c->count == 2 && c->at[0]->kind == VALUE_UNKNOWN && c->at[1]->kind == VALUE_LIST &&
        token_in(c->name, " matrix vector "))
        return arithmetic_widen(arithmetic, c->at[1]);
    /* A second argument may be a kind or a precision. */
    const bool has_kind = is_method || token_in(c->name, " real n setprecision vpa ") ||
                          (c->count == 2 && c->at[0]->kind == VALUE_LIST && c->at[1]->kind == VALUE_UNKNOWN &&
                           token_in(c->name, " array asarray tensor "));
    if (c->count > 1 && !has_kind)
        return NULL;
    if (parser_speaks(c->parser, FORTRAN) && token_in(c->name, " real float ") && c->count == 1 &&
        !c->has_type && c->at[0]->integer) {
        value *single = value_copy(c->pool, c->at[0]);
        single->integer = false;
        single->single = true;
        return single;
    }
    return arithmetic_widen(arithmetic, c->at[0]);
}

/* The SMatrix of SMatrix::<f64, 4, 4>::new. */
static const token *type_before(const parser *p, const token *method) {
    const token *t = method - 2;
    if (t->kind != '>' || !parser_speaks(p, RUST))
        return t;
    for (t--; is_one_of(t->kind, "wn,") && method - t < 2 * MOST_ARGUMENTS;)
        t--;
    return t->kind == '<' && t[-1].kind == '.' ? t - 2 : t;
}

static bool lists_arguments(const parser *p, const token *name, const token *open) {
    if (parser_speaks(p, R_LANGUAGE))
        return token_in(name, " c rbind list ");
    const bool of_rust = parser_speaks(p, RUST) && token_in(name, " new ") && name[-1].kind == '.' &&
                         (holds(type_before(p, name), "vector") || holds(type_before(p, name), "matrix"));
    return (of_rust || token_in(name, " svector aslist listof of doublearrayof arrayof ")) &&
           find_token(open + 1, open + open->mate, ',') < open + open->mate;
}

const value *parse_call(parser *p, const token *name, const token *open, const value *object) {
    call c = {.parser = p, .pool = p->calculator.pool, .name = name};
    if (object && object->kind == VALUE_UNKNOWN)
        return object;
    if (object && !open && token_in(name, " t "))
        return value_transpose(c.pool, object);
    if (!object && lists_arguments(p, name, open))
        return parse_list(p, '(', open + 1, open + open->mate);
    if (object)
        c.at[c.count++] = object;
    if (open)
        read_arguments(&c, open);
    if (c.option)
        return value_unknown(c.pool, name, "is not a function that can be followed with these arguments");
    const value *v = change_shape(&c);
    v = v ? v : calculate(&c);
    v = v ? v : unwrap(&c, object);
    return v ? v : value_unknown(c.pool, name, "is not a function that is known, such as sqrt");
}

/* NOLINTEND(misc-no-recursion) */

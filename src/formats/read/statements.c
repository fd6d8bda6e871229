/* Finding the assignments among a program's statements. */
#include "formats/read/labels.h"
#include "formats/read/names.h"
#include "formats/read/program.h"

enum { MOST_TARGETS = 32, LONGEST_TYPE = 24 };

typedef struct scanner {
    program *program;
    parser *parser;
    const token *statement; /* where the present one starts */
    const token *item;      /* and where its part after the last comma does */
    bool declaring;         /* the statement declares names, whose brackets hold sizes */
    bool of_integers;
    const token *owner;  /* the target whose value is now being searched for lists; may be NULL */
    const family *asked; /* the last of which it was asked whether the text mentions it */
    bool mentioned;
    const token *initialiser; /* where a constructor's next one would start; may be NULL */
} scanner;

typedef struct target {
    assignment assignment;
    subscripts subscripts;
    const token *after;
} target;

static bool speaks(const scanner *s, language l) {
    return s->program->dialect.language == l;
}

static const scope *current_scope(const scanner *s) {
    return &s->program->scopes.at[s->program->scopes.current];
}

static bool in_brackets(const scanner *s) {
    const scope *here = current_scope(s);
    return here->close && !(here->opening->kind == '{' && s->program->dialect.has_braces);
}

static void append_name(char name[NAME_BYTES], const char *at, size_t length) {
    const size_t used = strlen(name);
    snprintf(name + used, NAME_BYTES - used, "%.*s", (int)(length < NAME_BYTES ? length : NAME_BYTES), at);
}

/* A name with its subscripts. Plain text has b*[1], b' and b^[1] too, and C++ (*this)[1]. */
static bool read_target(scanner *s, const token *t, target *to) {
    *to = (target){.assignment = {.first = t, .target = t}};
    char *name = to->assignment.name;
    const token *title = current_scope(s)->title;
    if (t->kind == '(' && t->mate == 3 && token_in(t + 2, " this ") && title) {
        append_name(name, title->at, title->length);
        t = token_after(t);
    } else if (t->kind == TOKEN_STRING && t->length > 2 && is_letter(t->at[1]) && t[1].kind == ':') {
        append_name(name, t->at + 1, t->length - 2);
        to->after = t + 1;
        return true;
    } else if (t->kind == TOKEN_NAME) {
        t = parse_name(s->parser, t, name);
    } else {
        return false;
    }
    for (size_t k = 0; k < 2; k++) {
        for (; speaks(s, PLAIN) && is_one_of(t->kind, "*'^") && !t->spaced; t++)
            append_name(name, t->kind == '^' ? "hat" : t->at, t->kind != '^' ? 1 : t[1].kind == '*' ? 0 : 3);
        if (speaks(s, PLAIN) && t->kind == TOKEN_NUMBER && !t->spaced) {
            append_name(name, t->at, t->length);
            t++;
        }
        const token *end = t;
        while (token_opens(end) && !end->starts_line && end->kind != '{')
            end = token_after(end);
        /* Most names that have brackets are calls, whose arguments need not be worked out. */
        if (!k && end > t && (is_one_of(end->kind, "=u,/{") || speaks(s, PLAIN)))
            t = parse_subscripts(s->parser, t, &to->subscripts);
    }
    to->after = t;
    return true;
}

/* Passes ": [f64; 4]" or "::Float64" before an equals sign. */
static const token *past_annotation(const scanner *s, const token *name, const token *t) {
    const bool annotated =
        t->kind == TOKEN_DECLARES
            ? speaks(s, JULIA)
            : t->kind == ':' && !speaks(s, PLAIN) && !token_in(name, " else try default public private ") &&
                  (name->starts_line || token_in(name - 1, " const let var val static mut "));
    for (const token *u = t + 1;
         annotated && u < t + LONGEST_TYPE && !u->starts_line && !is_one_of(u->kind, ";)}");
         u = token_after(u))
        if (u->kind == '=')
            return u;
    return t;
}

static bool is_assigned(scanner *s, const token *t) {
    target next;
    return t->kind == TOKEN_NAME && read_target(s, t, &next) && next.after->kind == '=';
}

static bool ends_value(scanner *s, const token *t) {
    if (t >= s->parser->end || is_one_of(t->kind, ",;)]}"))
        return true;
    if (!speaks(s, PLAIN))
        return t->starts_line && !(t->kind == TOKEN_NUMBER && s->program->dialect.has_braces);
    /* A line that starts with a number may be the rest of a long one. */
    if (t->starts_line)
        return t->kind != TOKEN_NUMBER &&
               !(is_one_of(t->kind, "+-") && t[1].kind == TOKEN_NUMBER && !t[1].spaced);
    return is_one_of(t->kind, "|&") || (t->kind == '.' && t[1].spaced) || (t->kind == '.' && !t[1].kind) ||
           is_assigned(s, t) || (token_in(t, " and ") && is_assigned(s, t + 1));
}

/* In plain text, a sum may go on over lines if a comma or a semicolon ends it. */
static const token *wrapped_sum_end(const token *t) {
    const token *limit = t + 100 * LONGEST_TYPE;
    while (t < limit && is_one_of(t->kind, "n+-*/^(") &&
           !(t->starts_line && t->kind == TOKEN_NUMBER && t[-1].kind == TOKEN_NUMBER))
        t = token_after(t);
    return is_one_of(t->kind, ",;") ? t : NULL;
}

/* The right-hand side from `t`. Leaves the parser after it. */
static const value *read_value(scanner *s, const token *t) {
    parser *p = s->parser;
    p->at = t;
    p->enclosed = in_brackets(s);
    if (t[-1].kind == ':' && t->starts_line && !p->enclosed && starts_bullet(p, t))
        return parse_bullets(p);
    const value *v = parse_expression(p);
    const bool tuples = !in_brackets(s) && (speaks(s, PYTHON) || speaks(s, JULIA) || speaks(s, PLAIN));
    if (tuples && p->at->kind == ',' && !p->at[1].starts_line && v->kind != VALUE_UNKNOWN &&
        (speaks(s, PLAIN) ? is_one_of(p->at[1].kind, "n+-") : !is_assigned(s, p->at + 1))) {
        while (p->at < p->end && p->at->kind != ';' && !(p->at->starts_line && p->at > t))
            p->at = token_after(p->at);
        return parse_list(p, '(', t, p->at);
    }
    const bool of_an_entry =
        v->kind == VALUE_NUMBER && (t[-2].kind != TOKEN_NAME || is_digit(t[-2].at[t[-2].length - 1]));
    if (v->kind == VALUE_UNKNOWN || ends_value(s, p->at) || (!of_an_entry && p->at->starts_line))
        return v;
    const token *end = speaks(s, PLAIN) && p->at->starts_line && is_one_of(p->at->kind, "+-")
                           ? wrapped_sum_end(p->at)
                           : NULL;
    if (end)
        return parse_between(p, t, p->at = end);
    return parser_unknown(p, p->at,
                          p->at->starts_line
                              ? "starts a line, where an entry such as a[3,2] = 1/2 was expected"
                              : "stands where an operator or the end of the value was expected");
}

/* A list of numbers, or of lists of numbers. Anything else is searched for those. */
static bool is_regular(const value *v) {
    size_t lists = 0, numbers = 0, words = 0;
    for (size_t i = 0; i < v->count; i++) {
        lists += v->items[i]->kind == VALUE_LIST;
        numbers += v->items[i]->kind == VALUE_NUMBER;
        words += v->items[i]->kind == VALUE_UNKNOWN && v->items[i]->at->kind == TOKEN_STRING;
    }
    return v->kind != VALUE_UNKNOWN && value_depth(v) < 3 && !(lists && (numbers || words)) &&
           (value_has_number(v, false) || !value_fault(v));
}

/* C lets a flat list fill a matrix. */
static void apply_sizes(scanner *s, target *to) {
    const subscripts *sizes = &to->subscripts;
    assignment *a = &to->assignment;
    a->sized = a->value->kind == VALUE_LIST && s->program->dialect.has_braces &&
               (sizes->count || sizes->unknown) && a->target[2].kind != ']';
    if (speaks(s, C_LIKE) && sizes->count == 2 && !sizes->unknown && value_depth(a->value) == 1 &&
        (long)a->value->count == sizes->at[0].first * sizes->at[1].first)
        a->value = value_fold(&s->program->pool, a->value, sizes->at[1].first);
}

static bool mentions(const program *p, const char *word) {
    for (const char *at = p->tokens.all->at; *at; at++)
        if (to_lower(*at) == *word && labels_alike(at, strnlen(at, strlen(word)), word, strlen(word)))
            return true;
    return false;
}

/* A in the block "explicit" is a family's explicit.A. So it is in ars_explicit, if the text speaks of that
 * family. */
static void name_by_part(scanner *s, char name[NAME_BYTES]) {
    const token *title = current_scope(s)->title;
    const size_t quoted = title && title->kind == TOKEN_STRING && title->length > 2;
    if (!title || title->length > NAME_BYTES / 2 || strlen(name) > NAME_BYTES / 4)
        return;
    char block[NAME_BYTES] = "";
    append_name(block, title->at + quoted, title->length - 2 * quoted);
    char *filler = strrchr(block, '_');
    if (filler && word_in(filler, strlen(filler), " table tableau "))
        *filler = '\0';
    const char *part = strrchr(block, '_') ? strrchr(block, '_') + 1 : block;
    const family *f = label_family_of_part(part);
    if (f && part > block && f != s->asked) {
        s->asked = f;
        s->mentioned = pool_spend(&s->program->pool,
                                  (size_t)(s->program->tokens.end->at - s->program->tokens.all->at)) &&
                       mentions(s->program, f->kind);
    }
    if (!f || (part > block && !s->mentioned))
        return;
    append_name(block, "_", 1);
    append_name(block, name, strlen(name));
    memcpy(name, block, NAME_BYTES);
}

static void assign(scanner *s, target *to, const value *v, const token *end, bool declares) {
    program *p = s->program;
    assignment *a = &to->assignment;
    a->value = v;
    a->end = end;
    if (v->kind == VALUE_LIST)
        name_by_part(s, a->name);
    if (declares && !speaks(s, PLAIN))
        a->first = s->item;
    if (declares)
        apply_sizes(s, to);
    const subscript *first = to->subscripts.at;
    program_assign(p, *a, declares ? NULL : &to->subscripts);
    if (declares)
        program_set_typing(
            p, a->name,
            (typing){.keeps_type = s->of_integers,
                     .shifted = to->subscripts.count && ((first->is_range && first->first != 1) ||
                                                         (first[1].is_range && first[1].first != 1))});
}

static void note_declaration(scanner *s, const token *name) {
    const token *before = name - 1;
    const bool typed = speaks(s, FORTRAN) ? before->kind == TOKEN_DECLARES
                                          : s->program->dialect.has_braces && name > s->statement &&
                                                is_one_of(before->kind, "w*&>]") &&
                                                !token_in(before, " else return case goto ");
    if (!typed)
        return;
    s->declaring = true;
    s->of_integers = false;
    s->item = name - s->statement < 2 * LONGEST_TYPE ? s->statement : name;
    for (const token *t = s->item; t < name; t++)
        s->of_integers = (s->of_integers || token_in(t, " int integer sizet unsigned long auto ")) &&
                         !token_in(t, " double ");
}

/* a = b = value, and a, b = 1, 2. Returns how many targets there are, and sets `sign` to the last one's. */
static size_t read_targets(scanner *s, const token *t, target *targets, const token **sign, bool *unpacks) {
    const bool may_unpack = t == s->statement && !in_brackets(s) && (speaks(s, PYTHON) || speaks(s, JULIA));
    size_t count = 0, assigned = 0;
    for (; count < MOST_TARGETS && read_target(s, t, &targets[count]); t = targets[count - 1].after + 1) {
        target *to = &targets[count++];
        if (count == 1)
            to->after = past_annotation(s, t, to->after);
        const char kind = to->after->kind;
        if (kind == '=' || (count == 1 && is_one_of(kind, "u:l"))) {
            assigned = count;
            *sign = to->after;
        }
        if (kind == ',' && may_unpack && !assigned)
            *unpacks = true;
        else if (kind != '=' || *unpacks || to->after[1].starts_line)
            break;
    }
    return assigned;
}

static const value *read_update(scanner *s, const target *to, const token *sign) {
    const value *change = read_value(s, sign + 1);
    const token *end = s->parser->at;
    const value *before = parse_between(s->parser, to->assignment.target, sign);
    s->parser->at = end;
    return arithmetic_combine(&s->parser->calculator, *sign->at, sign, before, change);
}

/* Eigen's A << 1, 2, 3; */
static const value *read_stream(scanner *s, const token *sign) {
    const token *end = find_token(
        sign, s->parser->end - sign > 8 * LONGEST_LIST ? sign + 8 * LONGEST_LIST : s->parser->end, ';');
    const value *v = parse_list(s->parser, '(', sign + 1, end);
    s->parser->at = end;
    return v;
}

/* The key of {2: x}, {(2, 1): x} or C's {[2] = x}. Returns the token of x, or NULL. */
static const token *read_key(scanner *s, const token *t, subscripts *found) {
    const token *after = token_after(t), *end = token_opens(t) ? after - 1 : after;
    if (after->kind != (t->kind == '[' ? '=' : ':') || !is_one_of(t->kind, "n(["))
        return NULL;
    for (t += token_opens(t); t < end; t += 2) {
        if (t->kind != TOKEN_NUMBER || found->count == COUNT_OF(found->at) ||
            (t + 1 < end && t[1].kind != ','))
            return NULL;
        subscript *added = &found->at[found->count++];
        *added = (subscript){.has_first = true};
        if (!value_to_long(parse_between(s->parser, t, t + 1), &added->first))
            return NULL;
    }
    return after + 1;
}

/* Sets an entry or a row for each whole-numbered key in the braces. False if something else is there. */
/* NOLINTNEXTLINE(misc-no-recursion): each level takes one of two subscripts */
static bool read_keyed(scanner *s, target to, const token *open, bool in_earnest) {
    const subscripts outer = to.subscripts;
    const token *close = open + open->mate;
    for (const token *t = open + 1, *end; t < close; t = end + 1) {
        end = find_token(t, close, ',');
        to.subscripts = outer;
        const token *given = read_key(s, t, &to.subscripts);
        if (!given || to.subscripts.count == outer.count)
            return false;
        if (given->kind == '{' && token_opens(given) &&
            (given->has_colon || given->assigns || given->mate == 1)) {
            if (!read_keyed(s, to, given, in_earnest))
                return false;
            continue;
        }
        program_start_assignment(s->program, NULL);
        const value *v = parse_between(s->parser, given, end);
        if (value_depth(v) + to.subscripts.count > 2 || (v->kind == VALUE_LIST && !speaks(s, C_LIKE)))
            return false;
        to.assignment.target = t;
        if (in_earnest)
            assign(s, &to, v, token_after(find_token(to.assignment.first, s->parser->end, '{')), false);
    }
    return true;
}

static const token *read_assignment(scanner *s, const token *t) {
    target targets[MOST_TARGETS];
    const token *sign = NULL;
    bool unpacks = false;
    program_start_assignment(s->program, NULL);
    if (t->kind == TOKEN_NAME)
        note_declaration(s, t);
    const size_t count = read_targets(s, t, targets, &sign, &unpacks);
    if (!count || (sign->kind == ':' && !t->starts_line && !is_one_of(t[-1].kind, "{(,:")) ||
        (sign->kind == TOKEN_STREAM &&
         (t != s->statement || !speaks(s, C_LIKE) || sign[1].kind == TOKEN_STRING)))
        return NULL;
    if (sign[1].kind == '{' && sign[1].mate > 1 && count == 1 &&
        name_split(targets->assignment.name).letter && (s->declaring || !targets->subscripts.count)) {
        const target whole = {.assignment = targets->assignment};
        if (read_keyed(s, whole, sign + 1, false) && read_keyed(s, whole, sign + 1, true))
            return token_after(sign + 1);
    }
    s->program->target = targets->assignment.name;
    const value *v = sign->kind == TOKEN_UPDATE   ? read_update(s, targets, sign)
                     : sign->kind == TOKEN_STREAM ? read_stream(s, sign)
                                                  : read_value(s, sign + 1);
    const token *end = s->parser->at > sign ? s->parser->at : sign + 1;
    const bool whole = is_regular(v) || (unpacks && v->count == count);
    if (!whole && v->kind != VALUE_UNKNOWN)
        v = value_fault(v)
                ? value_fault(v)
                : parser_unknown(s->parser, sign + 1, "starts neither a list of numbers nor a matrix");
    const bool declares = (s->declaring && !in_brackets(s)) || (speaks(s, PLAIN) && sign[1].kind == '{');
    for (size_t i = 0; i < count; i++) {
        const value *part = !unpacks || v->kind == VALUE_UNKNOWN ? v
                            : v->count == count
                                ? v->items[i]
                                : parser_unknown(s->parser, sign, "does not give each name one value");
        targets[i].assignment.first = t;
        assign(s, &targets[i], part, end, declares && !i);
    }
    s->program->target = NULL;
    if (!whole)
        s->owner = sign[-1].kind == ']' && sign[-2].kind == TOKEN_STRING ? sign - 2 : t;
    return whole ? end : sign + 1;
}

static const token *logical_line_end(const token *t) {
    while (!t->starts_line)
        t++;
    return t;
}

static const token *read_define(scanner *s, const token *name) {
    program *p = s->program;
    const token *end = logical_line_end(name + 1);
    target to = {.assignment = {.first = name, .target = name}};
    append_name(to.assignment.name, name->at, name->length);
    const bool takes_arguments =
        name[1].kind == '(' && !name[1].spaced && token_opens(name + 1) && token_after(name + 1) < end;
    const token *body = takes_arguments ? token_after(name + 1) : name + 1;
    program_start_assignment(p, NULL);
    const value *v = takes_arguments ? parser_unknown(s->parser, name, "is a macro that needs arguments")
                                     : parse_between(s->parser, body, end);
    assign(s, &to, v, end, false);
    program_set_typing(p, to.assignment.name,
                       (typing){.keeps_type = true,
                                .loosest = loosest_operator(body, end),
                                .parameters = name + 2,
                                .body = takes_arguments ? body : NULL,
                                .body_end = end});
    return takes_arguments || v->kind != VALUE_UNKNOWN ? end : body;
}

/* The values of a DATA statement, in which 3*0.0 is three zeros. */
static const value *read_data_values(scanner *s, const token *first, const token *end) {
    pool *values = &s->program->pool;
    size_t count = 1;
    for (const token *t = first; t < end; t++)
        count += t->kind == ',';
    value *list = value_list(values, first, count);
    for (size_t i = 0; i < list->count; i++) {
        const token *comma = find_token(first, end, ','), *star = find_token(first, comma, '*');
        long times = 0;
        list->items[i] = star < comma && value_to_long(parse_between(s->parser, first, star), &times)
                             ? value_repeat(values, parse_between(s->parser, star + 1, comma), times)
                             : parse_between(s->parser, first < comma ? first : comma, comma);
        first = comma < end ? comma + 1 : end;
    }
    return value_flatten(values, list);
}

/* The values of one part of a DATA statement, and how many have been given out. */
typedef struct data {
    const value *values;
    size_t given;
    const token *first, *end;
} data;

/* Gives the next values to the names from `t` up to `end`, which may hold implied loops: (a(i), i = 1, 3). */
/* NOLINTNEXTLINE(misc-no-recursion): `depth` is limited */
static void give_data(scanner *s, data *d, const token *t, const token *end, size_t depth) {
    size_t names = 0;
    for (const token *u = t; u < end; u = find_token(u, end, ',') + 1)
        names++;
    for (; t < end && pool_spend(&s->program->pool, sizeof(target)); t = find_token(t, end, ',') + 1) {
        const token *close = t + t->mate,
                    *sign = t->kind == '(' && t->assigns ? find_token(t + 1, close, '=') : NULL;
        const token *comma = sign ? find_token(sign, close, ',') : NULL;
        long from = 0, last = 0;
        target to;
        if (sign && comma < close && depth < 2 &&
            value_to_long(parse_between(s->parser, sign + 1, comma), &from) &&
            value_to_long(parse_between(s->parser, comma + 1, close), &last)) {
            char name[NAME_BYTES] = "";
            append_name(name, sign[-1].at, sign[-1].length);
            for (long k = from; k <= last && k - from < (long)d->values->count; k++) {
                value *counter = value_copy(&s->program->pool, value_integer(&s->program->pool, sign, k));
                counter->integer = counter->kind == VALUE_NUMBER;
                program_bind(s->program, name, counter);
                program_set_typing(s->program, name, (typing){.keeps_type = true});
                give_data(s, d, t + 1, sign - 2, depth + 1);
            }
            program_bind(s->program, name, parser_unknown(s->parser, sign - 1, "counts a loop"));
        } else if (read_target(s, t + (t->kind == '('), &to)) {
            const bool single = (depth || to.subscripts.count) && t->kind != '(' &&
                                !to.subscripts.at[0].is_range && !to.subscripts.at[1].is_range;
            const value *v =
                (single || names == d->values->count) && d->given < d->values->count
                    ? d->values->items[d->given++]
                : names == 1 && !single && t->kind != '('
                    ? d->values
                    : parser_unknown(s->parser, t, "shares its values with an array, which is not followed");
            d->given = v->kind == VALUE_UNKNOWN ? d->values->count : d->given;
            to.assignment.first = d->first;
            assign(s, &to, v, d->end, false);
        }
    }
}

/* Fortran's DATA a, b /1.0, 2.0/, c /3.0, 4.0/. */
static const token *read_data(scanner *s, const token *t) {
    const token *end = logical_line_end(t);
    for (const token *slash; (slash = find_token(t, end, '/')) < end;) {
        data d = {.first = t, .end = find_token(slash + 1, end, '/')};
        program_start_assignment(s->program, NULL);
        d.values = read_data_values(s, slash + 1, d.end);
        give_data(s, &d, t, slash, 0);
        t = d.end + (d.end < end);
        t += t < end && t->kind == ',';
    }
    return end;
}

static bool in_loop(const scanner *s) {
    const scopes *all = &s->program->scopes;
    for (size_t k = all->current; k; k = all->at[k].parent)
        if (token_in(scope_keyword(&all->at[k]), " for while do "))
            return true;
    return false;
}

/* b.push_back(x) and b.append(x). Returns the token after that, or NULL. */
static const token *read_append(scanner *s, const token *t) {
    const token *method = t;
    while (method->kind == TOKEN_NAME && method[1].kind == '.' && method < t + MOST_ARGUMENTS)
        method += 2;
    if (method == t || !token_in(method, " pushback emplaceback append push ") || !token_opens(method + 1))
        return NULL;
    target to = {.assignment = {.first = t, .target = t}};
    parse_name(&(parser){.calculator = s->parser->calculator, .end = method - 1}, t, to.assignment.name);
    if (!name_split(to.assignment.name).letter)
        return NULL;
    pool *values = &s->program->pool;
    const value *before = program_value_of(s->program, to.assignment.name);
    program_start_assignment(s->program, before && before->count ? to.assignment.name : NULL);
    before = before ? parse_between(s->parser, t, method - 1) : value_list(values, t, 0);
    const token *end = token_after(method + 1);
    const value *v = parse_between(s->parser, method + 2, end - 1);
    if (t != s->statement || in_loop(s) || before->kind != VALUE_LIST || before->count > MAX_OFFSETS ||
        value_depth(v) > 1) {
        v = parser_unknown(s->parser, method, "adds to a list in a way that is not followed");
    } else if (v->kind != VALUE_UNKNOWN) {
        value *longer = value_list(values, t, before->count + 1);
        for (size_t i = 0; i < longer->count; i++)
            longer->items[i] = i < before->count ? before->items[i] : v;
        v = longer;
    }
    assign(s, &to, v, end, false);
    s->program->target = NULL;
    return end;
}

/* A list that no name is given: an argument, a result, or C++'s name{...}. */
static const token *read_bare_list(scanner *s, const token *t) {
    const bool braces = t->kind == '{' && s->program->dialect.has_braces && !t->has_semicolon;
    const bool returned = token_in(t - 1, " return ");
    if (speaks(s, PLAIN) ||
        !(braces || returned || is_one_of(t[-1].kind, "([{,=:") || t == s->program->tokens.first))
        return NULL;
    const token *open = t;
    while (open < t + MOST_ARGUMENTS && is_one_of(open->kind, "w.!&(") &&
           !(open->kind == '(' && is_one_of(open[1].kind, "n-")))
        open++;
    if (!token_opens(open) || (open->has_semicolon && s->program->dialect.has_braces))
        return NULL;
    program_start_assignment(s->program, NULL);
    s->parser->at = t;
    s->parser->enclosed = in_brackets(s);
    const value *v = parse_expression(s->parser);
    if (v->kind != VALUE_LIST || !is_regular(v) || !value_has_number(v, true))
        return NULL;
    const token *name = returned ? current_scope(s)->title : NULL;
    if (braces) {
        name = t - 1 - (t[-1].kind == '(' && token_after(t)->kind == ')');
        while (name->kind == ']' && name->mate)
            name += name->mate - 1;
        name = name->kind == TOKEN_NAME && !returned ? name : returned ? current_scope(s)->title : NULL;
    }
    assignment a = {.value = v, .first = t, .target = t, .end = s->parser->at};
    if (name)
        append_name(a.name, name->at, name->length);
    program_assign(s->program, a, NULL);
    return a.end;
}

/* A constructor's : a2(0.2), b21(0.2). Returns the token after one of those, or NULL. */
static const token *read_initialiser(scanner *s, const token *t) {
    if (t[-1].kind == ':' && t[-2].kind == ')')
        s->initialiser = t;
    if (t != s->initialiser || t->kind != TOKEN_NAME || !token_opens(t + 1))
        return NULL;
    const token *end = token_after(t + 1);
    s->initialiser = end->kind == ',' ? end + 1 : NULL;
    program_start_assignment(s->program, NULL);
    target to = {.assignment = {.first = t, .target = t}};
    append_name(to.assignment.name, t->at, t->length);
    const value *v = parse_between(s->parser, t + 2, end - 1);
    if (v->kind != VALUE_NUMBER && (t[1].kind == '{' || v->kind == VALUE_LIST))
        return NULL;
    assign(s, &to, v, end, false);
    return end;
}

/* A routine's parameters hide whatever had their names. */
static void hide_parameters(scanner *s, const token *open) {
    for (const token *t = open + 1; t < open + open->mate; t = token_after(t))
        if (t->kind == TOKEN_NAME && is_one_of(t[-1].kind, "(,;")) {
            char name[NAME_BYTES] = "";
            append_name(name, t->at, t->length);
            program_bind(s->program, name,
                         parser_unknown(s->parser, t, "is an argument, whose value is not known"));
        }
}

static void note_statement(scanner *s, const token *t) {
    const bool by_lines = !s->program->dialect.has_braces || t[-1].kind == TOKEN_END ||
                          s->statement->kind == '#' || t->kind == '#';
    if ((t[-1].kind == ';' && !(in_brackets(s) && token_in(s->statement, " for "))) ||
        (t->starts_line && by_lines && !in_brackets(s)) ||
        (s->program->dialect.has_braces && (t[-1].kind == '{' || (t[-1].kind == '}' && t->kind != ',')))) {
        s->statement = s->item = t;
        s->declaring = false;
        s->owner = NULL;
    } else if (t[-1].kind == ',' && !in_brackets(s)) {
        s->item = t;
        s->owner = NULL;
    } else if (token_in(t, " struct class ")) {
        s->owner = NULL;
    }
}

/* "b[3] 0.5" in a listing. */
static void note_damage(scanner *s, const token *t) {
    target to;
    if (!s->program->damaged && t->starts_line && read_target(s, t, &to) && to.subscripts.count &&
        !to.subscripts.unknown && (to.after->starts_line || is_one_of(to.after->kind, "n+-")))
        s->program->damaged = t;
}

static const token *read_next(scanner *s, const token *t) {
    const token *next = NULL;
    if (t->kind == '#' && token_in(t + 1, " define ") && t[2].kind == TOKEN_NAME)
        return read_define(s, t + 2);
    if (speaks(s, FORTRAN) && t->starts_line && token_in(t, " data ") && t[1].kind != '=')
        return read_data(s, t + 1);
    if (speaks(s, C_LIKE) && (next = read_initialiser(s, t)))
        return next;
    const bool member = t[-1].kind == '.' && !t->spaced && t[-2].kind == TOKEN_NAME && !speaks(s, PLAIN);
    if (!member && !speaks(s, PLAIN) && (next = read_append(s, t)))
        return next;
    if (is_one_of(t->kind, "ws(") && !member && (next = read_assignment(s, t)))
        return next;
    if (speaks(s, PLAIN) && (next = t->starts_line ? columns_read(s->program, t) : NULL))
        return next;
    if (speaks(s, PLAIN) && (next = columns_read_estimate(s->program, t)))
        return next;
    if (speaks(s, PLAIN))
        note_damage(s, t);
    if ((next = read_bare_list(s, t)))
        return next;
    const token *heading = current_scope(s)->opening;
    if (t->kind == '(' && token_opens(t) && heading->line == t->line && token_starts_routine(heading) &&
        !speaks(s, FORTRAN)) {
        hide_parameters(s, t);
    } else if (token_opens(t) && !speaks(s, PLAIN)) {
        if (!scopes_enter(&s->program->scopes, t, s->statement, s->owner))
            s->program->pool.exhausted = s->program->pool.out_of_memory = true;
        s->owner = NULL;
    }
    return t + 1;
}

void statements_read(program *p, statement_watcher *watch, void *context) {
    scanner s = {.program = p, .parser = &p->parser, .statement = p->tokens.first, .item = p->tokens.first};
    for (const token *t = p->tokens.first; t < p->tokens.end && !p->pool.exhausted && !p->parser.too_deep;) {
        if (!scopes_arrive(&p->scopes, t))
            p->pool.exhausted = p->pool.out_of_memory = true;
        note_statement(&s, t);
        if (watch && t == s.statement && !in_brackets(&s))
            watch(context, t);
        t = read_next(&s, t);
    }
}

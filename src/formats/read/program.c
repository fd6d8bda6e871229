/* A program's variables, and the record of its assignments. */
#include "formats/read/program.h"

#include <math.h>
#include <stdlib.h>

struct binding {
    const value *value;
    value *own;        /* the same, while nothing else shares it; otherwise NULL */
    size_t hidden;     /* 1 + the number of the binding that this one hides, or 0 */
    size_t assignment; /* likewise, of the one that made it */
    size_t scope;
    const token *spoilt; /* where entries that cannot be told were set; may be NULL */
    typing typing;
};

static bool fail(program *p) {
    p->pool.exhausted = p->pool.out_of_memory = true;
    return false;
}

static void spell_key(const program *p, const char *name, char key[NAME_BYTES]) {
    size_t i = 0;
    for (; name[i]; i++)
        key[i] = (char)(p->dialect.language == FORTRAN ? to_lower(name[i]) : name[i]);
    key[i] = '\0';
}

/* Bindings whose scope has ended are dropped on the way. */
static binding *find(program *p, const char *name) {
    char key[NAME_BYTES];
    spell_key(p, name, key);
    json_t *newest = json_object_get(p->newest, key);
    size_t place = (size_t)json_integer_value(newest);
    while (place && p->scopes.at[p->bindings[place - 1].scope].closed)
        place = p->bindings[place - 1].hidden;
    json_integer_set(newest, (json_int_t)place);
    return place ? &p->bindings[place - 1] : NULL;
}

static binding *add_binding(program *p, const char *name, const value *v) {
    size_t home = p->scopes.current;
    while (home && p->scopes.at[home].lasting)
        home = p->scopes.at[home].parent;
    const binding *before = find(p, name);
    const binding added = {
        .value = v, .scope = home, .hidden = before ? (size_t)(before - p->bindings) + 1 : 0};
    if (p->binding_count == p->binding_capacity) {
        binding *grown = realloc(p->bindings, (2 * p->binding_capacity + 16) * sizeof *grown);
        if (!grown)
            return fail(p), NULL;
        p->bindings = grown;
        p->binding_capacity = 2 * p->binding_capacity + 16;
    }
    char key[NAME_BYTES];
    spell_key(p, name, key);
    if (json_object_set_new_nocheck(p->newest, key, json_integer((json_int_t)p->binding_count + 1)) != 0)
        return fail(p), NULL;
    pool_spend(&p->pool, 2 * sizeof added);
    p->bindings[p->binding_count] = added;
    return &p->bindings[p->binding_count++];
}

void program_bind(program *p, const char *name, const value *v) {
    add_binding(p, name, v);
}

void program_set_typing(program *p, const char *name, typing t) {
    binding *b = find(p, name);
    if (b)
        b->typing = t;
}

const value *program_value_of(program *p, const char *name) {
    binding *b = find(p, name);
    if (b)
        b->own = NULL;
    return b ? b->value : NULL;
}

static void note_use(program *p, const binding *b) {
    const size_t used = b->assignment - 1;
    if (b->assignment)
        text_add_bytes(&p->uses, &used, sizeof used);
}

/* Arguments are bound as values, so one that C would paste in without its brackets is not followed. */
static const value *expand_macro(program *p, parser *at, typing macro, const token *name) {
    const token *open = at->at, *close = open + open->mate;
    if (open >= at->end || open->kind != '(' || !token_opens(open))
        return NULL;
    const value *arguments[MOST_ARGUMENTS];
    char loosest[MOST_ARGUMENTS];
    size_t count = 0;
    for (const token *t = open + 1, *end; t < close && count < MOST_ARGUMENTS; t = end + 1, count++) {
        end = find_token(t, close, ',');
        arguments[count] = parse_between(at, t, end);
        loosest[count] = loosest_operator(t, end);
    }
    const size_t outer = p->scopes.current;
    if (!scopes_enter(&p->scopes, open, open, name))
        return fail(p), NULL;
    if (p->scopes.current == outer)
        return parser_unknown(at, name, "is a macro that is nested too deep");
    for (size_t i = 0; i < count && macro.parameters + 2 * i < macro.body - 1; i++) {
        char parameter[NAME_BYTES];
        snprintf(parameter, sizeof parameter, "%.*s", QUOTE_TOKEN(macro.parameters + 2 * i));
        add_binding(p, parameter, arguments[i]);
        program_set_typing(p, parameter, (typing){.keeps_type = true, .loosest = loosest[i]});
    }
    value *v = value_copy(&p->pool, parse_between(at, macro.body, macro.body_end));
    p->scopes.at[p->scopes.current].closed = true;
    p->scopes.current = outer;
    v->number.origin = (number_origin){.line = name->line};
    if (v->kind == VALUE_UNKNOWN)
        return NULL;
    at->at = close + 1;
    return v;
}

/* A macro is pasted in as text, so 1/X is not what it seems if X is 1.0/3.0. */
static bool regroups(char loosest, const token *before, const token *after) {
    return loosest && (before->kind == '/' ||
                       (loosest == '+' && (is_one_of(before->kind, "*-") || is_one_of(after->kind, "*/"))));
}

static const value *look_up(parser *at, const char *name, const token *first) {
    program *p = at->names;
    const binding *found = find(p, name);
    p->reads_target |= p->target && strcmp(name, p->target) == 0;
    if (!found || (found->value->kind == VALUE_UNKNOWN && !found->typing.body &&
                   (at->at->kind == '(' || (at->at->kind == '[' && token_in(first, " t ")))))
        return NULL;
    const binding b = *found;
    const value *v = b.value;
    subscripts s = {0};
    if (b.typing.body)
        v = expand_macro(p, at, b.typing, first);
    else if (v->kind == VALUE_LIST && !(at->in_row && at->at->spaced))
        at->at = parse_subscripts(at, at->at, &s);
    if (!v)
        return NULL;
    if (regroups(b.typing.loosest, first - 1, at->at))
        return parser_unknown(at, first, "is a macro without brackets, which C regroups here");
    if (v->kind == VALUE_UNKNOWN)
        return v->at->line == first->line ? v
                                          : parser_unknown(at, first, "has no value that can be worked out");
    s.unknown |= s.count && b.typing.shifted;
    if (s.count || s.unknown)
        v = select_entries(at, v, &s, first);
    if (v->kind == VALUE_LIST)
        program_value_of(p, name);
    if (!s.count || !b.own)
        note_use(p, &b);
    v = b.typing.keeps_type || v->is_native ? v : arithmetic_widen(&at->calculator, v);
    const char *called = v->number.origin.name;
    if (v->kind != VALUE_NUMBER || !*called || is_one_of(called[strlen(called) - 1], "0123456789])"))
        return v;
    /* A slip in a list of names such as "half" is in the list. */
    value *here = value_copy(&p->pool, v);
    here->number.origin = (number_origin){.line = first->line};
    return here;
}

/* Sets an entry of a list that nothing shares, which zeros fill up to there. */
static void set_item(program *p, value *list, size_t place, const value *v) {
    for (; list->count <= place; list->count++)
        list->items[list->count] = value_integer(&p->pool, v->at, 0);
    list->items[place] = v;
}

/* A copy with room to grow. */
static value *make_own(program *p, const value *list) {
    value *own = value_list(&p->pool, list->at, list->count > MAX_OFFSETS ? list->count : MAX_OFFSETS);
    if (own->kind != VALUE_LIST)
        return NULL;
    own->count = list->count;
    own->is_row = list->is_row;
    for (size_t i = 0; i < list->count; i++)
        own->items[i] = list->items[i];
    return own;
}

static void set_entry(program *p, const assignment *a) {
    binding *b = find(p, a->name);
    b = b ? b : add_binding(p, a->name, a->value);
    const size_t base = p->dialect.first_index, last = a->index[a->index_count - 1];
    if (!b || a->index[0] < base || last < base)
        return;
    b->value = b->own = b->own ? b->own : make_own(p, b->value);
    if (!b->own) {
        b->value = &p->pool.spare;
        return;
    }
    const value *v = a->value;
    if (a->index_count == 2) {
        const size_t i = a->index[0] - base;
        value *row = make_own(p, i < b->own->count ? b->own->items[i] : v);
        if (!row)
            return;
        set_item(p, row, last - base, v);
        v = row;
    }
    set_item(p, b->own, a->index[0] - base, v);
}

/* The number takes the name and the line of its assignment. */
static const value *christen(program *p, const assignment *a, bool whole_target) {
    if (a->value->kind != VALUE_NUMBER)
        return a->value;
    value *named = value_copy(&p->pool, a->value);
    number_origin *origin = &named->number.origin;
    if (!whole_target)
        return named;
    *origin = (number_origin){.line = a->target->line};
    if (a->target->kind != TOKEN_NAME && a->index_count) {
        snprintf(origin->name, sizeof origin->name, a->index_count > 1 ? "%.28s[%u,%u]" : "%.28s[%u]",
                 a->name, (uint8_t)a->index[0], (uint8_t)a->index[1]);
        return named;
    }
    size_t length = 0;
    for (const token *t = a->target;
         t < a->end && is_one_of(t->kind, "wn.,()[]*'^") && length + t->length < sizeof origin->name; t++) {
        memcpy(origin->name + length, t->at, t->length);
        length += t->length;
        if (t[1].spaced && !is_one_of(t->kind, ",([") && !is_one_of(t[1].kind, "])"))
            break;
    }
    if (!a->index_count && !strchr(origin->name, *a->name))
        *origin->name = '\0';
    if (!a->index_count && strpbrk(origin->name, ",("))
        snprintf(origin->name, sizeof origin->name, "%.39s", a->name);
    return named;
}

static void record(program *p, assignment a) {
    if (!pool_spend(&p->pool, 2 * sizeof a))
        return;
    if (p->count == p->capacity) {
        assignment *grown = realloc(p->assignments, (2 * p->capacity + 16) * sizeof *grown);
        if (!grown) {
            fail(p);
            return;
        }
        p->assignments = grown;
        p->capacity = 2 * p->capacity + 16;
    }
    a.scope = p->scopes.current;
    a.first_use = p->pending_uses;
    a.end_use = p->uses.length / sizeof(size_t);
    a.trap = p->parser.calculator.trap;
    a.revises |= p->reads_target;
    for (size_t k = a.first_use; a.value->kind == VALUE_LIST && k < a.end_use; k++)
        p->assignments[((const size_t *)p->uses.data)[k]].in_a_list = true;
    p->assignments[p->count++] = a;
    binding *b = a.stray || a.index_count || !*a.name ? NULL : add_binding(p, a.name, a.value);
    if (b)
        b->assignment = p->count;
    if (a.index_count)
        set_entry(p, &a);
    if (a.stray && ((b = find(p, a.name)) || (b = add_binding(p, a.name, a.value))))
        *b = (binding){
            .value = value_unknown(&p->pool, a.target, "has been changed in a way that is not followed"),
            .spoilt = a.target,
            .hidden = b->hidden,
            .scope = b->scope};
}

/* Spreads a value over what the subscripts from `level` on name. False if they cannot be told. */
/* NOLINTNEXTLINE(misc-no-recursion): there are two levels */
static bool spread(program *p, assignment a, const subscripts *s, size_t level, bool alone) {
    const bool is_list = a.value->kind == VALUE_LIST;
    if (level >= COUNT_OF(a.index) || (level >= s->count && !is_list)) {
        a.index_count = level;
        a.value = christen(p, &a, alone);
        if (!is_list)
            record(p, a);
        return !is_list;
    }
    const subscript *here = level < s->count ? &s->at[level] : &(subscript){.is_range = true};
    const long first = here->has_first ? here->first : (long)p->dialect.first_index;
    const long count = !here->is_range ? 1
                       : is_list       ? (long)a.value->count
                       : here->has_end ? here->end - first
                                       : -1;
    if (here->is_last || first < 0 || count < 0 || first + count > MAX_OFFSETS)
        return false;
    const value *whole = a.value;
    bool told = true;
    for (long k = 0; k < count; k++) {
        a.index[level] = (size_t)(first + k);
        a.value = here->is_range && is_list ? whole->items[k] : whole;
        told &= spread(p, a, s, level + 1, alone && !here->is_range);
    }
    return told;
}

void program_assign(program *p, assignment a, const subscripts *s) {
    if (!s || (!s->count && !s->unknown)) {
        a.value = christen(p, &a, true);
        record(p, a);
        return;
    }
    const binding *b = find(p, a.name);
    a.after_stray = b ? b->spoilt : NULL;
    a.on_unknown = b && b->value->kind == VALUE_UNKNOWN;
    if (!s->unknown && spread(p, a, s, 0, true))
        return;
    /* Filling an array with zeros, before its entries are set, starts it afresh. */
    b = find(p, a.name);
    const bool zeros = a.value->kind != VALUE_UNKNOWN && !value_has_number(a.value, true);
    a.stray = !zeros || (b && value_has_number(b->value, true));
    if (!a.stray)
        a.value = value_repeat(&p->pool, a.value, 0);
    record(p, a);
}

void program_start_assignment(program *p, const char *target) {
    p->target = target;
    p->reads_target = false;
    p->parser.calculator.trap = (trap){0};
    p->pending_uses = p->uses.length / sizeof(size_t);
}

evs_status program_refuse(const source *from, const char *array, const value *unknown) {
    return REFUSE_AT(from, unknown->at->line, "'%.*s' %s%s%s", QUOTE_TOKEN(unknown->at), unknown->why,
                     *array ? ", in " : "", array);
}

evs_status program_status(const program *p) {
    if (p->pool.out_of_memory || p->uses.failed)
        return OUT_OF_MEMORY(p->from->error);
    if (p->parser.too_deep)
        return REFUSE_AT(p->from, p->parser.too_deep->line,
                         "'%.*s' is nested more than %d deep, which is the limit",
                         QUOTE_TOKEN(p->parser.too_deep), MOST_NESTING);
    if (p->pool.exhausted)
        return REFUSE_AT(
            p->from, p->pool.newest ? p->pool.newest->at->line : 0,
            "by here the text has asked for far more numbers or arithmetic than any scheme needs");
    return EVS_OK;
}

evs_status program_read(program *p, const source *from, const char *plain, const dialect *d) {
    *p = (program){.from = from, .dialect = *d, .pool = pool_start(strlen(plain)), .newest = json_object()};
    evs_error cause;
    const evs_status status = tokens_read(&p->tokens, plain, 1, d, &cause);
    if (status != EVS_OK)
        return source_complain(from, 0, "%s", cause.message), status;
    if (!p->newest || !scopes_start(&p->scopes, &p->dialect, p->tokens.first))
        return OUT_OF_MEMORY(from->error);
    p->parser = (parser){.calculator = {.pool = &p->pool, .dialect = &p->dialect},
                         .end = p->tokens.end,
                         .look_up = look_up,
                         .names = p};
    statements_read(p, NULL, NULL);
    p->target = NULL;
    return program_status(p);
}

evs_status program_read_again(program *p, statement_watcher *watch, void *context) {
    p->count = p->binding_count = p->uses.length = 0;
    p->pool.budget = 2 * pool_start((size_t)(p->tokens.end->at - p->tokens.all->at)).budget;
    json_object_clear(p->newest);
    scopes_free(&p->scopes);
    if (!scopes_start(&p->scopes, &p->dialect, p->tokens.first))
        return OUT_OF_MEMORY(p->from->error);
    statements_read(p, watch, context);
    p->target = NULL;
    return program_status(p);
}

evs_status program_evaluate(program *p, size_t line, const char *words, size_t length, number *to) {
    text copy = {0};
    text_add_bytes(&copy, words, length);
    tokens list = {0};
    evs_status status = copy.failed ? OUT_OF_MEMORY(p->from->error)
                                    : tokens_read(&list, copy.data, line, &p->dialect, p->from->error);
    program_start_assignment(p, NULL);
    const value *v = status == EVS_OK ? parse_between(&p->parser, list.first, list.end) : &p->pool.spare;
    if (status == EVS_OK)
        status = program_status(p);
    if (status == EVS_OK && v->kind == VALUE_UNKNOWN && list.first + 1 == list.end)
        status = program_refuse(p->from, "", v);
    else if (status == EVS_OK && v->kind == VALUE_UNKNOWN)
        status = REFUSE_AT(p->from, line, "'%.200s' is not a number: '%.*s' %s", copy.data,
                           QUOTE_TOKEN(v->at), v->why);
    else if (status == EVS_OK && (v->kind != VALUE_NUMBER || !isfinite(number_to_double(&v->number))))
        status = REFUSE_AT(p->from, line, "'%.200s' is not one finite number", copy.data);
    if (status == EVS_OK) {
        value_to_number(v, to);
        to->origin = (number_origin){.line = line};
        for (size_t k = p->pending_uses; k < p->uses.length / sizeof(size_t); k++)
            p->assignments[((const size_t *)p->uses.data)[k]].used = true;
    }
    /* Nothing may point into these tokens any longer. */
    p->parser.too_deep = NULL;
    value_unknown(&p->pool, p->tokens.end, "");
    if (p->pool.exhausted && p->pool.newest)
        p->pool.newest->at = p->tokens.end;
    tokens_free(&list);
    text_free(&copy);
    return status;
}

void program_strike_used(program *p, tally *account) {
    const token *struck = NULL;
    for (assignment *a = p->assignments + p->count; p->count && a-- > p->assignments;) {
        if (!a->used || a->first == struck)
            continue;
        for (size_t k = a->first_use; k < a->end_use; k++)
            p->assignments[((const size_t *)p->uses.data)[k]].used = true;
        for (const token *t = struck = a->first; t < a->end; t++)
            tally_use(account, t->at, t->length);
    }
}

void program_release(program *p) {
    pool_free(&p->pool);
    tokens_free(&p->tokens);
    scopes_free(&p->scopes);
    free(p->assignments);
    free(p->bindings);
    text_free(&p->uses);
    json_decref(p->newest);
}

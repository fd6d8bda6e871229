/* Following the slopes through a routine's statements. */
#include "formats/read/stages.h"

#include "formats/read/labels.h"

#include <math.h>
#include <stdlib.h>

/* NOLINTBEGIN(misc-no-recursion): term_read limits the depth */

/* The second call of a function comes within so many tokens of the first. */
enum { MOST_VARIABLES = 100, MOST_CHAINS = 6, NEARBY = 300 };

typedef struct variable {
    char key[NAME_BYTES];
    term term;
    size_t assignment;
} variable;

typedef struct follower {
    program *program;
    candidates *found;
    evs_status status;
    term_reader reader;
    size_t routine;
    variable variables[MOST_VARIABLES];
    size_t variable_count;
    chain chains[MOST_CHAINS];
    size_t chain_count;
} follower;

/* The name with its constant subscripts: k[2][i] is "k 2". */
static void spell_key(const token *name, const token *end, char key[NAME_BYTES]) {
    size_t length =
        (size_t)snprintf(key, NAME_BYTES, "%.*s", (int)(name->length < 40 ? name->length : 40), name->at);
    for (const token *t = name + 1; t < end && t < name + 2 * MOST_ARGUMENTS && length < NAME_BYTES - 4; t++)
        if (t->kind == TOKEN_NUMBER && t->length < 3 && is_one_of(t[-1].kind, "([{,") &&
            is_one_of(t[1].kind, ")]},"))
            length += (size_t)snprintf(key + length, 4, " %.*s", (int)t->length, t->at);
}

static variable *find_variable(follower *f, const token *name, const token *end) {
    char key[NAME_BYTES];
    spell_key(name, end, key);
    for (variable *v = f->variables; v < f->variables + f->variable_count; v++)
        if (f->program->dialect.language == FORTRAN ? labels_alike(v->key, strlen(v->key), key, strlen(key))
                                                    : strcmp(v->key, key) == 0)
            return v;
    return NULL;
}

static chain *find_chain(follower *f, const term *t) {
    for (chain *c = f->chains; t->kind == TERM_SLOPES && c < f->chains + f->chain_count; c++)
        if (c->rows[1].origin == t->origin)
            return c;
    return NULL;
}

static bool same_slopes(const term *a, const term *b) {
    for (size_t j = 0; j < MOST_WRITTEN_STAGES; j++)
        if (a->slopes[j] && b->slopes[j] ? !mpq_equal(a->slopes[j]->number.value, b->slopes[j]->number.value)
                                         : a->slopes[j] != b->slopes[j])
            return false;
    return true;
}

static bool is_called_again(const follower *f, const token *name) {
    for (const token *t = name + 1; t < f->program->tokens.end && t < name + NEARBY; t++)
        if (t[1].kind == '(' && *t->at == *name->at && tokens_alike(t, name))
            return true;
    return false;
}

/* The statement that is being read will have this number. */
static void note_statement(const follower *f, chain *c) {
    text_add_bytes(&c->assignments, &f->program->count, sizeof(size_t));
}

static bool is_in_past_branch(const scopes *all, size_t s) {
    for (; s && all->at[s].closed; s = all->at[s].parent)
        if (!token_in(scope_keyword(&all->at[s]), " for while do "))
            return true;
    return false;
}

/* Returns its number, or 0 if there is no room. */
static size_t add_stage(follower *f, const token *open, const term *row, const term *time,
                        size_t time_place) {
    chain *c = find_chain(f, row);
    if (!c && f->chain_count < MOST_CHAINS) {
        c = &f->chains[f->chain_count++];
        *c = (chain){.count = 1, .scope = f->program->scopes.current};
    }
    if (!c || (c->spoilt |= c->count == MOST_WRITTEN_STAGES))
        return 0;
    c->rows[c->count] = *row;
    c->spoilt |= is_in_past_branch(&f->program->scopes, c->scope);
    c->scope = f->program->scopes.current;
    c->spoilt |= c->ended || row->power != 1 || !row->factor || !tokens_alike(row->name, c->rows[1].name) ||
                 !tokens_alike(row->step, c->rows[1].step) ||
                 fabs(number_to_double(&row->factor->number) - 1) > 1e-6;
    c->nodes[c->count] = tokens_alike(time->step, row->step) ? time->factor : NULL;
    c->calls[c->count] = open;
    c->time_place = c->nodes[c->count] ? time_place : c->time_place;
    note_statement(f, c);
    for (struct outcome *o = c->outcomes; o < c->outcomes + c->outcome_count; o++)
        o->stage = !o->stage && o->term.factor && same_slopes(&o->term, row) ? c->count : o->stage;
    return c->count++;
}

/* Keeps the last value of each name that holds slopes of a chain. */
static void note_outcome(follower *f, const term *t, const char *name, bool in_place) {
    chain *c = find_chain(f, t);
    if (!c || (t->factor && !tokens_alike(t->name, c->rows[1].name)))
        return;
    struct outcome *o = c->outcomes;
    while (o < c->outcomes + c->outcome_count && (!*name || strcmp(o->name, name) != 0))
        o++;
    const bool again = o < c->outcomes + c->outcome_count;
    c->spoilt |= o == c->outcomes + COUNT_OF(c->outcomes) || (in_place && again && !same_slopes(t, &o->term));
    c->ended |= in_place;
    if (c->spoilt)
        return;
    c->outcome_count += !again;
    *o = (struct outcome){.term = *t, .assignment = f->program->count, .in_place = in_place};
    snprintf(o->name, sizeof o->name, "%s", name);
}

/* A call gives the next slope if an argument holds those of the same function, and otherwise a first one. */
static bool read_call(follower *f, const token *name, size_t depth, term *slope) {
    const token *open = name + 1, *close = open + open->mate;
    const bool indirect = token_in(name, " feval ");
    const token *called = indirect ? open + 1 : name;
    term row = {0}, time = {0}, last = {0};
    bool agree = true;
    size_t time_place = 0;
    for (const token *t = open + 1, *end; t < close; t = end + 1) {
        end = find_token(t, close, ',');
        last = term_read(&f->reader, t, end, depth);
        time_place += !time.kind;
        time = last.kind == TERM_TIME && !time.kind ? last : time;
        if (last.kind != TERM_SLOPES || !last.factor || !tokens_alike(last.origin, called))
            continue;
        agree &= !row.kind || same_slopes(&row, &last);
        row = row.kind ? row : last;
    }
    if (token_in(name, " abs fabs dabs norm array asarray ")) {
        *slope = last;
        if (!last.factor)
            note_outcome(f, &last, "", false);
        return last.kind == TERM_SLOPES;
    }
    const size_t stage = row.kind ? add_stage(f, open, &row, &time, time_place) : 0;
    const value *one = value_integer(&f->program->pool, name, 1);
    *slope = (term){0};
    if ((row.kind && (!stage || !agree)) || one->kind != VALUE_NUMBER)
        return true;
    *slope = (term){.kind = TERM_SLOPES, .name = name, .origin = stage ? row.origin : called};
    slope->slopes[stage] = one;
    slope->places[stage] = name;
    return stage || (is_called_again(f, name) &&
                     parse_between(f->reader.parser, name, close + 1)->kind == VALUE_UNKNOWN);
}

static bool find_term(void *context, const token *name, const token *end, size_t depth, term *found) {
    follower *f = context;
    const variable *v = find_variable(f, name, end);
    v = v ? v : find_variable(f, name, name + 1);
    if (!v || !v->term.kind)
        return end > name + 1 && name[1].kind == '(' && token_after(name + 1) == end &&
               read_call(f, name, depth, found);
    *found = v->term;
    text_add_bytes(&f->program->uses, &v->assignment, sizeof v->assignment);
    if (found->kind == TERM_SLOPES && !found->factor) {
        size_t count = 0, stage = 0;
        for (size_t j = 0; j < MOST_WRITTEN_STAGES; j++)
            if (found->slopes[j] && ++count)
                stage = j;
        found->name = name;
        found->places[stage] = count == 1 ? name : found->places[stage];
    }
    return true;
}

static void set_variable(follower *f, const token *name, const token *end, const term *t) {
    const bool in_place = t->kind == TERM_SLOPES && t->factor && tokens_alike(t->name, name);
    const bool kept = !in_place && !token_names_step(name) &&
                      (t->kind == TERM_SLOPES || (t->kind == TERM_SYMBOL && token_names_step(t->name)) ||
                       (t->kind == TERM_TIME && !token_in(name, " t x time ")));
    variable *v = find_variable(f, name, end);
    /* An outcome that is then changed in some other way is not what the step gives. */
    chain *c = v && t->kind == TERM_OTHER && v->term.factor ? find_chain(f, &v->term) : NULL;
    if (c)
        c->spoilt = true;
    if (!v && kept && f->variable_count < MOST_VARIABLES)
        v = &f->variables[f->variable_count++];
    char key[NAME_BYTES];
    spell_key(name, end, key);
    if (v) {
        *v = (variable){.term = kept ? *t : (term){0}, .assignment = f->program->count};
        memcpy(v->key, key, sizeof key);
    }
    note_outcome(f, t, key, in_place);
}

/* The name that ends just before `end`, but for its subscripts; NULL if there is none. */
static const token *name_before(const token *first, const token *end) {
    const token *t = end - 1;
    while (t > first && t->mate < 0)
        t += t->mate - 1;
    return t >= first && t->kind == TOKEN_NAME ? t : NULL;
}

/* f(t, y, k1) leaves its slope in the last argument, unless another is named like one. */
static const token *find_output(const token *open) {
    const token *close = open + open->mate, *found = NULL, *last = NULL;
    for (const token *t = open + 1, *end; t < close; t = end + 1) {
        end = find_token(t, close, ',');
        last = name_before(t, end);
        if (last &&
            (to_lower(*last->at) == 'k' || starts_with(last->at, "dy") || starts_with(last->at, "ak")))
            found = last;
    }
    return found ? found : last;
}

static const token *subscripts_end(const token *name) {
    const token *t = name + 1;
    while (token_opens(t) && !t->starts_line)
        t = token_after(t);
    return t;
}

static void read_assignment(follower *f, const token *first, const token *sign, const token *end) {
    const token *targets_end = find_token(first, sign, ':'), *name = name_before(first, targets_end);
    term t = term_read(&f->reader, sign + 1, end, 0);
    if (name && sign->kind == TOKEN_UPDATE)
        t = term_combine(&f->reader, sign, term_read(&f->reader, name, sign, 0), t);
    for (const token *comma; first < targets_end; first = comma + 1) {
        comma = find_token(first, targets_end, ',');
        if ((name = name_before(first, comma)))
            set_variable(f, name, comma, &t);
    }
}

/* Reads from `t` up to a comma that ends a value, or `end`, which it returns. */
static const token *read_part(follower *f, const token *t, const token *end, bool returns) {
    const token *sign = t;
    while (sign < end && !is_one_of(sign->kind, "=u"))
        sign = token_after(sign);
    const token *stop = find_token(returns ? t : sign, end, ',');
    const token *called = name_before(t, end);
    term result = {0};
    if (returns) {
        result = term_read(&f->reader, t, stop, 0);
        note_outcome(f, &result, "", false);
    } else if (sign < end) {
        read_assignment(f, t, sign, stop);
    } else if (called && called[1].kind == '(' && token_after(called + 1) == end) {
        const token *output = find_output(called + 1);
        if (token_in(called, " append pushback push ")) {
            result = term_read(&f->reader, called + 2, end - 1, 0);
            note_outcome(f, &result, "", false);
        } else if (output && read_call(f, called, 0, &result) &&
                   (result.slopes[0] == NULL || !find_variable(f, output, output + 1) ||
                    !find_variable(f, output, output + 1)->term.factor)) {
            set_variable(f, output, subscripts_end(output), &result);
        }
    }
    return stop;
}

static void finish_routine(follower *f) {
    for (chain *c = f->chains; c < f->chains + f->chain_count; c++) {
        c->scope = f->routine;
        if (f->status == EVS_OK && !c->spoilt)
            f->status = chain_offer(c, f->program, f->found);
        text_free(&c->assignments);
    }
    f->chain_count = f->variable_count = 0;
}

static size_t find_routine(const scopes *all) {
    size_t s = all->current;
    while (s && token_in(scope_keyword(&all->at[s]),
                         " for while do if else elif elseif try with case switch select begin let loop "))
        s = all->at[s].parent;
    return s;
}

static void read_statement(void *context, const token *t) {
    follower *f = context;
    program *p = f->program;
    if (find_routine(&p->scopes) != f->routine)
        finish_routine(f);
    f->routine = find_routine(&p->scopes);
    while (p->dialect.has_braces && token_in(t, " for ") && token_opens(t + 1))
        t = token_after(t + 1);
    while (is_one_of(t->kind, "@.") || (t[-1].kind == '@' && t->kind == TOKEN_NAME))
        t++;
    const token *end = t;
    while (end < p->tokens.end && !is_one_of(end->kind, p->dialect.has_braces ? ";{}" : ";") &&
           (end == t || p->dialect.has_braces || !end->starts_line))
        end = token_after(end);
    if (end->kind == '{' || token_starts_routine(t) || token_in(t, " if elif elseif for while do "))
        return;
    /* Rust and Julia return a block's last expression. */
    const token *sign = t;
    while (sign < end && !is_one_of(sign->kind, "=u"))
        sign = token_after(sign);
    const bool last =
        sign == end && (end->kind == '}' || (p->dialect.language == JULIA && token_in(end, " end ")));
    const bool returns = last || token_in(t, " return ");
    for (t += token_in(t, " return "); t < end && !p->pool.exhausted;) {
        program_start_assignment(p, NULL);
        const token *stop = read_part(f, t, end, returns);
        if (f->variable_count || f->chain_count)
            program_assign(p, (assignment){.first = t, .target = t, .end = stop, .value = &p->pool.spare},
                           NULL);
        t = stop + 1;
    }
}

evs_status stages_find(candidates *found, program *p) {
    follower *f = calloc(1, sizeof *f);
    if (!f)
        return OUT_OF_MEMORY(p->from->error);
    f->program = p;
    f->found = found;
    f->reader = (term_reader){&p->parser, find_term, f};
    const evs_status read = program_read_again(p, read_statement, f);
    f->status = f->status == EVS_OK ? read : f->status;
    finish_routine(f);
    const evs_status status = f->status;
    free(f);
    return status;
}

/* NOLINTEND(misc-no-recursion) */

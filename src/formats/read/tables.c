#include "formats/read/tables.h"

#include "formats/read/labels.h"

#include <math.h>
#include <stdlib.h>

/* Further arrays of one scheme's part of a file are passed over. */
enum { MOST_TABLES = 2000, MOST_ENTRIES = 2 * LONGEST_LIST };

/* One assignment may start a list and a matrix, which may give two rows and be joined into another. */
enum { TABLES_EACH = 5 };

typedef struct gatherer {
    tables *all;
    json_t *places; /* by key: the number of its table */
    bool failed;
} gatherer;

static const assignment *assignment_at(const tables *all, size_t k) {
    return &all->program->assignments[k];
}

table *tables_add(tables *all, const char *label, size_t origin, notation n) {
    const assignment *a = assignment_at(all, origin);
    /* Half of the room is kept for names that say something. */
    if (all->count == all->room || (all->count > MOST_TABLES / 2 && !*name_split(label).stem) ||
        !pool_spend(&all->program->pool, 2 * sizeof(table)))
        return NULL;
    table *t = &all->at[all->count++];
    *t = (table){.line = a->target->line,
                 .scope = a->scope,
                 .origin = origin,
                 .notation = n,
                 .first_index = all->program->dialect.first_index,
                 .name = name_split(label)};
    snprintf(t->label, sizeof t->label, "%s", label);
    return t;
}

void table_add_entry(tables *all, table *t, entry e) {
    if (t->count == MOST_ENTRIES || !pool_spend(&all->program->pool, 2 * sizeof e))
        return;
    if (t->count == t->capacity) {
        entry *grown = realloc(t->entries, (2 * t->capacity + 8) * sizeof *grown);
        all->program->pool.out_of_memory |= !grown;
        if (!grown)
            return;
        t->entries = grown;
        t->capacity = 2 * t->capacity + 8;
    }
    t->entries[t->count++] = e;
}

static table *find_table(gatherer *g, const char *key) {
    const json_t *place = json_object_get(g->places, key);
    return place ? &g->all->at[json_integer_value(place)] : NULL;
}

static table *open_table(gatherer *g, const char *key, const char *label, size_t k, notation n) {
    table *t = *key ? find_table(g, key) : NULL;
    if (!t && (t = tables_add(g->all, label, k, n)) && *key)
        g->failed |= json_object_set_new_nocheck(g->places, key, json_integer(t - g->all->at)) != 0;
    return t;
}

bool table_is_zero(const table *t) {
    for (size_t k = 0; k < t->count; k++)
        if (t->entries[k].value->kind != VALUE_NUMBER || value_has_number(t->entries[k].value, true))
            return false;
    return true;
}

static void take_list(gatherer *g, const char *key, size_t k) {
    const assignment *a = assignment_at(g->all, k);
    const value *v = a->value;
    table *t = open_table(g, key, a->name, k, LISTED);
    if (!t)
        return;
    /* Some other routine's working array of the same name. */
    const bool elsewhere = scopes_common(&g->all->program->scopes, t->scope, a->scope) != t->scope;
    if (t->count && !value_has_number(v, true) && elsewhere)
        return;
    if (!a->revises || elsewhere) {
        t->scope = a->scope;
        t->line = a->target->line;
    }
    t->count = 0;
    t->notation = LISTED;
    t->origin = k;
    t->fault = NULL;
    t->changed = NULL;
    t->is_matrix = value_depth(v) == 2;
    t->rows = t->is_matrix ? v->count : 0;
    t->zeroed = a->sized;
    t->wrapped = v->wrapped;
    for (size_t i = 0; i < v->count; i++) {
        if (v->items[i]->kind != VALUE_LIST)
            table_add_entry(g->all, t,
                            (entry){t->is_matrix ? i : 0, t->is_matrix ? 0 : i, v->items[i], k, ""});
        for (size_t j = 0; j < v->items[i]->count; j++)
            table_add_entry(g->all, t, (entry){i, j, v->items[i]->items[j], k, ""});
    }
}

static void take_entry(gatherer *g, const char *key, size_t k) {
    const assignment *a = assignment_at(g->all, k);
    table *t = open_table(g, key, a->name, k, INDEXED);
    if (!t)
        return;
    /* The list of that name in another routine is not this array. */
    if (t->notation == LISTED && t->count && !table_is_zero(t) && a->on_unknown && !t->changed) {
        t->notation = INDEXED;
        t->count = t->rows = 0;
    }
    if (t->notation == LISTED && table_is_zero(t)) {
        t->zeroed = true;
        t->notation = INDEXED;
        t->count = t->rows = 0;
        t->fault = NULL;
    }
    if (!t->count) {
        t->on_unknown = a->on_unknown;
        t->changed = a->after_stray;
        t->is_matrix = a->index_count == 2;
        t->scope = a->scope;
    }
    const size_t base = t->notation == LISTED ? g->all->program->dialect.first_index : 0;
    entry e = {.row = a->index_count == 2 ? a->index[0] - base : 0,
               .column = a->index[a->index_count - 1] - base,
               .value = a->value,
               .assignment = k};
    if (t->is_matrix != (a->index_count == 2) || e.row > MAX_OFFSETS || e.column > MAX_OFFSETS)
        t->changed = a->target;
    else
        table_add_entry(g->all, t, e);
}

/* Plain text has a21, a_21 and, from LaTeX, a[21] for the same thing. */
static void take_numbered(gatherer *g, const char *name, size_t first, size_t end, size_t k) {
    char label[NAME_BYTES], key[NAME_BYTES + 1];
    const int kept = (int)(first - (name[first - 1] == '_' && !is_letter(name[end])));
    snprintf(label, sizeof label, "%.*s%s", kept, name, name + end);
    snprintf(key, sizeof key, "#%s", label);
    entry e = {.value = assignment_at(g->all, k)->value, .assignment = k};
    table *t = end - first < sizeof e.digits ? open_table(g, key, label, k, NUMBERED) : NULL;
    if (t) {
        memcpy(e.digits, name + first, end - first);
        table_add_entry(g->all, t, e);
    }
}

static bool has_literal(const assignment *a) {
    size_t numbers = 0;
    for (const token *t = a->target; t < a->end && numbers < 2; t++)
        numbers += t->kind == TOKEN_NUMBER;
    return numbers > 1;
}

static void take_unknown(gatherer *g, const char *key, size_t k) {
    const assignment *a = assignment_at(g->all, k);
    table *t = find_table(g, key);
    if (t && t->count && !table_is_zero(t)) {
        if (scopes_common(&g->all->program->scopes, t->scope, a->scope) == t->scope &&
            (t->scope || !a->scope || a->stray) && !t->changed)
            t->changed = a->target;
    } else if (!a->stray && has_literal(a) && name_split(a->name).letter &&
               (t = open_table(g, key, a->name, k, LISTED))) {
        t->fault = a->value;
    }
}

static void take(gatherer *g, size_t k) {
    const assignment *a = assignment_at(g->all, k);
    const language l = g->all->program->dialect.language;
    char key[NAME_BYTES + 8];
    snprintf(key, sizeof key, "%s", a->name);
    for (char *c = key; l == FORTRAN && *c; c++)
        *c = to_lower(*c);
    size_t first = strlen(key), end = 0;
    const table *listed = find_table(g, key);
    if (a->index_count && l == PLAIN && !listed) {
        /* An underscore keeps the digits of one index together. */
        const char *shape = a->index_count == 2 ? "%u_%u" : word_in(key, first, " a beta ") ? "%u" : "_%u";
        end = first + (size_t)snprintf(key + first, 8, shape, (uint8_t)a->index[0], (uint8_t)a->index[1]);
        take_numbered(g, key, first, end, k);
    } else if (a->index_count) {
        take_entry(g, key, k);
    } else if (a->value->kind == VALUE_LIST && !a->stray) {
        take_list(g, key, k);
    } else if (a->value->kind == VALUE_NUMBER && !a->stray && strlen(key) > 4 &&
               label_names_count(name_split(a->name).stem)) {
        table *t = open_table(g, key, a->name, k, LISTED);
        if (t && !(t->count = 0))
            table_add_entry(g->all, t, (entry){.value = a->value, .assignment = k});
    } else if (!a->stray && !listed && name_find_digits(key, &first, &end)) {
        take_numbered(g, l == FORTRAN ? key : a->name, first, end, k);
    } else if (a->stray || a->value->kind == VALUE_UNKNOWN) {
        take_unknown(g, key, k);
    }
}

/* Whether b12 is the twelfth of a list or an entry of a matrix shows in what other numbers there are. Returns
 * the least number that stands for two indices. */
static size_t least_pair(const table *t) {
    bool single = false, teens = false;
    size_t most_tens = 0, most_after_zero = 0;
    for (const entry *e = t->entries; e < t->entries + t->count; e++) {
        const size_t whole = strtoul(e->digits, NULL, 10), length = strlen(e->digits);
        if (strchr(e->digits, '_'))
            continue;
        single |= length == 1;
        teens |= length == 2 && whole > 12 && whole <= 20;
        if (length == 2 && whole / 10 > most_tens)
            most_tens = whole / 10;
        if (length == 2 && whole < 10 && whole > most_after_zero)
            most_after_zero = whole;
    }
    if (!single && most_after_zero <= most_tens)
        return 0;
    return teens || !single ? MAX_CHECK_STAGES + 1 : 21;
}

static void resolve_digits(gatherer *g, table *t) {
    const size_t least = least_pair(t);
    table *matrix = NULL;
    size_t kept = 0;
    for (size_t k = 0; k < t->count; k++) {
        entry e = t->entries[k];
        const size_t length = strlen(e.digits), apart = strcspn(e.digits, "_");
        e.column = strtoul(e.digits + !apart, NULL, 10);
        if (!apart || (apart == length && length < 3 && e.column < least)) {
            t->entries[kept++] = e;
            continue;
        }
        const size_t cut = apart < length ? apart : (length + 1) / 2;
        e.column = strtoul(e.digits + cut + (apart < length), NULL, 10);
        e.digits[cut] = '\0';
        e.row = strtoul(e.digits, NULL, 10);
        if (!matrix && (matrix = tables_add(g->all, t->label, e.assignment, NUMBERED)))
            matrix->is_matrix = true;
        if (matrix && e.row < MAX_OFFSETS && e.column < MAX_OFFSETS)
            table_add_entry(g->all, matrix, e);
    }
    t->count = kept;
}

static int compare_entries(const void *first, const void *second) {
    const entry *a = first, *b = second;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    if (a->column != b->column)
        return a->column < b->column ? -1 : 1;
    return (a->assignment > b->assignment) - (a->assignment < b->assignment);
}

/* Of a table in which no entry could be worked out. */
static bool was_meant_as_numbers(const tables *all, const table *t) {
    if (!t->count ||
        (t->name.letter != LETTER_A && t->name.letter != LETTER_B && t->name.letter != LETTER_BETA))
        return false;
    const assignment *a = assignment_at(all, t->entries[t->count - 1].assignment);
    bool literal = false;
    for (const token *u = find_token(a->target, a->end, '='); u < a->end; u++)
        literal |= u->kind == TOKEN_NUMBER && (u[1].kind == '/' || memchr(u->at, '.', u->length));
    return all->program->dialect.language == PLAIN || (literal && t->count > 1);
}

/* Keeps the last value of each entry. One that is unknown counts only where the numbers themselves are set.
 */
void table_settle(const tables *all, table *t) {
    size_t known = 0, kept = 0;
    while (known < t->count && t->entries[known].value->kind == VALUE_UNKNOWN)
        known++;
    if (known == t->count && !was_meant_as_numbers(all, t)) {
        t->count = 0;
        return;
    }
    known = known < t->count ? known : 0;
    if (t->notation != LISTED) {
        t->scope = assignment_at(all, t->entries[known].assignment)->scope;
        t->line = assignment_at(all, t->entries[known].assignment)->target->line;
    }
    qsort(t->entries, t->count, sizeof *t->entries, compare_entries);
    for (size_t k = 0; k < t->count; k++) {
        const entry e = t->entries[k];
        if (e.value->kind == VALUE_UNKNOWN && assignment_at(all, e.assignment)->scope != t->scope &&
            e.assignment != t->origin)
            continue;
        const bool again =
            kept && t->entries[kept - 1].row == e.row && t->entries[kept - 1].column == e.column;
        if (again && t->notation != LISTED && all->program->dialect.language == PLAIN && !t->repeated) {
            t->repeated = e.assignment;
            t->repeats = t->entries[kept - 1].assignment;
        }
        t->entries[again ? kept - 1 : kept++] = e;
    }
    t->count = kept;
    for (const entry *e = t->entries; e < t->entries + kept; e++) {
        t->rows = e->row >= t->rows ? e->row + 1 : t->rows;
        t->columns = e->column >= t->columns ? e->column + 1 : t->columns;
        t->from_zero |= !e->column || (t->is_matrix && !e->row);
        if (!t->fault && e->value->kind == VALUE_UNKNOWN)
            t->fault = e->value;
        if (!t->fault && !isfinite(number_to_double(&e->value->number)))
            t->fault = value_unknown(&all->program->pool, e->value->at, "gives too large a number");
    }
}

evs_status tables_gather(tables *all, program *p, size_t first, size_t end) {
    const size_t room =
        TABLES_EACH * (end - first) < MOST_TABLES ? TABLES_EACH * (end - first) + 1 : MOST_TABLES;
    *all = (tables){.program = p, .room = room, .at = malloc(room * sizeof(table))};
    gatherer g = {.all = all, .places = json_object()};
    if (!all->at || !g.places) {
        json_decref(g.places);
        return OUT_OF_MEMORY(p->from->error);
    }
    for (size_t k = first; !g.failed && k < end; k++)
        take(&g, k);
    for (size_t i = 0, count = all->count; i < count; i++)
        if (all->at[i].notation == NUMBERED)
            resolve_digits(&g, &all->at[i]);
    for (size_t i = 0; i < all->count; i++)
        table_settle(all, &all->at[i]);
    tables_regroup(all);
    json_decref(g.places);
    return g.failed ? OUT_OF_MEMORY(p->from->error) : program_status(p);
}

void tables_free(tables *all) {
    for (size_t i = 0; i < all->count; i++)
        free(all->at[i].entries);
    free(all->at);
}

evs_status table_check(const tables *all, const table *t, const source *from) {
    if (t->fault)
        return program_refuse(from, t->label, t->fault);
    const assignment *again = assignment_at(all, t->repeated);
    if (t->repeated)
        return REFUSE_AT(from, again->target->line, "'%s' sets the same entry as line %u",
                         again->value->number.origin.name, assignment_at(all, t->repeats)->target->line);
    return EVS_OK;
}

void table_number(const tables *all, const table *t, const entry *e, number *to) {
    value_to_number(e->value, to);
    const dialect *d = &all->program->dialect;
    const size_t base = t->notation == LISTED ? d->first_index : 0;
    const bool round = d->language == FORTRAN || d->language == MATLAB;
    char *name = to->origin.name;
    if (*name || !*t->label || t->source || t->subdiagonal ||
        (d->language == PLAIN && t->is_matrix && strcmp(t->label, "A") == 0))
        return;
    if (t->is_matrix)
        snprintf(name, ORIGIN_NAME_BYTES, "%.27s%c%u%s%u%c", t->label, round ? '(' : '[',
                 (uint8_t)(e->row + base), d->first_index ? "," : "][", (uint8_t)(e->column + base),
                 round ? ')' : ']');
    else
        snprintf(name, ORIGIN_NAME_BYTES, "%.27s%c%u%c", t->label, round ? '(' : '[',
                 (uint16_t)(e->column + base), round ? ')' : ']');
}

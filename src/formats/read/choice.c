#include "formats/read/choice.h"

#include "formats/read/candidates.h"
#include "formats/read/labels.h"
#include "formats/read/lone_lists.h"
#include "formats/read/stages.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_TRAPS_NAMED = 12, ROOM_FOR_NAMES = 400, KEY_BYTES = NAME_BYTES + 48 };

/* It has many names, but starts with 0 and a negative number. */
static bool is_williamsons_a(const value *v) {
    return value_depth(v) == 1 && v->count > 2 && !value_fault(v) && !value_has_number(v->items[0], true) &&
           mpq_sgn(v->items[1]->number.value) < 0;
}

/* What two schemes cannot both set. False for an assignment that no scheme would have. */
static bool key_of(const assignment *a, char key[KEY_BYTES]) {
    size_t first = 0, end = 0;
    if (a->revises || a->stray || !value_has_number(a->value, false))
        return false;
    if (a->value->kind == VALUE_NUMBER && !a->index_count && !name_find_digits(a->name, &first, &end))
        return false;
    char stem[NAME_BYTES];
    snprintf(stem, sizeof stem, "%.*s%s", (int)(end ? first : NAME_BYTES), a->name, end ? a->name + end : "");
    snprintf(key, KEY_BYTES, a->index_count ? "%s %zu %zu" : "%s", a->name, a->index[0],
             a->index_count > 1 ? a->index[1] + 1 : 0);
    return is_williamsons_a(a->value) || value_depth(a->value) == 2 || *name_split(stem).stem;
}

typedef struct parting {
    program *program;
    candidates *found;
    json_t *last; /* by key: the number of the assignment that last set it */
    text telling; /* of size_t: the assignments that have keys */
    size_t start; /* of the part that is being gathered */
} parting;

static size_t telling_at(const parting *p, size_t k) {
    return ((const size_t *)p->telling.data)[k];
}

static bool leads_up(const assignment *a, const assignment *before, const assignment *after) {
    return a->value->kind == VALUE_LIST &&
           (!value_has_number(a->value, true) ||
            a->first->line + a->end[-1].line > before->end[-1].line + after->first->line);
}

/* Where the second of two schemes starts, given that both set one thing: at the outermost boundary between
 * the two settings, or in one block after the widest gap. */
static size_t find_cut(parting *p, size_t earlier, size_t place) {
    const assignment *all = p->program->assignments;
    const scopes *blocks = &p->program->scopes;
    size_t cut = telling_at(p, place), least_depth = SIZE_MAX, widest = 0;
    for (size_t k = place; k && telling_at(p, k) > earlier && pool_spend(&p->program->pool, 8); k--) {
        const assignment *after = &all[telling_at(p, k)], *before = &all[telling_at(p, k - 1)];
        const size_t depth = 2 * blocks->at[scopes_common(blocks, before->scope, after->scope)].depth +
                             (before->scope == after->scope);
        const size_t gap = before->scope == after->scope && after->first->line > before->end[-1].line
                               ? after->first->line - before->end[-1].line
                               : 0;
        if (depth < least_depth || (depth == least_depth && gap > widest)) {
            least_depth = depth;
            widest = gap;
            cut = telling_at(p, k);
            /* What leads up to it in its own block, such as zeros(n), goes with it. */
            while (cut > telling_at(p, k - 1) + 1 &&
                   (all[cut - 1].scope == after->scope
                        ? before->scope != after->scope || leads_up(&all[cut - 1], before, after)
                        : all[cut - 1].scope > before->scope && before->scope != after->scope))
                cut--;
        }
    }
    return cut;
}

static const assignment *set_before(const parting *p, size_t place) {
    char key[KEY_BYTES];
    key_of(&p->program->assignments[telling_at(p, place)], key);
    const json_t *last = json_object_get(p->last, key);
    return last && (size_t)json_integer_value(last) >= p->start
               ? &p->program->assignments[json_integer_value(last)]
               : NULL;
}

/* Where no arrays make a scheme, formulas may, and failing those a list on its own. */
static evs_status find_without_arrays(candidates *found, program *p) {
    bool in_vain = true;
    for (const candidate *c = found->at; c < found->at + found->count; c++) {
        if (c->scheme || (c->standing > INCOMPLETE && *c->weights))
            return EVS_OK;
        in_vain &= c->standing == INCOMPLETE;
    }
    const size_t refused = found->count;
    for (size_t k = 0; k < refused; k++)
        found->at[k].first = found->at[k].end = found->at[k].assignments.length = 0;
    TRY(stages_find(found, p));
    /* Their weights were missing from the arrays because they stand in a formula. */
    for (size_t k = 0; found->count > refused && k < refused; k++)
        found->at[k].standing = INCOMPLETE;
    return in_vain && found->count == refused ? lone_lists_find(found, p) : EVS_OK;
}

/* A lone second setting in one block replaces the first, as it does when the program runs. */
static evs_status find_in_parts(parting *p) {
    const assignment *all = p->program->assignments;
    char key[KEY_BYTES];
    for (size_t k = 0; k < p->program->count; k++)
        if (key_of(&all[k], key))
            text_add_bytes(&p->telling, &k, sizeof k);
    const size_t count = p->telling.length / sizeof(size_t);
    for (size_t k = 0; k < count; k++) {
        const assignment *a = &all[telling_at(p, k)], *before = set_before(p, k);
        const assignment *next = k + 1 < count ? set_before(p, k + 1) : NULL;
        if (before && (before->scope != a->scope || before->value->count != a->value->count || !*a->name ||
                       (next && next != before) || value_depth(a->value) == 2 ||
                       (is_williamsons_a(a->value) && is_williamsons_a(before->value)))) {
            const size_t cut = find_cut(p, (size_t)(before - all), k);
            TRY(candidates_find(p->found, p->program, p->start, cut));
            p->start = cut;
        }
        key_of(a, key);
        /* Zeros that wait to be filled set nothing yet, and an entry sets its array too. */
        const bool waits = a->value->kind == VALUE_LIST && !value_has_number(a->value, true);
        if (!waits &&
            (json_object_set_new_nocheck(p->last, key, json_integer(a - all)) != 0 ||
             (a->index_count && json_object_set_new_nocheck(p->last, a->name, json_integer(a - all)) != 0)))
            return OUT_OF_MEMORY(p->program->from->error);
    }
    if (p->telling.failed)
        return OUT_OF_MEMORY(p->program->from->error);
    TRY(candidates_find(p->found, p->program, p->start, p->program->count));
    return p->program->dialect.language == PLAIN ? EVS_OK : find_without_arrays(p->found, p->program);
}

static void copy_title(const token *t, char name[NAME_BYTES]) {
    const size_t quoted = t->kind == TOKEN_STRING && t->length > 1;
    const size_t length = t->length - 2 * quoted;
    snprintf(name, NAME_BYTES, "%.*s", (int)(length < NAME_BYTES ? length : NAME_BYTES), t->at + quoted);
}

/* What the arrays are next handed to, as in table["heun"] = Method(A, b); or a name given in a string. */
static const token *find_namer(const program *p, const candidate *c) {
    const token *found = NULL;
    for (const assignment *a = p->assignments + c->first; !found && a < p->assignments + c->end; a++) {
        const bool keyed = a->target[1].kind == '[' && a->target->line >= c->line;
        if ((keyed || word_in(a->name, strlen(a->name), " name label ")) &&
            a->target[2].kind == TOKEN_STRING && a->scope == c->scope)
            found = a->target + 2;
    }
    return found;
}

static bool names_an_array(const token *title) {
    char name[NAME_BYTES];
    copy_title(title, name);
    const name_parts parts = name_split(name);
    return parts.letter && !*parts.affix;
}

static void name_of(const program *p, const candidate *c, char name[NAME_BYTES]) {
    size_t s = c->scope;
    while (s && (!p->scopes.at[s].title ||
                 token_in(p->scopes.at[s].title, " init new get tableau butchertableau tab self ") ||
                 names_an_array(p->scopes.at[s].title)))
        s = p->scopes.at[s].parent;
    const token *title = find_namer(p, c);
    title = title ? title : p->scopes.at[s].title;
    if (*c->affix && (!title || c->named_by_affix))
        snprintf(name, NAME_BYTES, "%s", c->affix);
    else if (title)
        copy_title(title, name);
    else
        snprintf(name, NAME_BYTES, "%zu", c->line);
}

/* As a program has them once for doubles and once with more digits. */
static bool is_repeat(const evs_scheme *a, const evs_scheme *b) {
    bool same = a && b && a->family == b->family;
    for (size_t i = 0; same && i < a->family->array_count; i++) {
        same = a->array[i].count == b->array[i].count;
        for (size_t k = 0; same && k < a->array[i].count; k++) {
            const double x = number_to_double(&a->array[i].at[k]), y = number_to_double(&b->array[i].at[k]);
            same = fabs(x - y) <= 4e-15 * fmax(fabs(x), a->family->arrays[i].role == ROLE_DERIVED);
        }
    }
    return same;
}

typedef struct listed {
    candidate *candidate;
    char name[NAME_BYTES];
    int match; /* how well --select names it */
} listed;

enum { NO_LIKENESS, IN_PART, ALIKE, THE_SAME };

static int likeness(const char *name, const char *wanted) {
    const size_t length = strlen(name), size = strlen(wanted);
    if (strcmp(name, wanted) == 0)
        return THE_SAME;
    if (labels_alike(name, length, wanted, size))
        return ALIKE;
    for (size_t i = 0; size && !is_digit(*wanted) && i + size <= length; i++)
        if (labels_alike(name + i, size, wanted, size))
            return IN_PART;
    return NO_LIKENESS;
}

/* By its name, that of any block around it, that of its weights, or its line. */
static int match(const program *p, const listed *l, const char *wanted) {
    const candidate *c = l->candidate;
    char name[NAME_BYTES], as_listed[KEY_BYTES];
    snprintf(as_listed, sizeof as_listed, "%s (line %zu)", l->name, c->line);
    if (strcmp(as_listed, wanted) == 0)
        return 3 * THE_SAME;
    snprintf(name, sizeof name, "%zu", c->line);
    int best = 3 * likeness(l->name, wanted);
    if (best < 3 * THE_SAME && (strcmp(name, wanted) == 0 || strcmp(c->weights, wanted) == 0))
        best = 3 * THE_SAME - 1;
    for (size_t s = c->scope; s; s = p->scopes.at[s].parent)
        if (p->scopes.at[s].title) {
            copy_title(p->scopes.at[s].title, name);
            const int around = 3 * likeness(name, wanted) - 2;
            best = around > best ? around : best;
        }
    return best;
}

static evs_status refuse_with_names(const program *p, const listed *all, size_t count, int least,
                                    const char *lead) {
    text names = {0};
    size_t left = 0;
    const size_t used = strlen(p->from->name) + strlen(lead);
    for (const listed *l = all; l < all + count; l++) {
        if (l->match < least)
            continue;
        bool shared = false;
        for (const listed *other = all; other < all + count; other++)
            shared |= other != l && strcmp(other->name, l->name) == 0;
        if (left || names.length + used + strlen(l->name) > ROOM_FOR_NAMES) {
            left++;
            continue;
        }
        text_printf(&names, "%s%s", names.length ? ", " : "", l->name);
        if (shared)
            text_printf(&names, " (line %zu)", l->candidate->line);
    }
    if (left)
        text_printf(&names, " and %zu more; part of a name lists those that have it", left);
    source_complain(p->from, 0, "%s: choose with --select, by name or line, from %s", lead,
                    text_string(&names));
    text_free(&names);
    return EVS_BAD_INPUT;
}

/* Whether its arrays are only other names for earlier ones. */
static bool only_renames(const program *p, const candidate *c) {
    const size_t count = c->assignments.length / sizeof(size_t);
    for (size_t k = 0; k < count; k++) {
        const assignment *a = &p->assignments[((const size_t *)c->assignments.data)[k]];
        if (a->value->kind != VALUE_LIST || a->end[-1].kind != TOKEN_NAME ||
            !is_one_of(a->end[-2].kind, "=:") || a->revises)
            return false;
    }
    return count;
}

/* Leaves out what is no scheme beside one that is, and repeats. */
static size_t list_candidates(const program *p, const candidates *found, listed *all) {
    standing highest = INCOMPLETE;
    for (size_t i = 0; i < found->count; i++)
        highest = found->at[i].standing > highest ? found->at[i].standing : highest;
    size_t count = 0;
    for (candidate *c = found->at; c < found->at + found->count; c++) {
        if (c->standing < (highest > AS_NAMED && c->looks_the_part ? AS_NAMED : highest))
            continue;
        listed *l = &all[count];
        *l = (listed){.candidate = c};
        name_of(p, c, l->name);
        l->match = found->select ? match(p, l, found->select) : 0;
        const bool renames = only_renames(p, c);
        bool repeats = false;
        for (const listed *before = all; before < l && !repeats; before++)
            repeats = before->match >= l->match && (is_repeat(before->candidate->scheme, c->scheme) ||
                                                    (renames && before->candidate->scheme));
        count += !repeats;
    }
    return count;
}

static evs_status pick(const program *p, const listed *all, size_t count, const char *select,
                       candidate **chosen) {
    int best = 0;
    size_t matches = 0;
    for (const listed *l = all; l < all + count; l++) {
        matches = l->match > best ? 0 : matches;
        best = l->match > best ? l->match : best;
        if (l->match == best && !matches++)
            *chosen = l->candidate;
    }
    char lead[128];
    if (select && !best && *chosen && (*chosen)->standing > INCOMPLETE) {
        snprintf(lead, sizeof lead, "there is no scheme named '%.60s' here", select);
        return refuse_with_names(p, all, count, 0, lead);
    }
    snprintf(lead, sizeof lead, select ? "%zu schemes answer to that name" : "this file holds %zu schemes",
             matches);
    return matches > 1 ? refuse_with_names(p, all, count, best, lead) : EVS_OK;
}

/* Says where the program does not compute what it seems to. */
static void remark_on_traps(const program *p, evs_scheme *scheme, int kind) {
    text lines = {0};
    const trap *first = NULL;
    size_t last_line = 0, named = 0;
    for (const assignment *a = p->assignments; a < p->assignments + p->count; a++) {
        if (!a->used || (int)a->trap.kind != kind || a->trap.first->line == last_line)
            continue;
        last_line = a->trap.first->line;
        if (first && ++named <= MOST_TRAPS_NAMED)
            text_printf(&lines, "%s%zu", named > 1 ? ", " : " Likewise on line ", last_line);
        first = first ? first : &a->trap;
    }
    text_add(&lines, named > MOST_TRAPS_NAMED ? " and more." : named ? "." : "");
    if (first) {
        const size_t length = (size_t)(first->last->at - first->first->at) + first->last->length;
        scheme_remark(scheme, "In %s, '%.*s' on line %u %s, so the program has %.17g.%s", p->dialect.name,
                      (int)strcspn(first->first->at, "\n") < (int)length || length > NAME_BYTES
                          ? (int)first->first->length
                          : (int)length,
                      first->first->at, first->first->line,
                      kind == TRAP_INTEGER_DIVISION ? "divides integers" : "is in single precision",
                      first->result, text_string(&lines));
    }
    text_free(&lines);
}

static void take(program *p, candidate *c, tally *account, evs_scheme **scheme) {
    for (size_t k = 0; k < c->assignments.length / sizeof(size_t); k++)
        p->assignments[((const size_t *)c->assignments.data)[k]].used = true;
    for (size_t k = 0; k < c->lines.length / sizeof(size_t); k++)
        tally_add_line(account, ((const size_t *)c->lines.data)[k]);
    program_strike_used(p, account);
    remark_on_traps(p, c->scheme, TRAP_INTEGER_DIVISION);
    remark_on_traps(p, c->scheme, TRAP_SINGLE_PRECISION);
    *scheme = c->scheme;
    c->scheme = NULL;
}

/* The reader of sheets would lose a transpose, or take an index for an entry. */
static bool has_transpose(const program *p) {
    for (const token *t = p->tokens.first; t < p->tokens.end; t++)
        if (t->kind == '\'' && t[-1].kind == ']')
            return true;
    return false;
}

/* A sheet would take a program's A = [[4, 1], [2, 3]], or any few of its lists, for a tableau. */
static bool holds_other_arrays(const program *p) {
    for (size_t k = 0; p->dialect.language != PLAIN && p->dialect.language != SCRIPT && k < p->count; k++)
        if (value_depth(p->assignments[k].value) == 2 ||
            (value_depth(p->assignments[k].value) && *p->assignments[k].name))
            return true;
    return false;
}

static bool assigns_a_list(const program *p) {
    for (const token *t = p->tokens.first; t < p->tokens.end; t++)
        if (t->kind == '=' && (is_one_of(t[1].kind, "[{") || (t[1].kind == TOKEN_NAME && t[2].kind == '(')))
            return true;
    return false;
}

evs_status program_choose(program *p, const evs_read_settings *settings, tally *account, evs_scheme **scheme,
                          verdict_of_code *verdict) {
    candidates found = {.kind = settings->kind, .select = settings->select};
    parting parts = {.program = p, .found = &found, .last = json_object()};
    evs_status status = parts.last ? find_in_parts(&parts) : OUT_OF_MEMORY(p->from->error);
    listed *all = status == EVS_OK ? calloc(found.count + 1, sizeof *all) : NULL;
    if (status == EVS_OK && !all)
        status = OUT_OF_MEMORY(p->from->error);
    candidate *chosen = NULL;
    *verdict = status == EVS_OK && !found.count && !holds_other_arrays(p) ? NOTHING_FOUND : CODE_DECIDES;
    if (status == EVS_OK && !found.count)
        status = REFUSE_AT(
            p->from, 0,
            "no scheme found in this %s text: expected arrays such as A and b, or offsets and weights, "
            "whose entries are constants, or stages such as k2 = f(t + h/2, y + h/2*k1)",
            p->dialect.name);
    if (status == EVS_OK)
        status = pick(p, all, list_candidates(p, &found, all), settings->select, &chosen);
    if (status == EVS_OK && chosen) {
        if (!chosen->beyond_sheets && p->dialect.language == PLAIN && !has_transpose(p) && !settings->select)
            *verdict = SHEET_MAY_DO;
        if (*verdict == SHEET_MAY_DO && !chosen->scheme && !assigns_a_list(p))
            *verdict = NOTHING_FOUND;
        if (chosen->scheme)
            take(p, chosen, account, scheme);
        else
            status = REFUSE(p->from->error, "%s", chosen->refusal.message);
    }
    free(all);
    candidates_free(&found);
    json_decref(parts.last);
    text_free(&parts.telling);
    return status;
}

#include "formats/read/candidates.h"

#include "formats/read/guess.h"
#include "formats/read/labels.h"
#include "formats/read/offer.h"
#include "formats/read/tableau_offer.h"

#include <stdlib.h>

typedef struct finder {
    candidates *found;
    tables all;
    size_t first, end;
    inventory stated; /* only its kind and form */
} finder;

static void free_candidate(candidate *c) {
    evs_scheme_free(c->scheme);
    text_free(&c->assignments);
    text_free(&c->lines);
}

void candidates_free(candidates *found) {
    for (size_t i = 0; i < found->count; i++)
        free_candidate(&found->at[i]);
    free(found->at);
}

evs_status candidates_add(candidates *found, candidate *c, evs_status status, const source *from) {
    const bool sound = status != EVS_SYSTEM_ERROR && !c->assignments.failed && !c->lines.failed;
    /* One refusal that is only a last resort will do. */
    const bool needed = c->standing > INCOMPLETE || !found->count;
    candidate *grown = sound && needed && found->count < MOST_CANDIDATES
                           ? realloc(found->at, (found->count + 1) * sizeof *grown)
                           : NULL;
    if (!grown) {
        free_candidate(c);
        return sound && !needed ? EVS_OK
               : found->count == MOST_CANDIDATES
                   ? REFUSE_AT(from, c->line, "the limit is 1,000 schemes in a file")
                   : OUT_OF_MEMORY(from->error);
    }
    found->at = grown;
    grown[found->count++] = *c;
    return EVS_OK;
}

static evs_status keep(finder *f, candidate *c, evs_status status) {
    for (const table *t = f->all.at; t < f->all.at + f->all.count; t++)
        c->named_by_affix |= *c->affix && t->count && *t->name.stem && t->scope == c->scope &&
                             t->line != c->line && strcmp(t->name.affix, c->affix) == 0;
    for (candidate *other = f->found->at; other < f->found->at + f->found->count; other++)
        if (other->scope == c->scope && *other->affix && *c->affix && strcmp(other->affix, c->affix) != 0)
            other->named_by_affix = c->named_by_affix = true;
    c->first = f->first;
    c->end = f->end;
    return candidates_add(f->found, c, status, f->all.program->from);
}

static bool same_affix(const table *a, const table *b) {
    return labels_alike(a->name.affix, strlen(a->name.affix), b->name.affix, strlen(b->name.affix));
}

static bool is_live(const table *t) {
    return !t->dropped && (t->count || t->fault);
}

/* A line such as kind: "imex", or form = "2N". */
static void note_stated_kind(finder *f) {
    const program *p = f->all.program;
    if (f->found->kind) {
        inventory_state_kind(&f->stated, f->found->kind, strlen(f->found->kind));
        return;
    }
    for (const assignment *a = p->assignments + f->first; a < p->assignments + f->end; a++) {
        const token *word = a->target + 2;
        if (!word_in(a->name, strlen(a->name), " kind form ") || word >= p->tokens.end)
            continue;
        if (word->kind == TOKEN_STRING && word->length > 2)
            inventory_state_kind(&f->stated, word->at + 1, word->length - 2);
        else if (p->dialect.language == PLAIN)
            inventory_state_kind(&f->stated, word->at, strcspn(word->at, " \t\n\v\f,;"));
    }
}

/* b_error is bhat, and explicit_b_error is explicit_bhat. */
static void respell_mark(char label[LABEL_BYTES]) {
    char *mark = strrchr(label, '_');
    if (mark)
        snprintf(mark, (size_t)(label + LABEL_BYTES - mark), "hat");
    if (!mark || !label_is_known(label, false))
        snprintf(label, LABEL_BYTES, "bhat");
}

static bool is_of_a_tableau(const array_spec *spec) {
    return word_in(spec->name, strlen(spec->name), " a b c bhat bhat2 ") && !spec->form;
}

/* Programs call all sorts of lists a and b, or alpha and beta, so those letters alone must not bring a poor
 * verdict. */
static evs_status check_lettered_lists(const tables *all, const inventory *offered, table *const *members,
                                       candidate *c) {
    const table *used[2] = {0};
    for (size_t i = 0; i < offered->count; i++) {
        if (!offered->items[i].used)
            continue;
        if (members[i]->is_matrix || !members[i]->name.letter || members[i]->name.letter > LETTER_WEIGHTS)
            return EVS_OK;
        used[used[0] != NULL] = members[i];
    }
    /* Any weights that sum to 1 give a storage form order 1. */
    const char *kind = c->scheme->form ? c->scheme->form : c->scheme->family->kind;
    const size_t order = c->scheme->form ? 2 : 1;
    if (!used[0] || guess_is_borne_out(c->scheme, order, &all->program->pool))
        return EVS_OK;
    evs_scheme_free(c->scheme);
    c->scheme = NULL;
    return REFUSE_AT(offered->from, used[0]->line,
                     "read as %s, %s%s%s would have an order below %zu, and no typo explains that: if that "
                     "reading is meant, add --kind %s",
                     kind, used[0]->label, used[1] ? " and " : "", used[1] ? used[1]->label : "", order,
                     kind);
}

/* Offers the tables that share an affix with `lead` under their own labels. A plain tableau is left to
 * `read_tableaux`, which does not take the labels on trust. */
static evs_status read_by_labels(finder *f, const table *lead, table **members) {
    const tables *all = &f->all;
    candidate c = {.line = lead->line, .scope = lead->scope};
    source from = *all->program->from;
    from.error = &c.refusal;
    inventory offered = f->stated;
    offered.from = &from;
    const bool plain = all->program->dialect.language == PLAIN;
    evs_status status = EVS_OK;
    bool from_zero = false, matrices_alone = true;
    for (const table *t = lead; t < all->at + all->count; t++)
        from_zero |=
            is_live(t) && *t->name.stem && same_affix(t, lead) && t->notation != LISTED && t->from_zero;
    for (table *t = all->at + (lead - all->at); status == EVS_OK && t < all->at + all->count; t++) {
        char label[LABEL_BYTES];
        if (!is_live(t) || (t->fault && !plain && (!t->count || t->scope != lead->scope)) || t->source ||
            !*t->name.stem || !same_affix(t, lead))
            continue;
        snprintf(label, sizeof label, "%s", t->name.stem);
        if (t->name.letter == LETTER_B && t->name.marked && !label_is_known(label, false) &&
            !table_is_zero(t))
            respell_mark(label);
        const item *before = inventory_find(&offered, label);
        if (!label_is_known(label, false) || (before && (t->notation == NUMBERED || !t->count)))
            continue;
        status = offer_table(all, t, label, from_zero, &offered);
        if (status == EVS_OK)
            members[inventory_find(&offered, label) - offered.items] = t;
        matrices_alone &= t->is_matrix;
    }
    if (status == EVS_OK && offered.count && pool_spend(&all->program->pool, COST_OF_AN_OFFER))
        status = offer_to_families(&offered, &c.scheme);
    bool takes_matrix = false, beyond = false, trusted = true, exact = true;
    size_t taken = 0;
    for (size_t i = 0; i < offered.count; i++) {
        const array_spec *spec = offered.items[i].used;
        beyond |= spec && !is_of_a_tableau(spec);
        taken += spec != NULL;
        takes_matrix |= spec && members[i]->is_matrix && members[i]->notation == LISTED;
        trusted &= !spec || (!members[i]->changed &&
                             (spec->shape == SHAPE_MATRIX || !members[i]->is_matrix || members[i]->wrapped));
        exact &= !spec || strcmp(offered.items[i].array.label, spec->name) == 0;
    }
    if (c.scheme && beyond && trusted && !plain && !offered.family)
        status = check_lettered_lists(all, &offered, members, &c);
    size_t live = 0;
    for (const table *t = all->at; t < all->at + all->count; t++)
        live += is_live(t) && (t->count > 1 || *t->name.stem);
    const bool alone = live == taken && !f->first && f->end == all->program->count;
    c.looks_the_part = offered.claim == CERTAIN && taken > 2 && c.scheme;
    const bool claimed =
        offered.claim > POSSIBLE || (offered.claim && (plain || (exact && alone))) || offered.family;
    const bool wanted =
        status == EVS_SYSTEM_ERROR || (beyond && trusted && claimed && (taken > 1 || !matrices_alone));
    /* Labels that people have typed for us are meant, so a refusal of them stands. */
    const bool stands = plain && (offered.form || (offered.claim == CERTAIN && takes_matrix));
    for (size_t i = 0; wanted && i < offered.count; i++)
        if (offered.items[i].used && (c.scheme || stands)) {
            members[i]->dropped = true;
            note_table(members[i], &c);
        }
    for (size_t i = 0; c.scheme && i < offered.count; i++)
        if (offered.items[i].used && members[i]->renamed)
            scheme_remark(c.scheme, "%s was read as %s.", members[i]->label, offered.items[i].used->name);
    c.standing = !c.scheme ? INCOMPLETE
                 : offered.claim > POSSIBLE && (plain || exact || offered.family || order_of_scheme(c.scheme))
                     ? BORNE_OUT
                     : AS_NAMED;
    snprintf(c.affix, sizeof c.affix, "%s", lead->name.affix);
    inventory_free(&offered);
    if (!wanted)
        free_candidate(&c);
    return wanted ? keep(f, &c, status) : EVS_OK;
}

static bool may_be_a_tableau(const table *t) {
    const letter l = t->name.letter;
    /* A matrix BT is a Butcher tableau, and no b with a tilde. */
    const bool may_be_marked = l == LETTER_A || (t->is_matrix && t->notation == LISTED && t->rows > 2);
    if (!is_live(t) || t->source || l == LETTER_OTHER || l == LETTER_ERROR ||
        (t->name.marked && !may_be_marked))
        return false;
    if (t->is_matrix)
        return (t->rows < SIDE + 1 && (t->columns > 1 || t->rows < 3)) || l == LETTER_A;
    return (l == LETTER_A && t->notation != NUMBERED) ||
           (t->notation == LISTED && (l == LETTER_BETA || (t->count >= 9 && (!l || l == LETTER_B))));
}

/* How surely a list belongs with a matrix: by the rest of its name, and then by its place. */
static size_t affinity(const tables *all, const table *matrix, const table *list) {
    const char *ours = matrix->name.affix, *theirs = list->name.affix;
    size_t shared = 0;
    while (ours[shared] && to_lower(ours[shared]) == to_lower(theirs[shared]))
        shared++;
    const scopes *blocks = &all->program->scopes;
    const size_t depth = blocks->at[scopes_common(blocks, matrix->scope, list->scope)].depth;
    return 200 * (same_affix(matrix, list) ? NAME_BYTES : shared + !ours[shared]) + depth;
}

/* A matrix whose name or shape makes it a rival to others for the lists. */
static bool competes(const table *t) {
    return may_be_a_tableau(t) && (t->count > 1 || (t->count && t->notation == LISTED)) && !t->name.marked &&
           (t->name.letter == LETTER_A || (t->is_matrix && t->name.letter == LETTER_BETA));
}

/* With an a and a b of its own name, as rk2_a and rk2_b are, a list serves no scheme of another name. */
static void note_owners(tables *all) {
    for (table *t = all->at; t < all->at + all->count; t++) {
        bool has[LETTER_OTHER + 1] = {0};
        for (const table *other = all->at; is_letter(*t->name.affix) && other < all->at + all->count; other++)
            has[other->name.letter] |= is_live(other) && !other->name.marked && same_affix(t, other);
        t->owned = has[LETTER_A] && has[LETTER_B];
    }
}

static evs_status read_tableaux(finder *f, const table **lists, size_t *closest) {
    const tables *all = &f->all;
    note_owners(&f->all);
    for (const table *m = all->at; m < all->at + all->count; m++)
        for (size_t k = 0; competes(m) && k < all->count; k++)
            if (affinity(all, m, &all->at[k]) > closest[k])
                closest[k] = affinity(all, m, &all->at[k]);
    evs_status status = EVS_OK;
    for (const table *m = all->at; status == EVS_OK && m < all->at + all->count; m++) {
        if (!may_be_a_tableau(m) || !pool_spend(&all->program->pool, all->count))
            continue;
        size_t count = 0;
        for (const table *t = all->at; t < all->at + all->count; t++)
            if (t != m && t->source != m && is_live(t) && (!t->is_matrix || t->wrapped) &&
                (!t->owned || same_affix(m, t)) &&
                (!competes(m) || affinity(all, m, t) == closest[t - all->at]))
                lists[count++] = t;
        candidate c = {.line = m->line, .scope = m->scope};
        bool is_one = false;
        status = tableau_offer(all, m, lists, count, &f->stated, f->found->select, &c, &is_one);
        snprintf(c.affix, sizeof c.affix, "%s", *m->name.affix || !m->name.marked ? m->name.affix : m->label);
        if (!is_one && status != EVS_SYSTEM_ERROR)
            free_candidate(&c);
        status = is_one || status == EVS_SYSTEM_ERROR ? keep(f, &c, status) : EVS_OK;
    }
    return status;
}

evs_status candidates_find(candidates *found, program *p, size_t first, size_t end) {
    finder f = {.found = found, .first = first, .end = end};
    evs_status status = tables_gather(&f.all, p, first, end);
    table **members = (table **)calloc(f.all.count + 1, sizeof(void *));
    size_t *closest = calloc(f.all.count + 1, sizeof *closest);
    if (status == EVS_OK && !(members && closest))
        status = OUT_OF_MEMORY(p->from->error);
    note_stated_kind(&f);
    for (const table *t = f.all.at; status == EVS_OK && t < f.all.at + f.all.count; t++) {
        bool leads = is_live(t) && *t->name.stem && pool_spend(&p->pool, f.all.count);
        for (const table *before = f.all.at; leads && before < t; before++)
            leads = !((before->count || before->fault) && *before->name.stem && same_affix(before, t));
        if (leads)
            status = read_by_labels(&f, t, members);
    }
    if (status == EVS_OK)
        status = read_tableaux(&f, (const table **)members, closest);
    free((void *)members);
    free(closest);
    tables_free(&f.all);
    return status == EVS_OK ? program_status(p) : status;
}

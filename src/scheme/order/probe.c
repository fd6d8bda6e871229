#include "scheme/order/probe.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef double stage_vector[MOST_SYSTEM_STAGES];

static void note_coefficient(probe *p, size_t k) {
    const size_t stages = p->system->stages;
    if (k >= system_weights(p->system, 0, 0))
        return;
    size_t *end = &p->row_end[k / stages / stages][k / stages % stages];
    *end = k % stages < *end ? *end : k % stages + 1;
}

/* A counting sort. It pays where a coefficient depends on many entries, as in a storage form. */
static completed sort_by_coefficient(probe *p) {
    enum { LINKS_WORTH_SORTING = 3 };
    const tree_system *s = p->system;
    if (s->link_count <= LINKS_WORTH_SORTING * s->coefficients.count)
        return true;
    p->uses = malloc(s->link_count * sizeof *p->uses);
    p->first_use = calloc(s->coefficients.count + 1, sizeof *p->first_use);
    if (!p->uses || !p->first_use)
        return false;
    for (size_t l = 0; l < s->link_count; l++)
        p->first_use[s->links[l].coefficient]++;
    for (size_t k = 0; k < s->coefficients.count; k++)
        p->first_use[k + 1] += p->first_use[k];
    for (size_t l = s->link_count; l--;)
        p->uses[--p->first_use[s->links[l].coefficient]] = s->links[l];
    return true;
}

completed probe_start(probe *p, const tree_system *system, const forest *f) {
    const size_t count = system->coefficients.count, entries = system_entry_count(system);
    *p = (probe){.system = system,
                 .forest = f,
                 .entries = entries,
                 .typed = calloc(3 * count + entries, sizeof(double))};
    if (!p->typed)
        return false;
    p->coefficients = p->typed + count;
    p->adjoint = p->coefficients + count;
    p->gradient = p->adjoint + count;
    for (size_t k = 0; k < count; k++)
        if (!number_is_zero(&system->coefficients.at[k])) {
            p->typed[k] = number_to_double(&system->coefficients.at[k]);
            note_coefficient(p, k);
        }
    for (size_t l = 0; l < system->link_count; l++)
        note_coefficient(p, system->links[l].coefficient);
    probe_change(p, NULL, NULL, 0);
    return sort_by_coefficient(p);
}

void probe_free(probe *p) {
    free(p->typed);
    free(p->uses);
    free(p->first_use);
    free(p->vectors);
    free(p->known_at);
}

completed probe_follow(probe *p) {
    /* Trees of the highest order are no factors of others. */
    const size_t needed = p->forest->up_to[p->forest->order - 1];
    if (needed <= p->capacity)
        return true;
    free(p->vectors);
    free(p->known_at);
    p->vectors = calloc(2 * needed * p->system->stages, sizeof *p->vectors);
    p->known_at = calloc(needed, sizeof *p->known_at);
    p->capacity = p->vectors && p->known_at ? needed : 0;
    return p->capacity;
}

const entry_link *probe_links(const probe *p, size_t entry, size_t *count) {
    const entry_link *first = p->system->links, *end = first + p->system->link_count;
    for (size_t left = p->system->link_count; left;) {
        const bool later = first[left / 2].entry < entry;
        first += later ? left / 2 + 1 : 0;
        left = later ? left - left / 2 - 1 : left / 2;
    }
    for (*count = 0; first + *count < end && first[*count].entry == entry;)
        ++*count;
    return first;
}

void probe_change(probe *p, const size_t *entries, const double *changes, size_t count) {
    memcpy(p->coefficients, p->typed, p->system->coefficients.count * sizeof *p->typed);
    for (size_t k = 0, links = 0; k < count; k++) {
        const entry_link *link = probe_links(p, entries[k], &links);
        for (size_t l = 0; l < links; l++)
            p->coefficients[link[l].coefficient] += link[l].derivative * changes[k];
    }
    p->version++;
}

static void find_stage_vector(probe *p, const tree *t, double *g);

/* g(t), and after it A g(t). */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as a tree's order */
static const double *vectors_of(probe *p, size_t t) {
    const size_t stages = p->system->stages, colour = p->forest->trees[t].colour;
    double *g = p->vectors + 2 * t * stages;
    if (p->known_at[t] == p->version)
        return g;
    p->known_at[t] = p->version;
    find_stage_vector(p, &p->forest->trees[t], g);
    for (size_t i = 0; i < stages; i++) {
        const double *a = p->coefficients + system_matrix(p->system, colour, i);
        double sum = 0;
        for (size_t j = 0; j < p->row_end[colour][i]; j++)
            sum += a[j] * g[j];
        g[stages + i] = sum;
    }
    return g;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void find_stage_vector(probe *p, const tree *t, double *g) {
    const size_t stages = p->system->stages;
    if (t->order == 1) {
        for (size_t i = 0; i < stages; i++)
            g[i] = 1;
        return;
    }
    const double *left = vectors_of(p, t->left), *image = vectors_of(p, t->right) + stages;
    for (size_t i = 0; i < stages; i++)
        g[i] = left[i] * image[i];
}

/* Adds the gradient of outer . g(t) along the matrices, by reverse differentiation. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void add_adjoint(probe *p, const tree *t, const double *outer) {
    const size_t stages = p->system->stages;
    stage_vector weight, passed;
    memcpy(weight, outer, stages * sizeof *weight);
    for (; t->order > 1; t = &p->forest->trees[t->left]) {
        const tree *child = &p->forest->trees[t->right];
        const double *rest = vectors_of(p, t->left), *g = vectors_of(p, t->right);
        memset(passed, 0, stages * sizeof *passed);
        for (size_t i = 0; i < stages; i++) {
            const size_t row = system_matrix(p->system, child->colour, i);
            const double factor = weight[i] * rest[i];
            for (size_t j = 0, end = factor != 0 ? p->row_end[child->colour][i] : 0; j < end; j++) {
                p->adjoint[row + j] += factor * g[j];
                passed[j] += factor * p->coefficients[row + j];
            }
            weight[i] *= g[stages + i];
        }
        add_adjoint(p, child, passed);
    }
}

static void chain_by_coefficient(probe *p) {
    for (size_t k = 0; k < p->system->coefficients.count; k++) {
        const double adjoint = p->adjoint[k];
        for (size_t l = p->first_use[k], end = adjoint != 0 ? p->first_use[k + 1] : 0; l < end; l++)
            p->gradient[p->uses[l].entry] += p->uses[l].derivative * adjoint;
    }
}

double probe_condition(probe *p, condition c) {
    const tree_system *s = p->system;
    memset(p->adjoint, 0, s->coefficients.count * sizeof *p->adjoint);
    double residual = 0;
    if (c.row == IDENTITY_ROW) {
        p->adjoint[system_gap(s, c.index)] = 1;
        residual = p->coefficients[system_gap(s, c.index)];
    } else {
        const tree *t = &p->forest->trees[c.index];
        const size_t row = system_weights(s, c.row, t->colour);
        find_stage_vector(p, t, p->adjoint + row);
        for (size_t i = row; i < row + s->stages; i++)
            residual += p->coefficients[i] * p->adjoint[i];
        if (condition_has_target(s, p->forest, c))
            residual -= 1 / condition_density(s, p->forest, c);
        add_adjoint(p, t, p->coefficients + row);
    }
    memset(p->gradient, 0, p->entries * sizeof *p->gradient);
    if (p->uses) {
        chain_by_coefficient(p);
        return residual;
    }
    for (const entry_link *link = s->links; link < s->links + s->link_count; link++)
        p->gradient[link->entry] += link->derivative * p->adjoint[link->coefficient];
    return residual;
}

double probe_carry(const probe *p, const double *uncertainty) {
    double sum = 0;
    for (size_t k = 0; k < p->entries; k++)
        sum += fabs(p->gradient[k]) * uncertainty[k];
    return sum;
}

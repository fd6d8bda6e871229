/* A method whose order conditions are indexed by rooted trees, as its family poses it. The judge of orders
 * and the typo finder work on this alone.
 *
 * The coefficients are a full matrix for each colour, rows of weights, and the gaps of identities. A tree t
 * with root colour k and children u has the stage vector g(t) = the product over u of A[colour(u)] g(u), and
 * a row's condition is  weights[k] . g(t) = 1 / gamma(t)  (Hairer, Lubich and Wanner, Geometric Numerical
 * Integration, III.1 and III.2).
 *
 * Each coefficient is linked to the typed entries that it depends on. So the tolerance follows the digits as
 * they were typed, and a typo is named there, whether the entries are the coefficients themselves,
 * differences of two rows, or a storage form's. */
#ifndef SCHEME_ORDER_SYSTEM_H
#define SCHEME_ORDER_SYSTEM_H

#include "scheme/scheme.h"
#include "scheme/trees.h"

enum {
    MOST_SOLUTIONS = 4,
    MOST_WEIGHT_ROWS = MOST_SOLUTIONS + MAX_TREE_ORDER,
    MOST_SYSTEM_STAGES = 2 * MAX_CHECK_STAGES,
    MOST_IDENTITIES = 3 * MOST_SYSTEM_STAGES
};

/* Something that a step computes, and that has an order. The first is the method, and the second its embedded
 * one. */
typedef struct solution {
    size_t order_limit; /* the highest that is not ruled out; 0 if the scheme lacks this solution */
    const char *name;   /* from the third on, for a suspect: "dense order" */
} solution;

typedef struct weight_row {
    size_t solution;     /* whose order needs this row's conditions */
    size_t integrations; /* 1 for y in y'' = f(y): the trees then hang below one more vertex */
    size_t only_order;   /* k for the coefficients of theta^k: trees of other orders must give 0; else 0 */
} weight_row;

/* An entry of the scheme. */
typedef struct entry_place {
    size_t array, index;
} entry_place;

/* A gap that must be 0, such as a node less the sum of its row. */
typedef struct identity {
    bool required;      /* for order 1 of every solution. Otherwise it is evidence of a typo, and no more: */
    entry_place blamed; /* this entry's, unless another explains the gap */
    const char *reason; /* for its new value: "is the sum of its row". NULL if a scheme need not meet it. */
} identity;

typedef struct entry_link {
    size_t entry; /* counted through all arrays of the scheme */
    size_t coefficient;
    double derivative; /* a coefficient must be affine in any one entry */
} entry_link;

/* A family fills the first part, calls system_start, and then sets the coefficients. A failed allocation
 * sticks in `failed`. */
typedef struct tree_system {
    const evs_scheme *scheme; /* set beforehand */
    colouring colouring;
    size_t stages;
    solution solutions[MOST_SOLUTIONS];
    weight_row rows[MOST_WEIGHT_ROWS];
    size_t row_count;
    identity identities[MOST_IDENTITIES];
    size_t identity_count;

    numbers coefficients;
    entry_link *links;
    size_t link_count, link_capacity;
    bool failed;
} tree_system;

typedef completed system_poser(tree_system *s);

/* Makes the coefficients, all 0. */
completed system_start(tree_system *s);
void system_free(tree_system *s);

/* Where the coefficients stand. */
static inline size_t system_matrix(const tree_system *s, size_t colour, size_t row) {
    return (colour * s->stages + row) * s->stages;
}

static inline size_t system_weights(const tree_system *s, size_t row, size_t colour) {
    const size_t colours = colouring_count(&s->colouring);
    return system_matrix(s, colours, row * colours + colour);
}

static inline size_t system_gap(const tree_system *s, size_t identity_index) {
    return system_weights(s, s->row_count, 0) + identity_index;
}

/* Adds an entry, with the sign 1 or -1, to a coefficient, and links the two. An entry without a link, such as
 * a zero above an explicit method's diagonal, is never a suspect. */
void system_add(tree_system *s, size_t coefficient, int sign, entry_place place);

/* Only the link, for a coefficient that the family works out itself. */
void system_link(tree_system *s, size_t coefficient, double derivative, entry_place place);

/* From a place to the number of its entry, and back. */
size_t system_entry(const tree_system *s, entry_place place);
size_t system_entry_count(const tree_system *s);
entry_place system_place(const tree_system *s, size_t entry);

static inline number *entry_at(const evs_scheme *scheme, entry_place place) {
    return &scheme->array[place.array].at[place.index];
}

/* The condition of a row and a tree, or an identity. */
typedef struct condition {
    uint32_t row;   /* IDENTITY_ROW for an identity */
    uint32_t index; /* of the tree or the identity */
} condition;

enum { IDENTITY_ROW = MOST_WEIGHT_ROWS };

/* gamma(t), with the row's integrations; 1 for an identity. A residual times this is its share of the
 * condition's own size. */
double condition_density(const tree_system *s, const forest *f, condition c);

/* Whether the right side is 1 / density, and not 0. */
bool condition_has_target(const tree_system *s, const forest *f, condition c);

#endif

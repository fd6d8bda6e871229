/* Runge-Kutta tableaux: their structure, the vector form of explicit ones, and which orders their stages
 * allow. */
#ifndef FAMILIES_RUNGE_KUTTA_TABLEAU_H
#define FAMILIES_RUNGE_KUTTA_TABLEAU_H

#include "scheme/family.h"

#include <assert.h>

extern const family tableau_family;
DECLARE_OPERATIONS(tableau);

/* The family's arrays. A is square, and those after c may be empty. */
enum {
    RK_A,
    RK_B,
    RK_C,
    RK_BHAT,    /* the weights of an embedded method */
    RK_BHAT2,   /* those of another, only beside bhat */
    RK_B_THETA, /* an interpolant, and its own stages: see dense/interpolant.h */
    RK_A_DENSE,
    RK_C_DENSE,
    RK_STORAGE, /* the first of the storage forms' arrays: see storage/arrays.h */
    RK_ARRAYS = RK_STORAGE + 15
};

static inline size_t tableau_stages(const evs_scheme *tableau) {
    assert(tableau->family == &tableau_family);
    return tableau->array[RK_B].count;
}

static inline bool tableau_is_pair(const evs_scheme *tableau) {
    return tableau->array[RK_BHAT].count;
}

/* An entry of A, counted from 0. */
static inline number *tableau_entry(const evs_scheme *tableau, size_t row, size_t column) {
    return &numbers_row(&tableau->array[RK_A], row)[column];
}

/* Where a square matrix has entries: below its diagonal, on it too, or anywhere. One typed as ? counts. */
typedef enum rk_structure { RK_EXPLICIT, RK_DIAGONALLY_IMPLICIT, RK_FULLY_IMPLICIT } rk_structure;
rk_structure matrix_structure(const numbers *matrix);

/* How many entries of a row, counted from 0, belong to that structure. */
static inline size_t structure_row_length(rk_structure structure, size_t row, size_t stages) {
    return structure == RK_FULLY_IMPLICIT ? stages : row + (structure == RK_DIAGONALLY_IMPLICIT);
}

static inline rk_structure tableau_structure(const evs_scheme *tableau) {
    return matrix_structure(&tableau->array[RK_A]);
}

static inline bool tableau_is_explicit(const evs_scheme *tableau) {
    return tableau_structure(tableau) == RK_EXPLICIT;
}

/* The vector is (a21, a31, a32, ..., b1 ... bs): b is row `stages` of the same triangle. Counted from 0. */
static inline size_t tableau_index(size_t row, size_t column) {
    return row * (row - 1) / 2 + column;
}

static inline size_t tableau_dimensions(size_t stages) {
    return tableau_index(stages + 1, 0);
}

/* A tableau of zeros, without bhat. NULL when memory ran out. */
evs_scheme *tableau_new(size_t stages);

/* The tableau of a vector, with c the row sums. NULL when memory ran out. */
evs_scheme *tableau_from_vector(const double *vector, size_t stages);
void tableau_to_vector(const evs_scheme *tableau, double *vector);

/* The exact sum of one row of A. */
void tableau_row_sum(const evs_scheme *tableau, size_t row, mpq_ptr sum);

/* Sets c to the row sums, in the form that the row's entries have. */
void tableau_fill_nodes(evs_scheme *tableau);
void tableau_fill_node(number *node, const number *row, size_t count);

/* The highest order, up to 10, that a published method of at most that many stages has. */
size_t tableau_best_known_order(size_t stages);

/* Refuses an order that provably no explicit method of these stages has. */
evs_status tableau_check_barrier(size_t stages, size_t order, evs_error *error);

#endif

/* Where an interpolant stands in the system that dense_pose makes. */
#ifndef FAMILIES_RUNGE_KUTTA_DENSE_CONDITIONS_H
#define FAMILIES_RUNGE_KUTTA_DENSE_CONDITIONS_H

#include "families/runge_kutta/dense/interpolant.h"

/* What joins one step's polynomial to the next. Each has an identity for every stage. */
typedef enum dense_joint { VALUE_AT_END, SLOPE_AT_START, SLOPE_AT_END, DENSE_JOINTS } dense_joint;

/* What the coefficient of theta^power adds to a joint. */
static inline size_t dense_joint_factor(dense_joint joint, size_t power) {
    return joint == VALUE_AT_END ? 1 : joint == SLOPE_AT_END ? power : power == 1;
}

static inline size_t dense_joint_identities(const tree_system *s, dense_joint joint) {
    return s->identity_count - (DENSE_JOINTS - (size_t)joint) * s->stages;
}

/* Those of c_dense come just before. */
static inline size_t dense_node_identities(const tree_system *s) {
    return dense_joint_identities(s, VALUE_AT_END) - s->scheme->array[RK_C_DENSE].count;
}

/* The row of weights of theta^power. */
static inline size_t dense_power_row(const tree_system *s, size_t power) {
    return s->row_count - dense_degree(s->scheme) + power - 1;
}

/* The stage with the largest weight in the slope at one end. The identities say that it has all of it. */
size_t dense_slope_stage(const evs_scheme *tableau, dense_joint joint);

#endif

/* A stencil and a linear multistep method are both one relation between values and derivatives,
 *
 *     h^M (the sum over the left side of l f^(M)(x + p h)) = the sum over the right side of w f(x + o h).
 *
 * An explicit stencil's left side is f^(M)(x). A multistep method has beta on the left and alpha on the
 * right. This folder knows a scheme only as its relation. */
#ifndef FAMILIES_WEIGHTS_RELATION_H
#define FAMILIES_WEIGHTS_RELATION_H

#include "base/json.h"
#include "scheme/family.h"

enum { MOST_TERMS = 2 * MAX_OFFSETS };

typedef struct relation_term {
    number *weight;       /* an entry of the scheme, or NULL where the family holds it at `held` */
    const number *offset; /* likewise, or NULL for `step` */
    long held, step;
} relation_term;

/* It points into its scheme. */
typedef struct relation {
    const evs_scheme *scheme;
    size_t derivative;
    bool inverts_left;   /* using the scheme means solving a system with its left side */
    bool scales_left;    /* a factor that the table leaves out belongs there, and not on the right */
    size_t right, count; /* the right side's terms come first */
    relation_term terms[MOST_TERMS];
} relation;

struct session;

/* What the searches need of a family. */
typedef struct weights_kind {
    relation (*relate)(const evs_scheme *scheme);
    const char *classical; /* what the scheme of highest order is called */
    const char *points;    /* "offsets" or "steps" */
    const char *heading;   /* over the positions */
    void (*position)(text *out, const evs_scheme *scheme, size_t weight);
    void (*title)(text *out, const evs_scheme *scheme);
    /* These record the scheme's points and derivative, for a checkpoint and in a result's settings. */
    void (*describe)(struct session *s, const evs_scheme *scheme);
    void (*set_settings)(evs_result *result, const evs_scheme *scheme);
} weights_kind;

/* The weights that `evolve` fits. */
static inline const numbers *weights_of(const evs_scheme *scheme) {
    return scheme_array(scheme, "weights");
}

/* A copy with other weights, or NULL when memory ran out. */
evs_scheme *weights_replaced(const evs_scheme *scheme, const double *values);

static inline double term_offset(const relation_term *t) {
    return t->offset ? number_to_double(t->offset) : (double)t->step;
}

static inline double term_weight(const relation_term *t) {
    return t->weight ? number_to_double(t->weight) : (double)t->held;
}

void term_exact_offset(const relation_term *t, mpq_ptr offset);

/* The term of the same side at the opposite offset, or r->count. In a symmetric scheme its weight is
 * relation_parity times term j's. */
size_t relation_mirror(const relation *r, size_t j);

static inline int relation_parity(const relation *r, size_t j) {
    return j < r->right && r->derivative % 2 ? -1 : 1;
}

/* The right side less the left is the sum of C_k h^k f^(k)(x), and the order is p if C_k = 0 for k < M + p
 * (Hairer, Norsett and Wanner, Solving ODEs I, section III.2). This is the factor of weight j in C_k:
 * o^k / k! on the right, and -p^(k-M) / (k-M)! on the left. */
void relation_factor(const relation *r, size_t j, size_t k, mpq_ptr factor);

/* The largest |C_k| for k < M + order, summed exactly. NaN if the hook stopped it. */
double relation_residual(const relation *r, size_t order, stop_hook *stop);

#endif

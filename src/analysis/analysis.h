/* What a scheme is worth: its order, errors and stability, from its coefficients as they were given. */
#ifndef ANALYSIS_ANALYSIS_H
#define ANALYSIS_ANALYSIS_H

#include "base/bounds.h"
#include "base/stop.h"
#include "schemes/scheme.h"

#define DEFAULT_MAX_ERROR 1e-3

/* How conditions are judged. With neither of the first two, the tolerance follows the digits given. */
typedef struct analysis_rules {
    double tolerance;        /* the same for every condition */
    size_t certified_digits; /* only the rounding of that many digits is allowed for */
    double max_error;        /* for a stencil's band; 0 for the default */
    bool find_suspects;
    stop_hook *stop; /* may be NULL */
} analysis_rules;

/* The conditions of one row of weights. */
typedef struct order_verdict {
    size_t order;
    double tolerance;  /* the largest that any of its conditions was given */
    double miss;       /* the largest at the next order */
    double error;      /* the error norm of a tableau; otherwise the error constant */
    size_t near_order; /* above `order` if that one is missed only narrowly, by at most `near_miss` */
    double near_miss;
    bool doubtful; /* the digits are too few to rule out a lower order */
} order_verdict;

enum { MOST_SUSPECTS = 6 };

typedef struct suspect {
    char entry[48];
    number value;
    number suggested;
    size_t order; /* with the suggestion in place */
    size_t embedded_order;
    size_t mended_node; /* counted from 1: the node that its row then adds up to */
    int support;        /* ranks equals: a mended node, or a last row that comes to repeat b */
    bool with_mirror;   /* the entry on the other side of the centre must change with it */
} suspect;

typedef struct analysis {
    order_verdict main;
    order_verdict embedded;
    double real_stability;
    double imaginary_stability;
    double max_coefficient;

    double polynomial[MAX_CHECK_STAGES + 1]; /* of stability, from the constant up */
    size_t degree;
    double ssp;
    size_t stage_order;
    bool fsal;
    size_t wrong_node;

    double max_error;
    double band;
    double least_left_side; /* of a compact stencil's symbol, relative to its largest */

    suspect suspects[MOST_SUSPECTS];
    size_t suspect_count;
} analysis;

/* Fails when memory runs out, or with EVS_INTERRUPTED when the rules' hook stops it. Call analysis_free in
 * any case. */
evs_status analysis_run(analysis *found, const evs_scheme *scheme, const analysis_rules *rules,
                        evs_error *error);
void analysis_free(analysis *found);

/* Only the orders, by the digits given. Without a second row the embedded order is 0. */
evs_status scheme_orders(const evs_scheme *scheme, size_t *order, size_t *embedded_order, evs_error *error);

/* Whether the last stage of one step is the first of the next. */
bool tableau_is_fsal(const evs_scheme *tableau);

/* The first node, counted from 1, that is not the sum of its row; 0 if there is none. */
size_t tableau_wrong_node(const evs_scheme *tableau);

#endif

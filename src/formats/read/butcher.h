/* A matrix and rows of weights laid out as a Butcher tableau, in doubles, to see what their sums bear out. */
#ifndef FORMATS_READ_BUTCHER_H
#define FORMATS_READ_BUTCHER_H

#include "formats/read/tables.h"

/* Room for a stage beyond the limit, which the family then refuses. */
enum { SIDE = MAX_CHECK_STAGES + 2 };

/* Entries by stage. One that is left out is NULL, and 0. */
typedef struct stage_list {
    const table *table; /* NULL if there is no such list */
    const entry *at[SIDE];
    double x[SIDE];
    size_t count;
} stage_list;

typedef enum folding { AS_TYPED, SQUARE_ROWS, SHORT_ROWS, LOWER_TRIANGLE, FOLDINGS } folding;

typedef struct placement {
    folding folding; /* of a flat list */
    bool transposed;
    bool lowered; /* the first stage's empty row is left out */
    bool noded;   /* the first column holds the nodes */
} placement;

typedef struct stage_matrix {
    const table *table;
    placement placement;
    stage_list rows[SIDE];
    stage_list first_column; /* if that holds the nodes */
    size_t stages;
    double sums[SIDE];
    double tolerance;          /* of a sum, from the digits */
    size_t above, on_diagonal; /* entries that are not 0 */
} stage_matrix;

/* False if the table cannot be laid out so. */
bool matrix_place(stage_matrix *m, const table *t, placement p);

/* Entry k goes to stage k + shift. False if one that is not 0 falls outside. */
bool list_place(stage_list *list, const table *t, long shift);

/* Moves three weights to the stages at which they have order 3, if there are such. */
bool list_spread(stage_list *list, const stage_matrix *m);

double list_sum(const stage_list *list);
bool list_sums_to(const stage_list *list, double wanted);

/* The largest difference, with `sign` on the second list; and whether that is only rounding. */
double lists_distance(const stage_list *a, const stage_list *b, double sign);
bool lists_agree(const stage_list *a, const stage_list *b, double sign);

/* How many orders the weights meet, to a share `tolerance`, in the conditions of a few trees of each order:
 * the bush b.c^(q-1) = 1/q, and b.(c^j A c^k) and b.A A c^k. Enough to rank readings, and no verdict. */
size_t weights_order(const stage_matrix *m, const stage_list *weights, double tolerance);

/* Whether one wrong entry keeps a list from being weights of order 3, or with a `total` of 0 the differences
 * of such weights. */
bool list_has_one_slip(const stage_matrix *m, const stage_list *list, double total);

/* The share of the nodes that are their rows' sums, of those that say anything. */
double nodes_share(const stage_matrix *m, const stage_list *nodes, size_t *matches);

#endif

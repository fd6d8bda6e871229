/* What a scheme is worth, from its coefficients as they were given: its orders, a list of properties, and the
 * entries that look mistyped. Reports and JSON are made from this, and know no family. */
#ifndef SCHEME_ANALYSIS_H
#define SCHEME_ANALYSIS_H

#include "base/bounds.h"
#include "base/json.h"
#include "base/stop.h"
#include "scheme/scheme.h"

#define DEFAULT_MAX_ERROR 1e-3

/* How conditions are judged. With neither of the first two, the tolerance follows the digits given. */
typedef struct analysis_rules {
    double tolerance;        /* the same for every condition */
    size_t certified_digits; /* only the rounding of that many digits is allowed for */
    double max_error;        /* for a stencil's band; 0 for the default */
    bool find_suspects; /* the entries were typed, so an order may be met to fewer digits than they have */
    size_t expected_order, expected_embedded_order; /* 0, or what the user says that the scheme should have */
    bool is_fitted;  /* a fit is near a higher order by its nature, which is then not reported */
    stop_hook *stop; /* may be NULL */
    const struct evs_spectrum *spectrum; /* for a time stepper's largest step; may be NULL */
} analysis_rules;

/* The conditions of one row of weights. */
typedef struct order_verdict {
    size_t order;
    double tolerance;  /* the largest that any of its conditions was given */
    double accuracy;   /* the largest residual among them; 0 if they hold exactly */
    double residual;   /* the largest at the next order */
    double error;      /* the error norm of a tableau; otherwise the error constant */
    size_t near_order; /* above `order` if that one is missed only narrowly, by at most `near_residual` */
    double near_residual;
    bool doubtful;      /* the digits are too few to rule out a lower order */
    bool beyond_digits; /* the order is met only to `accuracy`, which the digits do not account for */
} order_verdict;

/* Alternatives, and as many again that stand on their own, such as wrong nodes. */
enum { MOST_SUSPECTS = 6, SUSPECT_PLACES = 2 * MOST_SUSPECTS };

typedef struct suspect {
    char entry[48];
    size_t array, index; /* of the entry in the scheme */
    number value;
    number suggested;
    size_t order; /* with the suggestion in place */
    size_t embedded_order;
    char reason[96];  /* for the suggestion, if that is not the order: "is the sum of its row" */
    bool jointly;     /* it is no alternative to the other suspects so marked: all must change */
    bool with_mirror; /* the entry on the other side of the centre must change with it */
} suspect;

/* A failed allocation sticks in `failed`, and analysis_run reports it. */
typedef struct analysis {
    order_verdict main;
    order_verdict embedded;
    bool has_embedded;
    size_t wrong_node; /* the first, counted from 1, that its row does not bear out; 0 if there is none */
    /* Why it cannot be relied on whatever its order, as "its norm is not positive"; or NULL. */
    const char *defect;

    json_t *properties; /* an object: the keys of "analysis" */
    json_t *rows;       /* an object: the report's labels and cells, in order */
    json_t *warnings;   /* an array of sentences */
    text details;       /* paragraphs that follow the table of a single scheme */

    suspect suspects[SUSPECT_PLACES];
    size_t suspect_count;
    bool suspects_are_known; /* `analyse` has had to find them, so `find_typos` is not called */
    bool started, failed;
} analysis;

/* `rules` may be NULL. Fails when memory runs out, or with EVS_INTERRUPTED when the rules' hook stops it.
 * Call analysis_free in any case; it also accepts {0}. */
evs_status analysis_run(analysis *found, const evs_scheme *scheme, const analysis_rules *rules,
                        evs_error *error);
void analysis_free(analysis *found);

/* A property by its key. True and false read as 1 and 0; anything else, or nothing, as NaN. */
double analysis_number(const analysis *found, const char *key);

/* A copy of a scheme in which the entries typed as ? are recovered, with a warning that says so. They are
 * left as the suspects of `recovered`, which the caller frees in any case. Refuses if one cannot be. */
evs_status analysis_recover(const evs_scheme *given, stop_hook *stop, evs_scheme **copy, analysis *recovered,
                            evs_error *error);

/* The same where the suspects are not wanted. */
evs_status scheme_recovered(const evs_scheme *given, evs_scheme **copy, evs_error *error);

/* The rest is for a family's `analyse` and `find_typos`. */

/* An empty analysis, for trying things out. */
void analysis_start(analysis *found);

/* Adds a property to the JSON, and takes over the value. */
void analysis_set(analysis *found, const char *key, json_t *value);

/* Adds a row to the report. */
void analysis_show(analysis *found, const char *label, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Both at once. */
void analysis_add_figure(analysis *found, const char *key, const char *label, double value);
void analysis_add_norm(analysis *found, const char *key, const char *label, double value);
void analysis_add_count(analysis *found, const char *key, const char *label, size_t value);
void analysis_add_flag(analysis *found, const char *key, const char *label, bool value);

/* An order, and in the report how well it is met if that is beyond the digits. */
void analysis_add_verdict(analysis *found, const char *key, const char *label, const order_verdict *v);

/* How well the verdict `main` is met: for fractions, whether exactly. */
struct rounding;
void analysis_add_accuracy(analysis *found, const struct rounding *r);

/* Adds the other properties and the warnings of the verdict `main`. */
void analysis_add_order(analysis *found, const analysis_rules *rules);

/* The order and the warnings of the verdict `embedded`. */
void analysis_add_embedded(analysis *found);

void analysis_warn(analysis *found, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Warns if `subject`, such as "The scheme", has order 0, nearly a higher one, or too few digits to tell. */
void analysis_warn_of_order(analysis *found, const order_verdict *v, const char *subject);

/* Appends a suspect with its entry, its place and its typed value filled in. NULL if the list is full. */
suspect *suspects_add(analysis *found, const evs_scheme *scheme, size_t array, size_t index);

/* Appends another analysis's suspect, which is spoilt, if there is room. */
void suspects_take(analysis *found, suspect *other);

/* Moves the last suspect up to that rank. */
void suspects_promote(analysis *found, size_t rank);

#endif

/* Explicit methods whose stages are written out, as in k2 = f(t + h/2, y + h/2 * k1). Each formula is taken
 * as a sum of multiples of the state and the slopes. Whatever is not plainly that gives no scheme. */
#ifndef FORMATS_READ_STAGES_H
#define FORMATS_READ_STAGES_H

#include "formats/read/candidates.h"

enum { MOST_WRITTEN_STAGES = 20 };

typedef enum term_kind {
    TERM_OTHER,
    TERM_CONSTANT,
    TERM_SYMBOL, /* a multiple of a name */
    TERM_TIME,   /* a name, and a multiple of the step */
    TERM_SLOPES  /* multiples of slopes, and perhaps of the state */
} term_kind;

typedef struct term {
    term_kind kind;
    const value *factor; /* of the name or the step; in TERM_SLOPES of the state, and NULL for 0 */
    const token *name;   /* of the symbol or the state; of a constant if that is all it is; or NULL */
    const token *step;   /* may be NULL */
    const token *origin; /* the call that gave the first slope */
    int power;           /* of the step, in each multiple of a slope */
    const value *slopes[MOST_WRITTEN_STAGES]; /* NULL for 0 */
    const token *places[MOST_WRITTEN_STAGES]; /* where each is named */
} term;

/* Gives the meaning of a name and its brackets, which reach up to `end`. False if it has none. */
typedef bool term_finder(void *context, const token *name, const token *end, size_t depth, term *found);

typedef struct term_reader {
    parser *parser;
    term_finder *find;
    void *context;
} term_reader;

term term_read(const term_reader *r, const token *first, const token *end, size_t depth);

/* `sign` is one of + - * /, or an update such as +=. */
term term_combine(const term_reader *r, const token *sign, term a, term b);

bool token_names_step(const token *t);
bool tokens_alike(const token *a, const token *b);

/* The stages that follow from one first slope. */
typedef struct chain {
    term rows[MOST_WRITTEN_STAGES];
    const value *nodes[MOST_WRITTEN_STAGES]; /* may be NULL */
    const token *calls[MOST_WRITTEN_STAGES]; /* the bracket that opens each stage's arguments */
    size_t time_place;                       /* among those, from 1; 0 while no stage has shown it */
    size_t count;
    size_t scope; /* of the last stage, and in the end of the routine */
    bool ended;   /* the state has been overwritten */
    bool spoilt;  /* by something that no single step does */
    struct outcome {
        term term;
        char name[NAME_BYTES];
        size_t assignment;
        bool in_place; /* it overwrites the state */
        size_t stage;  /* at which it is the argument, or 0 */
    } outcomes[2 * MOST_WRITTEN_STAGES];
    size_t outcome_count;
    text assignments; /* of size_t: the statements of its stages */
} chain;

typedef enum timing { UNTOLD, AT_START, AT_NODE } timing;

/* For a stage after the first, of a chain that has a `time_place`. */
timing chain_timing(const chain *c, size_t stage);

/* Adds the chain's scheme, if it has one. */
evs_status chain_offer(const chain *c, program *p, candidates *found);

/* Reads the program afresh, and adds the schemes of its formulas. */
evs_status stages_find(candidates *found, program *p);

#endif

/* The assignments of a text, in their order, with the values that they give. All else is passed over. */
#ifndef FORMATS_READ_PROGRAM_H
#define FORMATS_READ_PROGRAM_H

#include "formats/read/grammar.h"
#include "formats/read/scopes.h"
#include "formats/read/tally.h"
#include "scheme/source.h"

#include <jansson.h>

/* Of a whole variable or of one entry. A slice becomes one for each of its entries. */
typedef struct assignment {
    char name[NAME_BYTES]; /* empty for a list that stands alone, as an argument does */
    size_t index_count;
    size_t index[2]; /* as the text numbers them */
    const value *value;
    const token *first, *end; /* the declaration, the name and the expression */
    const token *target;      /* where the name starts */
    const token
        *after_stray; /* where entries of its array that cannot be told were set before; may be NULL */
    size_t scope;
    size_t first_use, end_use; /* among the program's `uses`: the assignments whose values went into this */
    trap trap;
    bool revises;    /* it reads the variable that it sets */
    bool on_unknown; /* it sets an entry of an array whose other entries are not known */
    bool stray;      /* it sets entries that cannot be told */
    bool sized;      /* it is declared with a size, which zeros fill up */
    bool in_a_list;  /* a later list has taken its value */
    bool used;
} assignment;

typedef struct binding binding;

/* Is shown each statement before it is read. */
typedef void statement_watcher(void *context, const token *first);

typedef struct program {
    const source *from;
    dialect dialect;
    tokens tokens;
    pool pool;
    parser parser;
    scopes scopes;
    assignment *assignments;
    size_t count, capacity;
    text uses;           /* of size_t */
    size_t pending_uses; /* where those of the next assignment start */
    json_t *newest;      /* by name: the number of its newest binding */
    binding *bindings;
    size_t binding_count, binding_capacity;
    const char *target; /* the name being assigned; may be NULL */
    bool reads_target;
    const token *damaged; /* in plain text, the first entry that lacks its equals sign; may be NULL */
} program;

/* `plain` must outlive the program, which must stay where it is. Free it in any case. */
evs_status program_read(program *p, const source *from, const char *plain, const dialect *d);

/* Forgets the assignments, and reads the statements once more. */
evs_status program_read_again(program *p, statement_watcher *watch, void *context);
void program_release(program *p);

/* Whether the limits on work and nesting have held. */
evs_status program_status(const program *p);

/* The value of an expression in the program's names, whose assignments are marked as used. */
evs_status program_evaluate(program *p, size_t line, const char *words, size_t length, number *to);

/* Marks all that the used assignments draw on, and strikes them out. */
void program_strike_used(program *p, tally *account);

/* Says what is wrong with an unknown value. */
evs_status program_refuse(const source *from, const char *array, const value *unknown);

/* The rest is for the reader of statements. */

void program_start_assignment(program *p, const char *target);

/* Records the assignment, whose name, value and tokens are set, and gives the variable its value. */
void program_assign(program *p, assignment a, const subscripts *s);

/* How a variable's value behaves when it is used. */
typedef struct typing {
    bool keeps_type; /* an integer stays one */
    bool shifted;    /* its indices do not start where the language's do */
    char loosest;    /* of a macro without brackets: '+' or '*', its loosest operator; otherwise 0 */
    const token *parameters, *body, *body_end; /* of a macro that takes arguments; otherwise NULL */
} typing;

void program_set_typing(program *p, const char *name, typing t);

/* What is there now; NULL if the name has no value. */
const value *program_value_of(program *p, const char *name);

/* Gives a name a value that no assignment stands for. */
void program_bind(program *p, const char *name, const value *v);

/* `watch` may be NULL. */
void statements_read(program *p, statement_watcher *watch, void *context);

/* In plain text: a heading and its columns of indices and values, and Feagin's way of stating an estimator,
 * (1/360) h (f(t1,x1) - f(t15,x15)). These return the token after what they have read, or NULL. */
const token *columns_read(program *p, const token *heading);
const token *columns_read_estimate(program *p, const token *t);

#endif

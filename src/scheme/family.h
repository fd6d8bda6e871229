/* A family of schemes: its arrays, and one table of operations. Code outside src/families reaches a family
 * through this alone. */
#ifndef SCHEME_FAMILY_H
#define SCHEME_FAMILY_H

#include "scheme/draft.h"
#include "scheme/result.h"
#include "scheme/rounding.h"
#include "scheme/spectrum/operations.h"

#include <complex.h>

typedef enum array_shape { SHAPE_LIST, SHAPE_MATRIX, SHAPE_WHOLE_NUMBER } array_shape;

typedef enum array_role {
    ROLE_COEFFICIENTS, /* their digits set the tolerance of the order conditions */
    ROLE_DERIVED,      /* these follow from the coefficients, as a tableau's nodes do */
    ROLE_POSITIONS,    /* what the coefficients refer to, such as offsets on a grid */
    ROLE_ACCESSORY, /* coefficients of a part that the scheme works without, and that has digits of its own */
    ROLE_ACCESSORY_DERIVED /* what follows from those */
} array_role;

static inline bool role_is_derived(array_role role) {
    return role == ROLE_DERIVED || role == ROLE_ACCESSORY_DERIVED;
}

static inline bool role_is_accessory(array_role role) {
    return role == ROLE_ACCESSORY || role == ROLE_ACCESSORY_DERIVED;
}

/* The readers and exporters know a family's arrays from these alone. A family has at most 32. */
typedef struct array_spec {
    /* In JSON, labelled text and exports. "explicit.A" is the key A of the object "explicit", and explicit_A
     * in code and tables. Arrays of one object stand together in the family's list. */
    const char *name;
    array_shape shape;
    array_role role;
    /* Other labels that people use, best first, between spaces; may be NULL. Case, spaces and _ - ^ . do not
     * count. Greek letters are spelled out, and so are accents: "bhat". One that ends in ? is too vague to be
     * trusted as a JSON key. Several families, forms and arrays may list the same alias. */
    const char *aliases;
    /* The form that has this array, or NULL if all do. Arrays of different forms may share a name. */
    const char *form;
} array_spec;

/* How strongly a draft suggests a family.
 *
 * A file is offered to every family, once plain and once in each of its forms. Each offer is a draft of those
 * of the file's arrays that answer to the family's names and aliases: the form's arrays choose first, and a
 * name goes before an alias. So `alpha` and `beta` reach one family as a multistep method's, and another as
 * the 2N form's A and B. A matrix is not offered as a list. What the winner did not take is named in a
 * warning.
 *
 * The strongest claim wins, even if `validate` then refuses it. Of equal claims, one that validates wins,
 * then the one that took more arrays, then a family's plain form. Any other tie is refused, naming --kind. If
 * a draft validates only without an array that came by an alias and has an odd length, that array is passed
 * over.
 *
 *   NOT_RECOGNISED  an array that the family or form needs is missing
 *   POSSIBLE        the arrays are there, but their shapes or sums speak against it, or say nothing
 *   LIKELY          shapes and sums fit, under labels that others use too
 *   CERTAIN         the labels, or the numbers, leave no doubt
 *
 * A stated kind or form (--kind, JSON's "kind" and "form", a line `kind: rk`) is validated whatever its
 * claim. */
typedef enum recognition { NOT_RECOGNISED, POSSIBLE, LIKELY, CERTAIN } recognition;

enum { MOST_FACTS = 8 };

typedef enum code_language { LANGUAGE_C, LANGUAGE_FORTRAN, LANGUAGE_PYTHON } code_language;
struct export_job;

/* What an export says of a scheme beside its arrays. */
typedef struct description {
    text summary; /* short lines for a comment, with no text of the user's */
    size_t order, embedded_order, dense_order;
    struct fact {
        const char *name;
        size_t value;
    } facts[MOST_FACTS]; /* whole numbers, such as the stages; the first without a name ends them */
    /* May be NULL. Writes functions after the arrays: in Fortran from `contains` on. */
    void (*write_code)(text *out, const struct export_job *job, code_language language);
} description;

/* A stencil's action on the wave exp(i kh x / h). */
typedef struct wave_response {
    double complex ratio; /* to the exact derivative's */
    double noise;         /* the rounding error in that */
} wave_response;

/* What `check --plot` draws. A time stepper sets `is_stable`, and a scheme in space `respond`. */
typedef struct portrait {
    bool (*is_stable)(void *state, double complex z); /* for y' = lambda y, with z = h lambda */
    wave_response (*respond)(const void *state, double kh);
    size_t derivative; /* of a scheme in space */
    bool in_time;      /* the wave is an oscillation, and kh stands for omega h */
    void *state;       /* released with free */
} portrait;

struct export_format;

struct family {
    const char *kind; /* its name in JSON */
    const char *noun; /* for messages: "a tableau" */
    const char *unit; /* of its size: "stage" */
    const array_spec *arrays;
    size_t array_count;
    /* Other ways to give a scheme, such as "2N", ending with NULL; may be NULL. JSON states one under the key
     * "form", in the object of that form's arrays. `validate` may change scheme->form. */
    const char *const *forms;
    const struct export_format *const *formats; /* those that can hold it, ending with NULL */
    bool rounded_by_rows; /* a row's last digits may have been moved, to make it add up exactly */

    /* Whether a draft is of this family, in the draft's form. Its arrays may have any lengths. */
    recognition (*recognise)(const draft *d);
    /* Refuses a draft whose arrays do not make a scheme. `scheme` arrives with the draft's lists, and leaves
     * with its matrices and whatever follows from them. */
    evs_status (*validate)(const draft *d, evs_scheme *scheme);
    size_t (*size)(const evs_scheme *scheme);
    /* Finds the orders, and lists the properties and warnings. */
    completed (*analyse)(const evs_scheme *scheme, const rounding *r, analysis *found);
    /* Adds the suspects to a finished analysis. */
    completed (*find_typos)(const evs_scheme *scheme, const rounding *r, analysis *found);
    /* Lays the scheme out for people. */
    void (*print)(text *out, const evs_scheme *scheme);
    /* Describes the result's scheme for an export, and adds any doubts about it to the result. */
    completed (*describe)(evs_result *result, description *out);
    completed (*portray)(const evs_scheme *scheme, portrait *out);

    /* May be NULL. Rewrites what people give in another convention, before an analysis or an export. Returns
     * a sentence that says so, or NULL if nothing changed. */
    const char *(*normalise)(evs_scheme *scheme);
    /* For a scheme in one of the `forms`: works out its plain arrays anew, after an entry has changed. Their
     * digits then set no tolerance. May be NULL. */
    completed (*derive)(evs_scheme *scheme);
    /* May be NULL. What a scheme in space stands for as a --spectrum. `out` arrives as zeros, and the caller
     * frees its parts in any case. A refusal goes on from the scheme's name: "is of derivative 3, but ...".
     */
    evs_status (*spectrum)(const evs_scheme *scheme, eigenvalues *out, evs_error *error);
    /* May be NULL. How a time stepper amplifies, once `analyse` has filled `found`. */
    completed (*amplify)(const evs_scheme *scheme, const rounding *r, const analysis *found,
                         amplification *out);
};

/* A family's header declares its operations with the first of these, and its table is filled by the second,
 * so that leaving one out does not build. */
#define DECLARE_OPERATIONS(prefix)                                                                           \
    recognition prefix##_recognise(const draft *d);                                                          \
    evs_status prefix##_validate(const draft *d, evs_scheme *scheme);                                        \
    size_t prefix##_size(const evs_scheme *scheme);                                                          \
    completed prefix##_analyse(const evs_scheme *scheme, const rounding *r, analysis *found);                \
    completed prefix##_find_typos(const evs_scheme *scheme, const rounding *r, analysis *found);             \
    void prefix##_print(text *out, const evs_scheme *scheme);                                                \
    completed prefix##_describe(evs_result *result, description *out);                                       \
    completed prefix##_portray(const evs_scheme *scheme, portrait *out)

#define OPERATIONS(prefix)                                                                                   \
    .recognise = prefix##_recognise, .validate = prefix##_validate, .size = prefix##_size,                   \
    .analyse = prefix##_analyse, .find_typos = prefix##_find_typos, .print = prefix##_print,                 \
    .describe = prefix##_describe, .portray = prefix##_portray

/* Every family, ending with NULL: the table of src/families/table.c. */
extern const family *const families[];

/* These return NULL if there is none of that name. */
const family *family_of_kind(const char *kind);
const array_spec *family_array(const family *f, const char *name);
const array_spec *family_array_in(const family *f, const char *form, const char *name);

/* Whether a scheme in that form, which is NULL for the plain one, can have the array. */
bool array_in_form(const array_spec *spec, const char *form);

/* The array's name with an underscore for its dot. Returns `out`. */
const char *array_identifier(const array_spec *spec, char out[LABEL_BYTES]);

/* Adds every kind and form, as in: "rk", "2N", "fd" or "ab". */
void family_list_kinds(text *out);

#endif

/* From the arrays of a file to a pair. Labels may name their half, as Ae and bi do. Or one half has a mark
 * and the other none: Ascher, Ruuth and Spiteri put a hat on the explicit half, Pareschi and Russo a tilde,
 * and PETSc a t on the implicit one. So the matrices tell which is which. */
#include "families/runge_kutta/imex/imex.h"
#include "formats/read/ascii.h"

/* NULL if the file lacks it. */
static const draft_array *given(const draft *d, imex_group group, size_t part) {
    const draft_array *array = draft_find(d, imex_family.arrays[imex_index(group, part)].name);
    return array->row_count ? array : NULL;
}

recognition imex_recognise(const draft *d) {
    size_t matrices = 0;
    for (imex_group group = 0; group < IMEX_GROUPS; group++)
        matrices += given(d, group, RK_A) != NULL;
    if (matrices >= IMEX_HALVES)
        return CERTAIN;
    return matrices && (given(d, IMEX_EXPLICIT, RK_B) || given(d, IMEX_IMPLICIT, RK_B)) ? POSSIBLE
                                                                                        : NOT_RECOGNISED;
}

/* The file's arrays for each half; NULL where it has none. */
typedef struct assignment {
    const draft_array *of[IMEX_HALVES][IMEX_PARTS];
    bool by_marks; /* the halves may yet change places */
} assignment;

static void offer(assignment *a, imex_group half, size_t part, const draft_array *array) {
    if (!a->of[half][part])
        a->of[half][part] = array;
}

static void assign_marked(const draft *d, assignment *a, evs_scheme *pair) {
    const imex_group marked = a->of[IMEX_IMPLICIT][RK_A] ? IMEX_EXPLICIT : IMEX_IMPLICIT;
    const imex_group plain = marked == IMEX_EXPLICIT ? IMEX_IMPLICIT : IMEX_EXPLICIT;
    a->by_marks = !a->of[plain][RK_A];
    for (size_t part = 0; part < IMEX_PARTS; part++)
        offer(a, marked, part, given(d, IMEX_MARKED, part));
    const draft_array *hatted = given(d, IMEX_PLAIN, RK_BHAT);
    const char *matrix = a->of[marked][RK_A]->label;
    const bool hat_with_hat = hatted && !a->of[marked][RK_B] && word_in(matrix, strlen(matrix), " ahat ") &&
                              word_in(hatted->label, strlen(hatted->label), " bhat bh ");
    if (hat_with_hat)
        scheme_remark(pair, "bhat was read as the weights of Ahat, and not as embedded weights.");
    offer(a, marked, RK_B, hat_with_hat ? hatted : given(d, IMEX_PLAIN, RK_B));
    for (size_t part = 0; part < IMEX_PARTS; part++)
        if (part != RK_BHAT || !hat_with_hat)
            offer(a, plain, part, given(d, IMEX_PLAIN, part));
}

static void assign_plain(const draft *d, assignment *a) {
    for (imex_group half = 0; half < IMEX_HALVES; half++) {
        for (size_t part = 0; part < IMEX_PARTS; part++)
            offer(a, half, part, given(d, IMEX_PLAIN, part));
        offer(a, half, RK_BHAT, given(d, IMEX_MARKED, RK_B)); /* btilde, with no Atilde */
    }
}

static bool is_assigned(const assignment *a, const draft_array *array) {
    for (size_t part = 0; part < IMEX_PARTS; part++)
        if (a->of[IMEX_EXPLICIT][part] == array || a->of[IMEX_IMPLICIT][part] == array)
            return true;
    return false;
}

static evs_status assign(const draft *d, assignment *a, evs_scheme *pair) {
    for (imex_group half = 0; half < IMEX_HALVES; half++)
        for (size_t part = 0; part < IMEX_PARTS; part++)
            a->of[half][part] = given(d, half, part);
    if (given(d, IMEX_MARKED, RK_A))
        assign_marked(d, a, pair);
    else
        assign_plain(d, a);
    const draft_array **first = a->of[IMEX_EXPLICIT], **second = a->of[IMEX_IMPLICIT];
    if (!first[RK_A] || !second[RK_A] || first[RK_A] == second[RK_A])
        return REFUSE_AT(d->from, 0, "an IMEX pair needs two matrices, such as Ae and Ai");
    if (!first[RK_B] || !second[RK_B])
        return REFUSE_AT(d->from, 0,
                         "the weights of %s are missing: give be and bi, or one b for both halves",
                         (first[RK_B] ? second : first)[RK_A]->label);
    for (const draft_array *array = d->arrays; array < d->arrays + d->count; array++)
        if (!is_assigned(a, array))
            return REFUSE_AT(d->from, array->line, "%s belongs to neither half of the IMEX pair, %s or %s",
                             array->label, first[RK_A]->label, second[RK_A]->label);
    if (!first[RK_BHAT] != !second[RK_BHAT]) {
        first[RK_BHAT] = second[RK_BHAT] = first[RK_BHAT] ? first[RK_BHAT] : second[RK_BHAT];
        scheme_remark(pair, "Only one half has embedded weights, so they were taken for both.");
    }
    return EVS_OK;
}

/* A half is read as any tableau is. */
static evs_status read_half(const draft *d, const draft_array *const arrays[IMEX_PARTS],
                            evs_scheme **tableau) {
    draft_array borrowed[IMEX_PARTS];
    draft half = {.from = d->from, .family = &tableau_family, .stated = true, .arrays = borrowed};
    for (size_t part = 0; part < IMEX_PARTS; part++)
        if (arrays[part]) {
            borrowed[half.count] = *arrays[part];
            borrowed[half.count++].name = tableau_family.arrays[part].name;
        }
    const evs_status status = draft_finish(&half, tableau);
    if (status == EVS_BAD_INPUT) {
        const evs_error cause = *d->from->error;
        error_format(d->from->error, "%s (in the half with %s)", cause.message, arrays[RK_A]->label);
    }
    return status;
}

static evs_status check_explicit(const draft *d, const assignment *a, evs_scheme *const halves[IMEX_HALVES]) {
    const draft_array *matrix = a->of[IMEX_EXPLICIT][RK_A];
    const evs_scheme *tableau = halves[IMEX_EXPLICIT];
    const size_t stages = tableau_stages(tableau);
    for (size_t i = 0; i < stages; i++)
        for (size_t j = i; j < stages; j++) {
            const number *entry = tableau_entry(tableau, i, j);
            if (!number_is_zero(entry) || entry->illegible)
                return REFUSE_AT(
                    d->from, entry->origin.line, "%s is not explicit: its entry [%zu,%zu] must be 0%s",
                    matrix->label, i + 1, j + 1,
                    tableau_is_explicit(halves[IMEX_IMPLICIT]) ? "; are the halves swapped?" : "");
        }
    return EVS_OK;
}

/* Ascher, Ruuth and Spiteri leave out the first stage of the implicit half, which is all zeros. */
static completed copy_padded(numbers *to, const numbers *from, size_t stages) {
    const size_t width = from->columns ? from->columns : from->count, padding = stages - width;
    if (!numbers_resize(to, 0) || !from->count)
        return true;
    if (!(from->columns ? numbers_make_matrix(to, stages, stages) : numbers_resize(to, stages)))
        return false;
    for (size_t k = 0; k < from->count; k++)
        number_set(&to->at[(from->columns ? k / width + padding : 0) * stages + k % width + padding],
                   &from->at[k]);
    return true;
}

static completed fill(evs_scheme *pair, const assignment *a, evs_scheme *const halves[IMEX_HALVES]) {
    const size_t stages = tableau_stages(halves[IMEX_EXPLICIT]);
    for (size_t part = 0; part < IMEX_PARTS; part++) {
        const bool shared =
            a->of[IMEX_EXPLICIT][part] && a->of[IMEX_EXPLICIT][part] == a->of[IMEX_IMPLICIT][part];
        numbers_free(&pair->array[imex_index(IMEX_PLAIN, part)]);
        numbers_free(&pair->array[imex_index(IMEX_MARKED, part)]);
        if (shared &&
            !numbers_copy(&pair->array[imex_index(IMEX_PLAIN, part)], &halves[IMEX_EXPLICIT]->array[part]))
            return false;
        for (imex_group half = 0; half < IMEX_HALVES; half++) {
            numbers *own = &pair->array[imex_index(half, part)];
            if (!copy_padded(own, &halves[half]->array[part], stages))
                return false;
            for (size_t i = 0; shared && i < stages; i++)
                own->at[i].illegible = false; /* it is recovered where it was typed */
        }
    }
    return true;
}

static evs_status join(const draft *d, assignment *a, evs_scheme *halves[IMEX_HALVES], evs_scheme *pair) {
    for (imex_group half = 0; half < IMEX_HALVES; half++)
        TRY(read_half(d, a->of[half], &halves[half]));
    if (a->by_marks && !tableau_is_explicit(halves[0]) && tableau_is_explicit(halves[1])) {
        const assignment before = *a;
        memcpy(a->of[0], before.of[1], sizeof a->of[0]);
        memcpy(a->of[1], before.of[0], sizeof a->of[1]);
        evs_scheme *moved = halves[0];
        halves[0] = halves[1];
        halves[1] = moved;
    }
    TRY(check_explicit(d, a, halves));
    /* RK-Opt gives an embedded method a matrix Ahat of its own. */
    if (a->by_marks && !d->stated && tableau_is_explicit(halves[IMEX_IMPLICIT]))
        return REFUSE_AT(d->from, 0,
                         "both matrices are explicit: if they are an additive pair, say --kind imex");
    const size_t stages = tableau_stages(halves[IMEX_EXPLICIT]),
                 others = tableau_stages(halves[IMEX_IMPLICIT]);
    const bool unpadded = others + 1 == stages && a->of[IMEX_EXPLICIT][RK_B]->rows->values.count == stages;
    if (others != stages && !unpadded)
        return REFUSE_AT(d->from, a->of[IMEX_IMPLICIT][RK_B]->line,
                         "the explicit half has %zu stages, but the implicit half has %zu", stages, others);
    for (imex_group half = 0; half < IMEX_HALVES; half++) {
        const text *doubts = &halves[half]->passed_over;
        if (doubts->length && !strstr(text_string(&pair->passed_over), doubts->data))
            scheme_remark(pair, "%s", doubts->data);
    }
    if (unpadded)
        scheme_remark(pair, "The implicit half has one stage fewer, so zeros were put in as its first.");
    return fill(pair, a, halves) && !pair->passed_over.failed ? EVS_OK : OUT_OF_MEMORY(d->from->error);
}

evs_status imex_validate(const draft *d, evs_scheme *pair) {
    assignment a = {0};
    TRY(assign(d, &a, pair));
    evs_scheme *halves[IMEX_HALVES] = {0};
    const evs_status status = join(d, &a, halves, pair);
    evs_scheme_free(halves[IMEX_EXPLICIT]);
    evs_scheme_free(halves[IMEX_IMPLICIT]);
    return status;
}

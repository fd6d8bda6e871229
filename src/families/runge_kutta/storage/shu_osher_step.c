/* The stages of a Shu-Osher method in few registers. The array u holds the current stage. What a later stage
 * needs of it, and of its slope, is added at once to a register for that later stage, so neither is kept. The
 * start of the step is the exception: many stages take a share of it, so it is kept until all have had
 * theirs. That gives SSPRK(10,4) the two registers of Ketcheson (2008), and SSPRK(5,4) three. */
#include "families/runge_kutta/storage/export.h"

#include "base/bounds.h"

/* Registers from 0 on are work arrays. */
enum { SLOPE = 0, STAGE = MAX_CHECK_STAGES + 2, NONE };

typedef struct writer {
    text *out;
    code_language language;
    const numbers *alpha, *beta;
    size_t stages;
    size_t start;                  /* the register that holds u_0, or NONE */
    size_t sums[MAX_CHECK_STAGES]; /* that of each row's sum so far, or NONE */
    bool in_use[STAGE];
    size_t work_arrays;
} writer;

static bool has(const numbers *matrix, size_t row, size_t column) {
    return !number_is_zero(&numbers_row(matrix, row)[column]);
}

/* Whether the row's sum changes at this stage. */
static bool is_touched(const writer *w, size_t row, size_t stage) {
    return row == stage || has(w->beta, row, stage) || (stage && has(w->alpha, row, stage));
}

static void add_register(const writer *w, size_t r) {
    if (r == STAGE)
        text_add(w->out, w->language == LANGUAGE_FORTRAN ? "u(j)" : "u[j]");
    else if (w->language == LANGUAGE_C)
        text_printf(w->out, "work[%zu * n + j]", r);
    else if (w->language == LANGUAGE_FORTRAN)
        text_printf(w->out, "work(j, %zu)", r + 1);
    else
        text_printf(w->out, "work[%zu][j]", r);
}

static void add_term(const writer *w, size_t *terms, const char *name, size_t row, size_t column, size_t r) {
    text_add(w->out, (*terms)++ ? " + " : "");
    if (w->language == LANGUAGE_FORTRAN)
        text_printf(w->out, "%s(%zu, %zu) * ", name, row + 1, column + 1);
    else
        text_printf(w->out, "%s[%zu][%zu] * ", name, row, column);
    add_register(w, r);
}

static void add_sum(const writer *w, size_t row, size_t stage) {
    size_t terms = 0;
    if (w->sums[row] != NONE) {
        /* A bare slice would be a view of a register that is about to change. */
        text_add(w->out, w->language == LANGUAGE_PYTHON ? "+" : "");
        add_register(w, w->sums[row]);
        terms++;
    } else if (has(w->alpha, row, 0)) {
        add_term(w, &terms, "alpha", row, 0, w->start);
    }
    if (stage && has(w->alpha, row, stage))
        add_term(w, &terms, "alpha", row, stage, STAGE);
    if (has(w->beta, row, stage))
        add_term(w, &terms, "h * beta", row, stage, SLOPE);
    text_add(w->out, terms ? "" : "0");
}

static void start_line(const writer *w) {
    text_repeat(w->out, ' ', w->language == LANGUAGE_FORTRAN ? 6 : 8);
}

static void end_line(const writer *w) {
    text_add(w->out, w->language == LANGUAGE_C ? ";\n" : "\n");
}

static void add_temporary(const writer *w, size_t index) {
    if (w->language == LANGUAGE_C)
        text_printf(w->out, "x%zu", index);
    else
        text_printf(w->out, w->language == LANGUAGE_FORTRAN ? "x(%zu)" : "x[%zu]", index);
}

static void start_store(const writer *w, size_t r) {
    start_line(w);
    add_register(w, r);
    text_add(w->out, " = ");
}

static size_t take_register(writer *w) {
    size_t r = SLOPE + 1;
    while (w->in_use[r])
        r++;
    w->in_use[r] = true;
    w->work_arrays = r < w->work_arrays ? w->work_arrays : r + 1;
    return r;
}

/* Frees the registers that this stage reads for the last time, and keeps u_0 if it is still needed. */
static void release_registers(writer *w, size_t stage) {
    if (w->sums[stage] != NONE)
        w->in_use[w->sums[stage]] = false;
    bool needed = false;
    for (size_t row = stage + 1; row < w->stages; row++)
        needed |= has(w->alpha, row, 0) && w->sums[row] == NONE && !is_touched(w, row, stage);
    if (needed && w->start == STAGE) {
        w->start = take_register(w);
        start_store(w, w->start);
        add_register(w, STAGE);
        end_line(w);
    } else if (!needed) {
        if (w->start < STAGE)
            w->in_use[w->start] = false;
        w->start = NONE;
    }
}

static void open_stage(const writer *w, size_t stage) {
    if (w->language == LANGUAGE_C)
        text_printf(w->out,
                    "    slope(t + c[%zu] * h, u, work, user);\n    for (size_t j = 0; j < n; j++) {\n",
                    stage);
    else if (w->language == LANGUAGE_FORTRAN)
        text_printf(w->out, "    call slope(t + c(%zu) * h, u, work(:, 1))\n    do j = 1, ubound(u, 1)\n",
                    stage + 1);
    else
        text_printf(w->out, "    slope(t + c[%zu] * h, u, work[0])\n    for j in blocks:\n", stage);
}

/* All sums are read before any is stored, so a register can pass to another in the same loop. */
static void write_stage(writer *w, size_t stage) {
    open_stage(w, stage);
    for (size_t row = stage, count = 0; row < w->stages; row++) {
        if (!is_touched(w, row, stage))
            continue;
        start_line(w);
        text_add(w->out, w->language == LANGUAGE_C ? "const double " : "");
        add_temporary(w, count++);
        text_add(w->out, " = ");
        add_sum(w, row, stage);
        end_line(w);
    }
    release_registers(w, stage);
    for (size_t row = stage, count = 0; row < w->stages; row++) {
        if (!is_touched(w, row, stage))
            continue;
        if (row > stage && w->sums[row] == NONE)
            w->sums[row] = take_register(w);
        start_store(w, row > stage ? w->sums[row] : STAGE);
        add_temporary(w, count++);
        end_line(w);
    }
    if (w->language != LANGUAGE_PYTHON)
        text_add(w->out, w->language == LANGUAGE_C ? "    }\n" : "    end do\n");
}

size_t shu_osher_write_stages(text *out, const evs_scheme *scheme, code_language language) {
    writer w = {.out = out,
                .language = language,
                .alpha = &scheme->array[RK_SHU_OSHER_ALPHA],
                .beta = &scheme->array[RK_SHU_OSHER_BETA],
                .stages = storage_stages(scheme),
                .start = STAGE,
                .work_arrays = 1};
    for (size_t row = 0; row < w.stages; row++)
        w.sums[row] = NONE;
    for (size_t stage = 0; stage < w.stages; stage++)
        write_stage(&w, stage);
    return w.work_arrays;
}

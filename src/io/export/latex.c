/* An array for math mode, with all digits. It needs no package. */
#include "io/export/format.h"
#include "io/export/literals.h"

#include <stdlib.h>
#include <string.h>

static void add_number(text *out, const number *n) {
    text plain = {0};
    number_format(&plain, n);
    const bool negative = text_string(&plain)[0] == '-';
    const char *digits = text_string(&plain) + negative;
    const int head = (int)strcspn(digits, "/e");
    text_add(out, negative ? "-" : "");
    if (digits[head] == '/')
        text_printf(out, "\\frac{%.*s}{%s}", head, digits, digits + head + 1);
    else if (digits[head] == 'e')
        text_printf(out, "%.*s \\times 10^{%ld}", head, digits, strtol(digits + head + 1, NULL, 10));
    else
        text_add(out, digits);
    out->failed |= plain.failed;
    text_free(&plain);
}

static void add_cells(text *out, const number *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        text_add(out, " & ");
        add_number(out, &values[i]);
    }
    text_add(out, " \\\\\n");
}

static void add_row(text *out, const char *label, const numbers *values) {
    if (!values->count)
        return;
    text_add(out, label);
    add_cells(out, values->at, values->count);
}

static void begin_array(text *out, size_t columns) {
    text_add(out, "\\[\n\\begin{array}{c|");
    text_repeat(out, 'c', columns);
    text_add(out, "}\n");
}

static void write_latex(text *out, const export_job *job) {
    const evs_scheme *scheme = job->scheme;
    const size_t stages = scheme->b.count;
    literal_comment(out, "% ", job->summary);
    if (scheme->kind == SCHEME_RK) {
        begin_array(out, stages);
        for (size_t i = 0; i < stages; i++) {
            add_number(out, &scheme->c.at[i]);
            add_cells(out, &scheme->a.at[i * stages], i);
        }
        text_add(out, "\\hline\n");
        add_row(out, "", &scheme->b);
        add_row(out, "", &scheme->bhat);
    } else {
        const size_t left = scheme->lhs_weights.count;
        begin_array(out, scheme->weights.count > left ? scheme->weights.count : left);
        if (scheme->kind == SCHEME_FD)
            text_printf(out, "\\mathrm{derivative} & %zu \\\\\n", scheme->derivative);
        else
            text_add(out, "\\mathrm{kind} & \\mathrm{ab} \\\\\n");
        add_row(out, "\\mathrm{offsets}", &scheme->offsets);
        add_row(out, "\\mathrm{weights}", &scheme->weights);
        add_row(out, "\\mathrm{lhs\\_offsets}", &scheme->lhs_offsets);
        add_row(out, "\\mathrm{lhs\\_weights}", &scheme->lhs_weights);
    }
    text_add(out, "\\end{array}\n\\]\n");
}

const export_format latex_format = {"latex", HOLDS_ALL, .write = write_latex};

#include "cli/help.h"

#include "base/bounds.h"

#include <stdio.h>

static void add_row(text *out, const char *name, const char *value, const char *words) {
    char term[48], lead[64];
    snprintf(term, sizeof term, "%s %s", name, value ? value : "");
    snprintf(lead, sizeof lead, "  %-21s ", term);
    text_add_paragraph(out, lead, words);
}

void help_add_meaning(text *out, const option *row) {
    text_add(out, row->help);
    if (row->kind == OPTION_COUNT && row->max < INT64_MAX) {
        text_add(out, " [");
        option_add_range(row, out);
        text_add(out, "]");
    }
}

static void add_option(text *out, const option *row) {
    text words = {0};
    help_add_meaning(&words, row);
    add_row(out, row->name, row->value, text_string(&words));
    out->failed |= words.failed;
    text_free(&words);
}

static void add_example(text *out, const command *chosen, const example *shown) {
    text_printf(out, "  evoscheme %s %s\n", chosen->name, shown->arguments);
    text_add_paragraph(out, "      ", shown->purpose);
}

void help_add_limits(text *out) {
    static const struct {
        const char *name;
        uint64_t min, max;
    } limits[] = {
        {"population", MIN_POPULATION, MAX_POPULATION},
        {"training points", 0, MAX_POINTS},
        {"stencil offsets", 0, MAX_OFFSETS},
        {"Adams-Bashforth steps", 0, MAX_AB_STEPS},
        {"Runge-Kutta order", 0, MAX_SEARCH_ORDER},
        {"Runge-Kutta stages", 0, MAX_SEARCH_STAGES},
    };
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        text_printf(out, "  %-21s ", limits[i].name);
        if (limits[i].min)
            text_add_count(out, limits[i].min);
        text_add(out, limits[i].min ? " to " : "up to ");
        text_add_count(out, limits[i].max);
        text_add(out, "\n");
    }
    text_add(out, "  A request that would not fit in memory is refused before it starts.\n");
}

const char help_exit_codes[] =
    "0 done; 1 the goal was not met; 2 bad options or input; 3 a file could not be written, "
    "or memory ran out; 128 + signal interrupted, with the best so far printed and written.";

static void add_footer(text *out) {
    text_add(out, "\nLimits:\n");
    help_add_limits(out);
    text_add(out, "\n");
    text_add_paragraph(out, "Exit codes: ", help_exit_codes);
}

void help_add_overview(text *out, const char *family) {
    text_add(out, "evoscheme designs numerical schemes by Differential Evolution.\n\n"
                  "Usage: evoscheme COMMAND [OPTIONS]\n"
                  "       evoscheme COMMAND --help\n"
                  "       evoscheme --version\n\nCommands:\n");
    for (const command *const *each = commands; *each; each++)
        if (command_in_family(*each, family))
            add_row(out, (*each)->name, NULL, (*each)->summary);
    text_add(out, "\nExamples:\n");
    for (const command *const *each = commands; *each; each++)
        if (command_in_family(*each, family))
            add_example(out, *each, (*each)->examples);
    add_footer(out);
}

void help_add_command(text *out, const command *chosen) {
    text_printf(out, "Usage: evoscheme %s %s\n\n", chosen->name, chosen->usage);
    text_add_paragraph(out, "", chosen->description);
    text_add(out, "\nExamples:\n");
    for (const example *shown = chosen->examples; shown->arguments; shown++)
        add_example(out, chosen, shown);
    for (const option_group *const *group = chosen->groups; *group; group++) {
        text_printf(out, "\n%s:\n", (*group)->title);
        for (const option *row = (*group)->options; row->name; row++)
            add_option(out, row);
    }
    add_footer(out);
}

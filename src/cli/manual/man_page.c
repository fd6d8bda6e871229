#include "cli/help.h"
#include "cli/manual/manual.h"

#include <string.h>

/* Keeps roff from obeying the words, and from prettifying characters that readers paste into a shell. */
static void add_words(text *out, const char *words) {
    static const char special[] = "\\-'`^~\"";
    static const char *const escapes[] = {"\\e", "\\-", "\\(aq", "\\(ga", "\\(ha", "\\(ti", "\\(dq"};
    for (const char *at = words; *at; at++) {
        const char *found = strchr(special, *at);
        if (*at == '.' && (at == words || at[-1] == '\n'))
            text_add(out, "\\&");
        if (found)
            text_add(out, escapes[found - special]);
        else
            text_add_bytes(out, at, 1);
    }
}

static void add_line(text *out, const char *requests, const char *words) {
    text_add(out, requests);
    add_words(out, words);
    text_add(out, "\n");
}

static void add_and_free(text *out, text *words) {
    add_words(out, text_string(words));
    out->failed |= words->failed;
    text_free(words);
}

static void add_option(text *out, const option *row) {
    text_add(out, ".TP\n\\fB");
    add_words(out, row->name);
    if (row->value) {
        text_add(out, " \\fI");
        add_words(out, row->value);
    }
    text_add(out, "\\fR\n");
    text meaning = {0};
    help_add_meaning(&meaning, row);
    add_and_free(out, &meaning);
    text_add(out, "\n");
}

static void add_invocation(text *out, const command *shown, const char *arguments) {
    text_printf(out, "\\fBevoscheme %s\\fR", shown->name);
    add_line(out, *arguments ? " " : "", arguments);
}

static void add_command(text *out, const command *shown) {
    text_printf(out, ".SS evoscheme %s\n", shown->name);
    add_line(out, "", shown->description);
    for (const option_group *const *group = shown->groups; *group; group++) {
        add_line(out, ".PP\n", (*group)->title);
        text_add(out, ".RS 2\n");
        for (const option *row = (*group)->options; row->name; row++)
            add_option(out, row);
        text_add(out, ".RE\n");
    }
    text_add(out, ".PP\nExamples\n.RS 2\n");
    for (const example *each = shown->examples; each->arguments; each++) {
        text_add(out, ".TP\n");
        add_invocation(out, shown, each->arguments);
        add_line(out, "", each->purpose);
    }
    text_add(out, ".RE\n");
}

void manual_add_man_page(text *out) {
    text_printf(out, ".TH EVOSCHEME 1 \"\" \"evoscheme %s\" \"User Commands\"\n.nh\n.ad l\n", evs_version());
    text_add(out, ".SH NAME\nevoscheme \\- design and check numerical schemes\n.SH SYNOPSIS\n");
    for (const command *const *each = commands; *each; each++) {
        text_add(out, ".TP\n");
        add_invocation(out, *each, (*each)->usage);
        add_line(out, "", (*each)->summary);
    }
    text_add(out, ".TP\n\\fBevoscheme \\-\\-version\\fR\nprint the version\n.SH COMMANDS\n");
    for (const command *const *each = commands; *each; each++)
        add_command(out, *each);

    text limits = {0};
    help_add_limits(&limits);
    text_add(out, ".SH LIMITS\n.nf\n");
    add_and_free(out, &limits);
    add_line(out, ".fi\n.SH EXIT STATUS\n", help_exit_codes);
    add_line(out, ".SH SEE ALSO\n",
             "The full manual starts at README.md, in share/doc/evoscheme under the installation's prefix.");
}

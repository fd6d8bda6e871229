/* What to offer is read from the help's own words: a value called FILE is a file, and one called DIR a
 * folder. */
#include "cli/manual/manual.h"
#include "formats/catalogue.h"

#include <string.h>

static bool takes(const option *row, const char *value) {
    return row->value && strncmp(row->value, value, strlen(value)) == 0;
}

static bool takes_schemes(const command *self) {
    return self->max_operands && strstr(self->usage, "FILE");
}

static void add_scheme_names(text *out) {
    json_t *entries = catalogue_entries();
    out->failed |= !entries;
    for (size_t i = 0; i < json_array_size(entries); i++)
        text_printf(out, "%s ", json_string_value(json_object_get(json_array_get(entries, i), "name")));
    json_decref(entries);
}

/* The built-in schemes, or the choices that a usage such as "[all | training] [OPTIONS]" starts with. */
static void add_operand_words(text *out, const command *self) {
    if (takes_schemes(self))
        add_scheme_names(out);
    else if (self->max_operands && self->usage[0] == '[')
        for (const char *at = self->usage + 1; *at && *at != ']'; at++)
            text_add_bytes(out, *at == '|' ? " " : at, 1);
}

static int first_word_length(const command *self) {
    return (int)strcspn(self->name, " ");
}

/* Both shells match "FIRST SECOND " against these patterns. A family's members follow one another. */
static void add_branches(text *out, void (*add_command)(text *, const command *), const char *before_members,
                         const char *after_members) {
    for (const command *const *each = commands; *each; each++) {
        text_printf(out, "    '%s '*)\n", (*each)->name);
        add_command(out, *each);
        text_add(out, "        ;;\n");
    }
    for (const command *const *each = commands; *each;) {
        const char *family = (*each)->name;
        const int length = first_word_length(*each);
        if (!family[length]) {
            each++;
            continue;
        }
        text_printf(out, "    '%.*s ') %s", length, family, before_members);
        for (; *each && strncmp((*each)->name, family, (size_t)length + 1) == 0; each++)
            text_add(out, (*each)->name + length);
        text_printf(out, "%s ;;\n", after_members);
    }
    text_printf(out, "    ' ') %s --help --version", before_members);
    for (const command *const *each = commands; *each; each++)
        if (each == commands ||
            strncmp(each[-1]->name, (*each)->name, (size_t)first_word_length(*each) + 1) != 0)
            text_printf(out, " %.*s", first_word_length(*each), (*each)->name);
    text_printf(out, "%s ;;\n    esac\n", after_members);
}

/* The options whose value's name starts with `value`, or all of them for NULL. */
static void add_bash_options(text *out, const command *self, const char *variable, const char *value) {
    text_printf(out, "        %s=' ", variable);
    const option *row;
    for (size_t i = 0; (row = command_option_at(self, i)); i++)
        if (!value || takes(row, value))
            text_printf(out, "%s ", row->name);
    text_add(out, "'\n");
}

static void add_bash_command(text *out, const command *self) {
    add_bash_options(out, self, "options", NULL);
    add_bash_options(out, self, "with_value", "");
    add_bash_options(out, self, "with_file", "FILE");
    add_bash_options(out, self, "with_folder", "DIR");
    text_printf(out, "        files=%s words='", takes_schemes(self) ? "-f" : "");
    add_operand_words(out, self);
    text_add(out, "'\n");
}

void manual_add_bash_completion(text *out) {
    text_add(out, "# shellcheck shell=bash\n"
                  "_evoscheme() {\n"
                  "    local current=$2 previous=$3 words='' files=''\n"
                  "    local options='' with_value='' with_file='' with_folder=''\n"
                  "    # Bash splits --out=FILE at the equals sign.\n"
                  "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
                  "    [[ $current == = ]] && current=''\n"
                  "    case \"${COMP_WORDS[*]:1:COMP_CWORD-1} \" in\n");
    add_branches(out, add_bash_command, "words='", "'");
    text_add(out, "    if [[ $with_value == *\" $previous \"* ]]; then\n"
                  "        words='' files=''\n"
                  "        [[ $with_file == *\" $previous \"* ]] && files=-f\n"
                  "        [[ $with_folder == *\" $previous \"* ]] && files=-d\n"
                  "    elif [[ $options && ($current == -* || ! $words) ]]; then\n"
                  "        words=$options files=''\n"
                  "    fi\n"
                  "    [[ $files ]] && compopt -o filenames 2>/dev/null\n"
                  "    mapfile -t COMPREPLY < <(compgen ${files:+\"$files\"} -W \"$words\" -- \"$current\")\n"
                  "}\n"
                  "complete -F _evoscheme evoscheme\n");
}

/* Words inside a single-quoted specification of _arguments. */
static void add_zsh_words(text *out, const char *words) {
    for (; *words; words++) {
        if (strchr("[]:\\", *words))
            text_add(out, "\\");
        if (*words == '\'')
            text_add(out, "'\\'");
        text_add_bytes(out, words, 1);
    }
}

static void add_zsh_option(text *out, const command *self, const option *row) {
    text_add(out, " \\\n            '");
    if (row->one_of) {
        const option *rival;
        text_add(out, "(");
        for (size_t i = 0; (rival = command_option_at(self, i)); i++)
            if (rival->one_of == row->one_of)
                text_printf(out, "%s ", rival->name);
        text_add(out, ")");
    }
    text_printf(out, "%s%s[", row->name, row->value ? "=" : "");
    add_zsh_words(out, row->help);
    text_add(out, "]");
    if (row->value) {
        text_add(out, ":");
        add_zsh_words(out, row->value);
        text_add(out, takes(row, "FILE") ? ":_files" : takes(row, "DIR") ? ":_files -/" : ": ");
    }
    text_add(out, "'");
}

static void add_zsh_command(text *out, const command *self) {
    const int name_words = strchr(self->name, ' ') ? 2 : 1;
    text_printf(out, "        shift %d words\n        ((CURRENT -= %d))\n        _arguments -S", name_words,
                name_words);
    const option *row;
    for (size_t i = 0; (row = command_option_at(self, i)); i++)
        add_zsh_option(out, self, row);
    if (self->max_operands) {
        text_printf(out, " \\\n            '%s:operand:{%scompadd ", self->max_operands > 1 ? "*" : "",
                    takes_schemes(self) ? "_files; " : "");
        add_operand_words(out, self);
        text_add(out, "}'");
    }
    text_add(out, "\n");
}

void manual_add_zsh_completion(text *out) {
    text_add(out, "#compdef evoscheme\n"
                  "_evoscheme() {\n"
                  "    case \"${words[2,CURRENT-1]} \" in\n");
    add_branches(out, add_zsh_command, "compadd --", "");
    text_add(out, "}\n_evoscheme \"$@\"\n");
}

/* The commands' option tables as JSON, from which the package's functions follow. */
#include "cli/arguments.h"
#include "python/commands.h"
#include "scheme/result.h"

#include <string.h>

/* As for the completions, what a text stands for is read from the help's own words. */
static const char *what_text_takes(const option *row) {
    if (strcmp(row->value, "NAME=LIST") == 0)
        return "variations";
    if (strcmp(row->value, "LIST") == 0)
        return "numbers";
    if (strcmp(row->value, "DIR") == 0)
        return "path";
    if (strcmp(row->value, "FILE|NAME") == 0)
        return "scheme";
    if (strcmp(row->value, "SPECTRUM") == 0)
        return "spectrum";
    return strstr(row->value, "FILE") ? "data" : "text";
}

static const char *what_it_takes(const option *row) {
    switch (row->kind) {
    case OPTION_FLAG:
        return "flag";
    case OPTION_COUNT:
        return "count";
    case OPTION_POSITIVE:
    case OPTION_AMOUNT:
        return "real";
    case OPTION_OUTPUT:
        return strcmp(row->name, "--history") == 0 ? "history" : "path";
    case OPTION_TEXT:
        break;
    }
    return what_text_takes(row);
}

static void add_option(evs_result *result, json_t *options, const option *row) {
    char keyword[64];
    snprintf(keyword, sizeof keyword, "%s", row->name + strlen("--"));
    for (char *dash; (dash = strchr(keyword, '-'));)
        *dash = '_';
    json_t *entry =
        json_pack("{ss ss? ss ss sb}", "name", row->name, "value", row->value, "takes", what_it_takes(row),
                  "help", row->help, "required", row->required && !row->one_of);
    result->failed |= json_object_set_new(options, keyword, entry) != 0;
}

static void add_command(evs_result *result, const command *self, bool is_public) {
    json_t *options = json_object();
    const option *row;
    for (size_t i = 0; (row = command_option_at(self, i)); i++) {
        option seen = *row;
        seen.required &= !self->varies || row->repeats;
        if (strcmp(row->name, "--help") != 0 && strcmp(row->name, "--json") != 0)
            add_option(result, options, &seen);
    }
    result_set(result, "commands", self->name,
               json_pack("{sb ss? ss? so}", "public", is_public, "summary", self->summary, "description",
                         self->description, "options", options));
}

static evs_status run(const arguments *given, evs_error *error) {
    evs_result *result = result_new(NULL);
    for (const command *const *each = commands; result && *each; each++)
        add_command(result, *each, true);
    if (result)
        add_command(result, &minimize_command, false);
    return result_finish(result, EVS_OK, &given->binding->result, error);
}

const command tables_command = {.name = "tables", .groups = (const option_group *const[]){NULL}, .run = run};

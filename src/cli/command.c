#include "cli/command.h"

#include <string.h>

void option_add_range(const option *row, text *out) {
    text_add_count(out, row->min);
    text_add(out, " to ");
    text_add_count(out, row->max);
}

const option *command_option_at(const command *self, size_t index) {
    for (const option_group *const *group = self->groups; *group; group++)
        for (const option *row = (*group)->options; row->name; row++)
            if (index-- == 0)
                return row;
    return NULL;
}

const option *command_option_named(const command *self, const char *name, size_t length) {
    const option *row;
    for (size_t i = 0; (row = command_option_at(self, i)); i++)
        if (strlen(row->name) == length && strncmp(row->name, name, length) == 0)
            break;
    return row;
}

bool command_in_family(const command *self, const char *family) {
    size_t length = strcspn(self->name, " ");
    return !family || (strlen(family) == length && strncmp(self->name, family, length) == 0);
}

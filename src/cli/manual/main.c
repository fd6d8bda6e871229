/* Writes the man page and the completions into the current folder. */
#include "base/bounds.h"
#include "base/error.h"
#include "base/file.h"
#include "cli/manual/manual.h"

#include <stdio.h>

int main(void) {
    static const struct {
        const char *name;
        void (*add)(text *out);
    } files[] = {
        {"evoscheme.1", manual_add_man_page},
        {"evoscheme.bash", manual_add_bash_completion},
        {"_evoscheme", manual_add_zsh_completion},
    };
    evs_error error = {{0}};
    evs_status status = EVS_OK;
    for (size_t i = 0; i < COUNT_OF(files) && status == EVS_OK; i++) {
        text page = {0};
        files[i].add(&page);
        if (page.failed)
            status = OUT_OF_MEMORY(&error);
        else
            status = file_write(files[i].name, page.data, page.length, &error);
        text_free(&page);
    }
    if (status != EVS_OK)
        fprintf(stderr, "%s\n", error.message);
    return (int)status;
}

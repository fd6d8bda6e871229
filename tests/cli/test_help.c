#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <evoscheme/status.h>
#include <stdlib.h>
#include <string.h>

TestSuite(cli_help, .init = scratch_enter, .fini = scratch_leave);

static const char *const evolve_commands[] = {"evolve fd", "evolve ab", "evolve rk", NULL};

Test(cli_help, version) {
    program_run run = program_start("--version");
    program_expect(&run, 0, NULL);
    cr_expect_str_eq(run.out, "evoscheme " EVS_VERSION_STRING "\n");
    program_free(&run);
}

Test(cli_help, every_way_to_ask_gives_the_limits) {
    const char *const requests[] = {
        "--help", "-h", "help", "evolve --help", "help evolve rk", "evolve rk --stages 99 --help", NULL};
    for (const char *const *request = requests; *request; request++) {
        program_run run = program_start("%s", *request);
        program_expect(&run, 0, NULL);
        cr_expect(strstr(run.out, "evolve rk") && strstr(run.out, "10 to 1,000,000"), "%s", *request);
        cr_expect(!*run.err);
        program_free(&run);
    }
}

Test(cli_help, examples_run) {
    const char *const lead = "  evoscheme ";
    for (const char *const *name = evolve_commands; *name; name++) {
        program_run help = program_start("%s --help", *name);
        size_t examples = 0;
        char *rest;
        for (char *line = strtok_r(help.out, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
            cr_expect(strlen(line) <= 100, "too wide: %s", line);
            if (strncmp(line, lead, strlen(lead)) != 0)
                continue;
            program_run run = program_start("%s --max-generations 2", line + strlen(lead));
            program_expect(&run, 0, NULL);
            program_free(&run);
            examples++;
        }
        cr_expect(examples >= 2, "%s", *name);
        program_free(&help);
    }
}

Test(cli_help, the_manual_has_every_option) {
    char *manual = scratch_read(EVS_SOURCE_DIR "/docs/commands.md");
    for (const char *const *name = evolve_commands; *name; name++) {
        program_run help = program_start("%s --help", *name);
        size_t options = 0;
        char *rest;
        for (char *line = strtok_r(help.out, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
            if (strncmp(line, "  --", 4) != 0)
                continue;
            line[2 + strcspn(line + 2, " ")] = '\0';
            cr_expect(strstr(manual, line + 2), "docs/commands.md lacks %s", line + 2);
            options++;
        }
        cr_expect(options > 0);
        program_free(&help);
    }
    free(manual);
}

#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

TestSuite(cli_output, .init = scratch_enter, .fini = scratch_leave);

#define QUICK "evolve rk --stages 3 --runs 2 --max-generations 20"
/* Would take days, so a test that comes back shows that the search was cut short or never began. */
#define ENDLESS "evolve rk --stages 9 --runs 1000 --max-generations 1000000000 --stall 1000000000"

static void fill_stdout(void) {
    dup2(open("/dev/full", O_WRONLY), STDOUT_FILENO);
}

static void close_stdout(void) {
    close(STDOUT_FILENO);
}

static void break_stdout(void) {
    int ends[2];
    if (pipe(ends) == 0 && close(ends[0]) == 0)
        dup2(ends[1], STDOUT_FILENO);
    signal(SIGPIPE, SIG_DFL);
}

static void limit_file_size(void) {
    dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, 100});
}

/* A blocked signal survives exec, and arrives the moment the program is ready for it. */
static void leave_pending(int number) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    sigprocmask(SIG_BLOCK, &set, NULL);
    raise(number);
}

static void send_sigint(void) {
    leave_pending(SIGINT);
}

static void send_sigterm(void) {
    leave_pending(SIGTERM);
}

static void expect_result_file(const char *path) {
    json_t *document = json_load_file(path, 0, NULL);
    cr_expect(json_is_object(json_object_get(document, "scheme")), "%s holds no result", path);
    json_decref(document);
}

Test(cli_output, out_holds_what_json_prints) {
    program_run run = program_start(QUICK " --json --out result.json --history=history.csv");
    program_expect(&run, 0, NULL);
    cr_expect(scratch_holds("result.json", run.out));
    expect_result_file("result.json");
    cr_expect(!*run.err, "progress without a terminal: %s", run.err);
    char *history = scratch_read("history.csv");
    cr_expect(strstr(history, "generation"));
    cr_expect(scratch_entry_count() == 2);
    free(history);
    program_free(&run);
}

Test(cli_output, quiet_still_prints_the_table) {
    program_run run = program_start(QUICK " --quiet");
    program_expect(&run, 0, NULL);
    cr_expect(*run.out && *run.out != '{');
    program_free(&run);
}

Test(cli_output, out_may_be_a_redirected_stdout) {
    program_run run = program_start(QUICK " --json --out /dev/stdout");
    size_t half = strlen(run.out) / 2;
    cr_expect(half > 0 && strncmp(run.out, run.out + half, half) == 0, "not two copies: %s", run.out);
    program_free(&run);
}

Test(cli_output, unwritable_files_are_found_before_the_search) {
    const char *const requests[][2] = {{"--out missing/result.json", "'missing/result.json'"},
                                       {"--history missing/history.csv", "'missing/history.csv'"},
                                       {"--out .", "cannot write '.'"}};
    for (size_t i = 0; i < 3; i++) {
        program_run run = program_start(ENDLESS " %s", requests[i][0]);
        program_expect(&run, 3, requests[i][1]);
        cr_expect(!*run.out);
        program_free(&run);
    }
}

Test(cli_output, a_failed_stdout_is_exit_3_and_the_file_is_still_written) {
    void (*const faults[])(void) = {fill_stdout, close_stdout, break_stdout, NULL};
    const char *const search = QUICK " --out result.json";
    const char *const requests[] = {"--help", "--version", "evolve fd --help", search, NULL};
    for (size_t fault = 0; faults[fault]; fault++) {
        for (size_t request = 0; requests[request]; request++) {
            program_run run = program_start_prepared(faults[fault], requests[request]);
            program_expect(&run, 3, "cannot write to standard output");
            program_free(&run);
        }
        expect_result_file("result.json");
        unlink("result.json");
    }
}

Test(cli_output, a_failed_file_is_exit_3_and_the_rest_is_still_written) {
    program_run run = program_start(QUICK " --json --out /dev/full --history history.csv");
    program_expect(&run, 3, "cannot write '/dev/full'");
    cr_expect(strstr(run.out, "evoscheme/1"));
    cr_expect(access("history.csv", R_OK) == 0);
    program_free(&run);
}

Test(cli_output, a_write_that_fails_halfway_keeps_the_old_file) {
    scratch_write("result.json", "earlier");
    program_run run = program_start_prepared(limit_file_size, QUICK " --out result.json");
    program_expect(&run, 3, "cannot write 'result.json'");
    cr_expect(scratch_holds("result.json", "earlier"));
    cr_expect(scratch_entry_count() == 1);
    program_free(&run);
}

Test(cli_output, a_signal_prints_and_writes_the_best_so_far) {
    program_run run = program_start_prepared(send_sigint, ENDLESS " --json --out result.json");
    program_expect(&run, 128 + SIGINT, "best so far");
    cr_expect(strstr(run.out, "\"interrupted\""));
    cr_expect(scratch_holds("result.json", run.out));
    expect_result_file("result.json");
    program_free(&run);

    run = program_start_prepared(send_sigterm, ENDLESS " --quiet");
    program_expect(&run, 128 + SIGTERM, NULL);
    cr_expect(*run.out && !*run.err);
    program_free(&run);
}

static int terminal;

static void attach_terminal(void) {
    dup2(terminal, STDERR_FILENO);
}

/* Whether the program writes `words` to a terminal on standard error. */
static bool terminal_shows(const char *arguments, const char *words) {
    int screen = posix_openpt(O_RDWR | O_NOCTTY);
    cr_assert(screen >= 0 && grantpt(screen) == 0 && unlockpt(screen) == 0);
    terminal = open(ptsname(screen), O_WRONLY | O_NOCTTY);
    program_run run = program_start_prepared(attach_terminal, arguments);
    program_expect(&run, 0, NULL);
    program_free(&run);
    close(terminal);
    char shown[4096] = "";
    bool found = read(screen, shown, sizeof shown - 1) > 0 && strstr(shown, words);
    close(screen);
    return found;
}

Test(cli_output, progress_goes_to_a_terminal_unless_quiet) {
    cr_expect(terminal_shows(QUICK, "of 2 runs done"));
    cr_expect(!terminal_shows(QUICK " --quiet", "runs"));
}

Test(cli_output, an_input_is_never_overwritten) {
    const char *const samples = "0 0 1\n1 1 1\n2 2 1\n3 3 1\n4 4 1\n", *const scheme = "weights 3/2 -1/2\n";
    scratch_write("samples", samples);
    scratch_write("scheme", scheme);
    cr_assert(symlink("scheme", "link") == 0);
    const char *const commands[] = {"check rk4 scheme --out ./scheme", "check link --out scheme",
                                    "evolve fd --central 2 --samples samples --history samples",
                                    "evolve ab --steps 2 --samples samples --out samples"};
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        program_run run = program_start("%s", commands[i]);
        program_expect(&run, 2, "would overwrite the input");
        program_free(&run);
    }
    cr_expect(scratch_holds("samples", samples) && scratch_holds("scheme", scheme));
    json_decref(program_take_json(program_start("check rk4 --json --out rk4")));
}

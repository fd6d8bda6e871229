/* One search at a time on a checkpoint or in a study's folder. */
#include "base/bounds.h"
#include "base/lock.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <errno.h>
#include <evoscheme/evoscheme.h>
#include <glob.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

TestSuite(resume_lock, .init = scratch_enter, .fini = scratch_leave);

#define SEARCH "evolve rk --stages 2 --runs 1"
#define STUDY "study validation --runs 1 --max-generations 2"

static void expect_exit(program_run run, int exit_code, const char *message) {
    program_expect(&run, exit_code, message);
    program_free(&run);
}

static evs_status evolve_on_save(evs_progress_fn meanwhile, void *user) {
    const evs_rk_problem problem = {sizeof problem, .stages = 2};
    const evs_search search = {
        sizeof search,         .seed = 1,           .runs = 1, .threads = 1, .progress = meanwhile,
        .progress_user = user, .checkpoint = "save"};
    evs_result *result = NULL;
    const evs_status status = evs_evolve_rk(&problem, NULL, &search, &result, NULL);
    evs_result_free(result);
    return status;
}

static int contend_for_checkpoint(const evs_progress *progress, void *calls) {
    (void)progress;
    static const char *const spellings[] = {"save", "./save", "link", "here/here/save"};
    if (++*(int *)calls > 1)
        return 0;
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        expect_exit(program_start(SEARCH " --checkpoint %s", spellings[i]), 2, "in use by another search");
    expect_exit(program_start("design rk --order 4 --checkpoint save"), 2, "checkpoint 'save' is in use");
    cr_expect(evolve_on_save(NULL, NULL) == EVS_BAD_INPUT);
    expect_exit(program_start(SEARCH " --checkpoint other"), 0, NULL);
    return 0;
}

Test(resume_lock, a_checkpoint_in_use_is_refused_by_any_name) {
    cr_assert(symlink("save", "link") == 0 && symlink(".", "here") == 0);
    int calls = 0;
    cr_assert(evolve_on_save(contend_for_checkpoint, &calls) == EVS_OK && calls > 0);
    cr_assert(scratch_entry_count() == 4);
    expect_exit(program_start(SEARCH " --checkpoint link"), 0, NULL);
}

static int contend_for_folder(const evs_progress *progress, void *user) {
    (void)progress;
    (void)user;
    expect_exit(program_start(STUDY), 2, "folder 'study' is in use");
    expect_exit(program_start(STUDY " --out link/"), 2, "folder 'link/' is in use");
    return 1;
}

Test(resume_lock, a_second_study_is_told_that_the_folder_is_in_use) {
    cr_assert(symlink("study", "link") == 0);
    const evs_study_plan plan = {sizeof plan, .part = "validation", .max_generations = 2};
    const evs_search search = {sizeof search, .runs = 1, .threads = 1, .progress = contend_for_folder};
    evs_result *result = NULL;
    cr_assert(evs_study(&plan, &search, &result, NULL) == EVS_INTERRUPTED);
    expect_exit(program_start(STUDY " --checkpoint study/save"), 0, NULL);
    glob_t litter;
    cr_assert(glob("study/.*.lock", 0, NULL, &litter) == GLOB_NOMATCH);
}

Test(resume_lock, a_lock_dies_with_its_process_though_a_program_that_it_started_lives) {
    int ends[2], ending = 0;
    cr_assert(pipe(ends) == 0);
    const pid_t holder = fork();
    cr_assert(holder >= 0);
    if (holder == 0) {
        /* The cat lives until this test closes the pipe. It answers once it has surely started. */
        int answer[2];
        char byte;
        path_lock lock = {0};
        pid_t cat;
        if (pipe(answer) == 0 && dup2(ends[0], STDIN_FILENO) >= 0 && dup2(answer[1], STDOUT_FILENO) >= 0 &&
            write(ends[1], "?", 1) == 1 && close(ends[1]) == 0 &&
            lock_file(&lock, "save", "checkpoint", NULL) == EVS_OK &&
            posix_spawnp(&cat, "cat", NULL, NULL, (char *[]){"cat", NULL}, (char *[]){NULL}) == 0 &&
            read(answer[0], &byte, 1) == 1)
            raise(SIGKILL);
        _exit(1);
    }
    cr_assert(waitpid(holder, &ending, 0) == holder && WIFSIGNALED(ending) && scratch_entry_count() == 1);
    cr_assert(evolve_on_save(NULL, NULL) == EVS_OK);
    cr_assert(scratch_entry_count() == 1 && access("save", F_OK) == 0);
    close(ends[1]);
}

typedef struct contest {
    atomic_int inside, entries, overlaps;
} contest;

static void *enter_often(void *user) {
    contest *c = user;
    for (int i = 0; i < 2000; i++) {
        path_lock lock = {0};
        if (lock_file(&lock, "save", "checkpoint", NULL) != EVS_OK)
            continue;
        c->entries++;
        c->overlaps += c->inside++ != 0;
        sched_yield();
        c->inside--;
        lock_release(&lock);
    }
    return NULL;
}

Test(resume_lock, threads_that_come_and_go_never_hold_it_together) {
    contest c = {0};
    pthread_t threads[4];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        cr_assert(pthread_create(&threads[i], NULL, enter_often, &c) == 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        pthread_join(threads[i], NULL);
    cr_assert(c.entries > 0 && c.overlaps == 0 && scratch_entry_count() == 0);
}

/* Makes flock answer as it does on NFS without a lock service. */
static void take_locks_away(void) {
    struct sock_filter rules[] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
                                  BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_flock, 0, 1),
                                  BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | ENOLCK),
                                  BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){COUNT_OF(rules), rules}) != 0)
        _exit(1);
}

Test(resume_lock, a_file_system_without_locks_still_takes_a_checkpoint) {
    expect_exit(program_start_prepared(take_locks_away, SEARCH " --checkpoint save"), 0, NULL);
    cr_assert(scratch_entry_count() == 1 && access("save", F_OK) == 0);
}

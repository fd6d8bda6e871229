#include "bench/suites.h"

const suite suites[] = {
    {"kernels", suite_kernels, 101, false, "the FMA peak, and each kernel alone on each instruction set"},
    {"runs", suite_runs, 61, false, "whole runs on one thread, against plain C and the FMA peak"},
    {"phases", suite_phases, 15, false, "where a generation's time goes, and the thread limit it implies"},
    {"threads", suite_threads, 31, false, "one thread up to all, and more threads than cores"},
    {"scaling", suite_scaling, 31, false, "ten times the population, and ten times the points"},
    {"peers", suite_peers, 7, false, "throughput against pagmo and SciPy, where installed"},
    {"arrival", suite_arrival, 5, true, "time to the same residual as pagmo and SciPy, where installed"},
    {"shade", suite_shade, 1, true, "how often --strategy shade arrives, and in how many evaluations"},
    {"race", suite_race, 15, true, "--strategy shade against pagmo to order 5, where installed"},
    {"jobs", suite_jobs, 3, true, "default commands on one thread, on all, and on too many"},
    {"check", suite_check, 5, true, "checking each order-10 tableau of the catalogue"},
    {"design", suite_design, 20, true, "design rk at orders 5 to 10, and against SciPy, where installed"},
    {"stencils", suite_stencils, 5, true, "design fd on 41 points"},
    {"goals", suite_goals, 1, true, "Runge-Kutta designs, which must reach their targets"},
    {"ranks", suite_ranks, 1, true, "100 six-stage runs on two MPI ranks, where installed"},
    {"study", suite_study, 1, true, "the whole study, on all threads"},
};

const size_t suite_count = sizeof suites / sizeof *suites;

_Static_assert(sizeof suites / sizeof *suites <= MOST_SUITES, "raise MOST_SUITES");

#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <string.h>

TestSuite(cli_refusals, .init = scratch_enter, .fini = scratch_leave);

static void refused(const char *arguments, const char *cause) {
    program_run run = program_start("%s", arguments);
    cr_expect(run.exit_code == 2, "%s: exit %d", arguments, run.exit_code);
    cr_expect(strstr(run.err, cause), "%s: '%s' is not in: %s", arguments, cause, run.err);
    cr_expect(!*run.out, "%s printed: %s", arguments, run.out);
    cr_expect(scratch_entry_count() == 0, "%s left a file", arguments);
    program_free(&run);
}

Test(cli_refusals, commands) {
    refused("", "evolve rk");
    refused("evolve", "evolve ab");
    refused("evolve --stages 4", "second word");
    refused("evlove rk --stages 4", "did you mean 'evolve rk'?");
    refused("evolve kr", "did you mean 'evolve rk'?");
    refused("chek rk4", "unknown command 'chek'; did you mean 'check'?");
    refused("check", "needs a file or scheme name");
    refused("--verison", "did you mean '--version'?");
    refused("--version 2", "unexpected argument '2'");
    refused("--json evolve rk", "a command must come first");
    refused("juggle", "unknown command 'juggle'; see");
}

Test(cli_refusals, options) {
    refused("evolve rk --stagse 4", "did you mean --stages?");
    refused("evolve rk --stages 4 --pop=20", "'--pop'; did you mean --population?");
    refused("evolve fd --central 2 --with-centre", "did you mean --with-center?");
    refused("evolve rk --stages 4 --points 100",
            "unknown option '--points'; see 'evoscheme evolve rk --help'");
    refused("evolve rk --stages 4 --stages=4", "--stages is given twice");
    refused("evolve rk --stages", "--stages needs a value");
    refused("evolve rk --stages=", "--stages needs a value");
    refused("evolve rk --stages 4 --out --json", "--out needs a value");
    refused("evolve rk --stages 4 --out -", "--out needs a file name");
    refused("evolve rk --stages 4 --json=yes", "--json takes no value");
    refused("evolve rk --stages 4 extra", "unexpected argument 'extra'");
    refused("evolve rk --stages 4 -- --json", "unexpected argument '--json'");
    refused("evolve rk --order 4", "needs --stages S");
    refused("evolve ab", "needs --steps K or --order K");
    refused("evolve ab --steps 2 --order 2", "--steps and --order cannot be used together");
    refused("evolve fd", "--central P or --forward P or --backward P or --offsets LIST");
    refused("evolve fd --offsets -1:1 --forward 2", "--offsets and --forward cannot be used together");
    refused("evolve fd --forward 2 --with-center", "--with-center goes only with --central");
    refused("evolve rk --stages 4 --out a --history ./a", "--out and --history name the same file");
}

Test(cli_refusals, numbers) {
    refused("evolve fd --central 2 --step nan", "--step takes a finite number above 0, not 'nan'");
    refused("evolve fd --central 2 --step inf", "--step takes");
    refused("evolve fd --central 2 --step 1e999", "--step takes");
    refused("evolve fd --central 2 --step 1e-999", "--step takes");
    refused("evolve fd --central 2 --step 0", "--step takes");
    refused("evolve fd --central 2 --step -0.1", "--step takes");
    refused("evolve fd --central 2 --step 0.1.2", "--step takes");
    refused("evolve rk --stages 4x", "not '4x'");
    refused("evolve rk --stages 4.5", "--stages takes a whole number");
    refused("evolve rk --stages 4 --runs 0", "--runs takes");
    refused("evolve rk --stages 4 --threads 0", "--threads takes");
    refused("evolve rk --stages 4 --seed -1", "--seed takes");
    refused("evolve rk --stages 4 --seed 18446744073709551616", "--seed takes");
}

Test(cli_refusals, settings_of_a_strategy) {
    refused("evolve rk --stages 4 --strategy jade", "no strategy 'jade': choose published or shade");
    refused("evolve rk --stages 4 --f0 0", "--f0 takes");
    refused("evolve rk --stages 4 --f0 0.05", "f0 must be from 0.1 to 1");
    refused("evolve ab --steps 2 --strategy shade --f0 1.5", "at most 1, not 1.5");
    refused("evolve fd --central 2 --cr0 1.01", "cr0 must be from 0 to 1");
    refused("evolve fd --central 2 --cr0 -0.1", "--cr0 takes");
    refused("evolve rk --stages 4 --population 20 --reseed 20", "reseed must be at most 19");
    refused("evolve rk --stages 4 --strategy shade --reseed 0", "shade re-seeds nobody");
    refused("evolve rk --stages 4 --target -1", "--target takes");
    refused("evolve rk --stages 4 --target nan", "--target takes");
}

Test(cli_refusals, sizes_past_the_limits) {
    refused("evolve rk --stages 4 --population 9", "10 to 1,000,000");
    refused("evolve rk --stages 4 --population 1000001", "10 to 1,000,000");
    refused("evolve rk --stages 37", "1 to 36");
    refused("evolve rk --stages 36 --order 13", "1 to 12");
    refused("evolve ab --steps 33", "1 to 32");
    refused("evolve ab --steps 2 --points 10000001", "10,000,000");
    refused("evolve fd --offsets -65:64", "129");
    refused("evolve fd --forward 128 --derivative 2", "129");
}

Test(cli_refusals, impossible_problems) {
    refused("evolve fd --central 3 --out result.json", "--central 3 is odd");
    refused("evolve fd --offsets -1,1,2/2 --out result.json", "offset");
    refused("evolve fd --offsets -1,1 --derivative 2", "derivative");
    refused("evolve fd --offsets -1,nan", "nan");
    refused("evolve fd --offsets -1,1/0", "1/0");
    refused("evolve fd --central 2 --function sawtooth", "sawtooth");
    refused("evolve rk --stages 5 --order 5", "stages");
    refused("evolve rk --stages 4 --kernels abacus", "abacus");
}

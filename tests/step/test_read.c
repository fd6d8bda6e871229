/* Lists of eigenvalues, as people and their programs write them. */
#include "scheme/spectrum/spectrum.h"
#include "step/stepped.h"
#include "support/program.h"
#include "support/scratch.h"

TestSuite(step_read, .init = scratch_enter, .fini = scratch_leave);

static evs_spectrum *parsed(const char *typed) {
    evs_spectrum *spectrum;
    evs_error error;
    cr_assert(evs_spectrum_parse(typed, strlen(typed), "in", &spectrum, &error) == EVS_OK, "%s: %s", typed,
              error.message);
    return spectrum;
}

Test(step_read, every_notation_gives_the_same_eigenvalues) {
    const char *const texts[] = {
        "-0.5 1.25\n-2 0\n0 -3\n",
        "\xef\xbb\xbfRe(lambda),Im(lambda)\r\n-0.5,1.25\r\n-2,0\r\n0,3\r\n",
        "imag;real\n-1.25;-0.5\n0;-2\n-3;0\n",
        "# three\n-.5\t1.25 # the first\n\n-2.\t0\n0\t3",
        "```\n[[-0.5, 1.25],\n [-2, 0],\n [0, 3]]\n```\n",
        "[-0.5+1.25j -2. +0.j    0. -3.j  ]",
        "array([-0.5+1.25j, -2. +0.j  ,\n  0. -3.j  ], dtype=complex64)",
        (" (-5.000000000000000000e-01+1.250000000000000000e+00j)\n (-2.0e+00+0.0e+00j)\n "
         "(0.0e+00+-3.0e+00j)\n"),
        "[np.complex128(-0.5+1.25j), (-2+0j), 3j]",
        "ans =\n\n  -0.5000 + 1.2500i\n  -2.0000 + 0.0000i\n   0.0000 - 3.0000i\n",
        ("ans =\n\n   1.0e+02 *\n\n  Columns 1 through 2\n\n  -0.0050 + 0.0125i  -0.0200\n\n  Column 3\n\n 0 "
         "+ 0.03i\n"),
        "3-element Vector{ComplexF64}:\n -0.5 + 1.25im\n -2.0 + 0.0im\n  0.0 - 3.0im\n",
        "ComplexF64[-0.5 + 1.25im, -2.0 + 0.0im, 0.0 - 3.0im]",
        " (-0.500000000,1.25000000) (-2.0D+00,0.0D+00)\n ( 0.0000, -0.3E+01)\n",
    };
    const double complex wanted[] = {-0.5 + 1.25 * I, -2, 3 * I};
    for (size_t t = 0; t < sizeof texts / sizeof *texts; t++) {
        evs_spectrum *s = parsed(texts[t]);
        cr_assert(s->all.count == 3, "%s", texts[t]);
        for (size_t i = 0; i < 3; i++)
            cr_assert(cabs(s->all.points[i] - wanted[i]) < 1e-15, "%s", texts[t]);
        evs_spectrum_free(s);
    }
}

Test(step_read, a_column_or_a_bracketed_row_is_real) {
    const char *const texts[] = {"-1\n-4\n", "[-1, -4]", "[-1.\n -4.]"};
    for (size_t t = 0; t < sizeof texts / sizeof *texts; t++) {
        evs_spectrum *s = parsed(texts[t]);
        cr_assert(s->all.count == 2 && s->all.points[0] == -1 && s->all.points[1] == -4, "%s", texts[t]);
        evs_spectrum_free(s);
    }
}

Test(step_read, a_refusal_names_the_line_and_the_cause) {
    const char *const cases[][2] = {
        {"", "in:1: there are no eigenvalues"},
        {"# nothing\n", "in:1: there are no eigenvalues"},
        {"-1 1\n\n1e-5 2\n", "in:3: eigenvalue 2, 1e-05+2i, lies in the right half-plane"},
        {"-1 1\nnan 2\n", "in:2: an eigenvalue is NaN"},
        {"NaN + NaNi\n", "in:1: an eigenvalue is NaN"},
        {"-1+1j\n-1+infj\n", "in:2: an eigenvalue is NaN or infinite"},
        {"-1 1\n-1e999 2\n", "in:2: an eigenvalue is NaN or infinite"},
        {"-1,1\n#VALUE!,2\n", "in:2: '#VALUE!,2' is no eigenvalue"},
        {"-1 1\n-2 1.#INF\n", "in:2: '1.#INF' is no eigenvalue"},
        {"-1 1\n-2\n", "in:2: this row has 1 number, but the first has 2"},
        {"-1,5;1,5\n-2,5;1,5\n", "in:1: there are 4 columns"},
        {"[-1+1j\n ...\n -2+1j]", "in:2: '...' stands for eigenvalues that were left out"},
        {"[-1+1j,\n -2+1j", "in:1: this bracket is never closed"},
        {"0 0\n0 0\n", "every eigenvalue is 0"},
        {"offsets = [0 1]\nweights = [-1 1]\n", "grows at any step"},
    };
    for (size_t t = 0; t < sizeof cases / sizeof *cases; t++) {
        evs_spectrum *s;
        evs_error error;
        cr_assert(evs_spectrum_parse(cases[t][0], strlen(cases[t][0]), "in", &s, &error) == EVS_BAD_INPUT &&
                      !s,
                  "%s", cases[t][0]);
        cr_expect(strstr(error.message, cases[t][1]), "%s: %s", cases[t][0], error.message);
    }
}

Test(step_read, an_eigensolvers_rounding_is_no_growth) {
    evs_spectrum *s = parsed("3e-16 2\n1e-9 1\n");
    cr_assert(s->all.points[0] == 2 * I && s->all.points[1] == I && s->moved == 1e-9);
    evs_spectrum_free(s);
}

Test(step_read, a_stencil_in_a_file_is_a_curve) {
    evs_spectrum *s = parsed("offsets = [-1 0]\nweights = [-1 1]\n");
    cr_assert(s->trace && !s->all.count && fabs(s->radius - 2) < 1e-14);
    evs_spectrum_free(s);
}

Test(step_read, the_spectrums_file_is_not_overwritten) {
    scratch_write("values.txt", "-1 1\n");
    program_run run = program_start("check rk4 --spectrum values.txt --out values.txt");
    program_expect(&run, 2, "would overwrite the input");
    program_free(&run);
    cr_assert(scratch_holds("values.txt", "-1 1\n"));
}

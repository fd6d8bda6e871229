/* Schemes as programs and listings keep them. */
#include "invariants.h"

#include "base/bounds.h"
#include "formats/catalogue.h"
#include "formats/export/format.h"
#include "formats/read/guess.h"
#include "scheme/family.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <evoscheme/export.h>
#include <math.h>

#define KUTTA "{\"A\": [[\"1/2\"], [-1, 2]], \"b\": [\"1/6\", \"2/3\", \"1/6\"]"
#define BS3_ROWS "[0,0,0,0],[1/2,0,0,0],[0,3/4,0,0],[2/9,1/3,4/9,0]"
#define BS3 "A = [" BS3_ROWS "]\nb = [2/9,1/3,4/9,0]\nbhat = [7/24,1/4,1/3,1/8]"

typedef struct sample_file {
    const char *name, *text;
    const char *said; /* in the warning or the refusal; NULL if that does not matter, and "" for no warning */
    const char *select;
} sample_file;

static evs_scheme *attempt(const sample_file *f, evs_error *error) {
    evs_read_settings settings = EVS_READ_SETTINGS_DEFAULTS;
    settings.select = f->select;
    evs_scheme *scheme = NULL;
    evs_scheme_parse_with(f->text, strlen(f->text), f->name, &settings, &scheme, error);
    return scheme;
}

static bool agree(const evs_scheme *a, const evs_scheme *b) {
    bool same = a->family == b->family;
    for (size_t i = 0; same && i < a->family->array_count; i++) {
        same = a->array[i].count == b->array[i].count;
        for (size_t k = 0; same && k < a->array[i].count; k++)
            same = fabs(number_to_double(&a->array[i].at[k]) - number_to_double(&b->array[i].at[k])) <
                   1e-14 * (1 + numbers_largest(&a->array[i]));
    }
    return same;
}

static void expect_like(const char *like, const sample_file *files, size_t count) {
    evs_error error = {""};
    evs_scheme *wanted = attempt(&(sample_file){.name = "like", .text = like}, &error);
    cr_assert(wanted != NULL, "%s", error.message);
    for (const sample_file *f = files; f < files + count; f++) {
        evs_scheme *found = attempt(f, &error);
        cr_expect(found != NULL, "%s\n%s", f->text, error.message);
        if (!found)
            continue;
        scheme_normalise(found);
        const char *warning = text_string(&found->passed_over);
        cr_expect(agree(found, wanted), "%s\n%s", f->text, warning);
        cr_expect(!f->said || (*f->said ? strstr(warning, f->said) != NULL : !*warning), "%s\n%s", f->text,
                  warning);
        evs_scheme_free(found);
    }
    evs_scheme_free(wanted);
}

#define FILE_(name_, text_, said_)                                                                           \
    { .name = (name_), .text = (text_), .said = (said_) }

Test(read_code, each_language) {
    static const sample_file files[] = {
        FILE_("k.c",
              "static const double A[3][3] = {{0}, {1.0/2}, {-1, 2}},\n b[] = {1./6, (double)2/3, 1/6.0L};",
              ""),
        FILE_("k.h",
              "#define Q(p, q) ((double)(p) / (q))\n#define A21 Q(1, 2)\n#define A31 (-1)\n#define A32 2\n"
              "#define B1 Q(1, 6)\n#define B2 (4 * B1)\n#define B3 B1",
              NULL),
        FILE_("k.c",
              "void f(T *B) { B->A[1][0] = SUN_RCONST(0.5); B->A[2][0] = -1; B->A[2][1] = 2;\n"
              "B->b[0] = B->b[2] = SUN_RCONST(1.0) / 6; B->b[1] = static_cast<T>(2) / 3; }",
              ""),
        FILE_("k.cpp",
              "Eigen::Matrix3d A; A << 0, 0, 0, .5, 0, 0, -1, 2, 0;\nstd::array<T, 3> b{T(1) / 6, T(2) / 3, "
              "T(1) / 6};",
              NULL),
        FILE_("k.cpp",
              "const Tableau kutta = {3, {{0, 0, 0}, {.5, 0, 0}, {-1, 2, 0}}, {0, .5, 1}, {1. / 6, 2. / 3, "
              "1. / 6}};",
              "the list on line 1 as b"),
        FILE_("K.java",
              "class K { double[][] getA() { return new double[][] {{.5}, {-1, 2}}; }\n"
              "double[] getB() { return new double[] {1d / 6, 2d / 3, 1d / 6}; } }",
              ""),
        FILE_("k.f90",
              "real(dp), parameter :: A(3,3) = reshape([0d0, .5d0, -1d0, & ! first column\n & 0d0, 0d0, 2d0, "
              "0d0, 0d0, 0d0], [3,3])\n"
              "real(dp), dimension(3) :: b = (/ 1, 4, 1 /) / 6.0_dp",
              ""),
        FILE_("k.f",
              "C     KUTTA\n      DATA A21, A31, A32 /0.5D0, -1.D0,\n     1  2.D0/\n      PARAMETER "
              "(B1=1.D0/6, B2=4*b1, B3=B1)",
              NULL),
        FILE_("k.py",
              "one = Fraction(1)\nA = np.zeros((3, 3))\nA[1, 0], h = one / 2, 3\nA[2, :2] = [-1, 2]\nb = "
              "np.array([1, 4, 1], dtype=float) / 6",
              NULL),
        FILE_("k.py", "T = Tableau(alpha=[.5, 1], beta=[[.5], [-1, 2]], c_sol=[1 / 6] + [2 / 3, 1 / 6])",
              "beta as A, c_sol as b, alpha as c"),
        FILE_("k.jl",
              "function kutta(T)\n  a21 = convert(T, 1 // 2); a31, a32 = -1, 2\n  b = T[1 // 6, 2 // 3, 1 // "
              "6]\nend",
              ""),
        FILE_("k.m", "A = [0 1/2 -1\n 0 0 2; 0 0 0]'; % by columns\nb = [1 ...\n 4 1] / 6;", ""),
        FILE_("k.m", "T = [0 0 0 0; 1/2 1/2 0 0; 1 -1 2 0; 0 1/6 2/3 1/6];", "whole tableau"),
        FILE_("k.rs",
              "const A: &'static [f64] = &[0.5, -1.0, 2.0_f64];\npub const B: [f64; 3] = [1.0 / 6.0, 2 as "
              "f64 / 3.0, 1_0.0 / 60.0];",
              NULL),
        FILE_("k.m", "(* Kutta *)\nkuttaamat = {{1/2}, {-1, Sqrt[4]}};\nbvec = N[{1/6, 2 1/3, 1/6}, 20];",
              NULL),
        FILE_("k.R", "A <- matrix(c(0, 0, 0, 1/2, 0, 0, -1, 2, 0), 3, 3, byrow = TRUE)\nb <- c(1, 4, 1) / 6",
              ""),
        FILE_("k.json",
              "{\"kutta\": {\"matrix\": [[0.5], [-1, 2]], \"nodes\": [0, 0.5, 1], \"sol\": [\"1/6\", "
              "\"2/3\", \"1/6\"]}}",
              NULL),
        FILE_("k", "γ = 1/2\n0 |\nγ | γ\n1 | -1  1/γ\n| 1/6  1 - 1/3  1/6", ""),
        FILE_("k",
              "\\begin{array}{c|ccc}0\\\\ \\frac{\\sqrt{4}}{4} & \\frac{3 - 1}{2^{2}}\\\\ 1 & -1 & "
              "\\frac{1}{2}\\sqrt{16}\\\\\n"
              "b_i & \\frac{1}{2} - \\frac{1}{3} & \\frac23 & \\frac16\\end{array}",
              ""),
        FILE_("k", "i j a[i,j]\n2 1 5.0*10^-1\n3 1 -1\n3 2 2\n\ni b[i]\n1 1/6\n2 2/3\n3 1/6", ""),
    };
    expect_like(KUTTA "}", files, COUNT_OF(files));
}

Test(read_code, idioms) {
    static const sample_file files[] = {
        FILE_("k.yaml", "A:\n  - [0, 0]\n  - - 0.5\n    - 0\n  - [-1, 2]\nb:\n- 1/6\n- 2/3\n- 1/6", ""),
        FILE_("k.py",
              "A = [[0] * 3 for _ in range(3)]\nA[1][0] = S.Half; A[2][:2] = np.r_[-1, 2]\nb = [R(x, 6) for "
              "x in np.append([1, 4], 1)]",
              ""),
        FILE_("k.py", "a = {2: {1: .5}, 3: {1: -1, 2: 2}}\nb = {1: 1/6, 2: 2/3, 3: 1/6}", ""),
        FILE_("k.m", "A = diag([1/2 2], -1); A(3,1) = -1;\nT = [1 1 1; 1 4 1];\nb = T(end, :) / 6;", ""),
        FILE_("k.f", "      DATA A(2,1), (A(3,J), J=1,2) /0.5D0, -1.D0, 2.D0/\n      B = (/1, 4, 1/) / 6.D0",
              ""),
        FILE_("k.c",
              "void f() { a[1*3+0] = .5; a[2*3+0] = -1; a[2*3+1] = 2; b[0] = b[2] = 1./6; b[1] = 2./3; }",
              ""),
        FILE_("k.c", "T t = {.a = {[1] = {.5}, [2] = {-1, 2}}, .b = {1./6, 2./3, 1./6}};", ""),
        FILE_("k.cpp",
              "void f() { a.push_back({.5}); a.push_back({-1, 2});\nb.push_back(1./6); b.push_back(2./3); "
              "b.push_back(1./6); }",
              ""),
        FILE_("k.rs",
              "let a = Matrix3::new(0., 0., 0., 0.5, 0., 0., -1., 2., 0.);\nlet b = arr1(&[1./6., 2./3., "
              "1./6.]);",
              ""),
        FILE_("k.py", "a['kutta'] = [[0, 0, 0], [.5, 0, 0], [-1, 2, 0]]\nb['kutta'] = [1/6, 2/3, 1/6]", ""),
        FILE_("k.py", "times = [0, .5, 1]\nBT = {0: [.5], 1: [-1, 2], 2: [1/6, 2/3, 1/6]}",
              "its last row as b"),
        FILE_("k.rs",
              "let a = SMatrix::<f64, 3, 3>::from_row_slice(&[0., 0., 0., 0.5, 0., 0., -1., 2., 0.]);\n"
              "let b = SVector::<f64, 3>::new(1./6., 2./3., 1./6.);",
              NULL),
        FILE_("k.cpp",
              "void f() { a(1,0) = .5; a(2,0) = -1; a(2,1) = 2; b(0,0) = b(2,0) = 1./6; b(1,0) = 2./3; }",
              ""),
        FILE_("k.m",
              "A = zeros(3); b = zeros(1,3);\nA(2,1) = .5; A(3,1) = -1; A(3,2) = 2;\nb(1,1) = 1/6; b(1,2) = "
              "2/3; b(1,3) = 1/6;",
              ""),
        FILE_("k.m", "A = [0 0 0; .5 0 0; -1 2 0];\nb(1,1) = 1/6; b(2,1) = 2/3; b(3,1) = 1/6;", ""),
        FILE_("k.py",
              "A = sp.Matrix([[0, 0, 0], [.5, 0, 0], [-1, 2, 0]])\nb = sp.Matrix([[1/6], [2/3], [1/6]])", ""),
        {"k.cpp",
         "double RK3::a[] = {.5, -1, 2}, RK3::b[] = {1./6, 2./3, 1./6};\ndouble RK2::a[] = {.5}, RK2::b[] = "
         "{0, 1};",
         "line 2 ", "RK3"},
    };
    expect_like(KUTTA "}", files, COUNT_OF(files));
}

Test(read_code, pairs_whose_names_mislead) {
    static const sample_file files[] = {
        FILE_("p.py", "A = [" BS3_ROWS "]\nq1 = [2/9,1/3,4/9,0]\nq2 = [7/24,1/4,1/3,1/8]", "q1 as b"),
        FILE_("p.py",
              "times = [0, 1/2, 3/4, 1]\nT = [[1/2], [0, 3/4], [2/9, 1/3, 4/9], [2/9, 1/3, 4/9]]\n"
              "TR = [-5/72, 1/12, 1/9, -1/8]",
              "its last row as b"),
    };
    expect_like(BS3, files, COUNT_OF(files));
    const sample_file marked =
        FILE_("p.py", "A = [[.5], [-1, 2]]\nbt = [0, 1, 0]\nbhat = [1/6, 2/3, 1/6]", "bhat as b");
    expect_like(KUTTA ", \"bhat\": [0, 1, 0]}", &marked, 1);
    const sample_file joined =
        FILE_("p.c", "double a[] = {.5, -1, 2}, b[] = {1./6, 2./3, 1./6, 0, 1, 0};", NULL);
    expect_like(KUTTA ", \"bhat\": [0, 1, 0]}", &joined, 1);
}

/* Butcher's method of order 6, with Simpson's rule on its stages 1, 5 and 7 as the estimator. */
#define BUTCHER6                                                                                             \
    "A = [[1/3], [0, 2/3], [1/12, 1/3, -1/12], [-1/16, 9/8, -3/16, -3/8], [0, 9/8, -3/8, -3/4, 1/2],\n"      \
    "[9/44, -9/11, 63/44, 18/11, 0, -16/11]]\nb = [11/120, 0, 27/40, 27/40, -4/15, -4/15, 11/120]\n"

Test(read_code, three_weights_go_to_the_stages_that_give_them_order_3) {
    const sample_file counted = FILE_("p.py", BUTCHER6 "bhh1 = 1/6; bhh2 = 2/3; bhh3 = 1/6", NULL);
    expect_like(BUTCHER6 "bhat = [1/6, 0, 0, 0, 2/3, 0, 1/6]", &counted, 1);
}

Test(read_code, two_lists_may_be_the_subdiagonal_and_the_weights) {
    static const sample_file files[] = {
        FILE_("r.c", "double rk_alpha[] = {0, .5, .5, 1}, rk_beta[] = {1./6, 1./3, 1./3, 1./6};",
              "rk_alpha as the subdiagonal"),
        FILE_("r.py", "a = np.array([.5, .5, 1])\nb = np.array([1, 2, 2, 1]) / 6", "a as the subdiagonal"),
    };
    expect_like("A = [[1/2], [0, 1/2], [0, 0, 1]]\nb = [1, 2, 2, 1] / 6", files, COUNT_OF(files));
}

Test(read_code, a_row_of_one_matrix_is_a_list) {
    const sample_file pushed =
        FILE_("r.cpp", "void f() { b = {.25, 0, .75};\nrow = {2./3, 5./12}; a.push_back(row); }", NULL);
    expect_like("form: 2R\na = [2/3 5/12]\nb = [1/4 0 3/4]", &pushed, 1);
}

Test(read_code, stages_as_formulas) {
    static const sample_file kutta[] = {
        FILE_(
            "k.m",
            "h = 0.1; y(1) = 1;\nfor i = 1:n\n k1 = f(t(i), y(i));\n k2 = f(t(i) + h/2, y(i) + 0.5*h*k1);\n "
            "k3 = f(t(i) + h, y(i) - h*k1 + 2*k2*h);\n y(i+1) = y(i) + h*(k1 + 4*k2 + k3)/6;\nend",
            "calls of f from line 3 on, and b from line 6"),
        FILE_("k.c",
              "void step() { double h2 = h/2;\nf(t, y, k1); for (i = 0; i < n; i++) z[i] = y[i] + "
              "h2*k1[i];\nf(t + h2, z, k2); for (i = 0; i < n; i++) { z[i] = y[i] + h*(2*k2[i] - k1[i]); "
              "}\nf(t + h, z, k3); for (i = 0; i < n; i++) y[i] += h*(k1[i] + 4*k2[i] + k3[i])/6; }",
              NULL),
        FILE_("k.jl",
              "function step(y)\n k1 = dt*f(y)\n k2 = dt*f(y + 0.5k1)\n k3 = dt*f(y - k1 + 2k2)\n y + (k1 + "
              "4k2 + k3)/6\nend",
              NULL),
        FILE_("k.f90",
              "a21 = .5d0; a31 = -1; a32 = 2\ncall f(y, k1)\ncall f(y + h*a21*k1, k2)\ncall f(y + h*(a31*k1 "
              "+ a32*k2), k3)\ny = y + h/6*(k1 + 4*k2 + k3)",
              NULL),
    };
    expect_like(KUTTA "}", kutta, COUNT_OF(kutta));
    static const sample_file convex = FILE_(
        "s.py", "u1 = u + dt*L(u)\nu2 = 3/4*u + (u1 + dt*L(u1))/4\nv = u/3 + 2/3*(u2 + dt*L(u2))", NULL);
    expect_like("A = [0 0 0; 1 0 0; 1/4 1/4 0]\nb = [1/6 1/6 2/3]", &convex, 1);
#define BS3_STAGES                                                                                           \
    "k1 = f(y)\nk2 = f(y + h/2*k1)\nk3 = f(y + 3*h/4*k2)\nz = y + h*(2*k1 + 3*k2 + 4*k3)/9\nk4 = f(z)\n"
    static const sample_file pairs[] = {
        FILE_("p.py", BS3_STAGES "e = h*(-5*k1 + 6*k2 + 8*k3 - 9*k4)/72", NULL),
        FILE_("p.py", BS3_STAGES "w = y + h*(7*k1/24 + k2/4 + k3/3 + k4/8)\nerr = abs(w - z)", NULL)};
    expect_like(BS3, pairs, COUNT_OF(pairs));
    static const sample_file divided =
        FILE_("d.c", "k1 = f(y); k2 = f(y + 1/2*h*k1); y += h*k2;", "'1/2' on line 1 divides integers");
    expect_like("A = [0 0; 0 0]\nb = [0 1]", &divided, 1);
}

#define TIMED(second, between, third)                                                                        \
    "k1 = f(t, y)\nk2 = f(" second ", y + h/2*k1)\n" between "k3 = f(" third                                 \
    ", y - h*k1 + 2*h*k2)\ny = y + h*(k1 + 4*k2 + k3)/6"

Test(read_code, each_time_of_a_stage_that_can_be_told_is_its_node) {
    static const sample_file forgotten = FILE_("t.py", TIMED("t + h/2", "", "t"), NULL);
    expect_like(KUTTA ", \"c\": [0, 0.5, 0]}", &forgotten, 1);
    static const sample_file advanced =
        FILE_("t.py", TIMED("t + h/2", "t += h\n", "t"), "line 4 is not the start");
    expect_like(KUTTA "}", &advanced, 1);
    static const sample_file moved =
        FILE_("t.py", TIMED("t + h/2", "t += h/2\n", "t + h/2"), "line 4 is not the start");
    expect_like(KUTTA "}", &moved, 1);
    static const sample_file mixed = FILE_("t.py", TIMED("t + h/4", "", "later"), "line 3 is not the start");
    expect_like(KUTTA ", \"c\": [0, 0.25, 1]}", &mixed, 1);
}

Test(read_code, lists_without_labels) {
    static const sample_file registers[] = {
        FILE_("w.c", "double An[] = {0, -5./9, -153./128}, Bn[] = {1./3, 15./16, 8./15};",
              "An was read as storage.A"),
        FILE_("w.py", "keep = [0, -5/9, -153/128]\ngain = [1/3, 15/16, 8/15]", "gain was read as storage.B")};
    expect_like("alpha = [0 -5/9 -153/128]\nbeta = [1/3 15/16 8/15]", registers, COUNT_OF(registers));
    static const sample_file mistyped =
        FILE_("s.c", "double d1[] = {1./12, -2./3, 0, 3./3, -1./12};", "offsets from -2 to 2");
    expect_like("derivative: 1\noffsets -2 -1 0 1 2\nweights 1/12 -2/3 0 1 -1/12", &mistyped, 1);
    static const sample_file backward = FILE_("s.py", "d = [1/2, -2, 3/2]", "offsets from -2 to 0");
    expect_like("offsets -2 -1 0\nweights 1/2 -2 3/2", &backward, 1);
    static const sample_file adams = FILE_("s.py", "AB3 = np.array([23, -16, 5]) / 12", "newest first");
    expect_like("weights 23/12 -4/3 5/12", &adams, 1);
}

Test(read_code, a_typo_leaves_the_roles_as_they_are) {
    static const sample_file whole = FILE_(
        "t.m", "T = [0 0 0 0 0; .5 .5 0 0 0; .5 0 .5 0 0; 1 0 0 1 0; 0 1/6 1/3 1/4 1/6];", "whole tableau");
    expect_like("A = [0 0 0 0; .5 0 0 0; 0 .5 0 0; 0 0 1 0]\nb = [1/6 1/3 1/4 1/6]", &whole, 1);
#define MERSON "A = [[1/3], [1/6, 1/6], [1/8, 0, 3/8], [1/2, 0, -3/2, 2]]\nb = [1/6, 0, 0, 2/3, 1/6]\n"
    static const sample_file unnamed =
        FILE_("t.py", MERSON "other = [1/10, 0, 3/10, 4/5, 1/5]", "other as the estimator");
    expect_like(MERSON "bhat = [1/10, 0, 3/10, 4/5, 1/5]", &unnamed, 1);
    static const sample_file named = FILE_("t.py", "A = [[1]]\nb = [1, 0]\nbh = [.5, .5]\nB = [b, bh]", NULL);
    expect_like("A = [0 0; 1 0]\nb = [1 0]\nbhat = [.5 .5]", &named, 1);
}

Test(read_code, roles_follow_the_sums) {
    static const sample_file files[] = {
        FILE_("p.m",
              "a = ["
              "0 0 0 0; 1/2 0 0 0; 0 3/4 0 0; 2/9 1/3 4/9 0];\nb = [0 1/2 3/4 1];\nc = [2/9 1/3 4/9 "
              "0];\nc_prime = [7/24 1/4 1/3 1/8];",
              "a as A, c as b, b as c, c_prime as the estimator"),
        FILE_("p.py",
              "c1 = 1/2; c2 = 3/4\na21 = 1/2; a32 = 3/4; a41 = 2/9; a42 = 1/3; a43 = 4/9\ne1 = -5/72; e2 = "
              "1/12; e3 = 1/9; e4 = -1/8",
              "its last row as b"),
        FILE_("p.py", "BS_A = [" BS3_ROWS "]\nBS_B2 = [7/24,1/4,1/3,1/8]\nBS_B3 = [2/9,1/3,4/9,0]", NULL),
        FILE_("p.m",
              "A = [1/2 3/4 1];\nB = [1/2 0 2/9; 0 3/4 1/3; 0 0 4/9; 0 0 0];\nE = [-5/72; 1/12; 1/9; -1/8];",
              "the transpose of B as A"),
        FILE_("p.c",
              "double b21 = .5, b3[] = {0, .75}, b4[] = {2./9, 1./3, 4./9};\ndouble c1 = 2./9, c2 = 1./3, c3 "
              "= 4./9;\n"
              "double ec[] = {0, -5./72, 1./12, 1./9, -1./8};",
              "b as A, c as b"),
        FILE_("p", "0|\n1/2|1/2\n3/4|0 3/4\n1|2/9 1/3 4/9\norder 3|2/9 1/3 4/9 0\norder 2|7/24 1/4 1/3 1/8",
              ""),
    };
    expect_like(BS3, files, COUNT_OF(files));
}

Test(read_code, short_differences_lose_no_digits) {
    static const sample_file files[] = {
        FILE_("d", "A = [0 0; 2/3 0]\nb = [1/4 3/4]\ne = [-0.8 0.8]", NULL),
        FILE_("d.py", "A = [[2/3]]\nb = [0.25, 0.75]\ne = [-0.8, 0.8]", NULL)};
    expect_like("A = [0 0; 2/3 0]\nb = [1/4 3/4]\nbhat = [21/20 -1/20]", files, COUNT_OF(files));
}

Test(read_code, a_program_gives_what_it_would_compute) {
    static const sample_file divided[] = {
        FILE_("m.c", "double A[2][2] = {{0, 0},\n {1/2, 0}};\ndouble b[2] = {0, 1};",
              "In C, '1/2' on line 2 divides integers"),
        FILE_("m", "real(8) :: A(2,2), b(2)\nA = 0\nA(2,1) = real(1/2, 8)\nb = [0, 1]",
              "In Fortran, '1/2' on line 3 divides integers")};
    expect_like("A = [0 0; 0 0]\nb = [0 1]", divided, COUNT_OF(divided));
    static const sample_file single[] = {
        FILE_("m.f90", "a21 = 0.1\nb2 = 1", "'0.1' on line 1 is in single precision"),
        FILE_("m.c", "double a21 = 0.1f, b2 = 1;", "single precision")};
    expect_like("a21 = 0.100000001490116119384765625\nb2 = 1", single, COUNT_OF(single));
    static const sample_file later[] = {FILE_("m.c", "double one = 1, two = 2, a21 = one / two, b2 = 1;", ""),
                                        FILE_("m.py", "A = [[0, 0], [1, 0]]\nb = [0, 1]\nA[1][0] /= 2", NULL),
                                        FILE_("m.m", "A = [0 0; .5 0];\nb = [1 0];\nb = [0 1];", "line 2 ")};
    expect_like("a21 = 1/2\nb2 = 1", later, COUNT_OF(later));
}

static const char several[] =
    "def heun():\n    A = [[0, 0], [1, 0]]\n    b = [.5, .5]\n"
    "def kutta():\n    c = [0, .5, 1]\n    A = [[.5], [-1, 2]]\n    b = [1/6, 2/3, 1/6]\n";

Test(read_code, one_of_several_is_selected) {
    static const sample_file files[] = {
        {"s.py", several, "lines 2-3 ", "kutta"},
        {"s.py", several, NULL, "6"},
        {"s.py", several, NULL, "kutta (line 6)"},
        {"s.py", "heun_A = [[1]]\nkutta_A = [[.5], [-1, 2]]\nheun_b = [.5, .5]\nkutta_b = [1/6, 2/3, 1/6]",
         NULL, "Kutta"},
        {"s.py",
         "A = [[1]]\nb = [.5, .5]\nM['heun'] = f(A, b)\nA = zeros((3, 3))\nb = zeros(3)\nA[1,0] = .5; A[2,0] "
         "= -1; A[2,1] = 2\n"
         "b[0] = b[2] = 1/6; b[1] = 2/3\nM['kutta'] = f(A, b)",
         NULL, "kutta"},
        {"s.c",
         "switch (k) {\ncase HEUN: a[1][0] = 1; d[0] = 1; b[0] = b[1] = .5; break;\n"
         "case KUTTA: b[2] = 1./6; b[0] = 1./6; b[1] = 2./3; a[1][0] = .5; a[2][0] = -1; a[2][1] = 2; }",
         NULL, "KUTTA"},
        {"s.m",
         "switch name\ncase 'heun'\nA = [0 0; 1 0]; b = [.5 .5];\ncase 'kutta'\nA = [0 0 0; .5 0 0; -1 2 0]; "
         "b = [1 4 1]/6;\nend",
         NULL, "kutta"},
    };
    expect_like(KUTTA "}", files, COUNT_OF(files));
}

Test(read_code, what_cannot_be_told_is_refused) {
    static const sample_file files[] = {
        FILE_("s.py", several, "holds 2 schemes: choose with --select, by name or line, from heun, kutta"),
        {"s.py", several, "no scheme named 'rk4' here", "rk4"},
        FILE_("r.py", "A = [[0, 0], [1, 0]]\nb_one = [.5, .5]\nb_two = [.5, .5]\nA[1][0] = theta",
              "r.py:4: 'theta' is not a number"),
        FILE_("r.py", "A = [[.5], [0, 1]]\nb_one = [0, 1, 0]\nb_two = [.5, 0, .5]",
              "may be b_one or b_two: choose with --select b_one"),
        FILE_("r.py", "def f():\n  g = .5\ndef h(g):\n  A = [[0, 0], [g, 0]]\n  b = [0, 1]", "r.py:4: 'g' "),
        FILE_("r.py", "A = [[0, 0], [1, 0]]\nb = [1, 1]\nfor i in range(2):\n  b[i] /= 2",
              "r.py:4: 'b' is changed"),
        FILE_("r.py", "A = [[0, 0], [erf(1), 0]]\nb = [0, 1]", "r.py:1: 'erf' is not a function"),
        FILE_("r.py", "A = [[0, 0], [2**9**9, 0]]\nb = [0, 1]", "r.py:1: '**' gives a number of more than"),
        FILE_("r.py", "a21 = .5; a32 = .5; a43 = 1\ny += h * (k1 + 2 * k2 + 2 * k3 + k4) / 6",
              "the weights b are missing"),
        FILE_("r.py", "import numpy\na_coeffs = [1]\nb_coeffs = [1.5, -0.5]", "no scheme found"),
        FILE_("r.c", "double a[] = {.31, .57, .12}, b[] = {.12, .47, .23, .18};", "add --kind 2R"),
        FILE_("r.c", "double alpha[] = {0, 3./4, 1./3}, beta[] = {1, 1./4, 2./3};", "add --kind lmm"),
        FILE_("r.py",
              "import numpy\na21 = a31 = 1.27; a32 = 0\nc21 = -1.6; c31 = -3.5; c32 = -1.7\nb1 = 2; b2 = "
              ".58; b3 = .42",
              "Rosenbrock"),
        FILE_("r.c", "double a[] = {.31, .07, .12, .9, .2, .4}, b[] = {.12, .47, .23, .18};",
              "add --kind rk"),
        FILE_("r.py", "k1 = f(y)\nk2 = f(y + h*k1)\ny = h*(k1 + k2)/2", "r.py:3: 'y' is overwritten"),
        FILE_("r.py", "weights = np.array([3/4, -3/20, 1/60])", "add --kind ab"),
        FILE_("r.py", "A = [[4, 1], [2, 3]]\nb = [1, 2]", "no scheme found in this Python text"),
        FILE_("r.py",
              "k1 = f(y)\nif heun:\n  k2 = f(y + h*k1)\n  z = y + h*(k1 + k2)/2\nelse:\n  k2 = f(y + "
              "h/2*k1)\n  z = y + h*k2",
              "no scheme found"),
        FILE_("r.py", "k2 = f(y + h/2*given)\nk3 = f(y + h*k2)\nz = y + h*(given + 4*k2 + k3)/6",
              "no scheme found"),
        FILE_("r.py", "k1 = f(y)\nk2 = f(y + h*theta*k1)\nz = y + h*k2", "no scheme found"),
        FILE_("r.py", "d2 = [1, -2, 1]\nd1 = [-3/2, 2, -1/3]", "holds 2 schemes"),
        FILE_("r.c",
              "#if N\ndouble An[] = {0, -17./32, -32./27}, Bn[] = {.25, 8./9, .75};\n#else\ndouble An[] = "
              "{0, -5./9, "
              "-153./128}, Bn[] = {1./3, 15./16, 8./15};\n#endif",
              "holds 2 schemes"),
        FILE_("r.c", "double p[] = {.3, .1};\ndouble q[] = {.2, .2};\ndouble r[] = {.5, .4};",
              "no scheme found"),
        FILE_("r.jl", "A = [[1], [.5], [0, .5], [0, 0, 1]]\nb = [1, 2, 2, 1] / 6",
              "r.jl:1: '1' fills the first row"),
        FILE_("r.h", "#define G 4.0/2.0\n#define A21 1/G\n#define A31 1.0\n#define B2 1.0",
              "r.h:2: 'G' is a macro without brackets"),
        FILE_("r", "\\begin{array}{r|cc}\n0&0&0\\\\\n1&1&0\\\\\n1&1\\\\\n2&1/2&1/2\n\\end{array}",
              "r:4: this row has 2 numbers, where a tableau of 2 stages"),
    };
    for (const sample_file *f = files; f < files + COUNT_OF(files); f++) {
        evs_error error = {"accepted"};
        evs_scheme *scheme = attempt(f, &error);
        cr_expect(!scheme && strstr(error.message, f->said), "%s\n%s", f->text, error.message);
        evs_scheme_free(scheme);
    }
}

Test(read_code, limits) {
    text deep = {0}, doubling = {0};
    text_add(&deep, "A = ");
    text_repeat(&deep, '[', 5000);
    text_repeat(&deep, ']', 5000);
    for (size_t i = 0; i < 20000; i++)
        text_add(&doubling, "x = 3**40000 / 7**20000\n");
    const sample_file files[] = {FILE_("l.py", deep.data, "nested more than 100 deep"),
                                 FILE_("l.py", doubling.data, "far more numbers or arithmetic")};
    for (const sample_file *f = files; f < files + COUNT_OF(files); f++) {
        evs_error error = {"accepted"};
        cr_expect(!attempt(f, &error) && strstr(error.message, f->said), "%s", error.message);
    }
    text_free(&deep);
    text_free(&doubling);
}

Test(read_code, a_suspect_has_the_line_and_name_of_the_source, .init = scratch_enter, .fini = scratch_leave) {
    scratch_write("solver.c",
                  "static const double a2 = .5, a3 = .5, a4 = 1,\n  b21 = .5,\n  b32 = .5, b43 = 1,\n"
                  "  c1 = 1./6, c2 = 1./3,\n  c3 = 1./8, c4 = 1./6;\n");
    program_run run = program_start("check solver.c --expect-order 4");
    cr_expect(run.exit_code == 1 && strstr(run.out, "b[3] is 1/8; 1/3 gives order 4  [line 5, c3]"), "%s",
              run.out);
    program_free(&run);
}

/* Some solvers want the stage that the next step starts from, or leave out what they work out themselves. */
static bool holds_the_same(const evs_scheme *given, const evs_scheme *found) {
    bool same = given->family == found->family;
    /* A solver that needs two stages gets an idle first one. */
    if (same && given->family->size(given) == 1 && found->family->size(found) == 2)
        return order_of_scheme(given) == order_of_scheme(found);
    for (size_t i = 0; same && i < given->family->array_count; i++) {
        const numbers *ours = &given->array[i], *theirs = &found->array[i];
        if (!theirs->count && given->family->arrays[i].name[1])
            continue;
        const size_t width = ours->columns ? ours->columns : ours->count,
                     other = theirs->columns ? theirs->columns : theirs->count;
        same = !ours->count || other == width || other == width + 1;
        for (size_t k = 0; same && k < ours->count; k++)
            same = k / width * other + k % width < theirs->count &&
                   fabs(number_to_double(&ours->at[k]) -
                        number_to_double(&theirs->at[k / width * other + k % width])) <
                       1e-13 * (1 + numbers_largest(ours));
    }
    return same;
}

Test(read_code, every_export_reads_back) {
    json_t *entries = catalogue_entries();
    size_t read = 0;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const char *name = json_string_value(json_object_get(json_array_get(entries, i), "name"));
        evs_scheme *scheme = NULL;
        cr_assert(catalogue_load(name, &scheme, NULL) == EVS_OK);
        /* An export states the orders, which are slow to find for long tableaux. */
        for (const export_format *const *f = scheme->family->formats; *f && scheme->family->size(scheme) < 9;
             f++) {
            evs_result *exported = NULL;
            if (evs_export(scheme, (*f)->name, NULL, &exported, NULL) != EVS_OK)
                continue;
            evs_error error = {"read as another scheme"};
            evs_scheme *again =
                attempt(&(sample_file){.name = "in", .text = evs_result_text(exported)}, &error);
            if (again)
                scheme_normalise(again);
            /* A solver may keep the scheme as one of a wider family. */
            const bool widened =
                again && again->family != scheme->family && strcmp((*f)->name, "nodepy") == 0;
            cr_expect(again && (widened ? order_of_scheme(again) == order_of_scheme(scheme)
                                        : holds_the_same(scheme, again)),
                      "%s as %s: %s", name, (*f)->name, error.message);
            read++;
            evs_scheme_free(again);
            evs_result_free(exported);
        }
        evs_scheme_free(scheme);
    }
    cr_expect(read > json_array_size(entries));
    json_decref(entries);
}

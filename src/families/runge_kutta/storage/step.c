/* The step functions of the exports. In a pattern, @ stands for the scheme's identifier, $ for its stages,
 * ~ for its work arrays, and ` for the stages that shu_osher_write_stages writes out.
 *
 * The slope takes no array of its own only if the user's function fits the form, so each form has its own
 * kind: one that adds to a register, or one that works in place. */
#include "families/runge_kutta/storage/export.h"

#define TAKES_STEP "Advances u, of n entries, from t to t + h"

static const char *const in_c[STORAGE_FORMS] = {
    [FORM_2N] =
        "// " TAKES_STEP ", in two registers: u and the work array d.\n"
        "// add_slope must add f(t, y) to sum.\n"
        "static inline void @_step(void (*add_slope)(double t, const double *y, double *sum, void *user),\n"
        "        void *user, size_t n, double t, double h, double *u, double *d) {\n"
        "    for (size_t j = 0; j < n; j++)\n"
        "        d[j] = 0;\n"
        "    for (int i = 0; i < $; i++) {\n"
        "        add_slope(t + @_c[i] * h, u, d, user);\n"
        "        const double weight = h * @_storage_B[i], next = @_storage_A[(i + 1) % $];\n"
        "        for (size_t j = 0; j < n; j++) {\n"
        "            u[j] += weight * d[j];\n"
        "            d[j] *= next;\n"
        "        }\n"
        "    }\n"
        "}\n",
    [FORM_2R] = "// " TAKES_STEP ", in two registers: u and the work array v.\n"
                "// to_slope must replace y by f(t, y).\n"
                "static inline void @_step(void (*to_slope)(double t, double *y, void *user),\n"
                "        void *user, size_t n, double t, double h, double *u, double *v) {\n"
                "    for (size_t j = 0; j < n; j++)\n"
                "        v[j] = u[j];\n"
                "    for (int i = 0; i < $; i++) {\n"
                "        to_slope(t + @_c[i] * h, v, user);\n"
                "        const double a = i + 1 < $ ? @_storage_a[i] : 0, b = @_storage_b[i];\n"
                "        for (size_t j = 0; j < n; j++) {\n"
                "            const double k = h * v[j];\n"
                "            v[j] = u[j] + a * k;\n"
                "            u[j] += b * k;\n"
                "        }\n"
                "    }\n"
                "}\n",
    [FORM_3S] = "// " TAKES_STEP ", in three registers: u and the work arrays s2 and s3.\n"
                "// mix_slope must replace y by keep * y + weight * f(t, y).\n"
                "static inline void @_step(\n"
                "        void (*mix_slope)(double t, double *y, double keep, double weight, void *user),\n"
                "        void *user, size_t n, double t, double h, double *u, double *s2, double *s3) {\n"
                "    for (size_t j = 0; j < n; j++) {\n"
                "        s2[j] = 0;\n"
                "        s3[j] = u[j];\n"
                "    }\n"
                "    for (int i = 0; i < $; i++) {\n"
                "        for (size_t j = 0; j < n; j++)\n"
                "            s2[j] += @_storage_delta[i] * u[j];\n"
                "        mix_slope(t + @_c[i] * h, u, @_storage_gamma1[i], h * @_storage_beta[i], user);\n"
                "        for (size_t j = 0; j < n; j++)\n"
                "            u[j] += @_storage_gamma2[i] * s2[j] + @_storage_gamma3[i] * s3[j];\n"
                "    }\n"
                "}\n",
    [FORM_SHU_OSHER] =
        "enum { @_work_arrays = ~ };\n\n"
        "// " TAKES_STEP ". work has room for ~ * n numbers: the slope, and\n"
        "// the registers beside u. slope must write f(t, y) to k.\n"
        "static inline void @_step(void (*slope)(double t, const double *y, double *k, void *user),\n"
        "        void *user, size_t n, double t, double h, double *u, double *work) {\n"
        "    const double (*alpha)[$] = @_storage_alpha, (*beta)[$] = @_storage_beta, *c = @_c;\n"
        "`"
        "}\n"};

#undef TAKES_STEP
#define TAKES_STEP "Advances u from t to t + h"
#define FORTRAN_CALLBACK(name, arguments, declarations)                                                      \
    "    interface\n"                                                                                        \
    "      subroutine " name "(" arguments ")\n"                                                             \
    "        import :: real64\n" declarations "      end subroutine\n"                                       \
    "    end interface\n"                                                                                    \
    "    real(real64), intent(in) :: t, h\n"                                                                 \
    "    real(real64), intent(inout) :: u(:)\n"                                                              \
    "    real(real64), parameter :: c(*) = @_c\n"
#define FORTRAN_LIST(name) "    real(real64), parameter :: " name "(*) = @_storage_" name "\n"

/* clang-format off */
static const char *const in_fortran[STORAGE_FORMS] = {
    [FORM_2N] =
        "  ! " TAKES_STEP ", in two registers: u and the work array d.\n"
        "  ! add_slope must add f(t, y) to total.\n"
        "  subroutine @_step(add_slope, t, h, u, d)\n"
        FORTRAN_CALLBACK("add_slope", "t, y, total",
                         "        real(real64), intent(in) :: t, y(:)\n"
                         "        real(real64), intent(inout) :: total(:)\n")
        FORTRAN_LIST("A") FORTRAN_LIST("B")
        "    real(real64), intent(out) :: d(:)\n"
        "    integer :: i\n"
        "    d = 0\n"
        "    do i = 1, $\n"
        "      d = A(i) * d\n"
        "      call add_slope(t + c(i) * h, u, d)\n"
        "      u = u + (h * B(i)) * d\n"
        "    end do\n"
        "  end subroutine\n",
    [FORM_2R] =
        "  ! " TAKES_STEP ", in two registers: u and the work array v.\n"
        "  ! to_slope must replace y by f(t, y).\n"
        "  subroutine @_step(to_slope, t, h, u, v)\n"
        FORTRAN_CALLBACK("to_slope", "t, y",
                         "        real(real64), intent(in) :: t\n"
                         "        real(real64), intent(inout) :: y(:)\n")
        "    real(real64), parameter :: a(*) = [@_storage_a, 0.0_real64]\n"
        FORTRAN_LIST("b")
        "    real(real64), intent(out) :: v(:)\n"
        "    real(real64) :: k\n"
        "    integer :: i, j\n"
        "    v = u\n"
        "    do i = 1, $\n"
        "      call to_slope(t + c(i) * h, v)\n"
        "      do j = 1, ubound(u, 1)\n"
        "        k = h * v(j)\n"
        "        v(j) = u(j) + a(i) * k\n"
        "        u(j) = u(j) + b(i) * k\n"
        "      end do\n"
        "    end do\n"
        "  end subroutine\n",
    [FORM_3S] =
        "  ! " TAKES_STEP ", in three registers: u and the work arrays s2 and s3.\n"
        "  ! mix_slope must replace y by keep * y + weight * f(t, y).\n"
        "  subroutine @_step(mix_slope, t, h, u, s2, s3)\n"
        FORTRAN_CALLBACK("mix_slope", "t, y, keep, weight",
                         "        real(real64), intent(in) :: t, keep, weight\n"
                         "        real(real64), intent(inout) :: y(:)\n")
        FORTRAN_LIST("gamma1") FORTRAN_LIST("gamma2") FORTRAN_LIST("gamma3")
        FORTRAN_LIST("delta") FORTRAN_LIST("beta")
        "    real(real64), intent(out) :: s2(:), s3(:)\n"
        "    integer :: i\n"
        "    s2 = 0\n"
        "    s3 = u\n"
        "    do i = 1, $\n"
        "      s2 = s2 + delta(i) * u\n"
        "      call mix_slope(t + c(i) * h, u, gamma1(i), h * beta(i))\n"
        "      u = u + gamma2(i) * s2 + gamma3(i) * s3\n"
        "    end do\n"
        "  end subroutine\n",
    [FORM_SHU_OSHER] =
        "  ! " TAKES_STEP ". The ~ columns of work are as long as u: the slope, and\n"
        "  ! the registers beside u. slope must write f(t, y) to k.\n"
        "  subroutine @_step(slope, t, h, u, work)\n"
        FORTRAN_CALLBACK("slope", "t, y, k",
                         "        real(real64), intent(in) :: t, y(:)\n"
                         "        real(real64), intent(out) :: k(:)\n")
        "    real(real64), parameter :: alpha($, $) = @_storage_alpha\n"
        "    real(real64), parameter :: beta($, $) = @_storage_beta\n"
        "    real(real64), intent(out) :: work(:, :)\n"
        "    real(real64) :: x(0:~)\n"
        "    integer :: j\n"
        "`"
        "  end subroutine\n"};
/* clang-format on */

/* NumPy makes a temporary array for each product, so the arrays are taken a block at a time. */
#define PYTHON_START                                                                                         \
    "    form, c = method[\"storage\"], method[\"c\"]\n"                                                     \
    "    # In blocks, so that the temporary arrays are small.\n"                                             \
    "    blocks = [slice(j, j + 4096) for j in range(0, len(u), 4096)]\n"

static const char *const in_python[STORAGE_FORMS] = {
    [FORM_2N] = "def @_step(add_slope, t, h, u, d, method=@):\n"
                "    \"\"\"" TAKES_STEP ", in two registers: the NumPy arrays u and d.\n\n"
                "    add_slope(t, y, total) must add f(t, y) to total.\n"
                "    \"\"\"\n" PYTHON_START "    d[:] = 0\n"
                "    for i in range($):\n"
                "        d *= form[\"A\"][i]\n"
                "        add_slope(t + c[i] * h, u, d)\n"
                "        for j in blocks:\n"
                "            u[j] += h * form[\"B\"][i] * d[j]\n",
    [FORM_2R] = "def @_step(to_slope, t, h, u, v, method=@):\n"
                "    \"\"\"" TAKES_STEP ", in two registers: the NumPy arrays u and v.\n\n"
                "    to_slope(t, y) must replace the entries of y by f(t, y).\n"
                "    \"\"\"\n" PYTHON_START "    v[:] = u\n"
                "    for i, a in enumerate([*form[\"a\"], 0.0]):\n"
                "        to_slope(t + c[i] * h, v)\n"
                "        for j in blocks:\n"
                "            k = h * v[j]\n"
                "            v[j] = u[j] + a * k\n"
                "            u[j] += form[\"b\"][i] * k\n",
    [FORM_3S] =
        "def @_step(mix_slope, t, h, u, s2, s3, method=@):\n"
        "    \"\"\"" TAKES_STEP ", in three registers: the NumPy arrays u, s2 and s3.\n\n"
        "    mix_slope(t, y, keep, weight) must replace the entries of y by keep * y + weight * f(t, y).\n"
        "    \"\"\"\n" PYTHON_START "    s2[:] = 0\n"
        "    s3[:] = u\n"
        "    for i in range($):\n"
        "        for j in blocks:\n"
        "            s2[j] += form[\"delta\"][i] * u[j]\n"
        "        mix_slope(t + c[i] * h, u, form[\"gamma1\"][i], h * form[\"beta\"][i])\n"
        "        for j in blocks:\n"
        "            u[j] += form[\"gamma2\"][i] * s2[j] + form[\"gamma3\"][i] * s3[j]\n",
    [FORM_SHU_OSHER] =
        "@_work_arrays = ~\n\n\n"
        "def @_step(slope, t, h, u, work, method=@):\n"
        "    \"\"\"" TAKES_STEP
        ". work holds ~ NumPy arrays like u: the slope, and the registers beside u.\n\n"
        "    slope(t, y, k) must write f(t, y) to k.\n"
        "    \"\"\"\n" PYTHON_START "    alpha, beta, x = form[\"alpha\"], form[\"beta\"], {}\n"
        "`"};

static void expand(text *out, const char *pattern, const export_job *job, const text *stages, size_t work) {
    for (; *pattern; pattern++) {
        if (*pattern == '@')
            text_add(out, job->identifier);
        else if (*pattern == '$' || *pattern == '~')
            text_printf(out, "%zu", *pattern == '$' ? storage_stages(job->scheme) : work);
        else if (*pattern == '`')
            text_add(out, text_string(stages));
        else
            text_repeat(out, *pattern, 1);
    }
}

void storage_write_step(text *out, const export_job *job, code_language language) {
    static const char *const *const patterns[] = {
        [LANGUAGE_C] = in_c, [LANGUAGE_FORTRAN] = in_fortran, [LANGUAGE_PYTHON] = in_python};
    static const char *const openings[] = {[LANGUAGE_C] = "\n#include <stddef.h>\n\n",
                                           [LANGUAGE_FORTRAN] = "\ncontains\n\n",
                                           [LANGUAGE_PYTHON] = "\n\n"};
    const storage_form form = storage_form_named(job->scheme->form);
    text stages = {0};
    const size_t work = form == FORM_SHU_OSHER ? shu_osher_write_stages(&stages, job->scheme, language) : 0;
    if (work && language == LANGUAGE_FORTRAN)
        expand(out, "  integer, parameter :: @_work_arrays = ~\n", job, &stages, work);
    text_add(out, openings[language]);
    expand(out, patterns[language][form], job, &stages, work);
    out->failed |= stages.failed;
    text_free(&stages);
}

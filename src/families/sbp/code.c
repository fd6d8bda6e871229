/* The functions of the exports. In a pattern, @ stands for the scheme's identifier. */
#include "families/sbp/sbp.h"
#include "formats/export/format.h"

static const char in_c[] =
    "\n#include <stddef.h>\n\n"
    "// Adds factor * D u to sum. Both have n entries, at least @_least_grid, and must not overlap.\n"
    "static inline void @_add(size_t n, double factor, const double *u, double *sum) {\n"
    "    for (size_t i = 0; i < @_rows; i++) {\n"
    "        double left = 0, right = 0;\n"
    "        for (size_t j = 0; j < @_columns; j++) {\n"
    "            left += @_boundary[i][j] * u[j];\n"
    "            right += @_boundary[i][j] * u[n - 1 - j];\n"
    "        }\n"
    "        sum[i] += factor * left;\n"
    "        sum[n - 1 - i] -= factor * right;\n"
    "    }\n"
    "    for (size_t i = @_rows; i + @_rows < n; i++) {\n"
    "        double inside = 0;\n"
    "        for (size_t k = 0; k < @_points; k++)\n"
    "            inside += @_weights[k] * (u + i)[@_offsets[k]];\n"
    "        sum[i] += factor * inside;\n"
    "    }\n"
    "}\n\n"
    "// Writes the derivative of u, on a grid of spacing h, to du.\n"
    "static inline void @_apply(size_t n, double h, const double *u, double *du) {\n"
    "    for (size_t i = 0; i < n; i++)\n"
    "        du[i] = 0;\n"
    "    @_add(n, 1 / h, u, du);\n"
    "}\n";

static const char in_fortran[] = "\ncontains\n\n"
                                 "  ! Adds factor * D u to total. Both have at least @_least_grid entries.\n"
                                 "  pure subroutine @_add(factor, u, total)\n"
                                 "    real(real64), intent(in) :: factor, u(:)\n"
                                 "    real(real64), intent(inout) :: total(:)\n"
                                 "    real(real64) :: x\n"
                                 "    integer :: i, j, n\n"
                                 "    n = ubound(u, 1)\n"
                                 "    do j = 1, @_columns\n"
                                 "      do i = 1, @_rows\n"
                                 "        x = factor * @_boundary(i, j)\n"
                                 "        total(i) = total(i) + x * u(j)\n"
                                 "        total(n + 1 - i) = total(n + 1 - i) - x * u(n + 1 - j)\n"
                                 "      end do\n"
                                 "    end do\n"
                                 "    n = n - @_rows\n"
                                 "    do i = @_rows + 1, n\n"
                                 "      x = 0\n"
                                 "      do j = 1, @_points\n"
                                 "        x = x + @_weights(j) &\n"
                                 "            * u(i + @_offsets(j))\n"
                                 "      end do\n"
                                 "      total(i) = total(i) + factor * x\n"
                                 "    end do\n"
                                 "  end subroutine\n\n"
                                 "  ! Writes the derivative of u, on a grid of spacing h, to du.\n"
                                 "  pure subroutine @_apply(h, u, du)\n"
                                 "    real(real64), intent(in) :: h, u(:)\n"
                                 "    real(real64), intent(out) :: du(:)\n"
                                 "    du = 0\n"
                                 "    call @_add(1 / h, u, du)\n"
                                 "  end subroutine\n";

static const char in_python[] =
    "\n\n"
    "def @_add(factor, u, total, operator=@):\n"
    "    \"\"\"Adds factor * D u to total. Both are lists, or NumPy arrays along whose first axis D "
    "acts.\"\"\"\n"
    "    n, rows = len(u), operator[\"rows\"]\n"
    "    if n < operator[\"least_grid\"]:\n"
    "        raise ValueError(f\"the grid needs at least {operator['least_grid']} points\")\n"
    "    for i, row in enumerate(operator[\"boundary\"]):\n"
    "        for j, entry in enumerate(row):\n"
    "            total[i] += factor * entry * u[j]\n"
    "            total[n - 1 - i] -= factor * entry * u[n - 1 - j]\n"
    "    for k, offset in enumerate(operator[\"offsets\"]):\n"
    "        weight = factor * operator[\"weights\"][k]\n"
    "        if hasattr(u, \"shape\") and hasattr(total, \"shape\"):\n"
    "            total[rows : n - rows] += weight * u[rows + offset : n - rows + offset]\n"
    "        else:\n"
    "            for i in range(rows, n - rows):\n"
    "                total[i] += weight * u[i + offset]\n"
    "\n\n"
    "def @_apply(h, u):\n"
    "    \"\"\"The derivative of u on a grid of spacing h.\"\"\"\n"
    "    du = 0.0 * u if hasattr(u, \"shape\") else [0.0] * len(u)\n"
    "    @_add(1 / h, u, du)\n"
    "    return du\n";

void sbp_write_code(text *out, const export_job *job, code_language language) {
    static const char *const patterns[] = {
        [LANGUAGE_C] = in_c, [LANGUAGE_FORTRAN] = in_fortran, [LANGUAGE_PYTHON] = in_python};
    for (const char *at = patterns[language]; *at; at++)
        if (*at == '@')
            text_add(out, job->identifier);
        else
            text_repeat(out, *at, 1);
}

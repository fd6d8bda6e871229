"""The functions that apply a summation-by-parts operator, against its whole matrix in fractions."""

import json
import runpy
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from clients import C_COMPILER, FORTRAN_COMPILER
from problem import require, run

DESIGNS = {
    "sbp order 2": "--order 2",
    "sbp order 12": "--order 12",
    "sbp tam-webb": "--interior tam-webb --boundary-order 2",
}
# The longest that a name may be, which makes the longest lines of Fortran.
NAME = "d" * 48
SPACING = 0.25

# Each prints D u / h for u = sin(1), sin(4), sin(9), ..., and then that plus 2 D u.
IN_C = """#include "exported.h"
#include <math.h>
#include <stdio.h>
int main(void) {{
    double u[{n}], du[{n}];
    for (int i = 0; i < {n}; i++)
        u[i] = sin((i + 1) * (i + 1)), du[i] = NAN;
    {name}_apply({n}, {h}, u, du);
    for (int i = 0; i < {n}; i++)
        printf("%.17g ", du[i]);
    {name}_add({n}, 2, u, du);
    for (int i = 0; i < {n}; i++)
        printf("%.17g ", du[i]);
}}
"""
IN_FORTRAN = """program show
use {name}
implicit none
integer :: i
double precision :: u({n}), du({n})
u = [(sin(dble(i * i)), i = 1, {n})]
du = huge(u)
call {name}_apply({h}d0, u, du)
print '(es26.17e3)', du
call {name}_add(2d0, u, du)
print '(es26.17e3)', du
end program
"""


def samples(n: int) -> Any:
    return np.sin(np.arange(1, n + 1) ** 2)


def in_c(source: str, n: int) -> Any:
    Path("exported.h").write_text(source)
    Path("show.c").write_text(IN_C.format(name=NAME, n=n, h=SPACING))
    run(*C_COMPILER, "-pedantic", "-Wconversion", "-fsanitize=address", "show.c", "-o", "show", "-lm")
    return np.array(run("./show").split(), dtype=float)


def in_fortran(source: str, n: int) -> Any:
    Path("show.f90").write_text(source + IN_FORTRAN.format(name=NAME, n=n, h=SPACING))
    run(*FORTRAN_COMPILER, "-fcheck=all", "show.f90", "-o", "show")
    return np.array(run("./show").split(), dtype=float)


def in_python(source: str, n: int) -> Any:
    Path("exported.py").write_text(source)
    names = runpy.run_path("exported.py")

    def both(u: Any) -> Any:
        du = names[f"{NAME}_apply"](SPACING, u)
        first = np.array(du)
        names[f"{NAME}_add"](2, u, du)
        return np.concatenate([first, du])

    found = both(samples(n))
    require(np.allclose(both(samples(n).tolist()), found, rtol=1e-14), "a list gives another result")
    require(np.allclose(both(np.outer(samples(n), [1, 2]))[:, 1], 2 * found), "columns give another result")
    return found


def matrix(exact: dict[str, Any], n: int) -> Any:
    rows, d = len(exact["norm"]), np.zeros((n, n))
    for i, row in enumerate(exact["boundary"]):
        for j, entry in enumerate(map(Fraction, row)):
            d[i, j], d[n - 1 - i, n - 1 - j] = entry, -entry
    for i in range(rows, n - rows):
        for offset, weight in zip(exact["offsets"], exact["weights"], strict=True):
            d[i, i + int(offset)] = Fraction(weight)
    return d


def check(program: str, apply: Callable[[str, int], Any], language: str, options: str) -> str:
    run(program, "design", "sbp", *options.split(), "--out", "operator.json")
    exact = json.loads(Path("operator.json").read_text())["exact"]
    source = run(program, "export", "operator.json", "--to", language, "--name", NAME)
    least = 2 * len(exact["norm"])
    for n in (least, least + 15):
        du = matrix(exact, n) @ samples(n)
        miss = np.abs(apply(source, n) - np.concatenate([du / SPACING, du / SPACING + 2 * du])).max()
        require(miss < 1e-13, f"on {n} points it is off by {miss:.1e}")
    return f"equals its matrix on {least} and {least + 15} points"


def checks(program: str) -> Iterator[tuple[str, str, Callable[[], str]]]:
    for language, apply in {"c": in_c, "fortran": in_fortran, "python": in_python}.items():
        for name, options in DESIGNS.items():
            yield language, name, partial(check, program, apply, language, options)

"""Checks of every kind of scheme, and of the largest tableau: what arrives must be what was sent."""

import json
import random
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from clients import C_COMPILER, FORTRAN_COMPILER, load
from problem import require, run

Exporter = Callable[[str, str], str]
MATRICES = ("A", "b_theta", "A_dense")


def largest_tableau() -> dict[str, Any]:
    draw = random.Random(1)
    stages = 64

    def row(count: int) -> list[str]:
        entries = [Fraction(draw.randint(-(10**20), 10**20), 7 ** draw.randint(24, 40)) for _ in range(count)]
        return [*map(str, entries), *["0"] * (stages - count)]

    return {"kind": "rk", "A": [row(i) for i in range(stages)], "b": row(stages)}


SCHEMES: dict[str, dict[str, Any]] = {
    "staggered": {
        "kind": "fd",
        "derivative": 1,
        "offsets": ["-3/2", "-1/2", "1/2", "3/2"],
        "weights": ["1/24", "-9/8", "9/8", "-1/24"],
    },
    "compact": {
        "kind": "fd",
        "derivative": 2,
        "offsets": ["-1", "0", "1"],
        "weights": ["6/5", "-12/5", "6/5"],
        "lhs_offsets": ["-1", "0", "1"],
        "lhs_weights": ["1/10", "1", "1/10"],
    },
    "multistep": {"kind": "ab", "weights": ["23/12", "-4/3", "5/12"]},
    "bdf": {"kind": "lmm", "alpha": ["1/3", "-4/3", "1"], "beta": ["0", "0", "2/3"]},
    "filter": {"kind": "fd", "derivative": 0, "offsets": ["-1/3", "2/3"], "weights": ["2/3", "1/3"]},
    "largest": largest_tableau(),
}


def values_in_c(source: str, names: list[str]) -> list[float]:
    Path("exported.h").write_text(source)
    lines = ['#include "exported.h"', "#include <stdio.h>", "int main(void) {"]
    for name in names:
        width = f"(sizeof *method_{name} / sizeof(double))"
        first, entry = ("**", f"[i / {width}][i % {width}]") if name in MATRICES else ("*", "[i]")
        lines.append(f"for (size_t i = 0; i < sizeof method_{name} / sizeof {first}method_{name}; i++)")
        lines.append(f'printf("%.17g ", (double)method_{name}{entry});')
    Path("show.c").write_text("\n".join([*lines, "}\n"]))
    run(*C_COMPILER, "-pedantic", "show.c", "-o", "show")
    return [float(word) for word in run("./show").split()]


def values_in_fortran(source: str, names: list[str]) -> list[float]:
    arrays = [f"transpose(method_{name})" if name in MATRICES else f"method_{name}" for name in names]
    prints = "".join(f"print '(es26.17e3)', dble({array})\n" for array in arrays)
    Path("show.f90").write_text(f"{source}program show\nuse method\n{prints}end program\n")
    run(*FORTRAN_COMPILER, "show.f90", "-o", "show")
    return [float(word) for word in run("./show").split()]


def values_in_python(source: str, names: list[str]) -> list[float]:
    method = load(source)
    return [value for name in names for value in np.ravel(method[name])]


READERS = {"c": values_in_c, "fortran": values_in_fortran, "python": values_in_python}


def saved(name: str) -> str:
    Path(f"{name}.json").write_text(json.dumps({"format": "evoscheme/1", "scheme": SCHEMES[name]}))
    return f"{name}.json"


def check_values(export: Exporter, language: str, name: str) -> str:
    arrays = {key: value for key, value in SCHEMES[name].items() if isinstance(value, list)}
    wanted = [float(Fraction(str(word))) for array in arrays.values() for word in np.ravel(array)]
    found = READERS[language](export(saved(name), language), list(arrays))
    require(found == wanted, "a value is not the nearest double")
    return f"{len(wanted)} values, each the nearest double"


def check_multistep(export: Exporter) -> str:
    from nodepy.linear_multistep_method import Adams_Bashforth

    method, own = load(export(saved("multistep"), "nodepy")), Adams_Bashforth(3)
    require([*method.alpha, *method.beta] == [*own.alpha, *own.beta], "it is not NodePy's own method")
    return "equals NodePy's own, exactly"


def check_latex(export: Exporter) -> str:
    schemes = ["euler", "kcl4", "dp5", "tsit5", "ark324", "bdf3", "shapiro4", "sbp4", "small.txt"]
    schemes += [saved("compact"), saved("multistep")]
    Path("small.txt").write_text(json.dumps({"kind": "ab", "weights": [1.0, 2.5e-9, -2.5e-9]}))
    body = "".join(export(scheme, "latex") for scheme in schemes)
    Path("page.tex").write_text(f"\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n")
    run("latex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "page.tex")
    return f"{len(schemes)} schemes typeset"

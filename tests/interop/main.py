"""main.py PROGRAM [FORMAT...]: runs the exports in their real clients. Exits with 1 if any check fails."""

import contextlib
import json
import math
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import advection
import arrays
import dense
import multistep
import nodepy_library
import numpy as np
import operators
import registers
import stiff
from clients import LANGUAGES, SOLVERS, load, with_python
from problem import Failure, Outcome, require, run


class Tableau(NamedTuple):
    name: str
    order: int  # as published
    estimate_order: int  # the lower order of a pair, or 0
    steps: int  # enough to show the order, yet well above rounding error when doubled


TABLEAUX = [
    Tableau("euler", 1, 0, 1024),
    Tableau("rk4", 4, 0, 256),
    Tableau("bs3", 3, 2, 256),  # first same as last, in fractions
    Tableau("tsit5", 5, 4, 128),  # the same in decimals
    Tableau("cash-karp", 5, 4, 128),
    Tableau("fehlberg4", 4, 4, 512),  # advances with the lower order
    Tableau("pd8", 8, 7, 16),
    Tableau("ck4-2n", 4, 0, 256),  # one of each storage form
    Tableau("kcl4", 4, 3, 256),
    Tableau("pkd53", 3, 0, 512),
    Tableau("ssp54-so", 4, 0, 256),
]
TOLERANCES = [1e-6, 1e-9]


def with_weights_swapped(export: arrays.Exporter, pair: str) -> str:
    method = load(export(pair, "python"))
    swapped = {"kind": "rk", "A": method["A"], "b": method["bhat"], "bhat": method["b"]}
    Path("swapped.json").write_text(json.dumps(swapped))
    return "swapped.json"


def check_adaptive(tableau: Tableau, loose: Outcome, tight: Outcome) -> str:
    for tolerance, outcome in zip(TOLERANCES, (loose, tight), strict=True):
        require(outcome.error < 20 * outcome.steps * tolerance, f"error {outcome.error:.1e} at {tolerance}")
    require(tight.error < loose.error / 30, f"errors {loose.error:.1e}, {tight.error:.1e} do not follow")
    # Wrong error weights make an estimate of lower order, which shows as far more steps.
    exponent = 1 / (tableau.estimate_order + 1)
    growth = tight.steps / loose.steps / (TOLERANCES[0] / TOLERANCES[1]) ** exponent
    few_enough = tight.steps < 8 * TOLERANCES[1] ** -exponent
    require(0.5 < growth < 1.4 and few_enough, f"{loose.steps} and {tight.steps} steps")
    return f"; adaptive: error {loose.error:.0e} in {loose.steps} steps, {tight.error:.0e} in {tight.steps}"


def check_tableau(export: arrays.Exporter, client: str, tableau: Tableau) -> str:
    scheme = with_weights_swapped(export, "fehlberg45") if tableau.name == "fehlberg4" else tableau.name
    fixed: list[float] = [tableau.steps, 2 * tableau.steps]
    tolerances = TOLERANCES if tableau.estimate_order and client in SOLVERS else []
    coarse, fine, *adaptive = (LANGUAGES | SOLVERS)[client](export(scheme, client), fixed + tolerances)
    order = math.log2(coarse.error / fine.error)
    require(round(order) == tableau.order, f"observed order {order:.2f}, not {tableau.order}")
    (plain,) = with_python(export(scheme, "python"), fixed[:1])
    require(np.abs(coarse.state - plain.state).max() < 1e-12, "it differs from a plain Runge-Kutta loop")
    return f"order {order:.2f}" + (check_adaptive(tableau, *adaptive) if tolerances else "")


def checks(export: arrays.Exporter) -> Iterator[tuple[str, str, Callable[[], str]]]:
    for client in LANGUAGES | SOLVERS:
        for tableau in TABLEAUX:
            yield client, tableau.name, partial(check_tableau, export, client, tableau)
        for name in arrays.SCHEMES if client in LANGUAGES else []:
            yield client, name, partial(arrays.check_values, export, client, name)
    for client in registers.DRIVERS:
        for form in registers.METHODS:
            yield client, form.name, partial(registers.check, export, client, form)
    for client in stiff.SOLVERS:
        for method in stiff.METHODS[: stiff.COMPILED_IN_JAX if client == "diffrax" else None]:
            yield client, method.name, partial(stiff.check, export, client, method)
    yield "nodepy", "multistep", partial(arrays.check_multistep, export)
    yield "latex", "all kinds", partial(arrays.check_latex, export)


def main(program: str, *formats: str) -> int:
    def export(scheme: str, target: str) -> str:
        return run(program, "export", scheme, "--to", target, "--name", "method")

    rows = [*checks(export), *dense.checks(program)]
    rows += [*nodepy_library.checks(program), *multistep.checks(program), *operators.checks(program)]
    rows += advection.checks(program)
    known = {client for client, _, _ in rows}
    if not known.issuperset(formats):
        print(f"interop: choose from {', '.join(sorted(known))}", file=sys.stderr)
        return 2
    chosen = [row for row in rows if row[0] in (formats or known)]
    failures = 0
    for client, name, check in chosen:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            try:
                verdict = check()
            except Failure as failure:
                verdict = f"FAILED: {failure}"
                failures += 1
        print(f"{client:9}{name:15}{verdict}", flush=True)
    print(f"{len(chosen) - failures} of {len(chosen)} checks passed")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

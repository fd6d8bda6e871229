"""Diagonally implicit tableaux and IMEX pairs, in the solvers that take them.

The problem is the rotation of problem.py, split into two nonlinear, non-autonomous parts so that the coupling
conditions count. A third unknown decays hundreds of times faster than a step, and would overflow in an explicit
method. It does not act on the others, so stiffness does not reduce their order.
"""

import json
import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from arrays import Exporter
from clients import BETWEEN_STEPS, C_COMPILER, HERE, load
from problem import END, Outcome, require, run, solution

DECAY = 1e4
START = np.array([1.0, 0.0, 1.0])
STEPS = 128
TOLERANCES = [1e-5, 1e-8]


class Method(NamedTuple):
    name: str
    order: int  # as published
    estimate_order: int = 0
    implicit_half_of: str = ""

    @property
    def additive(self) -> bool:
        return not self.implicit_half_of and self.name != "midpoint"


METHODS = [
    Method("midpoint", 2),  # one stage
    Method("sdirk3", 3, implicit_half_of="ssp3-433"),  # not stiffly accurate
    Method("ssp2-332", 2),  # the halves have different nodes, and the diagonal varies
    Method("ark436", 4, 3),
    Method("esdirk3", 3, 2, implicit_half_of="ark324"),
    Method("ars443", 3),  # the halves have different weights
]
COMPILED_IN_JAX = 4  # of these, as each takes seconds


def nonstiff_slope(t: Any, y: Any, arrays: Any = np) -> Any:
    speed = y[0] ** 2 + y[1] ** 2 + arrays.cos(t) - arrays.sin(2 * t)
    return speed * arrays.array([-y[1], y[0], 0])


def stiff_slope(t: Any, y: Any, arrays: Any = np) -> Any:
    pull, turn = 1 - y[0] ** 2 - y[1] ** 2, arrays.sin(2 * t)
    decay = -DECAY * (1 + y[0] ** 2) * y[2]
    return arrays.array([pull * y[0] - turn * y[1], pull * y[1] + turn * y[0], decay])


def whole_slope(t: Any, y: Any, arrays: Any = np) -> Any:
    return nonstiff_slope(t, y, arrays) + stiff_slope(t, y, arrays)


def solve_stage(slope: Callable[[Any], Any], known: Any, step: float) -> Any:
    """Newton's method for y = known + step slope(y), with the Jacobian by complex steps."""
    y = known
    for _ in range(8):
        jacobian = np.array([slope(y + 1e-30j * unit).imag / 1e-30 for unit in np.eye(3)]).T
        y = y - np.linalg.solve(np.eye(3) - step * jacobian, y - known - step * slope(y))
    return y


def plain_loop(arrays: dict[str, Any]) -> Any:
    parts = [(arrays, whole_slope)]
    if arrays["kind"] == "imex":
        parts = [(arrays["implicit"], stiff_slope), (arrays["explicit"], nonstiff_slope)]
    (implicit, slope), y, h = parts[0], START, END / STEPS
    for n in range(STEPS):
        k = np.zeros((len(parts), arrays["stages"], 3))
        for i in range(arrays["stages"]):
            known = y + h * sum(half["A"][i] @ k[p] for p, (half, _) in enumerate(parts))
            stage = solve_stage(partial(slope, (n + implicit["c"][i]) * h), known, h * implicit["A"][i][i])
            k[:, i] = [part((n + half["c"][i]) * h, stage) for half, part in parts]
        y = y + h * sum(half["b"] @ k[p] for p, (half, _) in enumerate(parts))
    return y


def drive(driver: str, flags: list[str], source: str, method: Method, requests: list[float]) -> list[Outcome]:
    Path("exported.h").write_text(source)
    run(*C_COMPILER, f"-DADDITIVE={method.additive:d}", HERE / driver, "-o", "driver", *flags, "-lm")
    rows = np.loadtxt(run("./driver", *map(str, requests)).splitlines())
    return [Outcome(row[:-1], int(row[-1])) for row in rows]


def with_sundials(source: str, method: Method, requests: list[float]) -> list[Outcome]:
    return drive("sundials_stiff.c", ["-lsundials_arkode", "-lsundials_nvecserial"], source, method, requests)


def with_petsc(source: str, method: Method, requests: list[float]) -> list[Outcome]:
    flags = run("pkgconf", "--cflags", "--libs", "PETSc", "mpi-c").split()
    return drive("petsc_stiff.c", flags, source, method, requests)


def with_diffrax(source: str, method: Method, requests: list[float]) -> list[Outcome]:
    import diffrax
    import jax.numpy as jnp
    import optimistix

    def term(slope: Any) -> Any:
        return diffrax.ODETerm(lambda t, y, _: slope(t, y, jnp))

    solver = load(source)
    split = diffrax.MultiTerm(term(nonstiff_slope), term(stiff_slope))
    terms = split if method.additive else term(whole_slope)
    saved = diffrax.SaveAt(ts=jnp.array([*BETWEEN_STEPS, END]))

    def solve(request: float) -> Outcome:
        options: dict[str, Any] = {"dt0": jnp.array(END / request), "solver": solver()}
        if request < 1:
            controller = diffrax.PIDController(rtol=jnp.array(request), atol=jnp.array(request))
            options |= {"dt0": jnp.array(0.01 / DECAY), "stepsize_controller": controller}
        elif method.estimate_order:
            options["solver"] = solver(root_finder=optimistix.Chord(rtol=1e-8, atol=1e-8))
        found = diffrax.diffeqsolve(terms, t0=0.0, t1=END, y0=jnp.array(START), saveat=saved, **options)
        states, steps = np.array(found.ys), int(found.stats["num_accepted_steps"])
        gap = np.abs(states[:-1, :2].T - solution(BETWEEN_STEPS)).max()
        bound = 3 * (END / steps) ** (3 if "Hermite" in source else 2)
        require(request < 1 or gap < bound, f"dense output is off by {gap:.1e}")
        return Outcome(states[-1], steps)

    return [solve(request) for request in requests]


SOLVERS = {"sundials": with_sundials, "petsc": with_petsc, "diffrax": with_diffrax}


def scheme_of(export: Exporter, method: Method) -> str:
    if method.additive:
        return method.name
    arrays = {"A": [["1/2"]], "b": [1]}
    if method.implicit_half_of:
        arrays = load(export(method.implicit_half_of, "python"))["implicit"]
    Path("tableau.json").write_text(json.dumps(arrays))
    return "tableau.json"


def error_of(outcome: Outcome) -> float:
    return Outcome(outcome.state[:2], outcome.steps).error


def check_adaptive(method: Method, loose: Outcome, tight: Outcome) -> str:
    for tolerance, outcome in zip(TOLERANCES, (loose, tight), strict=True):
        error = max(error_of(outcome), abs(outcome.state[2]))
        require(error < 20 * outcome.steps * tolerance, f"error {error:.1e} at {tolerance}")
    # An estimate of lower order, or an unstable method, would take far more steps.
    most = 1.4 * loose.steps * (TOLERANCES[0] / TOLERANCES[1]) ** (1 / (method.estimate_order + 1))
    require(loose.steps < tight.steps < min(most, DECAY / 2), f"{loose.steps} and {tight.steps} steps")
    return f"; adaptive: {loose.steps} and {tight.steps} steps"


def check(export: Exporter, client: str, method: Method) -> str:
    scheme = scheme_of(export, method)
    requests = [STEPS, 2 * STEPS, *(TOLERANCES if method.estimate_order else [])]
    coarse, fine, *adaptive = SOLVERS[client](export(scheme, client), method, requests)
    order = math.log2(error_of(coarse) / error_of(fine))
    require(round(order) == method.order, f"observed order {order:.2f}, not {method.order}")
    require(abs(coarse.state[2]) < 1, "the stiff unknown grew")
    gap = np.abs(coarse.state - plain_loop(load(export(scheme, "python")))).max()
    require(gap < 1e-8, f"it differs from a plain loop by {gap:.1e}")
    return f"stiff: order {order:.2f}" + (check_adaptive(method, *adaptive) if adaptive else "")

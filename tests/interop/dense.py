"""Dense output: its order in each client, and in SciPy its error beside that at the steps, and its cost."""

import json
import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import arrays
import numpy as np
from clients import load, with_petsc
from problem import END, START, require, run, slope, solution

Check = tuple[str, str, Callable[[], str]]
THETA = 0.4  # as in petsc.c
MOST_RATIO = 10

# The slope, the solution and the end. The first component of each passes 0.5.
PROBLEMS: list[tuple[Any, Any, float]] = [
    (slope, solution, END),
    (lambda t, y: y * np.cos(t), lambda t: np.array([np.exp(np.sin(t))]), 20),
    (lambda _, y: y * (1 - y), lambda t: np.array([1 / (1 + 9 * np.exp(-t))]), 10),
    (lambda _, y: -y, lambda t: np.array([np.exp(-t)]), 10),
    (lambda _, y: np.array([y[1], -y[0]]), lambda t: np.array([np.cos(t), -np.sin(t)]), 20),
]


def export(program: str, scheme: str, target: str) -> str:
    return run(program, "export", *scheme.split(), "--to", target, "--name", "method")


def worst_ratio(method: Any, f: Any, exact: Any, end: float, tolerance: float) -> float:
    from scipy.integrate import solve_ivp

    solve = partial(solve_ivp, f, (0, end), exact(0.0), method, rtol=tolerance, atol=tolerance)
    plain = solve()
    asked = solve(t_eval=np.linspace(0, end, 201), events=lambda _, y: y[0] - 0.5)
    require(len(asked.t_events[0]), "no event was found")
    between = np.abs(asked.y - exact(asked.t)).max()
    at_events = np.abs(asked.y_events[0].T - exact(asked.t_events[0])).max()
    return float(max(between, at_events) / np.abs(plain.y - exact(plain.t)).max())


def check_pair(program: str, name: str) -> str:
    from scipy.integrate import solve_ivp

    method = load(export(program, name, "scipy"))
    # A published interpolant is passed on as it is. At order p - 1 it loses more on the slow, damped problem.
    problems = PROBLEMS[:2] if name.endswith("-dense") else PROBLEMS
    tolerances = [1e-4, 1e-7, 1e-10] if method.order > 3 else [1e-3, 1e-5]
    ratio = max(worst_ratio(method, *problem, tolerance) for problem in problems for tolerance in tolerances)
    require(ratio <= MOST_RATIO, f"errors between steps are {ratio:.1f} times those at them")
    plain, once = (solve_ivp(slope, (0, END), START, method, t_eval=times) for times in (None, [1.0]))
    extra = len(getattr(method, "C_EXTRA", ()))
    require((plain.nfev - 2) % method.n_stages == 0, "a run without output pays for the interpolant")
    require(once.nfev == plain.nfev + extra, "one output does not cost the extra stages once")
    return f"between steps {ratio:.1f} times the error at them; {extra} extra stages"


def in_python(source: str, steps: list[float]) -> list[Any]:
    method = load(source)
    stages = method["dense_stages"]
    weights = np.array(method["b_theta"]) @ THETA ** np.arange(1, method["dense_degree"] + 1)
    rows, nodes = method["A"] + method["A_dense"], method["c"] + method["c_dense"]

    def solve(h: float) -> Any:
        k = np.zeros((stages, 2))
        for i, (row, node) in enumerate(zip(rows, nodes, strict=True)):
            k[i] = slope(node * h, START + h * (row @ k[: len(row)]))
        return START + h * (weights @ k)

    return [solve(h) for h in steps]


def in_scipy(source: str, steps: list[float]) -> list[Any]:
    from scipy.integrate import solve_ivp

    solve = partial(solve_ivp, slope, y0=START, method=load(source), atol=1e9)
    return [solve((0, h), t_eval=[THETA * h], first_step=h, max_step=h).y[:, 0] for h in steps]


def in_petsc(source: str, steps: list[float]) -> list[Any]:
    return [outcome.state for outcome in with_petsc(source, [-h for h in steps])]


def in_diffrax(source: str, steps: list[float]) -> list[Any]:
    import diffrax
    import jax.numpy as jnp

    # The state is a tree, as it often is in JAX.
    term = diffrax.ODETerm(lambda t, y, _: tuple(slope(t, y, jnp)))
    solver, start = load(source)(), tuple(jnp.array(START))

    def solve(h: Any) -> Any:
        saved = diffrax.SaveAt(ts=THETA * h[None])
        return np.ravel(diffrax.diffeqsolve(term, solver, 0.0, h, h, start, saveat=saved).ys)

    return [solve(jnp.array(h)) for h in steps]


CLIENTS = {"python": in_python, "scipy": in_scipy, "petsc": in_petsc, "diffrax": in_diffrax}

ORDERS = [
    ("python", "verner76 --dense", 6),
    ("scipy", "rk4", 4),
    ("scipy", "dp5-dense", 4),
    ("scipy", "verner76", 7),
    ("petsc", "rk4", 3),
    ("petsc", "tsit5", 4),
    ("petsc", "verner76 --dense", 6),
    ("diffrax", "cash-karp", 4),
    ("diffrax", "dp5 --dense-order 5", 5),
]


def check_order(program: str, client: str, scheme: str, order: int) -> str:
    """Within one step, the error of an interpolant of order q falls as h^(q + 1)."""
    steps = [0.1, 0.05] if order > 4 else [0.03, 0.015]
    states = CLIENTS[client](export(program, scheme, client), steps)
    coarse, fine = (np.linalg.norm(y - solution(THETA * h)) for y, h in zip(states, steps, strict=True))
    observed = math.log2(coarse / fine) - 1
    require(observed > order - 0.3, f"dense order {observed:.2f}, not {order}")
    return f"dense order {observed:.2f}"


def check_arrays(program: str, language: str) -> str:
    document = run(program, "design", "rk", "--order", "6", "--dense", "--runs", "16", "--json")
    Path("design.json").write_text(document)
    names, scheme = ["b_theta", "A_dense", "c_dense"], json.loads(document)["scheme"]
    found = arrays.READERS[language](export(program, "design.json", language), names)
    require(found == [value for name in names for value in np.ravel(scheme[name])], "a value has changed")
    return f"{len(found)} values of a design's interpolant"


def explicit_pairs(program: str) -> Iterator[str]:
    for entry in json.loads(run(program, "list", "--json"))["schemes"]:
        if entry["kind"] == "rk" and entry["embedded_order"] and entry["order"] <= 8:
            matrix = json.loads(run(program, "export", entry["name"], "--to", "c", "--json"))["scheme"]["A"]
            if not np.triu(matrix).any():
                yield entry["name"]


def checks(program: str) -> Iterator[Check]:
    for name in explicit_pairs(program):
        yield "scipy", name, partial(check_pair, program, name)
    for client, scheme, order in ORDERS:
        yield client, scheme.split()[0], partial(check_order, program, client, scheme, order)
    for language in ("c", "fortran"):
        yield language, "design --dense", partial(check_arrays, program, language)

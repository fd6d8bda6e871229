"""Each client loads a tableau exported as `method`, and solves the problem once for each request.

A request is a number of fixed steps or, below 1, a tolerance.
"""

import runpy
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from problem import END, START, Failure, Outcome, require, run, slope, solution

HERE = Path(__file__).resolve().parent
C_COMPILER = ["gcc", "-std=gnu11", "-Wall", "-Wextra", "-Werror", "-I."]
FORTRAN_COMPILER = ["gfortran", "-std=f2008", "-Wall", "-Werror"]
BETWEEN_STEPS = np.linspace(0.01, END - 0.01, 37)


def load(source: str) -> Any:
    Path("exported.py").write_text(source)
    return runpy.run_path("exported.py")["method"]


def drive(requests: list[float]) -> list[Outcome]:
    rows = [line.split() for line in run("./driver", *map(str, requests)).splitlines()]
    return [Outcome(np.array([float(u), float(v)]), int(steps)) for u, v, steps in rows]


def drive_c(driver: str, flags: list[str], source: str, requests: list[float]) -> list[Outcome]:
    Path("exported.h").write_text(source)
    run(*C_COMPILER, HERE / driver, "-o", "driver", *flags, "-lm")
    return drive(requests)


def with_c(source: str, requests: list[float]) -> list[Outcome]:
    return drive_c("plain.c", [], source, requests)


def with_sundials(source: str, requests: list[float]) -> list[Outcome]:
    return drive_c("sundials.c", ["-lsundials_arkode", "-lsundials_nvecserial"], source, requests)


def with_petsc(source: str, requests: list[float]) -> list[Outcome]:
    flags = run("pkgconf", "--cflags", "--libs", "PETSc", "mpi-c").split()
    return drive_c("petsc.c", flags, source, requests)


def with_fortran(source: str, requests: list[float]) -> list[Outcome]:
    Path("exported.f90").write_text(source)
    run(*FORTRAN_COMPILER, "exported.f90", HERE / "plain.f90", "-o", "driver")
    return drive(requests)


def with_python(source: str, requests: list[float]) -> list[Outcome]:
    method = load(source)

    def solve(steps: int) -> Outcome:
        y, h, k = START, END / steps, np.zeros((method["stages"], 2))
        for n in range(steps):
            for i, (row, node) in enumerate(zip(method["A"], method["c"], strict=True)):
                k[i] = slope((n + node) * h, y + h * (row @ k))
            y = y + h * (method["b"] @ k)
        return Outcome(y, steps)

    return [solve(int(request)) for request in requests]


def check_dense_output(states: Any, outcome: Outcome) -> None:
    """A cubic's error is below h^4 max|y''''| / 384, and a straight line's would be near h^2 / 2."""
    error = np.abs(states - solution(BETWEEN_STEPS)).max()
    require(error < 5 * outcome.error + (END / outcome.steps) ** 4, f"dense output is off by {error:.1e}")


def check_refuses_tolerance(solve: Callable[[], object]) -> None:
    try:
        solve()
    except (ValueError, RuntimeError) as refusal:
        require("error estimate" in str(refusal), f"an unclear refusal: {refusal}")
    else:
        raise Failure("it adapts its steps without an error estimate")


def with_scipy(source: str, requests: list[float]) -> list[Outcome]:
    from scipy.integrate import solve_ivp

    method = load(source)
    pair = min(requests) < 1

    def solve(request: float) -> Outcome:
        options = {"rtol": request, "atol": request} if request < 1 else {"max_step": END / request}
        if pair and request >= 1:
            options |= {"first_step": END / request, "atol": 1e9}
        found = solve_ivp(slope, (0, END), START, method=method, dense_output=True, **options)
        require(found.success, found.message)
        outcome = Outcome(found.y[:, -1], len(found.t) - 1)
        if request == max(requests):
            check_dense_output(found.sol(BETWEEN_STEPS), outcome)
        return outcome

    if not pair:
        check_refuses_tolerance(lambda: solve(1e-6))
    return [solve(request) for request in requests]


def with_nodepy(source: str, requests: list[float]) -> list[Outcome]:
    from nodepy.ivp import IVP

    method = load(source)
    require(method.order(tol=1e-12) == method.p, "NodePy finds another order than the export states")

    def solve(request: float) -> Outcome:
        options = {"errtol": request, "dt": 0.01} if request < 1 else {"N": request}
        times, states = method(IVP(f=slope, u0=START, T=END), **options)
        return Outcome(states[-1], len(times) - 1)

    return [solve(request) for request in requests]


def with_diffrax(source: str, requests: list[float]) -> list[Outcome]:
    import diffrax
    import jax.numpy as jnp

    solver = load(source)()
    term = diffrax.ODETerm(lambda t, y, _: slope(t, y, jnp))
    saved = diffrax.SaveAt(ts=jnp.array([*BETWEEN_STEPS, END]))

    def solve(request: float) -> Outcome:
        # Arrays are traced, so that JAX compiles once for each kind of request.
        controller: Any = diffrax.ConstantStepSize()
        if request < 1:
            controller = diffrax.PIDController(rtol=jnp.array(request), atol=jnp.array(request))
        step = jnp.array(0.01 if request < 1 else END / request)
        found = diffrax.diffeqsolve(
            term, solver, 0.0, END, step, jnp.array(START), saveat=saved, stepsize_controller=controller
        )
        states = np.array(found.ys)
        outcome = Outcome(states[-1], int(found.stats["num_accepted_steps"]))
        if request == max(requests):
            check_dense_output(states[:-1].T, outcome)
        return outcome

    if min(requests) >= 1:
        check_refuses_tolerance(lambda: solve(1e-6))
    return [solve(request) for request in requests]


Client = Callable[[str, list[float]], list[Outcome]]
LANGUAGES: dict[str, Client] = {"c": with_c, "fortran": with_fortran, "python": with_python}
SOLVERS: dict[str, Client] = {
    "sundials": with_sundials,
    "petsc": with_petsc,
    "scipy": with_scipy,
    "nodepy": with_nodepy,
    "diffrax": with_diffrax,
}

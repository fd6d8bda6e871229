"""The step functions of the storage forms: each is run for its order, with no more arrays than it claims."""

import math
import runpy
import tracemalloc
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from arrays import Exporter
from clients import FORTRAN_COMPILER, HERE, drive, drive_c, with_python
from problem import END, START, Outcome, require, run, slope


class Method(NamedTuple):
    name: str
    form: str
    order: int  # as published
    work_arrays: int  # beside u; for the Shu-Osher form, the slope and one fewer than the published registers
    steps: int


METHODS = [
    Method("williamson3", "2N", 3, 1, 512),
    Method("ndb144", "2N", 4, 1, 128),
    Method("kcl4", "2R", 4, 1, 256),
    Method("rdpk49", "3S", 4, 2, 256),
    Method("ssp54-so", "SHU_OSHER", 4, 3, 256),
    Method("ssp104-so", "SHU_OSHER", 4, 2, 256),
]


def in_c(source: str, method: Method, requests: list[float]) -> list[Outcome]:
    flags = [
        f"-DFORM_{method.form}",
        f"-DWORK={method.work_arrays}",
        "-fsanitize=address",
        "-Wconversion",
    ]
    return drive_c("registers.c", flags, source, requests)


def in_fortran(source: str, method: Method, requests: list[float]) -> list[Outcome]:
    Path("exported.f90").write_text(source)
    flags = [
        f"-DFORM_{method.form}",
        f"-DWORK={method.work_arrays}",
        "-fcheck=all",
        "-Warray-temporaries",
    ]
    run(*FORTRAN_COMPILER, *flags, "-c", "exported.f90")
    run(
        *FORTRAN_COMPILER,
        *flags[:-1],
        "exported.o",
        HERE / "registers.F90",
        "-o",
        "driver",
    )
    return drive(requests)


def python_stepper(source: str, method: Method, f: Any, u: Any) -> Any:
    Path("exported.py").write_text(source)
    step = runpy.run_path("exported.py")["method_step"]
    work = [np.full_like(u, np.nan) for _ in range(method.work_arrays)]

    def add_slope(t: float, y: Any, total: Any) -> None:
        total += f(t, y)

    def to_slope(t: float, y: Any) -> None:
        y[:] = f(t, y)

    def mix_slope(t: float, y: Any, keep: float, weight: float) -> None:
        k = f(t, y)
        y *= keep
        y += weight * k

    def write_slope(t: float, y: Any, k: Any) -> None:
        k[:] = f(t, y)

    if method.form == "SHU_OSHER":
        return lambda t, h: step(write_slope, t, h, u, work)
    callback = {"2N": add_slope, "2R": to_slope, "3S": mix_slope}[method.form]
    return lambda t, h: step(callback, t, h, u, *work)


def in_python(source: str, method: Method, requests: list[float]) -> list[Outcome]:
    large = np.zeros(500_000)
    step = python_stepper(source, method, lambda _t, _y: 1.0, large)
    tracemalloc.start()
    step(0.0, 1.0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    require(
        peak < large.nbytes / 10 and np.allclose(large, 1),
        f"a step takes {peak} more bytes, or is wrong",
    )

    def solve(steps: int) -> Outcome:
        u = START.copy()
        step = python_stepper(source, method, slope, u)
        for n in range(steps):
            step(n * END / steps, END / steps)
        return Outcome(u, steps)

    return [solve(int(request)) for request in requests]


DRIVERS = {"c": in_c, "fortran": in_fortran, "python": in_python}


def check(export: Exporter, language: str, method: Method) -> str:
    coarse, fine = DRIVERS[language](export(method.name, language), method, [method.steps, 2 * method.steps])
    order = math.log2(coarse.error / fine.error)
    require(round(order) == method.order, f"observed order {order:.2f}, not {method.order}")
    (plain,) = with_python(export(method.name, "python"), [method.steps])
    require(
        np.abs(coarse.state - plain.state).max() < 1e-11,
        "it differs from a plain Runge-Kutta loop",
    )
    return f"order {order:.2f}, in u and {method.work_arrays} more"

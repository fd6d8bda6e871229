"""Differential Evolution on a NumPy function."""

import ctypes
import math
from collections.abc import Callable, Generator
from contextlib import ExitStack
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from ._keywords import words_for
from ._native import Call, Evaluate, Objective
from ._progress import ProgressCallback, Watcher
from ._results import Array, Minimum, result_of
from ._running import raise_for
from ._schemes import Path

Fitness = Callable[[Array], ArrayLike]


def _limits(keyword: str, pairs: Any) -> Array:
    """Two rows: the lower ends, and the upper ones."""
    if hasattr(pairs, "lb"):
        pairs = zip(*np.broadcast_arrays(pairs.lb, pairs.ub), strict=True)
    try:
        filled = [
            (-math.inf if low is None else low, math.inf if high is None else high) for low, high in pairs
        ]
        return np.array(filled, dtype=np.float64).reshape(len(filled), 2).T.copy()
    except (TypeError, ValueError):
        raise ValueError(f"{keyword} takes a (lower, upper) pair of numbers for each dimension") from None


def _view(address: int, *shape: int) -> Array:
    return np.ctypeslib.as_array(ctypes.cast(address, ctypes.POINTER(ctypes.c_double)), shape)


def _serve(
    fitness: Fitness, asked: Objective, call: Call, watcher: Watcher, causes: list[BaseException]
) -> Generator[None, int | None, None]:
    """Is sent the size of each batch, 0 for news of progress, and at last None.

    ctypes drops an exception that leaves a callback, and Ctrl-C is raised as soon as Python runs again: in
    a function, that is before its `try`. A generator resumes inside its own.
    """
    place = None
    try:
        while (count := (yield)) is not None:
            if not count:
                if watcher.wants_to_stop(call.progress()):
                    call.stop()
                continue
            if place != (asked.x, asked.fitness, count):
                place = asked.x, asked.fitness, count
                vectors = _view(asked.x, asked.dimensions, asked.stride)[:, :count]
                out = _view(asked.fitness, count)
            values = np.asarray(fitness(vectors.copy()))
            if values.shape != out.shape or values.dtype.kind not in "biuf":
                raise ValueError(
                    f"the fitness was given {count} vectors as an array of shape {vectors.shape}, so it must "
                    f"return {count} real numbers, not {values.dtype} of shape {values.shape}"
                )
            out[:] = values
    except BaseException as error:  # noqa: BLE001 - minimize raises it
        call.stop()
        causes.append(error)
    yield


def minimize(
    fitness: Fitness,
    bounds: ArrayLike | Any,
    *,
    start: ArrayLike | None = None,
    target: float | None = None,
    tolerance: float = 1e-10,
    strategy: str = "shade",
    population: int | None = None,
    max_generations: int | None = None,
    stall: int | None = None,
    f0: float | None = None,
    cr0: float | None = None,
    reseed: int | None = None,
    history: bool | Path | None = None,
    seed: int | None = None,
    runs: int = 1,
    kernels: str | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: float | None = None,
    name: str | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Minimum:
    """Minimise a function of real vectors, by Differential Evolution.

    Args:
        fitness: gets an array of shape (dimensions, count), and returns `count` numbers. NaN and both
            infinities rank last. It is called on this thread, once for each generation.
        bounds: a (lower, upper) pair for each dimension, with None for no limit; or SciPy's Bounds
        start: pairs between which the first vectors are drawn (default: the bounds, or -1 to 1)
        target: end a run at this fitness, and draw it anew whenever it settles above it
        tolerance: end a run once its fitnesses differ by this share of the best, or each coordinate by this
            share of its start range; 0 for never
        name: the problem's, which a checkpoint must match (default: the function's)

    The other keywords are those of `evolve_rk`.
    """
    options = dict(locals())
    for own in ("fitness", "bounds", "start", "target", "progress"):
        del options[own]
    if not callable(fitness):
        raise TypeError(f"fitness must be a function, not {fitness!r}")
    options["name"] = name or getattr(fitness, "__name__", None)
    limits = _limits("bounds", bounds)
    asked = Objective(limits.shape[1], limits[0].ctypes.data, limits[1].ctypes.data)
    asked.target = -math.inf if target is None else target
    if start is not None:
        ranges = _limits("start", start)
        if ranges.shape != limits.shape:
            raise ValueError(f"start has {ranges.shape[1]} dimensions, and bounds has {limits.shape[1]}")
        asked.start_lower, asked.start_upper = ranges[0].ctypes.data, ranges[1].ctypes.data

    watcher = Watcher(progress, quiet)
    causes: list[BaseException] = []
    with ExitStack() as cleanup:
        words, _ = words_for("minimize", options, cleanup)
        call = Call("minimize", words)
        server = _serve(fitness, asked, call, watcher, causes)
        next(server)
        cleanup.callback(server.close)
        cleanup.callback(next, server, None)
        cleanup.callback(watcher.clear)
        asked.evaluate = Evaluate(server.send)
        outcome = call.run(asked)
    result = result_of(outcome)
    raise_for(outcome, result, causes[0] if causes else None)
    return cast(Minimum, result)

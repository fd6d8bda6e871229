"""CPU time for `evoscheme.minimize` and SciPy's vectorised `differential_evolution` to reach the same value.

SciPy goes first, until it reaches 1e-6, converges, or uses up its budget. If it falls short, the value to
reach is 1% above its best, and its time is when it first got there. Both get the same NumPy function, with its
minimum of 0 moved at random. Our time is that of the whole call.
"""

import argparse
import math
import os
import statistics
import time
from collections.abc import Callable
from typing import Any

# Idle BLAS threads would spin, and count as CPU time.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import evoscheme
import numpy as np
from scipy.optimize import differential_evolution

Fitness = Callable[[Any], Any]
GOAL = 1e-6
AIM = 5


def sphere(x: Any) -> Any:
    return (x * x).sum(axis=0)


def rosenbrock(x: Any) -> Any:
    x = x + 1
    return (100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2).sum(axis=0)


def rastrigin(x: Any) -> Any:
    return (x * x + 10 - 10 * np.cos(2 * np.pi * x)).sum(axis=0)


def ackley(x: Any) -> Any:
    ripples = np.exp(np.cos(2 * np.pi * x).mean(axis=0))
    return 20 + np.e - 20 * np.exp(-0.2 * np.sqrt((x * x).mean(axis=0))) - ripples


def griewank(x: Any) -> Any:
    return 1 + sphere(x) / 4000 - np.cos(x / np.sqrt(np.arange(1, len(x) + 1))[:, None]).prod(axis=0)


# Each with the half-width of its usual box.
FUNCTIONS: dict[Fitness, float] = {
    sphere: 5.12,
    rosenbrock: 5.0,
    rastrigin: 5.12,
    ackley: 32.768,
    griewank: 600.0,
}


def time_scipy(fitness: Fitness, bounds: Any, seed: int, popsize: int, budget: float) -> tuple[float, float]:
    """The value to reach, and SciPy's time to it."""
    trace = []
    start = time.process_time()

    def traced(x: Any) -> Any:
        values = fitness(x)
        trace.append((time.process_time() - start, values.min()))
        # Cheaper than SciPy's own callback, for which it builds a result in every generation.
        if trace[-1][1] <= GOAL or trace[-1][0] > budget:
            raise TimeoutError
        return values

    try:
        differential_evolution(
            traced,
            bounds,
            popsize=popsize,
            maxiter=10**9,
            tol=1e-6,
            polish=False,
            rng=seed,
            vectorized=True,
            updating="deferred",
        )
    except TimeoutError:
        pass
    best = min(value for _, value in trace)
    target = GOAL if best <= GOAL else 1.01 * best
    return target, next(seconds for seconds, value in trace if value <= target)


def time_ours(fitness: Fitness, bounds: Any, seed: int, target: float) -> float:
    """Infinite if the value was not reached."""
    start = time.process_time()
    found = evoscheme.minimize(fitness, bounds, seed=seed, target=target, quiet=True)
    return time.process_time() - start if found.value <= target else math.inf


def race(
    function: Fitness, dimensions: int, seed: int, popsize: int, budget: float
) -> tuple[float, float, float]:
    width = FUNCTIONS[function]
    shift = np.random.default_rng(seed).uniform(-0.4 * width, 0.4 * width, (dimensions, 1))
    bounds = [(-width, width)] * dimensions

    def fitness(x: Any) -> Any:
        return function(x - shift)

    target, theirs = time_scipy(fitness, bounds, seed, popsize, budget)
    return target, theirs, time_ours(fitness, bounds, seed, target)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dimensions", type=int, nargs="+", default=[10, 30, 50])
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--budget", type=float, default=4, help="SciPy's CPU seconds for a run (default 4)")
    parser.add_argument("--popsize", type=int, default=15, help="SciPy's, for each dimension (default 15)")
    asked = parser.parse_args()
    race(sphere, 2, 0, asked.popsize, asked.budget)  # so that neither pays for a first call
    print("Medians over the seeds, and the range of the ratio.\n")
    print("Function    Dimensions     Value  SciPy, s  Ours, s  Ratio  Least   Most")
    ratios = []
    for function in FUNCTIONS:
        for dimensions in asked.dimensions:
            races = [race(function, dimensions, seed, asked.popsize, asked.budget) for seed in asked.seeds]
            value, theirs, ours = map(statistics.median, zip(*races, strict=True))
            each = [scipy_time / our_time for _, scipy_time, our_time in races]
            ratios.append(statistics.median(each))
            print(
                f"{function.__name__:12}{dimensions:10}{value:10.2g}{theirs:10.3f}{ours:9.3f}"
                f"{ratios[-1]:7.1f}{min(each):7.1f}{max(each):7.1f}",
                flush=True,
            )
    print(
        f"\nMedian ratio {statistics.median(ratios):.1f}. Of {len(ratios)} problems, "
        f"{sum(ratio >= AIM for ratio in ratios)} reach {AIM}, and SciPy wins {sum(ratio < 1 for ratio in ratios)}."
    )


if __name__ == "__main__":
    main()

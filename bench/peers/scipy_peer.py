"""SciPy's vectorised differential_evolution on the benchmark's problems. See install.sh for the command line.

The choices that keep the comparison fair:
- A fitness takes the whole population at once, through BLAS and in-place NumPy on buffers that are made once.
- The strategy is rand/1/bin with synchronous generations, from a start uniform in [-1, 1], as in the engine.
  SciPy cannot adapt F and CR, and gets the same fixed values as pagmo's de.
- SciPy needs bounds. They hold the best stencil and the usual tableaux, and are not much wider, because SciPy
  maps them to [0, 1] and so loses digits as they grow.
- A negative tolerance can never be met, so only the generation count or the target ends a run. Nothing is
  polished.
- Evaluations are counted here, because SciPy counts a whole batch as one.
"""

import argparse
import time
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

Array: TypeAlias = NDArray[np.float64]
Fitness = Callable[[Array], Array]  # from a column for each individual to their residuals

SCALE, RATE = 0.4, 0.9
STENCIL_BOUND, TABLEAU_BOUND = 2.0, 4.0
POINTS = 800
OFFSETS = (-3, -2, -1, 1, 2, 3)

# The rooted trees after the single node 0, up to order 5, as (left, right, density): tree `right` is grafted
# onto the root of tree `left`.
TREES = (
    *((0, 0, 2), (1, 0, 3), (0, 1, 6)),
    *((2, 0, 4), (3, 0, 8), (0, 2, 12), (0, 3, 24)),
    *((4, 0, 5), (5, 0, 10), (6, 0, 15), (7, 0, 30), (3, 1, 20)),
    *((0, 4, 20), (0, 5, 40), (0, 6, 60), (0, 7, 120)),
)


def stencil_fitness(population: int) -> Fitness:
    h = np.longdouble(8) / POINTS
    x = -4 + h * np.arange(POINTS)
    columns = [1.5 * np.exp(-((x + offset * h) ** 2) / 2) / h for offset in OFFSETS]
    # The negated derivative comes last and meets a weight of 1, so one product gives the residuals.
    table = np.column_stack([*columns, 1.5 * x * np.exp(-(x**2) / 2)]).astype(np.float64)
    weights = np.ones((len(OFFSETS) + 1, population))
    residuals = np.empty((POINTS, population))
    ones = np.ones(POINTS)

    def fitness(vectors: Array) -> Array:
        weights[:-1] = vectors
        np.matmul(table, weights, out=residuals)
        return ones @ np.abs(residuals, out=residuals)

    return fitness


def tableau_fitness(stages: int, conditions: int, population: int) -> Fitness:
    trees = TREES[: conditions - 1]
    targets = 1 / np.array([1, *(density for _, _, density in trees)])[:, np.newaxis]
    lower = np.tril_indices(stages, -1)
    a = np.zeros((stages, stages, population))
    values = np.ones((conditions, stages, population))
    residuals = np.empty((conditions, population))
    # Tree (0, right) holds A times tree `right`, which every later graft of `right` uses again.
    coupled = {right: tree for tree, (left, right, _) in enumerate(trees, 1) if left == 0}

    def fitness(vectors: Array) -> Array:
        a[lower] = vectors[:-stages]
        for tree, (left, right, _) in enumerate(trees, 1):
            if left == 0:
                np.einsum("ijp,jp->ip", a, values[right], out=values[tree])
            else:
                np.multiply(values[left], values[coupled[right]], out=values[tree])
        np.einsum("tip,ip->tp", values, np.ascontiguousarray(vectors[-stages:]), out=residuals)
        np.subtract(residuals, targets, out=residuals)
        return np.abs(residuals, out=residuals).sum(axis=0)

    return fitness


def problem_named(name: str, population: int) -> tuple[Fitness, int, float]:
    """The fitness, its number of dimensions, and the bound on each."""
    if name == "central6":
        return stencil_fitness(population), len(OFFSETS), STENCIL_BOUND
    stages, conditions = {"rk4": (4, 8), "rk6": (6, 17)}[name]
    return tableau_fitness(stages, conditions, population), stages * (stages + 1) // 2, TABLEAU_BOUND


def run(problem: str, population: int, generations: int, seed: int, target: float) -> None:
    fitness, dimensions, bound = problem_named(problem, population)
    random = np.random.default_rng(seed)
    evaluations = 0
    best = np.inf

    def counted(vectors: Array) -> Array:
        nonlocal evaluations, best
        residuals = fitness(vectors)
        evaluations += len(residuals)
        best = min(best, residuals.min())
        return residuals

    def reached(_vector: Array, convergence: float) -> bool:
        return bool(best <= target)

    start = time.perf_counter()
    result = differential_evolution(
        counted,
        [(-bound, bound)] * dimensions,
        strategy="rand1bin",
        maxiter=generations,
        init=random.uniform(-1, 1, (population, dimensions)),
        mutation=SCALE,
        recombination=RATE,
        seed=random,
        tol=0,
        atol=-1,
        polish=False,
        updating="deferred",
        vectorized=True,
        callback=reached if target > 0 else None,
    )
    print(f"{time.perf_counter() - start:.9f} {evaluations} {result.fun:.17g}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scipy")
    parser.add_argument("algorithm", choices=["vectorized"])
    parser.add_argument("problem", choices=["central6", "rk4", "rk6"])
    for name in ("population", "generations", "seed"):
        parser.add_argument(name, type=int)
    parser.add_argument("target", type=float)
    given = parser.parse_args()
    if given.population < 5:
        parser.error("the population is at least 5")
    if not (given.generations >= 0 and given.target >= 0 and 0 <= given.seed < 2**32):
        parser.error("generations, seed and target cannot be negative, and the seed is below 2^32")
    run(given.problem, given.population, given.generations, given.seed, given.target)


if __name__ == "__main__":
    main()

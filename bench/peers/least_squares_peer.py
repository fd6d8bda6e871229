"""Restarts of SciPy's least_squares on the Runge-Kutta order conditions.

    least-squares METHOD ORDER STAGES SEED TARGET SECONDS

It prints "seconds evaluations best_residual", once the sum of the absolute misses is TARGET or less, or after the
attempt in which SECONDS pass. The choices that keep the comparison fair:
- The Jacobian is analytic, and both it and the residual take all trees of an order in one NumPy operation.
- Misses are weighted by the root of the density, as evoscheme's are, and starts are small and positive. Both make
  an attempt far likelier to succeed.
- The clock stops at the first evaluation that meets the target. An attempt that crawls is cut short.
- MINPACK (method lm) needs as many equations as unknowns, so zeros fill up the difference.
"""

import argparse
import contextlib
import time
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

Array: TypeAlias = NDArray[np.float64]

LARGEST_START = 0.3
MOST_EVALUATIONS = 100
TOLERANCE = 1e-15


class ArrivedError(Exception):
    """Ends the search from within an evaluation."""


def rooted_trees(order: int) -> list[tuple[int, int, int, int]]:
    """(order, left, right, density), where tree `right` is grafted onto the root of tree `left`."""
    trees = [(1, 0, 0, 1)]
    for size in range(2, order + 1):
        trees += [
            (size, left, right, stock[3] // stock[0] * scion[3] * size)
            for right, scion in enumerate(trees)
            for left, stock in enumerate(trees)
            if stock[0] + scion[0] == size and stock[2] <= right
        ]
    return trees


class Conditions:
    def __init__(self, order: int, stages: int, target: float) -> None:
        sizes, left, right, density = np.array(rooted_trees(order)).T
        spans = [slice(*np.searchsorted(sizes, [size, size + 1])) for size in range(1, order + 1)]
        self.layers = [(span, left[span], right[span]) for span in spans]
        self.exact, self.weights = 1 / density, np.sqrt(density)
        self.rows, self.columns = np.tril_indices(stages, -1)
        self.entries = np.arange(len(self.rows))
        self.unknowns = len(self.rows) + stages
        self.equations = max(len(sizes), self.unknowns)
        self.a = np.zeros((stages, stages))
        self.g, self.images = np.ones((2, len(sizes), stages))
        self.g_jacobian, self.image_jacobian = np.zeros((2, len(sizes), stages, len(self.rows)))
        self.at = b""
        self.target, self.best, self.evaluations = target, np.inf, 0

    def residual(self, x: Array) -> Array:
        self.at = x.tobytes()
        self.a[self.rows, self.columns] = x[: len(self.rows)]
        for span, left, right in self.layers:
            if span.start:
                np.multiply(self.g[left], self.images[right], out=self.g[span])
            if span.stop < len(self.g):
                np.dot(self.g[span], self.a.T, out=self.images[span])
        misses = self.g @ x[len(self.rows) :] - self.exact
        self.evaluations += 1
        self.best = min(self.best, np.abs(misses).sum())
        if self.best <= self.target:
            raise ArrivedError
        values = np.zeros(self.equations)
        values[: len(misses)] = self.weights * misses
        return values

    def jacobian(self, x: Array) -> Array:
        if x.tobytes() != self.at:
            self.residual(x)
        for span, left, right in self.layers:
            if span.start:
                np.multiply(
                    self.g_jacobian[left],
                    self.images[right, :, None],
                    out=self.g_jacobian[span],
                )
                self.g_jacobian[span] += self.g[left, :, None] * self.image_jacobian[right]
            if span.stop < len(self.g):
                np.matmul(self.a, self.g_jacobian[span], out=self.image_jacobian[span])
                self.image_jacobian[span, self.rows, self.entries] += self.g[span, self.columns]
        jacobian = np.zeros((self.equations, self.unknowns))
        jacobian[: len(self.g)] = self.weights[:, None] * np.hstack(
            [x[len(self.rows) :] @ self.g_jacobian, self.g]
        )
        return jacobian


def main() -> None:
    parser = argparse.ArgumentParser(prog="least-squares")
    parser.add_argument("method", choices=["lm", "trf"])
    for name, kind in (
        ("order", int),
        ("stages", int),
        ("seed", int),
        ("target", float),
        ("seconds", float),
    ):
        parser.add_argument(name, type=kind)
    given = parser.parse_args()
    if not (1 <= given.order <= given.stages and given.seed >= 0):
        parser.error("the order is from 1 to the stages, and the seed cannot be negative")
    conditions = Conditions(given.order, given.stages, given.target)
    random = np.random.default_rng(given.seed)
    start = time.perf_counter()
    with contextlib.suppress(ArrivedError):
        while time.perf_counter() - start < given.seconds:
            least_squares(
                conditions.residual,
                random.uniform(0, LARGEST_START, conditions.unknowns),
                conditions.jacobian,
                method=given.method,
                ftol=TOLERANCE,
                xtol=TOLERANCE,
                gtol=TOLERANCE if given.method == "lm" else None,
                max_nfev=MOST_EVALUATIONS,
            )
    print(f"{time.perf_counter() - start:.9f} {conditions.evaluations} {conditions.best:.17g}")


if __name__ == "__main__":
    main()

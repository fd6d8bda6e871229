"""Standard non-stiff test problems."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Problem:
    name: str
    slope: Callable[[float, Vector], Vector]
    start: tuple[float, ...]
    end: float


def kepler(_: float, y: Vector) -> Vector:
    cube = math.hypot(y[0], y[1]) ** 3
    return np.array([y[2], y[3], -y[0] / cube, -y[1] / cube])


def kepler_problem(eccentricity: float) -> Problem:
    speed = math.sqrt((1 + eccentricity) / (1 - eccentricity))
    return Problem(f"Kepler, e = {eccentricity}", kepler, (1 - eccentricity, 0, 0, speed), 20)


def arenstorf(_: float, state: Vector) -> Vector:
    x, y, u, v = state.tolist()
    moon = 0.012277471
    earth = 1 - moon
    to_earth = earth / math.hypot(x + moon, y) ** 3
    to_moon = moon / math.hypot(x - earth, y) ** 3
    pull_x = to_earth * (x + moon) + to_moon * (x - earth)
    return np.array([u, v, x + 2 * v - pull_x, y - 2 * u - (to_earth + to_moon) * y])


def rigid_body(_: float, y: Vector) -> Vector:
    """Free rotation, as in problem B5 of DETEST (Hull, Enright, Fellen and Sedgwick, 1972)."""
    return np.array([y[1] * y[2], -y[0] * y[2], -0.51 * y[0] * y[1]])


def brusselator(_: float, y: Vector) -> Vector:
    reaction = y[0] * y[0] * y[1]
    return np.array([1 + reaction - 4 * y[0], 3 * y[0] - reaction])


def pleiades(_: float, y: Vector) -> Vector:
    places = y[:7] + 1j * y[7:14]
    gaps = places - places[:, None]
    pulls = (gaps / (np.abs(gaps) ** 3 + np.eye(7))) @ np.arange(1, 8)
    return np.concatenate([y[14:], pulls.real, pulls.imag])


PLEIADES_PLACES = (3, 3, -1, -3, 2, -2, 2, 3, -3, 2, 0, 0, -4, 4)
PLEIADES_SPEEDS = (0, 0, 0, 0, 0, 1.75, -1.5, 0, 0, 0, -1.25, 1, 0, 0)

PROBLEMS = (
    kepler_problem(0.3),
    kepler_problem(0.9),
    Problem("Arenstorf", arenstorf, (0.994, 0, 0, -2.00158510637908252240), 17.0652165601579625589),
    Problem("Rigid body", rigid_body, (0, 1, 1), 20),
    Problem("Brusselator", brusselator, (1.5, 3), 20),
    Problem("Pleiades", pleiades, PLEIADES_PLACES + PLEIADES_SPEEDS, 3),
)

"""A nonlinear, non-autonomous ODE with a known solution: a rotation whose speed depends on radius and time."""

import subprocess
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

END = 4.0
START = np.array([1.0, 0.0])


class Failure(Exception):
    """An export did not do what it should."""


class Outcome(NamedTuple):
    state: Any
    steps: int

    @property
    def error(self) -> float:
        return float(np.linalg.norm(self.state - solution(END)))


def slope(t: Any, y: Any, arrays: Any = np) -> Any:
    return (y[0] ** 2 + y[1] ** 2 + arrays.cos(t)) * arrays.array([-y[1], y[0]])


def solution(t: Any) -> Any:
    return np.array([np.cos(t + np.sin(t)), np.sin(t + np.sin(t))])


def require(condition: Any, complaint: str) -> None:
    if not condition:
        raise Failure(complaint)


def run(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
    require(done.returncode == 0, f"{command[0]} failed:\n{done.stdout}{done.stderr}")
    return done.stdout

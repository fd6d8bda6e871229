"""Runs an exported pair on a problem of problems.c, in SciPy's solver or in its compiled mirror."""

import ctypes
import functools
import hashlib
import json
import subprocess
import tempfile
from ctypes import POINTER, byref, c_bool, c_char_p, c_double, c_size_t, c_void_p
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import scipy
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]

# Order 3 needs under a tenth of this at a tolerance of 1e-11.
MOST_EVALUATIONS = 3_000_000


class Run(NamedTuple):
    finished: bool
    evaluations: int
    steps: int
    error: float


def c_struct(**fields: Any) -> Any:
    return type("Struct", (ctypes.Structure,), {"_fields_": list(fields.items())})


# As in problems.h and mirror.h.
Ivp = c_struct(
    name=c_char_p,
    equations=c_size_t,
    end=c_double,
    slope=ctypes.PYFUNCTYPE(None, c_double, c_void_p, c_void_p),
    slope_long=c_void_p,
    start=c_double * 51,
)
MirrorPair = c_struct(stages=c_size_t, order=c_size_t, a=c_void_p, b=c_void_p, c=c_void_p, e=c_void_p)
MirrorLimits = c_struct(relative=c_double, absolute=c_double, most_evaluations=c_size_t)
MirrorRun = c_struct(finished=c_bool, evaluations=c_size_t, steps=c_size_t, error=c_double)


class Pair:
    """A file or a catalogue name, as `export --to scipy` writes it."""

    def __init__(self, build: Path, name: str) -> None:
        command = [str(build / "evoscheme"), "export", name, "--to", "scipy", "--name", "pair"]
        export = subprocess.run(command, capture_output=True, text=True, check=False)
        if export.returncode:
            raise ValueError(export.stderr.strip())
        module: dict[str, Any] = {}
        exec(export.stdout, module)  # noqa: S102
        self.name, self.source, self.method = name, export.stdout, module["pair"]
        if not np.any(self.method.E):
            raise ValueError(f"{name} is not an embedded pair")
        self.stages: int = self.method.n_stages
        self.arrays = [np.ascontiguousarray(getattr(self.method, key), float) for key in "ABCE"]
        addresses = (array.ctypes.data for array in self.arrays)
        self.mirrored = MirrorPair(self.stages, self.method.error_estimator_order, *addresses)


class Problem:
    def __init__(self, library: ctypes.CDLL, ivp: Any) -> None:
        self.library, self.ivp, self.name = library, ivp, ivp.name.decode()

    @functools.cached_property
    def truth(self) -> c_void_p:
        address = self.library.reference_make(byref(self.ivp))
        if not address:
            raise ValueError(f"there is no reference solution of {self.name}")
        return c_void_p(address)

    def in_mirror(self, pair: Pair, rtol: float, atol: float) -> Run:
        limits = MirrorLimits(rtol, atol, MOST_EVALUATIONS)
        run = self.library.mirror_solve(byref(pair.mirrored), byref(self.ivp), self.truth, byref(limits))
        return Run(run.finished, run.evaluations, run.steps, run.error)

    def in_scipy(self, pair: Pair, rtol: float, atol: float) -> Run:
        state, result = np.zeros((2, self.ivp.equations))
        compiled, state_address, result_address = self.ivp.slope, state.ctypes.data, result.ctypes.data

        def slope(t: float, y: Vector) -> Vector:
            state[:] = y
            compiled(t, state_address, result_address)
            return result.copy()

        times, states = [], []
        with np.errstate(all="ignore"):
            solver = pair.method(slope, 0, self.ivp.start[: len(state)], self.ivp.end, rtol=rtol, atol=atol)
            while solver.status == "running" and solver.nfev <= MOST_EVALUATIONS and not solver.step():
                times.append(solver.t)
                states.append(solver.y)
        t, y = np.array(times), np.array(states)
        error = self.library.reference_error(self.truth, c_size_t(len(t)), t.ctypes, y.ctypes)
        return Run(solver.status == "finished", solver.nfev, len(t), error)


def load_problems(build: Path) -> dict[str, Problem]:
    library = ctypes.CDLL(str(build / "precision.so"))
    library.ivp_at.restype = POINTER(Ivp)
    library.reference_make.restype = c_void_p
    library.reference_error.restype = c_double
    library.mirror_solve.restype = MirrorRun
    problems: dict[str, Problem] = {}
    while ivp := library.ivp_at(c_size_t(len(problems))):
        problem = Problem(library, ivp.contents)
        problems[problem.name] = problem
    return problems


class SavedRuns:
    """SciPy's runs of a pair, kept under a hash of all that they depend on."""

    def __init__(self, build: Path, pair: Pair) -> None:
        inputs = [(build / "precision.so").read_bytes(), Path(__file__).read_bytes()]
        inputs += [pair.source.encode(), scipy.__version__.encode()]
        self.pair = pair
        self.path = build / "precision-runs" / f"{hashlib.sha256(b''.join(inputs)).hexdigest()}.json"
        self.runs = json.loads(self.path.read_text()) if self.path.exists() else {}

    def run(self, problem: Problem, tolerance: float) -> Run:
        key = f"{problem.name} {tolerance!r}"
        if key not in self.runs:
            self.runs[key] = problem.in_scipy(self.pair, tolerance, tolerance)
        return Run(*self.runs[key])

    def save(self) -> None:
        self.path.parent.mkdir(exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=self.path.parent, delete=False) as file:
            json.dump(self.runs, file)
        Path(file.name).replace(self.path)

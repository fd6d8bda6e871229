"""Work against precision of embedded pairs, exported to SciPy's adaptive solver. See docs/designs.md."""

import argparse
import runpy
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.integrate import DOP853

from problems import PROBLEMS, Problem, Vector

TOLERANCES = np.logspace(-4, -11, 22)
# An end point's error can pass through zero by chance, so errors are taken at this many times.
CHECKPOINTS = 4
# Above this range a solution is not yet near the truth; below it the reference cannot be trusted.
LARGEST_ERROR, REFERENCE_MARGIN = 1e-2, 10


@dataclass(frozen=True)
class Curve:
    errors: Vector
    evaluations: Vector
    rejected: float


def exported(program: str, scheme: str) -> type:
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "pair.py"))
        command = [program, "export", scheme, "--to", "scipy", "--name", "pair", "--out", path]
        if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode:
            sys.exit(2)
        pair: type = runpy.run_path(path)["pair"]
    if not np.any(getattr(pair, "E", 0)):
        raise ValueError(f"{scheme} is not an embedded pair")
    return pair


def checkpoint_times(problem: Problem) -> Vector:
    return np.linspace(0, problem.end, CHECKPOINTS + 1)[1:]


def solve(problem: Problem, method: type, tolerance: float) -> tuple[Vector, int, int]:
    """The states at the checkpoints, the evaluations, and the accepted steps. No interpolant is used."""
    solver = method(problem.slope, 0, problem.start, problem.end, rtol=tolerance, atol=tolerance)
    states, steps = [], 0
    for time in checkpoint_times(problem):
        solver.t_bound, solver.status = time, "running"
        while solver.status == "running":
            failure = solver.step()
            steps += 1
            if failure:
                raise ValueError(failure)
        states.append(solver.y)
    return np.array(states), solver.nfev, steps


def measure(problem: Problem, name: str, pair: type, truth: Vector) -> Curve:
    runs = []
    for tolerance in TOLERANCES:
        try:
            with np.errstate(all="ignore"):
                runs.append(solve(problem, pair, tolerance))
        except ValueError as failure:
            print(f"{name} failed on {problem.name} at tolerance {tolerance:.1e}: {failure}", file=sys.stderr)
    if not runs:
        raise ValueError(f"{name} never solved {problem.name}")
    errors = np.array([np.linalg.norm(states - truth) for states, _, _ in runs])
    evaluations = np.array([count for _, count, _ in runs], dtype=float)
    # Two evaluations of each run choose its first step.
    tried = (evaluations - 2).sum() / vars(pair)["n_stages"]
    return Curve(errors, evaluations, 1 - sum(steps for _, _, steps in runs) / tried)


def mean_work(curves: list[Curve], floor: float) -> Vector:
    """Each curve's geometric mean of evaluations, over the errors that all of them span."""
    low = max(floor, *(curve.errors.min() for curve in curves))
    high = min(LARGEST_ERROR, *(curve.errors.max() for curve in curves))
    if low >= high:
        raise ValueError("the pairs have no range of errors in common")
    levels = np.linspace(np.log(low), np.log(high), 200)
    means = []
    for curve in curves:
        # A lucky run counts only as far as all tighter tolerances bear it out.
        assured = np.maximum.accumulate(curve.errors[::-1])
        means.append(np.interp(levels, np.log(assured), np.log(curve.evaluations[::-1])).mean())
    return np.exp(means)


def draw(names: list[str], curves: list[list[Curve]], path: Path) -> None:
    lines = [
        "set terminal svg size 1000,620 font 'sans,13' background 'white' noenhanced",
        "set multiplot layout 2,3",
        "set logscale xy; set grid; set format x '%.0e'; set xtics 1e-15, 1000; set ytics 125, 2",
        "set xlabel 'Error'; set ylabel 'Evaluations'; set key bottom left Left reverse; unset mytics; unset mxtics",
        "set autoscale fix; set linetype 3 linecolor '#d55e00' linewidth 2",
    ]
    titles = ["".join(filter(str.isprintable, name)).replace("'", "''") for name in names]
    for problem, panel in zip(PROBLEMS, curves, strict=True):
        lines.append(f"set title '{problem.name}'")
        lines.append("plot " + ", ".join(f"'-' with linespoints ps 0.5 title '{title}'" for title in titles))
        for curve in panel:
            lines += [f"{x} {y}" for x, y in zip(curve.errors, curve.evaluations, strict=True)] + ["e"]
    script = "\n".join([*lines, "unset multiplot", ""]).encode()
    path.write_bytes(subprocess.run(["gnuplot"], input=script, stdout=subprocess.PIPE, check=True).stdout)


def print_row(title: str, cells: list[str]) -> None:
    print(f"{title:16}" + "".join(f"{cell:>22}" for cell in cells), flush=True)


def compare(program: str, names: list[str], picture: Path | None) -> None:
    pairs = [exported(program, name) for name in names]
    print("Evaluations at equal error, their ratio to the first pair's, and the share of steps rejected\n")
    print_row("", names)
    curves, ratios = [], []
    for problem in PROBLEMS:
        truth, rougher = (solve(problem, DOP853, tolerance)[0] for tolerance in (2.3e-14, 1e-13))
        panel = [measure(problem, name, pair, truth) for name, pair in zip(names, pairs, strict=True)]
        work = mean_work(panel, REFERENCE_MARGIN * float(np.linalg.norm(truth - rougher)))
        curves.append(panel)
        ratios.append(work / work[0])
        cells = zip(work, ratios[-1], panel, strict=True)
        print_row(problem.name, [f"{w:.0f} {r:6.3f} {curve.rejected:5.1%}" for w, r, curve in cells])
    print_row("Geometric mean", [f"{ratio:.3f}      " for ratio in np.exp(np.log(ratios).mean(axis=0))])
    if picture:
        draw(names, curves, picture)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run precision", description=__doc__)
    parser.add_argument("program", help=argparse.SUPPRESS)
    parser.add_argument("--plot", type=Path, metavar="FILE.svg")
    parser.add_argument(
        "pairs", nargs="*", default=["tsit5", "dp5", "evo54"], help="files or catalogue names"
    )
    options = parser.parse_intermixed_args()
    try:
        compare(options.program, options.pairs, options.plot)
    except (ValueError, OSError, subprocess.CalledProcessError) as error:
        parser.exit(2, f"precision: {error}\n")


if __name__ == "__main__":
    main()

"""Work against precision of embedded pairs, exported to SciPy's adaptive solver. See docs/designs.md."""

import argparse
import functools
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from solvers import Pair, Problem, Run, SavedRuns, Vector, load_problems

# Three of the classic six are in DETEST, and two of those may be tuned on. "unseen" has none that may.
TUNING = ["A1", "A3", "A5", "B1", "B3", "B5", "C1", "C3", "D1", "D3", "D5", "E1", "E3", "E5"]
HELD_OUT = ["A2", "A4", "B2", "B4", "C2", "C4", "C5", "D2", "D4", "E2", "E4"]
CLASSIC = ["D2", "D5", "Arenstorf", "B5", "Brusselator", "Pleiades"]
GROUPS = {
    "tuning": TUNING,
    "held-out": HELD_OUT,
    "classic": CLASSIC,
    "unseen": [name for name in dict.fromkeys(HELD_OUT + CLASSIC) if name not in TUNING],
}

# Work is averaged over five decades of error. They start higher where a problem amplifies errors, so that
# the tolerances are about 1e-6 to 1e-11 on all.
DECADES = 5
USUAL_LARGEST_ERROR = 1e-5
LARGEST_ERRORS = {
    **dict.fromkeys(["B1", "C5", "E2", "Brusselator", "Flame"], 1e-4),
    **dict.fromkeys(["D1", "D2", "D3", "D4", "Van-der-Pol", "Lorenz"], 1e-3),
    **dict.fromkeys(["D5", "Arenstorf", "Pleiades"], 1e-2),
}

# SciPy takes no tolerance under 2.2e-14.
LOOSEST_DECADE, TIGHTEST_DECADE = 3, 13.6
# The deviation of the Gaussian that smooths a curve, in decades of tolerance.
SMOOTHING = 0.4


@dataclass(frozen=True)
class Curve:
    decades: Vector
    errors: Vector
    evaluations: Vector
    rejected: float


def error_range(problem: Problem) -> tuple[float, float]:
    largest = LARGEST_ERRORS.get(problem.name, USUAL_LARGEST_ERROR)
    return largest / 10**DECADES, largest


def measure(problem: Problem, pair: Pair, solve: Callable[[float], Run], per_decade: int) -> Curve:
    """Tightens the tolerance until half a decade of runs lie under the range of errors."""
    low, high = error_range(problem)
    runs: dict[float, Run] = {}
    below = 0
    for step in range(LOOSEST_DECADE * per_decade, int(TIGHTEST_DECADE * per_decade) + 1):
        tolerance = 10 ** -(step / per_decade)
        run = solve(tolerance)
        if not run.finished:
            print(f"{pair.name} failed on {problem.name} at tolerance {tolerance:.1e}", file=sys.stderr)
            continue
        runs[step / per_decade] = run
        below = below + 1 if run.error < low else 0
        if 2 * below >= per_decade:
            break
    if len(runs) < 2 or not any(run.error < low for run in runs.values()):
        raise ValueError(f"{pair.name} never reaches an error of {low:.0e} on {problem.name}")
    _, evaluations, steps, errors = np.array(list(runs.values()), dtype=float).T
    # Two evaluations of each run choose its first step.
    accepted = (steps * pair.stages / (evaluations - 2))[errors < high]
    return Curve(np.array(list(runs)), errors.clip(1e-16, 1e16), evaluations, 1 - accepted.mean())


def smoothed(x: Vector, y: Vector) -> Vector:
    """At each x, the value of the line that fits the points near it."""
    weights = np.exp(-(((x - x[:, None]) / SMOOTHING) ** 2) / 4)
    return np.array([np.polyfit(x - at, y, 1, w=row)[1] for at, row in zip(x, weights, strict=True)])


def mean_work(curve: Curve, low: float, high: float) -> float:
    """The geometric mean of the evaluations needed for the errors from low to high."""
    errors = smoothed(curve.decades, np.log(curve.errors))[::-1]
    evaluations = smoothed(curve.decades, np.log(curve.evaluations))[::-1]
    # A lucky stretch counts only as far as the tighter tolerances bear it out, short of rounding's floor.
    best = int(errors.argmin())
    assured = np.maximum.accumulate(errors[best:])
    levels = np.linspace(np.log(low), np.log(high), 200)
    return float(np.exp(np.interp(levels, assured, evaluations[best:]).mean()))


def draw(names: list[str], curves: dict[Problem, list[Curve]], path: Path) -> None:
    columns = min(len(curves), 3 if len(curves) < 10 else 4)
    rows = -(-len(curves) // columns)
    lines = [
        f"set terminal svg size {333 * columns},{310 * rows} font 'sans,13' background 'white' noenhanced",
        f"set multiplot layout {rows},{columns} title ' '",  # room for the key
        "set logscale xy; set grid; set format x '%.0e'; set xtics 1e-16, 100; set ytics 15.625, 2",
        "set format y '%.0f'; set xlabel 'Error'; set ylabel 'Evaluations'; unset mytics; unset mxtics",
        "set key at screen 0.5, 0.995 center top horizontal maxrows 1 Left reverse samplen 2",
        "set autoscale fix; set linetype 3 linecolor '#d55e00'; set linetype 4 linecolor '#0072b2'",
    ]
    titles = ["".join(filter(str.isprintable, name)).replace("'", "''") for name in names]
    for problem, panel in curves.items():
        low, high = error_range(problem)
        lines.append(f"set title '{problem.name}'; set xrange [{low}:{high}]")
        lines.append("plot " + ", ".join(f"'-' with linespoints ps 0.5 title '{title}'" for title in titles))
        for curve in panel:
            lines += [f"{x} {y}" for x, y in zip(curve.errors, curve.evaluations, strict=True)] + ["e"]
        lines.append("unset key")
    script = "\n".join([*lines, "unset multiplot", ""]).encode()
    path.write_bytes(subprocess.run(["gnuplot"], input=script, stdout=subprocess.PIPE, check=True).stdout)


def print_row(title: str, cells: list[str]) -> None:
    print(f"{title:18}" + "".join(f" {cell:>21}" for cell in cells).rstrip(), flush=True)


def chosen(problems: dict[str, Problem], words: str) -> list[Problem]:
    names = {name for word in words.split(",") for name in GROUPS.get(word, [word])}
    if unknown := names - set(problems):
        raise ValueError(
            f"there is no problem '{min(unknown)}': choose from {', '.join([*GROUPS, *problems])}"
        )
    return [problem for name, problem in problems.items() if name in names]


def measure_with(options: argparse.Namespace, problem: Problem, pair: Pair) -> Curve:
    if options.compiled:
        return measure(problem, pair, lambda x: problem.in_mirror(pair, x, x), options.per_decade)
    saved = SavedRuns(options.build, pair)
    curve = measure(problem, pair, functools.partial(saved.run, problem), options.per_decade)
    saved.save()
    return curve


def compare(options: argparse.Namespace) -> None:
    problems = chosen(load_problems(options.build), options.problems)
    pairs = [Pair(options.build, name) for name in options.pairs]
    print("Evaluations at equal error, their ratio to the first pair's, and the share of steps rejected\n")
    print_row("", options.pairs)
    curves, ratios = {}, {}
    for problem in problems:
        curves[problem] = [measure_with(options, problem, pair) for pair in pairs]
        work = np.array([mean_work(curve, *error_range(problem)) for curve in curves[problem]])
        ratios[problem.name] = work / work[0]
        cells = zip(work, ratios[problem.name], curves[problem], strict=True)
        print_row(problem.name, [f"{w:.0f} {r:6.3f} {curve.rejected:5.1%}" for w, r, curve in cells])
    print("\nGeometric means")
    means = {group: names for group, names in GROUPS.items() if set(names) <= set(ratios)}
    for group, names in (means or {"chosen": list(ratios)}).items():
        mean = np.exp(np.log([ratios[name] for name in names]).mean(axis=0))
        print_row(f"{group} ({len(names)})", [f"{ratio:.3f}      " for ratio in mean])
    if options.plot:
        draw(options.pairs, curves, options.plot)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run precision", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--plot", type=Path, metavar="FILE.svg")
    parser.add_argument(
        "--problems",
        default="tuning,held-out,classic",
        metavar="LIST",
        help=f"names such as A1 and Pleiades, or the groups {', '.join(GROUPS)} (default: %(default)s)",
    )
    parser.add_argument("--compiled", action="store_true", help="use a fast mirror of SciPy's solver")
    parser.add_argument("--per-decade", type=int, default=8, metavar="N", help="tolerances (default: 8)")
    parser.add_argument(
        "pairs", nargs="*", default=["tsit5", "dp5", "evo54"], help="files or catalogue names"
    )
    options = parser.parse_intermixed_args()
    if not 2 <= options.per_decade <= 100:
        parser.error("--per-decade must be from 2 to 100")
    try:
        compare(options)
    except (ValueError, OSError, subprocess.CalledProcessError) as error:
        parser.exit(2, f"precision: {error}\n")


if __name__ == "__main__":
    main()

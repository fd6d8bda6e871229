"""Designs pairs at many seeds, and looks for a solver run that fails where a published pair's does not.

See docs/estimators.md. Exits with 1 if there is one."""

import argparse
import random
import shlex
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from solvers import Pair, Problem, Run, load_problems

RIVALS = {3: "bs3", 4: "kcl4", 5: "tsit5", 6: "verner65", 7: "verner76", 8: "pd8"}

# Failures are rare below 1e-5, and runs are long. SciPy's default has atol = rtol / 1000.
TOLERANCES = [10 ** -(k / 8) for k in range(16, 40)] + [10.0**-k for k in range(5, 12)]
ABSOLUTE_SHARES = (1, 1e-3)

# A run that ends has still failed if its error or its work is this many times the published pair's.
MOST_ERROR, MOST_WORK = 1000, 100
# One whose error is this many times as large is counted as poor.
POOR_ERROR = 100


class Case(NamedTuple):
    problem: Problem
    rtol: float
    atol: float

    def __str__(self) -> str:
        return f"{self.problem.name} at rtol {self.rtol:.2e}, atol {self.atol:.2e}"


def standards(problems: list[Problem], rival: Pair) -> dict[Case, Run]:
    """The published pair's runs that end. A lucky error counts as that of any tighter tolerance."""
    runs = {}
    for problem in problems:
        for share in ABSOLUTE_SHARES:
            error = 0.0
            for rtol in reversed(TOLERANCES):
                run = problem.in_mirror(rival, rtol, share * rtol)
                if run.finished:
                    error = max(error, rtol, run.error)
                    runs[Case(problem, rtol, share * rtol)] = run._replace(error=error)
    return runs


def fault_of(run: Run, standard: Run) -> str | None:
    if not run.finished:
        return "does not reach the end"
    if run.error > MOST_ERROR * standard.error:
        return f"has an error of {run.error:.1e}, against {standard.error:.1e}"
    # A published run with no correct digit may have cut a corner that costs the work.
    if standard.error < 1 and run.evaluations > MOST_WORK * standard.evaluations:
        return f"takes {run.evaluations} evaluations, against {standard.evaluations}"
    return None


def designed(options: argparse.Namespace, order: int, seed: int) -> Pair:
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "pair.json"))
        goal = ["--order", str(order), "--embedded", "--seed", str(seed), *shlex.split(options.design)]
        command = [str(options.program or options.build / "evoscheme"), "design", "rk", *goal, "--out", path]
        design = subprocess.run(command, capture_output=True, text=True, check=False)
        if design.returncode:
            raise ValueError(f"design rk {' '.join(goal)} failed: {design.stderr.strip()}")
        return Pair(options.build, path)


def try_order(options: argparse.Namespace, problems: list[Problem], order: int) -> int:
    """Prints a row of the table, and returns the failures."""
    cases = standards(problems, Pair(options.build, RIVALS[order]))
    short = [case for case in cases if cases[case].evaluations < 5000]
    failures = poor = confirmed = alike = 0
    worst_error, work = 0.0, []
    for seed in range(options.first_seed, options.first_seed + options.seeds):
        pair = designed(options, order, seed)
        runs = [(case, case.problem.in_mirror(pair, case.rtol, case.atol)) for case in cases]
        # SciPy itself runs its default tolerances on the Brusselator, and a sample.
        sample = [case for case in short if str(case) == "Brusselator at rtol 1.00e-03, atol 1.00e-06"]
        sample += random.Random(seed).sample(short, min(options.sample, len(short)))
        mirrored = dict(runs)
        for case in sample:
            run = case.problem.in_scipy(pair, case.rtol, case.atol)
            runs.append((case, run))
            confirmed += 1
            alike += run.evaluations == mirrored[case].evaluations
        faults = {case: fault for case, run in runs if (fault := fault_of(run, cases[case]))}
        for case, fault in list(faults.items())[:3]:
            print(f"order {order}, seed {seed}: {case} {fault}", file=sys.stderr)
        failures += len(faults)
        poor += len({case for case, run in runs if run.error > POOR_ERROR * cases[case].error} - set(faults))
        worst_error = max(worst_error, *(run.error / cases[case].error for case, run in runs))
        work += [run.evaluations / cases[case].evaluations for case, run in runs]
    cells = [order, RIVALS[order], options.seeds * len(cases), failures, poor]
    print_row([*cells, f"{worst_error:.3g}", f"{statistics.median(work):.2f}", confirmed, alike])
    return failures


def print_row(cells: list[object]) -> None:
    print("".join(f"{cell:>13}" for cell in cells), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run soundness", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--orders", type=int, nargs="+", choices=list(RIVALS), default=list(RIVALS))
    parser.add_argument("--seeds", type=int, default=20, metavar="N", help="at each order (default: 20)")
    parser.add_argument("--first-seed", type=int, default=1, metavar="S")
    parser.add_argument(
        "--sample", type=int, default=20, metavar="N", help="runs of each pair in SciPy itself"
    )
    parser.add_argument("--design", default="", metavar="OPTIONS", help="as in --design='--fsal --runs 64'")
    parser.add_argument("--program", type=Path, help="another build of evoscheme, to design with")
    options = parser.parse_args()
    if options.seeds < 1 or options.sample < 0:
        parser.error("--seeds must be positive, and --sample not negative")
    try:
        problems = list(load_problems(options.build).values())
        titles = "Order,Published,Runs,Failures,Poor,Worst error,Median work,In SciPy,Same steps"
        print_row([*titles.split(",")])
        failures = sum(try_order(options, problems, order) for order in options.orders)
    except (ValueError, OSError) as error:
        parser.exit(2, f"soundness: {error}\n")
    sys.exit(failures > 0)


if __name__ == "__main__":
    main()

"""A designed stencil, its closure and a designed 2N stepper solve advection, through their exports alone.

python3 tests/interop/advection.py build/evoscheme > docs/figures/advection.svg draws the manual's picture.
"""

import contextlib
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from clients import C_COMPILER, HERE
from problem import require, run

DESIGNS = {
    "stencil.json": "fd --offsets -4:4 --order 6 --points-per-wavelength 5",
    "closure.json": "sbp --interior stencil.json --boundary-order 3",
    "stepper.json": "rk --order 4 --stages 8 --storage 2n --spectrum closure.json --maximize step",
}
ORDER = 4  # the stepper's, and one more than the boundary's
INSIDE, OUTSIDE = 0.99, 1.02
CELLS = 200
LONG_TIME = 1000  # in crossings of the grid


class Run(NamedTuple):
    steps: float
    error: float
    largest_energy: float
    final_energy: float


class Solver(NamedTuple):
    driver: Path
    stages: int
    limit: float  # the step that evoscheme reports

    def __call__(self, problem: str, share: float, cells: int = CELLS, time: float = 2) -> Run:
        return Run(
            *map(float, run(self.driver, problem, *map(str, (cells, share * self.limit, time))).split())
        )


@cache
def designed(program: str) -> tempfile.TemporaryDirectory[str]:
    """A folder with the three designs, which lasts as long as the process."""
    folder = tempfile.TemporaryDirectory()
    with contextlib.chdir(folder.name):
        for name, options in DESIGNS.items():
            run(program, "design", *options.split(), "--out", name)
    return folder


@cache
def solver(program: str, stepper: str = "stepper.json", spectrum: str = "closure.json") -> Solver:
    with contextlib.chdir(designed(program).name):
        found = json.loads(run(program, "check", stepper, "--spectrum", spectrum, "--json"))
        run(program, "export", "closure.json", "--to", "c", "--name", "space", "--out", "space.h")
        run(program, "export", stepper, "--to", "c", "--name", "stepper", "--out", "stepper.h")
        driver = Path(f"{stepper}-{spectrum}.out").resolve()
        flags = [] if "storage" in found["scheme"] else ["-DPLAIN_TABLEAU"]
        run(*C_COMPILER, "-O2", *flags, HERE / "advection.c", "-o", driver, "-lm")
    return Solver(driver, len(found["scheme"]["b"]), found["analysis"]["max_step"])


def check_order(program: str) -> str:
    errors = [solver(program)("wave", INSIDE, cells).error for cells in (200, 400, 800)]
    orders = [math.log2(errors[k] / errors[k + 1]) for k in range(2)]
    require(all(abs(order - ORDER) < 0.1 for order in orders), f"observed orders {orders}")
    # Short steps leave the closure's own error.
    coarse, fine = (solver(program)("wave", 0.1, cells).error for cells in (400, 800))
    in_space = math.log2(coarse / fine)
    require(round(in_space) == ORDER, f"observed order {in_space:.2f} in space")
    return f"orders {orders[0]:.2f} and {orders[1]:.2f}; with short steps {in_space:.2f}"


def check_energy(program: str) -> str:
    solve = solver(program)
    noise, wave = (solve(problem, INSIDE, time=LONG_TIME) for problem in ("noise", "wave"))
    require(noise.largest_energy <= 1 and noise.final_energy < 1e-10, f"with no inflow: {noise}")
    early = solve("wave", INSIDE)
    require(wave.largest_energy < 1 + 1e-6 and wave.error < 1.1 * early.error, f"{wave} after {early}")
    require(solve("noise", OUTSIDE, time=LONG_TIME).final_energy > 1e100, "a step too long gains none either")
    return f"no gain in {noise.steps:.0f} steps, and the wave's error stays {wave.error:.1e}"


def check_periodic(program: str) -> str:
    solve = solver(program, spectrum="stencil.json")
    inside, outside = (solve("periodic", share, time=LONG_TIME) for share in (INSIDE, OUTSIDE))
    require(inside.largest_energy <= 1, f"at {INSIDE} of the step: {inside}")
    require(outside.final_energy > 1e100, f"at {OUTSIDE} of the step: {outside}")
    return f"stable at {INSIDE} of {solve.limit:.4f}; at {OUTSIDE} it blows up in {outside.steps:.0f} steps"


def check_work(program: str) -> str:
    ours, rk4 = solver(program), solver(program, "rk4")
    require(rk4("noise", OUTSIDE, time=LONG_TIME).final_energy > 1e100, "rk4 allows a longer step")
    runs = [solve("wave", INSIDE, time=100) for solve in (ours, rk4)]
    work = [runs[0].steps * ours.stages, runs[1].steps * rk4.stages]
    require(work[0] < 0.83 * work[1] and runs[1].error < 1e-3, f"evaluations {work} for {runs}")
    return (
        f"{work[0]:.0f} evaluations, against {work[1]:.0f}; errors {runs[0].error:.1e}, {runs[1].error:.1e}"
    )


def checks(program: str) -> Iterator[tuple[str, str, Callable[[], str]]]:
    named = {"order": check_order, "energy": check_energy, "periodic": check_periodic, "rk4": check_work}
    for name, check in named.items():
        yield "pde", name, partial(check, program)


def draw(program: str) -> None:
    solve = solver(program)
    script = [
        "set terminal svg size 860,380 dynamic font 'sans-serif,12' background 'white'",
        "set multiplot layout 1,2; set border 3; set tics nomirror; set format y '10^{%T}'; unset mytics",
        "$error << END",
    ]
    for cells in (50, 100, 200, 400, 800, 1600):
        errors = (solve(problem, INSIDE, cells).error for problem in ("wave", "sampled"))
        script.append(f"{cells} " + " ".join(f"{error:.3e}" for error in errors))
    script += ["END", "$energy << END"]
    cases = [(problem, share) for share in (INSIDE, OUTSIDE) for problem in ("noise", "periodic")]
    for steps in range(0, 201, 2):
        runs = (solve(problem, share, time=steps * share * solve.limit / CELLS) for problem, share in cases)
        script.append(f"{steps} " + " ".join(f"{each.final_energy:.3e}" for each in runs))
    blue, red = "lw 2 lc '#0072B2'", "lw 2 lc '#D55E00'"
    script += [
        "END",
        "set title 'A wave flows in'; set logscale xy; set xlabel 'cells'; set ylabel 'error'",
        "set xrange [40:2000]; set xtics (50, 100, 200, 400, 800, 1600); set key bottom left reverse Left",
        (
            f"plot $error using 1:2 with linespoints pt 7 ps 0.6 {blue} title 'inflow as an unknown', "
            f"$error using 1:3 with linespoints pt 7 ps 0.6 {red} title 'inflow at the stages', "
            "[100:1600] 3e5 / x**4 lc '#888888' dt 2 title 'order 4'"
        ),
        "set title 'Noise, at 0.99 and 1.02 of the reported step'; unset logscale x; set xtics 50",
        "set xrange [0:200]; set yrange [1e-3:1e6]; set key top right",
        "set xlabel 'step'; set ylabel 'energy'",
        (
            f"plot $energy using 1:5 with lines {red} title 'periodic, 1.02', "
            f"$energy using 1:4 with points pt 6 ps 0.7 {red} title 'with boundaries, 1.02', "
            f"$energy using 1:3 with lines {blue} title 'periodic, 0.99', "
            f"$energy using 1:2 with lines {blue} dt 2 title 'with boundaries, 0.99'"
        ),
        "unset multiplot",
    ]
    subprocess.run(["gnuplot"], input="\n".join(script), text=True, check=True)


if __name__ == "__main__":
    draw(str(Path(sys.argv[1]).resolve()))

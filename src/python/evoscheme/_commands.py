"""A function for each command. Do not edit: `./run python-commands` writes this from the tables in src/cli."""

from typing import cast, overload

from ._inputs import Data, Spectrum
from ._keywords import Numbers, Real, Variations, run
from ._progress import ProgressCallback
from ._results import Comparison, Result, Scheme
from ._schemes import Path, SchemeLike

__all__ = [
    "check",
    "design_ab",
    "design_fd",
    "design_rk",
    "design_sbp",
    "evolve_ab",
    "evolve_fd",
    "evolve_rk",
    "export",
    "list_schemes",
    "study",
    "sweep_ab",
    "sweep_fd",
    "sweep_rk",
]


def study(
    part: str = "all",
    *,
    points: Numbers | None = None,
    steps: Numbers | None = None,
    populations: Numbers | None = None,
    rk_populations: Numbers | None = None,
    repeats: int | None = None,
    seed: int | None = None,
    runs: int | None = None,
    threads: int | None = None,
    kernels: str | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: Real | None = None,
    figures: Numbers | None = None,
    out: Path | None = None,
    max_generations: int | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Result:
    """Rerun the published study, and write a report, as `evoscheme study` does.

    Reruns the experiments of Erdbrink, Krzhizhanovskaya and Sloot (arXiv:1312.7852) at their full settings,
    judges each of their claims, and writes index.html with its figures and tables. --runs replaces the
    paper's 10 or 100 runs for each scheme. The cheap parts run first, and can be read in DIR/partial/
    meanwhile. Figures need gnuplot.

    Args:
        points (LIST): training points (default 6,12,25,50,100,200,400,800)
        steps (LIST): up to 7 step sizes (default 0.005,0.01,0.04)
        populations (LIST): population sizes (default 50,75,100,150,250,500,1000)
        rk_populations (LIST): the same for six stages (default: --populations, or 50,100,200,350,500)
        repeats (N): runs at each setting (default 5)
        seed (N): the same seed gives the same result (default 1)
        runs (R): independent runs, of which the best is shown
        threads (T): threads to use (default: OMP_NUM_THREADS, or every core)
        kernels (SET): auto (default), avx512, avx2, neon or portable
        checkpoint (FILE): save to FILE as it goes, and resume from FILE if it exists
        checkpoint_every (SECONDS): how often to save (default 60)
        figures (LIST): only these figures, 1 to 10, and the runs that they need: 2,3
        out (DIR): the folder to write to (default study)
        max_generations (N): cut every run short, for a quick look
        quiet: show no progress or notes; results and errors still print
        progress: gets a Progress ten times a second, and returns True to stop
    """
    keywords = {
        "points": points,
        "steps": steps,
        "populations": populations,
        "rk_populations": rk_populations,
        "repeats": repeats,
        "seed": seed,
        "runs": runs,
        "threads": threads,
        "kernels": kernels,
        "checkpoint": checkpoint,
        "checkpoint_every": checkpoint_every,
        "figures": figures,
        "out": out,
        "max_generations": max_generations,
        "quiet": quiet,
        "progress": progress,
    }
    return cast(Result, run("study", [part], keywords))


@overload
def check(
    scheme: SchemeLike,
    /,
    *,
    expect_order: int | None = None,
    expect_embedded_order: int | None = None,
    tolerance: Real | None = None,
    max_error: Real | None = None,
    spectrum: Spectrum | None = None,
    plot: Path | None = None,
    kind: str | None = None,
    select: str | None = None,
    dense: bool = False,
    dense_order: int | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Scheme: ...
@overload
def check(
    first: SchemeLike,
    second: SchemeLike,
    /,
    *others: SchemeLike,
    expect_order: int | None = None,
    expect_embedded_order: int | None = None,
    tolerance: Real | None = None,
    max_error: Real | None = None,
    spectrum: Spectrum | None = None,
    plot: Path | None = None,
    kind: str | None = None,
    select: str | None = None,
    dense: bool = False,
    dense_order: int | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Comparison: ...
def check(
    *schemes: SchemeLike,
    expect_order: int | None = None,
    expect_embedded_order: int | None = None,
    tolerance: Real | None = None,
    max_error: Real | None = None,
    spectrum: Spectrum | None = None,
    plot: Path | None = None,
    kind: str | None = None,
    select: str | None = None,
    dense: bool = False,
    dense_order: int | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Scheme | Comparison:
    """Verify schemes, find their typos, and compare them, as `evoscheme check` does.

    Gives the order, errors and stability of tableaux, stencils and Adams-Bashforth weights, and names any
    entry whose change would raise the order. A FILE may be JSON, text, Markdown, LaTeX, a spreadsheet's CSV
    or a listing, and - is standard input; a NAME is one of 'evoscheme list'. Limits: order 14, 64 stages, 129
    offsets, 32 steps, 10,000 digits and 16 MiB.

    Args:
        expect_order (P): exit 1 if a scheme's order is lower
        expect_embedded_order (Q): exit 1 if a pair's second row has a lower order
        tolerance (E): the residual allowed in each condition (default: from the digits given)
        max_error (E): the error that bounds a stencil's band (default 1e-3)
        spectrum (SPECTRUM): the largest step on eigenvalues, a stencil, a closure, disk, real or dg0 to dg9
        plot (FILE.svg): draw stability regions or modified wavenumbers (needs gnuplot)
        kind (KIND): the kind or storage form, if a file can be read in two ways
        select (NAME): the scheme to take from a file that holds several
        dense: derive an interpolant for an explicit tableau
        dense_order (Q): the same, of order Q (default: one below the method's)
        out (FILE): also write the JSON to FILE, whole or not at all
        quiet: show no progress or notes; results and errors still print
        progress: gets a Progress ten times a second, and returns True to stop
    """
    keywords = {
        "expect_order": expect_order,
        "expect_embedded_order": expect_embedded_order,
        "tolerance": tolerance,
        "max_error": max_error,
        "spectrum": spectrum,
        "plot": plot,
        "kind": kind,
        "select": select,
        "dense": dense,
        "dense_order": dense_order,
        "out": out,
        "quiet": quiet,
        "progress": progress,
    }
    return cast(Scheme | Comparison, run("check", schemes, keywords))


def export(
    scheme: SchemeLike,
    /,
    *,
    to: str,
    name: str | None = None,
    out: Path | None = None,
    quiet: bool = False,
    kind: str | None = None,
    select: str | None = None,
    dense: bool = False,
    dense_order: int | None = None,
) -> str:
    """Write a scheme as code, as a table, or for an ODE solver, as `evoscheme export` does.

    The formats c, fortran, python, latex and csv hold any scheme. The solvers sundials, petsc, scipy and
    diffrax hold tableaux, and nodepy holds Adams-Bashforth weights too.

    Args:
        to (FORMAT): one of the formats above
        name (IDENTIFIER): its name in the code (default: from the file's name)
        out (FILE): also write the exported text to FILE, whole or not at all
        quiet: show no progress or notes; results and errors still print
        kind (KIND): the kind or storage form, if a file can be read in two ways
        select (NAME): the scheme to take from a file that holds several
        dense: derive an interpolant for an explicit tableau
        dense_order (Q): the same, of order Q (default: one below the method's)
    """
    keywords = {
        "to": to,
        "name": name,
        "out": out,
        "quiet": quiet,
        "kind": kind,
        "select": select,
        "dense": dense,
        "dense_order": dense_order,
    }
    return cast(str, run("export", [scheme], keywords))


def list_schemes(
    *,
    out: Path | None = None,
    quiet: bool = False,
) -> Result:
    """Show the built-in schemes, as `evoscheme list` does.

    Lists the catalogue of Runge-Kutta tableaux (rk), stencils (fd) and Adams-Bashforth methods (ab). Their
    names, in any case, work wherever a scheme's file does. An order such as 5(4) is that of a pair. Credits
    follow public listings.

    Args:
        out (FILE): also write the JSON to FILE, whole or not at all
        quiet: show no progress or notes; results and errors still print
    """
    keywords = {
        "out": out,
        "quiet": quiet,
    }
    return cast(Result, run("list", [], keywords))


def design_rk(
    *,
    order: int,
    stages: int | None = None,
    embedded: bool = False,
    fsal: bool = False,
    dense: bool = False,
    minimize: str | None = None,
    maximize: str | None = None,
    max_coefficient: Real | None = None,
    nodes: str | None = None,
    min_real_stability: Real | None = None,
    min_imaginary_stability: Real | None = None,
    spectrum: Spectrum | None = None,
    min_step: Real | None = None,
    storage: str | None = None,
    method: str | None = None,
    digits: int | None = None,
    time_limit: Real | None = None,
    seed: int | None = None,
    runs: int | None = None,
    threads: int | None = None,
    kernels: str | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: Real | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Scheme:
    """Design and certify a Runge-Kutta method, as `evoscheme design rk` does.

    Searches for an explicit Runge-Kutta method from scratch, refines it in many digits, and confirms the goal
    from the digits that it prints. --runs is the budget of attempts. Exits 1 if nothing is certified.

    Args:
        order (P): the order of accuracy
        stages (S): rows, counting that of --fsal (default: the fewest known)
        embedded: add a second row of weights, one order lower, for step control
        fsal: make the last stage the first of the next step
        dense: add an interpolant, for output between the steps
        minimize (WHAT): error (the principal norm), or work (of a pair, in a solver)
        maximize (WHAT): real-stability, imaginary-stability, ssp or step
        max_coefficient (M): bound the entries of A and b (default 20)
        nodes (RULE): unit (from 0 to 1; default), sorted (and rising) or free
        min_real_stability (X): be stable on [-X, 0]
        min_imaginary_stability (X): be stable on [-iX, iX]
        spectrum (SPECTRUM): for the step: eigenvalues, a stencil, a closure, disk, real or dg0 to dg9
        min_step (H): be stable on that spectrum at every step up to H
        storage (2n): Williamson's form, which needs two registers
        method (NAME): restarts, or combined with evolution (default: by the goal)
        digits (D): significant digits of the result (default 50)
        time_limit (SECONDS): end the search early, with the best so far
        seed (N): the same seed gives the same result (default 1)
        runs (R): independent runs, of which the best is shown
        threads (T): threads to use (default: OMP_NUM_THREADS, or every core)
        kernels (SET): auto (default), avx512, avx2, neon or portable
        checkpoint (FILE): save to FILE as it goes, and resume from FILE if it exists
        checkpoint_every (SECONDS): how often to save (default 60)
        out (FILE): also write the JSON to FILE, whole or not at all
        quiet: show no progress or notes; results and errors still print
        progress: gets a Progress ten times a second, and returns True to stop
    """
    keywords = {
        "order": order,
        "stages": stages,
        "embedded": embedded,
        "fsal": fsal,
        "dense": dense,
        "minimize": minimize,
        "maximize": maximize,
        "max_coefficient": max_coefficient,
        "nodes": nodes,
        "min_real_stability": min_real_stability,
        "min_imaginary_stability": min_imaginary_stability,
        "spectrum": spectrum,
        "min_step": min_step,
        "storage": storage,
        "method": method,
        "digits": digits,
        "time_limit": time_limit,
        "seed": seed,
        "runs": runs,
        "threads": threads,
        "kernels": kernels,
        "checkpoint": checkpoint,
        "checkpoint_every": checkpoint_every,
        "out": out,
        "quiet": quiet,
        "progress": progress,
    }
    return cast(Scheme, run("design rk", [], keywords))


def design_fd(
    *,
    offsets: Numbers,
    lhs_offsets: Numbers | None = None,
    derivative: int | None = None,
    order: int | None = None,
    band: Real | None = None,
    points_per_wavelength: Real | None = None,
    norm: str | None = None,
    max_error: Real | None = None,
    digits: int | None = None,
    time_limit: Real | None = None,
    seed: int | None = None,
    runs: int | None = None,
    threads: int | None = None,
    kernels: str | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: Real | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Scheme:
    """Design an exact or a wave-optimised stencil, as `evoscheme design fd` does.

    With no goal, gives the weights of highest order as exact fractions. With one, spends the weights that the
    order leaves free on the error |symbol - (ikh)^M|, and compares the result with Taylor's.

    Args:
        offsets (LIST): up to 129 numbers, fractions and ranges: -3:3, -1/2,1/2
        lhs_offsets (LIST): a left side, for a compact scheme
        derivative (M): which derivative (default 1); 0 interpolates
        order (P): the order that must hold (default 2 with a goal)
        band (KH): the least error on [0, KH], where KH is up to pi
        points_per_wavelength (N): the same as --band 2*pi/N, for N of 2 or more
        norm (NAME): of that error: max (default) or l2
        max_error (E): the widest band within this error
        digits (D): significant digits of the result (default 50)
        time_limit (SECONDS): end the search early, with the best so far
        seed (N): the same seed gives the same result (default 1)
        runs (R): independent runs, of which the best is shown
        threads (T): threads to use (default: OMP_NUM_THREADS, or every core)
        kernels (SET): auto (default), avx512, avx2, neon or portable
        checkpoint (FILE): save to FILE as it goes, and resume from FILE if it exists
        checkpoint_every (SECONDS): how often to save (default 60)
        out (FILE): also write the JSON to FILE, whole or not at all
        quiet: show no progress or notes; results and errors still print
        progress: gets a Progress ten times a second, and returns True to stop
    """
    keywords = {
        "offsets": offsets,
        "lhs_offsets": lhs_offsets,
        "derivative": derivative,
        "order": order,
        "band": band,
        "points_per_wavelength": points_per_wavelength,
        "norm": norm,
        "max_error": max_error,
        "digits": digits,
        "time_limit": time_limit,
        "seed": seed,
        "runs": runs,
        "threads": threads,
        "kernels": kernels,
        "checkpoint": checkpoint,
        "checkpoint_every": checkpoint_every,
        "out": out,
        "quiet": quiet,
        "progress": progress,
    }
    return cast(Scheme, run("design fd", [], keywords))


def design_ab(
    *,
    steps: int,
    order: int | None = None,
    maximize: str | None = None,
    band: Real | None = None,
    digits: int | None = None,
    time_limit: Real | None = None,
    seed: int | None = None,
    runs: int | None = None,
    threads: int | None = None,
    kernels: str | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: Real | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Scheme:
    """Design Adams-Bashforth weights, as `evoscheme design ab` does.

    With no goal, gives the classical weights as exact fractions. With one, spends the steps that the order
    leaves over on stability or on a band of frequencies.

    Args:
        steps (K): past derivatives that a step uses
        order (P): the order that must hold (default K - 1 with a goal)
        maximize (WHAT): real-stability or imaginary-stability
        band (WH): the least l2 error of the frequency for |wh| up to WH
        digits (D): significant digits of the result (default 50)
        time_limit (SECONDS): end the search early, with the best so far
        seed (N): the same seed gives the same result (default 1)
        runs (R): independent runs, of which the best is shown
        threads (T): threads to use (default: OMP_NUM_THREADS, or every core)
        kernels (SET): auto (default), avx512, avx2, neon or portable
        checkpoint (FILE): save to FILE as it goes, and resume from FILE if it exists
        checkpoint_every (SECONDS): how often to save (default 60)
        out (FILE): also write the JSON to FILE, whole or not at all
        quiet: show no progress or notes; results and errors still print
        progress: gets a Progress ten times a second, and returns True to stop
    """
    keywords = {
        "steps": steps,
        "order": order,
        "maximize": maximize,
        "band": band,
        "digits": digits,
        "time_limit": time_limit,
        "seed": seed,
        "runs": runs,
        "threads": threads,
        "kernels": kernels,
        "checkpoint": checkpoint,
        "checkpoint_every": checkpoint_every,
        "out": out,
        "quiet": quiet,
        "progress": progress,
    }
    return cast(Scheme, run("design ab", [], keywords))


def design_sbp(
    *,
    order: int | None = None,
    interior: SchemeLike | None = None,
    boundary_order: int | None = None,
    rows: int | None = None,
    minimize: str | None = None,
    digits: int | None = None,
    time_limit: Real | None = None,
    seed: int | None = None,
    runs: int | None = None,
    threads: int | None = None,
    kernels: str | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: Real | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Scheme:
    """Design a stable boundary closure, by summation by parts, as `evoscheme design sbp` does.

    Gives a first derivative with a diagonal norm that sums by parts, in exact fractions. Its free parameters
    go to the least boundary error or the least spectral radius.

    Args:
        order (P): the interior's order, which is even; the boundary has half
        interior (FILE|NAME): an antisymmetric stencil to close
        boundary_order (Q): at most half of that stencil's order
        rows (R): rows at each boundary (default: the fewest)
        minimize (WHAT): error (default) or radius; the other gets what is left over
        digits (D): significant digits of the result (default 50)
        time_limit (SECONDS): end the search early, with the best so far
        seed (N): the same seed gives the same result (default 1)
        runs (R): independent runs, of which the best is shown
        threads (T): threads to use (default: OMP_NUM_THREADS, or every core)
        kernels (SET): auto (default), avx512, avx2, neon or portable
        checkpoint (FILE): save to FILE as it goes, and resume from FILE if it exists
        checkpoint_every (SECONDS): how often to save (default 60)
        out (FILE): also write the JSON to FILE, whole or not at all
        quiet: show no progress or notes; results and errors still print
        progress: gets a Progress ten times a second, and returns True to stop
    """
    keywords = {
        "order": order,
        "interior": interior,
        "boundary_order": boundary_order,
        "rows": rows,
        "minimize": minimize,
        "digits": digits,
        "time_limit": time_limit,
        "seed": seed,
        "runs": runs,
        "threads": threads,
        "kernels": kernels,
        "checkpoint": checkpoint,
        "checkpoint_every": checkpoint_every,
        "out": out,
        "quiet": quiet,
        "progress": progress,
    }
    return cast(Scheme, run("design sbp", [], keywords))


def evolve_fd(
    *,
    central: int | None = None,
    with_center: bool = False,
    forward: int | None = None,
    backward: int | None = None,
    offsets: Numbers | None = None,
    derivative: int | None = None,
    points: int | None = None,
    step: Real | None = None,
    function: str | None = None,
    samples: Data | None = None,
    strategy: str | None = None,
    population: int | None = None,
    max_generations: int | None = None,
    stall: int | None = None,
    target: Real | None = None,
    f0: Real | None = None,
    cr0: Real | None = None,
    reseed: int | None = None,
    history: bool | Path | None = None,
    seed: int | None = None,
    runs: int | None = None,
    threads: int | None = None,
    kernels: str | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: Real | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Scheme:
    """Evolve the weights of a finite-difference stencil, as `evoscheme evolve fd` does.

    Evolves the weights that best give a derivative from samples of a function, and compares them with the
    classical ones. Defaults: 800 points, 10 runs, population 150, stall 250, at most 2,500 generations. With
    --strategy shade: 16 individuals and 12 a weight, stall 120, at most 10,000.

    Args:
        central (P): the central stencil of even order P
        with_center: give --central a weight at 0 too, as even derivatives always have
        forward (P): the forward stencil of order P
        backward (P): the backward stencil of order P
        offsets (LIST): numbers, fractions and ranges: -3,-1,1,3 or -4:4 or -1/2,1/2
        derivative (M): which derivative (default 1)
        points (N): how many samples span the function
        step (H): stretch the x axis so that samples lie H apart (default 8/N)
        function (NAME): bell (default), packet, chirp, runge or front
        samples (FILE): instead, your own evenly spaced columns x, f and derivative
        strategy (NAME): published (default), or shade, which arrives far more often and sooner
        population (N): individuals in a run
        max_generations (N): end a run after N generations
        stall (N): end a run after N generations with no gain
        target (R): end a run once its residual is R or less
        f0 (F): the first mutation factor, up to 1 (default 0.6; shade 0.5)
        cr0 (CR): the first crossover rate, 0 to 1 (default 0.25; shade 0.9)
        reseed (N): individuals drawn anew in each generation (default 5; not for shade)
        history (FILE): write the convergence of each run to FILE as CSV
        seed (N): the same seed gives the same result (default 1)
        runs (R): independent runs, of which the best is shown
        threads (T): threads to use (default: OMP_NUM_THREADS, or every core)
        kernels (SET): auto (default), avx512, avx2, neon or portable
        checkpoint (FILE): save to FILE as it goes, and resume from FILE if it exists
        checkpoint_every (SECONDS): how often to save (default 60)
        out (FILE): also write the JSON to FILE, whole or not at all
        quiet: show no progress or notes; results and errors still print
        progress: gets a Progress ten times a second, and returns True to stop
    """
    keywords = {
        "central": central,
        "with_center": with_center,
        "forward": forward,
        "backward": backward,
        "offsets": offsets,
        "derivative": derivative,
        "points": points,
        "step": step,
        "function": function,
        "samples": samples,
        "strategy": strategy,
        "population": population,
        "max_generations": max_generations,
        "stall": stall,
        "target": target,
        "f0": f0,
        "cr0": cr0,
        "reseed": reseed,
        "history": history,
        "seed": seed,
        "runs": runs,
        "threads": threads,
        "kernels": kernels,
        "checkpoint": checkpoint,
        "checkpoint_every": checkpoint_every,
        "out": out,
        "quiet": quiet,
        "progress": progress,
    }
    return cast(Scheme, run("evolve fd", [], keywords))


def evolve_ab(
    *,
    steps: int | None = None,
    order: int | None = None,
    points: int | None = None,
    step: Real | None = None,
    function: str | None = None,
    samples: Data | None = None,
    strategy: str | None = None,
    population: int | None = None,
    max_generations: int | None = None,
    stall: int | None = None,
    target: Real | None = None,
    f0: Real | None = None,
    cr0: Real | None = None,
    reseed: int | None = None,
    history: bool | Path | None = None,
    seed: int | None = None,
    runs: int | None = None,
    threads: int | None = None,
    kernels: str | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: Real | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Scheme:
    """Evolve the weights of an Adams-Bashforth method, as `evoscheme evolve ab` does.

    Evolves the weights that best rebuild a function by integrating its derivative, and compares them with the
    classical ones. Defaults: 6,400 points, 10 runs, population 150, stall 250, at most 2,500 generations.
    With --strategy shade: 16 individuals and 12 a weight, stall 120, at most 10,000.

    Args:
        steps (K): how many past derivatives a step uses
        order (K): the same as --steps, since K steps give order K
        points (N): how many samples span the function
        step (H): stretch the x axis so that samples lie H apart (default 8/N)
        function (NAME): bell (default), packet, chirp, runge or front
        samples (FILE): instead, your own evenly spaced columns x, f and derivative
        strategy (NAME): published (default), or shade, which arrives far more often and sooner
        population (N): individuals in a run
        max_generations (N): end a run after N generations
        stall (N): end a run after N generations with no gain
        target (R): end a run once its residual is R or less
        f0 (F): the first mutation factor, up to 1 (default 0.6; shade 0.5)
        cr0 (CR): the first crossover rate, 0 to 1 (default 0.25; shade 0.9)
        reseed (N): individuals drawn anew in each generation (default 5; not for shade)
        history (FILE): write the convergence of each run to FILE as CSV
        seed (N): the same seed gives the same result (default 1)
        runs (R): independent runs, of which the best is shown
        threads (T): threads to use (default: OMP_NUM_THREADS, or every core)
        kernels (SET): auto (default), avx512, avx2, neon or portable
        checkpoint (FILE): save to FILE as it goes, and resume from FILE if it exists
        checkpoint_every (SECONDS): how often to save (default 60)
        out (FILE): also write the JSON to FILE, whole or not at all
        quiet: show no progress or notes; results and errors still print
        progress: gets a Progress ten times a second, and returns True to stop
    """
    keywords = {
        "steps": steps,
        "order": order,
        "points": points,
        "step": step,
        "function": function,
        "samples": samples,
        "strategy": strategy,
        "population": population,
        "max_generations": max_generations,
        "stall": stall,
        "target": target,
        "f0": f0,
        "cr0": cr0,
        "reseed": reseed,
        "history": history,
        "seed": seed,
        "runs": runs,
        "threads": threads,
        "kernels": kernels,
        "checkpoint": checkpoint,
        "checkpoint_every": checkpoint_every,
        "out": out,
        "quiet": quiet,
        "progress": progress,
    }
    return cast(Scheme, run("evolve ab", [], keywords))


def evolve_rk(
    *,
    stages: int,
    order: int | None = None,
    refine: bool = False,
    strategy: str | None = None,
    population: int | None = None,
    max_generations: int | None = None,
    stall: int | None = None,
    target: Real | None = None,
    f0: Real | None = None,
    cr0: Real | None = None,
    reseed: int | None = None,
    history: bool | Path | None = None,
    seed: int | None = None,
    runs: int | None = None,
    threads: int | None = None,
    kernels: str | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: Real | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Scheme:
    """Evolve an explicit Runge-Kutta tableau, as `evoscheme evolve rk` does.

    Evolves a Butcher tableau towards the order conditions, and says which order it reached. Defaults: 100
    runs of population 350; up to order 4, stall 500 and at most 5,000 generations; from order 5, stall 10,000
    and at most 100,000. With --strategy shade the population grows with the order, and one that stalls short
    of the order is drawn anew.

    Args:
        stages (S): rows of the tableau
        order (P): the order to reach (default: the highest known for S stages)
        refine: carry each run's winner onto the order conditions by Newton steps
        strategy (NAME): published (default), or shade, which arrives far more often and sooner
        population (N): individuals in a run
        max_generations (N): end a run after N generations
        stall (N): end a run after N generations with no gain
        target (R): end a run once its residual is R or less
        f0 (F): the first mutation factor, up to 1 (default 0.6; shade 0.5)
        cr0 (CR): the first crossover rate, 0 to 1 (default 0.25; shade 0.9)
        reseed (N): individuals drawn anew in each generation (default 5; not for shade)
        history (FILE): write the convergence of each run to FILE as CSV
        seed (N): the same seed gives the same result (default 1)
        runs (R): independent runs, of which the best is shown
        threads (T): threads to use (default: OMP_NUM_THREADS, or every core)
        kernels (SET): auto (default), avx512, avx2, neon or portable
        checkpoint (FILE): save to FILE as it goes, and resume from FILE if it exists
        checkpoint_every (SECONDS): how often to save (default 60)
        out (FILE): also write the JSON to FILE, whole or not at all
        quiet: show no progress or notes; results and errors still print
        progress: gets a Progress ten times a second, and returns True to stop
    """
    keywords = {
        "stages": stages,
        "order": order,
        "refine": refine,
        "strategy": strategy,
        "population": population,
        "max_generations": max_generations,
        "stall": stall,
        "target": target,
        "f0": f0,
        "cr0": cr0,
        "reseed": reseed,
        "history": history,
        "seed": seed,
        "runs": runs,
        "threads": threads,
        "kernels": kernels,
        "checkpoint": checkpoint,
        "checkpoint_every": checkpoint_every,
        "out": out,
        "quiet": quiet,
        "progress": progress,
    }
    return cast(Scheme, run("evolve rk", [], keywords))


def sweep_fd(
    *,
    vary: Variations,
    central: int | None = None,
    with_center: bool = False,
    forward: int | None = None,
    backward: int | None = None,
    offsets: Numbers | None = None,
    derivative: int | None = None,
    points: int | None = None,
    step: Real | None = None,
    function: str | None = None,
    samples: Data | None = None,
    strategy: str | None = None,
    population: int | None = None,
    max_generations: int | None = None,
    stall: int | None = None,
    target: Real | None = None,
    f0: Real | None = None,
    cr0: Real | None = None,
    reseed: int | None = None,
    history: bool | Path | None = None,
    seed: int | None = None,
    runs: int | None = None,
    threads: int | None = None,
    kernels: str | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: Real | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Result:
    """Vary one or two settings of evolve fd, as `evoscheme sweep fd` does.

    Runs evolve at every combination of one or two of its settings, from one queue. Prints the residual, the
    distance from theory, the successes and the evaluations of each, and writes them as CSV and figures. A
    flag is varied as no,yes, and values that hold commas are separated by semicolons. At most 10,000 cells.
    Figures need gnuplot.

    Args:
        vary (NAME=LIST): an option of evolve without its dashes, and its values: population=50,100 or
            seed=1:5; once or twice
        central (P): the central stencil of even order P
        with_center: give --central a weight at 0 too, as even derivatives always have
        forward (P): the forward stencil of order P
        backward (P): the backward stencil of order P
        offsets (LIST): numbers, fractions and ranges: -3,-1,1,3 or -4:4 or -1/2,1/2
        derivative (M): which derivative (default 1)
        points (N): how many samples span the function
        step (H): stretch the x axis so that samples lie H apart (default 8/N)
        function (NAME): bell (default), packet, chirp, runge or front
        samples (FILE): instead, your own evenly spaced columns x, f and derivative
        strategy (NAME): published (default), or shade, which arrives far more often and sooner
        population (N): individuals in a run
        max_generations (N): end a run after N generations
        stall (N): end a run after N generations with no gain
        target (R): end a run once its residual is R or less
        f0 (F): the first mutation factor, up to 1 (default 0.6; shade 0.5)
        cr0 (CR): the first crossover rate, 0 to 1 (default 0.25; shade 0.9)
        reseed (N): individuals drawn anew in each generation (default 5; not for shade)
        history (FILE): write the convergence of each run to FILE as CSV
        seed (N): the same seed gives the same result (default 1)
        runs (R): independent runs, of which the best is shown
        threads (T): threads to use (default: OMP_NUM_THREADS, or every core)
        kernels (SET): auto (default), avx512, avx2, neon or portable
        checkpoint (FILE): save to FILE as it goes, and resume from FILE if it exists
        checkpoint_every (SECONDS): how often to save (default 60)
        out (DIR): the folder to write to (default sweep)
        quiet: show no progress or notes; results and errors still print
        progress: gets a Progress ten times a second, and returns True to stop
    """
    keywords = {
        "vary": vary,
        "central": central,
        "with_center": with_center,
        "forward": forward,
        "backward": backward,
        "offsets": offsets,
        "derivative": derivative,
        "points": points,
        "step": step,
        "function": function,
        "samples": samples,
        "strategy": strategy,
        "population": population,
        "max_generations": max_generations,
        "stall": stall,
        "target": target,
        "f0": f0,
        "cr0": cr0,
        "reseed": reseed,
        "history": history,
        "seed": seed,
        "runs": runs,
        "threads": threads,
        "kernels": kernels,
        "checkpoint": checkpoint,
        "checkpoint_every": checkpoint_every,
        "out": out,
        "quiet": quiet,
        "progress": progress,
    }
    return cast(Result, run("sweep fd", [], keywords))


def sweep_ab(
    *,
    vary: Variations,
    steps: int | None = None,
    order: int | None = None,
    points: int | None = None,
    step: Real | None = None,
    function: str | None = None,
    samples: Data | None = None,
    strategy: str | None = None,
    population: int | None = None,
    max_generations: int | None = None,
    stall: int | None = None,
    target: Real | None = None,
    f0: Real | None = None,
    cr0: Real | None = None,
    reseed: int | None = None,
    history: bool | Path | None = None,
    seed: int | None = None,
    runs: int | None = None,
    threads: int | None = None,
    kernels: str | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: Real | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Result:
    """Vary one or two settings of evolve ab, as `evoscheme sweep ab` does.

    Runs evolve at every combination of one or two of its settings, from one queue. Prints the residual, the
    distance from theory, the successes and the evaluations of each, and writes them as CSV and figures. A
    flag is varied as no,yes, and values that hold commas are separated by semicolons. At most 10,000 cells.
    Figures need gnuplot.

    Args:
        vary (NAME=LIST): an option of evolve without its dashes, and its values: population=50,100 or
            seed=1:5; once or twice
        steps (K): how many past derivatives a step uses
        order (K): the same as --steps, since K steps give order K
        points (N): how many samples span the function
        step (H): stretch the x axis so that samples lie H apart (default 8/N)
        function (NAME): bell (default), packet, chirp, runge or front
        samples (FILE): instead, your own evenly spaced columns x, f and derivative
        strategy (NAME): published (default), or shade, which arrives far more often and sooner
        population (N): individuals in a run
        max_generations (N): end a run after N generations
        stall (N): end a run after N generations with no gain
        target (R): end a run once its residual is R or less
        f0 (F): the first mutation factor, up to 1 (default 0.6; shade 0.5)
        cr0 (CR): the first crossover rate, 0 to 1 (default 0.25; shade 0.9)
        reseed (N): individuals drawn anew in each generation (default 5; not for shade)
        history (FILE): write the convergence of each run to FILE as CSV
        seed (N): the same seed gives the same result (default 1)
        runs (R): independent runs, of which the best is shown
        threads (T): threads to use (default: OMP_NUM_THREADS, or every core)
        kernels (SET): auto (default), avx512, avx2, neon or portable
        checkpoint (FILE): save to FILE as it goes, and resume from FILE if it exists
        checkpoint_every (SECONDS): how often to save (default 60)
        out (DIR): the folder to write to (default sweep)
        quiet: show no progress or notes; results and errors still print
        progress: gets a Progress ten times a second, and returns True to stop
    """
    keywords = {
        "vary": vary,
        "steps": steps,
        "order": order,
        "points": points,
        "step": step,
        "function": function,
        "samples": samples,
        "strategy": strategy,
        "population": population,
        "max_generations": max_generations,
        "stall": stall,
        "target": target,
        "f0": f0,
        "cr0": cr0,
        "reseed": reseed,
        "history": history,
        "seed": seed,
        "runs": runs,
        "threads": threads,
        "kernels": kernels,
        "checkpoint": checkpoint,
        "checkpoint_every": checkpoint_every,
        "out": out,
        "quiet": quiet,
        "progress": progress,
    }
    return cast(Result, run("sweep ab", [], keywords))


def sweep_rk(
    *,
    vary: Variations,
    stages: int | None = None,
    order: int | None = None,
    refine: bool = False,
    strategy: str | None = None,
    population: int | None = None,
    max_generations: int | None = None,
    stall: int | None = None,
    target: Real | None = None,
    f0: Real | None = None,
    cr0: Real | None = None,
    reseed: int | None = None,
    history: bool | Path | None = None,
    seed: int | None = None,
    runs: int | None = None,
    threads: int | None = None,
    kernels: str | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: Real | None = None,
    out: Path | None = None,
    quiet: bool = False,
    progress: ProgressCallback | None = None,
) -> Result:
    """Vary one or two settings of evolve rk, as `evoscheme sweep rk` does.

    Runs evolve at every combination of one or two of its settings, from one queue. Prints the residual, the
    distance from theory, the successes and the evaluations of each, and writes them as CSV and figures. A
    flag is varied as no,yes, and values that hold commas are separated by semicolons. At most 10,000 cells.
    Figures need gnuplot.

    Args:
        vary (NAME=LIST): an option of evolve without its dashes, and its values: population=50,100 or
            seed=1:5; once or twice
        stages (S): rows of the tableau
        order (P): the order to reach (default: the highest known for S stages)
        refine: carry each run's winner onto the order conditions by Newton steps
        strategy (NAME): published (default), or shade, which arrives far more often and sooner
        population (N): individuals in a run
        max_generations (N): end a run after N generations
        stall (N): end a run after N generations with no gain
        target (R): end a run once its residual is R or less
        f0 (F): the first mutation factor, up to 1 (default 0.6; shade 0.5)
        cr0 (CR): the first crossover rate, 0 to 1 (default 0.25; shade 0.9)
        reseed (N): individuals drawn anew in each generation (default 5; not for shade)
        history (FILE): write the convergence of each run to FILE as CSV
        seed (N): the same seed gives the same result (default 1)
        runs (R): independent runs, of which the best is shown
        threads (T): threads to use (default: OMP_NUM_THREADS, or every core)
        kernels (SET): auto (default), avx512, avx2, neon or portable
        checkpoint (FILE): save to FILE as it goes, and resume from FILE if it exists
        checkpoint_every (SECONDS): how often to save (default 60)
        out (DIR): the folder to write to (default sweep)
        quiet: show no progress or notes; results and errors still print
        progress: gets a Progress ten times a second, and returns True to stop
    """
    keywords = {
        "vary": vary,
        "stages": stages,
        "order": order,
        "refine": refine,
        "strategy": strategy,
        "population": population,
        "max_generations": max_generations,
        "stall": stall,
        "target": target,
        "f0": f0,
        "cr0": cr0,
        "reseed": reseed,
        "history": history,
        "seed": seed,
        "runs": runs,
        "threads": threads,
        "kernels": kernels,
        "checkpoint": checkpoint,
        "checkpoint_every": checkpoint_every,
        "out": out,
        "quiet": quiet,
        "progress": progress,
    }
    return cast(Result, run("sweep rk", [], keywords))

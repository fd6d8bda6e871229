"""Living in someone else's process: threads, signals, forks and other libraries."""

import multiprocessing
import os
import pty
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import evoscheme
import pytest

# Far longer than any of this should take, since it only tells a stop from none.
PATIENCE = 120
ENDLESS = {"stages": 6, "runs": 100_000}


def python(source: str) -> str:
    done = subprocess.run(
        [sys.executable, "-c", source], check=False, capture_output=True, text=True, timeout=PATIENCE
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_progress_can_stop_a_search_which_then_gives_its_best() -> None:
    seen = []

    def watch(progress: evoscheme.Progress) -> bool:
        seen.append((threading.current_thread(), progress.runs_total))
        return progress.best < 1

    assert evoscheme.evolve_rk(**ENDLESS, progress=watch).residual < 1
    assert set(seen) == {(threading.current_thread(), 100_000)}
    found = evoscheme.minimize(lambda x: x[0], [(0, 1)], runs=100_000, progress=lambda p: p.best < 0.5)
    assert found.value < 0.5 and len(found.runs) < 100_000


def test_an_exception_in_progress_comes_back_as_itself() -> None:
    threads = threading.active_count()
    with pytest.raises(ZeroDivisionError):
        evoscheme.evolve_rk(**ENDLESS, progress=lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        evoscheme.minimize(lambda x: x[0], [(0, 1)], progress=lambda _: 1 / 0)
    assert threading.active_count() == threads


def test_other_threads_run_during_a_search() -> None:
    begun, answered = threading.Event(), threading.Event()

    def watch(_: evoscheme.Progress) -> bool:
        begun.set()
        return answered.is_set()

    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(evoscheme.evolve_rk, **ENDLESS, threads=1, progress=watch)
        assert begun.wait(PATIENCE)
        assert evoscheme.design_rk(order=3).analysis["order"] == 3 and not search.done()
        answered.set()
        assert search.result(PATIENCE).runs


@pytest.mark.parametrize(
    "call",
    [
        "evolve_rk(stages=6, runs=100_000, checkpoint='saved', progress=ready)",
        # Its time goes in C, so the signal is first seen as Python is called back.
        "minimize(lambda x: x[0], [(0, 1)] * 2000, runs=100_000, checkpoint='saved', progress=ready)",
    ],
)
def test_ctrl_c_stops_a_search_and_keeps_its_best(call: str) -> None:
    source = f"""
import evoscheme, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
def ready(progress):
    if progress.best < 1:
        print("ready", flush=True)
try:
    evoscheme.{call}
except KeyboardInterrupt as stop:
    print(stop.result.residual < 1, signal.getsignal(signal.SIGINT) is signal.default_int_handler)
"""
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", source], stdout=pipe, stderr=pipe, text=True) as child:
        try:
            assert child.stdout and child.stdout.readline() == "ready\n"
            child.send_signal(signal.SIGINT)
            out, errors = child.communicate(timeout=PATIENCE)
        finally:
            child.kill()
    assert out.endswith("True True\n") and not errors and Path("saved").exists()


@pytest.mark.parametrize("quiet", [False, True])
def test_a_terminal_gets_a_progress_line(quiet: bool, monkeypatch: pytest.MonkeyPatch) -> None:
    ours, theirs = pty.openpty()
    monkeypatch.setattr("evoscheme._progress.QUIET_SECONDS", 0)
    with open(theirs, "w") as terminal, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", terminal)
        evoscheme.evolve_rk(stages=2, runs=3, quiet=quiet)
        print("end", file=terminal, flush=True)
        shown = b""
        while b"end" not in shown:
            shown += os.read(ours, 4096)
    os.close(ours)
    assert shown.startswith(b"end") if quiet else b"of 3 runs done" in shown and b"  \rend" in shown


def design(seed: int) -> Any:
    return evoscheme.design_rk(order=3, seed=seed, threads=2)


def miss(order: int) -> Any:
    return evoscheme.check("rk4", expect_order=order)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing_works_after_a_search(method: str) -> None:
    before = design(1)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(design, [1]).get(PATIENCE).exact == before.exact
        with pytest.raises(evoscheme.GoalNotMet, match="expected 5") as missed:
            pool.apply_async(miss, [5]).get(PATIENCE)
    assert missed.value.result.analysis["order"] == 4


def test_scipy_and_its_blas_may_come_before_or_after() -> None:
    ours = "import evoscheme; print(evoscheme.design_rk(order=4).exact)\n"
    theirs = (
        "import numpy, scipy.linalg; a = numpy.eye(200) + 1\n"
        "assert numpy.allclose(scipy.linalg.inv(a) @ a, numpy.eye(200))\n"
    )
    assert python(theirs + ours + theirs + ours) == python(ours + theirs + ours)


def test_a_wheel_uses_its_own_libraries_and_has_their_licences() -> None:
    site = Path(evoscheme.__file__).parents[1]
    bundled = [path.name for path in site.glob("evoscheme.libs/*")]
    if not bundled:
        pytest.skip("this copy was not installed from ./run wheel")
    maps = python("import evoscheme; evoscheme.design_rk(order=3); print(open('/proc/self/maps').read())")
    for library in ("openblas", "lapacke", "gomp", "gmp", "mpfr", "jansson"):
        paths = {line.split()[-1] for line in maps.splitlines() if f"/lib{library}" in line}
        assert paths and all("/evoscheme.libs/" in path for path in paths), library
    (licences,) = site.glob("evoscheme-*.dist-info/licenses/bundled")
    index = dict(
        line.split(",")[0].split(": ")
        for line in (licences / "README").read_text().splitlines()
        if ".txt," in line
    )
    assert all("opyright" in (licences / index[name]).read_text() for name in bundled)
    assert (licences / "LGPL-3").exists()

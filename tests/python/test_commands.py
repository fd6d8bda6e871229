"""Every command and option has its typed counterpart, which does what the program does."""

import inspect
import json
import re
import runpy
import subprocess
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import evoscheme
import numpy as np
import pytest
from evoscheme._keywords import tables

ROOT = Path(__file__).parents[2]
REGENERATE = "src/python/evoscheme/_commands.py is out of date: run ./run python-commands"


def program(*words: str) -> str:
    return subprocess.run(["evoscheme", *words], check=True, capture_output=True, text=True).stdout


def test_the_functions_are_what_the_tables_give() -> None:
    generator = runpy.run_path(str(ROOT / "src/python/generate.py"))
    assert generator["module"](tables()) == generator["TARGET"].read_text(encoding="utf-8"), REGENERATE


def test_each_option_in_the_help_is_a_typed_keyword() -> None:
    overview = program("--help").split("Commands:")[1].split("\n\n")[0]
    commands = re.findall(r"^  ([a-z]+(?: [a-z]+)?)  ", overview, re.MULTILINE)
    assert len(commands) >= 13
    for command in commands:
        function = getattr(evoscheme, command.replace(" ", "_"), None)
        assert function, REGENERATE
        options = re.findall(r"^  (?:-h, )?--([a-z0-9-]+)", program(*command.split(), "--help"), re.MULTILINE)
        keywords = {option.replace("-", "_") for option in options} - {"json", "help"}
        assert keywords and keywords <= set(function.__annotations__), REGENERATE


def test_minimize_has_each_option_of_an_evolution() -> None:
    assert set(tables()["minimize"]["options"]) - set(inspect.signature(evoscheme.minimize).parameters) == {
        "threads"
    }


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("check dp5 --tolerance 1e-9", lambda: evoscheme.check("dp5", tolerance=1e-9)),
        ("check rk4 lele6", lambda: evoscheme.check("rk4", "lele6")),
        ("list", evoscheme.list),
        ("design ab --steps 4", lambda: evoscheme.design_ab(steps=np.int64(4))),
        (
            "design sbp --interior tam-webb --boundary-order 2",
            lambda: evoscheme.design_sbp(interior="tam-webb", boundary_order=2),
        ),
        (
            "design rk --order 3 --embedded --seed 5",
            lambda: evoscheme.design_rk(order=3, embedded=True, seed=5),
        ),
        ("design fd --offsets -3:3 --band pi/2", lambda: evoscheme.design_fd(offsets="-3:3", band=np.pi / 2)),
        (
            "design fd --offsets -1/2,1/2",
            lambda: evoscheme.design_fd(offsets=[Fraction(-1, 2), Fraction(1, 2)]),
        ),
        (
            "evolve rk --stages 3 --runs 2 --cr0 0 --reseed 0 --max-generations 50",
            lambda: evoscheme.evolve_rk(stages=3, runs=2, cr0=0, reseed=0, max_generations=5e1, refine=False),
        ),
        (
            "evolve fd --central 2 --with-center --runs 1 --points 50",
            lambda: evoscheme.evolve_fd(central=2, with_center=True, runs=1, points=50),
        ),
        ("evolve ab --steps 2 --runs 1 --points 50", lambda: evoscheme.evolve_ab(steps=2, runs=1, points=50)),
    ],
)
def test_a_function_gives_the_document_of_its_command(words: str, call: Callable[[], Any]) -> None:
    ours, theirs = call().document, json.loads(program(*words.split(), "--json"))
    for document in (ours, theirs):
        if "performance" in document:
            del document["performance"]
    assert ours == theirs


def test_export_returns_and_writes_the_text() -> None:
    text = evoscheme.export("bs3", to="c", name="m", out=Path("m.h"))
    assert text == Path("m.h").read_text() == program("export", "bs3", "--to", "c", "--name", "m")


def test_export_warns_of_a_doubt() -> None:
    with pytest.warns(UserWarning, match="c") as caught:
        evoscheme.export({"A": [[0, 0], [1, 0]], "b": [0.5, 0.5], "c": [0, 0.5]}, to="python")
    assert caught[0].filename == __file__


def test_a_sweep_varies_lists_and_flags() -> None:
    vary = {"offsets": [[-1, 1], range(3)], "max_generations": np.array([5, 10])}
    cells = evoscheme.sweep_fd(vary=vary, points=20, runs=1, out=Path("here")).cells
    assert [cell["runs"][0]["generations"] for cell in cells] == [5, 10, 5, 10]
    assert Path("here/index.html").exists()
    assert (
        len(evoscheme.sweep_rk(vary={"refine": [False, True]}, stages=2, runs=1, max_generations=5).cells)
        == 2
    )
    with pytest.raises(ValueError, match="one value"):
        evoscheme.sweep_fd(vary={"offsets": [[-1, 1]]})


def test_a_study_takes_its_grids_as_lists() -> None:
    evoscheme.study(figures=2, points=[6, 12], steps=[0.01], repeats=1, max_generations=3)
    assert Path("study/index.html").exists()


def test_samples_may_be_an_array() -> None:
    x = np.linspace(0, 3, 200)
    samples = np.column_stack([x, np.sin(x), np.cos(x)])
    found = evoscheme.evolve_fd(central=2, samples=samples, strategy="shade", runs=1)
    assert found.weights == pytest.approx([-0.5, 0.5], abs=1e-4)


def test_a_path_may_start_at_home(monkeypatch: pytest.MonkeyPatch) -> None:
    Path("home").mkdir()
    monkeypatch.setenv("HOME", str(Path("home").resolve()))
    written = evoscheme.design_ab(steps=2, out="~/ab2.json")
    assert Path("home/ab2.json").exists() and evoscheme.check("~/ab2.json").exact == written.exact


def test_the_history_comes_back_as_columns() -> None:
    found = evoscheme.evolve_rk(stages=3, runs=1, max_generations=20, history=True, out="found.json")
    assert list(found.history["generation"]) == list(range(21))
    assert found.history["residual"][-1] == found.residual
    assert json.loads(Path("found.json").read_text()) == found.document
    assert evoscheme.evolve_rk(stages=1, runs=1, max_generations=1).history == {}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: evoscheme.design_rk(order=0), "--order takes a whole number"),
        (lambda: evoscheme.design_rk(order=2.5), "not '2.5'"),
        (lambda: evoscheme.design_rk(order=True), "--order takes a whole number"),
        (lambda: evoscheme.design_rk(order=3, embedded="no"), "True or False"),
        (lambda: evoscheme.design_fd(offsets="-1:1", band=float("nan")), "--band takes a finite number"),
        (lambda: evoscheme.design_fd(offsets=[]), "--offsets needs a value"),
        (lambda: evoscheme.evolve_fd(central=2, forward=2), "cannot be used together"),
        (lambda: evoscheme.evolve_fd(central=2, samples=np.ones((3, 9))), "column_stack"),
        (lambda: evoscheme.check("rk44444"), "rk44444"),
        (lambda: evoscheme.check("--quiet"), "--quiet"),
        (lambda: evoscheme.check("rk4\0junk"), "null"),
        (lambda: evoscheme.check(), "needs a file"),
        (lambda: evoscheme.export("rk4", to="cobol"), "unknown format"),
    ],
)
def test_bad_input_is_a_value_error(call: Callable[[], Any], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        call()


def test_a_missed_goal_carries_the_best_so_far() -> None:
    with pytest.raises(evoscheme.GoalNotMet, match="order 4, not the expected 5") as missed:
        evoscheme.check("rk4", expect_order=5)
    assert missed.value.result.analysis["order"] == 4
    with pytest.raises(evoscheme.GoalNotMet) as missed:
        evoscheme.design_rk(order=4, max_coefficient=0.3, runs=2)
    assert missed.value.result.settings["seed"] == 1


def test_a_file_that_cannot_be_written_loses_no_result(capfd: pytest.CaptureFixture[str]) -> None:
    Path("gone").mkdir()

    def remove_folder(x: Any) -> Any:
        if Path("gone").exists():
            Path("gone").rmdir()
        return x[0]

    with pytest.raises(OSError, match="gone/best.json") as failure:
        evoscheme.minimize(remove_folder, [(0, 1)], out="gone/best.json")
    assert failure.value.result.value < 1e-6
    assert capfd.readouterr() == ("", "")

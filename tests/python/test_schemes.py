"""Schemes going in and coming out."""

import os
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import evoscheme
import mpmath
import numpy as np
import pytest
import sympy
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from nodepy import lm, rk, tsrk
from scipy.integrate import solve_ivp


def test_every_scheme_of_the_catalogue_goes_back_in_unchanged() -> None:
    for listed in evoscheme.list_schemes().schemes:
        scheme = evoscheme.check(listed["name"])
        again = evoscheme.check(pickle.loads(pickle.dumps(scheme)))
        assert (again.name, again.exact) == (scheme.name, scheme.exact)
        assert evoscheme.check(scheme.arrays).analysis["order"] == listed["order"], scheme.name
        assert scheme.table in repr(scheme)
        assert scheme._repr_latex_().startswith("$$\n\\begin{array}")


def test_arrays_have_their_shapes_and_exact_entries() -> None:
    rk4 = evoscheme.check("rk4")
    assert rk4.A.shape == (4, 4) and rk4.A.dtype == np.float64
    assert rk4.exact["b"] == [Fraction(1, 6), Fraction(1, 3), Fraction(1, 3), Fraction(1, 6)]
    assert not hasattr(rk4, "bhat") and not hasattr(rk4, "residual") and "A" in dir(rk4)
    with pytest.raises(ValueError, match="read-only"):
        rk4.A[1, 0] = 1


def test_a_design_keeps_all_of_its_digits() -> None:
    exact = evoscheme.design_rk(order=3, digits=80).exact
    assert abs(sum(b * c**2 for b, c in zip(exact["b"], exact["c"], strict=True)) - Fraction(1, 3)) < 1e-75
    huge = Fraction(10**4400 + 1, 2 * 10**4400)
    assert evoscheme.check({"A": [[0, 0], [huge, 0]], "b": [0, 1]}).exact["A"][1][0] == huge


@pytest.mark.parametrize(
    ("number", "accuracy"),
    [
        (Fraction, 0),
        (sympy.Rational, 0),
        (lambda a, b: f"{a}/{b}", 0),
        (lambda a, b: a / b, 1e-15),
        (lambda a, b: sympy.Float(a / b), 1e-15),
        (lambda a, b: mpmath.mpf(a) / b, 1e-14),
        (lambda a, b: sympy.Rational(a, b).evalf(40), 1e-39),
        (lambda a, b: Decimal(a) / b, 1e-27),
        (lambda a, b: np.float32(a / b), 1e-5),
        (lambda a, b: np.longdouble(a) / b, 1e-15),
    ],
)
def test_each_type_of_number_is_held_to_its_own_precision(number: Any, accuracy: float) -> None:
    a = [[0, 0, 0], [number(1, 3), 0, 0], [0, number(2, 3), 0]]
    found = evoscheme.check({"A": a, "b": np.array([number(1, 4), number(0, 1), number(3, 4)])}).analysis
    assert found["order"] == 3 and found["accuracy"] <= accuracy and not found["suspects"]


def test_a_scheme_may_be_a_path_a_text_or_a_matrix() -> None:
    text = "A = [0 0; 1 0]\nb = [1/2 1/2]\n"
    Path("ünï code.txt").write_text(text)
    matrix = {"A": sympy.Matrix([[0, 0], [1, 0]]), "b": (0.5, 0.5)}
    all_three = evoscheme.check(Path("ünï code.txt"), text, matrix)
    assert [(s.name, s.analysis["order"]) for s in all_three] == [
        ("ünï code.txt", 2),
        ("scheme 2", 2),
        ("scheme 3", 2),
    ]
    assert pickle.loads(pickle.dumps(all_three))[-1].exact == all_three[0].exact


@pytest.mark.parametrize("bad", [np.nan, np.inf, 1j, np.complex128(1), sympy.Symbol("x"), None, "one"])
def test_an_entry_that_is_no_real_number_is_refused(bad: Any) -> None:
    with pytest.raises(ValueError):
        evoscheme.check({"A": [[0, 0], [bad, 0]], "b": [0, 1]})


def test_an_array_that_is_passed_over_is_named() -> None:
    found = evoscheme.check({"A": [[0, 0], [1, 0]], "b": [0.5, 0.5], "bhta": [1, 0]})
    assert "bhta" in " ".join(found.analysis["warnings"])


def test_nodepy_methods_go_in_and_come_out() -> None:
    methods = rk.loadRKM("All")
    for name, order in {"RK44": 4, "GL3": 6, "SSP104": 4, "Tsit5": 5, "SDIRK34": 4, "BS5": 5}.items():
        scheme = evoscheme.check(methods[name])
        assert scheme.analysis["order"] == scheme.to_nodepy().order(tol=1e-12) == order
    assert evoscheme.check(methods["DP5"]).exact == {
        key: value for key, value in evoscheme.check("dp5").exact.items() if key in ("A", "b", "c", "bhat")
    }
    bdf = evoscheme.check(lm.backward_difference_formula(3))
    assert bdf.analysis["order"] == bdf.to_nodepy().order() == 3
    with pytest.raises(ValueError, match="TwoStep"):
        evoscheme.check(tsrk.loadTSRK("order4"))
    with pytest.raises(TypeError, match="not int"):
        evoscheme.check(4)


def test_a_designed_pair_runs_in_scipy() -> None:
    method = evoscheme.design_rk(order=4, embedded=True).to_scipy()
    solved = solve_ivp(lambda t, y: y * np.cos(t), (0, 5), [1], method=method, rtol=1e-9, atol=1e-9)
    assert solved.y[0, -1] == pytest.approx(np.exp(np.sin(5)), abs=1e-7)
    with pytest.raises(ValueError, match="scipy"):
        evoscheme.check("central6").to_scipy()


def test_a_name_never_becomes_code() -> None:
    document = evoscheme.check("bs3").document
    scheme = evoscheme.Scheme({**document, "name": '"""\nraise SystemExit #'}, "")
    assert scheme.to_scipy().order == 3
    assert "SystemExit" not in scheme._repr_latex_()


def in_notebook(value: Any) -> list[dict[str, str]]:
    shell = InteractiveShell.instance()
    shell.display_formatter.active_types = shell.display_formatter.format_types
    with capture_output() as captured:
        shell.display_formatter.format(value)
    return [output.data for output in captured.outputs]


def test_a_notebook_shows_a_low_storage_method_as_its_tableau_and_its_form() -> None:
    mathematics, _, report = in_notebook(evoscheme.check("ck4-2n"))
    assert r"\hline" in mathematics["text/latex"] and "storage" not in mathematics["text/latex"]
    assert "In the 2N form" in report["text/plain"] and "|" not in report["text/plain"].split("In the 2N")[0]


def test_a_notebook_shows_mathematics_a_picture_and_the_report(monkeypatch: pytest.MonkeyPatch) -> None:
    mathematics, picture, report = in_notebook(evoscheme.check("rk4"))
    assert r"\frac{1}{6}" in mathematics["text/latex"] and "Error norm" in report["text/plain"]
    assert ElementTree.fromstring(picture["image/svg+xml"]).tag.endswith("svg")
    assert "dp5" in in_notebook(evoscheme.check("rk4", "dp5"))[0]["image/svg+xml"]
    monkeypatch.setenv("PATH", os.getcwd())
    design = evoscheme.design_rk(order=3)
    mathematics, report = in_notebook(design)
    assert f"{design.b[0]:.15f}"[:9] in mathematics["text/latex"] and len(mathematics["text/latex"]) < 300
    assert "gnuplot" in report["text/plain"] and design.table not in report["text/plain"]


def test_a_solver_class_and_its_dense_solution_unpickle_in_a_fresh_process() -> None:
    method = evoscheme.check("verner65").to_scipy()
    solved = solve_ivp(lambda _, y: -y, (0, 1), [1], method=method, dense_output=True, rtol=1e-9, atol=1e-9)
    script = "import pickle, sys; m, s = pickle.load(sys.stdin.buffer); print(m.order, s.sol(0.5)[0])"
    printed = subprocess.check_output([sys.executable, "-c", script], input=pickle.dumps((method, solved)))
    assert [float(word) for word in printed.split()] == pytest.approx([6, np.exp(-0.5)], abs=1e-8)

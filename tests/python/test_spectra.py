"""Eigenvalues and schemes in space, given as Python objects."""

import pickle
from fractions import Fraction
from pathlib import Path
from typing import Any

import evoscheme
import numpy as np
import pytest


@pytest.mark.parametrize(
    ("spectrum", "step"),
    [
        # Euler's method is stable for steps up to -2 Re(z) / |z|^2.
        (np.array([-1 + 2j, -0.5]), 0.4),
        (np.array([[-1 + 2j], [-0.5]], dtype=np.complex64), 0.4),
        (np.array([[-1, 2], [-0.5, 0], [-1, -2]]), 0.4),
        (-1 - 2j, 0.4),
        ([-1, -4], 0.5),
        (range(-4, 1), 0.5),
        ([Fraction(-1, 3)], 6),
        ([-1e-20 + 1e-20j], 1e20),
        # As two columns, these would be the upwind stencil.
        ([-1 - 1j, 1j], 0),
        ({"offsets": [-1, 0, 1], "weights": [1, -2, 1]}, 0.5),
        ("real", 2),
    ],
)
def test_a_spectrum_limits_the_step(spectrum: Any, step: float) -> None:
    assert evoscheme.check("euler", spectrum=spectrum).analysis["max_step"] == pytest.approx(step)


def test_a_designed_stencil_is_a_spectrum() -> None:
    found = evoscheme.check("rk4", spectrum=evoscheme.design_fd(offsets=[-1, 0, 1]))
    assert found.analysis["max_step"] == pytest.approx(8**0.5)


@pytest.mark.parametrize(
    ("spectrum", "message"),
    [
        (-np.eye(3), "eigvals"),
        (-1j * np.eye(2), "eigvals"),
        ([-1, np.nan], "NaN"),
        ([-1, 1], "array:2"),
        ([], "no eigenvalues"),
        (print, "takes eigenvalues"),
    ],
)
def test_what_is_no_spectrum_is_refused(spectrum: Any, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        evoscheme.check("rk4", spectrum=spectrum)


def test_a_design_for_eigenvalues_is_stable_on_them() -> None:
    eigenvalues = np.exp(1j * np.linspace(0, np.pi, 40)) - 1
    found = evoscheme.design_rk(
        order=2, stages=3, spectrum=eigenvalues, maximize="step", storage="2n", runs=4
    )
    z = found.analysis["max_step"] * eigenvalues
    growth = [1 + each * found.b @ np.linalg.solve(np.eye(3) - each * found.A, np.ones(3)) for each in z]
    # The disk of s - 1 is the largest at order 2.
    assert np.abs(growth).max() < 1 + 1e-9 and found.analysis["max_step"] == pytest.approx(2, rel=0.02)
    assert found.storage["form"] == "2N" and found.settings["spectrum"] == "array"


def test_the_picture_has_the_spectrum_as_the_command_draws_it() -> None:
    for spectrum in ("upwind3", [-1 + 2j, -3]):
        both = pickle.loads(pickle.dumps(evoscheme.check("rk4", "bs3", spectrum=spectrum, plot="both.svg")))
        evoscheme.check("rk4", spectrum=spectrum, plot="one.svg")
        assert both.plot().svg == Path("both.svg").read_text()
        assert both[0].plot().svg == Path("one.svg").read_text() != evoscheme.check("rk4").plot().svg


def test_a_designed_stencil_gets_a_closure_that_sums_by_parts() -> None:
    stencil = evoscheme.design_fd(offsets=range(-2, 3))
    closed = evoscheme.design_sbp(interior=stencil, boundary_order=2)
    assert closed.exact["norm"] == [Fraction(each, 48) for each in (17, 59, 43, 49)]
    corner = closed.norm[:, None] * closed.boundary[:, :4]
    assert corner + corner.T == pytest.approx(np.diag([-1, 0, 0, 0]))
    steps = [evoscheme.check("rk4", spectrum=each).analysis["max_step"] for each in (closed, stencil)]
    assert 0 < steps[0] <= steps[1]

import threading
from typing import Any

import evoscheme
import numpy as np
import pytest
from scipy.optimize import Bounds, rosen

BOX = [(-5, 5)] * 4


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("scale", "floor"), [(1, 0), (1, -3), (1e-30, 0), (1e30, 1e30)])
def test_it_converges_at_any_scale(seed: int, scale: float, floor: float) -> None:
    centre = np.array([[1.0], [-2.0], [0.3], [4.0]])
    found = evoscheme.minimize(lambda x: floor + scale * ((x - centre) ** 2).sum(axis=0), BOX, seed=seed)
    assert found.best == pytest.approx(centre.ravel(), abs=1e-4)
    assert found.runs[0]["stop"] == "converged"


def test_the_fitness_gets_whole_generations_of_its_own_inside_the_bounds() -> None:
    seen, threads = [], set()

    def fitness(x: Any) -> Any:
        seen.append(x)
        threads.add(threading.current_thread())
        return x.sum(axis=0)

    found = evoscheme.minimize(fitness, Bounds([1, 2, 7], [2, 4, 7]), population=50)
    assert {x.shape for x in seen} == {(3, 50)} and threads == {threading.current_thread()}
    assert len(seen) == found.runs[0]["generations"] + 1 and not np.array_equal(seen[0], seen[-1])
    assert (np.hstack(seen).T >= [1, 2, 7]).all() and (np.hstack(seen).T <= [2, 4, 7]).all()
    assert found.value == found.best.sum() == pytest.approx(10)


def test_a_target_may_be_negative_and_bounds_open() -> None:
    found = evoscheme.minimize(
        lambda x: (x[0] - 100) ** 2 - 5, [(None, None)], start=[(90, 95)], target=-4.999
    )
    assert found.value <= -4.999 and found.runs[0]["stop"] == "exact"


def test_a_plateau_is_not_convergence() -> None:
    found = evoscheme.minimize(lambda x: np.ones(x.shape[1]), BOX, stall=20)
    assert found.runs[0]["stop"] == "stalled"


def test_what_is_not_finite_ranks_last() -> None:
    found = evoscheme.minimize(lambda x: np.where(x[0] < 1, np.nan, x[0]), [(0, 2)])
    assert found.value == pytest.approx(1)
    with pytest.raises(evoscheme.GoalNotMet, match="finite"):
        evoscheme.minimize(lambda x: x[0] * np.nan, BOX, stall=3)


@pytest.mark.parametrize(
    "fitness", [np.sum, lambda x: x, lambda x: None, lambda x: x[0] + 0j, lambda x: x[0, :1]]
)
def test_a_fitness_of_the_wrong_shape_is_refused(fitness: Any) -> None:
    with pytest.raises(ValueError, match="must return 64 real numbers"):
        evoscheme.minimize(fitness, BOX)


@pytest.mark.parametrize("bounds", [[], [(1, 0)], [0, 1], [(0, 1, 2)], [(0, np.nan)], None])
def test_bad_bounds_are_refused(bounds: Any) -> None:
    with pytest.raises(ValueError):
        evoscheme.minimize(rosen, bounds)


@pytest.mark.parametrize("error", [KeyError("mine"), StopIteration(), SystemExit(3), GeneratorExit()])
def test_an_exception_comes_back_as_itself_and_spoils_no_checkpoint(error: BaseException) -> None:
    calls = 0

    def failing(x: Any) -> Any:
        nonlocal calls
        calls += 1
        if calls == 30:
            raise error
        return rosen(x)

    with pytest.raises(type(error)) as caught:
        evoscheme.minimize(failing, BOX, checkpoint="saved", name="valley")
    assert caught.value is error and calls == 30
    with pytest.raises(ValueError, match="name"):
        evoscheme.minimize(rosen, BOX, checkpoint="saved")
    resumed = evoscheme.minimize(rosen, BOX, checkpoint="saved", name="valley")
    assert resumed.performance["resumed_evaluations"] == 29 * 64
    assert resumed.runs == evoscheme.minimize(rosen, BOX).runs

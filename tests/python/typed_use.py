"""For mypy alone. Under --strict, returning Any is an error, and so is an ignore that is not needed."""

import evoscheme


def one() -> evoscheme.Scheme:
    return evoscheme.check("rk4")


def several() -> evoscheme.Comparison:
    return evoscheme.check("rk4", {"A": [[0]], "b": [1]})


def text() -> str:
    return evoscheme.export(evoscheme.design_fd(offsets=range(3), band="pi/2"), to="c")


def value() -> float:
    return evoscheme.minimize(lambda x: x[0], [(0, 1)]).value


def refused() -> None:
    evoscheme.design_rk(order="4")  # type: ignore[arg-type]
    evoscheme.design_rk(order=4, sead=1)  # type: ignore[call-arg]
    evoscheme.design_rk()  # type: ignore[call-arg]

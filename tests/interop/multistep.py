"""`check` on NodePy's multistep methods, and exports back to NodePy."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from clients import load
from problem import require, run

# Hairer and Wanner, Solving ODEs II, section V.2.
BDF_ANGLES = [90, 90, 86.03, 73.35, 51.84, 17.84]
MOST_STEPS = 12


def own_method(family: str, steps: int) -> Any:
    from nodepy import linear_multistep_method

    return getattr(linear_multistep_method, family)(steps)


def analysis_of(program: str, method: Any, typed: Callable[[Any], Any]) -> Any:
    arrays = {"alpha": [*map(typed, method.alpha)], "beta": [*map(typed, method.beta)]}
    Path("method.json").write_text(json.dumps(arrays))
    return json.loads(run(program, "check", "method.json", "--json"))["analysis"]


def check_family(program: str, family: str, extra_order: int) -> str:
    for steps in range(1, MOST_STEPS + 1):
        for typed in (str, float):
            found = analysis_of(program, own_method(family, steps), typed)
            require(found["order"] == steps + extra_order, f"order {found['order']} in {steps} steps")
            require(not found["suspects"], f"false typos in {steps} steps: {found['suspects']}")
            is_bdf = family == "backward_difference_formula"
            converges = not is_bdf or steps <= len(BDF_ANGLES)
            require(found["zero_stable"] == converges, f"the root condition in {steps} steps")
            if is_bdf and converges:
                angle = found["stability_angle"]
                require(round(angle, 2) == BDF_ANGLES[steps - 1], f"an angle of {angle} in {steps} steps")
    return f"1 to {MOST_STEPS} steps, as fractions and as doubles"


def check_export(program: str, name: str, family: str, steps: int) -> str:
    method = load(run(program, "export", name, "--to", "nodepy", "--name", "method"))
    own = own_method(family, steps)
    # NodePy holds some whole numbers as floats, which SymPy does not call equal to its own.
    gaps = [*(method.alpha - own.alpha), *(method.beta - own.beta)]
    require(not any(gaps), "it is not NodePy's own method")
    return f"equals NodePy's own, of order {method.order()}"


def checks(program: str) -> Iterator[tuple[str, str, Callable[[], str]]]:
    yield "nodepy", "ab", partial(check_family, program, "Adams_Bashforth", 0)
    yield "nodepy", "am", partial(check_family, program, "Adams_Moulton", 1)
    yield "nodepy", "bdf", partial(check_family, program, "backward_difference_formula", 0)
    for steps in range(1, 6):
        yield "nodepy", f"am{steps}", partial(check_export, program, f"am{steps}", "Adams_Moulton", steps)
    for steps in range(1, 7):
        name = f"bdf{steps}"
        yield "nodepy", name, partial(check_export, program, name, "backward_difference_formula", steps)
    yield "nodepy", "milne", partial(check_export, program, "milne-simpson", "Milne_Simpson", 2)

"""Exports as live objects. A class that has no module to be found in pickles as its source."""

import copyreg
import functools
from typing import Any


def run_export(source: str, name: str) -> Any:
    names: dict[str, Any] = {"__name__": __name__}
    exec(source, names)  # noqa: S102 - an export holds only numbers and a checked name
    return names[name]


class _FromSource(type):
    """Its classes have a `recipe`: a function that makes them again, and its arguments."""


def _reduce(made: Any) -> Any:
    # A user's subclass has a module of its own.
    return vars(made).get("recipe", made.__qualname__)


copyreg.pickle(_FromSource, _reduce)


def _interpolant_class(source: str, name: str) -> Any:
    return solver_class(source, name)._Interpolant


@functools.lru_cache(maxsize=64)
def solver_class(source: str, name: str) -> Any:
    solver = run_export(source, name)
    members = {"recipe": (solver_class, (source, name)), "__doc__": solver.__doc__}
    if hasattr(solver, "_Interpolant"):
        recipe = (_interpolant_class, (source, name))
        members["_Interpolant"] = _FromSource("_Interpolant", (solver._Interpolant,), {"recipe": recipe})
    return _FromSource(name, (solver,), members)

"""Python's ways to hold a scheme, as text for the library's reader. No digit is lost or made up."""

import json
import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, Protocol

import numpy as np

from ._results import Scheme

DOUBLE_BITS = 53

# Of an exact irrational number, such as SymPy's sqrt(3).
IRRATIONAL_DIGITS = 60


class NodePyMethod(Protocol):
    name: str

    def order(self) -> Any: ...


Path = str | os.PathLike[str]
SchemeLike = Scheme | Path | Mapping[str, Any] | NodePyMethod


def path_of(path: Path) -> str:
    """No shell has expanded its ~."""
    return os.path.expanduser(os.fsdecode(path))


def _sympy_entry(value: Any) -> float | str:
    if not (value.is_number and value.is_real):
        raise ValueError(f"{value} is not a real number")
    rounded = [atom for atom in value.atoms() if atom.is_Float]
    if any(atom._prec <= DOUBLE_BITS for atom in rounded):
        return float(value)
    return str(value if rounded else value.evalf(IRRATIONAL_DIGITS))


def entry(value: Any) -> float | str:
    """A number as the reader takes it from JSON: a double, or a string of all its digits."""
    if isinstance(value, numbers.Rational):
        # Through Decimal, which has no limit on the digits of an integer.
        above, below = Decimal(int(value.numerator)), Decimal(int(value.denominator))
        return f"{above}" if below == 1 else f"{above}/{below}"
    if hasattr(value, "evalf"):
        return _sympy_entry(value)
    if isinstance(value, float):
        return float(value) if np.isfinite(value) else str(value)
    if isinstance(value, np.floating):
        return np.format_float_scientific(value, precision=np.finfo(value).precision - 1, trim="0")
    if isinstance(value, str | Decimal | numbers.Real):
        return str(value)
    raise ValueError(f"{value!r} is not a real number")


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if value is None or isinstance(value, bool) or (type(value) is int and abs(value) < 2**DOUBLE_BITS):
        return value
    if isinstance(value, np.ndarray):
        return _plain(list(np.asarray(value)) if value.ndim else value[()])
    if hasattr(value, "tolist") and not isinstance(value, np.generic):
        return _plain(value.tolist())
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [_plain(item) for item in value]
    return entry(value)


def _nodepy_arrays(method: Any) -> dict[str, Any]:
    """By class, since two-step and downwind methods have an A and a b that mean something else."""
    classes = {base.__name__ for base in type(method).__mro__ if base.__module__.startswith("nodepy.")}
    if "RungeKuttaMethod" in classes:
        names = {"A": "A", "b": "b", "bhat": "bhat", "b_theta": "b_dense"}
        return {"kind": "rk", **{ours: getattr(method, theirs, None) for ours, theirs in names.items()}}
    if "LinearMultistepMethod" in classes:
        return {"kind": "lmm", "alpha": method.alpha, "beta": method.beta}
    if classes:
        raise ValueError(f"NodePy's {type(method).__name__} is no kind of scheme that evoscheme reads")
    raise TypeError(
        "a scheme is a result, a path, a name, a text, a mapping of arrays or a NodePy method, "
        f"not {type(method).__name__}"
        + (": to compare several, check(*schemes)" if type(method) is list else "")
    )


def name_and_text(scheme: SchemeLike) -> tuple[str | None, str | None]:
    """With no text, the name is that of a file or of a scheme in the catalogue."""
    if isinstance(scheme, Scheme):
        return scheme.document.get("name"), scheme.to_json()
    if isinstance(scheme, str) and ("\n" in scheme or scheme.startswith("{")):
        return None, scheme
    if isinstance(scheme, str | os.PathLike):
        return path_of(scheme), None
    if isinstance(scheme, Mapping):
        name = scheme.get("name")
        return name if isinstance(name, str) else None, json.dumps(_plain(scheme))
    return getattr(scheme, "name", None), json.dumps(_plain(_nodepy_arrays(scheme)))

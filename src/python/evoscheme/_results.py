"""What the commands return. Each is the result document and its report, so it pickles as plain data."""

import base64
import csv
import importlib
import json
import math
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from ._errors import SystemFailure
from ._exported import run_export, solver_class
from ._native import Call, Outcome
from ._progress import Watcher
from ._running import raise_for, run_watched

Array: TypeAlias = NDArray[np.float64]

# Mathematics in a notebook shows this many of a long decimal's digits, so that a tableau fits the page.
SHOWN_DIGITS = 8

TABLEAU = ("kind", "A", "b", "c", "bhat", "bhat2")


def _frozen(values: Any) -> Array:
    """A change to it could never reach the scheme, so none is allowed."""
    array = np.array(values, dtype=np.float64)
    array.flags.writeable = False
    return array


def _as_arrays(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_arrays(item) for key, item in value.items()}
    return _frozen(value) if isinstance(value, list) else value


def _as_fractions(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_fractions(item) for key, item in value.items() if isinstance(item, list | dict)}
    if isinstance(value, list):
        return [_as_fractions(item) for item in value]
    if not isinstance(value, str):
        return Fraction(value)
    # Through Decimal, which has no limit on the digits of an integer.
    above, _, below = value.partition("/")
    return Fraction(Decimal(above)) / Fraction(Decimal(below or 1))


def warn_of(document: Any, stacklevel: int) -> None:
    for sentence in document["analysis"]["warnings"]:
        warnings.warn(sentence, stacklevel=stacklevel + 1)


class Result:
    """The outcome of a command. Each key of its document is an attribute, such as `cells` of a sweep."""

    analysis: dict[str, Any]
    settings: dict[str, Any]
    performance: dict[str, Any]
    runs: list[dict[str, Any]]

    def __init__(self, document: Any, text: str, history: str = "", spectrum: str | None = None) -> None:
        self.document = document
        """What the command prints with --json."""
        self.text = text
        """What the command prints for people."""
        self._history = history
        # The text of one that came from no file, for the picture.
        self._spectrum = spectrum

    def _named(self) -> dict[str, Any]:
        document = vars(self).get("document")
        return document if isinstance(document, dict) else {}

    def __getattr__(self, name: str) -> Any:
        named = {} if name.startswith("_") else self._named()
        if name not in named:
            hint = f"; it has {', '.join(named)}" if named else ""
            raise AttributeError(f"this {type(self).__name__} has no {name!r}{hint}")
        return named[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._named()})

    def __repr__(self) -> str:
        return self.text.strip("\n")

    @property
    def residual(self) -> float:
        """That of the best run, and infinity if none was finite."""
        value = self.document["residual"] if "residual" in self.document else self.__getattr__("residual")
        return math.inf if value is None else float(value)

    @property
    def history(self) -> dict[str, Array]:
        """The columns of the convergence history. Empty unless the keyword `history` was given."""
        names, *rows = csv.reader(self._history.splitlines() or [""])
        return {name: _frozen([row[k] or math.nan for row in rows]) for k, name in enumerate(names)}


@dataclass(frozen=True, repr=False)
class Picture:
    """A drawing, which shows itself in a notebook."""

    svg: str

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_html_(self) -> str:
        """As an image, since the ids of several drawings in one page would clash."""
        return f'<img src="data:image/svg+xml;base64,{base64.b64encode(self.svg.encode()).decode()}">'


def _ask(command: str, schemes: Sequence["Scheme"], *options: str, spectrum: str | None = None) -> Outcome:
    words = [*options, "--", *(s.name for s in schemes)]
    call = Call(
        command, words, [s.to_json() for s in schemes], {"--spectrum": spectrum} if spectrum else None
    )
    outcome, cause = run_watched(call, Watcher(None, quiet=True), is_search=False)
    raise_for(outcome, None, cause)
    return outcome


def _draw(schemes: Sequence["Scheme"]) -> Picture:
    """With the spectrum that they were checked or designed for."""
    name = schemes[0].document.get("settings", {}).get("spectrum")
    options = [f"--spectrum={name}"] if name else []
    return Picture(_ask("picture", schemes, *options, spectrum=schemes[0]._spectrum).text)


def _show_in_notebook(first: dict[str, str] | None, shown: "Scheme | Comparison", report: str) -> None:
    display = importlib.import_module("IPython.display").display
    if first:
        display(first, raw=True)
    try:
        display(shown.plot())
    except (SystemFailure, ValueError) as error:
        report += f"\n\nNo picture: {error}"
    display({"text/plain": report}, raw=True)


class Scheme(Result):
    """A scheme and what is known of it. Its arrays are attributes, under the names of the result document."""

    kind: str
    A: Array
    b: Array
    c: Array
    bhat: Array
    offsets: Array
    weights: Array
    alpha: Array
    beta: Array
    norm: Array
    boundary: Array

    def _named(self) -> dict[str, Any]:
        document = super()._named()
        return {**document, **_as_arrays(document.get("scheme", {}))}

    @property
    def name(self) -> str:
        return str(self.document.get("name") or "scheme")

    @property
    def arrays(self) -> dict[str, Any]:
        """The kind and every array, as `check` takes them."""
        return dict(_as_arrays(self.document["scheme"]))

    @property
    def exact(self) -> dict[str, Any]:
        """The arrays with all of their digits, as lists of Fractions."""
        return dict(_as_fractions(self.document.get("exact") or self.document["scheme"]))

    @property
    def table(self) -> str:
        """The coefficients, laid out for people."""
        return _ask("show", [self]).text.strip("\n")

    def to_json(self) -> str:
        """The scheme with all of its digits, in a form that `check` reads."""
        return json.dumps({k: self.document[k] for k in ("format", "scheme", "exact") if k in self.document})

    def plot(self) -> Picture:
        """The stability region, or the modified wavenumber. It needs gnuplot."""
        return _draw([self])

    def to_scipy(self) -> Any:
        """A `method` for scipy.integrate.solve_ivp. Without `bhat`, its step is that call's `max_step`."""
        return solver_class(*self._source_and_name("scipy"))

    def to_nodepy(self) -> Any:
        """The same method as a NodePy object."""
        return run_export(*self._source_and_name("nodepy"))

    def _source_and_name(self, export_format: str) -> tuple[str, str]:
        document = _ask("export", [self], f"--to={export_format}").document
        warn_of(document, stacklevel=3)
        return document["export"]["text"], document["export"]["name"]

    def __repr__(self) -> str:
        report = super().__repr__()
        return f"{self.table}\n\n{report}".strip("\n") if self._was_checked() else report

    def _was_checked(self) -> bool:
        """The report of a search has the table in it, and that of a check has not."""
        return bool(self.document.get("settings", {}).get("command") == "check")

    def _typeset_part(self) -> "Scheme":
        """Beside a storage form or an interpolant, a tableau would be exported as a list of arrays."""
        if self.kind != "rk":
            return self
        parts = (part for part in ("scheme", "exact") if part in self.document)
        return Scheme({p: {k: v for k, v in self.document[p].items() if k in TABLEAU} for p in parts}, "")

    def _repr_latex_(self) -> str:
        lines = _ask("export", [self._typeset_part()], "--to=latex").text.splitlines()
        mathematics = "\n".join(line for line in lines if not line.startswith(("%", r"\mathrm{kind}")))
        cut = re.sub(rf"(\.0*[0-9]{{{SHOWN_DIGITS}}})[0-9]+", r"\1\\ldots", mathematics)
        return cut.replace("\\[\n", "$$\n").replace("\n\\]", "\n$$")

    def _ipython_display_(self) -> None:
        table = self._typeset_part().table
        report = re.sub(r"\n{3,}", "\n\n", repr(self).replace(table, "")).strip("\n")
        _show_in_notebook({"text/latex": self._repr_latex_(), "text/plain": table}, self, report)


class Comparison(Result, Sequence[Scheme]):
    """Several checked schemes. It shows them side by side."""

    def __len__(self) -> int:
        return len(self.document)

    def __iter__(self) -> Iterator[Scheme]:
        return (Scheme(document, "", spectrum=self._spectrum) for document in self.document)

    @overload
    def __getitem__(self, index: int) -> Scheme: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Scheme]: ...
    def __getitem__(self, index: int | slice) -> Scheme | Sequence[Scheme]:
        return list(self)[index]

    def plot(self) -> Picture:
        """Their stability regions, or their modified wavenumbers. It needs gnuplot."""
        return _draw(self)

    def _ipython_display_(self) -> None:
        _show_in_notebook(None, self, repr(self))


class Minimum(Result):
    """What `minimize` found."""

    @property
    def best(self) -> Array:
        """The vector of least fitness."""
        return np.array(self.document["best"], dtype=np.float64)

    @property
    def value(self) -> float:
        """Its fitness."""
        return self.residual


def result_of(outcome: Outcome, spectrum: str | None = None) -> Result | None:
    document = outcome.document
    if document is None:
        return None
    if isinstance(document, list):
        return Comparison(document, outcome.text, spectrum=spectrum)
    kind = Scheme if "scheme" in document else Minimum if "best" in document else Result
    return kind(document, outcome.text, outcome.history, spectrum)

"""Arrays in place of the files that options name."""

import os
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._results import Scheme
from ._schemes import Path, entry, name_and_text, path_of

Data: TypeAlias = Path | ArrayLike
"""A file, or its table of numbers."""

Spectrum: TypeAlias = ArrayLike | Scheme | Path | Mapping[str, Any]
"""Eigenvalues, a scheme in space, a file of either, or a name."""


def _eigenvalues(given: Any) -> list[complex]:
    try:
        values = np.atleast_1d(np.asarray(given, dtype=np.complex128))
    except (TypeError, ValueError):
        raise ValueError(
            f"spectrum takes eigenvalues, a scheme in space, a path or a name, not this {type(given).__name__}"
        ) from None
    if values.shape[1:] == (2,) and not np.iscomplexobj(given):
        values = values[:, 0] + 1j * values[:, 1]
    # An operator's entries must not pass for its eigenvalues.
    if values.size not in values.shape:
        raise ValueError(
            f"spectrum takes a list of eigenvalues, not an array of shape {values.shape}: "
            "give numpy.linalg.eigvals(matrix).ravel()"
        )
    return list(values.ravel().tolist())


def spectrum_name_and_text(given: Spectrum) -> tuple[str | None, str | None]:
    if isinstance(given, Scheme | str | os.PathLike | Mapping):
        return name_and_text(given)
    # As complex numbers, since two columns could also be read as a stencil.
    return "array", "".join(f"{value.real}{value.imag:+}j\n" for value in _eigenvalues(given))


def samples_file(given: Data, cleanup: ExitStack) -> str:
    """The library takes samples only from a file. One that is written here lasts until `cleanup` ends."""
    if isinstance(given, str | os.PathLike):
        return path_of(given)
    table = np.asarray(given)
    if table.ndim != 2 or table.shape[1] != 3 or table.dtype.kind not in "iuf":
        raise ValueError(
            "samples takes three real columns, as numpy.column_stack([x, f, df]) gives, "
            f"not {table.dtype} of shape {table.shape}"
        )
    path = os.path.join(cleanup.enter_context(tempfile.TemporaryDirectory()), "samples")
    with open(path, "w", encoding="utf-8") as file:
        file.writelines(" ".join(str(entry(value)) for value in row) + "\n" for row in table)
    return path

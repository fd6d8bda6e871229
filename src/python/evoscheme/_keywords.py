"""Keywords as a command's words, which the library judges just as it does a command line."""

import functools
import os
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from fractions import Fraction
from typing import Any

import numpy as np

from ._inputs import samples_file, spectrum_name_and_text
from ._native import Call
from ._progress import Watcher
from ._results import result_of, warn_of
from ._running import raise_for, run_watched
from ._schemes import SchemeLike, entry, name_and_text, path_of

Real = float | Fraction | str
"""A number, or an expression such as "pi/2"."""

Numbers = str | int | Iterable[Real]
"""Numbers, or their text with ranges: "-3:3"."""

Variations = Mapping[str, Any] | Iterable[str] | str
"""The values of each setting, {"population": [50, 100]}, or their texts: "population=50,100"."""


@functools.cache
def tables() -> dict[str, Any]:
    """The library's commands by name, each with its options by keyword."""
    return dict(Call("tables", []).run().document["commands"])


def _word(value: Any) -> str:
    if isinstance(value, str | os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, np.ndarray) and not value.ndim:
        return _word(value[()])
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return ",".join(map(_word, value))
    return str(entry(value))


def _variations(given: Variations) -> list[str]:
    if not isinstance(given, Mapping):
        return [given] if isinstance(given, str) else list(given)
    lists = []
    for name, values in given.items():
        words = [values] if isinstance(values, str) else [_word(value) for value in values]
        separator = ";" if any("," in word for word in words) else ","
        if separator == ";" and len(words) == 1 and not isinstance(values, str):
            raise ValueError(f"{name} is varied over one value: give it as a keyword instead")
        lists.append(f"{name.replace('_', '-')}={separator.join(words)}")
    return lists


def _count(value: Any) -> str:
    """People write a large count as 1e6."""
    return _word(int(value) if isinstance(value, float) and value.is_integer() else value)


def words_for(
    command: str, keywords: Mapping[str, Any], cleanup: ExitStack
) -> tuple[list[str], dict[str, str]]:
    """The words, and the texts that stand in for options' files. Real files last until `cleanup` ends."""
    words = []
    texts = {}
    for keyword, value in keywords.items():
        option = tables()[command]["options"][keyword]
        name, takes = option["name"], option["takes"]
        if value is None or (takes == "history" and value is False):
            continue
        if takes == "flag":
            if value not in (False, True):
                raise ValueError(f"{keyword} takes True or False, not {value!r}")
            words += [name] if value else []
        elif takes == "variations":
            words += [f"{name}={each}" for each in _variations(value)]
        elif takes in ("spectrum", "scheme"):
            label, text = (name_and_text if takes == "scheme" else spectrum_name_and_text)(value)
            if text is not None:
                label, texts[name] = label or keyword, text
            words.append(f"{name}={label}")
        elif takes == "data":
            words.append(f"{name}={samples_file(value, cleanup)}")
        elif takes == "history" and value is True:
            words.append(f"{name}={os.devnull}")
        elif takes in ("path", "history"):
            words.append(f"{name}={path_of(value)}")
        else:
            words.append(f"{name}={_count(value) if takes == 'count' else _word(value)}")
    return words, texts


def run(command: str, operands: Iterable[SchemeLike], keywords: Mapping[str, Any]) -> Any:
    """The body of every command's function."""
    options = dict(keywords)
    watcher = Watcher(options.pop("progress", None), quiet=bool(options.get("quiet")))
    schemes = [name_and_text(operand) for operand in operands]
    unnamed = "scheme" if len(schemes) == 1 else "scheme {}"
    names = [
        name if text is None and name is not None else name or unnamed.format(number)
        for number, (name, text) in enumerate(schemes, 1)
    ]
    with ExitStack() as cleanup:
        words, option_texts = words_for(command, options, cleanup)
        call = Call(command, [*words, "--", *names], [text for _, text in schemes], option_texts)
        outcome, cause = run_watched(call, watcher, is_search="seed" in options)
    result = result_of(outcome, option_texts.get("--spectrum"))
    raise_for(outcome, result, cause)
    if command != "export":
        return result
    warn_of(outcome.document, stacklevel=3)
    return outcome.text

"""The shared library, as src/python/call.h declares it. ctypes releases the GIL during each call."""

import ctypes
import enum
import json
import os
import sys
import weakref
from collections.abc import Mapping, Sequence
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._progress import Progress

LIBRARY = "libevoscheme-python.so"


class Status(enum.IntEnum):
    OK = 0
    GOAL_NOT_MET = 1
    BAD_INPUT = 2
    SYSTEM_ERROR = 3
    INTERRUPTED = 4


class _Progress(ctypes.Structure):
    _fields_ = (
        ("runs_done", c_size_t),
        ("runs_total", c_size_t),
        ("best", c_double),
        ("seconds", c_double),
        ("seconds_left", c_double),
    )


Evaluate = ctypes.CFUNCTYPE(None, c_size_t)


class Objective(ctypes.Structure):
    _fields_ = (
        ("dimensions", c_size_t),
        ("lower", c_void_p),
        ("upper", c_void_p),
        ("start_lower", c_void_p),
        ("start_upper", c_void_p),
        ("target", c_double),
        ("evaluate", Evaluate),
        ("x", c_void_p),
        ("stride", c_size_t),
        ("fitness", c_void_p),
    )


def _load() -> ctypes.CDLL:
    # An editable install has two folders: the sources, and what was built.
    folders = sys.modules[__name__.rpartition(".")[0]].__path__
    found = [path for folder in folders if (path := Path(folder, "native", LIBRARY)).exists()]
    if not found:
        raise ImportError(f"evoscheme's {LIBRARY} has not been built: install the package with pip")
    loaded = ctypes.CDLL(str(found[0]))
    strings = POINTER(c_char_p)
    signatures: dict[str, tuple[Any, ...]] = {
        "evs_version": (c_char_p,),
        "evs_result_json": (c_char_p, c_void_p),
        "evs_result_text": (c_char_p, c_void_p),
        "evs_result_history": (c_char_p, c_void_p),
        "evs_call_new": (c_void_p,),
        "evs_call_run": (c_int, c_void_p, c_char_p, strings, strings, strings, POINTER(Objective)),
        "evs_call_stop": (None, c_void_p),
        "evs_call_progress": (_Progress, c_void_p),
        "evs_call_result": (c_void_p, c_void_p),
        "evs_call_message": (c_char_p, c_void_p),
        "evs_call_free": (None, c_void_p),
    }
    for name, (returned, *taken) in signatures.items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = returned, taken
    return loaded


_library = _load()


def _decoded(string: bytes | None) -> str:
    return (string or b"").decode(errors="replace")


def _strings(items: Sequence[str | None]) -> "ctypes.Array[c_char_p]":
    if any(item and "\0" in item for item in items):
        raise ValueError("a text cannot hold a null character")
    return (c_char_p * (len(items) + 1))(*(None if item is None else os.fsencode(item) for item in items))


def version() -> str:
    return _decoded(_library.evs_version())


@dataclass(frozen=True)
class Outcome:
    """A copy of all that a command gave. `document` is None if it gave no result."""

    status: Status
    message: str
    document: Any
    text: str
    history: str


class Call:
    """One run of one command. Other threads may watch it and stop it."""

    def __init__(
        self,
        command: str,
        words: Sequence[str],
        texts: Sequence[str | None] = (),
        option_texts: Mapping[str, str] | None = None,
    ) -> None:
        """`texts` has an entry for each operand: the scheme that it names, or None to look it up.

        `option_texts` has, by an option's name, what the file that it names would hold.
        """
        pairs = [each for pair in (option_texts or {}).items() for each in pair]
        self._arguments = command.encode(), _strings(words), _strings(texts), _strings(pairs)
        self._handle = _library.evs_call_new()
        if not self._handle:
            raise MemoryError
        # At exit, a thread that was given up on may still be using it.
        weakref.finalize(self, _library.evs_call_free, self._handle).atexit = False

    def run(self, objective: Objective | None = None) -> Outcome:
        status = Status(_library.evs_call_run(self._handle, *self._arguments, objective))
        result = _library.evs_call_result(self._handle)
        return Outcome(
            status=status,
            message=_decoded(_library.evs_call_message(self._handle)),
            document=json.loads(_decoded(_library.evs_result_json(result)) or "null"),
            text=_decoded(_library.evs_result_text(result)),
            history=_decoded(_library.evs_result_history(result)),
        )

    def stop(self) -> None:
        _library.evs_call_stop(self._handle)

    def progress(self) -> Progress:
        now = _library.evs_call_progress(self._handle)
        return Progress(now.runs_done, now.runs_total, now.best, now.seconds, now.seconds_left)

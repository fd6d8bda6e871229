"""How far a search has come, and the line that shows it."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass

# A line that shows for less than this only flickers.
QUIET_SECONDS = 0.5


@dataclass(frozen=True)
class Progress:
    """The state of a search. `best` is infinite before the first value, and `seconds_left` NaN if unknown."""

    runs_done: int
    runs_total: int
    best: float
    seconds: float
    seconds_left: float

    def __str__(self) -> str:
        line = f"{self.runs_done} of {self.runs_total} runs done"
        if math.isfinite(self.best):
            line += f", best {self.best:.3e}"
        if self.seconds_left < 100:
            line += f", about {math.ceil(self.seconds_left)} s left"
        elif math.isfinite(self.seconds_left):
            line += f", about {self.seconds_left / 60:.0f} min left"
        return line


ProgressCallback = Callable[[Progress], object]


def _someone_is_watching() -> bool:
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or getattr(sys.stderr, "isatty", bool)()


class Watcher:
    """Passes progress to the user's callback, or else draws it in a terminal or a notebook."""

    def __init__(self, callback: ProgressCallback | None, quiet: bool) -> None:
        if callback is not None and not callable(callback):
            raise TypeError(f"progress must be a function, not {callback!r}")
        self._callback = callback
        self._draws = not quiet and _someone_is_watching()
        self._width = 0

    def wants_to_stop(self, progress: Progress) -> bool:
        if not progress.runs_total:
            return False
        if self._callback is not None:
            # By identity, since print-like functions may return a count.
            answer = self._callback(progress)
            return getattr(answer, "item", lambda: answer)() is True
        if self._draws and progress.seconds >= QUIET_SECONDS:
            self._width = max(self._width, len(str(progress)))
            print("\r" + str(progress).ljust(self._width), end="", file=sys.stderr, flush=True)
        return False

    def clear(self) -> None:
        if self._width:
            # Two more columns for the ^C that a terminal may have echoed.
            print("\r" + " " * (self._width + 2), end="\r", file=sys.stderr, flush=True)

"""The ways in which a call can end badly, other than ValueError for bad input."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._results import Result


class GoalNotMet(RuntimeError):
    """The request was valid, but no answer met it. `result` is the best so far, if there is one."""

    result: Result | None = None


class SystemFailure(OSError):
    """Memory ran out, or a file could not be written. `result` is what had been found, if anything."""

    result: Result | None = None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. `result` is the best so far, if there is one."""

    result: Result | None = None

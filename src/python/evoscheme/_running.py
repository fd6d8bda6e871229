"""Running a command so that Ctrl-C reaches it, and turning its status into an exception."""

import threading
from typing import Any

from ._errors import GoalNotMet, Interrupted, SystemFailure
from ._native import Call, Outcome, Status
from ._progress import Watcher

LOOK_SECONDS = 0.1

# A command that is no search may never look for a stop. It has nothing to save, so it is left to end alone.
PATIENCE_SECONDS = 0.5


def run_watched(call: Call, watcher: Watcher, is_search: bool) -> tuple[Outcome, BaseException | None]:
    """Python handles signals only between its own instructions, so the command gets another thread.

    Also returns any exception that stopped the command. A second one, such as another Ctrl-C, is raised.
    """
    ended: list[Outcome | BaseException] = []
    done = threading.Event()

    def work() -> None:
        try:
            ended.append(call.run())
        except Exception as error:  # noqa: BLE001 - the caller's thread raises it
            ended.append(error)
        done.set()

    thread = threading.Thread(target=work, name="evoscheme", daemon=True)
    cause = None
    try:
        thread.start()
        finished = stopped = False
        while not finished:
            finished = done.wait(LOOK_SECONDS)
            if not stopped and (stopped := watcher.wants_to_stop(call.progress())):
                call.stop()
    except BaseException as error:
        call.stop()
        if not done.wait(None if is_search and thread.ident else PATIENCE_SECONDS):
            raise
        cause = error
    finally:
        watcher.clear()
    thread.join()
    if isinstance(ended[0], BaseException):
        raise ended[0]
    return ended[0], cause


def raise_for(outcome: Outcome, result: Any, cause: BaseException | None = None) -> None:
    """Returns only if `result` is an answer. The best so far is one, when the user's callback said stop."""
    failure: GoalNotMet | Interrupted | SystemFailure
    if isinstance(cause, KeyboardInterrupt):
        failure = Interrupted()
    elif cause is not None:
        raise cause
    elif outcome.status == Status.OK:
        return
    elif outcome.status == Status.BAD_INPUT:
        raise ValueError(outcome.message)
    elif outcome.status == Status.SYSTEM_ERROR:
        failure = SystemFailure(outcome.message)
    elif outcome.status == Status.GOAL_NOT_MET:
        failure = GoalNotMet(outcome.message)
    elif {"scheme", "best", "cells", "claims"} & set(outcome.document or ()):
        return
    else:
        failure = GoalNotMet("stopped before there was an answer")
    failure.result = result
    raise failure from None

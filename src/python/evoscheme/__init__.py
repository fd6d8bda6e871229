"""Designs and checks numerical schemes.

Every command of the `evoscheme` program is a function here, and its options are the keywords:

    pair = evoscheme.design_rk(order=6, embedded=True, seed=3)
    evoscheme.check({"A": A, "b": b}).analysis["order"]
    evoscheme.minimize(fitness, bounds=[(0, 1)] * 30).best
"""

from . import _commands, _native
from ._commands import *
from ._commands import list_schemes
from ._errors import GoalNotMet, Interrupted, SystemFailure
from ._minimize import minimize
from ._progress import Progress
from ._results import Comparison, Minimum, Picture, Result, Scheme

__version__ = _native.version()

# The command's own name. It is left out of __all__, where it would hide the built-in one.
list = list_schemes

__all__ = [
    "Comparison",
    "GoalNotMet",
    "Interrupted",
    "Minimum",
    "Picture",
    "Progress",
    "Result",
    "Scheme",
    "SystemFailure",
    "minimize",
]
__all__ += _commands.__all__

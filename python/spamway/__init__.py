"""Finds the request-and-reply tree with the shortest round, and shows why none is quicker.

>>> import spamway
>>> best = spamway.solve([("a", "b", 2), ("b", "c", 1.5), ("a", "c", 9)])
>>> best.round_time, best.optimal, best.parents
(7.0, True, {'b': 'a', 'c': 'b'})

`solve` finds the best tree, `replay` times a tree of your own, and `check` does both.
"""

from . import _core
from ._errors import Error, InputError, NoPlanError, SpamwayWarning
from ._request import check, replay, solve
from ._solution import Check, Problem, Solution

__all__ = [
    "Check",
    "Error",
    "InputError",
    "NoPlanError",
    "Problem",
    "Solution",
    "SpamwayWarning",
    "check",
    "replay",
    "solve",
]
__version__: str = _core.VERSION

# Tracebacks and `help` then show the names that users import.
for _name in __all__:
    globals()[_name].__module__ = __name__

"""A plan that has left the core, so that it can be pickled.

The core's plan refers to its whole network, which may be vast. A frozen plan has only what the core
would have written of it.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable
from functools import partial
from typing import Any

from . import _core
from ._errors import Error


def _attempt(write: Callable[[], str]) -> bytes | _core.Failure:
    """A format may refuse a plan. That is an error only once the format is asked for."""
    try:
        return zlib.compress(write().encode(), level=1)
    except _core.Failure as failure:
        return _core.Failure(*failure.args)


def _text(attempt: bytes | _core.Failure) -> str:
    if isinstance(attempt, _core.Failure):
        raise _core.Failure(*attempt.args)
    return zlib.decompress(attempt).decode()


class FrozenPlan:
    """Answers as the plan that it was made from does."""

    def __init__(self, plan: _core.Plan) -> None:
        formats = _core.formats()
        self._version = _core.VERSION
        self._record = plan.record()
        self._critical_path = plan.critical_path()
        self._rows = plan.rows()
        self._explanation = _attempt(plan.explain)
        self._texts = {format: _attempt(partial(plan.render, format)) for format in formats}
        self._warnings = {format: plan.warnings_for(format) for format in formats}
        self._losses = {format: plan.lost_from_kept_file(format) for format in formats}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if (version := state.get("_version")) != _core.VERSION:
            raise Error(
                f"expected a pickle of spamway {_core.VERSION}, found one of {version}\n"
                "help: open it in that release, and save the plan as JSON with `write`"
            )
        vars(self).update(state)

    def record(self) -> str:
        return self._record

    def critical_path(self) -> list[str]:
        return self._critical_path

    def rows(self) -> list[_core._Row]:
        return self._rows

    def explain(self) -> str:
        return _text(self._explanation)

    def render(self, format: str) -> str:
        return _text(self._texts[format])

    def warnings_for(self, format: str) -> list[str]:
        return self._warnings[format]

    def lost_from_kept_file(self, format: str) -> str | None:
        return self._losses[format]

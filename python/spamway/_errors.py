"""The exceptions, and how a failure of the core becomes one."""

from __future__ import annotations

import errno
import os
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from . import _core


class Error(Exception):
    """The base of spamway's own exceptions."""


class InputError(Error, ValueError):
    """A network, a tree or an option is wrong."""


class NoPlanError(Error):
    """No plan is within the limits, none was found, or the head cannot reach every node.

    `out_of_reach` lists the nodes that the head cannot reach.
    """

    out_of_reach: Sequence[Hashable] = ()


class SpamwayWarning(UserWarning):
    """Something that did not stop the work, but that may be wrong."""


def translate(
    failure: _core.Failure,
    places: Mapping[str, Callable[[int], str]] | None = None,
    label: Callable[[str], Hashable] = str,
) -> Exception:
    """`places` tells which row or label a line stands for, in each text that was made from Python's data."""
    kind, message, *details = failure.args
    if kind == "Internal":
        return Error(message)
    advice, file, line, out_of_reach, _ = details
    if kind == "MissingFile":
        return FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), file)
    place = line and (places or {}).get(file, "line {}".format)(line)
    message = ": ".join(filter(None, [file, place, message])) + (f"\nhelp: {advice}" if advice else "")
    if kind == "Memory":
        return MemoryError(message)
    if kind in ("OutOfReach", "NoPlan", "Stopped"):
        error = NoPlanError(message)
        error.out_of_reach = [label(name) for name in out_of_reach]
        return error
    return InputError(message)


@contextmanager
def translating() -> Iterator[None]:
    """Raises spamway's own exceptions in place of a failure of the core."""
    try:
        yield
    except _core.Failure as failure:
        raise translate(failure) from None

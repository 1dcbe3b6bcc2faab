"""The exceptions, and how a failure of the core becomes one."""

from __future__ import annotations

import errno
import os
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from . import _core

# Names the item at an index, such as a row or a link, for a message.
Describe = Callable[[int], str]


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
    places: Mapping[str, Describe] | None = None,
    label: Callable[[str], Hashable] = str,
    file: str | None = None,
) -> Exception:
    """`places` can describe the items of each input that was made from Python's data.

    `file` is the input at fault, where the core does not name one.
    """
    kind, message, *details = failure.args
    if kind == "Internal":
        return Error(message)
    advice, named_file, line, out_of_reach, _ = details
    file = named_file or file
    if kind == "MissingFile":
        return FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), file)

    place = line and f"line {line}"
    if line and file and places and file in places:
        # The first item stands on line 2, below a header.
        place = line > 1 and places[file](line - 2)
    lines = [": ".join(filter(None, [file, place, message])), *([f"help: {advice}"] if advice else [])]
    if advice and "`--from" in advice:
        lines.append("note: in Python, `--from` is `input_format=`")
    message = "\n".join(lines)

    if kind == "Memory":
        return MemoryError(message)
    if kind in ("OutOfReach", "NoPlan", "Stopped"):
        error = NoPlanError(message)
        error.out_of_reach = [label(name) for name in out_of_reach]
        return error
    return InputError(message)


@contextmanager
def translating(what: str | None = None, describe: Describe | None = None) -> Iterator[None]:
    """Raises spamway's own exceptions in place of a failure of the core, and blames `what` for them."""
    try:
        yield
    except _core.Failure as failure:
        raise translate(failure, {what: describe} if what and describe else None, file=what) from None

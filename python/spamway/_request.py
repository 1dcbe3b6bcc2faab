"""The three calls, which all make one request of the core."""

from __future__ import annotations

import difflib
import inspect
import textwrap
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from . import _core
from ._errors import InputError, SpamwayWarning, translate
from ._inputs import Inputs
from ._labels import Labels
from ._solution import Check, Files, Solution

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._types import Network, Options, Tree

_Result = TypeVar("_Result", bound=Solution)
_TABLES = {
    "hosts": "Plan for these hosts: a path, or a list of names and node sets. The network is then that of their sites",
    "nodes": "A path or a DataFrame with a `name` column and any of `lag`, `send_time` and `fanout`",
}
_KEEP = {"keep": "Start from this plan, in any form of a tree, and change as few parents as will do"}
_HELP = _TABLES | _KEEP | {key: text for key, _, text in _core.settings()}


def solve(network: Network | None = None, **options: Unpack[Options]) -> Solution:
    """Finds the tree with the shortest round.

    The network may be a path, a DataFrame (a labelled matrix, or links), a square array, a NetworkX graph,
    or (from, to, latency) triples. A list of any but the last is several measurements of one network.
    NaN and infinity are no link. With `hosts`, the network may be left out.

    Raises InputError for bad input, NoPlanError if there is no plan, and FileNotFoundError.
    """
    return _run(Solution, network, {}, options)


def replay(network: Network | None, tree: Tree, **options: Unpack[Options]) -> Solution:
    """Times a tree of your own, and does not search for a better one.

    The tree may be a path, a dict of each node's parent, a NetworkX tree or a solution. An undirected
    tree hangs from `head`, or else from the network's first node. The network is as for `solve`.
    A solution or a saved plan brings its settings, and the options replace those.
    """
    return _run(Solution, network, {"tree": tree}, options)


def check(network: Network | None, tree: Tree, **options: Unpack[Options]) -> Check:
    """Times a tree of your own as `replay` does, and finds the best tree to compare it with."""
    return _run(Check, network, {"tree": tree}, options)


def _run(
    result: type[_Result], network: Network | None, trees: Mapping[str, Any], options: Mapping[str, Any]
) -> _Result:
    for key in options.keys() - _HELP.keys():
        hint = "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(key, _HELP, 1))
        raise TypeError(f"unknown option {key!r}{hint}")
    given = {key: value for key, value in options.items() if value is not None}
    inputs = Inputs(given.get("weight"))
    try:
        networks = inputs.networks(network)
        if "hosts" in given:
            # The labels so far are those of sites, and a host is known by its name alone.
            inputs.labels = Labels()
        files = [(role, inputs.table(role, given.pop(role))) for role in _TABLES if role in given]
        files += [(role, inputs.tree(role, tree, given.get("head"))) for role, tree in trees.items()]
        if "keep" in given:
            files.append(("keep", inputs.tree("keep", given.pop("keep"), given.get("head"))))
        settings = [(key, _as_text(key, value, inputs.labels)) for key, value in given.items()]
        plan, notes = _core.run(networks, files, settings, result is Check)
    except _core.Failure as failure:
        _warn(failure.args[6] if len(failure.args) > 6 else [])
        raise translate(failure, inputs.places, inputs.labels.label) from None
    except UnicodeEncodeError as error:
        raise InputError(f"expected text that is valid Unicode, found {error.object[:60]!r}") from None
    _warn(notes)
    read = Files(inputs.paths, inputs.kept)
    return result(plan, inputs.labels.label, [text for text, kind in notes if kind is None], read)


def _as_text(key: str, value: object, labels: Labels) -> str:
    """The value as the command would take it."""
    if key == "head":
        return labels.name(value)
    if key in ("relays", "exclude", "only") and isinstance(value, Iterable) and not isinstance(value, str):
        return "".join(labels.name(label) + "\n" for label in value) or "\n"
    return {"True": "true", "False": "false"}.get(str(value), str(value))


def _warn(notes: Iterable[tuple[str, str | None]]) -> None:
    for text, kind in notes:
        if kind is not None:
            warnings.warn(text, SpamwayWarning, stacklevel=4)


def _list_options() -> str:
    entries = (
        textwrap.fill(f"{key}: {text}.", 100, initial_indent=" " * 8, subsequent_indent=" " * 12)
        for key, text in _HELP.items()
    )
    return "\n    The options are those of the command:\n" + "\n".join(entries)


for _call in (solve, replay, check):
    _call.__doc__ = inspect.cleandoc(_call.__doc__ or "") + "\n" + textwrap.dedent(_list_options())

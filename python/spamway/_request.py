"""The three calls, which all make one request of the core."""

from __future__ import annotations

import difflib
import inspect
import os
import textwrap
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from . import _core
from ._errors import InputError, SpamwayWarning, translate
from ._figures import NODE_SETTINGS, table_of_nodes
from ._inputs import Inputs
from ._kinds import is_duration, is_path
from ._options import NODE_SETS, TIMES, by_node, is_collection, is_no_limit, node_set_text, plain_text
from ._solution import Check, Context, NodeSettings, Solution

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
# These options have a say in how a network is read, and so in which nodes it has.
_READING = ("input_format", "source", "target", "weight", "latency", "site")


def solve(network: Network | None = None, **options: Unpack[Options]) -> Solution:
    """Finds the tree with the shortest round.

    The network may be a path, a pandas or polars DataFrame (a labelled matrix, or links), a square array,
    a sparse matrix, a NetworkX graph, or (from, to, latency) triples. A list of any but the last is several
    measurements of one network. NaN and infinity are no link. With `hosts`, the network may be left out.

    `lag`, `send_time` and `fanout` may also have a value for each node: a dict, a Series, or an array in
    the nodes' order. `relays`, `exclude` and `only` may be a list of labels, or a mask of booleans.

    Raises InputError for bad input, NoPlanError if there is no plan, and FileNotFoundError.
    """
    return _run(Solution, network, {}, options)


def replay(network: Network | None, tree: Tree, **options: Unpack[Options]) -> Solution:
    """Times a tree of your own, and does not search for a better one.

    The tree may be a path, a dict of each node's parent, the frame of `to_pandas()`, a NetworkX tree or a
    solution. An undirected tree hangs from `head`, or else from the network's first node. The network is
    as for `solve`.
    A solution or a saved plan brings its settings, and the options replace those.
    """
    return _run(Solution, network, {"tree": tree}, options)


def check(network: Network | None, tree: Tree, **options: Unpack[Options]) -> Check:
    """Times a tree of your own as `replay` does, and finds the best tree to compare it with."""
    return _run(Check, network, {"tree": tree}, options)


def _run(
    result: type[_Result], network: Network | None, trees: dict[str, Any], options: Mapping[str, Any]
) -> _Result:
    for key in options.keys() - _HELP.keys():
        hint = "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(key, _HELP, 1))
        raise TypeError(f"unknown option {key!r}{hint}")
    given = {key: value for key, value in options.items() if value is not None}
    if "keep" in given:
        trees["keep"] = given.pop("keep")
    # The plan whose settings the call takes.
    earlier = None if given.get("ignore_settings") else next(iter(trees.values()), None)

    inputs = Inputs([], None)
    try:
        inputs = Inputs(_reading_settings(given, earlier), given.get("head"))
        if network is not None:
            inputs.add_network(network)
        if "hosts" in given:
            inputs.add_hosts(given.pop("hosts"))

        files = [(role, inputs.tree(role, tree)) for role, tree in trees.items()]
        node_settings = _take_node_settings(given, earlier, inputs)
        if node_settings is not None:
            files.append(("nodes", _table_of(node_settings, inputs)))
        elif "nodes" in given:
            files.append(("nodes", inputs.table("nodes", given.pop("nodes"))))

        settings = _settings(given, earlier, inputs)
        if inputs.hosts is not None:
            files.append(("hosts", inputs.hosts))
        plan, notes = _core.run(inputs.networks, files, settings, result is Check)
    except _core.Failure as failure:
        _warn(failure.args[6] if len(failure.args) > 6 else [])
        raise translate(failure, inputs.places, inputs.labels.label) from None
    except UnicodeEncodeError as error:
        raise InputError(f"expected text that is valid Unicode, found {error.object[:60]!r}") from None
    except OverflowError as error:
        raise InputError(f"expected a number of at most 10^12, found an {error}") from None

    _refuse_other_unit(plan.unit, given)
    _warn(notes)
    context = Context(inputs.labels, inputs.paths, inputs.kept, node_settings)
    return result(plan, context, [text for text, kind in notes if kind is None])


def _reading_settings(given: Mapping[str, Any], earlier: object) -> list[tuple[str, str]]:
    """A graph with no weights is read only under a `latency`, which an earlier plan may bring."""
    settings = [(key, plain_text(key, given[key])) for key in _READING if key in given]
    if "latency" in given:
        return settings

    if isinstance(earlier, Solution):
        latency = _core.Source.of_text("", "", earlier._plan.record()).recorded_latency()
    elif is_path(earlier) and os.path.isfile(earlier):
        # Only a file is read here, as a pipe can be read just once.
        latency = _core.Source.of_path(earlier).recorded_latency()
    else:
        latency = None
    return settings if latency is None else [*settings, ("latency", latency)]


def _take_node_settings(given: dict[str, Any], earlier: object, inputs: Inputs) -> NodeSettings | None:
    """Takes the options with a value for each node out of the `given`, and adds those that a solution brings."""
    keys = [key for key in NODE_SETTINGS if is_collection(given.get(key))]
    if keys and "nodes" in given:
        raise InputError(f"expected the nodes' settings in one place, found both `nodes` and `{keys[0]}`")

    brought = earlier._context.node_settings if isinstance(earlier, Solution) else None
    if "nodes" in given or (brought is None and not keys):
        return None

    node_settings = {
        key: {label: value for label, value in values.items() if inputs.position(label) is not None}
        for key, values in (brought or {}).items()
        if key not in given
    }
    return node_settings | {key: by_node(key, given.pop(key), inputs) for key in keys}


def _table_of(node_settings: NodeSettings, inputs: Inputs) -> _core.Source:
    labels = list(dict.fromkeys(label for values in node_settings.values() for label in values))
    columns = [node_settings.get(key, {}) for key in NODE_SETTINGS]
    rows = ([inputs.labels.name(label), *(values.get(label) for values in columns)] for label in labels)
    name = " and ".join(f"`{key}`" for key in node_settings) or "nodes"
    return inputs.text(name, table_of_nodes(rows), lambda index: f"node {labels[index]!r}")


def _settings(given: Mapping[str, Any], earlier: object, inputs: Inputs) -> list[tuple[str, str]]:
    def text_of(key: str, value: object) -> str:
        if key == "head":
            return inputs.labels.name(value)
        return node_set_text(key, value, inputs) if key in NODE_SETS else plain_text(key, value)

    # An infinite limit says something only where it replaces that of an earlier plan.
    return [
        (key, text_of(key, value))
        for key, value in given.items()
        if earlier is not None or not is_no_limit(key, value)
    ]


def _refuse_other_unit(unit: str | None, given: Mapping[str, Any]) -> None:
    for key in TIMES:
        if is_duration(given.get(key)) and unit not in (None, "ms"):
            advice = f"give `{key}` as a number of {unit}"
            raise InputError(
                f"expected a network in ms beside a timedelta, found one in {unit}\nhelp: {advice}"
            )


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

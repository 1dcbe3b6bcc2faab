"""NetworkX's graphs and lists of triples as networks. The core chooses the attribute that is the latency."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from . import _core
from ._errors import Describe, InputError, translating
from ._figures import NODE_SETTINGS, cell_text, latencies_of, table_of_nodes
from ._kinds import is_array, is_missing
from ._labels import Labels

if TYPE_CHECKING:
    import networkx as nx

_SAMPLED_EDGES = 1000

_Settings = list[tuple[str, str]]
_Attributes = Mapping[Any, object]


def is_row(item: object) -> bool:
    return isinstance(item, (tuple, list)) or (is_array(item) and item.ndim == 1)


def read_graph(graph: nx.Graph[Any], labels: Labels, settings: _Settings) -> _core.Source:
    nodes = list(graph)
    names = labels.add_all(nodes)
    sources, targets, edges = _edges_of(graph, {node: position for position, node in enumerate(nodes)})

    def describe(index: int) -> str:
        return f"link {index}, {(nodes[sources[index]], nodes[targets[index]])!r}"

    with translating("the graph", describe):
        latencies, provenance = _latencies_in(edges, settings, describe)
        return _core.Source.of_links(
            names,
            (sources, targets, latencies),
            provenance,
            is_directed=graph.is_directed(),
            nodes=_node_settings_in(graph, names),
        )


def _edges_of(
    graph: nx.Graph[Any], position: Mapping[Hashable, int]
) -> tuple[list[int], list[int], list[_Attributes]]:
    """The ends and the attributes of each edge. `graph.edges` takes longer than a whole search does."""
    is_directed, is_multigraph = graph.is_directed(), graph.is_multigraph()
    sources, targets, edges = [], [], []
    for node, neighbours in graph.adjacency():
        source = position[node]
        for neighbour, edge in neighbours.items():
            target = position[neighbour]
            if is_directed or source <= target:
                sources.append(source)
                targets.append(target)
                edges.append(edge)

    if not is_multigraph:
        return sources, targets, list(edges)
    parallel = [(index, edge) for index, keyed in enumerate(edges) for edge in keyed.values()]
    return (
        [sources[index] for index, _ in parallel],
        [targets[index] for index, _ in parallel],
        [edge for _, edge in parallel],
    )


def _node_settings_in(graph: nx.Graph[Any], names: Sequence[str]) -> str | None:
    rows = [
        [name, *map(attributes.get, NODE_SETTINGS)]
        for name, (_, attributes) in zip(names, graph.nodes(data=True), strict=True)
        if attributes and not attributes.keys().isdisjoint(NODE_SETTINGS)
    ]
    return table_of_nodes(rows) if rows else None


def read_triples(triples: Sequence[Any], labels: Labels, settings: _Settings) -> _core.Source:
    if ("input_format", "links") not in settings and _may_be_matrix(triples):
        advice = 'give a matrix as a NumPy array, or triples with `input_format="links"`'
        raise InputError(f"expected one reading, found what could be triples or a matrix\nhelp: {advice}")

    position: dict[Hashable, int] = {}
    sources, targets, latencies = [], [], []
    for index, triple in enumerate(triples):
        try:
            source, target, *rest = triple if is_row(triple) else [triple]
            (latency,) = rest or [{}]
            sources.append(position.setdefault(source, len(position)))
            targets.append(position.setdefault(target, len(position)))
            latencies.append(latency)
        except (TypeError, ValueError):
            message = (
                f"triple {index}: expected (from, to, latency) with ends that can be hashed, found {triple!r}"
            )
            raise InputError(f"{message}\nhelp: give a matrix as a NumPy array") from None

    def describe(index: int) -> str:
        return f"link {index}, {tuple(triples[index][:2])!r}"

    for label in filter(is_missing, position):
        index = next(
            index for index, ends in enumerate(zip(sources, targets, strict=True)) if position[label] in ends
        )
        raise InputError(f"triple {index}: expected a label, found {label!r}")

    with translating("the triples", describe):
        if any(issubclass(kind, Mapping) for kind in set(map(type, latencies))):
            edges = [value if isinstance(value, Mapping) else {"latency": value} for value in latencies]
            figures, provenance = _latencies_in(edges, settings, describe)
        else:
            provenance = _core.Provenance()
            figures = latencies_of(latencies, provenance)
        return _core.Source.of_links(labels.add_all(list(position)), (sources, targets, figures), provenance)


def _may_be_matrix(rows: Sequence[Any]) -> bool:
    """Two pairs or three triples are a square too, and a matrix has nothing on its diagonal."""

    def is_gap(cell: object) -> bool:
        return is_missing(cell) or (not is_array(cell) and cell in (0, math.inf))

    return len(rows) in (2, 3) and all(
        is_row(row) and len(row) == len(rows) and is_gap(row[index]) for index, row in enumerate(rows)
    )


def _choose_key(edges: Sequence[_Attributes], settings: _Settings) -> tuple[Any, _core.Provenance]:
    """The key of the latency, or None if every edge takes `latency=`."""
    samples = {}
    for key in dict.fromkeys(chain.from_iterable(edges)):
        values = list(islice((edge[key] for edge in edges if key in edge), _SAMPLED_EDGES))
        if not (isinstance(values[0], Mapping) or is_row(values[0])):
            samples[key] = [cell_text(value) for value in values]

    attributes = [(str(key), texts) for key, texts in samples.items()]
    chosen, provenance = _core.choose_attribute(attributes, settings)
    return None if chosen is None else list(samples)[chosen], provenance


def _latencies_in(
    edges: Sequence[_Attributes], settings: _Settings, describe: Describe
) -> tuple[list[float], _core.Provenance]:
    if not edges:
        return [], _core.Provenance()

    # Without `latency=` every edge must have the key, so the first edges show it.
    has_default = "latency" in dict(settings)
    key, provenance = _choose_key(edges if has_default else edges[:_SAMPLED_EDGES], settings)
    if key is None:
        return [math.nan] * len(edges), provenance

    if has_default:
        return latencies_of([edge.get(key) for edge in edges], provenance), provenance
    try:
        return latencies_of([edge[key] for edge in edges], provenance), provenance
    except KeyError:
        place = describe(next(index for index, edge in enumerate(edges) if key not in edge))
        advice = "`latency=` gives one to the links that have none"
        raise InputError(f"{place}: expected a value for {key!r}, found none\nhelp: {advice}") from None

"""From what Python's users hold to the inputs of the core.

An array goes as numbers. Anything else goes as JSON with one link or node a line, so that the core's
own readers choose the columns and find the faults.
"""

from __future__ import annotations

import json
import numbers
import os
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._core import Source
from ._errors import InputError
from ._labels import Labels
from ._solution import Solution

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from numpy.typing import NDArray

_NODE_SETTINGS = ("lag", "send_time", "fanout")


def _is_a(value: object, module: str, name: str) -> bool:
    """A value cannot be of a module that nobody has imported, so no module is imported to ask."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def _is_whole_network(value: object) -> bool:
    is_matrix = _is_a(value, "numpy", "ndarray") and getattr(value, "ndim", 0) == 2
    return (
        is_matrix
        or _is_path(value)
        or _is_a(value, "pandas", "DataFrame")
        or _is_a(value, "networkx", "Graph")
    )


def _plain(value: object) -> object:
    """What JSON gets for a value that it has no form for, such as one of NumPy's numbers."""
    if isinstance(value, numbers.Integral):
        return int(value)
    return float(value) if isinstance(value, numbers.Real) else str(value)


_encode = json.JSONEncoder(default=_plain).encode


def _lines(items: Iterable[object]) -> str:
    """A JSON array with each item on a new line."""
    return "[\n" + ",\n".join(map(_encode, items)) + "]"


class Inputs:
    """The inputs of one request, and what it takes to speak of them in Python's terms again."""

    def __init__(self, weight: object) -> None:
        self.labels = Labels()
        self.paths: list[Path] = []
        self.kept: Path | None = None
        self.places: dict[str, Callable[[int], str]] = {}
        self._latency_keys = ("weight", "latency") if weight is None else (weight,)

    def networks(self, network: Any) -> list[Source]:
        if network is None:
            return []
        if _is_whole_network(network) or _is_a(network, "numpy", "ndarray"):
            return [self._network(network)]
        if not isinstance(network, Iterable) or isinstance(network, (Mapping, bytes)):
            expected = "a path, a DataFrame, an array, a NetworkX graph or (from, to, latency) triples"
            raise TypeError(f"expected {expected} as the network, found {type(network).__name__}")
        items = list(network)
        if items and all(map(_is_whole_network, items)):
            return [self._network(item) for item in items]
        return [self._triples(items)]

    def table(self, role: str, table: Any) -> Source:
        """Hosts, or the settings of nodes."""
        if _is_path(table):
            return self._path(table)
        if _is_a(table, "pandas", "DataFrame"):
            return Source.of_text(role, table.to_csv(index=table.index.name is not None))
        if role != "hosts" or not isinstance(table, Iterable) or isinstance(table, (Mapping, bytes)):
            raise TypeError(
                f"expected a path, a DataFrame or a list of hosts for `{role}`, found {type(table).__name__}"
            )
        hosts = [self.labels.name(host) for host in table]
        return self._text(role, "\n" + "\n".join(hosts), lambda index: f"item {index}")

    def tree(self, role: str, tree: Any, head: Hashable) -> Source:
        standbys: Mapping[Any, Any] = {}
        if _is_path(tree) and role == "keep":
            self.kept = Path(tree).absolute()
            return Source.of_path(tree)
        if _is_path(tree):
            return self._path(tree)
        if isinstance(tree, Solution):
            self.paths += tree._files_to_spare()
            parents, standbys = {tree.head: None, **tree.parents}, tree.standbys
        elif _is_a(tree, "networkx", "Graph"):
            parents = self._parents_in(tree, head)
        elif isinstance(tree, Mapping):
            parents = dict(tree)
        else:
            expected = "a path, a dict of parents, a NetworkX tree or a solution"
            raise TypeError(f"expected {expected} as the {role}, found {type(tree).__name__}")

        def name(label: Hashable) -> str | None:
            return None if label is None else self.labels.name(label)

        nodes = list(parents)
        rows = (
            {"name": name(node), "parent": name(parents[node]), "standby": name(standbys.get(node))}
            for node in nodes
        )
        source = self._text(role, _lines(rows), lambda index: f"node {nodes[index]!r}")
        if isinstance(tree, Solution):
            source.take_settings_of(tree._plan)
        return source

    def _parents_in(self, tree: nx.Graph[Any], head: Hashable) -> dict[Hashable, Hashable]:
        """An undirected tree hangs from `head`, or else from the network's first node."""
        import networkx as nx

        if len(tree) == 0 or not nx.is_tree(tree):
            raise InputError("expected a tree, found a graph that has a cycle or is not connected")
        if not tree.is_directed():
            root = next(node for node in [head, *self.labels, *tree] if node in tree)
            return {root: None, **dict(nx.bfs_predecessors(tree, root))}
        parents: dict[Hashable, Hashable] = dict.fromkeys(tree)
        for parent, child in tree.edges():
            if parents[child] is not None:
                raise InputError(f"expected edges from parent to child, found two edges to {child!r}")
            parents[child] = parent
        return parents

    def _path(self, path: str | os.PathLike[str]) -> Source:
        self.paths.append(Path(path).absolute())
        return Source.of_path(path)

    def _text(self, name: str, text: str, describe: Callable[[int], str]) -> Source:
        """`describe` is given the index of an item. The first item is on line 2."""
        if name in self.places:
            name = f"{name} {len(self.places) + 1}"
        self.places[name] = lambda line: describe(line - 2) if line > 1 else ""
        return Source.of_text(name, text)

    def _network(self, network: Any) -> Source:
        if _is_path(network):
            return self._path(network)
        if _is_a(network, "pandas", "DataFrame"):
            return self._frame(network)
        if _is_a(network, "networkx", "Graph"):
            return self._graph(network)
        if network.ndim != 2 or network.shape[0] != network.shape[1]:
            raise InputError(f"expected a square array, found one of shape {network.shape}")
        return self._array(range(len(network)), network)

    def _array(self, labels: Iterable[Hashable], array: NDArray[Any]) -> Source:
        import numpy as np

        if array.dtype.kind not in "fiuO":
            raise InputError(f"expected an array of numbers, found one of {array.dtype}")
        if np.ma.isMaskedArray(array):
            array = np.ma.filled(array.astype(float), np.nan)
        if array.dtype not in (np.float64, np.float32, np.int64) or not array.flags.aligned:
            try:
                array = array.astype(float)
            except (TypeError, ValueError, OverflowError) as error:
                cells = (
                    (at, cell)
                    for at, cell in np.ndenumerate(array)
                    if not isinstance(cell, float | int | None)
                )
                found = next(
                    (f"{cell!r} in row {row} and column {column}" for (row, column), cell in cells), error
                )
                raise InputError(f"expected an array of numbers, found {found}") from None
        return Source.of_array([self.labels.add(label) for label in labels], np.asarray(array))

    def _frame(self, frame: pd.DataFrame) -> Source:
        import pandas as pd

        rows, columns = frame.index.tolist(), frame.columns.tolist()
        # `read_csv` makes numbers of the index, and leaves the header as text.
        if not set(rows) & set(columns):
            row_of = {str(row): row for row in rows}
            columns = [row_of.get(column, column) for column in columns]
        is_numbered = all(isinstance(label, int) for label in [*rows, *columns])
        is_matrix = set(rows) == set(columns) if is_numbered else bool(set(rows) & set(columns))
        is_numeric = [pd.api.types.is_numeric_dtype(dtype) for dtype in frame.dtypes]
        if is_matrix and all(is_numeric):
            for side in (pd.Index(rows, tupleize_cols=False), pd.Index(columns, tupleize_cols=False)):
                if side.has_duplicates:
                    raise InputError(
                        f"expected each label once, found {side[side.duplicated()].tolist()[0]!r} again"
                    )
            labels = list(dict.fromkeys([*rows, *columns]))
            if not rows == columns == labels:
                position = {label: index for index, label in enumerate(labels)}
                frame = frame.set_axis([position[row] for row in rows]).set_axis(
                    [position[column] for column in columns], axis=1
                )
                frame = frame.reindex(index=range(len(labels)), columns=range(len(labels)))
            figures = frame.to_numpy()
            return self._array(
                labels, frame.to_numpy(float, na_value=float("nan")) if figures.dtype == object else figures
            )

        cells = [column.astype(object).where(column.notna(), None).tolist() for _, column in frame.items()]
        # The core chooses the ends. Two columns of text are likelier the ends than numbers are, so
        # their labels then have the first claim to a name.
        text_comes_first = is_numeric.count(False) > 1
        for index in sorted(range(len(cells)), key=lambda index: is_numeric[index] == text_comes_first):
            names = [None if cell is None else self.labels.add(cell) for cell in cells[index]]
            if not is_numeric[index]:
                cells[index] = names
        header = [str(column) for column in frame.columns]
        if is_matrix or (
            not pd.api.types.is_numeric_dtype(frame.index)
            and frame.index.dtype.kind == "O"
            and frame.index.nlevels == 1
        ):
            header, cells = ["", *map(self.labels.add, columns)], [list(map(self.labels.add, rows)), *cells]
        text = f'{{"columns": {_encode(header)}, "data": {_lines(zip(*cells, strict=True))}}}'
        return self._text("the DataFrame", text, lambda index: f"row {rows[index]!r}")

    def _triples(self, triples: Sequence[Any]) -> Source:
        links: list[tuple[Hashable, Hashable, Mapping[str, object]]] = []
        for index, triple in enumerate(triples):
            try:
                source, target, *rest = [triple] if _is_path(triple) else list(triple)
                (latency,) = rest or [{}]
                for end in (source, target):
                    self.labels.add(end)
            except InputError as error:
                raise InputError(f"triple {index}: {error}") from None
            except (TypeError, ValueError):
                message = f"triple {index}: expected (from, to, latency), found {triple!r}"
                raise InputError(f"{message}\nhelp: give a matrix as a NumPy array") from None
            links.append((source, target, latency if isinstance(latency, Mapping) else {"latency": latency}))
        if len(triples) == 3 and all(
            isinstance(row, list) and row[at : at + 1] == [0] for at, row in enumerate(triples)
        ):
            raise InputError(
                "found what could be triples or a matrix\nhelp: give triples as tuples, or a matrix as a NumPy array"
            )
        nodes: dict[Hashable, Mapping[str, object]] = {end: {} for link in links for end in link[:2]}
        return self._links("the triples", nodes, links, is_directed=False)

    def _graph(self, graph: nx.Graph[Any]) -> Source:
        return self._links(
            "the graph", dict(graph.nodes(data=True)), list(graph.edges(data=True)), graph.is_directed()
        )

    def _links(
        self,
        name: str,
        nodes: Mapping[Hashable, Mapping[str, object]],
        links: Sequence[tuple[Hashable, Hashable, Mapping[str, object]]],
        is_directed: bool,
    ) -> Source:
        def describe(index: int) -> str:
            if index < len(links):
                return f"link {index}, {links[index][:2]!r}"
            return f"node {list(nodes)[index - len(links)]!r}" if nodes else ""

        def link_row(index: int) -> dict[str, object]:
            source, target, fields = links[index]
            # In a file -1 stands for a failed ping, but Python has NaN for that.
            for key in self._latency_keys:
                if isinstance(latency := fields.get(str(key)), numbers.Real) and latency < 0:
                    raise InputError(
                        f"{name}: {describe(index)}: expected a latency of 0 or more, found {latency}"
                    )
            row = {
                str(key): value
                for key, value in fields.items()
                if not isinstance(value, Mapping | list | tuple)
            }
            return row | {"source": self.labels.name(source), "target": self.labels.name(target)}

        node_rows = [
            {"id": self.labels.add(node)} | {key: fields[key] for key in _NODE_SETTINGS if key in fields}
            for node, fields in nodes.items()
        ]
        link_rows = _lines(map(link_row, range(len(links)))) if links else "[]"
        text = f'{{"directed": {_encode(is_directed)}, "links": {link_rows}, "nodes": {_lines(node_rows)}}}'
        return self._text(name, text, describe)

"""The inputs of one request, and what it takes to speak of them in Python's terms again."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from ._core import Nodes, Source
from ._errors import Describe, InputError
from ._figures import NODE_SETTINGS, as_csv
from ._frames import read_frame
from ._graphs import is_row, read_graph, read_triples
from ._kinds import is_array, is_graph, is_path, is_series, is_sparse, is_table, wrong_type
from ._labels import Labels
from ._matrices import read_array, read_sparse, rows_of_links
from ._solution import Solution
from ._tables import table_of
from ._trees import tree_of

_NETWORKS = "a path, a DataFrame, an array, a sparse matrix, a NetworkX graph or (from, to, latency) triples"


def _is_one_network(value: object) -> bool:
    is_matrix = is_array(value) and value.ndim == 2
    return is_matrix or is_path(value) or is_table(value) or is_sparse(value) or is_graph(value)


class Inputs:
    def __init__(self, reading: list[tuple[str, str]], head: Hashable) -> None:
        """`reading` has the settings that say how a network is read."""
        self.labels = Labels()
        self.networks: list[Source] = []
        self.hosts: Source | None = None
        self.paths: list[Path] = []
        self.kept: Path | None = None
        self.places: dict[str, Describe] = {}
        self._reading = reading
        self._head = head
        # A list of links has its nodes in whatever order its rows happen to name them.
        self._has_chance_order = False

    def add_network(self, network: Any) -> None:
        """Adds a network, or several measurements of one."""
        if is_array(network):
            is_stack = network.ndim == 3 and len(network) > 0
            items = list(network) if is_stack else [network]
        elif _is_one_network(network):
            items = [network]
        elif isinstance(network, Iterable) and not isinstance(network, (Mapping, bytes)):
            items = list(network)
            if not (items and all(map(_is_one_network, items))):
                self._add_triples(items, network)
                return
        else:
            raise wrong_type(f"{_NETWORKS} as the network", network)

        self.networks += map(self._one_network, items)
        for index, source in enumerate(self.networks if len(items) > 1 else []):
            source.rename(f"network {index} of the list")

    def _add_triples(self, items: Sequence[Any], network: object) -> None:
        if items and not is_row(items[0]):
            raise TypeError(
                f"{wrong_type(f'{_NETWORKS} as the network', network)} of {type(items[0]).__name__}"
            )
        self._has_chance_order = True
        self.networks.append(read_triples(items, self.labels, self._reading))

    def _one_network(self, network: Any) -> Source:
        if is_path(network):
            self._has_chance_order = True
            return self._path(network)
        if is_table(network):
            source, is_matrix = read_frame(network, self.labels, self._reading)
            self._has_chance_order |= not is_matrix
            return source
        if is_graph(network):
            return read_graph(network, self.labels, self._reading)
        if is_sparse(network):
            return read_sparse(network, self.labels)
        if ("input_format", "links") in self._reading and network.ndim in (1, 2):
            self._has_chance_order = True
            return read_triples(rows_of_links(network), self.labels, self._reading)
        return read_array(network, self.labels)

    def add_hosts(self, hosts: Any) -> None:
        # The labels so far are those of sites, and a host is known by its name alone.
        self.labels = Labels()
        self._has_chance_order = False
        if is_series(hosts) and hosts.index.dtype.kind not in "iu":
            # The hosts may be the labels or the values, and the core tells which by their headings.
            self.hosts = self.table("hosts", hosts.to_frame())
        elif is_path(hosts) or is_table(hosts):
            self.hosts = self.table("hosts", hosts)
        elif isinstance(hosts, Iterable) and not isinstance(hosts, (Mapping, bytes)):
            self.hosts = self.text(
                "hosts", "".join(f"\n{host}" for host in hosts), lambda index: f"item {index}"
            )
        else:
            raise wrong_type("a path, a DataFrame or a list of hosts for `hosts`", hosts)

    def table(self, role: str, frame: Any) -> Source:
        """Hosts, or the settings of nodes."""
        if is_path(frame):
            return self._path(frame)
        if not is_table(frame):
            raise wrong_type(f"a path or a DataFrame for `{role}`", frame)

        table = table_of(frame)
        headings = list(table.headings)
        if headings[:1] == [""] and set(headings[1:]) <= {"site", "rack", *NODE_SETTINGS}:
            # No other column can have the names.
            headings[0] = "name"
        columns = range(table.has_numbered_index, len(headings))
        rows = zip(*([headings[column], *table.values(column)] for column in columns), strict=True)
        return self.text(role, as_csv(rows), table.describe)

    def tree(self, role: str, given: Any) -> Source:
        if is_path(given) and role == "keep":
            self.kept = Path(given).absolute()
            return Source.of_path(given)
        if is_path(given):
            return self._path(given)

        def name(label: Hashable) -> str | None:
            return None if label is None else self.labels.name(label)

        parents, standbys = tree_of(given, role, self._root_among)
        nodes = list(parents)
        rows = (
            {"name": name(node), "parent": name(parents[node]), "standby": name(standbys.get(node))}
            for node in nodes
        )
        text = "[\n" + ",\n".join(map(json.dumps, rows)) + "]"

        record = None
        if isinstance(given, Solution):
            self.paths += given._files_to_spare()
            record = given._plan.record()
        return self.text(role, text, lambda index: f"node {nodes[index]!r}", record)

    def text(self, name: str, text: str, describe: Describe, record: str | None = None) -> Source:
        """The text has a line above its first item."""
        self.places[name] = describe
        return Source.of_text(name, text, record)

    def _path(self, path: str | os.PathLike[str]) -> Source:
        self.paths.append(Path(path).absolute())
        return Source.of_path(path)

    @cached_property
    def _nodes(self) -> Nodes:
        """This reads the network one more time, so it waits until something goes by the nodes' order."""
        head = [] if self._head is None else [("head", self.labels.name(self._head))]
        return Nodes(self.networks, self.hosts, self._reading + head)

    @property
    def node_count(self) -> int:
        return len(self._nodes.names())

    def position(self, label: Hashable) -> int | None:
        return self._nodes.position(self.labels.name(label))

    def _root_among(self, nodes: Iterable[Hashable]) -> Hashable:
        """The head, or else the first of these nodes in the network."""
        head = None if self._head is None else self.position(self._head)

        def rank(node: Hashable) -> float:
            position = self.position(node)
            return math.inf if position is None else -1 if position == head else position

        return min(nodes, key=rank)

    def labels_in_order(self, option: str, count: int) -> list[Hashable]:
        """The nodes that the `count` items of an array for that option stand for."""
        names = self._nodes.names()
        if count != len(names):
            raise InputError(f"expected an item of `{option}` for each of {len(names)} nodes, found {count}")

        numbers = [name.removesuffix(".0") for name in names]
        if (
            self._has_chance_order
            and all(map(str.isdecimal, numbers))
            and numbers != sorted(numbers, key=int)
        ):
            raise InputError(
                f"expected one order of the nodes for `{option}`, found numbered nodes that the links "
                f"name in another order: {', '.join(numbers[:5])}{', …' * (len(numbers) > 5)}\n"
                f"help: give `{option}` by label, as a dict or a Series"
            )
        return [self.labels.label(name) for name in names]

"""The forms of a user's own tree, each as the parent and the standby of every node."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from ._errors import InputError
from ._kinds import is_graph, is_missing, is_series, is_table, wrong_type
from ._solution import Solution
from ._tables import table_of

if TYPE_CHECKING:
    import networkx as nx


class Tree(NamedTuple):
    # The head's parent is None, if the head is listed.
    parents: Mapping[Any, Any]
    standbys: Mapping[Any, Any]


def tree_of(tree: Any, role: str, root_among: Callable[[Iterable[Hashable]], Hashable]) -> Tree:
    """`root_among` picks the node that an undirected tree hangs from."""
    if isinstance(tree, Solution):
        return Tree({tree.head: None, **tree.parents}, tree.standbys)
    if is_graph(tree):
        return Tree(_parents_in_graph(tree, root_among), {})
    if is_table(tree):
        return _tree_in_frame(tree)
    if isinstance(tree, Mapping) or is_series(tree):
        return Tree(_once_each(tree.items()), {})
    raise wrong_type(
        f"a path, a dict of parents, a DataFrame, a NetworkX tree or a solution as the {role}", tree
    )


def _once_each(pairs: Iterable[tuple[Hashable, Hashable]]) -> dict[Hashable, Hashable]:
    others: dict[Hashable, Hashable] = {}
    for node, other in pairs:
        if node in others:
            raise InputError(f"expected each node once in the tree, found {node!r} again")
        others[node] = None if is_missing(other) else other
    return others


def _tree_in_frame(frame: Any) -> Tree:
    table = table_of(frame)
    if not {"name", "parent"} <= set(table.headings):
        found = ", ".join(repr(heading) for heading in table.headings[:10] if heading)
        raise InputError(f"expected a tree with the columns 'name' and 'parent', found {found or 'none'}")

    def beside_names(heading: str) -> dict[Hashable, Hashable]:
        names, others = (table.values(table.headings.index(column)) for column in ("name", heading))
        return _once_each(zip(names, others, strict=True))

    return Tree(beside_names("parent"), beside_names("standby") if "standby" in table.headings else {})


def _parents_in_graph(
    tree: nx.Graph[Any], root_among: Callable[[Iterable[Hashable]], Hashable]
) -> dict[Hashable, Hashable]:
    import networkx as nx

    if len(tree) == 0 or not nx.is_tree(tree):
        raise InputError("expected a tree, found a graph that has a cycle or is not connected")
    if not tree.is_directed():
        root = root_among(tree)
        return {root: None, **dict(nx.bfs_predecessors(tree, root))}

    parents: dict[Hashable, Hashable] = dict.fromkeys(tree)
    for parent, child in tree.edges():
        if parents[child] is not None:
            raise InputError(f"expected edges from parent to child, found two edges to {child!r}")
        parents[child] = parent
    return parents

"""The types of the arguments. Only type checkers import this module."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypeAlias, TypedDict

from networkx import Graph
from numpy.typing import NDArray
from pandas import DataFrame

from ._solution import Solution

Path: TypeAlias = str | PathLike[str]
_Whole: TypeAlias = "Path | DataFrame | NDArray[Any] | Graph[Any]"
Network: TypeAlias = "_Whole | Iterable[_Whole] | Iterable[Sequence[Any]]"
Tree: TypeAlias = "Path | Mapping[Any, Any] | Graph[Any] | Solution"


class Options(TypedDict, total=False):
    """The command's long options. None, and False for a flag, leave an option out."""

    hosts: Path | DataFrame | Iterable[str] | None
    nodes: Path | DataFrame | None
    keep: "Tree | None"
    exclude: str | Iterable[Hashable] | None
    within: float | str | None
    ignore_settings: bool
    only: str | Iterable[Hashable] | None
    round_trips: bool
    head: Hashable
    best_head: bool
    fanout: int | None
    depth: int | None
    relays: str | Iterable[Hashable] | None
    fewest_relays: bool
    standby: bool
    tool: Literal["clush"] | None
    lag: float | None
    send_time: float | None
    trips: int | None
    percentile: float | None
    drop_doubtful: bool
    skip_unreachable: bool
    input_format: Literal["contest", "links", "matrix", "json", "gml", "fping"] | None
    source: str | int | None
    target: str | int | None
    weight: str | int | None
    site: str | int | None
    latency: float | None
    links: Literal["listed", "mutual", "either"] | None
    zero_links: bool
    time_limit: float | None
    seed: int | None
    verbose: bool
    optimal: bool

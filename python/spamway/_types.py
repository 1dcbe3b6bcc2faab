"""The types of the arguments. Only type checkers import this module."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from datetime import timedelta
from os import PathLike
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

import polars
from networkx import Graph
from numpy import timedelta64
from numpy.typing import NDArray
from pandas import DataFrame, Series

from ._solution import Solution


class Sparse(Protocol):
    """Any of SciPy's sparse matrices and arrays."""

    def tocsr(self) -> Any: ...


Path: TypeAlias = str | PathLike[str]
Frame: TypeAlias = DataFrame | polars.DataFrame
_Whole: TypeAlias = "Path | Frame | Series[Any] | NDArray[Any] | Sparse | Graph[Any]"
Network: TypeAlias = "_Whole | Iterable[_Whole] | Iterable[Sequence[Any]]"
Tree: TypeAlias = "Path | Mapping[Any, Any] | Series[Any] | Frame | Graph[Any] | Solution"
Time: TypeAlias = "float | timedelta | timedelta64[Any]"
ForEachNode: TypeAlias = "Mapping[Any, Any] | Series[Any] | NDArray[Any] | Sequence[Any]"


class Options(TypedDict, total=False):
    """The command's long options. None, and False for a flag, leave an option out."""

    hosts: Path | Frame | Iterable[str] | None
    nodes: Path | Frame | None
    keep: "Tree | None"
    exclude: str | Iterable[Hashable] | None
    within: float | str | None
    ignore_settings: bool
    only: str | Iterable[Hashable] | None
    round_trips: bool
    head: Hashable
    best_head: bool
    fanout: "float | ForEachNode | None"
    depth: float | None
    relays: str | Iterable[Hashable] | None
    fewest_relays: bool
    standby: bool
    tool: Literal["clush"] | None
    lag: "Time | ForEachNode | None"
    send_time: "Time | ForEachNode | None"
    trips: int | None
    percentile: float | None
    drop_doubtful: bool
    skip_unreachable: bool
    input_format: Literal["contest", "links", "matrix", "json", "gml", "fping"] | None
    source: str | int | None
    target: str | int | None
    weight: str | int | None
    site: str | int | None
    latency: "Time | None"
    links: Literal["listed", "mutual", "either"] | None
    zero_links: bool
    time_limit: "Time | None"
    seed: int | None
    verbose: bool
    optimal: bool

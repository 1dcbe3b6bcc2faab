"""What kind of thing a value is. No other package is imported to ask."""

from __future__ import annotations

import datetime
import os
import sys
from typing import TYPE_CHECKING, Any, TypeGuard

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    import polars as pl
    from numpy.typing import NDArray


def _is_a(value: object, module: str, name: str) -> bool:
    """A value cannot be of a module that nobody has imported."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_path(value: object) -> TypeGuard[str | os.PathLike[str]]:
    return isinstance(value, (str, os.PathLike))


def is_array(value: object) -> TypeGuard[NDArray[Any]]:
    return _is_a(value, "numpy", "ndarray")


def is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def is_graph(value: object) -> TypeGuard[nx.Graph[Any]]:
    return _is_a(value, "networkx", "Graph")


def is_pandas_frame(value: object) -> TypeGuard[pd.DataFrame]:
    return _is_a(value, "pandas", "DataFrame")


def is_polars_frame(value: object) -> TypeGuard[pl.DataFrame]:
    return _is_a(value, "polars", "DataFrame")


def is_series(value: object) -> TypeGuard[pd.Series[Any]]:
    return _is_a(value, "pandas", "Series")


def is_table(value: object) -> bool:
    return is_pandas_frame(value) or is_polars_frame(value) or (is_series(value) and value.index.nlevels > 1)


def is_boolean(value: object) -> bool:
    return isinstance(value, bool) or _is_a(value, "numpy", "bool_")


def is_duration(value: object) -> bool:
    return isinstance(value, datetime.timedelta) or _is_a(value, "numpy", "timedelta64")


def is_missing(value: object) -> bool:
    """Whether the value is one of the marks for an empty cell: None, NaN, NaT or NA."""
    if value is None or value is getattr(sys.modules.get("pandas"), "NA", None):
        return True
    return not is_array(value) and bool(value != value)


def wrong_type(expected: str, value: object) -> TypeError:
    kind = type(value)
    package = kind.__module__.partition(".")[0]
    name = kind.__name__ if package == "builtins" else f"{package}.{kind.__name__}"
    return TypeError(f"expected {expected}, found {name}")

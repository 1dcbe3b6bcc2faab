"""The frames of pandas and of polars, seen alike: as the rows and columns that their file would have."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, Any, Literal

from ._errors import InputError
from ._figures import cell_text
from ._kinds import is_pandas_frame, is_polars_frame
from ._labels import Labels, spelling, text_in_table

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    import polars as pl
    from numpy.typing import NDArray

Kind = Literal["integer", "float", "float32", "duration", "other"]
NUMBERS: set[Kind] = {"integer", "float", "float32"}

# These columns may hold a matrix's labels, so their numbers are sampled as exact text.
_LEADING_COLUMNS = 2
# The `read_csv` of pandas or of polars puts one of these in place of an empty heading.
_NO_HEADING = re.compile(r"(Unnamed: |_duplicated_)\d+")


class Table(ABC):
    """A frame, with the levels of its index as its first columns."""

    def __init__(self, column_labels: Sequence[Hashable], kinds: Sequence[Kind], row_count: int) -> None:
        self.column_labels = column_labels
        self.kinds = kinds
        self.row_count = row_count
        self.has_numbered_index = False
        self.is_pivoted = False
        self.title = ""

        self.text_of: Callable[[Hashable], str] = text_in_table
        texts = {label: text_in_table(label) for label in column_labels if label is not None}
        # Columns such as 1 and "1" are surely two, and so then are the rows of those labels.
        self.keeps_labels_apart = len(set(map(spelling, texts.values()))) < len(texts)
        if self.keeps_labels_apart:
            apart = Labels()
            texts = {label: apart.add(label) for label in texts}
            self.text_of = lambda label: texts.get(label) or text_in_table(label)

        headings = (texts.get(label, "") for label in column_labels)
        self.headings = ["" if _NO_HEADING.fullmatch(heading) else heading for heading in headings]

    @abstractmethod
    def values(self, column: int, rows: slice = slice(None)) -> list[Any]:
        """The cells of a column, each as the value that it is."""

    @abstractmethod
    def block(self, columns: Sequence[int], rows: slice = slice(None)) -> NDArray[Any]:
        """Columns of numbers, or of timedeltas, as one array. It has NaN or NaT for an empty cell."""

    @abstractmethod
    def integers(self, column: int) -> NDArray[np.int64] | None:
        """The column, if it holds integers and has no empty cell."""

    @abstractmethod
    def factorize(self, columns: Sequence[int]) -> tuple[NDArray[np.int64], list[Hashable]]:
        """A code for each cell, column after column, and the label of each code. An empty cell has -1."""

    def describe(self, row: int) -> str:
        return f"row {row}"

    def cells(self, start: int, stop: int, width: int) -> tuple[list[list[str]], NDArray[np.float64]]:
        """A sample for the core: the leading columns as text, and the columns of numbers after them."""
        import numpy as np

        rows = slice(start, stop)
        others = (column + 1 for column in range(width) if self.kinds[column] not in NUMBERS)
        lead = min(width, max([_LEADING_COLUMNS, *others]))
        figures = self.block(range(lead, width), rows) if lead < width else np.empty((stop - start, 0))
        return [self._texts(column, rows) for column in range(lead)], figures.astype(float, copy=False)

    def _texts(self, column: int, rows: slice) -> list[str]:
        values = self.values(column, rows)
        return list(map(cell_text if self.kinds[column] == "duration" else self.text_of, values))


class _PandasTable(Table):
    def __init__(self, frame: pd.DataFrame) -> None:
        index, columns, title = _flat_axes(frame)
        self._frame = frame
        self._levels = [index.get_level_values(level) for level in range(index.nlevels)]

        kind_of = {dtype: _kind_of(dtype) for dtype in {*frame.dtypes}}
        # A level of the index is never a block of figures.
        kinds: list[Kind] = ["other"] * index.nlevels
        super().__init__(
            [*index.names, *columns], kinds + [kind_of[dtype] for dtype in frame.dtypes], len(frame)
        )
        self.has_numbered_index = index.names == [None] and index.dtype.kind in "iu"
        self.is_pivoted = frame.columns.names[-1] is not None
        self.title = title

    def _column(self, column: int) -> pd.Series[Any]:
        import pandas as pd

        levels = len(self._levels)
        return pd.Series(self._levels[column]) if column < levels else self._frame.iloc[:, column - levels]

    def values(self, column: int, rows: slice = slice(None)) -> list[Any]:
        levels = len(self._levels)
        cells = self._levels[column][rows] if column < levels else self._frame.iloc[rows, column - levels]
        if _kind_of(cells.dtype) == "float32":
            # Python's own floats would show the error of the narrow ones.
            return list(cells.to_numpy("float32", na_value=float("nan")))
        return cells.tolist()

    def block(self, columns: Sequence[int], rows: slice = slice(None)) -> NDArray[Any]:
        import numpy as np

        positions = np.asarray(columns) - len(self._levels)
        # A slice needs no copy.
        is_run = bool((np.diff(positions) == 1).all())
        part = self._frame.iloc[rows, slice(positions[0], positions[-1] + 1) if is_run else positions]

        kinds = {self.kinds[column] for column in columns}
        if kinds == {"duration"}:
            return part.to_numpy("timedelta64[ns]")
        dtype = np.float32 if kinds == {"float32"} else np.float64
        has_own_marks = not all(isinstance(own, np.dtype) for own in {*part.dtypes})
        return part.to_numpy(dtype, na_value=np.nan) if has_own_marks else part.to_numpy(dtype)

    def integers(self, column: int) -> NDArray[np.int64] | None:
        import numpy as np

        cells = self._column(column)
        is_plain = isinstance(cells.dtype, np.dtype) and cells.dtype.kind in "iu" and cells.dtype != np.uint64
        return cells.to_numpy(np.int64) if is_plain else None

    def factorize(self, columns: Sequence[int]) -> tuple[NDArray[np.int64], list[Hashable]]:
        import pandas as pd

        parts = [self._column(column) for column in columns]
        if any(part.dtype != parts[0].dtype for part in parts):
            # A common type would make floats of integers.
            parts = [part.astype(object) for part in parts]
        codes, labels = pd.concat(parts, ignore_index=True).factorize()
        return codes.astype("int64", copy=False), labels.tolist()

    def describe(self, row: int) -> str:
        return f"row {self._frame.index[row : row + 1].tolist()[0]!r}"


def _kind_of(dtype: Any) -> Kind:
    by_size: dict[int, Kind] = {8: "float", 4: "float32"}
    by_letter: dict[str, Kind] = {"i": "integer", "u": "integer", "m": "duration"}
    if dtype.kind == "f":
        return by_size.get(getattr(dtype, "itemsize", 8), "other")
    return by_letter.get(dtype.kind, "other")


def heading_of(levels: tuple[Hashable, ...]) -> str:
    """One heading for several levels. The first level comes last, where the core looks for a unit."""
    return " ".join(map(str, reversed(levels))).strip()


def _flat_axes(frame: pd.DataFrame) -> tuple[pd.Index[Any], list[Hashable], str]:
    """The index, one label for each column however many levels the columns have, and any title above those."""
    columns: list[Any] = frame.columns.tolist()
    if frame.columns.nlevels == 1:
        return frame.index, columns, ""

    if frame.index.nlevels == frame.columns.nlevels and not set(columns).isdisjoint(frame.index):
        # The nodes are tuples, as those of a grid are.
        return frame.index.to_flat_index(), columns, ""
    if frame.columns.names[-1] is None or frame.index.nlevels > 1:
        return frame.index, [heading_of(levels) for levels in columns], ""

    # A pivot table has the name of its figures above its labels. `reset_index` adds a column with no label.
    titles = list(dict.fromkeys(levels[:-1] for levels in columns if levels[-1] != ""))
    if len(titles) != 1:
        found = ", ".join(repr(heading_of(title)) for title in titles[:5])
        advice = "select one, as `frame[name]` does, or give a list of them as several measurements"
        raise InputError(
            f"expected one pivot table, found {len(titles)} side by side: {found}\nhelp: {advice}"
        )
    return (
        frame.index,
        [levels[0] if levels[-1] == "" else levels[-1] for levels in columns],
        heading_of(titles[0]),
    )


class _PolarsTable(Table):
    def __init__(self, frame: pl.DataFrame) -> None:
        import polars as pl

        def kind_of(dtype: pl.DataType) -> Kind:
            kinds: dict[object, Kind] = {pl.Float64: "float", pl.Float32: "float32", pl.Duration: "duration"}
            return "integer" if dtype.is_integer() else kinds.get(dtype.base_type(), "other")

        self._frame = frame
        super().__init__(frame.columns, [kind_of(dtype) for dtype in frame.dtypes], frame.height)

    def values(self, column: int, rows: slice = slice(None)) -> list[Any]:
        cells = self._frame.to_series(column)[rows]
        return list(cells.to_numpy()) if self.kinds[column] in ("float32", "duration") else cells.to_list()

    def block(self, columns: Sequence[int], rows: slice = slice(None)) -> NDArray[Any]:
        return self._frame[rows, list(columns)].to_numpy()

    def integers(self, column: int) -> NDArray[np.int64] | None:
        import polars as pl

        cells = self._frame.to_series(column)
        if self.kinds[column] != "integer":
            return None
        cells = cells.cast(pl.Int64, strict=False)
        return None if cells.has_nulls() else cells.to_numpy()

    def factorize(self, columns: Sequence[int]) -> tuple[NDArray[np.int64], list[Hashable]]:
        import polars as pl

        parts = [self._frame.to_series(column) for column in columns]
        if any(part.dtype != parts[0].dtype for part in parts):
            parts = [part.cast(pl.String) for part in parts]
        cells = pl.concat(parts)
        labels = cells.drop_nulls().unique(maintain_order=True)
        # Any label can be told from the others by its text.
        codes = cells.cast(pl.String).cast(pl.Enum(labels.cast(pl.String))).to_physical()
        return codes.cast(pl.Int64).fill_null(-1).to_numpy(), labels.to_list()


def table_of(frame: Any) -> Table:
    """`frame` may also be a Series with several levels."""
    if is_polars_frame(frame):
        return _PolarsTable(frame)
    if is_pandas_frame(frame):
        return _PandasTable(frame)

    if frame.index.names == [None, None]:
        frame = frame.rename_axis(["source", "target"])
    return _PandasTable(frame.to_frame("latency" if frame.name is None else frame.name))

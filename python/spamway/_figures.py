"""From Python's numbers, texts and timedeltas to the core's figures.

The core takes NaN for an empty cell, which `latency=` fills in, and infinity for no link.
"""

from __future__ import annotations

import csv
import datetime
import io
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ._core import Provenance
from ._errors import InputError
from ._kinds import is_duration, is_missing

if TYPE_CHECKING:
    from numpy.typing import NDArray

NODE_SETTINGS = ("lag", "send_time", "fanout")


def milliseconds(duration: Any) -> Any:
    """The figure of a timedelta, or the figures of an array of them."""
    if hasattr(duration, "to_timedelta64"):
        duration = duration.to_timedelta64()
    if isinstance(duration, datetime.timedelta):
        return duration / datetime.timedelta(milliseconds=1)

    import numpy as np

    if np.datetime_data(duration.dtype)[0] in ("generic", "Y", "M"):
        raise InputError(f"expected a timedelta in a unit such as ms, found {duration.dtype}")
    return duration / np.timedelta64(1, "ms")


def cell_text(value: object) -> str:
    """The value as its file would have it."""
    if is_missing(value):
        return ""
    if isinstance(value, Fraction):
        return str(float(value))
    return f"{milliseconds(value)} ms" if is_duration(value) else str(value)


def as_csv(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(
        map(cell_text, row) for row in rows
    )
    return text.getvalue()


def table_of_nodes(rows: Iterable[Iterable[object]]) -> str:
    """Each row has a node's name, and then its `NODE_SETTINGS`."""
    return as_csv([["name", *NODE_SETTINGS], *rows])


def latencies_of(values: Sequence[Any], provenance: Provenance) -> list[float]:
    """The figures of some links. None is an empty cell, and NaN is no link."""
    if all(issubclass(kind, float) or kind is int for kind in set(map(type, values))):
        has_nan = math.isnan(sum(values))
        return [math.inf if value != value else value for value in values] if has_nan else list(values)
    return provenance.read(["" if value is None else cell_text(value) or "-" for value in values])


def as_floats(array: NDArray[Any], provenance: Provenance) -> NDArray[Any]:
    """The array as floats of 64 bits, or of 32. The core reads the latter as they print."""
    import numpy as np

    if array.dtype.kind not in "fiumO":
        raise InputError(f"expected an array of numbers, found one of {array.dtype}")
    if isinstance(array, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(array), np.nan, as_floats(array.filled(0), provenance))

    if array.dtype.kind == "m":
        provenance.note_milliseconds()
        return np.asarray(milliseconds(array))
    if array.dtype in (np.dtype(object), np.dtype(np.float16)):
        return np.reshape(provenance.read([cell_text(value) for value in array.flat]), array.shape)
    is_narrow = array.dtype.kind == "f" and array.dtype.itemsize == 4
    return np.require(np.asarray(array), np.float32 if is_narrow else np.float64, "A")

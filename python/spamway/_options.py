"""From the values of Python's options to the settings of the core."""

from __future__ import annotations

import math
import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from ._errors import InputError
from ._figures import milliseconds
from ._inputs import Inputs
from ._kinds import is_array, is_boolean, is_duration, is_series, is_table, wrong_type
from ._tables import heading_of

NODE_SETS = ("relays", "exclude", "only")
TIMES = ("lag", "send_time", "latency")
_COUNTS = ("fanout", "depth", "trips", "seed")
_NO_LIMIT = str(2**32 - 1)


def is_collection(value: object) -> bool:
    is_lone_number = is_array(value) and value.ndim == 0
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and not is_lone_number


def is_no_limit(key: str, value: object) -> bool:
    return key in ("fanout", "depth") and isinstance(value, numbers.Real) and value == math.inf


def plain_text(key: str, value: object) -> str:
    """The value as the command would take it."""
    if is_duration(value) and key in TIMES:
        return str(milliseconds(value))
    if is_duration(value) and key == "time_limit":
        return str(milliseconds(value) / 1000)
    if is_no_limit(key, value):
        return _NO_LIMIT

    text = heading_of(value) if isinstance(value, tuple) else str(value)
    if key in _COUNTS:
        return text.removesuffix(".0")
    return text.lower() if text in ("True", "False") else text


def node_set_text(key: str, value: Any, inputs: Inputs) -> str:
    """A node set, from its own text, from labels or from a mask."""
    if not is_collection(value):
        return str(value)
    if is_table(value):
        raise wrong_type(f"a node set, labels or a mask for `{key}`", value)

    items = list(value.values() if isinstance(value, Mapping) else value)
    if items and all(map(is_boolean, items)):
        is_labelled = isinstance(value, Mapping) or is_series(value)
        mask = by_node(key, value if is_labelled else items, inputs)
        items = [label for label, is_chosen in mask.items() if is_chosen]
    elif isinstance(value, Mapping) or any(map(is_boolean, items)) or _is_mask_of_numbers(items, inputs):
        odd = next((item for item in items if not is_boolean(item)), None)
        advice = "`astype(bool)` makes a mask of 0 and 1, and `fillna(False)` fills its gaps"
        raise InputError(
            f"expected labels or booleans for `{key}`, found a mask with {odd!r}\nhelp: {advice}"
        )
    return "".join(inputs.labels.name(label) + "\n" for label in items) or "\n"


def _is_mask_of_numbers(items: Sequence[object], inputs: Inputs) -> bool:
    """As labels, so many zeros and ones would name each of two nodes again and again."""
    are_bits = all(isinstance(item, numbers.Real) and item in (0, 1) for item in items)
    return len(items) > 2 and are_bits and len(items) == inputs.node_count


def by_node(key: str, values: Any, inputs: Inputs) -> dict[Hashable, object]:
    """Each node's value, from a dict, a Series, or a sequence in the nodes' order."""
    if isinstance(values, Mapping):
        return dict(values)
    if is_table(values) or isinstance(values, (set, frozenset)) or getattr(values, "ndim", 1) != 1:
        raise wrong_type(f"one value, a dict, a Series or a flat array for `{key}`", values)

    # An array's own items keep the width of their floats.
    items = list(values.to_numpy() if hasattr(values, "to_numpy") else values)
    if is_series(values):
        labels = values.index.tolist()
        # A column of a table has the numbers of the table's rows, and not the labels of nodes.
        only_counts_rows = labels == list(range(len(labels))) and not _are_nodes(labels, inputs)
        if values.index.has_duplicates:
            again = values.index[values.index.duplicated()].tolist()[0]
            raise InputError(f"expected each node once in `{key}`, found {again!r} again")
        if not only_counts_rows:
            return dict(zip(labels, items, strict=True))
    return dict(zip(inputs.labels_in_order(key, len(items)), items, strict=True))


def _are_nodes(labels: Iterable[Hashable], inputs: Inputs) -> bool:
    return all(inputs.position(label) is not None for label in labels)

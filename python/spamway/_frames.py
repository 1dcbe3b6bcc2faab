"""A frame as a network. The core chooses the reading, and only the columns that it names then cross."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

from . import _core
from ._errors import InputError, translating
from ._figures import as_floats, cell_text
from ._labels import Labels
from ._tables import Table, table_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_NAME = "the DataFrame"

# A node's row, its column, and the column of its label.
_Node = tuple[int | None, int | None, int | None]


def read_frame(frame: Any, labels: Labels, settings: list[tuple[str, str]]) -> tuple[_core.Source, bool]:
    """The network, and whether it is a matrix."""
    table = table_of(frame)
    with translating(_NAME, table.describe):
        link, nodes, provenance = _core.choose_reading(table, settings)
        if link is None:
            return _matrix(table, nodes, provenance, labels), True

        source, target, latency, row_count = link
        rows = table if row_count == table.row_count else table_of(frame.head(row_count))
        return _links(rows, (source, target, latency), provenance, labels), False


def _links(
    table: Table, link: tuple[int, int, int | None], provenance: _core.Provenance, labels: Labels
) -> _core.Source:
    import numpy as np

    source, target, latency = link
    if latency is None:
        figures = np.full(table.row_count, np.nan)
    else:
        figures = _figures(table, [latency], provenance)[:, 0]

    sources, targets = table.integers(source), table.integers(target)
    if sources is not None and targets is not None:
        starts, ends, numbers = _core.number_as_met(sources, targets)
        return _core.Source.of_links(labels.add_numbers(numbers), (starts, ends, figures), provenance)

    sources, targets, names = _coded_ends(table, source, target, labels)
    starts, ends, codes = _core.number_as_met(sources, targets)
    return _core.Source.of_links(
        [names[code] for code in codes.tolist()], (starts, ends, figures), provenance
    )


def _coded_ends(
    table: Table, source: int, target: int, labels: Labels
) -> tuple[NDArray[np.int64], NDArray[np.int64], list[str]]:
    """The names of the nodes, after the position of each source and each target among them."""
    import numpy as np

    try:
        codes, distinct = table.factorize([source, target])
    except TypeError as error:
        raise InputError(f"{_NAME}: expected labels that can be hashed, found an {error}") from None

    if {int, float} <= set(map(type, distinct)):
        # pandas makes floats of a column of integers on the least excuse.
        distinct = [
            int(label) if isinstance(label, float) and label.is_integer() else label for label in distinct
        ]

    names = labels.add_from_table(distinct)
    if "" in names or len(set(names)) < len(names):
        # Labels that print alike get one code. The last code is that of an empty cell.
        code_of = {name: code for code, name in enumerate(names)} | {"": -1}
        codes = np.array([code_of[name] for name in [*names, ""]], np.int64)[codes]

    sides = codes.reshape(2, -1)
    if sides.min() < 0:
        row, side = np.argwhere(sides.T < 0)[0].tolist()
        heading = table.column_labels[[source, target][side]]
        raise InputError(
            f"{_NAME}: {table.describe(row)}: expected a node's name under {heading!r}, found nothing"
            "\nhelp: give that cell a label, or drop its row"
        )
    return sides[0], sides[1], names


def _matrix(
    table: Table, nodes: Sequence[_Node], provenance: _core.Provenance, labels: Labels
) -> _core.Source:
    columns = sorted(column for _, column, _ in nodes if column is not None)
    figures = _figures(table, columns, provenance)

    position: dict[int | None, int] = {column: index for index, column in enumerate(columns)}
    lines = [(row, position.get(column)) for row, column, _ in nodes]
    add = labels.add_all if table.keeps_labels_apart else labels.add_from_table
    return _core.Source.of_array(add(_node_labels(table, nodes)), figures, lines, provenance)


def _node_labels(table: Table, nodes: Sequence[_Node]) -> list[Hashable]:
    label_column = next((column for *_, column in nodes if column is not None), None)
    row_labels = [] if label_column is None else table.values(label_column)
    has_numbered_rows = bool(row_labels) and all(type(label) is int for label in row_labels)

    def label_of(row: int | None, column: int | None, label_column: int | None) -> Any:
        if row is not None and (label_column is not None or column is None):
            return row_labels[row]
        heading = table.column_labels[column or 0]
        # `read_csv` makes numbers of the rows' labels, and leaves the headings as text.
        is_number = has_numbered_rows and isinstance(heading, str) and heading.isdecimal()
        return int(str(heading)) if is_number else heading

    return [label_of(*node) for node in nodes]


def _figures(table: Table, columns: Sequence[int], provenance: _core.Provenance) -> NDArray[Any]:
    """The columns as one array of floats."""
    import numpy as np

    kinds = {table.kinds[column] for column in columns}
    if kinds <= {"integer", "float"} or kinds in ({"float32"}, {"duration"}):
        return as_floats(table.block(columns), provenance)

    def describe(index: int) -> str:
        column, row = divmod(index, table.row_count)
        return f"{table.describe(row)}, column {table.column_labels[columns[column]]!r}"

    with translating(_NAME, describe):
        figures = provenance.read([cell_text(value) for column in columns for value in table.values(column)])
    return np.reshape(figures, (len(columns), table.row_count)).T

"""NumPy's arrays and SciPy's sparse matrices as networks. Their nodes are numbered from 0."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._core import Provenance, Source
from ._errors import InputError, translating
from ._figures import as_floats
from ._labels import Labels

if TYPE_CHECKING:
    from numpy.typing import NDArray


def _size_of(shape: tuple[int, ...]) -> int:
    if len(shape) == 2 and shape[0] == shape[1]:
        return shape[0]
    advice = '\nhelp: if its rows are links, give `input_format="links"`' if len(shape) <= 2 else ""
    raise InputError(f"expected a square array, found one of shape {shape}{advice}")


def rows_of_links(array: NDArray[Any]) -> list[list[Any]]:
    """The rows of an array, or its records. A figure beside them makes floats of the numbers of nodes."""
    import numpy as np

    def label(end: Any) -> Any:
        end = end.item() if isinstance(end, np.generic) else end
        return int(end) if isinstance(end, float) and end.is_integer() else end

    rows = (list(row) if array.ndim == 2 or array.dtype.names else [row] for row in array)
    return [[*map(label, row[:2]), *row[2:]] for row in rows]


def read_array(array: NDArray[Any], labels: Labels) -> Source:
    import numpy as np

    size = _size_of(array.shape)
    provenance = Provenance()

    def describe(index: int) -> str:
        row, column = divmod(index, size)
        return f"{array[row, column]!r} in row {row} and column {column}"

    with translating("the array", describe):
        # The core reads integers where they lie, which saves a copy of a large array.
        is_ready = type(array) is np.ndarray and array.dtype == np.int64 and array.flags.aligned
        figures = array if is_ready else as_floats(array, provenance)
        names = labels.add_numbers(np.arange(size, dtype=np.int64))
        return Source.of_array(names, figures, [(node, node) for node in range(size)], provenance)


def read_sparse(matrix: Any, labels: Labels) -> Source:
    """As in `scipy.sparse.csgraph`, a stored 0 is a link, and the repeats of a COO matrix add up."""
    import numpy as np

    size = _size_of(matrix.shape)
    rows = matrix.tocsr()
    sources = np.repeat(np.arange(size, dtype=np.int32), np.diff(rows.indptr))
    targets = rows.indices[: len(sources)].astype(np.int32, copy=False)

    with translating("the sparse matrix", lambda index: f"row {sources[index]} and column {targets[index]}"):
        provenance = Provenance()
        links = sources, targets, as_floats(rows.data, provenance)
        names = labels.add_numbers(np.arange(size, dtype=np.int64))
        return Source.of_links(names, links, provenance, is_matrix=True)

"""The core knows a node by a name, and Python by any label that can be hashed."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

from ._errors import InputError
from ._kinds import is_missing

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_FLOAT = re.compile(r"-?\d+(\.\d+([eE]\+?\d{1,2})?|[eE]\+\d{1,2})", re.ASCII)
_WHOLE = re.compile(r"-?\d+", re.ASCII)
_ODD_LINE = re.compile(rf"\n( |(None|nan|NaT|<NA>|{_FLOAT.pattern})?\n)", re.ASCII)


def spelling(name: str) -> str:
    """What the names that the core may take for one node have in common, such as `2` and `2.0`."""
    if _FLOAT.fullmatch(name) and float(name).is_integer():
        return str(int(float(name)))
    return unicodedata.normalize("NFC", name)


def text_in_table(label: object) -> str:
    """A label as the cell of a file: it has no spaces around it, and is empty if the label is missing."""
    text = "" if type(label) not in (str, int) and is_missing(label) else str(label).strip()
    return text if text.isprintable() else repr(text)


def _are_plain(names: Sequence[str]) -> bool:
    """Whether each name can stand as it is. One test of them all is far quicker than one of each."""
    lines = "\n" + "\n".join(names) + "\n"
    return (
        "".join(names).isprintable()
        and " \n" not in lines
        and not _ODD_LINE.search(lines)
        and unicodedata.is_normalized("NFC", lines)
        and len(set(names)) == len(names)
    )


class Labels:
    """Gives each label a name of its own, even where two labels print alike."""

    def __init__(self) -> None:
        self._names: dict[Hashable, str] = {}
        self._labels: dict[str, Hashable] = {}
        # While the labels are only these numbers, the two dicts stay empty. Filling them would take
        # as long as solving does.
        self._numbers: NDArray[np.int64] | None = None

    def add(self, label: Hashable) -> str:
        """The label's name, which is new if the label is."""
        self._enter_numbers()
        try:
            return self._names[label]
        except TypeError:
            raise InputError(f"expected a label that can be hashed, found {label!r}") from None
        except KeyError:
            pass
        if is_missing(label):
            raise InputError(f"expected a label, found {label!r}")

        name = str(label)
        if not (name and name.isprintable() and name == name.strip()):
            name = repr(name)
        while spelling(name) in self._labels:
            name += f" ({type(label).__name__})"
        self._names[label], self._labels[spelling(name)] = name, label
        return name

    def add_all(self, labels: Sequence[Hashable]) -> list[str]:
        return self._add_plain(labels) or [self.add(label) for label in labels]

    def add_from_table(self, labels: Sequence[Hashable]) -> list[str]:
        """As in a file, labels that print alike are one node. A missing label has an empty name."""
        if names := self._add_plain(labels):
            return names

        self._enter_numbers()
        texts = [text_in_table(label) for label in labels]
        if len(set(map(spelling, texts))) < len(set(labels)):
            # No one form of a label is the right one, so the labels become the file's.
            labels = texts
        for label, text in zip(labels, texts, strict=True):
            if text:
                known = self._labels.setdefault(spelling(text), label)
                self._names.setdefault(label, self._names.get(known, text))
        return [text and self._names[label] for label, text in zip(labels, texts, strict=True)]

    def add_numbers(self, numbers: NDArray[np.int64]) -> list[str] | NDArray[np.int64]:
        """The names of distinct whole numbers, or else the numbers themselves for the core to spell."""
        if self._names or self._numbers is not None:
            return self.add_from_table(numbers.tolist())
        self._numbers = numbers
        return numbers

    def name(self, label: object) -> str:
        """The name by which the core looks the label up. A node of a file goes by its text."""
        try:
            return self._names[label]
        except (KeyError, TypeError):
            return str(label)

    def label(self, name: str) -> Hashable:
        if self._numbers is not None:
            return int(name) if _WHOLE.fullmatch(name) else name
        return self._labels.get(spelling(name), name) if self._labels else name

    def _add_plain(self, labels: Sequence[Hashable]) -> list[str] | None:
        """Adds the first labels all at once, if each can go by its text."""
        if self._names or self._numbers is not None:
            return None
        names = list(map(str, labels))
        if not _are_plain(names):
            return None
        self._names, self._labels = (
            dict(zip(labels, names, strict=True)),
            dict(zip(names, labels, strict=True)),
        )
        return names

    def _enter_numbers(self) -> None:
        if self._numbers is not None:
            numbers, self._numbers = self._numbers.tolist(), None
            self._add_plain(numbers)

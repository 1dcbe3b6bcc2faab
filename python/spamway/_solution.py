"""What `solve`, `replay` and `check` give back."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _core
from ._errors import InputError, SpamwayWarning, translating

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

_COLUMNS = ["name", "parent", "depth", "lag", "request_received", "reply_sent", "slack", "standby"]


class Files(NamedTuple):
    """The files that a plan was made from."""

    inputs: Sequence[Path]
    # This is the one input that `write` may replace.
    kept: Path | None


class Solution:
    """A tree, its times, and what is proved about it. A notebook shows it as a picture.

    Attributes:
        round_time: The time from the head's first request until it has read its last reply.
        lower_bound: A time that no tree can beat. It is 0 for a tree of your own.
        optimal: Whether it is proved that no tree is quicker.
        head: The node that starts the round.
        clush_time: With `tool="clush"`, about how long clush takes to run the plan.
        round_time_after_a_loss: With `standby=True`, the worst round when one relay is lost.
        clush_time_after_a_loss: With both, about how long clush takes after the worst loss.
        replays: With several networks, the round time on each, or None where a link is missing.
        notes: What was assumed or changed, what the command remarks of the plan, and with `verbose=True` what each phase found.
    """

    def __init__(
        self, plan: _core.Plan, label: Callable[[str], Hashable], notes: Sequence[str], files: Files
    ) -> None:
        """Only `solve`, `replay` and `check` make a solution."""
        self._plan = plan
        self._label = label
        self._files = files

        self.round_time: float = plan.round_time
        self.lower_bound: float = plan.lower_bound
        self.optimal: bool = plan.optimal
        self.head: Hashable = label(plan.head)
        self.clush_time: float | None = plan.clush_time
        self.round_time_after_a_loss: float | None = plan.round_time_after_a_loss
        self.clush_time_after_a_loss: float | None = plan.clush_time_after_a_loss
        self.replays: list[float | None] = plan.replays
        self.notes: list[str] = [*notes, *plan.remarks()]

    @cached_property
    def parents(self) -> dict[Hashable, Hashable]:
        """Each node but the head, and its parent."""
        return {row["name"]: row["parent"] for row in self._rows() if row["parent"] is not None}

    @cached_property
    def standbys(self) -> dict[Hashable, Hashable]:
        """With `standby=True`, each relay and its standby."""
        return {row["name"]: row["standby"] for row in self._rows() if row["standby"] is not None}

    @cached_property
    def critical_path(self) -> list[Hashable]:
        """The route from the head to the last node to answer."""
        return [self._label(name) for name in self._plan.critical_path()]

    def to_pandas(self) -> pd.DataFrame:
        """A row for each node, with the columns of the command's CSV."""
        import pandas as pd

        has_standbys = self.round_time_after_a_loss is not None
        frame = pd.DataFrame(self._rows(), columns=_COLUMNS if has_standbys else _COLUMNS[:-1], dtype=object)
        # The columns of labels stay objects, or the head's missing parent would turn integers into floats.
        return frame.astype({"depth": int, **dict.fromkeys(_COLUMNS[3:7], float)})

    def to_networkx(self) -> nx.DiGraph[Any]:
        """The tree, with edges from parent to child. Each node has its depth, lag, times and slack."""
        import networkx as nx

        tree: nx.DiGraph[Any] = nx.DiGraph(head=self.head, round_time=self.round_time)
        tree.add_nodes_from((row["name"], {key: row[key] for key in _COLUMNS[2:7]}) for row in self._rows())
        tree.add_edges_from((parent, child) for child, parent in self.parents.items())
        return tree

    def explain(self) -> str:
        """The round message by message, and why no tree is quicker."""
        with translating():
            return self._plan.explain()

    def write(
        self,
        path: str | os.PathLike[str],
        format: Literal["tree", "json", "csv", "dot", "svg", "clustershell", "flux"] | None = None,
    ) -> None:
        """Saves the plan as `spamway plan -o` does. The end of the name picks the format, unless one is given.

        The file is replaced whole or not at all, and an input of this plan or a read-only file is never replaced.
        """
        with translating():
            for caution in self._plan.warnings_for(format, path):
                warnings.warn(caution, SpamwayWarning, stacklevel=2)
            if refusal := self._plan.save(format, path, self._files.inputs, self._files.kept):
                raise InputError(refusal)

    def __str__(self) -> str:
        return self._render("tree").rstrip()

    def __repr__(self) -> str:
        return f"<spamway.{type(self).__name__}: round_time={self.round_time}, optimal={self.optimal}, head={self.head!r}>"

    def _repr_svg_(self) -> str:
        return self._render("svg")

    def _files_to_spare(self) -> list[Path]:
        """The files that a later plan made from this one may not replace, as it has only the tree."""
        inputs, kept = self._files
        return [*inputs, kept] if kept and self._plan.kept_more_than_a_tree else [*inputs]

    def _render(self, format: str) -> str:
        with translating():
            return self._plan.render(format)

    def _rows(self) -> list[dict[str, Any]]:
        rows: list[dict[str, Any]] = [dict(zip(_COLUMNS, row, strict=True)) for row in self._plan.rows()]
        for row in rows:
            for key in ("name", "parent", "standby"):
                if isinstance(name := row[key], str):
                    row[key] = self._label(name)
        return rows


class Problem(NamedTuple):
    """A reason for which a tree fails a check. The `kind` is a word such as "slower", as in the JSON."""

    kind: str
    message: str


class Check(Solution):
    """A tree of your own, beside the best. `str` gives the report of `spamway check`.

    Attributes:
        best: The best tree found.
        added: The hosts that your tree lacks.
        gone: The nodes of your tree that are not among the hosts.
        is_slower: Whether that tree is quicker than yours.
        problems: Each reason for which your tree fails, with its `kind` and its `message`.
        passed: False if there is a problem. The command then exits with 1.
    """

    def __init__(
        self, plan: _core.Plan, label: Callable[[str], Hashable], notes: Sequence[str], files: Files
    ) -> None:
        """Only `check` makes one."""
        super().__init__(plan, label, notes, files)
        report = plan.report()
        assert report is not None

        self._report = report.text
        self.best: Solution = Solution(report.best, label, notes, files)
        self.is_slower: bool = report.is_slower
        self.problems: list[Problem] = [Problem(*problem) for problem in report.problems]
        self.passed: bool = not self.problems
        self.clush_time = report.clush_time
        self.clush_time_after_a_loss = report.clush_time_after_a_loss
        self.added: list[Hashable] = [label(name) for name in report.added]
        self.gone: list[Hashable] = [label(name) for name in report.gone]

    def __str__(self) -> str:
        return self._report.rstrip()

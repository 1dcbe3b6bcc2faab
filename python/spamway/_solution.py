"""What `solve`, `replay` and `check` give back."""

from __future__ import annotations

import html
import os
import warnings
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _core
from ._errors import InputError, SpamwayWarning, translating
from ._frozen import FrozenPlan
from ._labels import Labels

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

_COLUMNS = ["name", "parent", "depth", "lag", "request_received", "reply_sent", "slack", "standby"]


# The options that had a value for each node, and those values.
NodeSettings = Mapping[str, Mapping[Hashable, object]]


class Context(NamedTuple):
    """What a plan was made from."""

    labels: Labels
    paths: Sequence[Path]
    # This is the one input that `write` may replace.
    kept: Path | None
    node_settings: NodeSettings | None


class Solution:
    """A tree, its times, and what is proved about it. A notebook shows it as a picture.

    It can be copied, compared and pickled. A pickle opens only in the release that wrote it, so keep a
    plan as JSON, with `write`.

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

    def __init__(self, plan: _core.Plan, context: Context, notes: Sequence[str]) -> None:
        """Only `solve`, `replay` and `check` make a solution."""
        self._plan: _core.Plan | FrozenPlan = plan
        self._context = context

        self.round_time: float = plan.round_time
        self.lower_bound: float = plan.lower_bound
        self.optimal: bool = plan.optimal
        self.head: Hashable = context.labels.label(plan.head)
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
        return [self._context.labels.label(name) for name in self._plan.critical_path()]

    def to_pandas(self) -> pd.DataFrame:
        """A row for each node, with the columns of the command's CSV."""
        import pandas as pd

        has_standbys = self.round_time_after_a_loss is not None
        frame = pd.DataFrame(self._rows(), columns=_COLUMNS if has_standbys else _COLUMNS[:-1], dtype=object)
        # The columns of labels stay objects, or the head's missing parent would turn integers into floats.
        return frame.astype({"depth": int, **dict.fromkeys(_COLUMNS[3:7], float)})

    def to_networkx(self) -> nx.DiGraph[Any]:
        """The tree, with edges from parent to child. Each node has its depth, lag, times and slack.

        Each edge has the `latency` of its link, and the `latency_back`. Those are one way, whatever the input's were.
        """
        import networkx as nx

        rows = self._rows()
        tree: nx.DiGraph[Any] = nx.DiGraph(head=self.head, round_time=self.round_time)
        tree.add_nodes_from((row["name"], {key: row[key] for key in _COLUMNS[2:7]}) for row in rows)
        for row in rows:
            if row["latencies"] is not None:
                there, back = row["latencies"]
                tree.add_edge(row["parent"], row["name"], latency=there, latency_back=back)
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
            word = _core.format_of(format, path)
            for caution in self._plan.warnings_for(word):
                warnings.warn(caution, SpamwayWarning, stacklevel=2)

            if any(_core.would_replace(path, read) for read in self._context.paths):
                raise InputError(f"refusing to overwrite the input {os.fspath(path)!r}")
            kept, lost = self._context.kept, self._plan.lost_from_kept_file(word)
            if kept and lost and _core.would_replace(path, kept):
                raise InputError(f"refusing to overwrite the kept plan, which has {lost}")
            _core.save(path, self._plan.render(word))

    def __eq__(self, other: object) -> bool:
        """Two solutions are equal if they have the same tree, times and claims. Their notes may differ."""
        if not isinstance(other, Solution):
            return NotImplemented
        return type(self) is type(other) and self._facts() == other._facts()

    def __hash__(self) -> int:
        return hash((self.round_time, self.head))

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {
            "_plan": FrozenPlan(self._plan) if isinstance(self._plan, _core.Plan) else self._plan
        }

    def __str__(self) -> str:
        return self._render("tree").rstrip()

    def __repr__(self) -> str:
        return f"<spamway.{type(self).__name__}: round_time={self.round_time}, optimal={self.optimal}, head={self.head!r}>"

    def _repr_svg_(self) -> str:
        return self._render("svg")

    def _files_to_spare(self) -> list[Path]:
        """The files that a later plan made from this one may not replace, as it has only the tree."""
        paths, kept = self._context.paths, self._context.kept
        return [*paths, kept] if kept and self._plan.lost_from_kept_file("json") else [*paths]

    def _facts(self) -> tuple[object, ...]:
        claims = self.round_time, self.lower_bound, self.optimal
        other_times = (
            self.clush_time,
            self.round_time_after_a_loss,
            self.clush_time_after_a_loss,
            self.replays,
        )
        return claims, other_times, {row["name"]: row for row in self._rows()}

    def _render(self, format: str) -> str:
        with translating():
            return self._plan.render(format)

    def _rows(self) -> list[dict[str, Any]]:
        rows: list[dict[str, Any]] = [
            dict(zip([*_COLUMNS, "latencies"], row, strict=True)) for row in self._plan.rows()
        ]
        for row in rows:
            for key in ("name", "parent", "standby"):
                if isinstance(name := row[key], str):
                    row[key] = self._context.labels.label(name)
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

    def __init__(self, plan: _core.Plan, context: Context, notes: Sequence[str]) -> None:
        """Only `check` makes one."""
        super().__init__(plan, context, notes)
        report = plan.report()
        assert report is not None

        self._report = report.text
        self.best: Solution = Solution(report.best, context, notes)
        self.is_slower: bool = report.is_slower
        self.problems: list[Problem] = [Problem(*problem) for problem in report.problems]
        self.passed: bool = not self.problems
        self.clush_time = report.clush_time
        self.clush_time_after_a_loss = report.clush_time_after_a_loss
        self.added: list[Hashable] = [context.labels.label(name) for name in report.added]
        self.gone: list[Hashable] = [context.labels.label(name) for name in report.gone]

    def __str__(self) -> str:
        return self._report.rstrip()

    def __repr__(self) -> str:
        figures = f"passed={self.passed}, round_time={self.round_time}, best={self.best.round_time}"
        return f"<spamway.Check: {figures}, head={self.head!r}>"

    def _repr_html_(self) -> str:
        verdict = "The tree passes." if self.passed else "The tree fails."
        problems = "".join(f"<li>{html.escape(problem.message)}</li>" for problem in self.problems)
        report = f"<pre>{html.escape(str(self))}</pre>"
        return f"<div><strong>{verdict}</strong><ul>{problems}</ul>{report}{self._repr_svg_()}</div>"

    def _facts(self) -> tuple[object, ...]:
        return super()._facts(), self.best, self.problems, self.added, self.gone

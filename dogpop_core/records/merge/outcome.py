"""What entering one file does to the records, counted and put into words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from dogpop_core.records.merge.pairing import Choice, Comparison
from dogpop_core.records.reading.result import Reading
from dogpop_core.records.schema.problems import Problem
from dogpop_core.records.schema.tables import tidy

_COUNTS = {
    "added": ("added", "to add"),
    "replaced": ("replaced", "to replace"),
    "removed": ("removed", "to remove"),
    "unchanged": ("already on file", "already on file"),
    "left_out": ("left out", "left out"),
}


@dataclass(frozen=True, eq=False)
class Outcome:
    """What one file does to the records."""

    reading: Reading
    comparisons: tuple[Comparison, ...]
    choice: Choice | None
    withheld: int
    """Rows that had been removed by hand, and stay removed."""
    findings: tuple[Problem, ...]
    """Faults in the file's rows that show only beside other rows."""
    remarks: tuple[Problem, ...]
    """Things to know now, which later files may settle."""

    @property
    def counts(self) -> dict[str, int]:
        return {
            "added": sum(len(c.added) for c in self.comparisons),
            "replaced": sum(len(c.corrected) for c in self.comparisons),
            "unchanged": sum(c.unchanged for c in self.comparisons) + self.withheld,
            "removed": sum(len(c.removed) for c in self.comparisons),
            "left_out": self.reading.left_out + sum(p.costs_row for p in self.findings),
        }

    @property
    def changes_records(self) -> bool:
        return any_change(self.counts)

    @property
    def retired(self) -> set[tuple[str, int]]:
        """The stored rows that it replaces or removes, each as its kind and a hash of it."""
        return {
            (c.kind.name, row)
            for c in self.comparisons
            for rows in (c.superseded, c.removed)
            for row in pd.util.hash_pandas_object(tidy(c.kind, rows), index=False)
        }

    @property
    def problems(self) -> tuple[Problem, ...]:
        return (*self.reading.problems, *self.findings, *self.remarks)

    @property
    def undecided(self) -> bool:
        return bool(self.doubt) and not self.choice

    @property
    def doubt(self) -> str | None:
        """Why the user has to choose between adding and replacing, if they do."""
        rivals = [c.kind.counted(len(c.rivals)) for c in self.comparisons if len(c.rivals)]
        if not rivals:
            return None
        return (
            f"{self.reading.file} only partly matches what is on file for the same dates and areas "
            f"({' and '.join(rivals)}), and no tag or tattoo tells which rows are the same ones."
        )


def any_change(counts: Mapping[str, int]) -> bool:
    return any(counts[name] for name in ("added", "replaced", "removed"))


def total_counts(outcomes: Sequence[Outcome]) -> dict[str, int]:
    return {name: sum(outcome.counts[name] for outcome in outcomes) for name in _COUNTS}


def describe(counts: Mapping[str, int], *, planned: bool = False) -> str:
    """Such as "380 rows added, 32 already on file"."""
    found = [(counts[name], words[planned]) for name, words in _COUNTS.items() if counts.get(name)]
    parts = [
        f"{rows:,} {'' if index else 'row ' if rows == 1 else 'rows '}{word}"
        for index, (rows, word) in enumerate(found)
    ]
    return ", ".join(parts) or "no rows"

"""What entering one file does to the records, counted and put into words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from dogpop_core.records.language.wording import separated
from dogpop_core.records.merge.pairing import Choice, Comparison
from dogpop_core.records.reading.result import Reading
from dogpop_core.records.schema import problem_codes
from dogpop_core.records.schema.problems import Problem
from dogpop_core.records.schema.tables import tidy
from dogpop_core.text import Text, _, listed, ngettext

_COUNTS = {
    "added": (
        ngettext("{count} row added", "{count} rows added", 0),
        ngettext("{count} row to add", "{count} rows to add", 0),
    ),
    "replaced": (
        ngettext("{count} row replaced", "{count} rows replaced", 0),
        ngettext("{count} row to replace", "{count} rows to replace", 0),
    ),
    "removed": (
        ngettext("{count} row removed", "{count} rows removed", 0),
        ngettext("{count} row to remove", "{count} rows to remove", 0),
    ),
    "unchanged": (ngettext("{count} row already on file", "{count} rows already on file", 0),) * 2,
    "left_out": (ngettext("{count} row left out", "{count} rows left out", 0),) * 2,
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
    def doubt(self) -> Text | None:
        """Why the user has to choose between adding and replacing, if they do."""
        rivals = [c.kind.counted(len(c.rivals)) for c in self.comparisons if len(c.rivals)]
        if not rivals:
            return None
        return problem_codes.PARTLY_MATCHES(file=self.reading.file, rows=listed(rivals))


def any_change(counts: Mapping[str, int]) -> bool:
    return any(counts[name] for name in ("added", "replaced", "removed"))


def total_counts(outcomes: Sequence[Outcome]) -> dict[str, int]:
    return {name: sum(outcome.counts[name] for outcome in outcomes) for name in _COUNTS}


def describe(counts: Mapping[str, int], *, planned: bool = False) -> Text:
    """Such as "380 rows added, 32 rows already on file"."""
    found = (words[planned].of(counts[name]) for name, words in _COUNTS.items() if counts.get(name))
    return separated(*found) or _("no rows")

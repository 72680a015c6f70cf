"""A table: its headings, and the rows under them from every sheet that has those headings."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

import numpy as np

from dogpop_core.records.cells.dates import period_in
from dogpop_core.records.cells.periods import split_period
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.language.spelling import heading_key
from dogpop_core.records.language.translation import english
from dogpop_core.records.layout.context import Context
from dogpop_core.records.layout.grid import Codes, Mask, Texts

_SAMPLE_ROWS = 200
_GRAND_TOTAL = re.compile(
    r"\W*((grand|city|district) )?totals?( (for |of )?(the )?(city|district|all.*))?\W*"
)


@dataclass(frozen=True)
class Heading:
    text: str
    lowest: str = ""
    """Of a heading on several rows, the last part, which may make sense when the whole does not."""
    metadata: bool = False
    """Whether an app made the column for its own use."""


class Skipped(Enum):
    TOTAL = auto()
    CAPTION = auto()
    REJECTED = auto()


@dataclass(frozen=True)
class PassedOver:
    sheet: str | None
    row: int
    what: Skipped
    codes: tuple[int, ...] = ()
    """The cells of a row of totals."""


@dataclass(frozen=True, eq=False)
class Table:
    headings: tuple[Heading, ...]
    texts: Texts
    codes: Codes
    copied: Mask
    numbers: Codes
    contexts: tuple[Context, ...]
    parts: Codes
    """For each row, the position of its context."""
    titles: tuple[str, ...]
    passed_over: tuple[PassedOver, ...]
    fingerprint: str
    """Names the layout, so that what is said of one table can be remembered for the next."""
    lends_columns: bool = False
    """Whether another table took its dates and places from this one."""
    sums: frozenset[int] = frozenset()
    """The positions of the rows of totals that were taken back in."""

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def sheets(self) -> list[str]:
        return list(dict.fromkeys(context.sheet for context in self.contexts if context.sheet))

    @property
    def heading_texts(self) -> list[str]:
        return [heading.text for heading in self.headings]

    @cached_property
    def samples(self) -> list[list[str]]:
        """For each column, filled cells from all the way down it."""
        filled = (column[column != 0] for column in self.codes.T)
        return [self.texts[column[:: len(column) // _SAMPLE_ROWS + 1]] for column in filled]

    def beside(self, headings: Sequence[Heading], codes: Codes) -> "Table":
        """With more columns, which were worked out from the file's own."""
        return replace(
            self,
            headings=(*self.headings, *headings),
            codes=np.hstack([self.codes, codes]),
            copied=np.hstack([self.copied, np.zeros(codes.shape, bool)]),
        )

    def within(self, said: str) -> "Table":
        """With a month or year for the dates that nothing in the file completes."""
        period, when = period_in(said), split_period(said)[1]
        contexts = (
            replace(c, period=c.period.within(period), when=c.when or when) for c in self.contexts
        )
        return replace(self, contexts=tuple(contexts))

    def with_totals(self) -> "Table":
        """With each row that totals all those above it back in its place. Subtotals stay out."""
        width, sheets = len(self.headings), [self.contexts[part].sheet for part in self.parts]
        whole = [
            row
            for row in self.passed_over
            if len(row.codes) == width
            and any(_GRAND_TOTAL.fullmatch(english(self.texts.all[code])) for code in row.codes)
        ]
        places = {}
        for total in whole:
            above = np.flatnonzero((self.numbers <= total.row) & [s == total.sheet for s in sheets])
            later = (t for t in whole if t.sheet == total.sheet and t.row > total.row)
            if len(above) and not any(later):
                places[total] = int(above[-1]) + 1
        if not places:
            return self
        at = list(places.values())
        return replace(
            self,
            codes=np.insert(self.codes, at, [total.codes for total in places], axis=0),
            copied=np.insert(self.copied, at, False, axis=0),
            numbers=np.insert(self.numbers, at, [total.row for total in places]),
            parts=np.insert(self.parts, at, self.parts[np.array(at) - 1]),
            passed_over=tuple(row for row in self.passed_over if row not in places),
            sums=frozenset(place + before for before, place in enumerate(sorted(at))),
        )

    def without(self, rows: Mask, what: Skipped) -> "Table":
        if not rows.any():
            return self
        passed = (
            PassedOver(
                self.contexts[self.parts[row]].sheet,
                int(self.numbers[row]),
                what,
                tuple(self.codes[row].tolist()) if what is Skipped.TOTAL else (),
            )
            for row in np.flatnonzero(rows)
        )
        return replace(
            self,
            codes=self.codes[~rows],
            copied=self.copied[~rows],
            numbers=self.numbers[~rows],
            parts=self.parts[~rows],
            passed_over=(*self.passed_over, *passed),
        )


def fingerprint(headings: Sequence[Heading], sheet: str | None, *, apart: bool = False) -> str:
    """The same for the same headings, unless a sheet's name sets its rows apart from the others.

    Stores keep answers by this, so the same headings must always give the same text.
    """
    keys = [heading_key(heading.text) for heading in headings]
    topic = "recapture" in ideas(sheet or "") or (apart and "apart")
    return hashlib.sha256(repr((keys, topic)).encode()).hexdigest()[:16]


def stacked(tables: Sequence[Table]) -> Table:
    """Tables that have the same headings, one under another."""
    if len(tables) == 1:
        return tables[0]
    offsets = np.cumsum([0, *(len(table.contexts) for table in tables)], dtype=np.int32)
    return replace(
        tables[0],
        codes=np.concatenate([table.codes for table in tables]),
        copied=np.concatenate([table.copied for table in tables]),
        numbers=np.concatenate([table.numbers for table in tables]),
        contexts=tuple(context for table in tables for context in table.contexts),
        parts=np.concatenate([table.parts + offsets[i] for i, table in enumerate(tables)]),
        titles=tuple(dict.fromkeys(title for table in tables for title in table.titles)),
        passed_over=tuple(row for table in tables for row in table.passed_over),
    )

"""The figures of a table that is written on its side, and the upright table that they make."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dogpop_core.records.cells.figures import figure_or_none
from dogpop_core.records.cells.periods import span_or_none, split_period
from dogpop_core.records.language.ideas import ideas
from dogpop_core.records.layout.grid import Grid, Texts
from dogpop_core.records.layout.table import Heading

PLACES = frozenset({"area", "ward", "zone", "locality", "village", "route", "district"})
WHEN = frozenset({"date", "year", "month"})

Rows = Sequence[Sequence[str]]


class Fact(NamedTuple):
    keys: tuple[str, ...]
    """Its place, and whatever else tells it from other figures of its period."""
    period: str
    measure: str
    value: str
    row: int


@dataclass(frozen=True)
class Facts:
    start: int
    stop: int
    """The rows of the sheet that they stand on."""
    keys: list[str]
    """The headings of the facts' keys."""
    facts: list[Fact]

    def upright(self, grid: Grid, texts: Texts) -> tuple[tuple[Heading, ...], Grid]:
        """A row for each period and place, and a column for each measure."""
        measures = list(dict.fromkeys(fact.measure for fact in self.facts))
        when = [self._period_heading] * any(fact.period for fact in self.facts)
        names, cells, rows = [*self.keys, *when, *measures], [], []
        for record in self._records():
            first = next(iter(record.values()))
            values = [record[name].value if name in record else "" for name in measures]
            if any(values):
                cells += [*first.keys, *[first.period] * len(when), *values]
                rows.append(first.row)
        distinct = list(dict.fromkeys(cells))
        code_of = dict(zip(distinct, texts.coded(distinct).tolist(), strict=True))
        codes = np.array([code_of[cell] for cell in cells], np.int32).reshape(-1, len(names))
        body = Grid(codes, np.zeros(codes.shape, bool), grid.numbers[rows], np.arange(len(names)))
        return tuple(map(Heading, names)), body

    def _records(self) -> list[dict[str, Fact]]:
        """A measure that comes again for the same period and place starts another row."""
        records: list[dict[str, Fact]] = []
        latest: dict[tuple[str, ...], dict[str, Fact]] = {}
        for fact in self.facts:
            key = (*fact.keys, fact.period)
            if key not in latest or fact.measure in latest[key]:
                latest[key] = {}
                records.append(latest[key])
            latest[key][fact.measure] = fact
        return records

    @property
    def _period_heading(self) -> str:
        if all(is_a_month(fact.period) for fact in self.facts):
            return "Month"
        years = all(re.fullmatch(r"\d{4}(-\d\d)?", fact.period) for fact in self.facts)
        divided = any(ideas(key) & {"month", "quarter"} for key in self.keys)
        return "Year" if years and divided else "Period"


def filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def is_figure(cell: str) -> bool:
    return len(cell) < 60 and figure_or_none(cell) is not None


def is_a_month(period: str) -> bool:
    span = span_or_none(period, any_year=True)
    return bool(span and span.first and span.last and (span.last - span.first).days < 31)


def without_period(label: str) -> tuple[str, str]:
    """The label less the period that it names, and that period."""
    rest, period = split_period(label)
    return (rest[:1].upper() + rest[1:], period) if period else (label, "")

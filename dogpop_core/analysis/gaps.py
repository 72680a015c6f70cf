"""Which of the files' gaps are still open, and the rule for when they could move a figure."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dogpop_core.analysis.programme import Programme, once
from dogpop_core.records.schema.areas import area_key
from dogpop_core.records.schema.kinds import KINDS
from dogpop_core.records.schema.provenance import Gap

MOST_LOST = 0.05
"""Losing this part of its rows can move a share by 5 points, or a count by 5%, and no more."""
STRAY_ROWS = 2
"""So few are slips of the pen, and move a small sample no more than chance does."""
_TALLIES = ("monthly_totals", "street_counts", "mark_resight", "vaccinations")
"""One row of these kinds is many dogs, so none is a stray."""

Span = tuple[date, date]
_ALWAYS = date.min, date.max


@dataclass(frozen=True)
class OpenGap:
    gap: Gap
    lost: int
    """The rows that no later file has made up for."""
    span: Span
    area: str | None
    """Its key, or None if the rows could belong to any area."""
    spread_over: int = 0
    """For rows that have no date: the rows on file among which they are taken to lie evenly."""


@dataclass(frozen=True)
class Loss:
    """The open gaps that bear on one figure. It is true if they could move that figure."""

    gaps: frozenset[OpenGap] = frozenset()
    matters: bool = False

    def __bool__(self) -> bool:
        return self.matters

    def __or__(self, other: "Loss") -> "Loss":
        return together([self, other])

    @property
    def rows(self) -> int:
        return sum(each.lost for each in self.gaps)

    @property
    def files(self) -> list[str]:
        return sorted({each.gap.file for each in self.gaps})


def together(losses: Iterable[Loss]) -> Loss:
    """Those of the losses that matter, as one."""
    gaps = frozenset(gap for loss in losses if loss for gap in loss.gaps)
    return Loss(gaps, bool(gaps))


def too_many(lost: float, kept: float) -> bool:
    return bool(lost > MOST_LOST * (lost + kept))


@dataclass(frozen=True)
class Gaps:
    """Some open gaps, to be narrowed to those that bear on a figure and then weighed."""

    each: tuple[OpenGap, ...]

    def of(self, kind: str, *cells: str, whole_rows: bool = True) -> "Gaps":
        """A kind's lost rows, and its unreadable cells of the fields named."""
        return self._where(
            g.gap.kind == kind and (whole_rows if g.gap.whole_rows else g.gap.field in cells)
            for g in self.each
        )

    def in_a_share(self) -> "Gaps":
        """A row lost only for its date is missing from a count, but says nothing of its dog."""
        return self._where(g.gap.field not in ("date", "month") for g in self.each)

    def during(self, days: "pd.Series[pd.Timestamp]", slack: timedelta = timedelta()) -> "Gaps":
        if not self.each or days.isna().all():
            return self
        first, last = (days.min() - slack).date(), (days.max() + slack).date()
        return self._where(g.span[0] <= last and first <= g.span[1] for g in self.each)

    def in_area(self, name: str, *, surely: bool = False) -> "Gaps":
        """Those that may be of this area, or only those that `surely` are."""
        key = area_key(name)
        return self._where(g.area == key or (g.area is None and not surely) for g in self.each)

    def outside(self, places: Collection[tuple[pd.Period, str | None]]) -> "Gaps":
        """Without those of these months and areas."""
        return self._where((pd.Period(g.span[0], "M"), g.area) not in places for g in self.each)

    def loss(self, kept: float) -> Loss:
        """The rule, for a figure that rests on `kept` rows."""
        found = Loss(frozenset(self.each))
        stray = found.rows <= STRAY_ROWS and not any(g.gap.kind in _TALLIES for g in self.each)
        return replace(found, matters=self._exceed(kept) and not stray)

    def by_month(self, rows: "pd.Series[Any]") -> dict[pd.Period, Loss]:
        """From the rows kept in each month, the months that could move. Strays can add up."""
        if not self.each:
            return {}
        kept: dict[Any, float] = rows.sort_index().to_dict()
        own = {m: self.during(pd.Series([m.start_time, m.end_time])) for m in kept}
        found = {month: loss for month in kept if (loss := own[month].loss(kept[month]))}
        strays = [month for month in kept if month not in found and own[month]._exceed(kept[month])]
        pooled = Gaps(tuple({gap for month in strays for gap in own[month].each}))
        if pooled.loss(sum(kept[month] for month in kept if month not in found)):
            found |= {month: Loss(frozenset(own[month].each), True) for month in strays}
        return found

    def by_area(self, rows: pd.DataFrame) -> dict[str, Loss]:
        """The named areas among `rows` whose own figures could move."""
        kept = rows["area"].value_counts().items() if self.each else ()
        losses = {str(area): self.in_area(str(area), surely=True).loss(n) for area, n in kept}
        return {area: loss for area, loss in losses.items() if loss}

    def _exceed(self, kept: float) -> bool:
        parts = (min(kept / g.spread_over, 1) if g.spread_over else 1 for g in self.each)
        return too_many(sum(g.lost * part for g, part in zip(self.each, parts, strict=True)), kept)

    def _where(self, wanted: Iterable[bool]) -> "Gaps":
        return Gaps(tuple(gap for gap, keep in zip(self.each, wanted, strict=True) if keep))


@once
def open_gaps(programme: Programme) -> Gaps:
    """Imports of one growing workbook repeat a gap, so the largest stands for its month."""
    on_file = cache(lambda kind, field: _Rows(programme.records[kind], kind, field))
    largest: dict[object, OpenGap] = {}
    for gap in programme.records.gaps:
        if gap.first and gap.first > (programme.now or date.min):
            continue
        found = on_file(gap.kind, gap.field).remainder(gap)
        month = gap.first and gap.first.replace(day=1)
        key = gap.kind, gap.field, gap.whole_rows, area_key(gap.area), month
        if found.lost > 0 and found.lost >= largest.get(key, found).lost:
            largest[key] = found
    return Gaps(tuple(largest.values()))


def readable(rows: pd.DataFrame, gaps: Gaps, kind: str, *fields: str) -> tuple[pd.DataFrame, Loss]:
    """The rows with each of these fields blanked if too many of its cells could not be read."""
    losses = {f: gaps.of(kind, f, whole_rows=False).loss(rows[f].count()) for f in fields}
    blanks = {field: rows[field].mask(rows[field].notna()) for field in fields if losses[field]}
    return rows.assign(**blanks), together(losses.values())


def usable_answers(
    programme: Programme, kind: str, questions: Collection[str], essential: Collection[str] = ()
) -> tuple[pd.DataFrame, Loss]:
    """A study's readable answers, or no rows if it lost too many, or too many `essential` cells."""
    table, gaps = programme.records[kind], open_gaps(programme)
    if loss := gaps.of(kind, *essential).loss(len(table)):
        return table[:0], loss
    return readable(table, gaps, kind, *questions)


class _Rows:
    """The rows on file that give one field, laid out so that many gaps can be checked quickly."""

    def __init__(self, table: pd.DataFrame, kind: str, field: str) -> None:
        dated = KINDS[kind].date_field
        self._needs_dates = dated is not None and KINDS[kind][dated].required
        areas = table["area"] if "area" in table else pd.Series("", table.index)
        keys = areas.map({name: area_key(name) for name in areas.unique()})
        given = table[field].notna() if field in table else keys.notna()
        days = table[dated] if dated else pd.Series(index=table.index, dtype="datetime64[s]")
        self._days = days[given].to_numpy("datetime64[D]")
        self._files = table["file"][given].fillna("").to_numpy(object)
        keys_given = keys[given].reset_index(drop=True)
        self._by_area = dict.fromkeys(keys.unique(), np.arange(0)) | {
            key: rows.index.to_numpy() for key, rows in keys_given.groupby(keys_given)
        }

    def remainder(self, gap: Gap) -> OpenGap:
        key, undated = area_key(gap.area), gap.first is None
        here = self._by_area.get(key, np.arange(0))
        span = (gap.first, gap.last) if gap.first and gap.last else self._span_of_file(gap, here)
        if undated and span == _ALWAYS and self._needs_dates:
            return OpenGap(gap, 0, span, key)
        # An area that is unknown, or has been merged away, can be made good only by another file.
        vanished = key not in self._by_area and (gap.kept > 0 or not key)
        if vanished:
            held = gap.kept + int((self._files[_within(self._days, span)] != gap.file).sum())
        else:
            held = int(_within(self._days[here], span).sum())
        lost = min(gap.lost, gap.kept + gap.lost - held)
        among = int(_within(self._days, span).sum()) if undated and self._needs_dates else 0
        return OpenGap(gap, lost, span, None if vanished or not key else key, among)

    def _span_of_file(self, gap: Gap, here: NDArray[np.intp]) -> Span:
        """Where undated rows belong: in their file's months, or earlier if it repeats old rows."""
        own = self._files == gap.file
        days = pd.DatetimeIndex(self._days[own]).dropna()
        if days.empty or not self._needs_dates:
            return _ALWAYS
        first = days.min().date().replace(day=1) if own[here].sum() >= gap.kept else date.min
        return first, (days.max() + pd.offsets.MonthEnd(0)).date()


def _within(days: NDArray[np.datetime64], span: Span) -> NDArray[np.bool_]:
    if span == _ALWAYS:
        return np.ones(len(days), np.bool_)
    return (days >= np.datetime64(span[0])) & (days <= np.datetime64(span[1]))

"""Totals for any period, cut down to what no finer record holds, so that nothing counts twice."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.gaps import too_many
from dogpop_core.models.estimate import Floats

SEXES = {"female": "spayed", "male": "castrated", "unsexed": "unsexed"}
"""Each sex, with its column in a table of totals."""
_COLUMNS = list(SEXES.values())
_MOST_OF_THE_CITY = 0.5
"""Named areas that did less than this share of the city's work are only some of its areas."""


@dataclass(frozen=True, order=True)
class Span:
    """The period of a total that is longer than a month. Equal spans are shown as one."""

    first: pd.Period
    last: pd.Period
    months: tuple[pd.Period, ...] = field(compare=False)
    """Those that hold its work: all but the months of finer records, and those with no work."""
    rest: bool = False
    """Finer records hold some of its work, and the figures are what is left."""
    guessed: bool = field(default=False, compare=False)
    """How much they hold is not known, since they reach outside its months or its area."""


@dataclass(frozen=True)
class Difference:
    """A total that the finer records of its own period and area do not add up to."""

    first: pd.Period
    last: pd.Period
    area: str
    stated: int
    finer: int
    made_up: bool
    """The difference is counted, as the work of areas that have no records of their own."""


@dataclass(frozen=True, eq=False)
class Totals:
    counted: pd.DataFrame
    """The rows that count. `month` is the last that holds work, and `span` None for one month."""
    differences: tuple[Difference, ...]

    @property
    def maybe_twice(self) -> list[pd.Period]:
        """Months whose total with no area is added to named areas', yet is enough to hold them."""
        rows = self.counted[self.counted["span"].isna()]
        done, city = surgeries_in(rows), rows["area"] == ""
        of_areas = done.mask(city, 0).groupby(rows["month"]).transform("sum")
        return sorted(set(rows["month"][city & (of_areas > 0) & (done > of_areas)]))


def reconciled(
    totals: pd.DataFrame, singles: pd.DataFrame, idle: Collection[tuple[date, str]]
) -> Totals:
    """Single dogs come first, then shorter periods, and for one length, named areas."""
    first = totals["month"].dt.to_period("M")
    last = totals["last_month"].fillna(totals["month"]).dt.to_period("M")
    totals = totals.assign(month=first, last_month=last, span=None)
    months, longer = _beside_single_dogs(totals[~(last > first)], singles), totals[last > first]
    if longer.empty:
        return Totals(months, ())
    book = _Book(longer, months, singles, idle)
    rows = [row for total in _finest_first(longer) if (row := book.enter(total))]
    kept = pd.DataFrame(rows, columns=totals.columns).astype(totals.dtypes.to_dict())
    return Totals(pd.concat([months, kept], ignore_index=True), tuple(book.differences))


def surgeries_in(totals: pd.DataFrame) -> "pd.Series[int]":
    return totals[_COLUMNS].sum(axis=1).astype(int)


def by_month(rows: pd.DataFrame, counts: list[str]) -> pd.DataFrame:
    """Rows that have a `month` and a `span`, with each span's counts shared among its months."""
    rows = rows.astype(dict.fromkeys(counts, float))
    longer = rows["span"].notna()
    months = [span.months for span in rows.loc[longer, "span"]]
    lengths = np.array([len(each) for each in months], int)
    shared = rows[longer].iloc[np.repeat(np.arange(len(months)), lengths)]
    shared[counts] = shared[counts].div(np.repeat(lengths, lengths), axis=0)
    shared["month"] = pd.PeriodIndex([month for each in months for month in each], freq="M")
    return pd.concat([rows[~longer], shared], ignore_index=True)


def _beside_single_dogs(totals: pd.DataFrame, singles: pd.DataFrame) -> pd.DataFrame:
    """The totals of one month, less those of single dogs and those that only add up the areas."""
    month, city = totals["month"], totals["area"] == ""
    covered = (
        pd.MultiIndex.from_arrays([month, totals["area"]]).isin(
            pd.MultiIndex.from_frame(singles[["month", "area"]].drop_duplicates())
        )
        | month.isin(singles.loc[singles["area"] == "", "month"].unique())
        | (city & month.isin(singles["month"].unique()))
    )
    done = surgeries_in(totals)
    of_areas = done.mask(city, 0).groupby(month).transform("sum")
    counted: pd.DataFrame = totals[~(covered | (city & (done > 0) & (done == of_areas)))]
    return counted


def _finest_first(totals: pd.DataFrame) -> Iterator[dict[Any, Any]]:
    """Of calendar and financial years together, one whole series goes before the other."""

    def rank(total: dict[Any, Any]) -> tuple[int, bool]:
        return total["last_month"].ordinal - total["month"].ordinal, not total["area"]

    rows = sorted(totals.to_dict("records"), key=lambda total: (rank(total), total["month"]))
    for _, alike in groupby(rows, rank):
        reached: dict[str, pd.Period] = {}
        overlapping = []
        for total in alike:
            if total["area"] in reached and total["month"] <= reached[total["area"]]:
                overlapping.append(total)
            else:
                reached[total["area"]] = total["last_month"]
                yield total
        yield from overlapping


class _Book:
    """The work counted so far, by month, area and sex. Area 0 is the city, or no area."""

    def __init__(
        self,
        longer: pd.DataFrame,
        months: pd.DataFrame,
        singles: pd.DataFrame,
        idle: Collection[tuple[date, str]],
    ) -> None:
        self.months = pd.period_range(longer["month"].min(), longer["last_month"].max())
        self.areas = pd.Index(sorted({"", *longer["area"], *months["area"], *singles["area"]}))
        self.places = {area: place for place, area in enumerate(self.areas)}
        shape = len(self.months), len(self.areas)
        self.work = np.zeros((*shape, len(SEXES)))
        self.held, self.by_dog, self.idle = (np.zeros(shape, bool) for _ in range(3))
        self.inside = np.zeros((shape[0] + 1, shape[1]), bool)
        """Whether a longer total runs across the start of each month."""
        self.differences: list[Difference] = []
        named = longer[longer["area"] != ""]
        self.of_areas = surgeries_in(named).groupby([named["month"], named["last_month"]]).sum()
        self._hold(singles, np.column_stack([singles["sex"] == sex for sex in SEXES]))
        self.by_dog |= self.held
        self._hold(months, months[_COLUMNS].to_numpy(float, na_value=0))
        for day, area in idle:
            marked = self.months == pd.Period(day, "M")
            self.idle[np.ix_(marked, (self.areas == area) | (not area))] = True

    def enter(self, total: dict[Any, Any]) -> dict[Any, Any] | None:
        """Count what is left of a total, and give it as a row. None if nothing is left."""
        first, last, name = total["month"], total["last_month"], total["area"]
        start, stop = (month.ordinal - self.months[0].ordinal for month in (first, last + 1))
        area, during = self.places[name], slice(start, stop)
        given = np.array([total[column] for column in _COLUMNS], float)
        stated = np.nan_to_num(given)
        # A total of females alone says nothing of the males in the finer records.
        work = self.work[during] * [*~(np.isnan(given[:-1]) & np.isnan(given[-1])), True]
        held, worked = self.held[during], ~self.idle[during, area]
        if area:
            covered, finer = held[:, area] | held[:, 0], work[:, area].sum(axis=0)
            unnamed = held[:, 0] & ~held[:, area]
            share = stated.sum() / max(self.of_areas[first, last], 1)
            finer += _part_of(work[unnamed, 0].sum(axis=0), share, stated * unnamed.mean())
            guessed, some_areas = bool(unnamed.any()), False
        else:
            finer, guessed = work.sum(axis=(0, 1)), False
            some_areas = self._only_some_areas(during, stated.sum(), finer.sum())
            covered = held[:, 0] if some_areas else held.sum(axis=1) > 0
        guessed |= bool(self.inside[[start, stop], area or slice(None)].any())
        free = ~covered & worked if worked.any() or covered.any() else ~covered
        ahead = round(finer.sum()) - int(stated.sum())
        if ahead and not guessed and (ahead > 0 or some_areas or not free.any()):
            sums = int(stated.sum()), round(finer.sum())
            self.differences.append(Difference(first, last, name, *sums, some_areas))
        if not free.any():
            return None
        left, places = _left(stated, finer), start + np.flatnonzero(free)
        self.work[places, area] += left / len(places)
        self.held[places, area] = True
        self.inside[places[0] + 1 : places[-1] + 1, area] = True
        rest = bool(covered.any() or finer.any())
        span = Span(first, last, tuple(self.months[places]), rest, guessed)
        part = left.sum() / stated.sum() if stated.any() else free.mean() if rest else 1
        doses = None if pd.isna(total["vaccinated"]) else round(total["vaccinated"] * part)
        counts = dict(zip(_COLUMNS, np.where(np.isnan(given), np.nan, left), strict=True))
        return total | counts | {"month": span.months[-1], "span": span, "vaccinated": doses}

    def _only_some_areas(self, during: slice, stated: float, finer: float) -> bool:
        """Whether a city's total holds the work of other areas in the months of the named ones."""
        held, worked = self.held[during], ~self.idle[during, 0]
        named = held.any(axis=1) & ~held[:, 0]
        if not named.any() or finer >= stated:
            return False
        months = (held.any(axis=1) | worked).sum()
        if finer < _MOST_OF_THE_CITY * stated * held.any(axis=1).sum() / months:
            return True
        all_held = held.any(axis=1).sum() == months
        return bool(all_held and not self.by_dog[during].any() and too_many(stated - finer, finer))

    def _hold(self, rows: pd.DataFrame, counts: Floats) -> None:
        months = self.months.get_indexer(pd.Index(rows["month"]))
        inside = months >= 0
        places = months[inside], self.areas.get_indexer(pd.Index(rows["area"]))[inside]
        np.add.at(self.work, places, counts[inside])
        self.held[places] = True


def _part_of(city: Floats, share: float, usual: Floats) -> Floats:
    """An area's part of work that names no area: its share, if the areas with totals are all."""
    return city * share if city.sum() * share * _MOST_OF_THE_CITY <= usual.sum() else usual


def _left(stated: Floats, finer: Floats) -> Floats:
    """Whole dogs by sex that add up to the total less the finer records, and never below 0."""
    beyond = np.maximum(finer - stated, 0)
    left = np.maximum(stated - finer, 0)
    left[-1] = max(left[-1] - beyond.sum(), 0)
    dogs = max(stated.sum() - round(finer.sum()), 0)
    running = np.round(np.cumsum(left) * dogs / left.sum()) if left.any() else left
    return np.diff(running, prepend=0)

"""Bites, complaints and rabies on file, each case counted once. Nothing here is modelled."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from dogpop_core.analysis.areas.places import places
from dogpop_core.analysis.population.results import city_people
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import register
from dogpop_core.records.language.incidents import MEASURES

PER = 100_000
_SPAN = ["first", "last"]
_MOSTLY = 0.8

Months = tuple[int, int]
"""A period's first and last month, as their ordinals."""


@dataclass(frozen=True)
class Tally:
    months: pd.PeriodIndex
    cases: int
    missing: int
    """How many of those months are not on file."""


@dataclass(frozen=True, eq=False)
class Cases:
    """One of MEASURES. A piece is a row of `first`, `last`, `area` and `cases`.

    No two pieces hold the same case: that of a total has only what finer records lack.
    """

    programme: Programme
    city: pd.DataFrame
    local: pd.DataFrame
    """The pieces by area. Cases that name none are under ""."""
    listed: bool
    """Whether all are single cases or days, so that an area with no row had none."""
    last_case: date | None
    """The last such day, if no total goes further."""
    overlaps: bool
    """Whether totals stand beside finer records of their own time."""
    left_out: tuple[pd.PeriodIndex, ...]
    """The totals that partly overlap another, as a financial year does a calendar year."""

    @property
    def total(self) -> int:
        return int(self.city["cases"].sum())

    @cached_property
    def by_month(self) -> "pd.Series[float]":
        """From the first month that has its own figure to the last. NaN is not on file."""
        own = self.city[self.city["first"] == self.city["last"]].set_index("first")["cases"]
        months = _months((own.index.min(), own.index.max()) if len(own) else (1, 0))
        return own.astype(float).reindex(_ordinals(months)).set_axis(months)

    @cached_property
    def by_period(self) -> list[Tally]:
        """The longer totals as they are, and the other months by the calendar year."""
        spans = _outermost(self.city)
        held = {month for first, last in spans for month in range(first, last + 1)}
        rest = pd.Series(sorted(set(self.city["first"]) - held), dtype=int)
        after = np.searchsorted([first for first, _last in spans], rest)
        spans += [(run.min(), run.max()) for _key, run in rest.groupby([rest // 12, after])]
        return [_tally(self.city, span) for span in sorted(spans)]

    @cached_property
    def latest(self) -> Tally:
        return _tally(self.city, _latest(self.city))

    @cached_property
    def before(self) -> Tally | None:
        """The same months a year earlier, if they and the latest are all on file."""
        first, last = _latest(self.city)
        if last - first >= 12:
            return None
        earlier = _tally(self.city, (first - 12, last - 12))
        return None if earlier.missing or self.latest.missing or self.ends_midway else earlier

    @property
    def ends_midway(self) -> bool:
        """Whether a busy list stops well short of its last month's end."""
        day, usual = self.last_case, self.latest.cases / len(self.latest.months)
        return (
            day is not None
            and usual * (pd.Timestamp(day).days_in_month - day.day) / 30 > 3 + usual / 10
        )

    @cached_property
    def people(self) -> float | None:
        """The city's, or the areas' own if the totals are for only some of them."""
        table, named = places(self.programme).table, set(self.local["area"])
        whole = self.listed or "" in named or self.total > self.local["cases"].sum() or not named
        if whole or set(table.index[table["listed"]]) <= named:
            return city_people(self.programme)
        own = table["people"].astype(float).reindex(list(named))
        return float(own.sum()) if own.notna().all() and own.sum() else None

    @cached_property
    def by_area(self) -> tuple[pd.PeriodIndex, pd.DataFrame] | None:
        """The latest year that is given by area, with each one's cases, rate and surgeries."""
        if not (self.local["area"] != "").any():
            return None
        span = _latest(self.local[self.local["area"] != ""])
        table, months = places(self.programme).table, _months(span)
        cases = _inside(self.local, span).groupby("area")["cases"].sum().astype(float)
        listed = table.index[table["listed"]]
        if self.listed and cases[cases.index.isin(listed)].sum() >= _MOSTLY * cases.sum():
            cases = cases.reindex(cases.index.union(listed), fill_value=0)
        cases = cases[[area for area in (*table.index, "") if area in cases]]
        people = table["people"].astype(float).reindex(cases.index)
        rows = pd.DataFrame({"cases": cases, "rate": PER * cases / people.where(people > 0)})
        return months, rows.assign(surgeries=_surgeries_by_area(self.programme, months, rows.index))


@once
def incidents(programme: Programme) -> dict[str, Cases]:
    """Those of MEASURES that any record gives."""
    rows = programme.records["incidents"]
    if rows.empty:
        return {}
    rows = rows.assign(
        area=places(programme).of(rows["area"]),
        file=rows["file"].fillna(""),
        first=_ordinals(rows["date"]),
        last=_ordinals(rows["last_date"].fillna(rows["date"])),
    )
    given = (name for name in MEASURES if rows[name].notna().any())
    return {name: _cases(programme, rows.assign(cases=rows[name])) for name in given}


def _cases(programme: Programme, every: pd.DataFrame) -> Cases:
    rows = every.dropna(subset="cases").astype({"cases": int})
    days, totals = rows[rows["last_date"].isna()], rows[rows["last_date"].notna()]
    # A total with no area is the city's, unless its own file's areas come to more.
    placed = totals["cases"].where(totals["area"] != "", 0)
    beside = placed.groupby([totals[name] for name in (*_SPAN, "file")]).transform("sum")
    of_city = (totals["area"] == "") & (totals["cases"] >= beside)
    local, skipped = _pieces(_added(totals[~of_city]), _added(days))
    sums = [_added(local[local["first"] == local["last"]].assign(area=""))]
    for span in _long_spans(local):
        sums.append(_added(_inside(local, span).assign(first=span[0], last=span[1], area="")))
    # A list covers every month from its first row to its last.
    lists = every[every["last_date"].isna() & every["file"].isin(days["file"].unique())]
    ends = lists.groupby("file")["first"].agg(["min", "max"]).to_numpy()
    quiet = sorted({month for first, last in ends for month in range(first, last + 1)})
    sums.append(pd.DataFrame({"first": quiet, "last": quiet, "area": "", "cases": 0}))
    stated = pd.concat([rows for rows in (*sums, _added(totals[of_city])) if len(rows)])
    city, also = _pieces(stated.groupby([*_SPAN, "area"], as_index=False).max(), local[:0])
    goes_on = len(totals) and len(days) and totals["last"].max() >= days["last"].max()
    return Cases(
        programme,
        city,
        local,
        listed=totals.empty,
        last_case=None if goes_on or days.empty else days["date"].max().date(),
        overlaps=not (skipped or also) and rows["cases"].sum() > city["cases"].sum(),
        left_out=tuple(map(_months, sorted({*skipped, *also}))),
    )


def _pieces(totals: pd.DataFrame, finer: pd.DataFrame) -> tuple[pd.DataFrame, list[Months]]:
    """Each total less the finer records of its own area and time, the shortest first."""
    monthly = pd.concat([finer, totals[totals["first"] == totals["last"]]])
    pieces, skipped = monthly.groupby([*_SPAN, "area"], as_index=False).max(), []
    for first, last in _long_spans(totals):
        own = totals[(totals["first"] == first) & (totals["last"] == last)]
        inside = _inside(pieces, (first, last))
        across = pieces[(pieces["first"] <= last) & (pieces["last"] >= first)].drop(inside.index)
        cut = own["area"].isin(across["area"])
        skipped += [(first, last)] * bool(cut.any())
        held = own["area"].map(inside.groupby("area")["cases"].sum()).fillna(0).astype(int)
        months = own["area"].map(inside.groupby("area")["first"].nunique()).fillna(0)
        rest = own.assign(cases=(own["cases"] - held).clip(lower=0))
        adds = (rest["cases"] > 0) | (months <= last - first)
        pieces = pd.concat([pieces, rest[adds & ~cut]], ignore_index=True)
    return pieces.astype({"first": int, "last": int, "cases": int}), skipped


def _added(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.groupby([*_SPAN, "area"], as_index=False)[["cases"]].sum()


def _inside(pieces: pd.DataFrame, span: Months) -> pd.DataFrame:
    return pieces[(pieces["first"] >= span[0]) & (pieces["last"] <= span[1])]


def _long_spans(pieces: pd.DataFrame) -> list[Months]:
    """The shortest first, and of equal ones the latest."""
    spans = {(first, last) for first, last in pieces[_SPAN].to_numpy().tolist() if first < last}
    return sorted(spans, key=lambda span: (span[1] - span[0], -span[0]))


def _outermost(pieces: pd.DataFrame) -> list[Months]:
    spans = _long_spans(pieces)
    return sorted(
        s for s in spans if not any(o != s and o[0] <= s[0] <= s[1] <= o[1] for o in spans)
    )


def _latest(pieces: pd.DataFrame) -> Months:
    """The last twelve months, or as near to that as cuts no total."""
    last = int(pieces["last"].max())
    first = last - 11
    for start, end in _outermost(pieces):
        if start < first <= end:
            first = start if end == last else end + 1
    return int(_inside(pieces, (first, last))["first"].min()), last


def _tally(pieces: pd.DataFrame, span: Months) -> Tally:
    inside, months = _inside(pieces, span), _months(span)
    known = {m for first, last in inside[_SPAN].to_numpy().tolist() for m in range(first, last + 1)}
    return Tally(months, int(inside["cases"].sum()), len(months) - len(known))


def _ordinals(when: "pd.Series[pd.Timestamp] | pd.PeriodIndex") -> np.ndarray:
    days = when.start_time if isinstance(when, pd.PeriodIndex) else when
    return days.to_numpy().astype("datetime64[M]").astype(int)


def _months(span: Months) -> pd.PeriodIndex:
    return pd.PeriodIndex.from_ordinals(list(range(span[0], span[1] + 1)), freq="M")


def surgeries_in(programme: Programme, periods: list[pd.PeriodIndex]) -> list[float]:
    """NaN for a period with a month that is not on file, or a month inside a longer total."""
    if not (done := register(programme)):
        return [np.nan] * len(periods)
    monthly = pd.Series(done.monthly(done.known), done.known)
    spread = [month for months in done.spread for month in months]
    return [
        np.nan
        if len(months) == 1 and months[0] in spread
        else np.round(monthly.reindex(months).sum(skipna=False))
        for months in periods
    ]


def _surgeries_by_area(
    programme: Programme, months: pd.PeriodIndex, areas: pd.Index
) -> "pd.Series[float]":
    """Unknown unless the register covers these months, and names its areas in the same way."""
    done, unknown = register(programme), pd.Series(np.nan, areas)
    if done is None or not months.isin(done.known).all():
        return unknown
    rows = done.by_month.assign(area=places(programme).of(done.by_month["area"]))
    sums = rows[rows["month"].isin(months)].groupby("area")["surgeries"].sum().round()
    named = areas[areas != ""]
    if not named.isin(rows["area"]).any() or sums.get("", 0) > sums.sum() / 2:
        return unknown
    table = places(programme).table
    ours = named[named.isin(rows["area"]) | named.isin(table.index[table["listed"]])]
    return sums.astype(float).reindex(ours, fill_value=0).reindex(areas)

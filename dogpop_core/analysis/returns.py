"""The return that a municipality pays against: the work on file for a period, and its cost."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum, auto
from functools import cached_property

import numpy as np
import pandas as pd

from dogpop_core.analysis.costs import LATER_PRICES, price_changes, prices_between, prices_on
from dogpop_core.analysis.kennels import Kennels, kennels, stays
from dogpop_core.analysis.on_file import on_file
from dogpop_core.analysis.overlaps import Span, surgeries_in
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import counted_totals, dogs, doses_without_surgery, register
from dogpop_core.records.schema.kinds import MONTHLY_TOTALS, SURGERIES, VACCINATIONS, Kind
from dogpop_core.settings.reading import FINANCIAL_YEAR_START

_BY_SEX = {"female": "spays", "male": "castrations", "unsexed": "unsexed"}
_AT_THE_CLINIC = [*_BY_SEX.values(), "surgeries", "vaccinated"]
_COUNTS = [*_AT_THE_CLINIC, "vaccinations", "deaths"]
_PAID = [*_BY_SEX.values(), "vaccinations"]


class UsualPeriod(StrEnum):
    MONTH = auto()
    LAST_TOTAL = auto()
    THREE_MONTHS = auto()
    TWELVE_MONTHS = auto()
    FINANCIAL_YEAR = auto()
    CALENDAR_YEAR = auto()
    EVERYTHING = auto()


@dataclass(frozen=True, eq=False)
class Return:
    """In its tables NaN is unknown, and 0 is none."""

    programme: Programme
    first: date
    last: date
    by_month_and_area: pd.DataFrame
    """Work that names no area is under an empty name."""
    by_month: pd.DataFrame
    """Every month of the period, with or without records. A longer total has one row, under its
    `Span`, in place of its months. There is a column `unsexed` only if there are such dogs."""

    @property
    def months(self) -> pd.PeriodIndex:
        return pd.period_range(self.first, self.last, freq="M")

    @property
    def has_spans(self) -> bool:
        return not isinstance(self.by_month.index, pd.PeriodIndex)

    @property
    def by_area(self) -> pd.DataFrame:
        return self.by_month_and_area.groupby("area").sum(min_count=1)

    @property
    def total(self) -> "pd.Series[float]":
        return self.by_month.sum(min_count=1)

    @cached_property
    def bill(self) -> pd.DataFrame:
        """The dogs, price and cost of each kind of work, with a row for each price that it had.

        If any had several, `since` is the first day of each.
        """
        rows, lines = self._rows, list[tuple[str, date, float, float]]()
        latest = prices_between(self.programme, self.last, self.last)
        for kind in (kind for kind in _PAID if kind in self.by_month):
            done = rows[rows[kind] > 0]
            by_price = done.groupby(f"{kind}_price").agg(dogs=(kind, "sum"), day=("began", "min"))
            found = [
                (kind, self._since(kind, day.date()), dogs, price)
                for price, dogs, day in by_price.sort_values("day").itertuples()
            ]
            lines += found or [(kind, self._since(kind, self.last), self.total[kind], latest[kind])]
        bill = pd.DataFrame(lines, columns=["work", "since", "dogs", "price"]).set_index("work")
        bill = bill.assign(cost=bill["dogs"] * bill["price"])
        return bill if bill.index.has_duplicates else bill.drop(columns="since")

    def _since(self, kind: str, day: date) -> date:
        own = [
            LATER_PRICES[k] for k in ([kind] if kind in LATER_PRICES else ["spays", "castrations"])
        ]
        starts = (start for later in own for start, _price in self.programme.settings[later])
        return max([self.first, *(start for start in starts if start <= day)])

    @property
    def _rows(self) -> pd.DataFrame:
        work = _work(self.programme)
        return work[_inside(work, self.first, self.last)]

    def began(self, kind: str) -> date | None:
        """The first day on which such work may have been done, if any was."""
        days = self._rows.query(f"{kind} > 0")["began"]
        return days.min().date() if len(days) else None

    @property
    def blends_prices(self) -> bool:
        """Whether a total holds work from before and after a change of price."""
        return bool(self._rows["blended"].any())

    @cached_property
    def clinic(self) -> Kennels | None:
        return kennels(self.programme, self.first, self.last)

    @property
    def only_in_totals(self) -> int:
        """The surgeries that have no row of their own."""
        singles = len(self.clinic.stays) if self.clinic else 0
        return int(self.by_month["surgeries"].sum()) - singles

    @property
    def missing_months(self) -> list[pd.Period]:
        done = register(self.programme)
        return list(self.months[~self.months.isin(done.known)]) if done else []

    @property
    def cut_spans(self) -> dict[Span, int]:
        """Each longer total that the period cuts and so leaves out, with its surgeries."""
        work = _work(self.programme).dropna(subset="span")
        touched = work["span"].map(lambda span: self.months.isin(span.months).any()).astype(bool)
        cut = work[touched & ~_inside(work, self.first, self.last)]
        return {
            span: int(cut["surgeries"][cut["span"] == span].sum())
            for span in sorted(set(cut["span"]))
        }

    @property
    def cut_totals(self) -> dict[pd.Period, bool]:
        """Each month with a total that the period cuts, and whether that total is counted."""
        totalled = _totalled_months(self.programme)
        return {
            month: self.last >= month.end_time.date()
            for month in (pd.Period(self.first, "M"), pd.Period(self.last, "M"))
            if month in totalled
            and (self.first > month.start_time.date() or self.last < month.end_time.date())
        }

    @property
    def without_outcome(self) -> int:
        """The surgeries whose records do not say whether the dog died."""
        rows = self.by_month_and_area
        return int(rows.loc[rows["deaths"].isna(), "surgeries"].sum())

    @property
    def presumed_vaccinated(self) -> int:
        singles, totals = dogs(self.programme), counted_totals(self.programme)
        singles = singles[singles["operated"] & _within(singles["date"], self.first, self.last)]
        totals = totals.assign(date=totals["month"].dt.end_time)
        totals = totals[_inside(totals, self.first, self.last) & totals["vaccinated"].isna()]
        blank = surgeries_in(totals).sum()
        return int(blank + singles["vaccinated"].isna().sum())


@once
def recorded_period(programme: Programme) -> tuple[date, date] | None:
    """The whole months from the first work on file to the last."""
    work = _work(programme)
    if work.empty:
        return None
    first = min([work["month"].min(), *(span.months[0] for span in work["span"].dropna())])
    return first.start_time.date(), work["month"].max().end_time.date()


def usual_periods(programme: Programme) -> dict[UsualPeriod, tuple[date, date]]:
    """The periods that returns are commonly made for, each ending with the last month on file.

    Those that would cut a longer total are not offered.
    """
    recorded = recorded_period(programme)
    if recorded is None:
        return {}
    first, last = recorded
    month = pd.Period(last, "M")
    starts = {
        UsualPeriod.MONTH: month,
        UsualPeriod.THREE_MONTHS: month - 2,
        UsualPeriod.TWELVE_MONTHS: month - 11,
        UsualPeriod.FINANCIAL_YEAR: month
        - (month.month - int(programme.settings[FINANCIAL_YEAR_START])) % 12,
        UsualPeriod.CALENDAR_YEAR: month - (month.month - 1),
    }
    spans = [span.months for span in _work(programme)["span"].dropna()]
    if latest := [months[0] for months in spans if months[-1] == month]:
        starts = {UsualPeriod.LAST_TOTAL: min(latest)} | starts
    periods = {
        name: (max(start.start_time.date(), first), last)
        for name, start in starts.items()
        if not any(months[0] < start <= months[-1] for months in spans)
    }
    return periods | {UsualPeriod.EVERYTHING: recorded}


def months_of_work(tables: Iterable[tuple[Kind, pd.DataFrame]]) -> list[pd.Period]:
    """The months for which these rows call for a return, the likeliest first.

    That is the latest, unless it has only a few rows that have spilt over from the one before.
    """
    days = [
        rows[str(kind.date_field)][rows[kind.end_field].isna() if kind.end_field else slice(None)]
        for kind, rows in tables
        if kind in (SURGERIES, MONTHLY_TOTALS, VACCINATIONS) and len(rows)
    ]
    if not days:
        return []
    counts = pd.concat(days).dt.to_period("M").value_counts().sort_index(ascending=False)
    months = list(counts.index)
    if len(months) > 1 and months[0] - 1 == months[1] and 4 * counts.iloc[0] < counts.iloc[1]:
        months[:2] = months[1::-1]
    return months


def work_between(programme: Programme, first: date, last: date) -> Return:
    """Both days count. The programme has some work on file, though maybe none in these days."""
    work = _work(programme)
    work = work[_inside(work, first, last)]
    columns = [name for name in _COUNTS if name != "unsexed" or work[name].any()]
    months = pd.period_range(first, last, freq="M", name="month")
    known = [*_known_months(programme, last), *work["span"].dropna()]
    none = dict.fromkeys(_AT_THE_CLINIC, 0)
    lines, work = _lines(months, work)
    counts = work.groupby(["month", "area"])[[*columns, "cost"]].sum(min_count=1)

    def settled(table: pd.DataFrame) -> pd.DataFrame:
        """In a month that is on file, what has no record did not happen."""
        table, on_file = table.copy(), table.index.get_level_values("month").isin(known)
        table.loc[on_file] = table.loc[on_file].fillna(none | {"vaccinations": 0})
        table.loc[(table["surgeries"] == 0) & _records_deaths(programme), "deaths"] = 0
        return table.assign(cost=table["cost"].fillna(0).where(table.notna().any(axis=1)))

    by_month = counts.groupby("month").sum(min_count=1).reindex(lines)
    return Return(programme, first, last, settled(counts), settled(by_month))


def _within(days: "pd.Series[pd.Timestamp]", first: date, last: date) -> "pd.Series[bool]":
    return days.dt.normalize().between(pd.Timestamp(first), pd.Timestamp(last))


def _inside(rows: pd.DataFrame, first: date, last: date) -> "pd.Series[bool]":
    """A row counts on its date, but a longer total only if the period holds all of it."""
    starts = [span.months[0].start_time.date() for span in rows["span"].dropna()]
    inside = _within(rows["date"], first, last)
    inside[rows["span"].notna()] &= np.array([start >= first for start in starts], bool)
    return inside


def _lines(months: pd.PeriodIndex, work: pd.DataFrame) -> tuple[pd.Index, pd.DataFrame]:
    """The months and spans of a return in order, and its work with each row's as its `month`."""
    spans = work["span"].dropna()
    if spans.empty:
        return months, work
    held = {month for span in spans for month in span.months}
    held -= set(work["month"][work["span"].isna()])
    order = {span: (span.months[0], -1) for span in spans}
    order |= {month: (month, 0) for month in months if month not in held}
    lines = pd.Index(sorted(order, key=order.__getitem__), dtype=object, name="month")
    line = work["span"].where(work["span"].notna(), work["month"].astype(object))
    return lines, work.assign(month=pd.Categorical(line, lines))


def _totalled_months(programme: Programme) -> set[pd.Period]:
    totals = counted_totals(programme)
    return set(totals["month"][totals["span"].isna()])


def _known_months(programme: Programme, last: date) -> list[pd.Period]:
    """Those with records of their own, less one whose monthly total falls to the next period."""
    if not (done := register(programme)):
        return []
    unknown = {month for months in done.spread for month in months}
    unknown -= set(done.entries["month"][done.entries["span"].isna()].unique())
    end = pd.Period(last, "M")
    if last < end.end_time.date() and end in _totalled_months(programme):
        unknown.add(end)
    return [month for month in done.known if month not in unknown]


@once
def _records_deaths(programme: Programme) -> bool:
    return bool(stays(programme)["tells_death"].any())


@once
def _work(programme: Programme) -> pd.DataFrame:
    """Rows of date, month, span and area, with each of _COUNTS that its record gives, priced."""
    parts = [doses_without_surgery(programme).rename(columns={"dogs": "vaccinations"})]
    if done := register(programme):
        entries, place = done.entries, ["month", "area"]
        totalled = pd.MultiIndex.from_frame(counted_totals(programme)[place])
        single = ~pd.MultiIndex.from_frame(entries[place]).isin(totalled)
        by_sex = {
            name: entries["surgeries"].where(entries["sex"] == sex, 0)
            for sex, name in _BY_SEX.items()
        }
        telling = pd.MultiIndex.from_frame(stays(programme).query("tells_death")[place])
        deaths = entries["deaths"].where(
            single & pd.MultiIndex.from_frame(entries[place]).isin(telling)
        )
        parts.append(entries.assign(**by_sex, deaths=deaths))
    columns = ["date", "month", "span", "area", *_COUNTS]
    work = pd.concat(parts, ignore_index=True).reindex(columns=columns)
    found = on_file(programme)
    work["area"] = pd.Categorical(work["area"], [*(found.areas if found else ()), ""])
    return _priced(programme, work.astype(dict.fromkeys(_COUNTS, float)))


def _priced(programme: Programme, work: pd.DataFrame) -> pd.DataFrame:
    """With each kind's price, the `cost`, and the day on which each row's work `began`.

    A total's work is taken as spread evenly, so across a change of price it has a `blended` one.
    """
    if work.empty:
        return work
    totals, place, day = counted_totals(programme), ["month", "area"], work["date"].dt.normalize()
    totalled = pd.MultiIndex.from_frame(totals[place][totals["span"].isna()])
    monthly = pd.MultiIndex.from_frame(work[place]).isin(totalled) & day.dt.is_month_end
    began = day.mask(monthly, work["month"].dt.start_time)
    began = began.mask(
        work["span"].notna(),
        pd.to_datetime(work["span"].dropna().map(lambda span: span.months[0].start_time)),
    )
    each = prices_on(programme, pd.DatetimeIndex(day)).set_axis(work.index)
    blended = pd.Series(False, work.index)
    for change in map(pd.Timestamp, price_changes(programme)):
        blended |= (began < change) & (change <= day)
    for first, last in set(zip(began[blended], day[blended], strict=True)):
        mean = prices_between(programme, first.date(), last.date())
        each.loc[(began == first) & (day == last)] = list(mean.values())
    cost = (work[_PAID] * each[_PAID]).sum(axis=1)
    return work.join(each.add_suffix("_price")).assign(cost=cost, began=began, blended=blended)

"""The return that a municipality pays against: the work on file for a period, and its cost."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum, auto

import pandas as pd

from dogpop_core.analysis.costs import PRICES, cost_of
from dogpop_core.analysis.on_file import on_file
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import (
    counted_totals,
    dogs,
    register,
    vaccinations_without_surgery,
)

_AT_THE_CLINIC = ["spays", "castrations", "surgeries", "vaccinated"]
_COUNTS = [*_AT_THE_CLINIC, "vaccinations", "deaths"]


class UsualPeriod(StrEnum):
    MONTH = auto()
    THREE_MONTHS = auto()
    TWELVE_MONTHS = auto()
    FINANCIAL_YEAR = auto()
    CALENDAR_YEAR = auto()
    EVERYTHING = auto()


@dataclass(frozen=True, eq=False)
class Return:
    """Counts alone, with no single dog's record. In its tables NaN is unknown, and 0 is none."""

    programme: Programme
    first: date
    last: date
    by_month_and_area: pd.DataFrame
    """Work that names no area is under an empty name."""
    by_month: pd.DataFrame
    """Every month of the period, with or without records."""

    @property
    def by_area(self) -> pd.DataFrame:
        return self.by_month_and_area.groupby("area").sum(min_count=1)

    @property
    def total(self) -> "pd.Series[float]":
        return self.by_month.sum(min_count=1)

    @property
    def bill(self) -> pd.DataFrame:
        """The dogs, price and cost of each kind of work."""
        done = self.total[list(PRICES)]
        prices = [float(self.programme.settings[price]) for price in PRICES.values()]
        bill = pd.DataFrame({"dogs": done, "price": prices, "cost": done * prices})
        return bill.rename_axis("work")

    @property
    def missing_months(self) -> list[pd.Period]:
        done, unknown = register(self.programme), self.by_month["surgeries"].isna()
        return [month for month in unknown.index[unknown] if done and month not in done.known]

    @property
    def cut_totals(self) -> dict[pd.Period, bool]:
        """Each month with a total that the period cuts, and whether that total is counted."""
        totalled = set(counted_totals(self.programme)["month"])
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
        totals = totals[_within(totals["month"].dt.end_time, self.first, self.last)]
        blank = totals.loc[totals["vaccinated"].isna(), ["spayed", "castrated"]].sum().sum()
        return int(blank + singles["vaccinated"].isna().sum())


@once
def recorded_period(programme: Programme) -> tuple[date, date] | None:
    """The whole months from the first work on file to the last."""
    days = _work(programme)["date"]
    if days.empty:
        return None
    return days.min().date().replace(day=1), pd.Period(days.max(), "M").end_time.date()


def usual_periods(programme: Programme) -> dict[UsualPeriod, tuple[date, date]]:
    """The periods that returns are commonly made for, each ending with the last month on file."""
    recorded = recorded_period(programme)
    if recorded is None:
        return {}
    first, last = recorded
    month = pd.Period(last, "M")
    starts = {
        UsualPeriod.MONTH: month,
        UsualPeriod.THREE_MONTHS: month - 2,
        UsualPeriod.TWELVE_MONTHS: month - 11,
        UsualPeriod.FINANCIAL_YEAR: month - (month.month - 4) % 12,
        UsualPeriod.CALENDAR_YEAR: month - (month.month - 1),
    }
    periods = {name: (max(start.start_time.date(), first), last) for name, start in starts.items()}
    return periods | {UsualPeriod.EVERYTHING: recorded}


def work_between(programme: Programme, first: date, last: date) -> Return:
    """Both days count. The programme has some work on file, though maybe none in these days."""
    work = _work(programme)
    rows = work[_within(work["date"], first, last)].groupby(["month", "area"])[_COUNTS]
    counts = rows.sum(min_count=1)
    months = pd.period_range(first, last, freq="M", name="month")
    known = _known_months(programme, last)
    none = dict.fromkeys(_AT_THE_CLINIC, 0)

    def settled(table: pd.DataFrame) -> pd.DataFrame:
        """In a month that is on file, what has no record did not happen."""
        table, on_file = table.copy(), table.index.get_level_values("month").isin(known)
        table.loc[on_file] = table.loc[on_file].fillna(none | {"vaccinations": 0})
        table.loc[(table["surgeries"] == 0) & _records_deaths(programme), "deaths"] = 0
        cost = cost_of(table.fillna(0), programme)
        return table.assign(cost=cost.where(table.notna().any(axis=1)))

    by_month = counts.groupby("month").sum(min_count=1).reindex(months)
    return Return(programme, first, last, settled(counts), settled(by_month))


def _within(days: "pd.Series[pd.Timestamp]", first: date, last: date) -> "pd.Series[bool]":
    return days.dt.normalize().between(pd.Timestamp(first), pd.Timestamp(last))


def _known_months(programme: Programme, last: date) -> list[pd.Period]:
    """Those on file, less a last month whose monthly total falls to the next period."""
    done, end = register(programme), pd.Period(last, "M")
    cut = last < end.end_time.date() and end in set(counted_totals(programme)["month"])
    return [month for month in done.known if not (cut and month == end)] if done else []


@once
def _records_deaths(programme: Programme) -> bool:
    return bool(dogs(programme)["outcome"].isin(["released", "removed", "died"]).any())


@once
def _work(programme: Programme) -> pd.DataFrame:
    """Rows of date, month and area, with each of _COUNTS that the record behind it gives."""
    doses = vaccinations_without_surgery(programme).rename(columns={"dogs": "vaccinations"})
    parts = [doses.assign(month=doses["date"].dt.to_period("M"))]
    if done := register(programme):
        entries, place = done.entries, ["month", "area"]
        totalled = pd.MultiIndex.from_frame(counted_totals(programme)[place])
        single = ~pd.MultiIndex.from_frame(entries[place]).isin(totalled)
        parts.append(
            entries.assign(
                spays=entries["surgeries"].where(entries["sex"] == "female", 0),
                castrations=entries["surgeries"].where(entries["sex"] == "male", 0),
                deaths=entries["deaths"].where(single & _records_deaths(programme)),
            )
        )
    work = pd.concat(parts, ignore_index=True).reindex(columns=["date", "month", "area", *_COUNTS])
    found = on_file(programme)
    work["area"] = pd.Categorical(work["area"], [*(found.areas if found else ()), ""])
    return work.astype(dict.fromkeys(_COUNTS, float))

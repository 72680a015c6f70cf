"""The surgeries done, from single dogs and totals for any period together."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.gaps import Loss, open_gaps
from dogpop_core.analysis.overlaps import SEXES, Totals, by_month, reconciled, surgeries_in
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.estimate import Floats
from dogpop_core.records.schema.areas import area_key
from dogpop_core.records.schema.tables import operated
from dogpop_core.settings.programme import OWNED_DOGS_ROAM

COUNTS = ["surgeries", "vaccinated", "deaths", "released", "released_vaccinated", "removed"]

# A weekend or holiday at either end of a month does not make it a part month.
SLACK_DAYS = 3


@dataclass(frozen=True)
class Register:
    entries: pd.DataFrame
    """Rows of date, month (a Period), area, sex, age_class and span, with the COUNTS.

    `released` went back to the street, and `removed` were taken from it for good, by adoption or
    by death. A total is whole and is dated its last day, and a dog of unknown age is an adult.
    The sex may be "unsexed". `span` is the `Span` of a total that is longer than a month.
    """
    by_month: pd.DataFrame
    """Rows of month, area, sex and age_class with the COUNTS, each span's spread evenly."""
    spread: tuple[pd.PeriodIndex, ...]
    """For each period longer than a month, the months over which its work is spread."""
    first: date
    last: date
    known: pd.PeriodIndex
    """Months with surgeries on file or marked as having no work. Others are unknown, not zero."""
    complete: pd.PeriodIndex
    """The known months that lost too few rows to matter. Only these go into the model."""
    presumed_adults: int
    """Single dogs with no age that are taken as adults."""

    def monthly(
        self,
        months: pd.PeriodIndex,
        count: str = "surgeries",
        sex: str | None = None,
        age_class: str | None = None,
    ) -> Floats:
        """One of COUNTS for each of `months`, with 0 where nothing is on file."""
        rows = self.by_month
        rows = rows if sex is None else rows[rows["sex"] == sex]
        rows = rows if age_class is None else rows[rows["age_class"] == age_class]
        return rows.groupby("month")[count].sum().reindex(months, fill_value=0).to_numpy(float)

    def total(self, sex: str) -> int:
        return int(self.entries.loc[self.entries["sex"] == sex, "surgeries"].sum())

    @property
    def whole_periods(self) -> list[pd.PeriodIndex]:
        """The register's months in runs that cut no total. Other months go by the year."""
        months = pd.period_range(self.first, self.last, freq="M")
        new_year = next((run[0].month for run in self.spread[::-1] if len(run) == 12), 1)
        inside, joined = np.zeros((2, len(months)), bool)
        for span in self.entries["span"].dropna().unique():
            # A total that is partly guessed overlaps its neighbour, which keeps its own bar.
            first, last = (
                (span.months[0], span.months[-1]) if span.guessed else (span.first, span.last)
            )
            inside |= (months >= first) & (months <= last)
            joined |= (months > first) & (months <= last)
        joined |= ~inside & ~np.roll(inside, 1) & (months.month != new_year)
        starts = [0, *np.flatnonzero(~joined[1:]) + 1, len(months)]
        return [months[start:stop] for start, stop in pairwise(starts)]

    @property
    def recent_months(self) -> pd.PeriodIndex:
        """The last twelve whole, complete months, or the part months if there is no whole one."""
        first, last = pd.Timestamp(self.first), pd.Timestamp(self.last)
        part = [first.to_period("M")] if first.day > 1 + SLACK_DAYS else []
        part += [last.to_period("M")] if last.day < last.days_in_month - SLACK_DAYS else []
        whole = self.complete[~self.complete.isin(part)]
        return (whole if len(whole) else self.complete)[-12:]

    def recent_effort(self, sex: str) -> float:
        """Mean surgeries a month over `recent_months`, or 0 if there are none."""
        months = self.recent_months
        return float(self.monthly(months, sex=sex).sum() / max(len(months), 1))

    @property
    def recently_removed(self) -> float:
        """The share of the street's dogs in `recent_months` that did not go back to it."""
        gone, back = (self.monthly(self.recent_months, n).sum() for n in ("removed", "released"))
        return float(gone / max(gone + back, 1))

    def as_json(self) -> dict[str, Any]:
        return {
            "females": self.total("female"),
            "males": self.total("male"),
            "unsexed": self.total("unsexed"),
            "released": int(self.entries["released"].sum()),
            "first": self.first,
            "last": self.last,
        }


@once
def dogs(programme: Programme) -> pd.DataFrame:
    """The register's single rows, with `month`, `operated`, `released` and `removed` added.

    In a month where no dog is written down as an adult, a dog with no age is one. Elsewhere a
    blank age stays unknown, so that it cannot put a pup among the breeding females.
    """
    rows = programme.records["surgeries"]
    month = rows["date"].dt.to_period("M")
    names_adults = (rows["age_class"] == "adult").groupby(month).transform("any").astype(bool)
    presumed = rows["age_class"].isna() & ~names_adults
    kept_in = rows["owned"].fillna(False) & (not programme.settings[OWNED_DOGS_ROAM])
    from_street, gone = operated(rows) & ~kept_in, rows["outcome"].isin(["removed", "died"])
    return rows.assign(
        month=month,
        age_class=rows["age_class"].mask(presumed, "adult"),
        operated=operated(rows),
        released=(from_street & ~gone).astype(bool),
        removed=(from_street & gone).astype(bool),
    )


@once
def all_totals(programme: Programme) -> Totals:
    singles, records = dogs(programme), programme.records
    return reconciled(records["monthly_totals"], singles[singles["operated"]], records.idle)


def counted_totals(programme: Programme) -> pd.DataFrame:
    """The totals, or what is left of them, for the work that no finer record holds."""
    return all_totals(programme).counted


@once
def register(programme: Programme) -> Register | None:
    singles, totals = dogs(programme), counted_totals(programme)
    singles = singles[singles["operated"]]
    if singles.empty and totals.empty:
        return None
    entries = pd.concat([_from_singles(singles), _from_totals(totals)], ignore_index=True)
    keys = ["month", "area", "sex", "age_class"]
    monthly = by_month(entries, COUNTS).groupby(keys, as_index=False)[COUNTS].sum()
    spans = sorted({span.months for span in totals["span"].dropna()})
    spread = tuple(pd.PeriodIndex(months, freq="M") for months in spans)
    starts = by_month(totals, [])["month"].dt.start_time
    first = pd.concat([singles["date"], starts]).min().date()
    last = entries["date"].max().date()
    idle = [pd.Period(month, "M") for month, area in programme.records.idle if not area]
    known = pd.PeriodIndex(sorted({*monthly["month"].unique(), *idle}), freq="M")
    complete = known[~known.isin(list(short_months(programme)))]
    presumed = (
        programme.records["surgeries"]["age_class"].isna() & dogs(programme)["age_class"].notna()
    )
    return Register(entries, monthly, spread, first, last, known, complete, int(presumed.sum()))


@once
def short_months(programme: Programme) -> dict[pd.Period, Loss]:
    """The months on file that lost enough rows to move their count of surgeries."""
    gaps, singles, totals = open_gaps(programme), dogs(programme), counted_totals(programme)
    if not gaps.each:
        return {}
    done = singles[singles["operated"]]
    totals = by_month(totals.assign(surgeries=surgeries_in(totals)), ["surgeries"])
    totalled = totals.groupby("month")["surgeries"].sum()
    surgeries = done["month"].value_counts().add(totalled, fill_value=0)
    places = done[["month", "area"]].drop_duplicates().itertuples(index=False)
    # A lost total is no loss where single dogs would have been used in its place.
    covered = {(month, key) for month, area in places for key in (area_key(area), None)}
    lost_totals = gaps.of("monthly_totals", "castrated", "unsexed").outside(covered)
    lost_cells = lost_totals.of("monthly_totals", "castrated", "unsexed", whole_rows=False)
    # Nor is it where a longer total for the whole city holds its work.
    of_city = totals["span"].notna() & (totals["area"] == "")
    areas = pd.concat([done, totals]).groupby("month")["area"].nunique()
    whole = areas.index.isin(totals["month"][of_city])
    lost = lost_totals.by_month(areas[~whole]) | lost_cells.by_month(areas[whole])
    for span in totals["span"].dropna().unique():
        if loss := lost.get(span.first):
            lost |= dict.fromkeys(span.months, loss)
    found = gaps.of("surgeries", "outcome").by_month(surgeries)
    for month, loss in lost.items():
        found[month] = loss | found.get(month, Loss())
    return dict(sorted(found.items()))


@once
def months_of_unread_ages(programme: Programme) -> dict[pd.Period, Loss]:
    singles = dogs(programme)
    aged = programme.records["surgeries"]["age_class"].notna().groupby(singles["month"]).sum()
    return open_gaps(programme).of("surgeries", "age_class", whole_rows=False).by_month(aged)


@once
def doses_without_surgery(programme: Programme) -> pd.DataFrame:
    """Rows of date, month, area, span and dogs: campaigns, and what totals add to surgeries."""
    totals = counted_totals(programme)
    surplus = totals["vaccinated"].fillna(0) - surgeries_in(totals)
    beside = totals[["month", "area", "span"]].assign(date=_last_days(totals), dogs=surplus)
    campaigns = programme.records["vaccinations"][["date", "area", "dogs"]]
    campaigns = campaigns.assign(month=campaigns["date"].dt.to_period("M"), span=None)
    return pd.concat([campaigns, beside[surplus > 0]], ignore_index=True)


@once
def vaccinations_without_surgery(programme: Programme) -> pd.DataFrame:
    """Rows of date, area and dogs, with a longer period's shared among its months in whole dogs."""
    doses = doses_without_surgery(programme)
    rows = by_month(doses, ["dogs"])
    running = rows["dogs"].cumsum().round()
    return pd.DataFrame(
        {
            "date": rows["date"].where(rows["span"].isna(), _last_days(rows)),
            "area": rows["area"],
            "dogs": (running - running.shift(fill_value=0)).astype("Int64"),
        }
    )


def _last_days(totals: pd.DataFrame) -> pd.DatetimeIndex:
    return pd.PeriodIndex(totals["month"]).end_time.normalize()


def _from_singles(singles: pd.DataFrame) -> pd.DataFrame:
    vaccinated = singles["vaccinated"].fillna(True).astype(bool)
    counts = singles.assign(
        age_class=singles["age_class"].fillna("adult"),
        surgeries=1,
        vaccinated=vaccinated,
        deaths=singles["outcome"] == "died",
        released_vaccinated=singles["released"] & vaccinated,
    )
    keys = ["date", "month", "area", "sex", "age_class"]
    return counts.groupby(keys, as_index=False)[COUNTS].sum().assign(span=None)


def _from_totals(totals: pd.DataFrame) -> pd.DataFrame:
    done = totals[list(SEXES.values())].to_numpy(int, na_value=0)
    every = done.sum(axis=1, keepdims=True)
    vaccinated = np.fmin(totals[["vaccinated"]].to_numpy(float, na_value=np.nan), every)
    running = np.round(vaccinated * done.cumsum(axis=1) / np.maximum(every, 1))
    rows = pd.concat(
        totals[["month", "area", "span"]].assign(
            date=_last_days(totals),
            sex=sex,
            age_class="adult",
            surgeries=surgeries,
            vaccinated=covered.astype(int),
            deaths=0,
            removed=0,
            released=surgeries,
            released_vaccinated=covered.astype(int),
        )
        for sex, surgeries, covered in zip(
            SEXES, done.T, np.diff(running, prepend=0).T, strict=True
        )
    )
    return rows[(rows["sex"] != "unsexed") | (rows["surgeries"] > 0)]

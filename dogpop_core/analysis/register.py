"""The surgeries done, from single dogs and monthly totals together."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.gaps import Loss, open_gaps
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.estimate import Floats
from dogpop_core.records.schema.areas import area_key
from dogpop_core.records.schema.tables import operated
from dogpop_core.settings.programme import OWNED_DOGS_ROAM

COUNTS = ["surgeries", "vaccinated", "deaths", "released", "released_vaccinated", "removed"]

# A weekend or holiday at either end of a month does not make it a part month.
_SLACK_DAYS = 3


@dataclass(frozen=True)
class Register:
    entries: pd.DataFrame
    """Rows of date, month (a Period), area, sex and age_class, with the counts in COUNTS.

    `released` went back to the street, and `removed` were taken from it for good, by adoption or
    by death. A monthly total is dated its last day, and a dog of unknown age is an adult.
    """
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
        rows = self.entries
        rows = rows if sex is None else rows[rows["sex"] == sex]
        rows = rows if age_class is None else rows[rows["age_class"] == age_class]
        return rows.groupby("month")[count].sum().reindex(months, fill_value=0).to_numpy(float)

    def total(self, sex: str) -> int:
        return int(self.entries.loc[self.entries["sex"] == sex, "surgeries"].sum())

    @property
    def recent_months(self) -> pd.PeriodIndex:
        """The last twelve whole, complete months, or the part months if there is no whole one."""
        first, last = pd.Timestamp(self.first), pd.Timestamp(self.last)
        part = [first.to_period("M")] if first.day > 1 + _SLACK_DAYS else []
        part += [last.to_period("M")] if last.day < last.days_in_month - _SLACK_DAYS else []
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
def counted_totals(programme: Programme) -> pd.DataFrame:
    """The monthly totals for months and areas with no single dogs. No area means every area."""
    totals, singles = programme.records["monthly_totals"], dogs(programme)
    singles = singles[singles["operated"]]
    month = totals["month"].dt.to_period("M")
    covered = (
        pd.MultiIndex.from_arrays([month, totals["area"]]).isin(
            pd.MultiIndex.from_frame(singles[["month", "area"]].drop_duplicates())
        )
        | month.isin(singles.loc[singles["area"] == "", "month"].unique())
        | ((totals["area"] == "") & month.isin(singles["month"].unique()))
    )
    counted: pd.DataFrame = totals.assign(month=month)[~covered]
    return counted


@once
def register(programme: Programme) -> Register | None:
    singles, totals = dogs(programme), counted_totals(programme)
    singles = singles[singles["operated"]]
    if singles.empty and totals.empty:
        return None
    entries = pd.concat([_from_singles(singles), _from_totals(totals)], ignore_index=True)
    first = pd.concat([singles["date"], totals["month"].dt.start_time]).min().date()
    last = entries["date"].max().date()
    idle = [pd.Period(month, "M") for month, area in programme.records.idle if not area]
    known = pd.PeriodIndex(sorted({*entries["month"].unique(), *idle}), freq="M")
    complete = known[~known.isin(list(short_months(programme)))]
    presumed = (
        programme.records["surgeries"]["age_class"].isna() & dogs(programme)["age_class"].notna()
    )
    return Register(entries, first, last, known, complete, int(presumed.sum()))


@once
def short_months(programme: Programme) -> dict[pd.Period, Loss]:
    """The months on file that lost enough rows to move their count of surgeries."""
    gaps, singles, totals = open_gaps(programme), dogs(programme), counted_totals(programme)
    if not gaps.each:
        return {}
    done = singles[singles["operated"]]
    totalled = totals[["spayed", "castrated"]].sum(axis=1).groupby(totals["month"]).sum()
    surgeries = done["month"].value_counts().add(totalled, fill_value=0)
    places = done[["month", "area"]].drop_duplicates().itertuples(index=False)
    # A lost total is no loss where single dogs would have been used in its place.
    covered = {(month, key) for month, area in places for key in (area_key(area), None)}
    lost_totals = gaps.of("monthly_totals", "castrated").outside(covered)
    areas = pd.concat([done, totals]).groupby("month")["area"].nunique()
    found = gaps.of("surgeries", "outcome").by_month(surgeries)
    for month, loss in lost_totals.by_month(areas).items():
        found[month] = loss | found.get(month, Loss())
    return dict(sorted(found.items()))


@once
def months_of_unread_ages(programme: Programme) -> dict[pd.Period, Loss]:
    singles = dogs(programme)
    aged = programme.records["surgeries"]["age_class"].notna().groupby(singles["month"]).sum()
    return open_gaps(programme).of("surgeries", "age_class", whole_rows=False).by_month(aged)


@once
def vaccinations_without_surgery(programme: Programme) -> pd.DataFrame:
    """Rows of date, area and dogs: campaigns, and what monthly totals add to their surgeries."""
    totals = counted_totals(programme)
    surplus = totals["vaccinated"].fillna(0) - totals["spayed"] - totals["castrated"].fillna(0)
    beside = pd.DataFrame({"date": _last_days(totals), "area": totals["area"], "dogs": surplus})
    campaigns = programme.records["vaccinations"][["date", "area", "dogs"]]
    return pd.concat([campaigns, beside[surplus > 0]], ignore_index=True)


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
    return counts.groupby(keys, as_index=False)[COUNTS].sum()


def _from_totals(totals: pd.DataFrame) -> pd.DataFrame:
    females, males = (totals[c].fillna(0).to_numpy(int) for c in ("spayed", "castrated"))
    both = females + males
    vaccinated = np.fmin(totals["vaccinated"].to_numpy(float, na_value=np.nan), both)
    vaccinated_females = np.round(vaccinated * females / np.maximum(both, 1))
    return pd.concat(
        totals[["month", "area"]].assign(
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
        for sex, surgeries, covered in (
            ("female", females, vaccinated_females),
            ("male", males, vaccinated - vaccinated_females),
        )
    )

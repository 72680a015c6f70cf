"""How often and when the programme's females breed, from what the surgeons found."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from dogpop_core.analysis.assumptions import Assumption, assumed
from dogpop_core.analysis.gaps import Loss, open_gaps, together
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import counted_totals, dogs, months_of_unread_ages
from dogpop_core.models import yearly_variation
from dogpop_core.models.breeding import (
    MID_MONTH,
    RATE,
    Examinations,
    PregnancyModel,
    whelping_day,
    whelping_sd_days,
)
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.fitting import Curve, ProfileLikelihood
from dogpop_core.settings.jaipur import LACTATION_DAYS, PREGNANCY_VISIBLE_DAYS

MONTHS_NEEDED = 9
"""Calendar months with findings, without which the rate cannot be told from the season."""
PREGNANCIES_NEEDED = 10
_FULL_YEAR_MONTHS = 10
FULL_YEARS_NEEDED = 3
_LACTATION_DOUBT_DAYS = 14


class BreedingObstacle(Enum):
    """Why a forecast should not rest on the fit."""

    ALL_PREGNANT = auto()
    FEW_MONTHS = auto()
    FEW_PREGNANCIES = auto()
    NO_UPPER_LIMIT = auto()


@dataclass(frozen=True)
class Season:
    whelping_day: Estimate
    """Its limits can pass 365 or fall below 1, so that they stay in order across New Year."""
    sd_days: Estimate


@dataclass(frozen=True)
class Year:
    year: int
    months: int
    examined: int
    pregnant: int
    rate: Estimate
    """Fitted with the pooled season."""


@dataclass(frozen=True)
class Breeding:
    examined: int
    pregnant: int
    rate: Estimate
    """Litters per female a year, with limits that allow for lactation and for unlike years."""
    profile_rate: Estimate
    curve: Curve
    season: Season | None
    by_month: pd.DataFrame
    """Indexed by calendar month from 1: examined, pregnant, and the pregnant expected."""
    fitted_by_month: Floats
    """The fitted share pregnant in each of the twelve months."""
    by_lactation_days: dict[float, Estimate]
    years: tuple[Year, ...]
    chi_squared: float
    degrees_of_freedom: int
    obstacle: BreedingObstacle | None
    converged: bool
    at_bound: bool
    """The search ran into the least or the greatest rate that it tries."""
    months_withheld: bool

    @property
    def fits_poorly(self) -> bool:
        freedom = self.degrees_of_freedom
        return freedom > 0 and bool(chdtrc(freedom, self.chi_squared) < 0.01)

    @property
    def enough_years(self) -> bool:
        return _enough_years(self.years)

    def as_json(self) -> dict[str, Any]:
        def reported(rate: Estimate) -> Estimate | None:
            """The edge of the search is no estimate, nor is what a few months left over give."""
            if self.months_withheld and self.obstacle:
                return None
            if not self.pregnant:
                return replace(rate, value=0.0)
            return None if self.at_bound else rate

        season = self.season if reported(self.rate) and not self.at_bound else None
        return {
            "examined": self.examined,
            "pregnant": self.pregnant,
            "pregnancy_rate": reported(self.rate),
            "pregnancy_rate_profile": reported(self.profile_rate),
            "whelping_day": season and season.whelping_day,
            "whelping_sd_days": season and season.sd_days,
            "converged": self.converged,
            "at_bound": self.at_bound,
            "fits_poorly": self.fits_poorly,
        }


@once
def examinations(programme: Programme) -> pd.DataFrame:
    """The findings that are fitted: those of the months that lost too few rows to matter."""
    table = _findings_on_file(programme)
    return table[~_months(table).isin(list(biased_months(programme)))]


@once
def biased_months(programme: Programme) -> dict[pd.Period, Loss]:
    """Unread findings may all be the rarer answer, so they are weighed against that alone."""
    table, gaps = _findings_on_file(programme), open_gaps(programme).in_a_share()
    sums = table.groupby(_months(table))[["examined", "pregnant"]].sum()
    rarer = sums["pregnant"].clip(upper=sums["examined"] - sums["pregnant"])
    singles = dogs(programme)["month"].value_counts()
    totals = _totals_of_one_month(programme)["month"].value_counts()
    causes = (
        gaps.of("surgeries").by_month(singles),
        gaps.of("surgeries", "pregnant", whole_rows=False).by_month(rarer),
        months_of_unread_ages(programme),
        gaps.of("monthly_totals", "examined", "pregnant", whole_rows=False).by_month(totals),
    )
    months = sorted({month for cause in causes for month in cause if month in sums.index})
    return {month: together(cause.get(month, Loss()) for cause in causes) for month in months}


def has_undated_findings(programme: Programme) -> bool:
    """Whether a total for several months counts pregnancies, which cannot be put in a season."""
    totals = counted_totals(programme)
    return bool((totals["span"].notna() & totals["pregnant"].notna()).any())


def _totals_of_one_month(programme: Programme) -> pd.DataFrame:
    totals = counted_totals(programme)
    return totals[totals["span"].isna()]


def _months(table: pd.DataFrame) -> pd.PeriodIndex:
    return pd.DatetimeIndex(pd.to_datetime(table[["year", "month"]].assign(day=1))).to_period("M")


@once
def _findings_on_file(programme: Programme) -> pd.DataFrame:
    """Adult females with a finding, operated on or not, by year, month and day of the year."""
    rows = dogs(programme)
    rows = rows[
        (rows["sex"] == "female")
        & (rows["age_class"] == "adult")
        & (rows["outcome"] != "already sterilised")
        & rows["pregnant"].notna()
    ]
    when = rows["date"].dt
    singles = pd.DataFrame(
        {"year": when.year, "month": when.month, "day": when.day_of_year, "examined": 1}
    ).assign(pregnant=rows["pregnant"])
    totals = _totals_of_one_month(programme).dropna(subset="pregnant")
    # Where the sexes are not given, only `examined` can say how many females there were.
    examined = totals["examined"].fillna(totals["spayed"].mask(totals["unsexed"].fillna(0) > 0))
    totals = totals.assign(examined=examined).dropna(subset="examined")
    month = totals["month"].dt.month
    summed = pd.DataFrame(
        {
            "year": totals["month"].dt.year,
            "month": month,
            "day": MID_MONTH[month.to_numpy(int) - 1],
            "examined": totals["examined"].clip(lower=totals["pregnant"]),
            "pregnant": totals["pregnant"],
        }
    )
    table = pd.concat([singles.astype(float), summed.astype(float)])
    table = table[table["examined"] > 0].astype({"year": int, "month": int})
    return table.groupby(["year", "month", "day"], as_index=False).sum()


@once
def breeding(programme: Programme) -> Breeding | None:
    table = examinations(programme)
    if table.empty:
        return None
    visible, lactation = (programme.settings[s] for s in (PREGNANCY_VISIBLE_DAYS, LACTATION_DAYS))

    def model_of(rows: pd.DataFrame, lactation_days: float = lactation) -> PregnancyModel:
        seen = Examinations.grouped(rows["day"], rows["examined"], rows["pregnant"])
        return PregnancyModel(seen, visible, lactation_days)

    model = model_of(table)
    fit = model.fit()
    profile = ProfileLikelihood(fit, RATE)
    plain = profile.estimate()
    by_lactation = {lactation: plain}
    for days in {max(lactation - _LACTATION_DOUBT_DAYS, 0), lactation + _LACTATION_DOUBT_DAYS}:
        by_lactation[days] = ProfileLikelihood(model_of(table, days).fit(fit.best), RATE).estimate()

    shares = np.interp(table["day"], model.seen.days, model.share_pregnant(fit.best))
    table = table.assign(expected=table["examined"] * shares)
    years = tuple(
        Year(
            int(rows["year"].iloc[0]),
            rows["month"].nunique(),
            int(rows["examined"].sum()),
            int(rows["pregnant"].sum()),
            model_of(rows).rate_in_season(fit.best),
        )
        for _, rows in table.groupby("year")
    )
    weights = table.groupby("year")["expected"].sum().to_numpy()
    if _enough_years(years):
        rates = np.array([year.rate.value for year in years])
        across_years = yearly_variation.limits_from_yearly_rates(plain.value, rates, weights)
    else:
        across_years = yearly_variation.limits_from_assumed_spread(plain, weights)

    months = table.groupby("month")[["examined", "pregnant", "expected"]].sum()
    mid_months = pd.DataFrame({"day": MID_MONTH, "examined": 1, "pregnant": 0})
    fitted = model_of(mid_months).share_pregnant(fit.best)
    fitted[months.index - 1] = months["expected"] / months["examined"]
    seasonal = model.is_seasonal(fit)
    return Breeding(
        int(months["examined"].sum()),
        int(months["pregnant"].sum()),
        yearly_variation.envelope(plain.value, [across_years, *by_lactation.values()]),
        plain,
        profile.curve(),
        Season(whelping_day(fit), whelping_sd_days(fit)) if seasonal else None,
        months,
        fitted,
        dict(sorted(by_lactation.items())),
        years,
        *_misfit(months),
        _obstacle(months, plain),
        fit.converged,
        fit.at_bound(RATE),
        bool(biased_months(programme)),
    )


def breeding_assumptions(programme: Programme) -> list[Assumption]:
    return [assumed(s, programme.settings) for s in (PREGNANCY_VISIBLE_DAYS, LACTATION_DAYS)]


def _enough_years(years: tuple[Year, ...]) -> bool:
    return sum(year.months >= _FULL_YEAR_MONTHS for year in years) >= FULL_YEARS_NEEDED


def _misfit(months: pd.DataFrame) -> tuple[float, int]:
    """Pearson's χ² over calendar months, and its degrees of freedom."""
    expected = months["expected"]
    # The floor stops one pregnancy in the dead of the off-season from condemning the fit.
    variance = (expected * (1 - expected / months["examined"])).clip(lower=1)
    return float(((months["pregnant"] - expected) ** 2 / variance).sum()), len(months) - 3


def _obstacle(months: pd.DataFrame, rate: Estimate) -> BreedingObstacle | None:
    pregnant = int(months["pregnant"].sum())
    if pregnant == months["examined"].sum() and pregnant >= PREGNANCIES_NEEDED:
        return BreedingObstacle.ALL_PREGNANT
    if len(months) < MONTHS_NEEDED:
        return BreedingObstacle.FEW_MONTHS
    if pregnant < PREGNANCIES_NEEDED:
        return BreedingObstacle.FEW_PREGNANCIES
    return None if rate.limits else BreedingObstacle.NO_UPPER_LIMIT

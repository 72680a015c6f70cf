"""The counts and the work that the records put under an area's name, and those that they do not."""

from dataclasses import dataclass, replace
from datetime import date

import pandas as pd

from dogpop_core.analysis.areas.places import places
from dogpop_core.analysis.population.results import area_results
from dogpop_core.analysis.population.walks import walks
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import Register, register
from dogpop_core.models.estimate import Estimate, wilson
from dogpop_core.models.survey_evidence import Surveyed


@dataclass(frozen=True)
class OwnRecords:
    females: dict[date, Estimate]
    """The share notched in each round of counts or survey."""
    dogs: dict[date, Estimate]
    """The same for both sexes together, where the females were not told apart."""
    seen: dict[date, float]
    """The dogs seen on a walk, in each round."""
    work: Register | None
    """The city's periods, with this area's surgeries `by_month`. None if it has none."""


@dataclass(frozen=True)
class Unplaced:
    """Each share is of all that is on file."""

    names: tuple[str, ...]
    """Those with surgeries or counts that are not on the list of areas, the busiest first."""
    surgeries: float
    dogs_counted: float
    unnamed_surgeries: float
    """Under no name at all."""


def own_records(programme: Programme, area: str) -> OwnRecords:
    females: dict[date, Estimate] = {}
    dogs: dict[date, Estimate] = {}
    seen: dict[date, float] = {}
    if walked := walks(programme):
        rows = walked.rows[~walked.rows["withheld"] & ~walked.rows["area_withheld"]]
        for _, each in rows[places(programme).of(rows["area"]) == area].groupby("round"):
            day, sums = each["date"].min().date(), each.sum(numeric_only=True)
            seen[day] = sums["dogs"] / len(each)
            if sums["females"]:
                females[day] = wilson(sums["females_notched"], sums["females"])
            elif sums["classified"]:
                dogs[day] = wilson(sums["all_notched"], sums["classified"])
    for result in (result for name, result in area_results(programme) if name == area):
        if share := result.figures.get(Surveyed.FEMALES_STERILISED):
            females[result.middle] = share
        elif share := result.figures.get(Surveyed.STERILISED):
            dogs[result.middle] = share
    work = None
    if done := register(programme):
        own = done.by_month[places(programme).of(done.by_month["area"]) == area]
        work = replace(done, by_month=own) if own["surgeries"].any() else None
    return OwnRecords(females, dogs, seen, work)


@once
def unplaced(programme: Programme) -> Unplaced:
    shares = _shares_by_name(programme)
    loose = shares[shares.index.isin(places(programme).unmatched.unlisted)]
    names = loose.sum(axis=1).sort_values(ascending=False, kind="stable").index
    surgeries, dogs = loose.sum().tolist()
    return Unplaced(tuple(names), surgeries, dogs, float(shares["surgeries"].get("", 0)))


@once
def numbers_taken_as_wards(programme: Programme) -> tuple[str, ...]:
    """Listed areas that the counts name by a bare number, and the register does not name."""
    shares, table = _shares_by_name(programme), places(programme).table
    if not (walked := walks(programme)):
        return ()
    bare = walked.rows["area"][walked.rows["area"].str.fullmatch(r"[\d.]+")]
    areas = table.index[table["listed"] & table.index.isin(places(programme).of(bare))]
    return () if shares.loc[areas, "surgeries"].any() else tuple(areas)


@once
def _shares_by_name(programme: Programme) -> pd.DataFrame:
    def shares(rows: pd.DataFrame | None, column: str) -> "pd.Series[float]":
        if rows is None:
            return pd.Series(dtype=float)
        sums = rows.groupby(places(programme).of(rows["area"]))[column].sum().astype(float)
        return sums / max(float(sums.sum()), 1)

    done, walked = register(programme), walks(programme)
    surgeries = shares(done.entries if done else None, "surgeries")
    dogs = shares(walked.rows if walked else None, "dogs")
    return pd.DataFrame({"surgeries": surgeries, "dogs": dogs}).fillna(0)

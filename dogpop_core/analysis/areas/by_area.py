"""A programme's work, counts and surveys by area, in the form that the model takes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from dogpop_core.analysis.areas.naming import Frame, Naming, naming
from dogpop_core.analysis.areas.places import Places, places
from dogpop_core.analysis.population.counted import AMONG, NOTCHED, months_into
from dogpop_core.analysis.population.results import area_results
from dogpop_core.analysis.population.walks import walks
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.register import register
from dogpop_core.models.area_fit import AreaCounts, AreaRecords
from dogpop_core.models.count_statistics import angle
from dogpop_core.models.estimate import Z95, Floats
from dogpop_core.models.survey_evidence import NOTCHED_SHARES
from dogpop_core.models.work import Work

NEARLY_ALL = 0.8
"""A month with this much of its work in named areas is taken to have the rest there too."""
_SEEN = [*NOTCHED, *AMONG, "timed", "effort", "size", "precision"]


@dataclass(frozen=True, eq=False)
class ByArea:
    naming: Naming
    places: Places
    records: AreaRecords


def by_area(
    worked: Programme, counted: Programme, months: pd.PeriodIndex, work: Work
) -> ByArea | None:
    """The work is one programme's and the counts another's, which may be its earlier self.

    None unless the records tell at least two areas apart.
    """
    named = places(worked)
    if len(named.table) < 2:
        return None
    done, seen = _done(worked, named), _seen(counted, named, months)
    sums = pd.DataFrame({"notched": seen[NOTCHED].sum(axis=1), "among": seen[AMONG].sum(axis=1)})
    found = naming(named, done.groupby("area")["dogs"].sum(), sums.groupby(seen["area"]).sum())
    names = found.names
    if len(names) < 2:
        return None
    seen = seen[seen["area"].isin(names)]
    facts = named.table.loc[names, ["street_km", "people", "km2"]].astype(float)
    facts["route"] = seen[seen["effort"] > 0].groupby("area")["effort"].median()
    placed = _placed(done if found.work_named else done[:0], names, months, work)
    if not (placed.any() or len(seen) or facts.notna().any(axis=None)):
        return None
    by_work = ~names.isin(seen["area"]) & (found.frame is not Frame.LIST)
    extents = np.log(facts.where(facts > 0).to_numpy(float))
    return ByArea(
        found, named, AreaRecords(_counts(seen, names), extents, placed, by_work.astype(float))
    )


def _done(programme: Programme, named: Places) -> pd.DataFrame:
    book = register(programme)
    if book is None:
        return pd.DataFrame({"month": [], "area": [], "sex": [], "age_class": [], "dogs": []})
    rows = book.by_month
    dogs = rows["released"] + rows["removed"]
    return rows[["month", "sex", "age_class"]].assign(area=named.of(rows["area"]), dogs=dogs)[
        dogs > 0
    ]


def _placed(done: pd.DataFrame, names: pd.Index, months: pd.PeriodIndex, work: Work) -> Floats:
    """Young dogs are placed apart, since an area that is nearly finished has few others left."""
    dogs = np.zeros((len(months), 2, 2, len(names) + 1))
    month = months.get_indexer(pd.Index(done["month"]))
    area = names.get_indexer(pd.Index(done["area"]))
    adult = (done["age_class"] == "adult").to_numpy(int)
    for sex, name in enumerate(("female", "male")):
        part = (done["sex"] == name) + (done["sex"] == "unsexed") / 2
        np.add.at(dogs[:, :, sex], (month, adult, area), (done["dogs"] * part).to_numpy(float))
    # A missing month is like the nearest on file, and a class with no work is like the others.
    dogs = np.where((work.known | work.before)[:, None, None, None], dogs, work.usual(dogs))
    dogs = (dogs + 1e-6 * dogs.sum(axis=(1, 2), keepdims=True))[:, [0, 0, 1]]
    inside, every = (each.sum(axis=-1, keepdims=True) for each in (dogs[..., :-1], dogs))
    among = np.where(inside > NEARLY_ALL * every, inside, every) + 1e-15
    return np.asarray(dogs[..., :-1] / among, float)


def _seen(programme: Programme, named: Places, months: pd.PeriodIndex) -> pd.DataFrame:
    """A row for each walk and each area's survey result, with the time of its round."""
    tables = [pd.DataFrame(columns=["area", "time", *_SEEN])]
    if walked := walks(programme):
        rows = walked.rows[~walked.rows["withheld"] & ~walked.rows["area_withheld"]]
        times = pd.Series(months_into(months, rows["date"]), rows.index)
        tables.append(rows.assign(time=times.groupby(rows["round"]).transform("mean")))
    surveyed = []
    for area, result in area_results(programme):
        row: dict[str, object] = {"area": area}
        # Surveys of one quarter share a round, which keeps the rounds few.
        (time,) = months_into(months, pd.Series([result.middle]))
        row["time"] = min(3 * (time // 3) + 1.5, len(months))
        if result.notched:
            kind, share = NOTCHED_SHARES.index(result.notched), result.figures[result.notched]
            among = (Z95 / np.ptp(angle(np.array(share.limits)))) ** 2
            row |= {AMONG[kind]: among, NOTCHED[kind]: among * share.value}
        if result.dogs and not result.from_surgeries:
            sd = np.hypot(np.ptp(np.log(np.array(result.dogs.limits))) / (2 * Z95), 0.1)
            row |= {"size": np.log(result.dogs.value) / sd**2, "precision": sd**-2}
        surveyed.append(row)
    rows = pd.concat([*tables, pd.DataFrame(surveyed)], ignore_index=True)
    numbers = rows[["time", *_SEEN]].astype(float).fillna(0)
    return numbers.assign(area=named.of(rows["area"].astype("str")))


def _counts(seen: pd.DataFrame, names: pd.Index) -> AreaCounts:
    times, row = np.unique(seen["time"].to_numpy(float), return_inverse=True)
    sums = np.zeros((len(times), len(names), len(_SEEN)))
    np.add.at(sums, (row, names.get_indexer(pd.Index(seen["area"]))), seen[_SEEN].to_numpy(float))
    notched, among, others = np.split(sums.transpose(0, 2, 1), [3, 6], axis=1)
    dogs, effort, sizes, precision = others.transpose(1, 0, 2)
    return AreaCounts(times, notched, among, dogs, effort, sizes / (precision + 1e-12), precision)

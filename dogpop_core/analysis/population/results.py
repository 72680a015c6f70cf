"""Finished surveys, as figures for the whole city, each with its own limits or wide ones."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from dogpop_core.analysis.areas.places import places
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.register import register
from dogpop_core.models.estimate import Z95, Estimate, wilson
from dogpop_core.models.survey_evidence import NOTCHED_SHARES, Surveyed
from dogpop_core.settings.owned_dogs import TOWN_PEOPLE

SIZE_FACTOR, SHARE_MARGIN = 1.6, 0.1
"""The limits of a figure that has none: a size times or over this, and an angle plus or minus."""
DESIGN_EFFECT = 3
"""Dogs on one street are alike, so a count tells as much as a random sample this much smaller."""
AREAS_DIFFER, AREA_SIZES_DIFFER = 0.25, 0.5
"""The SDs between areas of a share's angle, and of the log of dogs per person."""
ONE_SURVEY = pd.Timedelta(days=120)
"""Areas that were surveyed with no longer break than this are parts of one survey."""
NEARLY_ALL = 0.9


@dataclass(frozen=True)
class SurveyResult:
    first: date
    last: date
    figures: Mapping[Surveyed, Estimate]
    assumed: frozenset[Surveyed]
    """The figures that came with neither limits nor a number counted."""
    counts_pups: bool | None
    from_surgeries: bool
    wider_limits: bool
    people: float | None
    areas: int
    """How many areas' results were put together. 0 for a result of the whole city."""
    covered: float | None
    """The share of the city that it covers. If that is not known, its dogs are those areas' own."""

    @property
    def middle(self) -> date:
        return self.first + (self.last - self.first) / 2

    @property
    def dogs(self) -> Estimate | None:
        return self.figures.get(Surveyed.DOGS)

    @property
    def notched(self) -> Surveyed | None:
        """The notched share that best speaks for it: of all dogs, else of females or of males."""
        order = (Surveyed.STERILISED, *NOTCHED_SHARES)
        return next((measure for measure in order if measure in self.figures), None)


@once
def survey_results(programme: Programme) -> tuple[SurveyResult, ...]:
    """From the earliest. Where the city has its own row, its areas' rows only repeat it."""
    rows = dated_rows(programme)
    whole, parts = rows[rows["area"] == ""], rows[rows["area"] != ""]
    found = [_result(programme, whole.loc[[label]]) for label in whole.index]
    latest = parts["last_date"].cummax().shift()
    for _, together in parts.groupby((parts["date"] > latest + ONE_SURVEY).cumsum()):
        near = whole["date"] <= together["last_date"].max() + ONE_SURVEY
        near &= whole["last_date"] >= together["date"].min() - ONE_SURVEY
        told = [measure for measure in Surveyed if whole.loc[near, measure].notna().any()]
        rest = together.drop_duplicates("area", keep="last").assign(**dict.fromkeys(told, np.nan))
        found.append(_result(programme, rest))
    return tuple(sorted((each for each in found if each.figures), key=lambda each: each.last))


def area_results(programme: Programme) -> list[tuple[str, SurveyResult]]:
    """Each area's own, as if it were a city."""
    rows = dated_rows(programme)
    named = rows["area"][rows["area"] != ""]
    return [(area, _result(programme, rows.loc[[n]].assign(area=""))) for n, area in named.items()]


@once
def dated_rows(programme: Programme) -> pd.DataFrame:
    """In order of date, with each area's one name, a last date for all, and floats for numbers."""
    rows = programme.records["survey_results"].dropna(subset="date").sort_values("date")
    return rows.assign(
        area=places(programme).of(rows["area"]), last_date=rows["last_date"].fillna(rows["date"])
    ).astype(dict.fromkeys(("dogs", "dogs_low", "dogs_high", "counted", "people"), float))


@once
def city_people(programme: Programme) -> float | None:
    """As set, else as last given for the city, else from a list that has nearly every area's."""
    rows = programme.records["survey_results"].sort_values("date", na_position="last")
    given = rows.loc[rows["area"] == "", "people"].dropna()
    table = places(programme).table
    listed = table.loc[table["listed"], "people"].astype(float)
    summed = listed.mean() * len(listed) if listed.notna().mean() >= NEARLY_ALL else None
    people = programme.settings[TOWN_PEOPLE] or (given.iloc[-1] if len(given) else summed)
    return float(people) if people else None


def _result(programme: Programme, rows: pd.DataFrame) -> SurveyResult:
    areas = int((rows["area"] != "").sum())
    figures: dict[Surveyed, Estimate] = {}
    assumed: set[Surveyed] = set()
    for measure in Surveyed:
        given = rows[rows[measure] >= 0 if measure.is_share else rows[measure] > 0]
        if given.empty:
            continue
        covered = _covered(programme, given) if areas else 1
        if measure is Surveyed.DOGS:
            stated = given[["dogs_low", "dogs_high"]].notna().to_numpy().all()
            figures[measure] = _size(given, covered)
        elif measure.is_share:
            stated = given[["margin", "counted"]].notna().any(axis=1).all()
            figures[measure] = _share(given, measure, covered)
        else:
            stated = np.True_
            figures[measure] = Estimate(_mean(given, measure, "km"), None, None)
        assumed |= set() if stated else {measure}
    sized = rows[rows["dogs"] > 0]
    pups, people = sized["counts_pups"].dropna(), rows["people"].iloc[0]
    return SurveyResult(
        first=rows["date"].min().date(),
        last=rows["last_date"].max().date(),
        figures=figures,
        assumed=frozenset(assumed),
        counts_pups=bool(pups.mean() > 0.5) if len(pups) else None,
        from_surgeries=bool(sized["from_surgeries"].any()),
        wider_limits=bool(rows["wider_limits"].any()),
        people=float(people) if people > 0 and not areas else None,
        areas=areas,
        covered=_covered(programme, sized if len(sized) else rows) if areas else 1,
    )


def _covered(programme: Programme, rows: pd.DataFrame) -> float | None:
    """By people, else by the list of areas, else all of it if they have nearly all the work."""
    named, everyone, done = places(programme), city_people(programme), register(programme)
    people = rows["people"].fillna(rows["area"].map(named.table["people"].astype(float)))
    listed = named.table.index[named.table["listed"]]
    if everyone and people.notna().all():
        return min(float(people.sum()) / everyone, 1) or None
    if rows["area"].isin(listed).all():
        return len(rows) / len(listed)
    if done is None:
        return None
    inside = named.of(done.entries["area"]).isin(rows["area"])
    surgeries = done.entries["surgeries"]
    return 1 if surgeries[inside].sum() > NEARLY_ALL * surgeries.sum() else None


def _size(rows: pd.DataFrame, covered: float | None) -> Estimate:
    dogs = rows["dogs"]
    low = rows["dogs_low"].where(rows["dogs_low"] > 0, dogs / SIZE_FACTOR)
    high = rows["dogs_high"].fillna(dogs * SIZE_FACTOR)
    sampling = Z95 * AREA_SIZES_DIFFER * np.sqrt((1 - (covered or 1)) / len(rows))
    below, above = np.exp(np.hypot(np.log([low.sum(), high.sum()] / dogs.sum()), sampling)).tolist()
    return Estimate(1, 1 / below, above).scaled(float(dogs.sum()) / (covered or 1))


def _share(rows: pd.DataFrame, measure: Surveyed, covered: float | None) -> Estimate:
    share, reach = _mean(rows, measure, "dogs", "people", "counted"), SHARE_MARGIN
    if rows["margin"].notna().all():
        margin = float(rows["margin"].mean())
        reach = _reach(max(share - margin, 0), min(share + margin, 1))
    elif (rows["counted"] > 0).all():
        among = rows["counted"].sum() / DESIGN_EFFECT / (1 + (measure is not Surveyed.STERILISED))
        reach = _reach(*wilson(share * among, among).limits or (0, 1))
    reach = np.hypot(reach, Z95 * AREAS_DIFFER * np.sqrt((1 - (covered or 0)) / len(rows)))
    angles = np.clip(np.arcsin(np.sqrt(share)) + np.array([-reach, reach]), 0, np.pi / 2)
    return Estimate(share, *(np.sin(angles) ** 2).tolist())


def _reach(low: float, high: float) -> float:
    return float(np.ptp(np.arcsin(np.sqrt([low, high]))) / 2)


def _mean(rows: pd.DataFrame, measure: Surveyed, *weights: str) -> float:
    """Weighted by the first of these that every row has."""
    weight = next((rows[name] for name in weights if (rows[name] > 0).all()), None)
    return float(np.average(rows[measure], weights=weight if len(rows) > 1 else None))

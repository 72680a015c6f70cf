"""Where each area stands now, what it needs, and where a plan takes it."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.areas.naming import Frame
from dogpop_core.analysis.areas.places import places
from dogpop_core.analysis.planning.forecast import effort_of, future_rates
from dogpop_core.analysis.planning.plan import Plan
from dogpop_core.analysis.population.baseline import Baseline, baseline
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.population.results import area_results
from dogpop_core.analysis.population.walks import walks
from dogpop_core.analysis.programme import Programme, once, recent
from dogpop_core.analysis.register import register
from dogpop_core.models.area_draws import AreaDraws
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.projection import project
from dogpop_core.settings.city import TARGET_SHARE


@dataclass(frozen=True)
class AreaNow:
    """The estimates are None where nothing gives them."""

    name: str
    adults: Estimate | None
    females_sterilised: Estimate | None
    spays_needed: Estimate | None
    """To reach the target share within twelve months."""
    has_boundary: bool
    last_counted: date | None
    """By a count of notches or a survey."""
    surgeries: float | None
    """All on file. None if the register does not name this kind of area."""
    worked_lately: bool | None
    """Whether carrying on sends the teams here. None if the register does not say."""
    other_names: tuple[str, ...]

    def as_json(self) -> dict[str, Any]:
        return {
            "area": self.name,
            "adults": self.adults,
            "females_sterilised": self.females_sterilised,
            "spays_needed": self.spays_needed,
            "has_boundary": self.has_boundary,
        }


@dataclass(frozen=True)
class AreaAhead:
    """Means over a plan's last year. They are None where nothing gives them."""

    name: str
    spays_per_month: float | None
    adults: Estimate | None
    females_sterilised: Estimate | None

    def as_json(self) -> dict[str, Any]:
        return {"area": self.name} | {n: v for n, v in vars(self).items() if n != "name"}


@once
def area_draws(programme: Programme) -> AreaDraws | None:
    """None if there is no size, or if nothing but their surgeries tells the areas apart."""
    start = baseline(programme)
    if start is None or start.parts is None or start.parts.division.records.by_work.all():
        return None
    return AreaDraws(start.parts.division, start.fit)


def frame(programme: Programme) -> Frame | None:
    """What the model's areas are, if it has any."""
    areas = sources(programme).areas
    return areas.naming.frame if areas else None


@once
def areas_now(programme: Programme) -> tuple[AreaNow, ...]:
    """Every area that any record names, in natural order."""
    named, start, draws = places(programme), baseline(programme), area_draws(programme)
    found: dict[str, tuple[Estimate | None, ...]] = {}
    reached: dict[str, bool] = {}
    if start and start.parts and draws:
        needed = draws.spays_needed(start.rates, programme.settings[TARGET_SHARE])
        found = _estimates(start, draws.now.adults, draws.now.share, needed)
        if draws.division.placed:
            reached = dict(zip(start.parts.names, draws.division.reached.tolist(), strict=True))
    counted, done = _last_counted(programme), _surgeries(programme)
    rows = []
    for name, boundary in named.table["boundary"].items():
        area = str(name)
        adults, share, spays = found.get(area, (None, None, None))
        surgeries = done.get(area, 0 if reached else None)
        last, lately = counted.get(area), reached.get(area)
        drawn, others = pd.notna(boundary), named.also_called(area)
        rows.append(AreaNow(area, adults, share, spays, drawn, last, surgeries, lately, others))
    return tuple(rows)


@recent(8)
def areas_ahead(programme: Programme, plan: Plan) -> tuple[AreaAhead, ...]:
    """For the same areas as `areas_now`."""
    start, draws, found = baseline(programme), area_draws(programme), {}
    if start and start.parts and draws:
        rates, effort = future_rates(start, plan), effort_of(programme, plan)
        dogs, spays = draws.ahead(rates, effort, plan.where, project(rates, start.state, effort))
        monthly = _adding_up(spays).round(6)
        estimates = _estimates(start, dogs.adults, dogs.share)
        for (name, (adults, share)), each in zip(estimates.items(), monthly.tolist(), strict=True):
            found[name] = AreaAhead(name, each, adults, share)
    names = map(str, places(programme).table.index)
    return tuple(found.get(name) or AreaAhead(name, None, None, None) for name in names)


def _estimates(
    start: Baseline, adults: Floats, *others: Floats
) -> dict[str, tuple[Estimate | None, ...]]:
    assert start.parts is not None
    found = np.quantile([adults, *others], [0.5, 0.025, 0.975], axis=-1)
    found[0, 0] = np.clip(_adding_up(adults), found[1, 0], found[2, 0])
    each = (tuple(Estimate(*e) for e in area) for area in found.transpose(2, 1, 0).tolist())
    return dict(zip(start.parts.names, each, strict=True))


def _adding_up(draws: Floats) -> Floats:
    """Medians do not add up, so each area's is scaled until they make the city's."""
    medians = np.median(draws, axis=1) + 1e-12
    return np.asarray(medians * np.median(draws.sum(axis=0)) / medians.sum(), float)


def _last_counted(programme: Programme) -> dict[str, date]:
    days = [(area, result.last) for area, result in area_results(programme)]
    if walked := walks(programme):
        rows = walked.rows[(walked.rows["classified"] > 0) & ~walked.rows["area_withheld"]]
        last = rows.groupby(places(programme).of(rows["area"]))["date"].max()
        days += zip(last.index, last.dt.date, strict=True)
    return dict(sorted(days))


def _surgeries(programme: Programme) -> dict[str, float]:
    if (done := register(programme)) is None:
        return {}
    sums = done.entries.groupby(places(programme).of(done.entries["area"]))["surgeries"].sum()
    return dict(zip(sums.index, sums.tolist(), strict=True))

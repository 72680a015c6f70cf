"""One city's books put through DogPop, and its answers set beside the truth."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from dogpop_core.analysis.areas.standing import areas_now
from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.planning.forecast import Measure, forecast
from dogpop_core.analysis.planning.plan import carry_on
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.rates import rates
from dogpop_core.models.estimate import Estimate
from dogpop_core.records.schema.tables import Records
from dogpop_core.simulate.run import Simulation


@dataclass(frozen=True)
class Answer:
    estimate: Estimate
    truth: float

    @property
    def error(self) -> float:
        return self.estimate.value / self.truth - 1

    @property
    def miss(self) -> float:
        return abs(self.estimate.value - self.truth)

    @property
    def holds(self) -> bool:
        return self.estimate.holds(self.truth)

    @property
    def width(self) -> float:
        """From the lower limit to the upper, as a share of the truth."""
        low, high = self.estimate.limits or (0, np.inf)
        return (high - low) / self.truth


@dataclass(frozen=True)
class AreaAnswers:
    adults: Answer
    share: Answer
    last_count: float | None
    """The share of females notched in its latest round, if it has a route."""
    by_people: float
    """The city's true adults shared out by people."""


@dataclass(frozen=True)
class Trial:
    seed: int
    years: int
    recaptures: bool
    """Whether there were enough to fit survival."""
    answers: dict[str, Answer]
    warned: bool
    """Whether DogPop said that the model and the street disagree."""
    areas: tuple[AreaAnswers, ...]


def trial(run: Simulation, books: Mapping[str, pd.DataFrame] | None = None) -> Trial:
    """With the city's whole books, unless others are given."""
    city = run.city
    programme = Programme("simulated", Records.of(books or run.books), simulated=True)
    vital, start = rates(programme), baseline(programme)
    if start is None:
        raise ValueError(f"City {city.seed} got no size from {city.years} years of books.")
    now, ahead = run.truth.iloc[12 * city.years - 1], run.yearly.iloc[-1]
    future = forecast(programme, replace(carry_on(programme), years=city.years_after))
    adults, females = (
        Estimate.from_draws(future.at_end(measure))
        for measure in (Measure.ADULTS, Measure.FEMALES_STERILISED)
    )
    answers = {
        "Adults now": Answer(start.adults, now["adults"]),
        "Adults in five years": Answer(adults, ahead["adults"]),
        "Females sterilised now": Answer(start.females_sterilised, now["females_sterilised"]),
        "Females sterilised in five years": Answer(females, ahead["females_sterilised"]),
    }
    if start.agreement:
        answers = {
            "Pregnancy rate": Answer(vital.pregnancy_rate.estimate, city.pregnancy_rate),
            "Survival": Answer(vital.survival.estimate, run.survival),
            "Survival, after the counts": Answer(start.refined[0].estimate, run.survival),
        } | answers
    fitted = vital.survival.origin is Origin.RECORDS
    warned = start.agreement is not None and not start.agreement.agrees
    return Trial(city.seed, city.years, fitted, answers, warned, tuple(_areas(run, programme)))


def _areas(run: Simulation, programme: Programme) -> Iterator[AreaAnswers]:
    if (listed := programme.records["areas"]).empty:
        return
    end, people = 12 * run.city.years - 1, listed.set_index("area")["people"]
    adults, shares = (run.by_area[name].iloc[end] for name in ("adults", "females_sterilised"))
    last = programme.records["street_counts"].groupby("area").last()
    females = last[["females_notched", "females_unnotched", "lactating"]].sum(axis=1)
    counted = (last["females_notched"] / females)[females > 0]
    for area in areas_now(programme):
        if area.adults and area.females_sterilised:
            yield AreaAnswers(
                Answer(area.adults, adults[area.name]),
                Answer(area.females_sterilised, shares[area.name]),
                counted.get(area.name),
                adults.sum() * people[area.name] / people.sum(),
            )

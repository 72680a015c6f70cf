"""One city's books put through DogPop, and its answers set beside the truth."""

from dataclasses import dataclass

import numpy as np

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.population.baseline import baseline
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.register import register
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.projection import Effort, project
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
    def holds(self) -> bool:
        return self.estimate.holds(self.truth)

    @property
    def width(self) -> float:
        """From the lower limit to the upper, as a share of the truth."""
        low, high = self.estimate.limits or (0, np.inf)
        return (high - low) / self.truth


@dataclass(frozen=True)
class Trial:
    seed: int
    years: int
    recaptures: bool
    """Whether there were enough to fit survival."""
    answers: dict[str, Answer]
    warned: bool
    """Whether DogPop said that the model and the street disagree."""


def trial(run: Simulation) -> Trial:
    city = run.city
    programme = Programme("simulated", Records.of(run.books), simulated=True)
    vital, start, book = rates(programme), baseline(programme), register(programme)
    if start is None or book is None or start.agreement is None:
        raise ValueError(f"City {city.seed} got no size from {city.years} years of books.")
    months = np.ones(12 * city.years_after)
    effort = Effort(
        book.recent_effort("female") * months, book.recent_effort("male") * months, 0 * months
    )
    future = project(start.rates, start.state, effort)
    now, ahead = run.truth.iloc[12 * city.years - 1], run.yearly.iloc[-1]
    answers = {
        "Pregnancy rate": Answer(vital.pregnancy_rate.estimate, city.pregnancy_rate),
        "Survival": Answer(vital.survival.estimate, run.survival),
        "Survival, after the counts": Answer(start.refined[0].estimate, run.survival),
        "Adults now": Answer(start.adults, now["adults"]),
        "Adults in five years": Answer(
            Estimate.from_draws(future.adults[:, -12:].mean(axis=1)), ahead["adults"]
        ),
        "Females sterilised now": Answer(start.females_sterilised, now["females_sterilised"]),
        "Females sterilised in five years": Answer(
            Estimate.from_draws(future.females_sterilised[:, -12:].mean(axis=1)),
            ahead["females_sterilised"],
        ),
    }
    fitted = vital.survival.origin is Origin.RECORDS
    return Trial(city.seed, city.years, fitted, answers, not start.agreement.agrees)

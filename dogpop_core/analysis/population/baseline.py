"""The city as it is now: the draws, run through the recorded past, that every plan starts from."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from enum import Enum, auto
from typing import Any

import pandas as pd

from dogpop_core.analysis.assumptions import Assumption, Basis, Origin, assumed, measured
from dogpop_core.analysis.population.agreement import LEAST_RESIDUAL, Agreement, Compared, agreement
from dogpop_core.analysis.population.counted import Parts
from dogpop_core.analysis.population.evidence import Fitted, Sources, fitted, sources
from dogpop_core.analysis.population.recorded_work import female_share
from dogpop_core.analysis.population.results import SurveyResult
from dogpop_core.analysis.population.sizes import SurveySize
from dogpop_core.analysis.population.walks import walks
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.register import register
from dogpop_core.models.city_state import FEMALE, CityRates, State
from dogpop_core.models.effort import Allocation
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.futures import Where, allocations, future_rates
from dogpop_core.models.projection import Trajectory
from dogpop_core.models.street_evidence import FEMALES
from dogpop_core.models.street_fit import StreetFit
from dogpop_core.models.survey_evidence import NOTCHED_SHARES, Ages, Surveyed
from dogpop_core.settings import city
from dogpop_core.settings.definition import Number
from dogpop_core.settings.jaipur import LAST_LITTER_AGE, SURVIVAL

TOO_WIDE = 3
"""A size whose upper limit is over this many times its lower is only rough."""
_ORIGINS = {Basis.SETTINGS: Origin.USER, Basis.PEOPLE: Origin.PUBLISHED}


class SizeObstacle(Enum):
    UNREAD_ROWS = auto()
    NO_NOTCHES = auto()
    NO_COUNTS = auto()
    NO_COUNTS_OR_REGISTER = auto()
    NO_REGISTER = auto()
    FEW_NOTCHED = auto()


@dataclass(frozen=True, eq=False)
class Baseline:
    as_of: date
    dated: bool
    """False if no record has a date, when `as_of` only labels the forecast's years."""
    months: pd.PeriodIndex
    """From January of the first record's year to the month of `as_of`."""
    fit: StreetFit
    parts: Parts | None
    """None where the records tell no areas apart."""
    rates: CityRates
    where: Mapping[Where, Allocation]
    adults: Estimate
    females_sterilised: Estimate
    origin: Origin
    adults_by_records: Estimate | None
    """What the records alone give, if the user has set the size."""
    assumptions: tuple[Assumption, ...]
    """What went into the fit."""
    refined: tuple[Assumption, ...]
    """Those of them on which the street counts bear, as they came out."""
    surveys: tuple[SurveySize, ...]
    """Those that bear on the size."""
    results_as_adults: tuple[tuple[date, Estimate], ...]
    """The survey results' sizes, less the young dogs that the model takes them to include."""
    agreement: Agreement | None

    @property
    def past(self) -> Trajectory:
        """In months that are not on file, its surgeries are each draw's guess."""
        return self.fit.past

    @property
    def state(self) -> State:
        return self.past.end

    @property
    def is_uneven(self) -> bool:
        """Whether the areas are worked so differently that it matters where the teams go."""
        return len(self.state.capacity) > 1

    @property
    def is_rough(self) -> bool:
        low, high = self.adults.limits or (0, math.inf)
        return high > TOO_WIDE * low

    @property
    def notches_seen(self) -> bool:
        counts, surveys = self.fit.evidence.counts, self.fit.evidence.surveys
        return bool((counts and counts.among.any()) or surveys.of(*NOTCHED_SHARES))

    @property
    def count_unlike_city(self) -> Compared | None:
        """The latest count of females, if its share is not that of the city now."""
        last = self.agreement.rounds[-1] if self.agreement and self.agreement.rounds else None
        gap = last.counted - self.females_sterilised.value if last and last.kind == FEMALES else 0
        return last if abs(gap) >= LEAST_RESIDUAL else None

    def as_json(self) -> dict[str, Any]:
        return {
            "as_of": self.as_of if self.dated else None,
            "adults": self.adults,
            "females_sterilised": self.females_sterilised if self.females_sterilised.high else None,
            "origin": self.origin.value,
            "fit": self.agreement.as_json() if self.agreement else None,
        }


@once
def from_records(programme: Programme) -> Fitted | None:
    """The fit that the records give by themselves, whatever size the user has set."""
    return fitted(sources(programme))


@once
def baseline(programme: Programme) -> Baseline | None:
    """None if nothing gives a size, and then `size_obstacle` says why."""
    given, used = programme.settings[city.ADULTS], sources(programme)
    found = fitted(used, (len(used.months), given)) if given else from_records(programme)
    if found is None:
        return None
    fit = found.city
    ahead = future_rates(fit, assumed(city.UNCATCHABLE, programme.settings).estimate)
    adults = Estimate(given, given, given) if given else fit.adults
    basis = Basis.SETTINGS if given or not used.basis else used.basis
    origin = _ORIGINS.get(basis, Origin.RECORDS)
    size = measured(city.ADULTS, adults, basis, origin)
    comparable = used.citywide and used.basis not in (Basis.CENSUS_SIZE, Basis.PEOPLE)
    own = from_records(programme) if given and comparable else None
    return Baseline(
        as_of=used.as_of,
        dated=programme.now is not None,
        months=used.months,
        fit=fit,
        parts=found.parts,
        rates=ahead,
        where=allocations(fit, ahead.uncatchable),
        adults=adults,
        females_sterilised=Estimate.from_draws(fit.past.females_sterilised[:, -1]),
        origin=origin,
        adults_by_records=own.city.adults if own else None,
        assumptions=(size, *_assumptions(programme, fit)),
        refined=_refined(fit) if used.counts or used.size_from_shares else (),
        surveys=() if given else used.surveys,
        results_as_adults=() if given else tuple(_as_adults(used, fit)),
        agreement=agreement(programme, fit),
    )


def last_count(programme: Programme) -> tuple[date, Surveyed, float] | None:
    """The latest notched share that street counts or a survey saw, for females if it was given."""
    start = baseline(programme)
    rounds = start.agreement.rounds if start and start.agreement else ()
    seen = [(each.date, NOTCHED_SHARES[each.kind], each.counted) for each in rounds]
    for result in sources(programme).results:
        told = [
            each for each in (Surveyed.FEMALES_STERILISED, result.notched) if each in result.figures
        ]
        seen += [(result.first, each, result.figures[each].value) for each in told[:1] if each]
    return max(seen, key=lambda each: each[0], default=None)


def size_obstacle(programme: Programme) -> SizeObstacle:
    """Why there is no baseline."""
    walked, done = walks(programme), register(programme)
    unread = walked and walked.unread.rounds
    if done and (unread or done.complete.empty):
        return SizeObstacle.UNREAD_ROWS
    if walked is None:
        return SizeObstacle.NO_COUNTS if done else SizeObstacle.NO_COUNTS_OR_REGISTER
    if not (unread or sources(programme).notches_counted):
        return SizeObstacle.NO_NOTCHES
    return SizeObstacle.FEW_NOTCHED if done else SizeObstacle.NO_REGISTER


def _as_adults(used: Sources, fit: StreetFit) -> Iterator[tuple[date, Estimate]]:
    for figure, result in used.figures.items():
        if figure.measure is Surveyed.DOGS and isinstance(result, SurveyResult):
            adults = fit.expects(replace(figure, ages=Ages.ADULTS)).value
            yield result.middle, figure.found.scaled(adults / fit.expects(figure).value)


def _assumptions(programme: Programme, fit: StreetFit) -> tuple[Assumption, ...]:
    settings, used = programme.settings, sources(programme)
    start = assumed(city.STERILISED_AT_START, settings)
    named: tuple[Number[Any], ...] = (
        *([city.PEOPLE_PER_DOG] if used.size_from_people and not fit.evidence.given else []),
        *([city.JUVENILES_COUNTED] if used.counts or used.results else []),
        city.CITY_GROWTH,
        city.ARRIVALS,
        *([city.MOVING] if used.areas else []),
        city.PUP_CEILING,
        city.FIRST_LITTER_MONTHS,
        LAST_LITTER_AGE,
        city.UNCATCHABLE,
        city.MONTHLY_REACH,
        city.SPAY_SURVIVAL_GAIN,
        *([city.IMMUNITY_YEARS] if math.isfinite(settings[city.IMMUNITY_YEARS]) else []),
    )
    return (
        *rates(programme).assumptions,
        *([female_share(programme)] if used.work.unsexed.any() else []),
        replace(start, estimate=fit.evidence.history.priors.sterilised_at_start),
        *(assumed(setting, settings) for setting in named),
    )


def _refined(fit: StreetFit) -> tuple[Assumption, ...]:
    history = fit.evidence.history
    found = history.rates(fit.standardised)
    draws = (
        (SURVIVAL, found.survival ** (1 - found.spay_survival_gain)),
        (city.STERILISED_AT_START, history.sterilised_at_start(fit.standardised)[FEMALE]),
        (city.CITY_GROWTH, found.growth),
        (city.ARRIVALS, found.arrivals),
        (city.PUP_CEILING, found.pup_ceiling),
    )
    basis = Basis.REFINED_BY_COUNTS
    return tuple(measured(name, Estimate.from_draws(values), basis) for name, values in draws)

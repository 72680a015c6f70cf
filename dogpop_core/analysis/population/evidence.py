"""A programme's records and settings in the form that the street fit takes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd

from dogpop_core.analysis.areas.by_area import ByArea, by_area
from dogpop_core.analysis.areas.naming import Frame
from dogpop_core.analysis.assumptions import Basis, assumed
from dogpop_core.analysis.population.counted import Parts, counted, months_into
from dogpop_core.analysis.population.fit_cache import cached_fit
from dogpop_core.analysis.population.recorded_work import female_share, recorded_work
from dogpop_core.analysis.population.results import SurveyResult, city_people, survey_results
from dogpop_core.analysis.population.sizes import SurveySize, survey_sizes
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.rates import rates
from dogpop_core.models.division import Division
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.recorded_past import CityPriors, RecordedPast
from dogpop_core.models.street_evidence import StreetCounts
from dogpop_core.models.street_fit import Evidence, StreetFit
from dogpop_core.models.survey_evidence import (
    NOTCHED_SHARES,
    Ages,
    Figure,
    Surveyed,
    SurveyEvidence,
)
from dogpop_core.models.work import Work
from dogpop_core.settings import city
from dogpop_core.settings.definition import Number
from dogpop_core.settings.jaipur import LACTATION_DAYS, LAST_LITTER_AGE

FEWEST_NOTCHED = 5
"""Fewer notched dogs seen than this put no upper limit on the size."""
LEAST_NOTCHED_SHARE, FEWEST_ALIVE = 0.08, 50
"""A survey's share gives no size below this, or with fewer of the register's dogs alive."""
WIDENING_PRIOR = Estimate(1.4, 1.02, 2.6)
"""The dogs inside a city's new limits over those inside the old, if its people are not known."""

_AGES = {True: Ages.WITH_PUPS, False: Ages.GROWN, None: Ages.NOT_STATED}


@dataclass(frozen=True, eq=False)
class Sources:
    """What can give a programme a size."""

    programme: Programme
    uncut: Programme
    """The one whose work is taken. It differs only in a back-test."""
    as_of: date
    months: pd.PeriodIndex
    work: Work
    female_share: Estimate
    results: tuple[SurveyResult, ...]
    widenings: tuple[tuple[float, Estimate], ...] = ()

    def until(self, last: date) -> "Sources":
        """With all the same work, and only what had been counted or measured by this day."""
        earlier = replace(self.programme, records=self.programme.records.until(last))
        work = replace(self.work, foreseen=max(math.ceil(self.time(last)), 1))
        as_of, results = earlier.now or last, survey_results(earlier)
        return replace(self, programme=earlier, as_of=as_of, work=work, results=results)

    def time(self, day: date) -> float:
        return float(months_into(self.months, pd.Series([day]))[0])

    @cached_property
    def counts(self) -> StreetCounts | None:
        """By round, for the city as one."""
        return counted(self.programme, self.months)

    @cached_property
    def areas(self) -> ByArea | None:
        return by_area(self.uncut, self.programme, self.months, self.work)

    @property
    def notches_counted(self) -> bool:
        return bool(self.counts and self.counts.among.any())

    def notched_alive(self, times: Floats) -> Floats:
        """The dogs released before each time, thinned by adult survival."""
        work, survival = self.work, rates(self.programme).survival.estimate.value
        since = times[:, None] - np.arange(len(work.known)) - 0.5
        usual = work.usual(work.released.sum(axis=1)).sum(axis=1)
        released = np.where(work.known | work.before, work.released.sum(axis=(1, 2)), usual)
        alive: Floats = ((since > 0) * survival ** (np.maximum(since, 0) / 12)) @ released
        return alive

    @cached_property
    def size_from_counts(self) -> float | None:
        """A rough size: notched dogs still alive over the share seen, pooled over the rounds."""
        if (counts := self.counts) is None:
            return None
        alive = self.notched_alive(counts.times)
        notched = counts.notched[alive > 0].sum()
        if notched < FEWEST_NOTCHED:
            return None
        # Notches from before the register make that too small, and routes show few of the dogs.
        return float(max(alive @ counts.among.sum(axis=1) / notched, 4 * counts.fewest.max()))

    @cached_property
    def size_from_shares(self) -> float | None:
        """The same from the latest survey result that can give one."""
        for result in reversed(self.results):
            share = result.figures[result.notched].value if result.notched else 0
            (alive,) = self.notched_alive(np.array([self.time(result.last)]))
            if share >= LEAST_NOTCHED_SHARE and alive >= FEWEST_ALIVE:
                return float(alive / share)
        return None

    @property
    def size_from_notches(self) -> float | None:
        return self.size_from_counts or self.size_from_shares

    @cached_property
    def _citywide_results(self) -> tuple[SurveyResult, ...]:
        return tuple(r for r in self.results if r.dogs and r.covered and not r.from_surgeries)

    @cached_property
    def surveys(self) -> tuple[SurveySize, ...]:
        """The best kind of fieldwork. Only the city's roaming dogs can join other evidence."""
        surveys = tuple(each for each in survey_sizes(self.programme) if each.adults.value > 0)
        citywide = tuple(survey for survey in surveys if survey.scaled and survey.roaming)
        if citywide or self.size_from_notches or self._citywide_results:
            return citywide
        # Rounds that were not scaled may cover different areas, so only the latest stands.
        return (tuple(survey for survey in surveys if survey.scaled) or surveys)[-1:]

    @cached_property
    def sized_results(self) -> tuple[SurveyResult, ...]:
        """Those whose dogs are used. A derived size, or part of the city's, is a last resort."""
        if self.size_from_notches or self.surveys or self._citywide_results:
            return self._citywide_results
        partial = () if city_people(self.programme) else self.results
        usable = [r for r in self.results if r.dogs and r.covered] or [r for r in partial if r.dogs]
        return tuple(usable[-1:])

    @cached_property
    def size_from_people(self) -> Estimate | None:
        """Only where nothing else gives a size."""
        people = city_people(self.programme)
        if not people or self.size_from_notches or self.surveys or self.sized_results:
            return None
        ratio = assumed(city.PEOPLE_PER_DOG, self.programme.settings).estimate
        fewest, most = ratio.limits or (1, 1)
        return Estimate(people / ratio.value, people / most, people / fewest)

    @property
    def basis(self) -> Basis | None:
        if self.size_from_counts:
            return Basis.COUNTS_AND_SURVEYS if self.surveys or self.results else Basis.STREET_COUNTS
        if self.size_from_shares or self.sized_results:
            return Basis.SURVEY_RESULTS
        if self.surveys:
            return Basis.MARK_RESIGHT_SIZE if self.surveys[-1].roaming else Basis.CENSUS_SIZE
        return Basis.PEOPLE if self.size_from_people else None

    @property
    def citywide(self) -> bool:
        return all(s.scaled for s in self.surveys) and all(r.covered for r in self.sized_results)

    @cached_property
    def figures(self) -> dict[Figure, SurveyResult | SurveySize | None]:
        """Each figure that the fit takes, with the survey that it comes from."""
        found: dict[Figure, SurveyResult | SurveySize | None] = {}
        for survey in self.surveys:
            time = self.time(survey.date or self.as_of)
            told = {Surveyed.DOGS: survey.adults, Surveyed.STERILISED: survey.notched_share}
            found |= {Figure(m, e, time, time, Ages.ADULTS): survey for m, e in told.items() if e}
        for result in self.results:
            found |= dict.fromkeys(self._figures_of(result), result)
        if borrowed := self.size_from_people:
            now = self.time(self.as_of)
            found[Figure(Surveyed.DOGS, borrowed, now, now, Ages.NOT_STATED)] = None
        return found

    def _figures_of(self, result: SurveyResult) -> Iterator[Figure]:
        span = self.time(result.first), self.time(result.last)
        for measure, found in result.figures.items():
            if measure is not Surveyed.DOGS:
                yield Figure(measure, found, *span)
            elif result in self.sized_results:
                yield Figure(measure, found, *span, _AGES[result.counts_pups])


@once
def sources(programme: Programme) -> Sources:
    # Undated records need a year for the forecast's labels. No figure depends on which it is.
    as_of = programme.now or date(date.today().year - 1, 12, 31)
    first_year = (programme.records.first_date or as_of).year
    months = pd.period_range(f"{first_year}-01", f"{as_of:%Y-%m}", freq="M")
    work, results = recorded_work(programme, months), survey_results(programme)
    found = Sources(
        programme, programme, as_of, months, work, female_share(programme).estimate, results
    )
    widenings = (
        (found.time(later.first), _widening(earlier, later))
        for earlier, later in pairwise((None, *results))
        if later and later.wider_limits
    )
    return replace(found, widenings=tuple(widenings))


@dataclass(frozen=True, eq=False)
class Fitted:
    city: StreetFit
    parts: Parts | None


def fitted(found: Sources, given: tuple[float, float] | None = None) -> Fitted | None:
    """None if nothing gives a size. `given` is a time, and the adults that there were then."""
    if (whole := evidence(found, given)) is None:
        return None
    if (areas := found.areas) is None:
        return Fitted(cached_fit(whole, found.programme.cache), None)
    division = Division(areas.records, whole.history, areas.naming.frame is Frame.ROUTES)
    parts = Parts(areas.naming.names, areas.places, division)
    history = replace(whole.history, strata=division.strata)
    counts, surveys = (
        counted(found.programme, found.months, parts),
        replace(whole.surveys, history=history),
    )
    by_stratum = Evidence(history, counts, surveys, given)
    return Fitted(cached_fit(by_stratum, found.programme.cache), parts)


def evidence(found: Sources, given: tuple[float, float] | None = None) -> Evidence | None:
    """For the city as one stratum."""
    figures = list(found.figures)
    if given:
        # Beside the user's size, a survey that is not of the city's roaming dogs tells nothing.
        local = [s for s in found.surveys if not (s.scaled and s.roaming)]
        figures = [
            figure
            for figure, survey in found.figures.items()
            if figure.measure is not Surveyed.DOGS and survey not in local
        ]
    sizes = [figure.found.value for figure in figures if figure.measure is Surveyed.DOGS]
    size = given[1] if given else found.size_from_counts or next(reversed(sizes), None)
    if (size := size or found.size_from_shares) is None:
        return None
    notches_seen = found.notches_counted or any(f.measure in NOTCHED_SHARES for f in figures)
    history = RecordedPast(_priors(found, size, notches_seen), found.work)
    doubted = bool(given or found.size_from_notches)
    return Evidence(history, found.counts, SurveyEvidence(figures, history, doubted), given)


def _widening(earlier: SurveyResult | None, later: SurveyResult) -> Estimate:
    """The dogs rise about as the people do."""
    if not (earlier and earlier.people and later.people and later.people > earlier.people):
        return WIDENING_PRIOR
    added = later.people / earlier.people - 1
    return Estimate(1 + added, 1 + added / 3, 1 + added * 2)


def _priors(found: Sources, size: float, notches_seen: bool) -> CityPriors:
    vital, settings = rates(found.programme), found.programme.settings

    def believed(setting: Number[float]) -> Estimate:
        return assumed(setting, settings).estimate

    known_start = notches_seen or settings.is_set(city.STERILISED_AT_START)
    return CityPriors(
        rough_size=size,
        pregnancy_rate=vital.pregnancy_rate.estimate,
        litter_size=vital.litter_size.estimate,
        season=vital.whelping_by_month,
        spayed_survival=vital.survival.estimate,
        pup_ceiling=believed(city.PUP_CEILING),
        growth=believed(city.CITY_GROWTH),
        arrivals=believed(city.ARRIVALS),
        sterilised_at_start=believed(city.STERILISED_AT_START)
        if known_start
        else Estimate(0, 0, 0),
        juveniles_counted=believed(city.JUVENILES_COUNTED),
        moving=believed(city.MOVING),
        female_share=found.female_share,
        widenings=found.widenings,
        spay_survival_gain=settings[city.SPAY_SURVIVAL_GAIN],
        immunity_years=believed(city.IMMUNITY_YEARS),
        monthly_reach=settings[city.MONTHLY_REACH],
        lactation_days=settings[LACTATION_DAYS],
        first_litter_months=round(settings[city.FIRST_LITTER_MONTHS]),
        last_litter_age=round(settings[LAST_LITTER_AGE]),
    )

"""Refit on what was counted up to an earlier date, and set that against all that came later."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.population.agreement import Compared, compared
from dogpop_core.analysis.population.counted import counted
from dogpop_core.analysis.population.evidence import Sources, fitted, sources
from dogpop_core.analysis.population.results import SurveyResult
from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.street_fit import SEED, StreetFit
from dogpop_core.models.survey_evidence import NOTCHED_SHARES, Surveyed, SurveyEvidence
from dogpop_core.settings.city import ADULTS

MOST_MISSED = 0.25
"""The share of later figures that may fall outside their ranges before the forecast has failed."""
MOST_OFF = 0.12
"""A forecast that ends this far from the counted share has failed, however wide its range."""
FEWEST_DOGS = 10
"""A round with fewer dogs of a kind gives no share for it."""


@dataclass(frozen=True)
class Later:
    """One thing that was counted, beside the forecast of that count."""

    date: date
    measure: Surveyed
    counted: float
    forecast: Estimate
    on_routes: bool
    """True for a round of street counts, whose dogs are those seen, and false for a survey."""
    naive: float | None = None
    """The last such count before the forecast, carried on."""

    def off(self, guess: float) -> float:
        """In points for a share, and as a part of the count for dogs."""
        return abs(guess - self.counted) / (1 if self.measure.is_share else max(self.counted, 1))

    def as_json(self) -> dict[str, Any]:
        return {
            "date": self.date,
            "measure": self.measure.value,
            "counted": self.counted,
            "forecast": self.forecast,
            "naive": self.naive,
            "source": "street_counts" if self.on_routes else "survey",
        }


@dataclass(frozen=True, eq=False)
class Backtest:
    until: date
    months: pd.PeriodIndex
    fit: StreetFit
    """Fitted to the earlier records, and run on through the surgeries that were done since."""
    rounds: tuple[Compared, ...]
    """The later rounds. Each range is for a count, so it takes in chance and scatter."""
    earlier: tuple[Later, ...]
    later: tuple[Later, ...]

    @property
    def adults(self) -> Estimate:
        """What the earlier fit expects now."""
        return self.fit.adults

    @property
    def judged(self) -> list[Later]:
        """One share from each round, and every figure from a survey."""
        leading = {(each.date, NOTCHED_SHARES[each.kind]) for each in self.rounds}
        return [n for n in self.later if not n.on_routes or (n.date, n.measure) in leading]

    @property
    def failed_on(self) -> Later | None:
        """The figure that shows the forecast to have failed, if it did."""
        judged = self.judged
        chance = {each.date for each in self.rounds if not each.beyond_chance}
        for last in [each for each in judged if each.measure.is_share][-1:]:
            if last.off(last.forecast.value) > MOST_OFF and last.date not in chance:
                return last
        missed = [each for each in judged if not each.forecast.holds(each.counted)]
        return missed[-1] if len(missed) > MOST_MISSED * len(judged) else None

    @property
    def held(self) -> bool:
        return self.failed_on is None

    def mean_errors(self, *, shares: bool) -> tuple[float, float] | None:
        """Of the forecast and of the last count carried on, in the shares or in the dogs."""
        scored = self.judged if shares else self.later
        errors = [
            (each.off(each.forecast.value), each.off(each.naive))
            for each in scored
            if each.naive is not None and each.measure.is_share == shares
        ]
        own, naive = np.mean(errors, axis=0).tolist() if errors else (0, 0)
        return (own, naive) if errors else None

    def as_json(self) -> dict[str, Any]:
        rounds = [each.as_json() for each in self.rounds]
        return {"until": self.until, "held": self.held, "adults": self.adults, "rounds": rounds}


@once
def cut_offs(programme: Programme) -> tuple[date, ...]:
    """The ends of the months after which there is a count to forecast, and one to do it from."""
    shown, used = street(programme), sources(programme)
    spans = [(r.first, r.last) for r in used.results if r.notched or r.dogs]
    if shown and used.size_from_counts:
        first_work = used.months[used.work.known][0].start_time.date()
        spans += [(t.first, t.last) for t in shown.rounds if t.sterilised and t.last >= first_work]
    ends = {(pd.Timestamp(last) + pd.offsets.MonthEnd(0)).date() for _, last in spans}
    return tuple(sorted(end for end in ends if end < max(spans)[0]))


def usual_cut_off(programme: Programme) -> date | None:
    """The one that holds back about a third of the rounds."""
    choices = cut_offs(programme)
    return choices[-max(round((len(choices) + 1) / 3), 1)] if choices else None


def backtest(programme: Programme, until: date | None = None) -> Backtest | None:
    """None if the earlier records give no size, or nothing was counted after them."""
    until = until or usual_cut_off(programme)
    return _remembered(programme)(until) if until else None


def left_out(programme: Programme, until: date) -> Backtest | None:
    """The same for records that were cut at `until`, when a size that is set means at that time."""
    return _backtest(programme, until, programme.settings[ADULTS])


@once
def _remembered(programme: Programme) -> Callable[[date], Backtest | None]:
    return cache(partial(_backtest, programme))


def _backtest(programme: Programme, until: date, adults: float | None = None) -> Backtest | None:
    now = sources(programme)
    then = now.until(until)
    times = [*(now.counts.times if now.counts else ()), *(f.begins for f in now.figures)]
    if not then.programme.now or max(times, default=0) <= now.time(until):
        return None
    given = (np.ceil(then.time(then.as_of)), adults) if adults else None
    if (earlier := fitted(then, given)) is None:
        return None
    fit = earlier.city
    rounds: tuple[Compared, ...] = ()
    scored = list(_of_surveys(now, fit, until))
    if now.counts and (counts := counted(programme, now.months, earlier.parts)):
        shares, ratios = fit.would_count(counts), fit.would_see(counts, now.time(until))
        rounds = tuple(c for c in compared(programme, now.counts, shares) if c.date > until)
        scored += _of_rounds(now, shares, ratios, until)
    scored.sort(key=lambda each: (each.date, list(Surveyed).index(each.measure)))
    before = tuple(each for each in scored if each.date <= until)
    after = tuple(replace(each, naive=_naive(each, before)) for each in scored[len(before) :])
    return Backtest(until, now.months, fit, rounds, before, after) if after else None


def _of_surveys(now: Sources, fit: StreetFit, until: date) -> Iterator[Later]:
    cut = now.time(until)
    taken = {
        figure: survey
        for figure, survey in now.figures.items()
        if survey and (figure.ends <= cut or figure.begins > cut)
    }
    surveys = SurveyEvidence(list(taken), fit.evidence.history, doubted=False)
    found = surveys.would_find(fit.surveyed(surveys), cut, np.random.default_rng(SEED + 5))
    for (figure, survey), draws in zip(taken.items(), found, strict=True):
        day, scale = survey.first if isinstance(survey, SurveyResult) else survey.date, 1.0
        if not (isinstance(survey, SurveyResult) or figure.measure.is_share):
            scale /= survey.adult_share or 1
        if day and figure.measure in (Surveyed.DOGS, *NOTCHED_SHARES):
            value, forecast = figure.found.value * scale, Estimate.from_draws(draws * scale)
            yield Later(day, figure.measure, value, forecast, on_routes=False)


def _of_rounds(now: Sources, shares: Floats, ratios: Floats, until: date) -> Iterator[Later]:
    counts, shown = now.counts, street(now.programme)
    if counts is None or shown is None:
        return
    for number, tally in enumerate(shown.rounds):
        notched, among = counts.notched[number], counts.among[number]
        draws = [*shares[number, :-1], among @ shares[number] / max(among.sum(), 1)]
        kinds = zip([*notched[:-1], notched.sum()], [*among[:-1], among.sum()], strict=True)
        for measure, (some, dogs), found in zip(NOTCHED_SHARES, kinds, draws, strict=True):
            if dogs >= FEWEST_DOGS:
                yield Later(tally.first, measure, some / dogs, Estimate.from_draws(found), True)
        if not np.isnan(ratios[number, 0] * counts.trend.index[number]):
            seen, index = float(counts.trend.dogs[number]), counts.trend.index
            last = np.flatnonzero((counts.times <= now.time(until)) & ~np.isnan(ratios[:, 0]))[-1]
            forecast = Estimate.from_draws(seen * ratios[number])
            naive = float(seen * index[last] / index[number])
            yield Later(tally.first, Surveyed.DOGS, seen, forecast, True, naive)


def _naive(later: Later, earlier: tuple[Later, ...]) -> float | None:
    """The same measure from the same source, else from the other, else the share of all dogs."""
    if later.on_routes and later.measure is Surveyed.DOGS:
        return later.naive
    same = [each for each in earlier if each.measure is later.measure]
    alike = [each for each in same if each.on_routes == later.on_routes]
    if later.measure.is_share:
        alike = alike or same or [each for each in earlier if each.measure is Surveyed.STERILISED]
    return alike[-1].counted if alike else None

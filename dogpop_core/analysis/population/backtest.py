"""Refit on the records up to an earlier date, and set that forecast against the later counts."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cache, partial
from typing import Any

import pandas as pd

from dogpop_core.analysis.population.agreement import Compared, compared
from dogpop_core.analysis.population.baseline import from_records
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.street_fit import StreetFit

MOST_MISSED = 0.25
"""The share of later rounds that may fall outside their ranges before the forecast has failed."""
MOST_OFF = 0.12
"""A forecast that ends this far from the counted share has failed, however wide its range."""


@dataclass(frozen=True, eq=False)
class Backtest:
    until: date
    months: pd.PeriodIndex
    fit: StreetFit
    """The earlier fit, run on to now through the surgeries that were done since."""
    rounds: tuple[Compared, ...]
    """The later rounds. Each range is for a count, so it takes in chance and scatter."""
    adults: Estimate
    """What the earlier fit expects now."""
    failed_on: Compared | None
    """The round that shows the forecast to have failed, if it did."""

    @property
    def held(self) -> bool:
        return self.failed_on is None

    def as_json(self) -> dict[str, Any]:
        rounds = [each.as_json() for each in self.rounds]
        return {"until": self.until, "held": self.held, "adults": self.adults, "rounds": rounds}


@once
def cut_offs(programme: Programme) -> tuple[date, ...]:
    """The ends of the months after which there are rounds to forecast, and a size to do it from."""
    shown, used = street(programme), sources(programme)
    if shown is None or used.size_from_counts is None:
        return ()
    first_work = used.months[used.work.known][0].start_time.date()
    counted = [tally for tally in shown.rounds if tally.sterilised]
    ends = {(pd.Timestamp(tally.last) + pd.offsets.MonthEnd(0)).date() for tally in counted}
    return tuple(sorted(end for end in ends if first_work < end < counted[-1].first))


def usual_cut_off(programme: Programme) -> date | None:
    """The one that holds back about a third of the rounds."""
    choices = cut_offs(programme)
    return choices[-max(round((len(choices) + 1) / 3), 1)] if choices else None


def backtest(programme: Programme, until: date | None = None) -> Backtest | None:
    """None if the earlier records give no size, or no round was counted after them."""
    until = until or usual_cut_off(programme)
    return _remembered(programme)(until) if until else None


@once
def _remembered(programme: Programme) -> Callable[[date], Backtest | None]:
    return cache(partial(_backtest, programme))


def _backtest(programme: Programme, until: date) -> Backtest | None:
    now = sources(programme)
    earlier = Programme(programme.name, programme.records.until(until), programme.settings)
    then = from_records(earlier) if now.counts and earlier.now else None
    if then is None or now.counts is None:
        return None
    fit = then.carried_on(now.work)
    shares = fit.would_count(now.counts)
    rounds = tuple(each for each in compared(programme, now.counts, shares) if each.date > until)
    if not rounds:
        return None
    missed = [each for each in rounds if not each.model.holds(each.counted)]
    failed_on = missed[-1] if len(missed) > MOST_MISSED * len(rounds) else None
    if rounds[-1].beyond_chance and abs(rounds[-1].residual) > MOST_OFF:
        failed_on = rounds[-1]
    return Backtest(until, now.months, fit, rounds, fit.adults, failed_on)

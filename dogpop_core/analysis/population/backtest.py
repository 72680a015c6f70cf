"""Refit on the records up to an earlier date, and set that forecast against the later counts."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.findings import Finding, Tone, note, warning
from dogpop_core.analysis.population.agreement import KINDS, Compared, compared
from dogpop_core.analysis.population.baseline import baseline, from_records
from dogpop_core.analysis.population.evidence import sources
from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.programme import Programme, once
from dogpop_core.analysis.wording import Words
from dogpop_core.models.estimate import Estimate
from dogpop_core.models.street_fit import StreetFit
from dogpop_core.presentation.rates import rate_notes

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
    held: bool
    findings: tuple[Finding, ...]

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
    if until is None:
        return None
    done = _done(programme)
    if until not in done:
        done[until] = _backtest(programme, until)
    return done[until]


@once
def cautions(programme: Programme) -> list[Finding]:
    """What no reader of a forecast should miss: the doubts in a paragraph, and what is borrowed."""
    said = " ".join(doubt.text for doubt in doubts(programme))
    return [*([warning(said)] if said else []), *rate_notes(programme)]


@once
def doubts(programme: Programme) -> tuple[Finding, ...]:
    """Every warning about the size, and about forecasts made from it."""
    start = baseline(programme)
    found = [f for part in (start, start and backtest(programme)) if part for f in part.findings]
    return tuple(finding for finding in found if finding.tone is Tone.CAUTION)


@once
def _done(programme: Programme) -> dict[date, Backtest | None]:
    return {}


def _backtest(programme: Programme, until: date) -> Backtest | None:
    now, words = sources(programme), programme.words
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
    last = rounds[-1]
    far_off = last.beyond_chance and abs(last.miss) > MOST_OFF
    held = len(missed) <= MOST_MISSED * len(rounds) and not far_off
    if held:
        findings: tuple[Finding, ...] = (Finding(_verdict(until, rounds, missed, words)),)
    else:
        overall = [note(_verdict(until, rounds, missed, words))] * (len(rounds) > 1)
        findings = (*_failure(until, last if far_off else missed[-1], words), *overall)
    return Backtest(until, now.months, fit, rounds, fit.adults, held, findings)


def _failure(until: date, worst: Compared, words: Words) -> tuple[Finding, ...]:
    off = words.count(round(100 * abs(worst.miss)), "point")
    return (
        warning(
            f"Forecasts here can miss: in a test, one from {words.month(until)} put the share "
            f"sterilised {off} too {'low' if worst.miss > 0 else 'high'}."
        ),
        worst.causes,
        note(
            f"The test forecast had {words.share_range(worst.model, f'of {KINDS[worst.kind]}')} "
            f"notched in {words.month(worst.date)}, and the count found "
            f"{words.share(worst.counted)}."
        ),
    )


def _verdict(
    until: date, rounds: tuple[Compared, ...], missed: list[Compared], words: Words
) -> str:
    forecast = f"A forecast made from the counts up to {words.month(until)}"
    off = words.count(round(100 * np.mean([abs(each.miss) for each in rounds])), "percentage point")
    if len(rounds) == 1:
        return f"{forecast} was {off} off the next notched share, which fell within its range."
    return (
        f"{forecast} was {off} off the later notched shares, on average, and "
        f"{len(rounds) - len(missed)} of those {len(rounds)} rounds fell within its range."
    )

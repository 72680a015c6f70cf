"""Where the fitted model and the street agree, and the likely causes where they do not."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from dogpop_core.analysis.assumptions import Origin
from dogpop_core.analysis.findings import Finding, note, warning
from dogpop_core.analysis.population.evidence import months_into, sources
from dogpop_core.analysis.population.street import street
from dogpop_core.analysis.programme import Programme
from dogpop_core.analysis.rates import rates
from dogpop_core.analysis.wording import Words
from dogpop_core.models.city_state import ADULTS, ALL
from dogpop_core.models.estimate import Estimate, Floats
from dogpop_core.models.recorded_past import parameter
from dogpop_core.models.street_evidence import FEMALES, MALES, UNSEXED, StreetCounts
from dogpop_core.models.street_fit import StreetFit, shortfall

LEAST_MISS = 0.04
"""A smaller difference in a share is not worth a warning, however many dogs were counted."""
LEAST_TREND_MISS = 0.15
BEYOND_CHANCE = 2.6

KINDS = {FEMALES: "females", MALES: "males", UNSEXED: "grown dogs"}

# Causes are notes, so that the warnings stay short for those who read only a plan.
_FEWER_NOTCHED = note(
    "Why fewer dogs might be notched than expected: the teams have moved away from the routes, "
    "intact dogs are arriving, notches are being missed, or sterilised dogs die sooner."
)
_MORE_NOTCHED = note(
    "Why more dogs might be notched than expected: the teams have been working on the routes, "
    "surgeries are missing from the register, or sterilised dogs live longer."
)
_MORE_DOGS = note(
    "Why more dogs might be seen than expected: counters have become better at finding dogs, "
    "routes or hours have changed, or there is more food."
)
_FEWER_DOGS = note(
    "Why fewer dogs might be seen than expected: counting has become less thorough, routes or "
    "hours have changed, or dogs are being lost to disease, removal or less food."
)


@dataclass(frozen=True)
class Compared:
    """The notched share in one round, as counted and as the model has it on the same routes."""

    date: date
    kind: int
    counted: float
    among: float
    partial_variance: float
    """What a round that covered only some of the areas adds to chance, as for an angle."""
    model: Estimate

    @property
    def miss(self) -> float:
        return self.counted - self.model.value

    @property
    def beyond_chance(self) -> bool:
        spread = self.model.value * (1 - self.model.value)
        chance = np.sqrt(spread * (1 / self.among + 4 * self.partial_variance))
        return bool(abs(self.miss) > max(LEAST_MISS, BEYOND_CHANCE * chance + 1 / self.among))

    @property
    def causes(self) -> Finding:
        return _MORE_NOTCHED if self.miss > 0 else _FEWER_NOTCHED

    def as_json(self) -> dict[str, Any]:
        dogs = KINDS[self.kind]
        return {"date": self.date, "dogs": dogs, "counted": self.counted, "model": self.model}


@dataclass(frozen=True)
class Agreement:
    rounds: tuple[Compared, ...]
    scaled_counts: tuple[tuple[date, float], ...]
    """Dogs seen per unit of effort, as adults in the city. Only their trend is evidence."""
    agrees: bool
    findings: tuple[Finding, ...]

    def as_json(self) -> dict[str, Any]:
        return {"agrees": self.agrees, "rounds": [each.as_json() for each in self.rounds]}


def agreement(programme: Programme, fit: StreetFit) -> Agreement | None:
    counts, words = fit.evidence.counts, programme.words
    if counts is None:
        return None
    seen = fit.seen(counts.times)
    rounds = compared(programme, counts, seen.shares)
    scaled = _scaled_counts(programme, counts, fit)
    doubts = [*_shares_differ(rounds, words), *_trend_differs(counts, seen.total, words)]
    unlike = _routes_unlike_city(programme, fit, rounds[-1]) if rounds else []
    if doubts:
        return Agreement(rounds, scaled, False, (*doubts, *unlike))
    if not rounds:
        text = "The street counts have no notches, so the model takes only their trend."
    elif len(rounds) < 3:
        text = "With under three rounds of counts, the street cannot yet test the model."
    else:
        usual = words.number(100 * np.mean([abs(each.miss) for each in rounds]), 1)
        text = f"The model follows the counts: it is {usual} percentage points off on average."
    return Agreement(rounds, scaled, True, (note(text), *unlike))


def compared(programme: Programme, counts: StreetCounts, shares: Floats) -> tuple[Compared, ...]:
    """Each round against `shares` [round, kind, draw], by its females if it has them."""
    shown, rounds = street(programme), []
    # Where only males are operated on, the females would agree with any model.
    highest = np.maximum(counts.notched / np.maximum(counts.among, 1), np.median(shares, axis=-1))
    sex = MALES if highest[:, FEMALES].max() < LEAST_MISS <= highest[:, MALES].max() else FEMALES
    for number, tally in enumerate(shown.rounds if shown else ()):
        among = counts.among[number]
        kind = sex if among[sex] > among[UNSEXED] / 2 else int(among.argmax())
        if among[kind]:
            counted = float(counts.notched[number, kind] / among[kind])
            model = Estimate.from_draws(shares[number, kind])
            partial = float(counts.partial_variance[number])
            rounds.append(Compared(tally.first, kind, counted, float(among[kind]), partial, model))
    return tuple(rounds)


def conflicts(programme: Programme, fit: StreetFit) -> list[Finding]:
    """Where the register, the recaptures or a survey cannot be squared with the fit."""
    words, used, found = programme.words, sources(programme), []
    if (short := float(np.median(shortfall(fit.evidence.history, fit.past)))) > 0.02:
        found.append(
            f"A city of this size has too few dogs for {words.share(short)} of the surgeries on "
            "file. The size is too small, or the register takes in dogs from elsewhere."
        )
    survival, pull = rates(programme).survival, float(np.median(parameter(fit.standardised, "survival")))
    if survival.origin is Origin.RECORDS and abs(pull) > BEYOND_CHANCE:
        found.append(
            f"Notched dogs leave the street counts {'more slowly' if pull > 0 else 'faster'} than "
            "the recaptures imply. Tattoos may have been read unevenly, or the routes may not "
            "stand for the city."
        )
    for survey in used.surveys if used.size_from_counts and not fit.evidence.adults_now else ():
        (time,) = months_into(used.months, pd.Series([survey.date or used.as_of]))
        model = Estimate.from_draws(fit.past.adults_at(time))
        nearest = float(np.clip(survey.adults.value, *model.limits or (0, np.inf)))
        if not survey.adults.holds(nearest):
            found.append(
                f"A survey gave {words.about(survey.adults, 'adult dogs')} where the model has "
                f"{words.about(model)}. The surveyed areas may not be typical of the city, or "
                "the share of it that they cover may be wrong."
            )
    return [warning(text) for text in found]


def _scaled_counts(
    programme: Programme, counts: StreetCounts, fit: StreetFit
) -> tuple[tuple[date, float], ...]:
    shown, usable = street(programme), counts.trend.index > 0
    assert shown is not None
    times = counts.times[usable]
    adults = np.median(fit.past.census_at(times)[:, ALL, :, ADULTS].sum(axis=(1, 2)), axis=1)
    misses = pd.Series(
        np.log(counts.trend.index[usable] / np.median(fit.seen(times).total, axis=1))
    )
    misses -= misses.groupby(counts.trend.group[usable]).transform("mean")
    days = [tally.first for tally, kept in zip(shown.rounds, usable, strict=True) if kept]
    return tuple(zip(days, (adults * np.exp(misses)).tolist(), strict=True))


def _routes_unlike_city(programme: Programme, fit: StreetFit, last: Compared) -> list[Finding]:
    """Why the city's share can differ from the latest count even where the model fits."""
    now, words = float(np.median(fit.past.females_sterilised[:, -1])), programme.words
    if last.kind != FEMALES or abs(now - last.counted) < LEAST_MISS:
        return []
    return [
        note(
            f"The {words.share(now)} sterilised is the model's figure for all the city's adult "
            f"females now. The {words.share(last.counted)} is one count of the routes, in "
            f"{words.month(last.date)}, and can take in half-grown dogs."
        )
    ]


def _shares_differ(rounds: tuple[Compared, ...], words: Words) -> list[Finding]:
    missed = [each for each in rounds if each.beyond_chance]
    if not missed or (missed[-1] is not rounds[-1] and len(missed) <= len(rounds) / 5):
        return []
    last = missed[-1]
    return [
        warning(
            f"The model and the street disagree: in {words.month(last.date)} the count found "
            f"{words.share(last.counted)} of {KINDS[last.kind]} sterilised, and the model has "
            f"{words.share(last.model.value)}."
        ),
        note(
            f"The model misses {len(missed)} of {words.count(len(rounds), 'round')} of counts by "
            "more than chance would explain."
        ),
        last.causes,
    ]


def _trend_differs(counts: StreetCounts, total: Floats, words: Words) -> list[Finding]:
    """Straight lines through the counts and the model, over the longest run of like rounds."""
    usable = counts.trend.index > 0
    if not usable.any():
        return []
    usable &= counts.trend.group == np.bincount(counts.trend.group[usable]).argmax()
    if usable.sum() < 3:
        return []
    span = (counts.times[usable] - counts.times[usable].mean()) / np.ptp(counts.times[usable])
    logs = np.log([counts.trend.index[usable], np.median(total[usable], axis=1)])
    counted, modelled = logs @ span / (span @ span)
    left = logs[0] - logs[1] - (counted - modelled) * span
    variance = max(float(left.var(ddof=2)), float(np.mean(1 / counts.trend.dogs[usable])))
    if abs(counted - modelled) < max(
        LEAST_TREND_MISS, BEYOND_CHANCE * np.sqrt(variance / (span @ span))
    ):
        return []
    return [
        warning(
            f"The dogs seen on the same routes {_changed(counted, words)}, while in the model they "
            f"{_changed(modelled, words)}."
        ),
        _MORE_DOGS if counted > modelled else _FEWER_DOGS,
    ]


def _changed(log_ratio: float, words: Words) -> str:
    change = float(np.expm1(log_ratio))
    if abs(change) < 0.02:
        return "hardly changed"
    return f"{'rose' if change > 0 else 'fell'} by {words.share(abs(change))}"
